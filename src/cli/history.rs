//! `gemcheck history`

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use git2::Oid;
use indexmap::IndexMap;

use super::checking::Checker;
use super::config::Config;
use super::source::Source;
use super::{Failure, checking, console, storage};
use crate::checks::Registry;
use crate::repo::{Entry, Repo, RepoError, Store, Versions};
use crate::result::RunResult;
use crate::runner::{Progress, Threads};
use crate::text;

/// Results are committed this often, which is the most that a kill loses.
const COMMIT_EVERY: Duration = Duration::from_secs(3);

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

/// One version of the model, and the commits that want its result.
struct Job {
    blob: Oid,
    path: String,
    commits: Vec<Oid>,
}

pub fn execute(arguments: &Arguments, registry: Registry, config: &Config) -> Result<(), Failure> {
    let repo = Repo::here()?;
    let checker = arguments.checking.checker(registry, config)?;
    let store = arguments.storage.store(&repo, config)?;
    store.check_writable(&repo)?;
    let is_revision = |word: &String| !Path::new(word).exists() && is_plainly_a_revision(&repo, word);
    let (leading, revisions) = arguments
        .words
        .split_at(arguments.words.iter().take(2).take_while(|word| !is_revision(word)).count());
    let model = config.model(leading.first().map(PathBuf::from).as_ref())?;
    let path = repo
        .relative(&model)
        .ok_or_else(|| Failure::cannot_run(format!("{} is outside this repository", model.display())))?;
    if repo.is_shallow() {
        console::warning(
            "this clone is shallow, so older commits are not checked; `git fetch --unshallow` gets them",
        );
    }

    let (wanted, versions) = wanted_commits(&repo, &store, &path, revisions)?;
    let contents = store.open(&repo)?;
    let missing: Vec<Oid> =
        wanted.iter().copied().filter(|&commit| arguments.rewrite || !contents.has(commit)).collect();
    let mut jobs: IndexMap<Oid, Job> = IndexMap::new();
    for (commit, version) in missing.iter().filter_map(|&commit| Some((commit, versions.model(commit)?))) {
        jobs.entry(version.blob)
            .or_insert_with(|| Job { blob: version.blob, path: version.path.clone(), commits: Vec::new() })
            .commits
            .push(commit);
    }
    let message = leading.get(1).map_or("Add results for earlier commits", String::as_str);
    let unavailable = check_all(&repo, &store, &checker, &Vec::from_iter(jobs.values()), message)?;

    let mut closing =
        format!("Checked {} of the model", text::counted(jobs.len() - unavailable.len(), "version"));
    let stored = missing.len() - unavailable.iter().map(|job| job.commits.len()).sum::<usize>();
    closing +=
        &format!(", and stored results for {} in {}.\n", text::counted(stored, "commit"), store.describe());
    if wanted.len() > missing.len() {
        closing += &format!(
            "Kept the results of {}; --rewrite checks them again.\n",
            text::counted(wanted.len() - missing.len(), "commit")
        );
    }
    console::print(&(closing + "For the report: gemcheck report history\n"))?;
    if unavailable.is_empty() {
        Ok(())
    } else {
        Err(Failure::cannot_run(format!(
            "{} could not be had from git",
            text::counted(unavailable.len(), "version")
        )))
    }
}

/// Lets MODEL and MESSAGE be left out, without taking a message such as "main" for a branch.
fn is_plainly_a_revision(repo: &Repo, word: &str) -> bool {
    let is_sha = word.len() >= 7 && word.chars().all(|c| c.is_ascii_hexdigit());
    let is_range =
        word.contains("..") && !word.contains(' ') && !word.starts_with("../") && !word.ends_with("...");
    is_range || ((is_sha || word.starts_with("HEAD")) && repo.resolve(word).is_ok())
}

