//! Each test puts a fault into a small model, and expects the first finding to name it.

use crate::checks::Registry;
use crate::result::CheckResult;
use crate::runner::RunOptions;
use crate::testing::ModelBuilder;

fn run(id: &str, model: &ModelBuilder) -> CheckResult {
    let result = Registry::builtin().run(&model.0, &RunOptions::default().exclusive(id)).unwrap();
    result.check(id).unwrap().clone()
}

#[track_caller]
fn assert_first(check: &CheckResult, subject: &str, words: &str) {
    let first = &check.findings[0];
    assert!(first.subject == subject && first.note.contains(words), "{:#?}", check.findings);
}

fn pathway() -> ModelBuilder {
    let mut model = ModelBuilder::new(
        "EX_a: a_e <-> [-10, 1000]; T: a_e -> a_c; AB: a_c -> b_c; BC: b_c -> c_c; CD: c_c -> d_c; BIOMASS: \
         d_c + a_c ->",
    );
    model.chemistry("a=C6O6 b=C6O6 c=C6O6 d=C6O6").maximise("BIOMASS");
    model
}

#[test]
fn a_leak_is_found_without_formulas() {
    let model = ModelBuilder::new(
        "AB: a_c -> b_c; BC: b_c -> c_c; AC: a_c -> c_c; CD: c_c -> d_c; AD: a_c -> d_c; DE: d_c -> e_c; \
         CE: c_c -> e_c
         LEAK: b_c -> 2 e_c",
    );
    let check = run("test_stoichiometric_consistency", &model);
    assert_eq!(check.findings[0].subject, "LEAK");
    assert!(check.diagrams[0].steps.iter().any(|step| step.reaction == "LEAK"));
}

#[test]
fn one_formula_explains_several_imbalances() {
    let mut model = pathway();
    model.add("AC: a_c -> c_c").chemistry("c=C6O7");
    assert_first(&run("test_reaction_mass_balance", &model), "c_c", "C6O6 in place of C6O7, 3 reactions");
}

#[test]
fn a_missing_proton_is_told_apart_from_a_missing_formula() {
    let mut model = ModelBuilder::new("ACID: a_c -> b_c; OTHER: c_c -> x_c; P: h_c -> h_e");
    model.chemistry("a=C2H4O2 b=C2H3O2/-1 h=H/1 c=C");
    let check = run("test_reaction_mass_balance", &model);
    assert_first(&check, "ACID", "It loses 1 H. Add a proton to its products.");
    assert!(check.findings.iter().any(|it| it.subject == "OTHER" && it.note.contains("Cannot be checked")));
}

#[test]
fn a_proton_is_recommended_only_where_nothing_else_is_likely() {
    let assert_only_suggested = |model: &ModelBuilder| {
        let check = run("test_reaction_mass_balance", model);
        let note = &check.findings.iter().find(|it| it.subject == "ACID").unwrap().note;
        assert_eq!(note, "It loses 1 H. Adding a proton to its products would balance its atoms.");
    };
    let chemistry = "a=C2H4O2 b=C2H3O2/-1 c=C2H4O2";
    let mut without_charge = ModelBuilder::new("ACID: a_c -> b_c");
    without_charge.chemistry(chemistry).metabolite("a_c").charge = None;
    assert_only_suggested(&without_charge);
    assert_only_suggested(ModelBuilder::new("ACID: a_e -> b_c").chemistry(chemistry));
    // Another formula for b_c would balance both reactions.
    assert_only_suggested(ModelBuilder::new("ACID: a_c -> b_c; OTHER: c_c -> b_c").chemistry(chemistry));
}

#[test]
fn a_leak_says_how_many_others_there_are() {
    for (others, words) in [
        (0, ""),
        (1, " One other reaction also leaks."),
        (6, " Six other reactions also leak."),
        (10, " Another 10 reactions also leak."),
    ] {
        let mut model = ModelBuilder::new("AB: a_c -> b_c; LEAK: a_c -> 2 b_c");
        model.chemistry("a=C b=C");
        for other in 0..others {
            model
                .add(&format!("XY{other}: x{other}_c -> y{other}_c; LEAK{other}: x{other}_c -> 2 y{other}_c"))
                .chemistry(&format!("x{other}=N y{other}=N"));
        }
        let check = run("test_stoichiometric_consistency", &model);
        let note = &check.findings.iter().find(|it| it.subject == "LEAK").unwrap().note;
        assert_eq!(*note, format!("It gains 1 C.{words}"));
    }
}

