use std::collections::BTreeSet;

use super::stages::Mender;
use super::{Answer, Edit, EditKind, FixOptions, Withdrawn, unmended};
use crate::analysis::Facts;
use crate::model::{Formula, Model, Note};
use crate::testing::ModelBuilder;

struct Mended {
    model: Model,
    edits: Vec<Edit>,
    withdrawn: Vec<Withdrawn>,
}

impl Mended {
    fn chemistry(&self, id: &str) -> (&str, Option<f64>) {
        let it = &self.model[self.model.metabolite(id).unwrap()];
        (it.formula.as_ref().map_or("", Formula::text), it.charge)
    }

    fn equation(&self, id: &str) -> String {
        self.model.equation(self.model.reaction(id).unwrap())
    }

    /// The unsafe edits, as `kind id`.
    fn made(&self) -> Vec<String> {
        self.edits
            .iter()
            .filter(|it| !it.kind.is_safe())
            .map(|it| format!("{} {}", it.kind, it.subject))
            .collect()
    }
}

fn options() -> FixOptions {
    FixOptions { also_unsafe: true, ..FixOptions::default() }
}

fn mend_with(
    model: &Model,
    options: &FixOptions,
    predictions: &super::Predictions,
    ask: &mut dyn FnMut(&[Edit]) -> Answer,
) -> Mended {
    let curator = super::Curator { ask, announce: &|_| {} };
    let (mut model, mut mender) = (model.clone(), Mender::new(options, predictions, curator));
    for _ in 0..super::MOST_PASSES {
        let changes = mender.pass(&model, &|_| true).to_vec();
        if changes.is_empty() {
            assert_eq!(mender.failures, []);
            return Mended { model, edits: mender.edits, withdrawn: mender.withdrawn };
        }
        changes.iter().for_each(|change| model.apply(change));
    }
    panic!("it does not settle");
}

/// Also asserts that a second run changes nothing.
fn mend_as(model: &ModelBuilder, options: &FixOptions) -> Mended {
    let run = |model: &Model| mend_with(model, options, &|_| BTreeSet::new(), &mut |_| Answer::Yes);
    let mended = run(&model.0);
    assert_eq!(run(&mended.model).edits, []);
    mended
}

fn mend(model: &ModelBuilder) -> Mended {
    mend_as(model, &options())
}

const CHEMISTRY: &str = "h=H/1 h2o=H2O pi=HO4P/-2 atp=C10H12N5O13P3/-4 adp=C10H12N5O10P2/-3 glc=C6H12O6 \
    g6p=C6H11O9P/-2 f6p=C6H11O9P/-2 fdp=C6H10O12P2/-4 dhap=C3H5O6P/-2 dha=C3H6O3";

/// Glucose to dihydroxyacetone, with ATP from outside. It is balanced, and has no cycle.
fn pathway() -> ModelBuilder {
    let mut model = ModelBuilder::new(
        "EX_glc: glc_e <-> [-10, 1000]; GLCt: glc_e -> glc_c
         HEX: glc_c + atp_c -> g6p_c + adp_c + h_c; PGI: g6p_c <-> f6p_c
         PFK: f6p_c + atp_c -> fdp_c + adp_c + h_c; FBP: fdp_c + h2o_c -> f6p_c + pi_c
         FBA: fdp_c <-> 2 dhap_c; DHAP: dhap_c + h2o_c -> dha_c + pi_c; G6PP: g6p_c + h2o_c -> glc_c + pi_c
         ATPM: atp_c + h2o_c -> adp_c + pi_c + h_c; BIOMASS: dha_c + g6p_c ->
         SK_atp: atp_c <->; SK_adp: adp_c <->; SK_pi: pi_c <->; SK_h: h_c <->; SK_h2o: h2o_c <->",
    );
    model.chemistry(CHEMISTRY).maximise("BIOMASS");
    model
}

fn hide(model: &mut ModelBuilder, ids: &[&str]) {
    ids.iter().for_each(|id| (model.metabolite(id).formula, model.metabolite(id).charge) = (None, None));
}

#[test]
fn a_sound_model_gets_no_unsafe_edit() {
    let mended = mend(&pathway());
    assert_eq!(mended.made(), [""; 0]);
    assert_eq!(unmended::list(&Facts::of(&mended.model), &[]), []);
}

