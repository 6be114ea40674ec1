use std::process::Stdio;

use serde_json::json;

use crate::support::{EXAMPLE, Ran, Scratch, example, timeless};

#[test]
fn finds_the_faults_of_the_example() {
    let here = Scratch::new();
    insta::assert_snapshot!(here.run(&["run", EXAMPLE]).ok().out);
    let result = here.json("result.json.gz");
    let tests = &result["tests"];
    assert_eq!(result["meta"]["format_version"], 1);
    assert_eq!(tests["test_reaction_mass_balance"]["data"], json!(["NADTRHD"]));
    assert_eq!(tests["test_detect_energy_generating_cycles"]["data"]["MNXM3"], json!(["PFK", "FBP"]));
    assert_eq!(tests["test_find_deadends"]["data"], json!(["mthgxl_c"]));
    assert_eq!(
        tests["test_metabolite_annotation_wrong_ids"]["data"]["chebi"],
        json!(["pyr_c", "cit_c", "mal__L_c"])
    );
    let line = tests["test_reaction_mass_balance"]["findings"][0]["line"].as_u64().unwrap() as usize;
    assert!(example().lines().nth(line - 1).unwrap().contains(r#"id="R_NADTRHD""#));
    assert_eq!(here.files(), ["result.json.gz"]);
}

#[test]
fn results_do_not_depend_on_threads() {
    let here = Scratch::new();
    let results = ["1", "2", "7"].map(|threads| {
        here.run(&["run", EXAMPLE, "--ignore-git", "--filename", "r.json", "--threads", threads]).ok();
        timeless(here.json("r.json"))
    });
    assert!(results[0] == results[1] && results[0] == results[2]);
}

#[test]
fn selects_checks_by_id_or_module() {
    let here = Scratch::new();
    let verdicts = |flags: &[&str]| {
        here.run(&[&["run", EXAMPLE], flags].concat()).ok();
        let result = here.json("result.json.gz");
        ["test_matrix_rank", "test_find_deadends", "test_sbml_level"]
            .map(|id| result["tests"][id]["result"].as_str().unwrap().to_owned())
    };
    assert_eq!(
        verdicts(&["--skip", "test_matrix", "--skip", "test_find_deadends"]),
        ["skipped", "skipped", "passed"]
    );
    assert_eq!(
        verdicts(&["--exclusive", "test_matrix", "--skip", "test_matrix_rank"]),
        ["passed", "skipped", "skipped"]
    );
    here.run(&["run", EXAMPLE, "--skip", "test_sbo"])
        .ok()
        .says("The score lacks up to 40.7 points from 11 checks");
    here.run(&["run", EXAMPLE, "--skip", "test_blocked_reaction"])
        .fails(2, "did you mean test_blocked_reactions?");
}

#[test]
fn accepts_the_flags_and_variables_of_memote() {
    let here = Scratch::new();
    let mut command = here.command(&[
        "-v",
        "DEBUG",
        "run",
        "--no-collect",
        "--solver",
        "glpk",
        "-a",
        "--tb no",
        "--solver-timeout",
        "60",
    ]);
    let ran = Ran::of(command.env("MEMOTE_MODEL", EXAMPLE)).ok().says("Score");
    assert_eq!(ran.err.lines().filter(|line| line.contains("no effect")).count(), 3);
    assert!(here.files().is_empty());
}

#[test]
fn tells_wrong_usage_from_what_cannot_run() {
    let here = Scratch::new();
    here.write("result.json.gz", "earlier");
    here.write("cut.xml", example().lines().take(40).collect::<Vec<_>>().join("\n"));
    here.run(&["run"]).fails(2, "MODEL");
    here.run(&["run", EXAMPLE, "--threads", "0"]).fails(2, "--threads");
    here.run(&["run", EXAMPLE, "--solver-timeout", "soon"]).fails(2, "seconds");
    here.run(&["run", "absent.xml"]).fails(1, "absent.xml: there is no such file");
    here.run(&["run", "cut.xml"]).fails(1, "cut.xml:40: the file ends inside");
    here.run(&["run", EXAMPLE, "--filename", "no/r.json"]).fails(1, "its folder does not exist");
    here.run(&["run", "cut.xml", "--filename", "./cut.xml"]).fails(1, "it is the input");
    assert_eq!(here.read("result.json.gz"), "earlier");
}

#[test]
fn colour_is_only_what_gemcheck_chose() {
    let here = Scratch::new();
    here.write("m.xml", example().replace(r#"id="R_NADTRHD""#, r#"id="R_NADTRHD&#27;[2J&#10;x""#));
    let coloured = Ran::of(here.command(&["run", "m.xml"]).env("CLICOLOR_FORCE", "1")).ok().out;
    assert!(coloured.contains("\x1b[1m") && coloured.contains("[2J x") && !coloured.contains("\x1b[2J"));
    let plain =
        Ran::of(here.command(&["run", "m.xml"]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1")).ok().out;
    assert!(!plain.contains('\x1b'));
}

#[test]
fn a_closed_pipe_loses_nothing() {
    let here = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_gemcheck"));
    command.current_dir(here.root()).args(["run", EXAMPLE, "--solver", "glpk"]).stdin(Stdio::null());
    assert!(command.stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap().success());
    assert!(here.json("result.json.gz")["score"]["total_score"].is_f64());
}

#[cfg(unix)]
#[test]
fn a_long_wait_is_told_to_the_log_and_ctrl_c_ends_it() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    // A pipe that stays open keeps it busy for as long as the test needs.
    let here = Scratch::new();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gemcheck"));
    command.current_dir(here.root()).args(["run", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (_open, mut line) = (child.stdin.take(), String::new());
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut line).unwrap();
    assert!(line.starts_with("note: after ") && line.ends_with(" s, checking the model\n"), "{line}");

    // A shell's background jobs ignore Ctrl-C, and pass that on. Then only the other signal can end it.
    Command::new("sh")
        .args(["-c", &format!("kill -INT {0}; sleep 2; kill -TERM {0}", child.id())])
        .status()
        .unwrap();
    let ignores_it = Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success();
    assert_eq!(child.wait().unwrap().signal(), Some(if ignores_it { 15 } else { 2 }));
    assert_eq!(here.files(), [""; 0]);
}