/// The commits named one by one, and those in ranges or on branches that changed the model.
fn wanted_commits(
    repo: &Repo,
    store: &Store,
    path: &str,
    revisions: &[String],
) -> Result<(Vec<Oid>, Versions), Failure> {
    let (ranges, singles): (Vec<_>, Vec<_>) = revisions.iter().partition(|revision| revision.contains(".."));
    let singles =
        singles.into_iter().map(|revision| repo.resolve(revision)).collect::<Result<Vec<_>, _>>()?;
    let in_ranges: rustc_hash::FxHashSet<Oid> = ranges
        .into_iter()
        .map(|range| repo.range(range))
        .collect::<Result<Vec<_>, _>>()?
        .concat()
        .into_iter()
        .collect();
    let tips =
        repo.branches(&store.deployment)?.into_values().chain(singles.iter().chain(&in_ranges).copied());
    let versions = Versions::trace(repo, tips, Some(path))?;
    if !versions.0.keys().any(|&commit| versions.is_change(commit)) {
        return Err(Failure::cannot_run(format!("no commit holds {path}")));
    }
    if let Some(commit) = singles.iter().find(|&&commit| versions.model(commit).is_none()) {
        return Err(Failure::cannot_run(format!("{commit:.7} does not hold {path}")));
    }
    let is_wanted = |commit: &Oid| {
        singles.contains(commit)
            || (versions.is_change(*commit) && (revisions.is_empty() || in_ranges.contains(commit)))
    };
    Ok((versions.0.keys().copied().filter(is_wanted).collect(), versions))
}

/// Workers check, and this thread stores. Returns the jobs whose content git could not give.
fn check_all<'a>(
    repo: &Repo,
    store: &Store,
    checker: &Checker,
    jobs: &[&'a Job],
    message: &str,
) -> Result<Vec<&'a Job>, Failure> {
    let workers = rayon::current_num_threads();
    let threads = if jobs.len() < workers { Threads::All } else { Threads::One };
    let bar = console::Bar::new(jobs.len());
    let queue = std::sync::Mutex::new(jobs.iter().copied());
    let (sender, finished) = mpsc::sync_channel(workers);
    std::thread::scope(|scope| {
        for _ in 0..if threads == Threads::One { workers } else { 1 } {
            let (repo, sender, queue, bar) = (repo.reopen()?, sender.clone(), &queue, &bar);
            scope.spawn(move || {
                // Once nothing receives, storing has failed, and there is no point in going on.
                while let Some(job) = queue.lock().ok().and_then(|mut jobs| jobs.next()) {
                    if sender.send((job, check_one(&repo, checker, job, threads, bar))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        let (mut pending, mut unavailable, mut last_commit) = (Vec::new(), Vec::new(), Instant::now());
        for (job, entries) in finished {
            match entries {
                Ok(entries) => pending.extend(entries),
                Err(error) => {
                    bar.warn(&format!("{:.7}: {error}", job.commits[0]));
                    unavailable.push(job);
                }
            }
            if !pending.is_empty() && last_commit.elapsed() >= COMMIT_EVERY {
                store.put(repo, &std::mem::take(&mut pending), message)?;
                last_commit = Instant::now();
            }
        }
        if !pending.is_empty() {
            store.put(repo, &pending, message)?;
        }
        Ok(unavailable)
    })
}

fn check_one(
    repo: &Repo,
    checker: &Checker,
    job: &Job,
    threads: Threads,
    bar: &console::Bar,
) -> Result<Vec<Entry>, RepoError> {
    let label = format!("{:.7}", job.commits[0]);
    bar.started(&label);
    let checked = repo.content(job.blob).map(|content| {
        checker.check_quietly(&Source::Bytes { name: job.path.clone(), content: content.into() }, threads)
    });
    bar.finished(&label);
    let mut result = checked?.unwrap_or_else(|error| {
        bar.warn(&format!("{label} is recorded as unreadable: {error}"));
        RunResult::unreadable(error.to_string())
    });
    job.commits.iter().map(|&commit| Entry::new(repo.describe(commit)?, &mut result)).collect()
}
