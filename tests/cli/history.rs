use std::time::Duration;

use serde_json::{Value, json};
use sha2::Digest;

use crate::git::sorted;
use crate::support::{Scratch, broken_pgi, corpus, example, page_data, with_uptake};

fn report(here: &Scratch, flags: &[&str]) -> (String, Value) {
    let out = Scratch::new();
    here.run(&[&["report", "history", "--filename", out.path("h.html").to_str().unwrap()], flags].concat())
        .ok();
    (out.read("h.html"), page_data(&out.read("h.html")))
}

fn column(data: &Value, key: &str) -> Vec<Value> {
    data["points"].as_array().unwrap().iter().map(|point| point[key].clone()).collect()
}

#[test]
fn follows_renames_and_merges_and_checks_each_version_once() {
    let here = Scratch::repository();
    let first = here.git("rev-parse HEAD");
    here.git("checkout -q -b side");
    let side = here.commit_model("On the side", &broken_pgi());
    here.git("checkout -q main");
    here.commit("Nothing of the model");
    here.git("merge -q --no-ff side -m Merge");
    here.git("branch -d side");
    let unreadable = here.commit_model("Break the XML", "<sbml level=\"3\" version=\"1\">\n<model>");
    let reverted = here.commit_model("Revert", &example());
    here.git("branch old");
    here.git("mv model.xml renamed.xml");
    here.write("renamed.xml", with_uptake(1));
    let renamed = here.commit("Rename and edit");

    let ran = here.run(&["history", "renamed.xml", "My message"]).ok();
    ran.says("Checked 4 versions of the model, and stored results for 5 commits")
        .says("is recorded as unreadable: model.xml:2:");
    assert_eq!(here.stored(), sorted([&first, &side, &unreadable, &reverted, &renamed]));
    assert_eq!(here.git("log -1 --format=%s gh-pages"), "My message");
    assert_eq!(here.stored_result(&reverted)["meta"]["hexsha"], reverted);
    assert_eq!(
        here.stored_result(&side)["tests"]["test_reaction_mass_balance"]["data"],
        json!(["PGI", "NADTRHD"])
    );
    here.run(&["history", "renamed.xml"]).ok().says("Checked 0 versions");

    let (page, data) = report(&here, &["--model", "renamed.xml"]);
    assert_eq!(
        column(&data, "message"),
        ["Add the model", "On the side", "Merge", "Break the XML", "Revert", "Rename and edit"]
    );
    assert!(data["points"][3]["error"].as_str().unwrap().contains("cut short"));
    assert_eq!(
        (&data["points"][2]["parents"], &data["points"][4]["compared"]),
        (&json!([0, 1]), &json!([2]))
    );
    assert!(page.contains("<option>main</option><option>old</option></select>"));
}

#[test]
fn takes_commits_and_ranges() {
    let here = Scratch::repository();
    let commits: Vec<_> = (1..=4).map(|rate| here.commit_model("Next", &with_uptake(rate))).collect();
    here.run(&["history", "model.xml", "A message", &commits[0][..8]]).ok();
    here.run(&["history", "HEAD~2..HEAD"]).ok();
    assert_eq!(here.stored(), sorted([&commits[0], &commits[2], &commits[3]]));
    here.run(&["history", "--rewrite", "HEAD"]).ok().says("Checked 1 version");
    here.run(&["history", "model.xml", "A message", "nowhere"]).fails(1, "no commit \"nowhere\"");
    here.run(&["history", "other.xml"]).fails(1, "no commit holds other.xml");
    assert!(report(&here, &[]).0.contains("2 commits changed the model without a result"));
    Scratch::new().run(&["history", "model.xml"]).fails(1, "not in a git repository");
}

#[test]
fn a_shallow_clone_is_named_and_a_remote_twin_shows_once() {
    let origin = Scratch::repository();
    origin.commit_model("Second", &with_uptake(1));
    origin.git("tag -a v1 -m v1");
    let shallow = Scratch::clone_of(origin.root(), "--depth 1");
    shallow.run(&["history"]).ok().says("this clone is shallow").says("Checked 1 version");
    shallow.run(&["diff", "HEAD~1", "HEAD"]).fails(1, "git fetch --unshallow");

    origin.run(&["history"]).ok();
    origin.git("branch feature HEAD~1");
    let (page, data) = report(&Scratch::clone_of(origin.root(), ""), &[]);
    assert!(page.contains("<option>main</option><option>feature</option></select>"));
    assert_eq!(column(&data, "tags"), [json!([]), json!(["v1"])]);
}