#[test]
fn formulas_and_charges_follow_from_the_balances() {
    let mut model = pathway();
    hide(&mut model, &["f6p_c", "fdp_c", "dhap_c", "dha_c", "glc_e"]);
    let mended = mend(&model);
    assert_eq!(mended.chemistry("fdp_c"), ("C6H10O12P2", Some(-4.0)));
    assert_eq!(mended.chemistry("dha_c"), ("C3H6O3", Some(0.0)));
    assert_eq!(mended.chemistry("glc_e"), ("C6H12O6", Some(0.0)));
    let edit = mended.edits.iter().find(|it| it.subject == "dha_c").unwrap();
    assert_eq!(edit.evidence, "It follows from the balance of 1 reaction (DHAP).");
    assert_eq!(mend_as(&model, &FixOptions::default()).chemistry("fdp_c"), ("", None));
}

#[test]
fn an_ion_that_is_only_carried_gets_its_formula_from_its_name() {
    let mut model = ModelBuilder::new("T: x_e -> x_c; U: y_e -> y_c");
    for (id, name) in [("x_e", "Potassium"), ("x_c", "Potassium"), ("y_e", "Copper"), ("y_c", "Copper")] {
        name.clone_into(&mut model.metabolite(id).name);
    }
    let mended = mend(&model);
    assert_eq!([mended.chemistry("x_c"), mended.chemistry("y_e")], [("K", Some(1.0)), ("Cu", None)]);
}

#[test]
fn formulas_that_only_several_reactions_determine_are_found() {
    let mut model = ModelBuilder::new("A: x_c + y_c -> s_c; B: x_c -> y_c + t_c; C: u_c -> v_c + t_c");
    model.chemistry("s=C6H12O6 t=C2H4O2");
    let mended = mend(&model);
    assert_eq!([mended.chemistry("x_c").0, mended.chemistry("y_c").0], ["C4H8O4", "C2H4O2"]);
    assert_eq!([mended.chemistry("u_c").0, mended.chemistry("v_c").0], ["", ""]);
}

#[test]
fn the_states_of_a_thiol_and_its_disulfide_are_chosen_together() {
    let mut model = ModelBuilder::new(
        "A: 2 sh_c + o2_c -> ss_c + p_c; B: 2 sh_c + p_c -> ss_c + 2 h2o_c; C: ss_c + r_c -> 2 sh_c + q_c; H: h_c ->",
    );
    model.chemistry("o2=O2/0 p=H2O2/0 h2o=H2O/0 h=H/1 r=C6H6O2/0 q=C6H4O2/0 sh=C2H5NOS/0 ss=C4H7N2O2S2/-1");
    let mended = mend(&model);
    assert_eq!(mended.made(), ["protonation ss_c"]);
    assert_eq!(mended.chemistry("ss_c"), ("C4H8N2O2S2", Some(0.0)));
}

#[test]
fn a_formula_on_which_reactions_disagree_is_not_guessed() {
    let mut model = ModelBuilder::new("A: s_c -> x_c; B: x_c -> t_c; C: t_c -> s_c + y_c");
    model.chemistry("s=C6H12O6 t=C2H4O2");
    assert_eq!(mend(&model).made(), [""; 0]);
}

#[test]
fn of_several_formulas_the_one_that_balances_is_chosen_and_a_polymers_stays() {
    let mut model = pathway();
    model.add("GLYC: glycogen_c + h2o_c -> glc_c").chemistry("pi=H3O4P;HO4P/-2 glycogen=(C6H10O5)n");
    let mended = mend(&model);
    assert_eq!(mended.made(), ["formulas pi_c"]);
    assert_eq!(mended.chemistry("pi_c").0, "HO4P");
}

#[test]
fn a_formula_and_a_charge_move_out_of_the_notes_safely() {
    let mut model = pathway();
    hide(&mut model, &["dha_c", "fdp_c"]);
    let note = |key: &str, value: &str| Note { key: key.to_owned(), value: value.to_owned() };
    model.metabolite("fdp_c").notes =
        vec![note("Formula", "C6H10O12P2"), note("CHARGE", "-4"), note("BY", "me")];
    model.metabolite("dha_c").notes = vec![note("FORMULA", "(CH2O)n"), note("CHARGE", "none")];
    let mended = mend_as(&model, &FixOptions::default());
    assert_eq!(
        [mended.chemistry("fdp_c"), mended.chemistry("dha_c")],
        [("C6H10O12P2", Some(-4.0)), ("", None)]
    );
    assert_eq!(mended.model[mended.model.metabolite("fdp_c").unwrap()].notes, [note("BY", "me")]);
}

