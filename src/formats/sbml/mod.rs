//! SBML: Level 3 with fbc versions 1 to 3 and groups, and the legacy COBRA form of Level 2.
//!
//! One streaming pass collects a [`document::Document`], whose references may point forward;
//! [`assemble`] then resolves them.

mod assemble;
mod document;
mod ids;
mod math;
mod parse;
#[cfg(test)]
mod tests;

use std::io::BufRead;

pub use self::ids::gene as gene_id;
use super::Fault;
use crate::model::Model;

pub fn read(text: impl BufRead) -> Result<Model, Fault> {
    assemble::assemble(parse::parse(text)?)
}
