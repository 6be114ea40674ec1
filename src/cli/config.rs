//! Settings from `memote.ini` and `setup.cfg`, and `gemcheck config`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use configparser::ini::Ini;
use indexmap::IndexMap;

use super::{Failure, console};
use crate::formats::open_text;
use crate::text;

/// Later ones win.
const FILES: [&str; 2] = ["setup.cfg", "memote.ini"];
const SECTIONS: [&str; 2] = ["memote", "gemcheck"];
pub const DEFAULT_DEPLOYMENT: &str = "gh-pages";

const KEYS: &[&str] = &[
    "model",
    "location",
    "deployment",
    "experimental",
    "thermodynamics",
    "energy_unit",
    "concentrations",
    "skip",
    "exclusive",
    "solver",
    "solver_timeout",
    "addargs",
    "collect",
    "git",
    "github_repository",
    "github_username",
    "threads",
    "fail_under",
    "fail_on",
    "baseline",
    "custom_tests",
    "custom_config",
    "custom_timeout",
    "tasks",
    "biomass",
    "cytosol",
    "outside",
    "pseudo_reactions",
    "massless",
    "conventions",
    "accept",
];

#[derive(Default)]
pub struct Config {
    /// Where the files are, from the working directory. Paths in them start here.
    folder: PathBuf,
    /// Each value, and its file.
    values: IndexMap<String, (String, PathBuf)>,
}

impl Config {
    /// From the nearest folder that has settings, going up no further than the top of a git repository.
    pub fn find() -> Result<Self, Failure> {
        let here = std::env::current_dir()?;
        let levels = here.ancestors().position(|folder| folder.join(".git").exists()).unwrap_or(0);
        for level in 0..=levels {
            let config = Self::read(&std::iter::repeat_n("..", level).collect::<PathBuf>())?;
            if !config.is_empty() {
                return Ok(config);
            }
        }
        Ok(Self::default())
    }

    pub fn read(folder: &Path) -> Result<Self, Failure> {
        let mut config = Self { folder: folder.to_owned(), values: IndexMap::new() };
        for path in FILES.map(|name| folder.join(name)).into_iter().filter(|path| path.is_file()) {
            let problem = |cause: String| Failure::usage(format!("{}: {cause}", path.display()));
            let mut bytes = Vec::new();
            File::open(&path)
                .and_then(open_text)
                .and_then(|mut text| text.read_to_end(&mut bytes))
                .map_err(|error| problem(error.to_string()))?;
            let mut ini = Ini::new();
            ini.set_multiline(true);
            ini.set_inline_comment_symbols(Some(&[]));
            let sections = ini
                .read(String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n"))
                .map_err(problem)?;
            for (key, value) in SECTIONS.iter().filter_map(|&name| sections.get(name)).flatten() {
                let key = key.replace('-', "_");
                if !KEYS.contains(&key.as_str()) {
                    let nearest = text::nearest(&key, KEYS.iter().copied()).unwrap_or_default();
                    console::warning(&format!(
                        "{}: there is no setting \"{key}\"; did you mean {nearest}?",
                        path.display()
                    ));
                } else if let Some(value) =
                    value.as_deref().map(without_comments).filter(|value| !value.is_empty())
                {
                    if value.contains('\u{fffd}') {
                        return Err(problem(format!(
                            "the value of {key} is not UTF-8; save the file as UTF-8"
                        )));
                    }
                    config.values.insert(key, (value, path.clone()));
                }
            }
        }
        Ok(config)
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        let value = &self.values.get(key)?.0;
        let unquoted = ['"', '\''].iter().find_map(|&quote| {
            value.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
        });
        Some(unquoted.unwrap_or(value).to_owned())
    }

    pub fn path(&self, key: &str) -> Option<PathBuf> {
        self.text(key).map(|path| self.folder.join(path))
    }

    /// `flags` if there are any; else the setting's paths, one on each line.
    pub fn paths_or(&self, flags: Vec<PathBuf>, key: &str) -> Vec<PathBuf> {
        if !flags.is_empty() {
            return flags;
        }
        self.text(key)
            .unwrap_or_default()
            .lines()
            .filter(|line| !line.is_empty())
            .map(|path| self.folder.join(path))
            .collect()
    }

    /// `flags` if there are any; else the words of the setting, between spaces, commas or lines.
    pub fn list_or(&self, flags: &[String], key: &str) -> Vec<String> {
        if !flags.is_empty() {
            return flags.to_vec();
        }
        let value = self.text(key).unwrap_or_default();
        value
            .split(|c: char| c.is_whitespace() || c == ',')
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    }

    /// `flag` if there is one; else the setting.
    pub fn parsed_or<T>(
        &self,
        flag: Option<T>,
        key: &str,
        parse: impl Fn(&str) -> Result<T, &'static str>,
    ) -> Result<Option<T>, Failure> {
        match (flag, self.text(key), self.values.get(key)) {
            (None, Some(value), Some((_, file))) => parse(&value).map(Some).map_err(|expected| {
                Failure::usage(format!("{}: {key} is \"{value}\"; {expected}", file.display()))
            }),
            (flag, ..) => Ok(flag),
        }
    }

    /// For the switches that are on unless something turns them off.
    pub fn is_on(&self, flag: Option<bool>, key: &str) -> Result<bool, Failure> {
        let parse = |value: &str| text::yes_or_no(value).ok_or("expected true or false");
        Ok(self.parsed_or(flag, key, parse)?.unwrap_or(true))
    }

    /// The model from the command line or the environment, or else from the settings.
    pub fn model(&self, given: Option<&PathBuf>) -> Result<PathBuf, Failure> {
        let from_environment =
            || std::env::var_os("MEMOTE_MODEL").filter(|path| !path.is_empty()).map(PathBuf::from);
        let model = given.cloned().or_else(from_environment).or_else(|| self.path("model"));
        model.ok_or_else(|| {
            Failure::usage("no model: give MODEL, or set MEMOTE_MODEL, or `model` in memote.ini")
        })
    }

    pub fn location(&self) -> Option<String> {
        std::env::var("MEMOTE_LOCATION")
            .ok()
            .filter(|location| !location.is_empty())
            .or_else(|| self.text("location"))
    }

    pub fn deployment(&self) -> String {
        self.text("deployment").unwrap_or_else(|| DEFAULT_DEPLOYMENT.to_owned())
    }
}

/// A comment after a value has a space on each side of its sign, so `see #12` is none.
fn without_comments(value: &str) -> String {
    let bare = |line: &str| {
        [" # ", " ; ", "\t# ", "\t; "]
            .iter()
            .fold(line, |line, sign| line.split(sign).next().unwrap_or(line))
            .trim()
            .to_owned()
    };
    value.lines().map(bare).collect::<Vec<_>>().join("\n").trim().to_owned()
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Print just this setting's value
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(KEYS), hide_possible_values = true)]
    key: Option<String>,
}

pub fn execute(arguments: &Arguments, config: &Config) -> Result<(), Failure> {
    let value = |key: &str| match key {
        "model" => config.model(None).ok().map(|path| path.display().to_string()),
        "location" => config.location(),
        "deployment" => Some(config.deployment()),
        _ => config.text(key),
    };
    let lines: Vec<String> = match &arguments.key {
        Some(key) => Vec::from_iter(value(key)),
        None => KEYS.iter().filter_map(|key| Some(format!("{key} = {}", value(key)?))).collect(),
    };
    Ok(console::print(&lines.iter().map(|line| text::printable(line) + "\n").collect::<String>())?)
}
