//! Tests on published models, which are not in this repository.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Scratch, corpus, timeless, unzip_json};

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn the_report_of_a_core_model_is_small() {
    let here = Scratch::new();
    here.run(&["snapshot", &corpus("models/e_coli_core.xml.gz")]).ok();
    assert!(here.read("index.html").len() < 300_000);
}

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn results_of_real_models_do_not_depend_on_threads() {
    let here = Scratch::new();
    for model in ["iJO1366", "draft_merlin"] {
        let [one, four] = ["1", "4"].map(|threads| {
            here.run(&["run", &corpus(&format!("models/{model}.xml.gz")), "--threads", threads]).ok();
            timeless(here.json("result.json.gz"))
        });
        assert!(one == four, "{model}");
    }
}

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn broken_files_get_a_located_error() {
    for name in ["invalid0.xml", "invalid1.xml", "invalid2.xml"] {
        let ran = Scratch::new().run(&["run", &corpus(&format!("broken/{name}"))]).fails(1, name);
        assert!(
            ran.err.rsplit(&format!("{name}:")).next().unwrap().starts_with(|c: char| c.is_ascii_digit()),
            "{ran:?}"
        );
    }
}

/// The comparison accepts any difference in these checks, so this holds them to the stated reason.
#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn accepted_differences_in_unbounded_flux_are_only_in_the_divisor() {
    const CHECK: &str = "test_find_reactions_unbounded_flux_default_condition";
    let here = Scratch::new();
    let exact = [
        ("iJR904", 364),
        ("iJO1366", 526),
        ("yeast-GEM", 1095),
        ("iIT341_level2", 358),
        ("iJN678_level2", 546),
    ];
    for (model, active) in exact {
        here.run(&["run", &corpus(&format!("models/{model}.xml.gz"))]).ok();
        let ours = here.json("result.json.gz");
        let reference = unzip_json(&std::fs::read(corpus(&format!("reference/{model}.json.gz"))).unwrap());
        let ids = |result: &Value| {
            serde_json::from_value::<BTreeSet<String>>(result["tests"][CHECK]["data"].clone()).unwrap()
        };
        let metric = |result: &Value| result["tests"][CHECK]["metric"].as_f64().unwrap();
        let score_without =
            |result: &Value| result["score"]["total_score"].as_f64().unwrap() + metric(result) * 3.0 / 54.0;
        assert_eq!(ids(&ours), ids(&reference), "{model}");
        assert_eq!(metric(&ours), ids(&ours).len() as f64 / f64::from(active), "{model}");
        assert!((score_without(&ours) - score_without(&reference)).abs() < 1e-12, "{model}");
    }
}
