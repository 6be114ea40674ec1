//! "Fix first", the settings that it proposes, and `--verify`.

use crate::support::{EXAMPLE, Scratch, example};

/// The example with a reaction that runs on light.
fn with_light() -> String {
    let photon = r#"<species id="M_photon_c" compartment="c" fbc:charge="0" fbc:chemicalFormula="Z"/></listOfSpecies>"#;
    let reactions = r#"<reaction id="R_SUN"><listOfProducts><speciesReference species="M_photon_c"/></listOfProducts></reaction>
        <reaction id="R_FLIP"><listOfReactants><speciesReference species="M_g6p_c"/><speciesReference species="M_photon_c"/>
        </listOfReactants><listOfProducts><speciesReference species="M_f6p_c"/></listOfProducts></reaction></listOfReactions>"#;
    example().replace("</listOfSpecies>", photon).replace("</listOfReactions>", reactions)
}

#[test]
fn the_proposed_setting_can_be_pasted() {
    let here = Scratch::new();
    here.write("model.xml", with_light());
    let ran = here.run(&["snapshot", "model.xml"]).ok().says("Has photons, a modelling device");
    let lines = ran.out.split_once("memote.ini:\n").unwrap().1.split("\n\n").next().unwrap();
    assert_eq!(lines, "[gemcheck]\nmassless = photon_c");
    assert!(here.read("index.html").contains(lines));

    here.write("memote.ini", format!("[gemcheck]\nmodel = model.xml\n\n{lines}\n"));
    let ran = here.run(&["run"]).ok().says("massless: photon_c");
    assert!(!ran.out.contains("memote.ini:"), "{}", ran.out);
    assert_eq!(
        here.json("result.json.gz")["tests"]["test_reaction_mass_balance"]["data"],
        serde_json::json!(["NADTRHD"])
    );
}

#[test]
fn one_row_says_what_fix_gains_in_sbo_terms() {
    let here = Scratch::new();
    let parts = Vec::from_iter(example().split(" sboTerm=\"").map(str::to_owned));
    here.write(
        "model.xml",
        parts[1..].iter().fold(parts[0].clone(), |text, part| text + &part["SBO:0000000\"".len()..]),
    );
    let ran = here.run(&["run", "model.xml"]).ok();
    assert_eq!(ran.out.matches("_sbo_presence").count(), 1, "{}", ran.out);
    let sbo =
        || here.json("result.json.gz")["score"]["sections"][4]["score"].as_f64().unwrap() * 2200.0 / 54.0;
    let before = sbo();
    here.run(&["fix", "model.xml"]).ok();
    here.run(&["run", "model.xml"]).ok();
    assert!(sbo() > before + 20.0);
    ran.says(&format!("`gemcheck fix` mends what is certain, which gains {:.1} points", sbo() - before));
}

#[test]
fn verify_recomputes_the_lists() {
    let here = Scratch::new();
    here.run(&["run", EXAMPLE, "--verify"]).ok().says("Verified 11 lists").says("no difference");
    let blocked = &here.json("result.json.gz")["tests"]["test_blocked_reactions"];
    assert_eq!(blocked["verification"], serde_json::json!({ "questions": 46, "differences": [] }));
    here.run(&["run", EXAMPLE, "--verify", "--exclusive", "test_blocked_reactions"])
        .ok()
        .says("Verified 1 list ");
}

#[test]
fn id_conventions_are_checked_only_if_asked_for() {
    let here = Scratch::new();
    here.write("model.xml", example().replace("R_EX_ac_e", "R_OUT_ac"));
    let gate = ["run", "model.xml", "--fail-on", "test_exchange_reaction_tag_match"];
    here.run(&gate).ok();
    let score = here.json("result.json.gz")["score"].clone();
    here.write("memote.ini", "[gemcheck]\nconventions = bigg\n");
    here.run(&gate).fails(3, "test_exchange_reaction_tag_match");
    assert_eq!(here.json("result.json.gz")["score"], score);
    here.write("memote.ini", "[gemcheck]\nconventions = seed\n");
    here.run(&gate).fails(2, "expected bigg or none");
}

/// A chain from `a` to biomass, with these further reactions, as cobrapy's JSON.
fn chain(more: &[(&str, &str, f64, f64)]) -> String {
    let own = [
        ("EX_a", r#""a": -1"#, -10.0, 1000.0),
        ("BIOMASS", r#""a": -1, "w": 1"#, 0.0, 1000.0),
        ("DM_w", r#""w": -1"#, 0.0, 1000.0),
    ];
    let reaction = |&(id, terms, lower, upper): &(&str, &str, f64, f64)| {
        let (upper, weight) = (
            if upper.is_finite() { upper.to_string() } else { "\"inf\"".to_owned() },
            u8::from(id == "BIOMASS"),
        );
        format!(
            r#"{{"id": "{id}", "metabolites": {{{terms}}}, "lower_bound": {lower}, "upper_bound": {upper}, "objective_coefficient": {weight}}}"#
        )
    };
    let metabolites = ["a", "w", "p", "q"].map(|id| format!(r#"{{"id": "{id}", "compartment": "c"}}"#));
    let reactions = Vec::from_iter(own.iter().chain(more).map(reaction));
    format!(
        r#"{{"metabolites": [{}], "reactions": [{}], "genes": []}}"#,
        metabolites.join(","),
        reactions.join(",")
    )
}

fn rule_on(model: &str, rule: &str) -> serde_json::Value {
    let here = Scratch::new();
    here.write("model.json", model);
    here.write("own/lab.yml", format!("rules:\n- {{id: test_rule, title: Rule, {rule}}}"));
    here.run(&["run", "model.json", "--custom-tests", "own", "--exclusive", "test_rule"]).ok();
    here.json("result.json.gz")["tests"]["test_rule"].clone()
}

#[test]
fn no_growth_is_not_shown_by_a_model_with_no_steady_state() {
    let maintained = |rate| chain(&[("ATPM", r#""a": -1"#, rate, 1000.0)]);
    assert_eq!(rule_on(&maintained(50.0), "expect: no growth")["result"], "failed");
    let starved = "given: {bounds: {EX_a: 0}}, expect: no growth";
    assert_eq!(rule_on(&maintained(50.0), starved)["result"], "failed");
    assert_eq!(rule_on(&maintained(1.0), starved)["result"], "passed");
}

#[test]
fn a_yield_beside_an_endless_loop_is_finite() {
    let (there, back) = (r#""p": -1, "q": 1"#, r#""p": 1, "q": -1"#);
    let model =
        chain(&[("L1", there, 2.0, f64::INFINITY), ("L2", back, 0.0, f64::INFINITY), ("L3", back, 1.0, 1.0)]);
    let check = rule_on(&model, "expect: {yield: L2, per: L1, min: 0.5, max: 1}");
    assert!(
        check["result"] == "passed" && check["message"].as_str().unwrap().contains("from 0.5 to 1;"),
        "{check}"
    );
    let check = rule_on(&model, "expect: {yield: L2, per: L3, max: 1}");
    assert!(check["message"].as_str().unwrap().contains("from 1 to inf"), "{check}");
}
