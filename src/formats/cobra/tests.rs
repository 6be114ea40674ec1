use serde_json::{Value, json};

use crate::formats::tests::{assert_warns, describe, seed};
use crate::formats::{ReadError, read_model_from};
use crate::model::Model;

/// A sound model with these keys set on the whole, on its metabolite and on its reaction.
fn read_with(changes: [Value; 3]) -> Result<Model, ReadError> {
    let [mut whole, metabolite, reaction] = [
        (json!({ "genes": [{ "id": "x" }] }), &changes[0]),
        (json!({ "id": "a", "compartment": "c" }), &changes[1]),
        (json!({ "id": "r", "metabolites": { "a": -1 }, "lower_bound": -1, "upper_bound": 2 }), &changes[2]),
    ]
    .map(|(mut entry, change)| {
        change.as_object().into_iter().flatten().for_each(|(key, value)| entry[key] = value.clone());
        entry
    });
    (whole["metabolites"], whole["reactions"]) = (json!([metabolite]), json!([reaction]));
    read_model_from(whole.to_string().as_bytes(), "m")
}

fn with_metabolite(keys: Value) -> Model {
    read_with([Value::Null, keys, Value::Null]).unwrap()
}

fn with_reaction(keys: Value) -> Model {
    read_with([Value::Null, Value::Null, keys]).unwrap()
}

