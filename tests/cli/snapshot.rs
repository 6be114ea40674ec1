use serde_json::json;

use crate::support::{EXAMPLE, Scratch};

#[test]
fn a_stored_result_gives_the_report_of_its_model() {
    let here = Scratch::new();
    here.run(&["report", "snapshot", EXAMPLE]).ok().says("Wrote index.html");
    here.run(&["run", EXAMPLE]).ok();
    here.run(&["snapshot", "result.json.gz", "--filename", "stored.html"]).ok();
    let undated =
        |name| here.read(name).lines().filter(|line| !line.contains(", checked on")).collect::<String>();
    assert!(undated("index.html") == undated("stored.html"));
}

#[test]
fn scores_a_result_that_memote_stored() {
    let here = Scratch::new();
    let tests = json!({
        "test_stoichiometric_consistency": { "data": true, "metric": 0.0, "result": "passed", "message": null },
        "test_metabolite_annotation_overview": {
            "data": { "chebi": ["a"], "hmdb": [] }, "metric": { "chebi": 1.0, "hmdb": 0.0 }, "result": { "chebi": "failed", "hmdb": "passed" },
        },
        "test_of_a_lab": { "title": "Our own", "type": "count", "result": "failed" },
    });
    here.write(
        "old.json",
        json!({ "meta": { "timestamp": "2019-01-02 10:00:00" }, "tests": tests }).to_string(),
    );
    // (3 × 3 + 0.5) / 54
    here.run(&["snapshot", "old.json"]).ok().says("Score 17.6%");
    assert!(
        ["Our own", "2019-01-02 by memote", "How to mend it"]
            .iter()
            .all(|text| here.read("index.html").contains(text))
    );
}

#[test]
fn refuses_what_it_would_misread() {
    let here = Scratch::new();
    here.write("new.json", r#"{"meta": {"format_version": 99}, "tests": []}"#);
    here.write("other.json", "{\n\"name\": 1}");
    here.run(&["snapshot", "new.json"]).fails(1, "upgrade gemcheck");
    here.run(&["snapshot", "other.json"]).fails(1, "other.json:1: this is not a model");
}

/// Users keep their results, so each released format must go on opening.
#[test]
fn opens_a_result_of_format_1() {
    let here = Scratch::new();
    here.run(&["snapshot", concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/result-format-1.json.gz")])
        .ok()
        .says("NADTRHD (Soluble transhydrogenase): Products minus reactants: H +1.");
    assert!(here.read("index.html").contains("Soluble transhydrogenase"));
}
