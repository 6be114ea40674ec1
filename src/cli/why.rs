//! `gemcheck why`

use std::path::PathBuf;

use super::progress::Terminal;
use super::{Failure, checking, console};
use crate::checks::Registry;
use crate::project::{Settings, Source};
use crate::report::terminal;

#[derive(clap::Args)]
#[command(allow_missing_positional = true)]
pub struct Arguments {
    /// The model file [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// The id of a reaction, metabolite or gene
    id: String,

    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let (checker, id) = (arguments.checking.checker(registry, settings)?, &arguments.id);
    let source = Source::at(&settings.model_or(arguments.model.as_ref())?)?;
    let sections = checker.why(&source, id, &Terminal)?;
    Ok(console::print(&terminal::sections(&sections, console::width()))?)
}
