//! `gemcheck report diff`

use std::path::{Path, PathBuf};

use super::progress::Terminal;
use super::{Failure, checking, console};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::project::{Settings, Source};
use crate::report::ci::markdown;
use crate::report::{Comparison, Named, render_named_diff, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// Two or more models, stored results, REV:path, or revisions of the configured model. The first is the base, so give the old one first
    #[arg(required = true, num_args = 2..)]
    models: Vec<String>,

    /// Where to write the report
    #[arg(long, value_name = "FILE", default_value = "index.html")]
    filename: PathBuf,

    /// Also write the differences as Markdown
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    #[command(flatten)]
    checking: checking::Flags,
}

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let checker = arguments.checking.checker(registry, settings)?;
    let inputs: Vec<&Path> = arguments.models.iter().map(Path::new).collect();
    [&arguments.filename]
        .into_iter()
        .chain(&arguments.markdown)
        .try_for_each(|path| check_destination(path, &inputs))?;
    let model = settings.model().ok();
    let sources = arguments
        .models
        .iter()
        .map(|text| Source::find(text, model.as_deref(), settings))
        .collect::<Result<Vec<_>, _>>()?;
    let results =
        sources.iter().map(|source| checker.result_of(source, &Terminal)).collect::<Result<Vec<_>, _>>()?;

    let name = |source: &Source| {
        // A revision is in memory, and its whole name says which one it is.
        let is_ambiguous = sources.iter().filter(|other| other.file_name() == source.file_name()).count() > 1;
        if is_ambiguous || source.in_memory().is_some() { source.name() } else { source.file_name() }
            .to_owned()
    };
    let names: Vec<String> = sources.iter().map(name).collect();
    let named: Vec<_> = names.iter().zip(&results).map(|(name, result)| Named { name, result }).collect();
    let comparisons: Vec<_> = named.iter().skip(1).map(|&other| Comparison::new(named[0], other)).collect();
    write_atomically(&arguments.filename, render_named_diff(&named)?.as_bytes())?;
    if let Some(path) = &arguments.markdown {
        write_atomically(path, markdown::render_comparisons(&comparisons, &Default::default()).as_bytes())?;
    }
    for comparison in &comparisons {
        console::print(&terminal::summary(comparison.current.result, Some(comparison), console::width()))?;
    }
    Ok(console::print(&console::wrote(&arguments.filename))?)
}
