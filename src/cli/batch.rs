//! `gemcheck batch`

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::checking::Checker;
use super::config::Config;
use super::source::Source;
use super::{Failure, checking, console, extensions};
use crate::checks::Registry;
use crate::collection::{Folder, Input, Shard, inputs};
use crate::report::summary_table::{self, Row};
use crate::result::{Member, RunResult, Verdict};
use crate::runner::{Progress, Threads};
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of models, or a text file with one path on each line
    #[arg(value_name = "DIR|LIST")]
    models: PathBuf,

    /// The folder for the results and the summary table
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Check only part I of N. A later run without this flag merges the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,

    /// Check models again that have a result
    #[arg(long)]
    rewrite: bool,

    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: Registry, config: &Config) -> Result<(), Failure> {
    let (checker, out, source) =
        (arguments.checking.checker(registry, config)?, &arguments.out, arguments.models.display());
    let all =
        inputs(&arguments.models, out).map_err(|error| Failure::cannot_run(format!("{source}: {error}")))?;
    if all.is_empty() {
        return Err(Failure::cannot_run(format!("{source} holds no model")));
    }
    if out.canonicalize().is_ok_and(|out| arguments.models.canonicalize().is_ok_and(|models| models == out)) {
        return Err(Failure::usage("--out must be another folder than that of the models"));
    }
    std::fs::create_dir_all(out)
        .map_err(|error| Failure::cannot_run(format!("cannot make {}: {error}", out.display())))?;
    let is_ours = |it: &(usize, &Input)| arguments.shard.is_none_or(|shard| shard.holds(it.0));
    let ours: Vec<&Input> = all.iter().enumerate().filter(is_ours).map(|it| it.1).collect();
    let batch = Batch {
        settings: settings(&checker, &arguments.checking.extensions, config, out)?,
        checker: &checker,
        folder: Folder(out),
        rewrite: arguments.rewrite,
        bar: console::Bar::new(ours.len()),
        kept: AtomicUsize::new(0),
    };
    // Each thread holds one model at a time, and only its row of the table outlives it.
    let mut rows =
        ours.iter().par_bridge().map(|input| batch.row_of(input)).collect::<io::Result<Vec<Row>>>()?;
    rows.sort_by(|a, b| a.name.cmp(&b.name));
    let (kept, unreadable) =
        (batch.kept.load(Ordering::Relaxed), rows.iter().filter(|row| row.is_unreadable).count());
    drop(batch);

    let mut closing = format!("Checked {}", text::counted(rows.len() - kept, "model"));
    closing += &format!(
        ", and kept {} earlier results. {} could not be read.\n",
        text::count(kept),
        text::count(unreadable)
    );
    if arguments.shard.is_some() {
        closing += "When all shards have ended, run this again without --shard to merge them.\n";
    } else {
        Folder(out)
            .close(rows.iter().map(|row| row.name.clone()).collect(), &summary_table::render(&rows)?)?;
        closing += &format!(
            "Wrote {}. For the report: gemcheck report collection {}\n",
            out.join("summary.tsv").display(),
            out.display()
        );
    }
    Ok(console::print(&closing)?)
}

/// A hash of all but the model that a result depends on.
fn settings(
    checker: &Checker,
    own: &extensions::Flags,
    config: &Config,
    out: &Path,
) -> Result<Sha256, Failure> {
    let checks = Vec::from_iter(checker.registry.checks.iter().map(|check| &check.id));
    let has_python_tests = !checker.registry.suites.is_empty();
    let pytest = has_python_tests.then(|| own.pytest_settings(config)).transpose()?;
    let (version, unit) = (env!("CARGO_PKG_VERSION"), own.energy_unit(config)?);
    let bigg = own.follows_bigg(config)?;
    let described = format!("{version} {checks:?} {:?} {unit:?} {pytest:?} {bigg}", checker.options);
    Ok(own
        .files(config, out)?
        .iter()
        .try_fold(Sha256::new().chain_update(described), |hash, path| with_content(hash, path))?)
}

fn with_content(mut hash: Sha256, path: &Path) -> io::Result<Sha256> {
    let (mut file, mut buffer) = (std::fs::File::open(path)?, vec![0; 1 << 16]);
    while let count @ 1.. = file.read(&mut buffer)? {
        hash.update(&buffer[..count]);
    }
    Ok(hash)
}

struct Batch<'a> {
    checker: &'a Checker,
    settings: Sha256,
    folder: Folder<'a>,
    rewrite: bool,
    bar: console::Bar,
    kept: AtomicUsize,
}

impl Batch<'_> {
    fn row_of(&self, input: &Input) -> io::Result<Row> {
        self.bar.started(&input.name);
        let hash =
            input.path.is_file().then(|| with_content(self.settings.clone(), &input.path).ok()).flatten();
        let key = hash.map(|hash| text::hex(&hash.finalize())).unwrap_or_default();
        // An error may have come from a time-out or a busy disk, so it is worth another try.
        let can_time_out =
            self.checker.options.limits.time.is_some() || !self.checker.registry.suites.is_empty();
        let is_final = |member: &Member| {
            let has_errored = member.checks.values().any(|mark| mark.verdict == Verdict::Errored);
            member.error.is_none() && !(can_time_out && has_errored)
        };
        let member = match self
            .folder
            .finished(&input.name, &key)
            .filter(|member| !self.rewrite && is_final(member))
        {
            Some(member) => {
                self.kept.fetch_add(1, Ordering::Relaxed);
                member
            }
            None => self.check(input, key)?,
        };
        self.bar.finished(&input.name);
        Ok(Row::of(&member, Folder::result_file(&input.name)))
    }

    fn check(&self, input: &Input, key: String) -> io::Result<Member> {
        let checked = self.checker.check_quietly(&Source::File(input.path.clone()), Threads::One);
        let result = checked.unwrap_or_else(|mut error| {
            error.file.clone_from(&input.name);
            self.bar.warn(&error.to_string());
            RunResult::unreadable(error.to_string())
        });
        let member = Member::of(&input.name, key, &result);
        self.folder.put(&member, &result).map(|()| member)
    }
}
