//! A quality test suite for genome-scale metabolic models.
//!
//! ```
//! let model = gemcheck::read_model("examples/central-carbon.xml")?;
//! let result = gemcheck::Registry::builtin().run(&model, &gemcheck::RunOptions::default())?;
//! assert!(result.total_score() > 0.5);
//! let html = gemcheck::render_snapshot(&result)?;
//! # assert!(html.contains("Mass balance"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To add a check, build a [`Check`] whose logic asks [`Facts`] about the model and gives an
//! [`Outcome`]. [`Registry::register`] it, then run the registry as above or hand it to [`run_cli`]:
//!
//! ```no_run
#![doc = include_str!("../examples/own_check.rs")]
//! ```

mod analysis;
mod checks;
mod cli;
mod collection;
mod custom;
mod fix;
mod flux;
mod formats;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod lp;
mod model;
mod output;
mod repo;
mod report;
mod result;
mod runner;
mod simulation;
#[cfg(test)]
mod testing;
mod text;

pub use analysis::{Facts, Scenario, Solution, Solved};
pub use checks::{Check, DuplicateCheck, Element, Outcome, Registry, UnknownCheck};
pub use cli::run_cli;
pub use formats::{ReadError, read_model};
pub use lp::SolverError;
pub use model::{
    Annotations, Compartment, CompartmentIndex, Formula, Gene, GeneIndex, GeneRule, Metabolite,
    MetaboliteIndex, Model, Objective, Reaction, ReactionIndex,
};
pub use report::{RenderError, render_snapshot};
pub use result::{Case, CheckResult, Finding, Kind, RunResult, Severity, Verdict};
pub use runner::RunOptions;
