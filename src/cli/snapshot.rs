//! `gemcheck report snapshot`

use std::fs::File;
use std::path::PathBuf;

use super::{Failure, checking, console};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::report::{render_snapshot, terminal};
use crate::result::{is_result, read_result};
use crate::runner::RunOptions;

#[derive(clap::Args)]
pub struct Arguments {
    /// An SBML file, or a result that gemcheck or memote stored
    #[arg(env = "MEMOTE_MODEL")]
    model: PathBuf,

    /// Where to write the report
    #[arg(long, value_name = "FILE", default_value = "index.html")]
    filename: PathBuf,

    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: &Registry) -> Result<(), Failure> {
    let (input, options) = (&arguments.model, arguments.checking.options(registry)?);
    check_destination(&arguments.filename, &[input])?;
    // A pipe can be read only once, so it is taken for a model without a look.
    let result = if input.is_file() && File::open(input).is_ok_and(is_result) {
        if options.selection != RunOptions::default().selection {
            console::note("--skip and --exclusive have no effect on a stored result");
        }
        let mut result = read_result(File::open(input)?, &input.display().to_string())?;
        registry.complete(&mut result);
        result
    } else {
        checking::check_file(input, registry, &options)?
    };
    write_atomically(&arguments.filename, render_snapshot(&result)?.as_bytes())?;
    console::print(&terminal::summary(&result, console::width()))?;
    Ok(console::print(&format!("Wrote {}; open it in a browser.\n", arguments.filename.display()))?)
}
