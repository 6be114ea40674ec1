mod irregular;

use std::io::Write;

use crate::formats::read_model_from;
use crate::formats::tests::{assert_warns, describe, seed};
use crate::model::Model;

fn with_fbc(version: u32, body: &str) -> String {
    format!(
        r#"<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
           xmlns:f="http://www.sbml.org/sbml/level3/version1/fbc/version{version}"><model id="m">
           <listOfCompartments><compartment id="c" name="cytosol"/><compartment id="unused"/></listOfCompartments>
           <listOfSpecies><species id="M_a" name="β &amp; γ" compartment="c" f:chemicalFormula="CH4" f:charge="-1"/>
           <species id="M_b" compartment="c"><notes><p>FORMULA: C2</p></notes></species></listOfSpecies>
           {body}</model></sbml>"#
    )
}

fn reaction(attributes: &str, body: &str) -> String {
    format!(r#"<listOfReactions><reaction id="R_r" {attributes}>{body}</reaction></listOfReactions>"#)
}

fn computed(math: &str) -> String {
    reaction(r#"f:upperFluxBound="p""#, "")
        + &format!(
            r#"<listOfRules><assignmentRule variable="p"><math>{math}</math></assignmentRule></listOfRules>"#
        )
}

fn read(text: impl AsRef<[u8]>) -> Model {
    read_model_from(text.as_ref(), "m.xml").unwrap()
}

fn error(text: impl AsRef<[u8]>) -> String {
    read_model_from(text.as_ref(), "m.xml").unwrap_err().to_string()
}

#[test]
fn reads_fbc_2_and_3_with_groups() {
    let body = reaction(
        r#"metaid="meta" f:lowerFluxBound="low" f:upperFluxBound="high""#,
        r#"<listOfReactants><speciesReference species="M_a" stoichiometry="3"/><speciesReference species="M_b"/></listOfReactants>
           <listOfProducts><speciesReference species="M_a"/><speciesReference species="M_b"/></listOfProducts>
           <f:geneProductAssociation><f:or><f:geneProductRef f:geneProduct="G_x"/><f:and>
           <f:geneProductRef f:geneProduct="G_x"/><f:geneProductRef f:geneProduct="G_y"/></f:and></f:or></f:geneProductAssociation>"#,
    ) + r#"<listOfParameters><parameter id="low" value="-INF"/><parameter id="high" value="1e1"/></listOfParameters>
           <f:listOfGeneProducts><f:geneProduct f:id="G_x" f:label="abcD"/></f:listOfGeneProducts>
           <f:listOfObjectives f:activeObjective="two"><f:objective f:id="one" f:type="maximize"/><f:objective f:id="two" f:type="minimize">
           <f:listOfFluxObjectives><f:fluxObjective f:reaction="R_r" f:coefficient="2"/></f:listOfFluxObjectives></f:objective></f:listOfObjectives>
           <g:listOfGroups><g:group g:name="Glycolysis"><g:listOfMembers><g:member g:metaIdRef="meta"/></g:listOfMembers></g:group></g:listOfGroups>"#;
    for version in [2, 3] {
        let model = read(with_fbc(version, &body));
        assert_eq!(describe(&model), [r#"r: 2 a <=> [-inf, 10] x or (x and y) ["Glycolysis"]"#]);
        assert_eq!((model.objective.minimise, model.objective.terms[0].1), (true, 2.0));
        assert_eq!((model.compartments.len(), model.genes[0].name.as_str()), (1, "abcD"));
        assert_eq!(
            (model.metabolites[0].line, model.metabolites[1].line, model.reactions[0].line),
            (Some(4), Some(5), Some(6))
        );
        assert_eq!((model.metabolites[0].charge, &model.metabolites[1].formula), (Some(-1.0), &None));
        assert_warns(&model, &["only in their notes", "M_b has no stoichiometry", "gene y"]);
    }
}

#[test]
fn reads_fbc_1() {
    let body = r#"<annotation><listOfGeneAssociations><geneAssociation reaction="R_r">
           <and><gene reference="x.1"/><gene reference="y"/></and></geneAssociation></listOfGeneAssociations></annotation>
           <f:listOfFluxBounds><f:fluxBound f:reaction="R_r" f:operation="lessEqual" f:value="5"/></f:listOfFluxBounds>"#;
    let model = read(with_fbc(1, &(body.to_owned() + &reaction(r#"reversible="false""#, ""))));
    assert_eq!(describe(&model), ["r: --> [0, 5] x.1 and y []"]);
}

#[test]
fn reads_legacy_level_2() {
    let model = read(
        r#"<sbml level="2" version="1"><model><listOfCompartments><compartment id="e"/></listOfCompartments><listOfSpecies>
        <species id="M_a" compartment="e" charge="2"><notes><html:p>FORMULA: <b>Ca</b></html:p><html:p>CHARGE: 1</html:p></notes></species>
        <species id="M_a_b" compartment="e" boundaryCondition="true"/></listOfSpecies>
        <listOfReactions><reaction id="R_t"><notes><body><p>GENE ASSOCIATION: (a &amp; b)</p><p>SUBSYSTEM: Ions</p></body></notes>
        <listOfReactants><speciesReference species="M_a"/></listOfReactants><listOfProducts><speciesReference species="M_a_b"/></listOfProducts>
        <kineticLaw><listOfParameters><parameter id="LOWER_BOUND" value="-2"/><parameter id="OBJECTIVE_COEFFICIENT" value="1"/></listOfParameters></kineticLaw>
        </reaction></listOfReactions></model></sbml>"#,
    );
    assert_eq!(
        describe(&model),
        [r#"t: a <=> a_b [-2, 1000] a and b ["Ions"]"#, "EX_a_b: a_b <=> [-1000, 1000]  []"]
    );
    assert_eq!(
        (model.metabolites[0].formula.as_ref().unwrap().text(), model.metabolites[0].charge),
        ("Ca", Some(2.0))
    );
    assert_eq!(
        (model.balancing_charge(crate::model::MetaboliteIndex(1)), model.objective.terms.len()),
        (None, 1)
    );
}

#[test]
fn reads_gzip_and_other_encodings() {
    let text = with_fbc(2, "");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let greek = format!(r#"<?xml version="1.0" encoding="ISO-8859-7"?>{text}"#);
    let forms = [
        gzip.finish().unwrap(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        utf16(&text),
        utf16(&format!("\u{feff}{text}")),
        encoding_rs::ISO_8859_7.encode(&greek).0.into(),
    ];
    for form in forms {
        let first = &read(form).metabolites[0];
        assert_eq!((first.name.as_str(), first.line), ("β & γ", Some(4)));
    }
}

#[test]
fn errors_give_line_and_cause() {
    let nested = format!(
        "<f:geneProductAssociation>{}{}</f:geneProductAssociation>",
        "<f:or>".repeat(300),
        "</f:or>".repeat(300)
    );
    let cases = [
        (
            reaction("", r#"<listOfProducts><speciesReference species="M_z"/></listOfProducts>"#),
            "reaction R_r uses species M_z, which is not defined",
        ),
        (
            reaction(
                "",
                r#"<listOfProducts><speciesReference species="M_a" stoichiometry="1,5"/></listOfProducts>"#,
            ),
            "`stoichiometry` of <speciesReference> is \"1,5\", which is not a number",
        ),
        (
            reaction(
                "",
                r#"<listOfProducts><speciesReference species="M_a" stoichiometry="NaN"/></listOfProducts>"#,
            ),
            "not a finite number",
        ),
        (reaction(r#"f:lowerFluxBound="p""#, ""), "parameter p, which is not defined"),
        (
            reaction(r#"f:lowerFluxBound="p""#, "")
                + r#"<listOfParameters><parameter id="p" value="2000"/></listOfParameters>"#,
            "lower 2000, upper 1000",
        ),
        (reaction("", "") + &reaction(r#"reversible="false""#, ""), "the reaction id r is already used on line 6"),
        (reaction("", "<notes></annotation>"), "malformed XML"),
        (reaction("", &nested), "nests more than"),
        (
            r#"<f:listOfUserDefinedConstraints><f:userDefinedConstraint f:id="ratio"/></f:listOfUserDefinedConstraints>"#.to_owned(),
            "user-defined constraint ratio has no components",
        ),
        (computed("<ci>p</ci>"), "is computed from itself"),
        (computed(r#"<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time"/>"#), "with time, and that is not supported"),
        (
            computed("<apply><ci>f</ci></apply>"), "with the function f",
        ),
    ];
    for (body, cause) in cases {
        let message = error(with_fbc(2, &body));
        assert!(message.starts_with("m.xml:6: ") && message.contains(cause), "{message}");
    }
    assert!(error("<svg></svg>").contains("not SBML"));
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    let text = with_fbc(2, &reaction("", ""));
    for length in 0..text.len() {
        assert!(error(&text.as_bytes()[..length]).starts_with("m.xml:"));
    }
}

#[test]
fn computes_bounds_and_coefficients() {
    let model = seed("sbml/fbc2.xml");
    assert_eq!(describe(&model)[0], r#"r: a_c <=> b_c [-inf, 100] x or y.1 ["g"]"#);
    assert_eq!(model.compartments[0].name, "cytosol");
    assert_eq!(describe(&seed("sbml/level2.xml")), ["t: 0.5 a <=> [-2, 5] (a and b) or c []"]);
    let root =
        "<apply><minus/><apply><root/><degree><cn>3</cn></degree><cn>27</cn></apply><cn>1</cn></apply>";
    assert_eq!(read(with_fbc(2, &computed(root))).reactions[0].upper, 2.0);
}

#[test]
fn all_errors_come_at_once() {
    let body = [
        reaction(r#"f:lowerFluxBound="p""#, ""),
        r#"<listOfReactions><reaction id="s" reversible="perhaps"/></listOfReactions>"#.to_owned(),
        r#"<listOfReactions><reaction id="1t"><listOfProducts><speciesReference species="z"/></listOfProducts></reaction></listOfReactions>"#.to_owned(),
    ];
    let error = read_model_from(with_fbc(2, &body.join("\n")).as_bytes(), "m.xml").unwrap_err();
    assert_eq!(Vec::from_iter(error.all().map(|it| it.line.unwrap())), [6, 7, 8]);
    assert!(error.warnings.iter().any(|it| it.text.contains("1t is malformed")));
}

#[test]
fn what_has_a_plain_meaning_is_listed_and_read() {
    let species = r#"<listOfSpecies><species id="x" compartment="c" f:charge="two" f:chemicalFormula="(CH2)n"/></listOfSpecies>"#;
    let model = read(with_fbc(2, &(reaction("", "").repeat(2) + species)));
    let problems = Vec::from_iter(model.problems().map(|it| it.text.as_str())).join("; ");
    assert!(
        ["the two are the same", "charge of x", "formula (CH2)n"]
            .iter()
            .all(|words| problems.contains(words)),
        "{problems}"
    );
    assert_eq!(model.reactions.len(), 1);
}

#[test]
fn a_kinetic_model_gets_the_structural_checks() {
    let law = r#"<listOfReactants><speciesReference species="M_a"/></listOfReactants><kineticLaw><math><ci>k</ci></math></kineticLaw>"#;
    let result =
        crate::Registry::builtin().run(&read(with_fbc(2, &reaction("", law))), &Default::default()).unwrap();
    let verdicts =
        ["test_blocked_reactions", "test_find_disconnected"].map(|id| result.check(id).unwrap().verdict());
    assert_eq!(verdicts, [crate::Verdict::Skipped, crate::Verdict::Failed]);
}

#[test]
fn a_large_file_has_the_same_flaws_when_a_second_thread_validates_it() {
    // The flaws come before, around and after the point where the validator moves, and in several batches.
    let flawed = |number: usize| match number % 997 {
        0 => r#"colour="red" sboTerm="1"><notes>a & b</notes>"#,
        1 => r#"metaid="twice" name="&known;"><kineticLaw><math><ci>unknown</ci></math></kineticLaw>"#,
        _ => r#"reversible="true" fast="false">"#,
    };
    let reactions = String::from_iter(
        (0..12_000).map(|it| format!("<reaction id=\"r{it}\" {}</reaction>\n", flawed(it))),
    );
    let body = with_fbc(2, &format!("<listOfReactions>{reactions}</listOfReactions>"));
    let text = format!("<!DOCTYPE sbml [<!ENTITY known \"text\">]>{body}");
    let read_on = |threads, text: &str| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        format!("{:?}", pool.install(|| read_model_from(text.as_bytes(), "large.xml")))
    };
    let alone = read_on(1, &text);
    assert!(
        alone.starts_with("Ok") && alone.contains("the metaid twice is already used (the first of 12 such")
    );
    assert!(alone == read_on(2, &text));
    let cut_short = &text[..text.len() - 5000];
    assert!(read_on(1, cut_short).starts_with("Err") && read_on(1, cut_short) == read_on(2, cut_short));
}
