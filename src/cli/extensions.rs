//! The flags that bring in users' own checks, data and scoring.

use std::path::PathBuf;
use std::time::Duration;

use super::checking::seconds;
use super::config::Config;
use super::{Failure, console};
use crate::checks::Registry;
use crate::custom::{self, Problems, experiments, layout, python, rules, tasks};
use crate::formats::ReadError;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(300);

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Your own checks")]
pub struct Flags {
    /// A folder of Python tests and YAML rules; can be repeated
    #[arg(long, value_name = "FOLDER")]
    custom_tests: Vec<PathBuf>,

    /// A YAML file of cards and weights, which changes the score; can be repeated
    #[arg(long, value_name = "FILE")]
    custom_config: Vec<PathBuf>,

    /// The older way to give both
    #[arg(long, num_args = 2, value_names = ["FOLDER", "FILE"])]
    custom: Vec<PathBuf>,

    /// Give up a Python test that takes longer [default: 300]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    custom_timeout: Option<Duration>,

    /// More arguments for pytest, as one string
    #[arg(short = 'a', long, value_name = "ARGUMENTS", allow_hyphen_values = true)]
    pytest_args: Option<String>,

    /// A table of metabolic tasks in RAVEN's format; can be repeated
    #[arg(long, value_name = "FILE")]
    tasks: Vec<PathBuf>,

    /// memote's experiments.yml
    #[arg(long, value_name = "FILE")]
    experimental: Option<PathBuf>,
}

impl Flags {
    pub fn extend(&self, mut registry: Registry, config: &Config) -> Result<Registry, Failure> {
        let older = |place: usize| self.custom.iter().skip(place).step_by(2).cloned();
        let folders =
            config.paths_or(self.custom_tests.iter().cloned().chain(older(0)).collect(), "custom_tests");
        let mut files = Vec::new();
        for folder in folders {
            files.extend(custom::files_in(&folder).map_err(|error| {
                Failure::cannot_run(format!("cannot read the folder {}: {error}", folder.display()))
            })?);
        }
        add_rules(&files, &mut registry)?;
        self.add_python_tests(&files, &mut registry, config)?;
        let task_files = config.paths_or(self.tasks.clone(), "tasks");
        if !task_files.is_empty() {
            registry.register(tasks::check(&task_files)?).map_err(Failure::cannot_run)?;
        }
        if let Some(path) = self.experimental.clone().or_else(|| config.path("experimental")) {
            experiments::apply(&path, &mut registry)?;
        }
        let warnings = apply_layouts(
            self.custom_config.iter().cloned().chain(older(1)).collect(),
            &mut registry,
            config,
        )?;
        warnings.iter().for_each(|warning| console::warning(warning));
        Ok(registry)
    }

    fn add_python_tests(
        &self,
        files: &[PathBuf],
        registry: &mut Registry,
        config: &Config,
    ) -> Result<(), Failure> {
        let tests: Vec<_> = files.iter().filter(|file| python::is_test_file(file)).cloned().collect();
        if tests.is_empty() {
            if self.pytest_args.is_some() {
                console::note("--pytest-args has no effect: there are no Python tests");
            }
            return Ok(());
        }
        let arguments = self.pytest_args.clone().or_else(|| config.text("addargs")).unwrap_or_default();
        let arguments = shlex::split(&arguments)
            .ok_or_else(|| Failure::usage("the arguments for pytest leave a quote open"))?;
        let timeout =
            config.parsed_or(self.custom_timeout, "custom_timeout", seconds)?.unwrap_or(DEFAULT_TIMEOUT);
        Ok(python::register(&tests, arguments, timeout, registry)?)
    }
}

fn add_rules(files: &[PathBuf], registry: &mut Registry) -> Result<(), Problems> {
    let mut problems = Vec::new();
    for file in files
        .iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "yml" || extension == "yaml"))
    {
        match rules::read(file) {
            Ok(checks) => problems.extend(checks.into_iter().filter_map(|(check, line)| {
                let taken = registry.register(check).err()?;
                Some(ReadError::new(&file.display().to_string(), Some(line), taken.to_string()))
            })),
            Err(found) => problems.extend(found.0),
        }
    }
    if problems.is_empty() { Ok(()) } else { Err(Problems(problems)) }
}

/// Returns a warning for each check that they name and the registry lacks.
pub fn apply_layouts(
    flags: Vec<PathBuf>,
    registry: &mut Registry,
    config: &Config,
) -> Result<Vec<String>, Problems> {
    Ok(config
        .paths_or(flags, "custom_config")
        .iter()
        .map(|path| layout::apply(path, registry))
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}
