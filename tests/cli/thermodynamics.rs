//! Cases worked out with RT = 2.478957 kJ/mol, RT·ln(20 mM / 1 µM) = 24.5503 and RT·ln(1 mM) = −17.1240.

use serde_json::{Value, json};

use crate::support::{Ran, Scratch};

const DIRECTIONS: &str = "test_find_candidate_irreversible_reactions";
const FEASIBILITY: &str = "test_thermodynamic_feasibility";

/// a → b by either of two routes; then b + water → 2 c + a proton, and biomass from c.
fn cell() -> Scratch {
    let metabolite = |(id, formula)| json!({ "id": id, "compartment": "c", "formula": formula });
    let reaction = |(id, lower, metabolites): (&str, i32, Value)| json!({ "id": id, "metabolites": metabolites, "lower_bound": lower, "upper_bound": 10, "objective_coefficient": u8::from(id == "BIOMASS") });
    let metabolites = [("a", "C2"), ("b", "C2"), ("c", "C"), ("w", "H2O"), ("p", "H")].map(metabolite);
    let reactions = [
        ("IN", 0, json!({ "a": 1 })),
        ("ONE", -10, json!({ "a": -1, "b": 1 })),
        ("TWO", 0, json!({ "a": -1, "b": 1 })),
        ("SPLIT", -10, json!({ "b": -1, "w": -1, "c": 2, "p": 1 })),
        ("WATER", -10, json!({ "w": -1 })),
        ("PROTON", -10, json!({ "p": -1 })),
        ("BIOMASS", 0, json!({ "c": -1, "w": -1 })),
    ];
    let here = Scratch::new();
    here.write(
        "model.json",
        json!({ "metabolites": metabolites, "reactions": reactions.map(reaction) }).to_string(),
    );
    here
}

fn try_run(here: &Scratch, table: &str, flags: &[&str]) -> Ran {
    here.write("energies.csv", table);
    here.run(
        &[
            &["run", "model.json", "--exclusive", "test_thermodynamics", "--thermodynamics", "energies.csv"],
            flags,
        ]
        .concat(),
    )
}

fn run(here: &Scratch, table: &str, flags: &[&str]) -> Value {
    try_run(here, table, flags).ok();
    here.json("result.json.gz")["tests"].take()
}

#[track_caller]
fn assert_figures(tests: &Value, reaction: &str, expected: [f64; 3]) {
    let actual = &tests[DIRECTIONS]["data"]["reactions"][reaction];
    for (key, expected) in
        ["ln_reversibility_index", "lowest_energy", "highest_energy"].into_iter().zip(expected)
    {
        assert!((actual[key].as_f64().unwrap() - expected).abs() < 1e-3, "{actual}");
    }
}

#[test]
fn index_and_range() {
    let tests = run(&cell(), "reaction,dG (kJ/mol),uncertainty\nONE,-10,2\nSPLIT,-20,\nTWO,10000000,\n", &[]);
    // ln Γ = −10 / RT, and the range is −10 ± (24.5503 + 2).
    assert_figures(&tests, "ONE", [-4.0340, -36.5503, 16.5503]);
    // ln Γ = 2/3 · (−20 − 17.1240) / RT. The range is −20 + RT·ln(1e-12 / 0.02) to −20 + RT·ln(4e-4 / 1e-6).
    assert_figures(&tests, "SPLIT", [-9.9838, -78.7984, -5.1474]);
    let data = &tests[DIRECTIONS]["data"];
    assert_eq!((&data["also_forbidden"], &data["far_from_equilibrium"]), (&json!(["SPLIT"]), &json!([])));
    assert!(data["reactions"]["TWO"].is_null() && tests[FEASIBILITY]["result"] == "passed");
}

#[test]
fn an_index_beyond_7_is_far_from_equilibrium() {
    // 7 · RT is 17.35 kJ/mol.
    for (energy, expected) in [(-17.3, json!([])), (-17.4, json!(["ONE"]))] {
        let tests = run(&cell(), &format!("reaction,dG (kJ/mol)\nONE,{energy}\n"), &[]);
        assert_eq!(tests[DIRECTIONS]["data"]["far_from_equilibrium"], expected);
    }
}

#[test]
fn units_and_concentrations() {
    let here = cell();
    here.write("ranges.tsv", "metabolite\tlower\tupper\tunit\na\t1\t1\tmM\nb\t100\t1000\tµM\n");
    let tests =
        run(&here, "Var1,Var2\nONE,1\n", &["--energy-unit", "kcal/mol", "--concentrations", "ranges.tsv"]);
    // 4.184 / RT; and 4.184 + RT·ln(0.1) to 4.184.
    assert_figures(&tests, "ONE", [1.6878, -1.5240, 4.184]);
    assert_eq!(tests[DIRECTIONS]["result"], "passed");
    try_run(&here, "Var1,Var2\nONE,1\n", &[]).fails(1, "does not state its unit");
    try_run(&here, "id;energy kJ\nONE;low\nTWO;1\nTWO;2\n", &[])
        .fails(1, "energies.csv:2")
        .says("energies.csv:4");
    try_run(&here, "id,dG kJ\nONE,1\nSIX,2\n", &[]).ok().says("SIX (row 3)");
}

#[test]
fn names_the_closures_that_stop_growth() {
    let here = cell();
    assert_eq!(run(&here, "id,dG kJ\nTWO,30\n", &[])[FEASIBILITY]["result"], "passed");
    let tests = run(&here, "id,dG kJ\nONE,30\nTWO,30\nSPLIT,90\n", &[]);
    assert_eq!(tests[DIRECTIONS]["data"]["only_forbidden"], json!(["TWO"]));
    let check = &tests[FEASIBILITY];
    assert_eq!((&check["result"], &check["data"]), (&json!("failed"), &json!(["SPLIT", "TWO"])));
    assert!(check["findings"][0]["note"].as_str().unwrap().contains("by itself"));
    assert!(check["findings"][1]["note"].as_str().unwrap().contains("together with"));
}
