//! The command line: flags in, exit code out.

mod checking;
mod console;
mod explain;
mod failure;
mod run;
mod snapshot;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Failure;
use crate::checks::Registry;

/// A quality test suite for genome-scale metabolic models.
#[derive(Parser)]
#[command(name = "gemcheck", version, max_term_width = 100)]
#[command(
    after_help = "Exit codes: 0 the run completed, whatever failed in it; 1 it could not run; 2 wrong usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// How many checks to run at once [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Accepted for memote's sake; has no effect
    #[arg(short, long, global = true, value_name = "LEVEL")]
    verbosity: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Check a model, and store the result as JSON
    Run(run::Arguments),
    /// Write an HTML report
    #[command(subcommand)]
    Report(Report),
    /// Short for `report snapshot`
    Snapshot(snapshot::Arguments),
    /// List the checks
    List(explain::ListArguments),
    /// Say what a check does, why it matters and how to mend a failure
    Explain(explain::Arguments),
}

#[derive(Subcommand)]
enum Report {
    /// Report on one model, or on one stored result
    Snapshot(snapshot::Arguments),
}

/// Runs the `gemcheck` command line with these checks, on the process's arguments.
pub fn run_cli(registry: Registry) -> ExitCode {
    let cli = Cli::parse();
    if cli.verbosity.is_some() {
        console::note("--verbosity has no effect");
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, NonZeroUsize::get)).build();
    let pool = pool.map_err(|error| Failure::cannot_run(format!("cannot start threads: {error}")));
    match pool.and_then(|pool| pool.install(|| dispatch(cli.command, &registry))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::error(&failure.message);
            ExitCode::from(failure.exit_code)
        }
    }
}

fn dispatch(command: Command, registry: &Registry) -> Result<(), Failure> {
    match command {
        Command::Run(arguments) => run::execute(&arguments, registry),
        Command::Report(Report::Snapshot(arguments)) | Command::Snapshot(arguments) => {
            snapshot::execute(&arguments, registry)
        }
        Command::List(arguments) => explain::list(&arguments, registry),
        Command::Explain(arguments) => explain::explain(&arguments, registry),
    }
}