#[test]
fn reads_the_unquoted_names_of_older_raven() {
    let model = seed("cobra/raven-unquoted.yml");
    assert_eq!(
        describe(&model),
        [r#"r: a[c] <=> b [-inf, 1000] x or y ["[2Fe-2S] clusters", "Transport: golgi"]"#]
    );
    let names = model.metabolites.iter().map(|it| &it.name).chain(model.genes.iter().map(|it| &it.name));
    assert_eq!(Vec::from_iter(names), ["[cytochrome c]-L-lysine", "[protein]", "*ERG", "'de novo' synthase"]);
    assert_eq!(
        (&*model.reactions[0].name, model.reactions[0].line),
        ("acyl-CoA: sterol 5'-acyltransferase #2", Some(16))
    );
    assert_eq!((model.metabolites[0].charge, model.problems().count()), (Some(-1.0), 0));
}

#[test]
fn an_error_past_an_unquoted_name_has_its_own_line() {
    let text = std::fs::read_to_string("fuzz/seeds/cobra/raven-unquoted.yml").unwrap();
    let error =
        read_model_from(text.replace("    - upper_bound", "   - upper_bound").as_bytes(), "m").unwrap_err();
    assert_eq!(error.line, Some(22), "{error}");
}

#[test]
fn a_line_that_is_no_key_is_named_and_a_header_may_be_unquoted() {
    let text = std::fs::read_to_string("fuzz/seeds/cobra/raven-unquoted.yml").unwrap();
    let text =
        text.replace("charge: -1", "charge:-1").replacen("\n", "\n- metaData:\n    name  : yeast: v8\n", 1);
    let model = read_model_from(text.as_bytes(), "m").unwrap();
    assert_warns(&model, &["\"charge:-1\" in a[c] is not read"]);
    assert_eq!(model.name, "yeast: v8");
}

#[test]
fn other_layouts_are_refused_by_name() {
    for (text, cause) in [
        (r#"{"id": "m", "modelcompounds": [], "modelreactions": [], "biomasses": []}"#, "KBase's own JSON"),
        (r#"{"data": [{"data": {"modelreactions": []}}]}"#, "KBase's own JSON"),
        (
            "name: m\nbiomass: B\ncompounds:\n- include: c.yaml\nreactions:\n- include: r.yaml\n",
            "PSAMM's YAML",
        ),
        ("reactions:\n- id: r\n  equation: a[c] => b[c]\n", "PSAMM's YAML"),
        ("- id: r\n  equation: a[c] => b[c]\n", "PSAMM's YAML"),
        ("metabolites:\n- id: a\n", "cut short"),
    ] {
        let message = read_model_from(text.as_bytes(), "m").unwrap_err().to_string();
        assert!(
            message.contains(cause) && (cause == "cut short" || !message.contains("cut short")),
            "{message}"
        );
    }
}

#[test]
fn a_stand_in_is_no_formula_and_no_rule() {
    for word in ["None", "null", "NaN", "nan", "NA", "n/a", "N/A", "Unknown"] {
        let model = with_metabolite(json!({ "formula": word }));
        assert_eq!(model.metabolites[0].formula, None);
        assert_warns(&model, &["taken as no formula"]);
    }
    for formula in ["NO", "Na", "NaN3", "C3H5O2FULLR2"] {
        let model = with_metabolite(json!({ "formula": formula }));
        assert!(model.metabolites[0].formula.is_some() && model.problems().count() == 0);
    }
    for word in ["None", "nan", "[]"] {
        let model = with_reaction(json!({ "gene_reaction_rule": word }));
        assert_eq!((&model.reactions[0].rule, model.genes.len()), (&None, 1));
        assert_warns(&model, &["taken as no rule"]);
    }
}

#[test]
fn reads_the_keys_of_related_programs() {
    let bounds = json!({ "lower_bound": null, "upper_bound": null, "_lower_bound": -3, "_upper_bound": 4 });
    let whole = json!({ "objective_direction": "min", "compartments": [{ "id": "c", "name": "cytosol" }], "constraints": {} });
    let links = json!({ "annotation": [["chebi", "CHEBI:1"], ["is", "http://identifiers.org/hmdb/HMDB1"]] });
    let model = read_with([whole, links, bounds]).unwrap();
    assert_eq!(describe(&model), ["r: a <=> [-3, 4]  []"]);
    assert_eq!(
        (model.objective.minimise, &*model.compartments[0].name, model.problems().count()),
        (true, "cytosol", 0)
    );
    assert_eq!(model.metabolites[0].annotations.iter().count(), 2);
}

#[test]
fn what_is_passed_over_is_named() {
    assert_warns(&with_reaction(json!({ "lower_bound": null, "lb": -5 })), &["no lower_bound", "`lb`"]);
    assert_warns(&with_reaction(json!({ "gpr": "x" })), &["`gpr`"]);
    assert_warns(&with_reaction(json!({ "gene_reaction_rule": ["x", "y"] })), &["a list or a map"]);
    assert_warns(&with_reaction(json!({ "gene_reaction_rule": "x,y" })), &["taken as one gene"]);
    assert_warns(&with_metabolite(json!({ "notes": { "CHARGE": ["-2"] } })), &["`CHARGE` in its notes"]);
    assert_warns(&with_metabolite(json!({ "formula": "HO4P;HPO4" })), &["counted as H2O8P2"]);
    assert_warns(
        &read_with([json!({ "objective": "r" }), Value::Null, Value::Null]).unwrap(),
        &["`objective`"],
    );
    let yaml = "metabolites:\n- {id: a, compartment: c, charge: 1, charge: 2}\nreactions:\n\
                - {id: r, metabolites: {a: 1, a: 2}, lower_bound: 0, upper_bound: 1, <<: {name: n}}\n---\nid: next\n";
    let expected = ["`charge` twice", "lists a twice", "`<<`", "second YAML document"];
    assert_warns(&read_model_from(yaml.as_bytes(), "m").unwrap(), &expected);
}

#[test]
fn what_would_change_the_fluxes_is_refused() {
    for changes in [
        [json!({ "constraints": [{ "id": "c" }] }), Value::Null, Value::Null],
        [Value::Null, json!({ "_constraint_sense": "L" }), Value::Null],
        [Value::Null, Value::Null, json!({ "variable_kind": "integer" })],
    ] {
        assert!(read_with(changes).unwrap_err().to_string().contains("is not supported"));
    }
}

#[test]
fn a_thousand_like_cases_are_one_warning() {
    let metabolites = Value::from_iter((0..1000).map(|n| json!({ "id": n.to_string(), "charge": "two" })));
    let text = format!("{:#}", json!({ "reactions": [], "metabolites": metabolites }));
    let model = read_model_from(text.as_bytes(), "m").unwrap();
    assert_warns(
        &model,
        &["\"unknown\" (the first of 1,000 such cases)", "not used (the first of 1,000 such cases;"],
    );
    // Each charge has to be mended by itself, so each is listed.
    assert_eq!((model.warnings[0].line, model.problems().count()), (Some(5), 1001));
}