#[test]
fn a_missing_proton_is_added_and_the_leak_ends() {
    let mut model = pathway();
    model.add("PFK: f6p_c + atp_c -> fdp_c + adp_c");
    assert!(!Facts::of(&model.0).unconserved_metabolites().unwrap().is_empty());
    let mended = mend(&model);
    assert_eq!(mended.made(), ["protons PFK"]);
    assert_eq!(mended.equation("PFK"), "f6p_c + atp_c --> fdp_c + adp_c + h_c");
    assert_eq!(Facts::of(&mended.model).unconserved_metabolites().unwrap(), []);
}

#[test]
fn one_protonation_state_is_changed_rather_than_three_reactions() {
    let mut model = pathway();
    model.chemistry("g6p=C6H13O9P/0");
    let mended = mend(&model);
    assert_eq!(mended.made(), ["protonation g6p_c"]);
    assert_eq!(mended.chemistry("g6p_c"), ("C6H11O9P", Some(-2.0)));
    let without_states = mend_as(&model, &FixOptions { except: vec![EditKind::Protonation], ..options() });
    assert_eq!(without_states.made(), ["protons G6PP", "protons HEX", "protons PGI"]);
}

#[test]
fn a_neutral_formula_beside_an_anions_charge_is_corrected() {
    let mut model = pathway();
    model.chemistry("fdp=C6H14O12P2/-4");
    let mended = mend(&model);
    assert_eq!(mended.made(), ["protonation fdp_c"]);
    assert_eq!(mended.chemistry("fdp_c"), ("C6H10O12P2", Some(-4.0)));
}

#[test]
fn a_missing_electron_carrier_is_not_hidden() {
    let mut model = pathway();
    model.add("RED: dha_c -> glyc_c").chemistry("glyc=C3H8O3");
    let mended = mend(&model);
    assert_eq!(mended.made(), [""; 0]);
    assert_eq!(unmended::list(&Facts::of(&mended.model), &[])[0].note, "It gains 2 H.");
}

#[test]
fn a_transporter_gets_its_proton_where_atp_is_split() {
    let mut model = pathway();
    model.add("GLCt: glc_e + atp_c + h2o_c -> glc_c + adp_c + pi_c; EX_h: h_e <->").chemistry(CHEMISTRY);
    assert_eq!(mend(&model).equation("GLCt"), "glc_e + atp_c + h2o_c --> glc_c + adp_c + pi_c + h_c");
}

#[test]
fn missing_water_is_added() {
    let mut model = pathway();
    model.add("FBP: fdp_c -> f6p_c + pi_c");
    let mended = mend(&model);
    assert_eq!(
        (mended.made(), mended.equation("FBP")),
        (vec!["water FBP".into()], "fdp_c + h2o_c --> f6p_c + pi_c".into())
    );
}

#[test]
fn a_proton_leak_ends_although_no_formula_is_known() {
    let mut model = ModelBuilder::new("A: x_c -> y_c + h_c; B: y_c + h_c -> z_c; C: z_c + h_c -> x_c");
    model.chemistry("h=H/1");
    assert!(!Facts::of(&model.0).unconserved_metabolites().unwrap().is_empty());
    let mended = mend(&model);
    assert_eq!(mended.edits.iter().filter(|it| it.kind == EditKind::Protons).count(), 1);
    assert_eq!(Facts::of(&mended.model).unconserved_metabolites().unwrap(), []);
}

#[test]
fn an_edit_that_would_stop_growth_is_withdrawn() {
    let mut model = pathway();
    // Nothing takes protons out of the compartment m.
    model
        .add(
            "DHAP: dhap_c -> dhap_m; X: dhap_m + atp_m -> y_m + adp_m; Y: y_m -> y_c; A: atp_c + adp_m -> atp_m + adp_c
             BIOMASS: y_c + g6p_c ->; Ht: h_c -> h_m",
        )
        .chemistry(CHEMISTRY)
        .chemistry("y=C3H4O9P2/-4");
    let mended = mend_as(&model, &FixOptions { only: vec![EditKind::Protons], ..options() });
    assert_eq!(mended.made(), [""; 0]);
    let harms = Vec::from_iter(mended.withdrawn.iter().map(|it| (&*it.edit.subject, &*it.harm)));
    assert_eq!(harms, [("X", "it would stop growth")]);
}