#[test]
fn reads_git_lfs_or_says_what_to_fetch() {
    let here = Scratch::repository();
    let model = broken_pgi();
    let hash: String = sha2::Sha256::digest(&model).iter().map(|byte| format!("{byte:02x}")).collect();
    let commit = here.commit_model(
        "Into LFS",
        &format!("version https://git-lfs.github.com/spec/v1\noid sha256:{hash}\nsize {}\n", model.len()),
    );
    here.run(&["run"]).fails(1, "Git LFS pointer");
    here.run(&["history"]).fails(1, "git lfs fetch --all");
    assert_eq!(here.stored().len(), 1);
    here.write(&format!(".git/lfs/objects/{}/{}/{hash}", &hash[..2], &hash[2..4]), &model);
    here.run(&["history"]).ok();
    assert_eq!(here.stored_result(&commit)["tests"]["test_reaction_mass_balance"]["data"][0], "PGI");
    here.write("model.xml", &model);
    here.run(&["run"]).ok().says("Stored the result");
}

#[test]
fn a_kill_at_any_moment_leaves_git_sound_and_the_next_run_whole() {
    let here = Scratch::repository();
    (1..6).for_each(|rate| drop(here.commit_model("Next", &with_uptake(rate))));
    let before = here.state();
    // Kills come later and later, until each command gets to finish.
    for command in [&["history", "--rewrite"][..], &["run"], &["run", "--location", "sqlite:///r.db"]] {
        for step in 0.. {
            let mut run = here.spawn(command);
            std::thread::sleep(Duration::from_secs_f64(0.004 * 1.15_f64.powi(step)));
            run.kill().unwrap();
            let status = run.wait().unwrap();
            here.git("fsck --strict --no-dangling");
            if status.code().is_some() {
                assert!(status.success());
                break;
            }
        }
    }
    here.run(&["history"]).ok().says("Kept the results of 6 commits");
    assert!(column(&report(&here, &[]).1, "score").iter().all(Value::is_f64));
    assert!(here.state() == before);
}

#[test]
fn reads_old_results_of_memote_and_survives_a_damaged_one() {
    let here = Scratch::repository();
    let first = here.git("rev-parse HEAD");
    let second = here.commit_model("Second", &with_uptake(1));
    here.commit_model("Third", &with_uptake(2));
    here.git("checkout -q -b gh-pages");
    let tests = json!({ "test_find_deadends": { "data": [], "metric": 0.0, "result": "failed" }, "test_stoichiometric_consistency": { "data": true, "metric": 0.0, "result": "passed" } });
    here.write(
        &format!("results/{first}.json"),
        json!({ "meta": { "packages": { "memote": "0.4.6" } }, "tests": tests }).to_string(),
    );
    here.write(&format!("results/{second}.json.gz"), [0x1f, 0x8b, 0]);
    here.commit("Old results");
    here.git("checkout -q main");
    here.run(&["run"]).ok();
    let (_, data) = report(&here, &[]);
    assert_eq!(
        column(&data, "tool"),
        [json!("memote 0.4.6"), Value::Null, json!(concat!("gemcheck ", env!("CARGO_PKG_VERSION")))]
    );
    assert_eq!(
        (&data["points"][0]["score"], &data["points"][0]["verdicts"].as_str().unwrap()[..3]),
        (&json!(16.6667), "pp-")
    );
}

#[test]
#[ignore = "needs GEMCHECK_CORPUS"]
fn a_repository_of_memote_shows_its_fall_and_recovery() {
    let here = Scratch::new();
    here.git(&format!("clone -q {} .", corpus("memote-repository.bundle")));
    let check = |flags: &[&str]| {
        let (_, data) = report(&here, flags);
        assert_eq!(column(&data, "message")[2..], ["Edit PGI", "Revert the PGI edit"]);
        let scores: Vec<f64> = column(&data, "score").iter().map(|score| score.as_f64().unwrap()).collect();
        assert!(scores[2] < scores[1] - 10.0 && scores[3] == scores[1], "{scores:?}");
        assert!(data["points"][2]["changes"].to_string().contains(r#"1,["PGI"],0,[]"#));
        scores
    };
    let by_memote = check(&[]);
    assert_eq!(check(&["--location", "sqlite:///results.db"]), by_memote);
    here.run(&["history", "--rewrite"]).ok();
    assert_eq!(check(&[]), by_memote);
}
