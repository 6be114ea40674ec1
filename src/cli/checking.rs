//! The flags that every command which checks a model shares.

use std::time::Duration;

use super::progress::Terminal;
use super::{Failure, console, extensions};
use crate::checks::Registry;
use crate::project::parse::seconds;
use crate::project::{CheckOptions, Checker, Settings};

#[derive(clap::Args)]
#[group(skip)]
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

    #[command(flatten)]
    extensions: extensions::Flags,
}

impl Flags {
    pub fn options(&self) -> CheckOptions {
        if self.solver.as_ref().is_some_and(|solver| !solver.eq_ignore_ascii_case("highs")) {
            console::note("--solver has no effect: gemcheck always uses HiGHS");
        }
        CheckOptions {
            skip: self.skip.clone(),
            exclusive: self.exclusive.clone(),
            solver_timeout: self.solver_timeout,
            extensions: self.extensions.options(),
        }
    }

    pub fn checker(&self, registry: Registry, settings: &Settings) -> Result<Checker, Failure> {
        Ok(Checker::new(registry, settings, &self.options(), &Terminal)?)
    }
}
