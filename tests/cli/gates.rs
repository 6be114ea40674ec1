//! Gates, and the formats for CI.

use crate::support::{EXAMPLE, Scratch, broken_pgi, example, with_uptake};

#[test]
fn gates_exit_with_3_after_storing() {
    let here = Scratch::new();
    let run = |flags: &[&str]| here.run(&[&["run", EXAMPLE], flags].concat());
    run(&["--fail-under", "0.9"]).fails(3, "is under 90%");
    assert_eq!(here.files(), ["result.json.gz"]);
    run(&["--fail-under", "60%", "--fail-on", "test_sbml"]).ok();
    run(&["--fail-on", "test_find_deadends"]).fails(3, "failed test_find_deadends");
    run(&["--fail-on", "test_blocked_reactions", "--solver-timeout", "1e-9"])
        .fails(3, "no verdict from test_blocked_reactions");
    run(&["--fail-on", "test_find_deadend"]).fails(2, "did you mean");
    run(&["--fail-on", "test_sbml", "--skip", "test_sbml"]).fails(2, "could never fail");
    run(&["--fail-under", "101"]).fails(2, "from 0 to 100");
}

#[test]
fn a_baseline_forgives_old_findings() {
    let here = Scratch::repository();
    here.run(&["run", "--ignore-git", "--filename", "base.json"]).ok();
    here.write("model.xml", with_uptake(1));
    here.run(&["run", "--baseline", "HEAD"]).ok();
    here.write("model.xml", broken_pgi());
    for baseline in ["main", "base.json", "HEAD:model.xml", EXAMPLE] {
        here.run(&["run", "--baseline", baseline])
            .fails(3, "new findings in test_reaction_mass_balance")
            .says("Mass balance: PGI");
    }
    here.run(&["run", "--baseline", "HEAD", "--fail-on", "test_find_deadends"]).ok();
}

#[test]
fn ci_formats_point_at_the_line() {
    let here = Scratch::repository();
    here.write("model.xml", broken_pgi());
    let line = example().lines().position(|line| line.contains(r#"id="R_PGI""#)).unwrap() + 1;
    let flags = [
        "run",
        "--baseline",
        "HEAD",
        "--annotations",
        "--sarif",
        "s.json",
        "--junit",
        "j.xml",
        "--badge",
        "b.svg",
        "--markdown",
        "m.md",
    ];
    let ran = here.run(&flags).fails(3, "gate").says(&format!(
        "::error file=model.xml,line={line},title=test_reaction_mass_balance::Mass balance: PGI:"
    ));
    assert!(!ran.out.contains("Mass balance: NADTRHD"));
    let sarif = here.json("s.json");
    let first = sarif["runs"][0]["results"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["ruleId"] == "test_reaction_mass_balance")
        .unwrap();
    assert_eq!(
        (first["baselineState"].as_str(), &first["locations"][0]["physicalLocation"]["region"]["startLine"]),
        (Some("new"), &line.into())
    );
    assert!(here.read("j.xml").contains(r#"name="test_detect_energy_generating_cycles[MNXM3]""#));
    let score = ran.out.split_once("Score ").unwrap().1.split_once(' ').unwrap().0;
    assert!(here.read("b.svg").contains(&format!("gemcheck score: {score}")));
    assert!(here.read("m.md").contains("**Gate failed:** new findings in"));
}

#[test]
fn model_text_makes_no_markup_and_no_command() {
    let here = Scratch::new();
    let hostile =
        "::error::x&#10;::stop-commands::y ##[error]z &lt;img src=x&gt; [a](http://b) @team | `c` %0A &#1;";
    here.write(
        "m,1.xml",
        example()
            .replace("central_carbon", hostile)
            .replace(r#"id="R_NADTRHD""#, &format!(r#"id="{hostile}""#)),
    );
    let out =
        here.run(&["run", "m,1.xml", "--annotations", "--markdown", "m.md", "--junit", "j.xml"]).ok().out;
    let commands: Vec<_> = out.lines().filter(|line| line.trim_start().starts_with("::")).collect();
    assert!(
        !commands.is_empty()
            && commands.iter().all(|line| line.contains(" file=m%2C1.xml,") && !line.contains(" %0A")),
        "{commands:#?}"
    );
    assert!(!out.contains("##["));
    let markdown = here.read("m.md");
    assert!(
        markdown.contains("team")
            && ["<img", "[a]", "http://", "@team", " | `"].iter().all(|markup| !markdown.contains(markup)),
        "{markdown}"
    );
    let junit = here.read("j.xml");
    let mut reader = quick_xml::Reader::from_str(&junit);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    assert!(!junit.contains("<img") && !junit.contains('\u{1}'));
}

#[test]
fn markdown_fits_a_comment() {
    let here = Scratch::new();
    let long = "<".repeat(300).replace('<', "&lt;");
    here.write("b.xml", example().replace(r#" name=""#, &format!(r#" name="{long}"#)));
    here.run(
        &[&["diff", "--exclusive", "test_sbml", "--markdown", "m.md", EXAMPLE][..], &["b.xml"; 3]].concat(),
    )
    .ok();
    assert!(here.read("m.md").len() < 65_536 && here.read("m.md").contains("The rest does not fit"));
}
