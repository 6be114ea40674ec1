//! A small route through the network, for a report to draw.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Diagram {
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub param: Option<String>,
    pub steps: Vec<Step>,
    /// The metabolites to set aside, such as ATP and water.
    pub currency: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Step {
    pub reaction: String,
    pub flux: f64,
    /// The metabolites that it consumes and makes at that flux.
    pub from: Vec<String>,
    pub to: Vec<String>,
}
