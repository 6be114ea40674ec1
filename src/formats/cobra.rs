//! cobrapy's JSON and YAML, and RAVEN's YAML, which extends the same layout.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::builder::{Builder, Chemistry, Conversion, Described, unsupported};
use super::tree::{Node, Value};
use super::{Fault, yaml};
use crate::model::{Annotations, DEFAULT_BOUND, Formula, Model};

type Add = fn(&mut Builder, &Node, Described);

/// A line whose whole value is in double quotes.
static QUOTED_LINE: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?mR)^([ \t]*(?:- )?(?:[\w.\-]+: )?)"(.*)"[ \t]*$"#).ok());

/// RAVEN escapes neither quotes in names nor backslashes in SMILES, so its files are not always YAML.
pub fn parse_yaml(text: &str) -> Result<Node, Fault> {
    yaml::parse(text).or_else(|fault| {
        let literal = |line: &Captures| format!("{}'{}'", &line[1], line[2].replace('\'', "''"));
        let pattern = QUOTED_LINE
            .as_ref()
            .filter(|_| text.contains("metaData:") && fault.cause.starts_with("malformed"));
        yaml::parse(&pattern.ok_or(fault)?.replace_all(text, literal))
    })
}

pub fn read(root: &Node) -> Result<Model, Fault> {
    let has = |key: &str| root.entries().any(|(name, _)| name.text() == Some(key));
    if let Some(key) = ["metabolites", "reactions"].into_iter().find(|key| !has(key)) {
        let hint = if has("tests") {
            "this is a result, not a model"
        } else {
            "this is not a model, or it is cut short"
        };
        return Err(Fault::at(root.line, format!("{hint}: it has no `{key}`")));
    }
    let (mut builder, header) = (Builder::default(), root.get("metaData").unwrap_or(root));
    let first_of = |keys: [&str; 2]| keys.into_iter().find_map(|key| text(header, key)).unwrap_or_default();
    (builder.model.id, builder.model.name) =
        (first_of(["id", "short_name"]), first_of(["name", "full_name"]));
    let named = |(id, name): (&Node, &Node)| {
        Some((id.text()?.to_owned(), name.text().unwrap_or_default().to_owned()))
    };
    let declared = root.get("compartments").filter(|all| all.entries().next().is_some());
    builder.compartment_names = declared.map(|all| all.entries().filter_map(named).collect());
    if header.get("geckoLight").is_some() || root.get("ec-rxns").is_some() {
        builder.warn(
            None,
            "ec-rxns",
            "GECKO's enzyme tables are not read; only what the reactions state is".to_owned(),
        );
    }
    if let Some(constraints) =
        ["constraints", "user_defined_constraints"].into_iter().find_map(|key| root.get(key)?.items().first())
    {
        builder.refuse(Fault::at(constraints.line, unsupported("a user-defined constraint")));
    }
    let lists: [(&str, Add); 3] = [
        ("metabolites", add_metabolite),
        ("genes", |builder, _, about| _ = builder.add_gene(about)),
        ("reactions", add_reaction),
    ];
    for (key, add) in lists {
        for node in root.get(key).map(Node::items).unwrap_or_default() {
            match described(node) {
                Some(about) => add(&mut builder, node, about),
                None => builder.refuse(Fault::at(node.line, format!("one of the {key} has no id"))),
            }
        }
    }
    if builder.model.genes.len() > root.get("genes").map_or(0, |genes| genes.items().len()) {
        builder.note(
            Some(root.line),
            "genes",
            "some genes are in rules but not in the list of genes".to_owned(),
        );
    }
    builder.finish()
}

fn text(node: &Node, key: &str) -> Option<String> {
    node.get(key)?.text().map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned)
}

/// One text, or each of a list.
fn texts<'a>(node: Option<&'a Node>) -> impl Iterator<Item = &'a str> {
    // Newer cobrapy writes each id as a pair of qualifier and id.
    let id =
        |item: &'a Node| if let Value::List(pair) = &item.value { pair.last()?.text() } else { item.text() };
    node.map(Node::items)
        .unwrap_or_default()
        .iter()
        .filter_map(id)
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

/// What is no number becomes NaN, which the builder reports.
fn number(node: &Node) -> f64 {
    node.number().unwrap_or(f64::NAN)
}

fn described(node: &Node) -> Option<Described> {
    let mut annotations = Annotations::default();
    for (database, ids) in node.get("annotation").into_iter().flat_map(Node::entries) {
        texts(Some(ids)).for_each(|id| annotations.add_named(database.text().unwrap_or_default(), id));
    }
    for (key, database) in [("eccodes", "ec-code"), ("inchis", "inchi")] {
        texts(node.get(key)).for_each(|ids| annotations.add_listed(database, ids));
    }
    let line = Some(node.get("id")?.line);
    Some(Described { id: text(node, "id")?, name: text(node, "name").unwrap_or_default(), annotations, line })
}

fn add_metabolite(builder: &mut Builder, node: &Node, about: Described) {
    if node.get("_bound").is_some_and(|bound| number(bound) != 0.0) {
        builder.refuse(Fault::new(about.line, unsupported(&format!("the `_bound` of {}", about.id))));
    }
    let chemistry = Chemistry {
        compartment: text(node, "compartment"),
        formula: text(node, "formula").as_deref().and_then(Formula::new),
        charge: node.get("charge").filter(|charge| charge.text() != Some("")).map(number),
    };
    builder.add_metabolite(about, chemistry);
}

fn add_reaction(builder: &mut Builder, node: &Node, about: Described) {
    let (mut terms, id, line) = (Vec::new(), &about.id, about.line);
    let listed = node.get("metabolites");
    if listed.is_some_and(|all| all.items().iter().any(|item| !matches!(item.value, Value::Map(_)))) {
        builder.refuse(Fault::new(
            line,
            format!("the metabolites of reaction {id} are not ids with coefficients"),
        ));
    }
    for (key, coefficient) in listed.into_iter().flat_map(Node::entries) {
        let name = key.text().unwrap_or_default().trim();
        match builder.metabolite(name) {
            Some(metabolite) => terms.push((metabolite, number(coefficient))),
            None => builder.refuse(Fault::at(
                key.line,
                format!("reaction {id} uses species {name}, which is not defined"),
            )),
        }
    }
    // These are cobrapy's defaults.
    let bounds = [("lower_bound", 0.0), ("upper_bound", DEFAULT_BOUND)].map(|(key, default)| {
        node.get(key).map(number).unwrap_or_else(|| {
            builder.warn(line, id, format!("reaction {id} has no {key}, so it is taken as {default}"));
            default
        })
    });
    let rule = text(node, "gene_reaction_rule")
        .and_then(|rule| builder.rule_from_text(&rule, &about, str::to_owned));
    let subsystems = texts(node.get("subsystem")).map(str::to_owned).collect();
    let reaction = builder.add_reaction(about, Conversion { terms, bounds: bounds.into(), rule, subsystems });
    builder.add_to_objective(reaction, node.get("objective_coefficient").map_or(0.0, number), line);
}
