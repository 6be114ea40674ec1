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

mod analysis;
mod checks;
mod cli;
mod flux;
mod formats;
mod lp;
mod model;
mod output;
mod repo;
mod report;
mod result;
mod runner;
#[cfg(test)]
mod testing;
mod text;

pub use checks::{Registry, UnknownCheck};
pub use cli::run_cli;
pub use formats::{ReadError, read_model};
pub use model::Model;
pub use report::{RenderError, render_snapshot};
pub use result::{Case, CheckResult, Finding, Kind, RunResult, Verdict};
pub use runner::RunOptions;
