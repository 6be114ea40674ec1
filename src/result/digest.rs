//! What a result keeps of its model, so that reports need no model file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::model::{Annotations, Model};

/// The first id that an element has in each database.
pub type Links = IndexMap<String, String>;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ModelDigest {
    pub id: String,
    pub name: String,
    /// Names by id.
    pub compartments: IndexMap<String, String>,
    /// Weights by reaction id, negated if the model minimises.
    pub objective: IndexMap<String, f64>,
    /// What kind of model it is, where that changes how a report should be read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kinds: Vec<KindNote>,
    /// What was odd about the file.
    pub warnings: Vec<WarningDigest>,
    pub reactions: IndexMap<String, ReactionDigest>,
    pub metabolites: IndexMap<String, MetaboliteDigest>,
    pub genes: IndexMap<String, ElementDigest>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KindNote {
    /// For example, `community`.
    pub kind: String,
    pub text: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WarningDigest {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    pub text: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ElementDigest {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(skip_serializing_if = "Links::is_empty")]
    pub links: Links,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReactionDigest {
    #[serde(flatten)]
    pub element: ElementDigest,
    pub equation: String,
    /// `None` for no limit, since JSON has no infinity.
    pub bounds: [Option<f64>; 2],
    #[serde(skip_serializing_if = "String::is_empty")]
    pub rule: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub subsystems: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct MetaboliteDigest {
    #[serde(flatten)]
    pub element: ElementDigest,
    pub compartment: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub formula: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub charge: Option<f64>,
}

fn element(name: &str, line: Option<u32>, annotations: &Annotations) -> ElementDigest {
    // An InChI is long, and leads nowhere that its key does not.
    let linked = annotations.iter().filter(|(database, _)| !matches!(*database, "sbo" | "inchi"));
    let links =
        linked.filter_map(|(database, ids)| Some((database.to_owned(), ids.first()?.clone()))).collect();
    ElementDigest { name: name.to_owned(), line, links }
}

impl ModelDigest {
    pub fn of(model: &Model) -> Self {
        let reactions = model.reaction_indices().map(|index| {
            let reaction = &model[index];
            let digest = ReactionDigest {
                element: element(&reaction.name, reaction.line, &reaction.annotations),
                equation: model.equation(index),
                bounds: [reaction.lower, reaction.upper].map(|bound| bound.is_finite().then_some(bound)),
                rule: reaction.rule.as_ref().map(|rule| rule.text(model)).unwrap_or_default(),
                subsystems: reaction.subsystems.clone(),
            };
            (reaction.id.clone(), digest)
        });
        let metabolites = model.metabolites.iter().map(|metabolite| {
            let digest = MetaboliteDigest {
                element: element(&metabolite.name, metabolite.line, &metabolite.annotations),
                compartment: model[metabolite.compartment].id.clone(),
                formula: metabolite
                    .formula
                    .as_ref()
                    .map(|formula| formula.text().to_owned())
                    .unwrap_or_default(),
                charge: metabolite.charge,
            };
            (metabolite.id.clone(), digest)
        });
        let sign = if model.objective.minimise { -1.0 } else { 1.0 };
        Self {
            id: model.id.clone(),
            name: model.name.clone(),
            compartments: model
                .compartments
                .iter()
                .map(|each| (each.id.clone(), each.name.clone()))
                .collect(),
            objective: model
                .objective
                .terms
                .iter()
                .map(|&(reaction, weight)| (model[reaction].id.clone(), sign * weight))
                .collect(),
            kinds: Vec::new(),
            warnings: model
                .warnings
                .iter()
                .map(|warning| WarningDigest { line: warning.line, text: warning.text.clone() })
                .collect(),
            reactions: reactions.collect(),
            metabolites: metabolites.collect(),
            genes: model
                .genes
                .iter()
                .map(|gene| (gene.id.clone(), element(&gene.name, gene.line, &gene.annotations)))
                .collect(),
        }
    }
}
