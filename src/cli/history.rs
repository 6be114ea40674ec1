//! `gemcheck history`

use std::path::{Path, PathBuf};

use super::progress::Terminal;
use super::{Failure, checking, console, storage};
use crate::checks::Registry;
use crate::project::{HistoryOptions, Settings};
use crate::repo::Repo;
use crate::text;

#[derive(clap::Args)]
#[command(override_usage = "gemcheck history [OPTIONS] [MODEL] [MESSAGE] [COMMIT|RANGE]...")]
pub struct Arguments {
    /// The model, the message to commit results with, and commits or ranges such as v1..main [default: all branches]
    #[arg(value_name = "ARGUMENT")]
    words: Vec<String>,

    /// Check commits again that have a result
    #[arg(long, overrides_with = "no_rewrite")]
    rewrite: bool,

    /// Keep the results that exist, which is the default
    #[arg(long)]
    no_rewrite: bool,

    #[command(flatten)]
    storage: storage::Flags,
    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let repo = settings.required_repository()?;
    let checker = arguments.checking.checker(registry, settings)?;
    let is_revision = |word: &String| !Path::new(word).exists() && is_plainly_a_revision(&repo, word);
    let (leading, revisions) = arguments
        .words
        .split_at(arguments.words.iter().take(2).take_while(|word| !is_revision(word)).count());
    let options = HistoryOptions {
        model: leading.first().map(PathBuf::from),
        message: leading.get(1).cloned(),
        revisions: revisions.to_vec(),
        rewrite: arguments.rewrite,
        storage: arguments.storage.options(),
    };
    let summary = checker.history(&options, &Terminal)?;

    let mut closing = format!(
        "Checked {} of the model, and stored results for {} in {}.\n",
        text::counted(summary.versions, "version"),
        text::counted(summary.stored, "commit"),
        summary.location
    );
    if summary.kept > 0 {
        closing += &format!(
            "Kept the results of {}; --rewrite checks them again.\n",
            text::counted(summary.kept, "commit")
        );
    }
    console::print(&(closing + "For the report: gemcheck report history\n"))?;
    match summary.unavailable {
        0 => Ok(()),
        count => {
            Err(Failure::cannot_run(format!("{} could not be had from git", text::counted(count, "version"))))
        }
    }
}

/// Lets MODEL and MESSAGE be left out, without taking a message such as "main" for a branch.
fn is_plainly_a_revision(repo: &Repo, word: &str) -> bool {
    let is_sha = word.len() >= 7 && word.chars().all(|c| c.is_ascii_hexdigit());
    let is_range =
        word.contains("..") && !word.contains(' ') && !word.starts_with("../") && !word.ends_with("...");
    is_range || ((is_sha || word.starts_with("HEAD")) && repo.resolve(word).is_ok())
}