#[test]
fn an_energy_cycle_is_free_of_other_loops_and_names_the_reversed_reaction() {
    let mut model = ModelBuilder::new(
        "ATPM: atp_c + h2o_c -> adp_c + pi_c + h_c; KIN: a_c + atp_c <-> ap_c + adp_c + h_c
         PASE: ap_c + h2o_c <-> a_c + pi_c; XY: x_c <-> y_c; YX: y_c <-> x_c; T: a_e <-> a_c; EX_a: a_e <->",
    );
    model.chemistry("atp=C10H12N5O13P3/-4 adp=C10H12N5O10P2/-3 pi=HO4P/-2 h=H/1 h2o=H2O");
    let check = run("test_detect_energy_generating_cycles", &model);
    let mut steps: Vec<_> = check.diagrams[0].steps.iter().map(|step| step.reaction.as_str()).collect();
    steps.sort_unstable();
    assert_eq!(steps, ["KIN", "PASE"]);
    assert!(steps.contains(&check.findings[0].subject.as_str()), "{:#?}", check.findings);
}

#[test]
fn separate_loops_are_listed_separately() {
    let mut model = pathway();
    model.add("BA: b_c -> a_c; XY: x_c -> y_c; YZ: y_c -> z_c; ZX: z_c -> x_c");
    let check = run("test_find_stoichiometrically_balanced_cycles", &model);
    let mut sizes: Vec<_> = check.diagrams.iter().map(|diagram| diagram.steps.len()).collect();
    sizes.sort_unstable();
    assert_eq!((check.findings.len(), sizes), (2, vec![2, 3]));
}

#[test]
fn root_gaps_are_ranked_by_what_they_block() {
    let mut model = pathway();
    model.add("W: a_c -> w_c; X: a_c -> x_c; Y: x_c -> y_c; Z: y_c -> z_c");
    assert_first(&run("test_blocked_reactions", &model), "z_c", "blocks 3 reactions");
}

#[test]
fn no_growth_is_traced_to_the_gap_or_the_closed_uptake() {
    let mut model = pathway();
    model.0.reactions.retain(|reaction| reaction.id != "BC");
    model.maximise("BIOMASS");
    assert_first(&run("test_biomass_default_production", &model), "c_c", "Nothing makes it");
    let mut model = pathway();
    model.reaction("EX_a").lower = 0.0;
    assert_first(&run("test_biomass_default_production", &model), "EX_a", "It is closed");
}

#[test]
fn each_of_many_members_that_starve_is_traced() {
    let mut model = pathway();
    model.reaction("EX_a").lower = 0.0;
    for member in 0..11 {
        model.add(&format!("BIOMASS_{member}: d_c + a_c ->"));
    }
    for filler in 0..1000 {
        model.add(&format!("R{filler}: a_c -> b_c"));
    }
    let check = run("test_biomass_default_production", &model);
    let traced = check.findings.iter().filter(|finding| finding.subject == "EX_a");
    assert_eq!(std::collections::BTreeSet::from_iter(traced.map(|finding| &finding.param)).len(), 12);
    assert_first(&check, "EX_a", "It is closed");
}

#[test]
fn a_lost_reaction_is_found_from_the_dead_end_that_it_leaves() {
    let mut model = pathway();
    model.add("CD: x_c <-> d_c; XD: d_c <-> x_c").chemistry("x=C60");
    assert_first(&run("test_biomass_default_production", &model), "c_c", "With a reaction from it to d_c");
}

#[test]
fn a_conflict_names_the_forced_flux_and_how_far_to_ease_it() {
    let mut model = pathway();
    model.reaction("BC").lower = 8.0;
    let check = run("test_feasibility", &model);
    assert_first(&check, "BC", " 5");
    assert!(check.findings.iter().any(|finding| finding.subject == "EX_a"));
}

/// Forty lipids, each of which is put into one pool by two pseudo-reactions that disagree.
fn with_pools(model: &mut ModelBuilder) {
    for lipid in 0..40 {
        for (variant, share) in [("a", 0.3), ("b", 0.4)] {
            let id = format!("POOL{lipid}{variant}");
            model.add(&format!("{id}: l{lipid}_c -> {share} pool_c")).reaction(&id).name =
                "lipid pseudoreaction".to_owned();
        }
    }
}

