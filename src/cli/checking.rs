//! The flags and steps that every command which checks a model shares.

use std::path::Path;
use std::time::Duration;

use super::{Failure, console};
use crate::checks::{Registry, Selection};
use crate::formats::read_model;
use crate::lp::Limits;
use crate::result::RunResult;
use crate::runner::RunOptions;
use crate::text;

const WARNINGS_SHOWN: usize = 5;

#[derive(clap::Args)]
#[command(next_help_heading = "Checking")]
pub struct Flags {
    /// Leave out a check or module; can be repeated
    #[arg(long, value_name = "CHECK")]
    skip: Vec<String>,

    /// Run only this check or module; can be repeated, and overrides --skip
    #[arg(long, value_name = "CHECK")]
    exclusive: Vec<String>,

    /// Give up a check when one linear program takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    solver_timeout: Option<Duration>,

    /// Accepted for memote's sake; the solver is always HiGHS
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,

    /// Accepted for memote's sake; has no effect
    #[arg(short = 'a', long, value_name = "ARGUMENTS", allow_hyphen_values = true)]
    pytest_args: Option<String>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.trim().parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

impl Flags {
    pub fn options(&self, registry: &Registry) -> Result<RunOptions, Failure> {
        let selection = Selection { skip: self.skip.clone(), exclusive: self.exclusive.clone() };
        registry.validate(&selection)?;
        if self.solver.as_ref().is_some_and(|solver| !solver.eq_ignore_ascii_case("highs")) {
            console::note("--solver has no effect: gemcheck always uses HiGHS");
        }
        if self.pytest_args.is_some() {
            console::note("--pytest-args has no effect: the checks do not run in pytest");
        }
        Ok(RunOptions { selection, limits: Limits { time: self.solver_timeout } })
    }
}

pub fn check_file(path: &Path, registry: &Registry, options: &RunOptions) -> Result<RunResult, Failure> {
    let model = read_model(path)?;
    for warning in model.warnings.iter().take(WARNINGS_SHOWN) {
        let line = warning.line.map(|line| format!(":{line}")).unwrap_or_default();
        console::warning(&format!("{}{line}: {}", path.display(), warning.text));
    }
    if model.warnings.len() > WARNINGS_SHOWN {
        console::note(&format!(
            "the result and the report list all {}",
            text::counted(model.warnings.len(), "warning")
        ));
    }
    let mut result = registry.run_validated(&model, options, &console::Bar::new(registry.checks.len()));
    result.meta.model_file = path.file_name().map(|name| name.to_string_lossy().into_owned());
    Ok(result)
}
