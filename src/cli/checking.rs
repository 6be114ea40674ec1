//! The flags and steps that every command which checks a model shares.

use std::time::Duration;

use super::config::Config;
use super::source::Source;
use super::{Failure, console, extensions, overrides};
use crate::checks::{Registry, Selection};
use crate::formats::ReadError;
use crate::lp::Limits;
use crate::model::Model;
use crate::result::{RunResult, read_result};
use crate::runner::{RunOptions, Threads};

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
    pub extensions: extensions::Flags,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.trim().parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

/// The checks and options that flags and settings come to.
pub struct Checker {
    pub registry: Registry,
    pub options: RunOptions,
}

impl Flags {
    pub fn checker(&self, registry: Registry, config: &Config) -> Result<Checker, Failure> {
        let registry = self.extensions.extend(registry, config)?;
        // --skip would do nothing under the file's `exclusive`, and flags beat the file.
        let exclusive = if self.skip.is_empty() {
            config.list_or(&self.exclusive, "exclusive")
        } else {
            self.exclusive.clone()
        };
        let selection = Selection { skip: config.list_or(&self.skip, "skip"), exclusive };
        registry.validate(&selection)?;
        if self.solver.as_ref().is_some_and(|solver| !solver.eq_ignore_ascii_case("highs")) {
            console::note("--solver has no effect: gemcheck always uses HiGHS");
        }
        let limits = Limits { time: config.parsed_or(self.solver_timeout, "solver_timeout", seconds)? };
        let options = RunOptions {
            selection,
            limits,
            statements: overrides::statements(config),
            accepted: overrides::accepted(config, &registry)?,
            verifies: false,
        };
        Ok(Checker { registry, options })
    }
}

impl Checker {
    /// Checks a model on all threads, with warnings and progress on the terminal.
    pub fn check(&self, source: &Source) -> Result<RunResult, ReadError> {
        Ok(self.check_read(&source.read_model()?, source))
    }

    pub fn check_read(&self, model: &Model, source: &Source) -> RunResult {
        console::model_warnings(model, &source.name());
        let result = self.run(model, source, Threads::All, &console::Bar::new(self.registry.checks.len()));
        result.checks().flat_map(|(_, check)| &check.warnings).for_each(|warning| console::warning(warning));
        result
    }

    /// Checks one model of many, in silence.
    pub fn check_quietly(&self, source: &Source, threads: Threads) -> Result<RunResult, ReadError> {
        Ok(self.run(&source.read_model()?, source, threads, &()))
    }

    fn run(
        &self,
        model: &Model,
        source: &Source,
        threads: Threads,
        progress: &dyn crate::runner::Progress,
    ) -> RunResult {
        let mut result = self.registry.run_validated(model, &self.options, threads, progress);
        result.meta.model_file = Some(source.file_name());
        result
    }

    /// A stored result as it is, or a model checked.
    pub fn result_of(&self, source: &Source) -> Result<RunResult, Failure> {
        if !source.is_result() {
            return Ok(self.check(source)?);
        }
        let mut result = read_result(source.open()?, &source.name())?;
        if let Some(cause) = &result.meta.error {
            return Err(Failure::cannot_run(format!(
                "{} only records that a model could not be read: {cause}",
                source.name()
            )));
        }
        self.registry.complete(&mut result);
        Ok(result)
    }
}