#[test]
fn real_faults_come_before_pseudo_reactions_and_are_grouped() {
    let mut model = pathway();
    with_pools(&mut model);
    model
        .add("AB2: a_c -> b_c + h_c; CD2: c_c + o2_c -> d_c; X1: x_c -> y_c; X2: x_c -> y_c + h_e")
        .chemistry("h=H o2=O2 x=C y=C");
    let check = run("test_stoichiometric_consistency", &model);
    let subjects = Vec::from_iter(check.findings.iter().take(3).map(|it| it.subject.as_str()));
    assert!(subjects == ["AB2", "X2", "CD2"] || subjects == ["CD2", "AB2", "X2"], "{:#?}", check.findings);
    assert!(check.findings.iter().any(|it| it.subject == "AB2" && it.related == ["X2"]));
    assert!(
        check.cases[0].message.contains("Mend 3 reactions")
            && check.cases[0].message.contains("40 pseudo-reactions")
    );

    // The suggested setting and the removal of the three reactions make the model consistent.
    let mut options = RunOptions::default();
    options.statements.pseudo_reactions =
        check.advice.settings[0].split(' ').skip(2).map(str::to_owned).collect();
    model.0.reactions.retain(|reaction| !subjects.contains(&reaction.id.as_str()));
    let result = Registry::builtin().run(&model.0, &options).unwrap();
    assert_eq!(result.check("test_stoichiometric_consistency").unwrap().cases[0].data, true);
}

#[test]
fn a_pathway_that_is_called_a_pool_is_chemistry() {
    let mut model = pathway();
    model.add("AB2: a_c -> 2 b_c").reaction("AB2").subsystems.push("One carbon pool by folate".to_owned());
    let check = run("test_stoichiometric_consistency", &model);
    assert_first(&check, "AB2", "It gains 6 C, 6 O.");
    assert!(check.advice.settings.is_empty());
}

#[test]
fn hundreds_of_leaks_are_each_shown_to_be_needed() {
    let mut model = ModelBuilder::new("");
    for pair in 0..700 {
        model.add(&format!("A{pair}: x{pair}_c -> y{pair}_c; B{pair}: x{pair}_c -> y{pair}_c + z{pair}_c"));
    }
    let message = &run("test_stoichiometric_consistency", &model).cases[0].message;
    assert!(message.ends_with("Without 700 reactions the rest is consistent."), "{message}");
}

#[test]
fn dozens_of_energy_cycles_are_all_ended() {
    let mut model = ModelBuilder::new("");
    for sugar in 0..45 {
        model.add(&format!(
            "KIN{sugar}: s{sugar}_c + atp_c <-> p{sugar}_c + adp_c + h_c; PASE{sugar}: p{sugar}_c + h2o_c <-> s{sugar}_c + pi_c"
        ));
    }
    let check = run("test_detect_energy_generating_cycles", &model);
    assert!(
        check.findings[0].note.contains("one of 45 changes that together end all"),
        "{:?}",
        check.findings[0]
    );
}

#[test]
fn no_formula_is_built_from_a_word_or_against_the_compound() {
    let suspects = |reactions: &str, chemistry: &str| {
        let check = run("test_reaction_mass_balance", ModelBuilder::new(reactions).chemistry(chemistry));
        assert!(
            check.findings.iter().all(|it| !it.note.contains(" U") && !it.note.contains("L2")),
            "{:#?}",
            check.findings
        );
        Vec::from_iter(
            check
                .findings
                .iter()
                .filter(|it| it.note.starts_with("With the formula"))
                .map(|it| it.subject.clone()),
        )
    };
    assert_eq!(suspects("A: a_c -> x_c; B: b_c -> x_c", "a=C3H5O2 b=C3H5O2 x=C3H5O3"), ["x_c"]);
    assert_eq!(suspects("A: a_c -> x_c; B: b_c -> x_c", "a=C3H5O2FULLR b=C3H5O2FULLR x=C3H5O2R"), [""; 0]);
    // Each hydrolysis leaves its polymer as it is, so water is all that the sugar seems to be made of.
    assert_eq!(suspects("A: h2o_c -> sugar_c; B: h2o_e -> sugar_c", "h2o=H2O sugar=C16H28N2O11"), [""; 0]);
    let mostly_right = "A: a_c -> x_c; B: b_c -> x_c; C: c_c -> x_c; D: x_c -> d_c";
    assert_eq!(suspects(mostly_right, "a=C3H5O2 b=C3H5O2 c=C3H5O2 d=C3H5O3 x=C3H5O3"), [""; 0]);
}

#[test]
fn opaque_ids_come_with_names() {
    let mut model = ModelBuilder::new(
        "r0001: s0001_c -> s0002_c; r0002: s0001_c -> s0002_c + s0794_c; r0003: s0002_c -> s0001_c",
    );
    model.metabolite("s0794_c").name = "H+".to_owned();
    assert_first(&run("test_stoichiometric_consistency", &model), "r0002", "without s0794_c (H+)");
}

#[test]
fn no_lost_reaction_is_proposed_that_would_make_a_metal() {
    let mut model = pathway();
    model.add("CD: x_c <-> d_c; XD: d_c <-> x_c").chemistry("x=C60 d=C6O6Co");
    let check = run("test_biomass_default_production", &model);
    assert!(check.findings.iter().all(|it| !it.note.contains("similar")), "{:#?}", check.findings);
}