#[test]
fn an_edit_that_would_add_a_leak_is_withdrawn() {
    // The formula of x is wrong, and only one of its reactions can show it.
    let mut model = ModelBuilder::new("A: s_c -> x_c; B: x_c -> p_c; C: p_c -> s_c; H: h_c ->");
    model.chemistry("s=C2H4O2 x=C2H3O2/-1 p=(CH2O)n h=H/1");
    let options = FixOptions { only: vec![EditKind::Protons], ..options() };
    let mended = mend_as(&model, &options);
    assert_eq!(mended.made(), [""; 0]);
    assert_eq!(mended.withdrawn[0].harm, "h_c would no longer be conserved");
}

fn with_cycle() -> ModelBuilder {
    let mut model = pathway();
    model.add("FBP: fdp_c + h2o_c <-> f6p_c + pi_c; PFK: f6p_c + atp_c <-> fdp_c + adp_c + h_c");
    model
}

#[test]
fn a_cycle_ends_at_its_least_plausible_step() {
    let mended = mend(&with_cycle());
    assert_eq!(mended.made(), ["directions FBP"]);
    assert_eq!(mended.equation("FBP"), "fdp_c + h2o_c --> f6p_c + pi_c");
    let evidence = &mended.edits.iter().find(|it| it.kind == EditKind::Directions).unwrap().evidence;
    assert!(evidence.starts_with("Running backwards with PFK, it recharges ATP from nothing."), "{evidence}");
    assert!(evidence.contains("it would undo the hydrolysis of a phosphate"), "{evidence}");
}

#[test]
fn another_step_is_closed_if_a_prediction_needs_that_one() {
    let needs_fbp = |model: &Model| {
        BTreeSet::from_iter(
            (model[model.reaction("FBP").unwrap()].lower < 0.0).then(|| "the task T".to_owned()),
        )
    };
    let mended = mend_with(&with_cycle().0, &options(), &needs_fbp, &mut |_| Answer::Yes);
    assert_eq!(mended.made(), ["directions PFK"]);
}

#[test]
fn a_cycle_that_growth_depends_on_is_left_to_the_curator() {
    let mut model = ModelBuilder::new(
        "S: adp_c + pi_c + h_c -> atp_c + h2o_c; EX_x: x_e <->; BIOMASS: x_e + atp_c + h2o_c -> adp_c + pi_c + h_c",
    );
    model.chemistry(CHEMISTRY).chemistry("x=CH2O").maximise("BIOMASS");
    let mended = mend(&model);
    assert_eq!(mended.made(), [""; 0]);
    assert_eq!(unmended::list(&Facts::of(&mended.model), &[])[0].note, "It is recharged from nothing by S.");
}

#[test]
fn sound_reactions_are_not_shut_in_place_of_a_step_that_must_stay_open() {
    // P and S are at fault, and make a cycle with each of the two ways from t back to s.
    let model = ModelBuilder::new(
        "P: ppi_c + h2o_c <-> 2 pi_c; S: ppi_c + adp_c + h_c + s_c -> atp_c + pi_c + t_c; \
         A1: t_c -> a_c; A2: a_c -> s_c; B1: t_c -> b_c; B2: b_c -> s_c",
    );
    let needs_faulty_steps = |model: &Model| {
        let [first, second] = ["P", "S"].map(|id| &model[model.reaction(id).unwrap()]);
        BTreeSet::from_iter((first.lower < 0.0 && second.upper > 0.0).then(|| "the task T".to_owned()))
    };
    let options = FixOptions { only: vec![EditKind::Directions], ..options() };
    let mended = mend_with(&model.0, &options, &needs_faulty_steps, &mut |_| Answer::Yes);
    assert_eq!(mended.made(), [""; 0]);
    assert_eq!(mended.withdrawn[0].edit.subject, "P");
}

