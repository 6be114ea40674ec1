use crate::support::{Scratch, broken_pgi, example, page_data, timeless, with_uptake};

fn collection() -> Scratch {
    let here = Scratch::new();
    here.write("models/a.xml", example());
    here.write("models/more/=b.xml", broken_pgi());
    here.write("models/c.xml", with_uptake(1));
    here.write("models/bad.xml", "<html>");
    here.write("models/README.md", "Not a model.");
    here
}

#[test]
fn records_a_bad_file_and_resumes_by_content_and_settings() {
    let here = collection();
    let batch =
        |flags: &[&str]| here.run(&[&["batch", "models", "--out", "models/out"], flags].concat()).ok();
    batch(&[]).says("Checked 4 models").says("1 could not be read");
    let table = here.read("models/out/summary.tsv");
    assert!(table.lines().count() == 5 && table.contains("bad.xml:1: this is a web page"), "{table}");
    here.run(&["run", "models/a.xml"]).ok();
    assert!(timeless(here.json("result.json.gz")) == timeless(here.json("models/out/results/a.xml.json.gz")));

    here.write("models/a.xml", example());
    here.write("models/c.xml", with_uptake(2));
    batch(&[]).says("kept 2 earlier");
    batch(&["--skip", "test_consistency"]).says("kept 0 earlier");
}

#[test]
fn a_changed_rule_is_not_resumed_over() {
    let here = collection();
    let batch = || {
        here.run(&[
            "batch",
            "models",
            "--out",
            "out",
            "--custom-config",
            "weights.yml",
            "--skip",
            "test_consistency",
        ])
        .ok()
    };
    here.write("weights.yml", "weights: {test_metabolite_sbo_presence: 2}");
    batch();
    batch().says("kept 3 earlier");
    here.write("weights.yml", "weights: {test_metabolite_sbo_presence: 3}");
    batch().says("kept 0 earlier");
}

#[test]
fn shards_of_a_list_merge_into_what_one_run_gives() {
    let here = collection();
    here.write("lists/all.txt", "# models\r\n../models/a.xml\r\n\r\n../models/c.xml\r\n=missing.xml\r\n");
    here.run(&["batch", "lists/all.txt", "--out", "whole"]).ok();
    for shard in ["1/2", "2/2"] {
        here.run(&["batch", "lists/all.txt", "--out", "parts", "--shard", shard]).ok();
    }
    here.run(&["report", "collection", "parts"]).fails(1, "without --shard");
    here.run(&["batch", "lists/all.txt", "--out", "parts"]).ok().says("kept 2 earlier");
    assert_eq!(here.read("parts/summary.tsv"), here.read("whole/summary.tsv"));
    assert!(here.read("parts/summary.tsv").contains("\n'=missing.xml\t"));
    assert_eq!(here.files(), ["lists", "models", "parts", "whole"]);
    here.run(&["batch", "models", "--out", "parts", "--shard", "0/2"]).fails(2, "from 1 to N");
    here.run(&["batch", "models/a.xml", "--out", "parts"]).fails(1, "gemcheck run");
}

#[test]
fn the_report_names_shared_faults_and_what_varies() {
    let here = collection();
    here.run(&["batch", "models", "--out", "out"]).ok();
    here.run(&["report", "collection", "out"]).ok();
    let page = here.read("index.html");
    assert!(page.contains(r#"NADTRHD</td><td class="tight">3 of 3"#) && !page.contains(">PGI<"));
    assert!(page.contains("<td>Growth in the default medium</td><td>2</td><td>1</td>"));
    assert_eq!(page_data(&page)["models"].as_array().unwrap().len(), 3);
}

/// Users keep their results, so each released format must go on opening.
#[test]
fn opens_a_folder_of_format_1() {
    let here = Scratch::new();
    here.run(&["report", "collection", concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/batch-format-1")]).ok();
    let page = here.read("index.html");
    assert_eq!(page_data(&page)["models"].as_array().unwrap().len(), 2);
    assert!(page.contains(r#"NADTRHD</td><td class="tight">2 of 2"#) && page.contains("this is a web page"));
}

#[test]
fn prints_completions() {
    Scratch::new().run(&["completions", "bash"]).ok().says("--shard");
}
