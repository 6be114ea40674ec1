//! Tests on published models, which are not in this repository.

use crate::support::{Scratch, corpus, timeless};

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
