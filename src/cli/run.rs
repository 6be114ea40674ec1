//! `gemcheck run`

use std::path::PathBuf;

use super::{Failure, checking, console};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::report::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// The SBML file, plain or gzipped
    #[arg(env = "MEMOTE_MODEL")]
    model: PathBuf,

    /// Where to store the result; it is gzipped if the name ends in .gz
    #[arg(long, value_name = "FILE", default_value = "result.json.gz")]
    filename: PathBuf,

    /// Show the summary, but store nothing
    #[arg(long, overrides_with = "collect")]
    no_collect: bool,

    /// Store the result, which is the default
    #[arg(long)]
    collect: bool,

    /// Write the result file even inside a git repository
    #[arg(long)]
    ignore_git: bool,

    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: &Registry) -> Result<(), Failure> {
    let options = arguments.checking.options(registry)?;
    let destination = (!arguments.no_collect).then_some(&arguments.filename);
    destination.map(|path| check_destination(path, &[&arguments.model])).transpose()?;
    let result = checking::check_file(&arguments.model, registry, &options)?;
    let stored = destination.map(|path| -> Result<_, Failure> {
        let is_gzip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        write_atomically(path, &if is_gzip { result.to_gzipped_json() } else { result.to_json() }?)?;
        Ok(format!("Stored {0}. For the full report: gemcheck snapshot {0}\n", path.display()))
    });
    console::print(&terminal::summary(&result, console::width()))?;
    Ok(console::print(&stored.transpose()?.unwrap_or_default())?)
}
