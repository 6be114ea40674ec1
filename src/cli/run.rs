//! `gemcheck run`

use std::path::{Path, PathBuf};

use git2::Oid;

use super::config::Config;
use super::source::Source;
use super::{Failure, checking, console, gates, outputs, storage};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::repo::{Entry, Repo, Store};
use crate::result::RunResult;

const DEFAULT_FILE: &str = "result.json.gz";

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file, or - for standard input [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// Where to store the result, gzipped if the name ends in .gz [default: result.json.gz, unless it goes into git]
    #[arg(long, value_name = "FILE")]
    filename: Option<PathBuf>,

    /// Show the summary, but store nothing
    #[arg(long, overrides_with = "collect")]
    no_collect: bool,

    /// Store the result, which is the default
    #[arg(long)]
    collect: bool,

    /// Write the result file even in a repository that has a location for results
    #[arg(long)]
    ignore_git: bool,

    /// Do nothing if the last commit left the model as it was
    #[arg(long)]
    skip_unchanged: bool,

    /// Compute the lists again with one linear program for each question, and exit with 3 on any difference
    #[arg(long)]
    verify: bool,

    #[command(flatten)]
    storage: storage::Flags,
    #[command(flatten)]
    checking: checking::Flags,
    #[command(flatten)]
    gates: gates::Flags,
    #[command(flatten)]
    outputs: outputs::Flags,
}

/// The commit that holds the model just as it is on disk, and its path there; or why there is none.
type Filing = Result<(Oid, String), &'static str>;

pub fn execute(arguments: &Arguments, registry: Registry, config: &Config) -> Result<(), Failure> {
    let path = config.model(arguments.model.as_ref())?;
    let mut checker = arguments.checking.checker(registry, config)?;
    let gates = arguments.gates.gates(&checker, config, &path)?;
    let collects =
        config.is_on((arguments.collect || arguments.no_collect).then_some(arguments.collect), "collect")?;
    let has_location = collects && arguments.storage.location(config).is_some();
    let uses_git = config.is_on(arguments.ignore_git.then_some(false), "git")?
        && (has_location || arguments.skip_unchanged);
    let repo = if uses_git { Repo::discover(Path::new("."))? } else { None };
    let store = repo
        .as_ref()
        .filter(|_| has_location)
        .map(|repo| arguments.storage.store(repo, config))
        .transpose()?;
    let file =
        arguments.filename.clone().or(store.is_none().then(|| DEFAULT_FILE.into())).filter(|_| collects);
    file.iter().try_for_each(|file| check_destination(file, &[&path]))?;
    arguments.outputs.check_destinations(&path)?;

    // The very bytes that are compared with HEAD are checked, in case the file changes meanwhile.
    let source = match repo.as_ref().and_then(|_| std::fs::read(&path).ok()) {
        Some(content) => Source::Bytes { name: path.display().to_string(), content: content.into() },
        None => Source::at(&path)?,
    };
    let filing = repo.as_ref().map(|repo| filing(repo, &path, &source)).transpose()?;
    if let (Some(repo), Some(Ok((commit, path)))) = (&repo, &filing) {
        if arguments.skip_unchanged && repo.is_unchanged(*commit, path)? {
            return Ok(console::print("The last commit did not change the model, so it was not checked.\n")?);
        }
        store.iter().try_for_each(|store| store.check_writable(repo))?;
    }

    checker.options.verifies = arguments.verify;
    let mut result = checker.check(&source)?;
    // A baseline is only compared with, not published.
    checker.options.verifies = false;
    let mut closing = String::new();
    if let Some(file) = file {
        closing += &write_file(&result, &file)?;
    }
    if let (Some(repo), Some(store), Some(filing)) = (&repo, &store, filing) {
        closing += &file_under_commit(&mut result, repo, store, filing)?;
    }
    arguments.outputs.deliver(&result, &path, &checker, &gates, &closing)?;
    let mut verified = result.checks().filter_map(|(_, check)| check.verification.as_ref());
    if verified.any(|it| it.error.is_some() || !it.differences.is_empty()) {
        return Err(Failure::gate("--verify did not confirm every list"));
    }
    Ok(())
}

fn filing(repo: &Repo, model: &Path, source: &Source) -> Result<Filing, Failure> {
    let (Some(path), Source::Bytes { content, .. }) = (repo.relative(model), source) else {
        return Ok(Err("the model is outside this repository"));
    };
    let Some(head) = repo.head() else {
        return Ok(Err("the repository has no commit yet"));
    };
    Ok(match repo.blob_at(head, &path)? {
        None => Err("the model is not committed"),
        Some(blob) if repo.is_checkout_of(blob, content)? => Ok((head, path)),
        Some(_) => Err("the model has uncommitted edits"),
    })
}

fn write_file(result: &RunResult, path: &Path) -> Result<String, Failure> {
    let is_gzip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    write_atomically(path, &if is_gzip { result.to_gzipped_json() } else { result.to_json() }?)?;
    Ok(format!("Stored {0}. For the full report: gemcheck snapshot {0}\n", path.display()))
}

fn file_under_commit(
    result: &mut RunResult,
    repo: &Repo,
    store: &Store,
    filing: Filing,
) -> Result<String, Failure> {
    let commit = match filing {
        Ok((commit, _)) => commit,
        Err(reason) => {
            return Ok(format!(
                "Not filed under HEAD: {reason}. Commit it and run again, or give --filename.\n"
            ));
        }
    };
    store.put(
        repo,
        &[Entry::new(repo.describe(commit)?, result)?],
        &format!("Add the result for {commit}"),
    )?;
    Ok(format!("Stored the result for {commit:.7} in {}.\n", store.describe()))
}
