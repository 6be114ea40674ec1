//! The checks. Each turns [`crate::analysis`] facts into data, a metric and a verdict, and carries
//! the only copy of its documentation.

mod annotation;
mod balance;
mod biomass;
mod catalogue;
mod causes;
mod check;
mod classes;
mod conservation;
pub mod conventions;
mod curation;
mod cycles;
pub mod databases;
mod dossier;
mod duplicates;
mod experiments;
mod gaps;
mod growth;
#[cfg(test)]
mod invariance_tests;
#[cfg(test)]
mod kind_tests;
mod kinds;
mod matrix;
mod memote;
mod outcome;
mod papers;
mod pools;
mod presence;
mod registry;
mod sbml;
mod sbo;
mod suite;
#[cfg(test)]
mod tests;
pub mod thermodynamics;
mod topics;
mod verification;

pub use causes::feasibility::diagnose as diagnose_conflict;
pub use check::{Check, Effort, Format, Judged};
pub use dossier::dossier;
pub use kinds::kinds;
pub use outcome::{Element, Outcome};
pub use registry::{DuplicateCheck, Registry, Selection, UnknownCheck};
pub use suite::{Suite, SuiteCase};
pub use verification::verify;

/// What every module of checks needs.
mod prelude {
    pub(super) use super::check::{Check, Effort, Format, Judged};
    pub(super) use super::outcome::{Element, Outcome, ids, labelled, listed, named};
    pub(super) use super::{causes, papers, topics};
    pub use crate::analysis::Facts;
    pub use crate::analysis::verification::List;
    pub use crate::lp::{Status, tolerance};
    pub use crate::model::{MetaboliteIndex, Model, ReactionIndex};
    pub use crate::result::{Kind, Severity};
    pub(super) use crate::text;
}