#[test]
fn a_declined_edit_makes_way_for_another_and_is_asked_about_once() {
    let mut asked = Vec::new();
    let mut ask = |edits: &[Edit]| {
        asked.push(edits[0].subject.clone());
        if edits[0].subject == "FBP" { Answer::No } else { Answer::Yes }
    };
    let mended = mend_with(&with_cycle().0, &options(), &|_| BTreeSet::new(), &mut ask);
    assert_eq!(
        (asked, mended.made()),
        (vec!["FBP".to_owned(), "PFK".to_owned()], vec!["directions PFK".to_owned()])
    );
}

#[test]
fn edits_do_not_depend_on_the_order_of_reactions() {
    let mut model = with_cycle();
    model.add("HEX: glc_c + atp_c -> g6p_c + adp_c");
    hide(&mut model, &["dhap_c", "dha_c"]);
    let made = mend(&model).made();
    model.0.reactions.reverse();
    assert_eq!(mend(model.maximise("BIOMASS")).made(), made);
    assert_eq!(made.len(), 6);
}

#[test]
fn transport_gets_the_term_that_its_equation_shows() {
    let mut model = pathway();
    model
        .add(
            "SYM: glc_e + h_e -> glc_c + h_c; ANTI: dha_c + glc_e -> dha_e + glc_c; EX_h: h_e <->
             ABC: glc_e + atp_c + h2o_c -> glc_c + adp_c + pi_c + h_c; KIN: glc_e + atp_c -> g6p_c + adp_c + h_c
             BARE: q_e -> q_c",
        )
        .chemistry(CHEMISTRY);
    model.reaction("PGI").annotations.add("sbo", "SBO:0000375");
    model.reaction("HEX").annotations.add("sbo", "SBO:0000216");
    let model = mend_as(&model, &FixOptions::default()).model;
    let terms = [
        ("GLCt", 658),
        ("SYM", 659),
        ("ANTI", 660),
        ("ABC", 657),
        ("KIN", 655),
        ("BARE", 658),
        ("PGI", 176),
        ("HEX", 216),
    ];
    for (id, term) in terms {
        assert_eq!(
            model[model.reaction(id).unwrap()].annotations.ids("sbo"),
            [format!("SBO:{term:07}")],
            "{id}"
        );
    }
}

#[test]
fn a_cycle_is_found_and_ended_in_a_model_with_neutral_formulas() {
    let mut model = ModelBuilder::new(
        "PFK: f6p_c + atp_c <-> fdp_c + adp_c; FBP: fdp_c + h2o_c <-> f6p_c + pi_c; EX_h: h_c <->",
    );
    model.chemistry("h=H/1 h2o=H2O pi=H3O4P atp=C10H16N5O13P3 adp=C10H15N5O10P2 f6p=C6H13O9P fdp=C6H14O12P2");
    assert_eq!(Facts::of(&model.0).cells_with_cycle(0).unwrap(), [0]);
    assert_eq!(mend(&model).made(), ["directions FBP"]);
}

#[test]
fn protons_that_end_a_leak_go_where_charges_show_them_to_be_missing() {
    let mut model = pathway();
    model
        .add("SYN: primer_c + g6p_c -> starch_c + pi_c + h_c; LYS: starch_c + pi_c -> primer_c + g6p_c + h_c")
        .chemistry("primer=X starch=C6H10O5");
    let mended = mend(&model);
    assert_eq!(mended.made(), ["protons LYS", "protons SYN"]);
    assert_eq!(mended.equation("LYS"), "starch_c + pi_c --> primer_c + g6p_c");
}

#[test]
fn two_charges_are_not_put_on_a_compound_to_hide_a_missing_carrier() {
    let mut model = ModelBuilder::new("A: x_c + 2 h_c -> y_c; B: x_c + 2 h_c -> z_c");
    model.chemistry("h=H/1 x=C4H5OR/-1 y=C4H7OR/-1 z=C4H7OR/-1");
    assert_eq!(mend(&model).made(), [""; 0]);
}

#[test]
fn balances_imply_nothing_in_a_model_that_seldom_balances() {
    let mut model = ModelBuilder::new("A: s_c -> x_c");
    (0..20).for_each(|index| _ = model.add(&format!("R{index}: s_c -> t_c")));
    assert_eq!(mend(model.chemistry("s=C2H4O2 t=C2H4O2")).chemistry("x_c").0, "C2H4O2");
    assert_eq!(mend(model.chemistry("t=C3H6O3")).chemistry("x_c").0, "");
}
