//! What an SBML file states, under the file's own ids.

use rustc_hash::{FxHashMap, FxHashSet};

use super::math::Math;
use crate::formats::Fault;
use crate::model::{Annotations, GeneRule, SbmlDialect};

pub struct Document {
    pub dialect: SbmlDialect,
    pub content: Content,
}

#[derive(Default)]
pub struct Content {
    pub id: String,
    pub name: String,
    pub compartment_names: FxHashMap<String, String>,
    pub species: Vec<Species>,
    /// What parameters, compartments, species and coefficients are stated to be.
    pub values: FxHashMap<String, Option<f64>>,
    /// The initial assignments and assignment rules, which override those.
    pub computed: FxHashMap<String, Math>,
    /// Level 2's `stoichiometryMath`.
    pub coefficients: Vec<Math>,
    /// What rate rules and events change.
    pub changing: FxHashSet<String>,
    pub reactions: Vec<Reaction>,
    pub gene_products: Vec<Common>,
    /// The rules of fbc version 1, by reaction.
    pub gene_associations: FxHashMap<String, GeneRule<String>>,
    /// The bounds of fbc version 1, by reaction.
    pub flux_bounds: FxHashMap<String, Vec<FluxBound>>,
    pub active_objective: Option<String>,
    pub objectives: Vec<Objective>,
    pub groups: Vec<Group>,
    /// Why elements were left out, and their ids.
    pub faults: Vec<Fault>,
    pub unreadable: FxHashSet<String>,
    /// Line, id and text.
    pub warnings: Vec<(u32, String, String)>,
}

/// What species, reactions and gene products all have.
#[derive(Default)]
pub struct Common {
    pub id: String,
    pub name: String,
    pub metaid: Option<String>,
    pub annotations: Annotations,
    /// The `KEY: value` paragraphs of the notes.
    pub notes: Vec<(String, String)>,
    pub line: u32,
}

impl Common {
    pub fn note(&self, key: &str) -> Option<&str> {
        self.notes.iter().rfind(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }
}

pub struct Species {
    pub common: Common,
    pub compartment: Option<String>,
    pub formula: Option<String>,
    pub charge: Option<f64>,
    pub is_boundary: bool,
}

#[derive(Default)]
pub struct Reaction {
    pub common: Common,
    pub is_irreversible: bool,
    pub lower_parameter: Option<String>,
    pub upper_parameter: Option<String>,
    pub participants: Vec<Participant>,
    pub rule: Option<GeneRule<String>>,
    pub has_kinetic_law: bool,
    pub kinetic_parameters: Vec<(String, f64)>,
}

impl Reaction {
    pub fn kinetic_parameter(&self, id: &str) -> Option<f64> {
        self.kinetic_parameters.iter().find(|(known, _)| known == id).map(|&(_, value)| value)
    }
}

pub struct Participant {
    pub id: Option<String>,
    pub species: String,
    /// Negative for a reactant.
    pub sign: f64,
    pub amount: f64,
    /// Its place in [`Content::coefficients`].
    pub math: Option<usize>,
    pub line: u32,
}

pub struct FluxBound {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub line: u32,
}

pub struct Objective {
    pub id: String,
    pub minimise: bool,
    pub terms: Vec<ObjectiveTerm>,
    pub line: u32,
}

pub struct ObjectiveTerm {
    pub reaction: String,
    pub coefficient: f64,
    pub is_quadratic: bool,
    pub line: u32,
}

pub struct Group {
    pub name: String,
    /// Ids or metaids.
    pub members: Vec<String>,
}
