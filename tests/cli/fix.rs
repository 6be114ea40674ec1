use crate::support::{Scratch, example};

fn without_terms() -> String {
    let text = example();
    let mut parts = text.split(r#" sboTerm=""#);
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| text + part.split_once('"').unwrap().1)
}

#[test]
fn only_the_bytes_concerned_change_and_a_second_run_changes_nothing() {
    let (scratch, original) = (Scratch::new(), without_terms().replace('\n', "\r\n"));
    scratch.write("model.xml", &original);
    scratch.run(&["fix", "model.xml"]).ok().says("SBO terms").says("The score goes from");
    let mended = scratch.read("model.xml");
    let mut parts = mended.split(r#" sboTerm="SBO:"#);
    let first = parts.next().unwrap().to_owned();
    assert_ne!(mended, original);
    let with_prefixes = original.replace("chebi/1", "chebi/CHEBI:1");
    assert!(parts.fold(first, |text, part| text + &part[8..]) == with_prefixes);
    scratch.run(&["fix", "model.xml"]).ok().says("nothing to fix");
    assert_eq!((scratch.read("model.xml"), scratch.files()), (mended, vec!["model.xml".to_owned()]));
}

#[test]
fn the_patch_applies_and_gives_what_output_gives() {
    let scratch = Scratch::new();
    scratch.write("model.xml", without_terms());
    scratch.run(&["fix", "model.xml", "--output", "mended.xml"]).ok();
    scratch.write("fix.patch", scratch.run(&["fix", "model.xml", "--diff"]).ok().out);
    assert_eq!(scratch.read("model.xml"), without_terms());
    scratch.program("git", &["apply", "fix.patch"]).assert().success();
    assert_eq!(scratch.read("model.xml"), scratch.read("mended.xml"));
}

#[test]
fn protons_are_added_only_with_unsafe() {
    let (scratch, text) = (Scratch::new(), example());
    let reaction = text.find(r#"id="R_PFK""#).unwrap();
    let proton = reaction + text[reaction..].find(r#"<speciesReference species="M_h_c""#).unwrap();
    let end = proton + text[proton..].find("/>").unwrap() + 2;
    scratch.write("model.xml", format!("{}{}", &text[..proton], &text[end..]));
    assert!(!scratch.run(&["fix", "model.xml"]).ok().out.contains("PFK"));
    scratch.run(&["fix", "model.xml", "--unsafe"]).ok().says("PFK");
    scratch.run(&["why", "model.xml", "PFK"]).ok().says("h_c");
}
