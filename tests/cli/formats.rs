//! Other formats, pipes and invalid files, through the commands.

use std::collections::BTreeSet;

use gemcheck::{Check, Outcome, Registry, RunOptions, Solved};
use serde_json::Value;

use crate::support::{EXAMPLE, Ran, Scratch, corpus, example, timeless};

const RAVEN: &str = include_str!("../../fuzz/seeds/cobra/raven.yml");
const JSON: &str = include_str!("../../fuzz/seeds/cobra/cobrapy.json");

#[test]
fn every_command_takes_standard_input() {
    let here = Scratch::new();
    let piped =
        |arguments: &[&str], text: &str| Ran::of(here.command(arguments).write_stdin(text.to_owned()));
    piped(&["run", "-", "--filename", "piped.json"], &example()).ok();
    here.write("standard input", example());
    here.run(&["run", "standard input", "--filename", "plain.json"]).ok();
    assert!(timeless(here.json("piped.json")) == timeless(here.json("plain.json")));
    piped(&["snapshot", "-"], &here.read("piped.json")).ok().says("central_carbon");
    piped(&["snapshot", "-"], JSON).ok().says("1 reaction");
    piped(&["diff", "-", EXAMPLE], RAVEN).ok();
    piped(&["why", "-", "r"], RAVEN).ok().says("Line 16");
    piped(&["fix", "-", "--diff"], &example()).ok().says("CHEBI:15361");
    piped(&["fix", "-"], &example()).fails(2, "--output");
    piped(&["run", "-"], "").fails(1, "standard input:1: the file is empty");
}

#[test]
fn the_sbml_checks_are_skipped_for_other_formats() {
    let here = Scratch::new();
    here.write("model.xml", JSON);
    here.run(&["run", "model.xml"]).ok();
    let tests = &here.json("result.json.gz")["tests"];
    assert!(["test_sbml_level", "test_fbc_presence"].iter().all(|id| tests[id]["result"] == "skipped"));
    here.run(&["fix", "model.xml"]).fails(1, "only SBML");
}

#[test]
fn an_invalid_model_gets_all_its_errors_and_a_page_of_them() {
    let here = Scratch::new();
    let text = example().replacen(r#"species="M_f6p_c""#, r#"species="&lt;b>""#, 1);
    here.write("model.xml", text.replacen(r#"Bound="zero""#, r#"Bound="none""#, 1));
    here.run(&["run", "model.xml"]).fails(1, "species <b>, which").says("parameter none");
    assert_eq!(here.files(), ["model.xml"]);
    here.run(&["snapshot", "model.xml"]).fails(1, "parameter none");
    let page = here.read("index.html");
    assert!(page.contains("species &lt;b&gt;") && page.contains("parameter none"));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_earlier_report() {
    let here = Scratch::new();
    here.write("index.html", "earlier");
    // Past the size limit a write fails as on a full disk, or kills the process if the signal is not ignored.
    for signal in ["trap '' XFSZ", ":"] {
        let script = format!(r#"{signal}; ulimit -f 8; exec "$0" snapshot "$1""#);
        let ran = Ran::of(&mut here.program("sh", &["-c", &script, env!("CARGO_BIN_EXE_gemcheck"), EXAMPLE]));
        assert!(
            signal == ":" || (ran.err.contains("cannot write index.html") && here.files().len() == 1),
            "{ran:?}"
        );
        assert_eq!((ran.code == 0, here.read("index.html").as_str()), (false, "earlier"));
    }
}

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn the_flux_cases_of_the_sbml_test_suite_give_their_objective_values() {
    let mut registry = Registry::builtin();
    let optimum = Check::new("optimum", "Optimum").judge(|facts| {
        let value = if let Solved::Optimal(solution) = facts.scenario().solve()? {
            Some(solution.objective_value())
        } else {
            None
        };
        Ok(Outcome::new(true, "").data(value))
    });
    registry.register(optimum).unwrap();
    let paths = std::fs::read_dir(corpus("sbml-test-suite"))
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string());
    let cases: Vec<_> = paths.filter(|path| path.ends_with(".xml")).collect();
    assert!(cases.len() > 60);
    for path in cases {
        let table = std::fs::read_to_string(format!("{}-results.csv", path.rsplit_once("-sbml-").unwrap().0))
            .unwrap();
        let rows: Vec<Vec<_>> = table.lines().map(|line| line.trim().split(',').collect()).collect();
        let expected: f64 =
            rows[1][rows[0].iter().position(|name| name.starts_with("OBJF")).unwrap()].parse().unwrap();
        let result = registry
            .run(&gemcheck::read_model(&path).unwrap(), &RunOptions::default().exclusive("optimum"))
            .unwrap();
        let actual = result.check("optimum").unwrap().cases[0].data.as_f64();
        assert!(
            actual.map_or(expected.is_nan(), |actual| (actual - expected).abs() < 1e-6),
            "{path}: {actual:?}, not {expected}"
        );
    }
}

/// The checks whose verdicts or metrics differ.
fn differences(first: &str, second: &str, flags: &[&str]) -> BTreeSet<String> {
    let here = Scratch::new();
    let [first, second] = [first, second].map(|name| {
        here.run(&[&["run", &corpus(name)], flags].concat()).ok();
        here.json("result.json.gz")["tests"].take()
    });
    let outcome = |check: &Value| (check["result"].clone(), check["metric"].clone());
    let differing =
        first.as_object().unwrap().iter().filter(|(id, check)| outcome(check) != outcome(&second[id]));
    differing
        .map(|(id, _)| id.clone())
        .filter(|id| !["test_sbml_level", "test_fbc_presence"].contains(&id.as_str()))
        .collect()
}

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn one_model_in_two_formats_gives_the_same_results() {
    for (first, second) in
        [("formats/iRhtoC.json.gz", "models/iRhtoC.xml.gz"), ("formats/mini.json", "formats/mini.yml")]
    {
        assert_eq!(differences(first, second, &[]), BTreeSet::new(), "{first}");
    }
}
