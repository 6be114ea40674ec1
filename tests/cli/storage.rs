//! `gemcheck run` in a repository.

use crate::git::sorted;
use crate::support::{Ran, Scratch, broken_pgi, example, unzip_json, with_uptake};

#[test]
fn files_the_result_under_head() {
    let here = Scratch::repository();
    let head = here.git("rev-parse HEAD");
    here.run(&["run"]).ok().says(&format!("Stored the result for {} in results on gh-pages", &head[..7]));
    assert_eq!(here.stored_result(&head)["meta"]["hexsha"], head);
    assert_eq!(here.git("status --porcelain --branch"), "## main");
    Ran::of(here.command(&["run", "--deployment", "other"]).env("MEMOTE_LOCATION", "a/b")).ok();
    assert_eq!(here.git("ls-tree -r --name-only other"), format!("a/b/{head}.json.gz"));
}

#[test]
fn writes_a_file_with_no_location_or_when_told_to_ignore_git() {
    let here = Scratch::repository();
    here.run(&["run", "--ignore-git"]).ok().says("Stored result.json.gz");
    here.write("memote.ini", "[memote]\nmodel = model.xml\n");
    here.run(&["run"]).ok().says("Stored result.json.gz");
    assert_eq!(here.git("branch --list gh-pages"), "");
}

#[test]
fn no_command_touches_a_dirty_work_tree() {
    let (here, out) = (Scratch::repository(), Scratch::new());
    here.write("staged.txt", "staged");
    here.git("add staged.txt");
    here.write("staged.txt", "and edited");
    here.write("results/untracked.txt", "in the way");
    let before = here.state();
    here.run(&["run"]).ok().says("Stored the result");
    assert!(here.state() == before);

    here.write("model.xml", broken_pgi());
    let (before, tip, page) = (here.state(), here.git("rev-parse gh-pages"), out.path("page.html"));
    here.run(&["run"]).ok().says("Not filed under HEAD: the model has uncommitted edits").says("PGI");
    assert_eq!(here.git("rev-parse gh-pages"), tip);
    let page = page.to_str().unwrap();
    let commands: [&[&str]; 6] = [
        &["history", "--rewrite"],
        &["history", "--location", "sqlite:///r.db"],
        &["report", "history", "--publish"],
        &["report", "history", "--filename", page],
        &["diff", "HEAD", "model.xml", "--filename", page],
        &["snapshot", "--filename", page],
    ];
    for command in commands {
        here.run(command).ok();
        assert!(here.state() == before, "{command:?}");
    }
}

#[test]
fn skips_a_commit_that_left_the_model_alone() {
    let here = Scratch::repository();
    here.run(&["run", "--skip-unchanged"]).ok().says("Stored");
    here.commit("Something else");
    here.run(&["run", "--skip-unchanged"]).ok().says("did not change the model");
    assert_eq!(here.stored().len(), 1);
}

#[test]
fn builds_on_the_remote_branch() {
    let origin = Scratch::repository();
    origin.run(&["run"]).ok();
    let here = Scratch::clone_of(origin.root(), "");
    let second = here.commit_model("Second", &with_uptake(1));
    here.run(&["run"]).ok();
    assert_eq!(here.stored(), sorted([&origin.git("rev-parse HEAD"), &second]));
    assert_eq!(here.git("rev-parse gh-pages^"), origin.git("rev-parse gh-pages"));
}

#[test]
fn works_from_a_subfolder_a_detached_head_and_with_converted_line_endings() {
    let here = Scratch::repository();
    here.git("checkout -q --detach");
    here.write("deep/er/note.txt", "");
    here.write("model.xml", example().replace('\n', "\r\n"));
    here.run_in("deep/er", &["run"]).ok().says("Stored the result");
    assert_eq!(here.stored(), [here.git("rev-parse HEAD")]);
}

#[test]
fn refuses_to_move_a_branch_that_is_checked_out() {
    let (here, elsewhere) = (Scratch::repository(), Scratch::new());
    here.run(&["run"]).ok();
    here.git(&format!("worktree add -q {} gh-pages", elsewhere.path("site").display()));
    here.run(&["run"]).fails(1, "gh-pages, which is checked out");
}

#[test]
fn runs_at_once_in_linked_work_trees_lose_nothing() {
    for location in ["results", "sqlite:///results.db"] {
        let here = Scratch::repository();
        let trees: Vec<_> = (1..=6).map(|_| Scratch::new()).collect();
        for (rate, tree) in trees.iter().enumerate() {
            let commit = here.commit_model("Next", &with_uptake(rate + 1));
            here.git(&format!("worktree add -q --detach {} {commit}", tree.root().display()));
        }
        let runs: Vec<_> = trees.iter().map(|tree| tree.spawn(&["run", "--location", location])).collect();
        runs.into_iter().for_each(|mut run| assert!(run.wait().unwrap().success()));
        here.run(&["history", "--location", location]).ok().says("Kept the results of 6 commits");
    }
}

#[test]
fn a_database_has_the_table_of_memote() {
    let (here, out) = (Scratch::repository(), Scratch::new());
    for _ in 0..2 {
        here.run(&["run", "--location", "sqlite:///results.db"]).ok();
    }
    out.write("branch.db", here.git_bytes("show gh-pages:results.db"));
    here.run(&["run", "--location", &format!("sqlite:///{}", out.path("outside.db").display())]).ok();
    for name in ["branch.db", "outside.db"] {
        let database = rusqlite::Connection::open(out.path(name)).unwrap();
        let query = "SELECT hexsha, author, authored_on, memote_result FROM results";
        let (sha, author, time, result): (String, String, String, Vec<u8>) =
            database.query_one(query, [], |row| row.try_into()).unwrap();
        assert_eq!((sha, author.as_str(), time.len()), (here.git("rev-parse HEAD"), "Test", 26));
        assert!(unzip_json(&result)["score"]["total_score"].is_f64());
    }
    let refused = here
        .run(&["run", "--location", "postgresql://me:secret@localhost/db"])
        .fails(2, "only folders and sqlite");
    assert!(!refused.err.contains("secret"));
}

#[test]
fn clears_the_lock_of_a_killed_run_but_not_that_of_git() {
    let here = Scratch::repository();
    here.run(&["run"]).ok();
    here.commit_model("Second", &with_uptake(1));
    here.write(".git/refs/heads/gh-pages.lock", "");
    here.run(&["run"]).fails(1, "stays locked");
    here.write(".git/gemcheck-journal", "refs/heads/gh-pages");
    here.run(&["run"]).ok();
    assert_eq!(here.stored().len(), 2);
}
