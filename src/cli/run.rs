//! `gemcheck run`

use std::path::PathBuf;

use super::progress::Terminal;
use super::{Failure, checking, console, gates, outputs, storage};
use crate::checks::Registry;
use crate::project::Settings;
use crate::project::run::{Filed, RunRequest};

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

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    check(arguments, registry, settings).inspect_err(|failure| {
        arguments.outputs.report_failure(failure, settings.model_or(arguments.model.as_ref()).ok().as_deref())
    })
}

fn check(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let path = settings.model_or(arguments.model.as_ref())?;
    let checker = arguments.checking.checker(registry, settings)?;
    let gates = checker.gates(&arguments.gates.options(), &path)?;
    arguments.outputs.check_destinations(&path)?;
    let request = RunRequest {
        filename: arguments.filename.clone(),
        collect: (arguments.collect || arguments.no_collect).then_some(arguments.collect),
        ignore_git: arguments.ignore_git,
        skip_unchanged: arguments.skip_unchanged,
        verify: arguments.verify,
        storage: arguments.storage.options(),
    };
    let Some(run) = checker.check_and_store(&path, &request, &Terminal)? else {
        return Ok(console::print("The last commit did not change the model, so it was not checked.\n")?);
    };

    let in_file = run
        .file
        .map(|file| format!("Stored {0}. For the full report: gemcheck snapshot {0}\n", file.display()));
    let in_git = run.filed.map(|filed| match filed {
        Filed::Under { commit, location } => format!("Stored the result for {commit:.7} in {location}.\n"),
        Filed::Not { reason } => {
            format!("Not filed under HEAD: {reason}. Commit it and run again, or give --filename.\n")
        }
    });
    let closing = String::from_iter(in_file.into_iter().chain(in_git));
    arguments.outputs.deliver(&run.result, &path, &checker, &gates, &closing)?;
    if run.result.is_verified() { Ok(()) } else { Err(Failure::gate("--verify did not confirm every list")) }
}
