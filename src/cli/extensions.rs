//! The flags that bring in users' own checks, data and scoring.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::checking::seconds;
use super::config::Config;
use super::{Failure, console};
use crate::checks::{Registry, conventions};
use crate::collection::files_under;
use crate::custom::{self, Problems, experiments, layout, python, rules, tasks, thermodynamics};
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

    /// A table of standard transformed reaction energies
    #[arg(long, value_name = "FILE")]
    thermodynamics: Option<PathBuf>,

    /// kJ/mol or kcal/mol, if that table does not say
    #[arg(long, value_name = "UNIT", value_parser = thermodynamics::energy_unit)]
    energy_unit: Option<f64>,

    /// A table of concentration ranges [default: 1 µM to 20 mM]
    #[arg(long, value_name = "FILE")]
    concentrations: Option<PathBuf>,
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
        if self.follows_bigg(config)? {
            conventions::follow_bigg(&mut registry);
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
        let (unit, [energies, concentrations]) =
            (self.energy_unit(config)?, self.thermodynamic_tables(config));
        match energies {
            Some(path) => thermodynamics::apply(&path, unit, concentrations.as_deref(), &mut registry)?,
            None if unit.is_some() || concentrations.is_some() => {
                return Err(Failure::usage("--energy-unit and --concentrations need --thermodynamics"));
            }
            None => {}
        }
        let warnings = apply_layouts(
            self.custom_config.iter().cloned().chain(older(1)).collect(),
            &mut registry,
            config,
        )?;
        warnings.iter().for_each(|warning| console::warning(warning));
        Ok(registry)
    }

    pub fn follows_bigg(&self, config: &Config) -> Result<bool, Failure> {
        let parse = |text: &str| match text.to_lowercase().as_str() {
            "bigg" => Ok(true),
            "none" => Ok(false),
            _ => Err("expected bigg or none"),
        };
        Ok(config.parsed_or(None, "conventions", parse)?.unwrap_or(false))
    }

    pub fn energy_unit(&self, config: &Config) -> Result<Option<f64>, Failure> {
        config.parsed_or(self.energy_unit, "energy_unit", thermodynamics::energy_unit)
    }

    /// Its arguments, and the time for each test.
    pub fn pytest_settings(&self, config: &Config) -> Result<(Vec<String>, Duration), Failure> {
        let arguments = self.pytest_args.clone().or_else(|| config.text("addargs")).unwrap_or_default();
        let arguments = shlex::split(&arguments)
            .ok_or_else(|| Failure::usage("the arguments for pytest leave a quote open"))?;
        let timeout = config.parsed_or(self.custom_timeout, "custom_timeout", seconds)?;
        Ok((arguments, timeout.unwrap_or(DEFAULT_TIMEOUT)))
    }

    fn thermodynamic_tables(&self, config: &Config) -> [Option<PathBuf>; 2] {
        [(&self.thermodynamics, "thermodynamics"), (&self.concentrations, "concentrations")]
            .map(|(given, key)| given.clone().or_else(|| config.path(key)))
    }

    /// The users' files that results depend on, apart from any under `except`.
    pub fn files(&self, config: &Config, except: &Path) -> std::io::Result<Vec<PathBuf>> {
        const DATA: [&str; 8] = ["py", "yml", "yaml", "csv", "tsv", "xlsx", "xls", "ods"];
        let experiments = self.experimental.clone().or_else(|| config.path("experimental"));
        // The tables of experiments lie beside or below the file that lists them.
        let tables = experiments.and_then(|file| Some(Path::new(".").join(file.parent()?)));
        let named = [
            (&self.custom_tests, "custom_tests"),
            (&self.custom_config, "custom_config"),
            (&self.tasks, "tasks"),
        ];
        let named = named.into_iter().flat_map(|(given, key)| config.paths_or(given.clone(), key));
        let expand =
            |path: PathBuf| if path.is_dir() { files_under(&path, &DATA, except) } else { Ok(vec![path]) };
        let paths = named
            .chain(self.custom.clone())
            .chain(tables)
            .chain(self.thermodynamic_tables(config).into_iter().flatten())
            .filter(|path| path.exists());
        Ok(paths.map(expand).collect::<Result<Vec<_>, _>>()?.concat())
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
        let (arguments, timeout) = self.pytest_settings(config)?;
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
