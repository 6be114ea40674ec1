//! `gemcheck report snapshot`

use std::path::PathBuf;

use super::config::Config;
use super::source::Source;
use super::{Failure, checking, console, gates, outputs};
use crate::checks::{Registry, Selection};
use crate::output::{check_destination, write_atomically};
use crate::report::render_snapshot;

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, a result that gemcheck or memote stored, or either as REV:path [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// Where to write the report
    #[arg(long, value_name = "FILE", default_value = "index.html")]
    filename: PathBuf,

    #[command(flatten)]
    checking: checking::Flags,
    #[command(flatten)]
    gates: gates::Flags,
    #[command(flatten)]
    outputs: outputs::Flags,
}

pub fn execute(arguments: &Arguments, registry: Registry, config: &Config) -> Result<(), Failure> {
    let input = config.model(arguments.model.as_ref())?;
    let checker = arguments.checking.checker(registry, config)?;
    check_destination(&arguments.filename, &[&input])?;
    arguments.outputs.check_destinations(&input)?;
    let source = input.to_str().map_or(Ok(Source::File(input.clone())), |text| Source::find(text, None))?;
    // Findings point at the model, which for a stored result can only be the configured one.
    let model = if source.is_result() { config.model(None).unwrap_or(input) } else { input };
    let gates = arguments.gates.gates(&checker, config, &model)?;
    if source.is_result() && checker.options.selection != Selection::default() {
        console::note("--skip and --exclusive have no effect on a stored result");
    }
    let result = checker.result_of(&source)?;
    write_atomically(&arguments.filename, render_snapshot(&result)?.as_bytes())?;
    arguments.outputs.deliver(&result, &model, &checker, &gates, &console::wrote(&arguments.filename))
}
