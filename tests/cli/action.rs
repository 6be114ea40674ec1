//! The Action's script, against a local bare remote and with the variables that GitHub sets.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::git::sorted;
use crate::support::{Ran, Scratch, broken_pgi, example, with_uptake};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/action/run");

fn remote_of(author: &Scratch) -> Scratch {
    let remote = Scratch::clone_of(author.root(), "--bare");
    author.git(&format!("remote add origin {}", remote.root().display()));
    remote
}

/// What actions/checkout leaves by default: one commit, and no other reference.
fn checkout(remote: &Scratch, reference: &str) -> Scratch {
    let runner = Scratch::new();
    runner.git("init -q -b unborn");
    runner.git(&format!("remote add origin file://{}", remote.root().display()));
    runner.git(&format!("fetch -q --depth=1 origin {reference}"));
    runner.git("checkout -q --detach FETCH_HEAD");
    runner
}

/// Returns the job summary too.
fn act(runner: &Scratch, event: &str, reference: &str, inputs: &[(&str, &str)]) -> (Ran, String) {
    let temp = Scratch::new();
    temp.write("summary", "");
    let path = format!(
        "{}:{}",
        Path::new(env!("CARGO_BIN_EXE_gemcheck")).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = runner.program(SCRIPT, &[]);
    command.env("PATH", path).env("GITHUB_STEP_SUMMARY", temp.path("summary")).envs(inputs.iter().copied());
    command.envs([
        ("GITHUB_ACTIONS", "true"),
        ("GITHUB_EVENT_NAME", event),
        ("GITHUB_REF", reference),
        ("GITHUB_BASE_REF", "main"),
    ]);
    (Ran::of(&mut command), temp.read("summary"))
}

fn open_pull_request(author: &Scratch, model: &str) -> Scratch {
    let remote = remote_of(author);
    author.git("checkout -q -b proposal");
    author.commit_model("Propose", model);
    author.git("checkout -q --detach main");
    author.git("merge -q --no-ff proposal -m Merge");
    author.git("push -q origin HEAD:refs/pull/1/merge");
    remote
}

#[test]
fn a_pull_request_is_compared_with_its_base_and_nothing_is_pushed() {
    let remote = open_pull_request(&Scratch::repository(), &broken_pgi());
    let (references, runner) = (remote.git("show-ref"), checkout(&remote, "refs/pull/1/merge"));
    let (ran, summary) = act(&runner, "pull_request", "refs/pull/1/merge", &[]);
    ran.fails(3, "new findings").says("::error file=model.xml,line=");
    assert!(summary.contains("| Mass balance | 1 | PGI |"), "{summary}");
    act(&runner, "pull_request", "refs/pull/1/merge", &[("INPUT_FAIL_ON", "test_sbml\ntest_find_orphans")])
        .0
        .ok();
    act(
        &runner,
        "pull_request",
        "refs/pull/1/merge",
        &[("INPUT_FAIL_ON", "test_sbml"), ("INPUT_FAIL_UNDER", "90")],
    )
    .0
    .fails(3, "under 90%");
    assert_eq!(remote.git("show-ref"), references);
}

#[test]
fn a_pull_request_may_mend_an_unreadable_base() {
    let author = Scratch::repository();
    author.commit_model("Break it", "<sbml");
    let remote = open_pull_request(&author, &example());
    let (ran, summary) =
        act(&checkout(&remote, "refs/pull/1/merge"), "pull_request", "refs/pull/1/merge", &[]);
    ran.ok();
    assert!(summary.contains("Fix first"), "{summary}");
}

#[test]
fn a_push_that_loses_a_race_keeps_both_results() {
    let author = Scratch::repository();
    let (first, remote) = (author.git("rev-parse HEAD"), remote_of(&author));
    let (ran, summary) = act(&checkout(&remote, "main"), "push", "refs/heads/main", &[]);
    ran.ok();
    assert!(summary.contains("scores 62.3%"), "{summary}");
    assert_eq!(
        remote.git("ls-tree --name-only gh-pages"),
        ".nojekyll\nbadge.svg\nindex.html\nresults\nsnapshot.html"
    );

    let second = author.commit_model("Second", &with_uptake(1));
    author.git("push -q origin main");
    let rival = Scratch::clone_of(remote.root(), "");
    let third = rival.commit_model("Unpushed", &with_uptake(2));
    rival.run(&["run"]).ok();
    // The rival gets in between our fetch and our push.
    let runner = checkout(&remote, "main");
    runner.write(
        ".git/hooks/pre-push",
        format!(
            "#!/bin/sh\nrm \"$0\"\nunset GIT_DIR\ngit -C {} push -q origin gh-pages\n",
            rival.root().display()
        ),
    );
    std::fs::set_permissions(runner.path(".git/hooks/pre-push"), PermissionsExt::from_mode(0o755)).unwrap();
    act(&runner, "push", "refs/heads/main", &[]).0.ok().says("Push 1 of 5 was refused");
    assert_eq!(remote.stored(), sorted([&first, &second, &third]));
    assert!(remote.git("show gh-pages:index.html").contains(&second));
    remote.git("fsck --strict");
}
