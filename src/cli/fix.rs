//! `gemcheck fix`

use std::io::Read;
use std::path::PathBuf;

use super::config::Config;
use super::source::Source;
use super::{Failure, console, overrides};
use crate::checks::{Registry, Selection};
use crate::fix::{Tally, mend};
use crate::formats::{decompress, is_compressed, read_model_from};
use crate::output::{check_destination, gzip, write_atomically};
use crate::runner::RunOptions;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The SBML file, which is changed in place [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// Print the changes as a patch, and leave the model as it is
    #[arg(long)]
    diff: bool,

    /// Write the mended model here, and leave the model as it is
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Also balance reactions with protons or water, which can change fluxes
    #[arg(long = "unsafe")]
    also_unsafe: bool,
}

pub fn execute(arguments: &Arguments, registry: &Registry, config: &Config) -> Result<(), Failure> {
    let path = config.model(arguments.model.as_ref())?;
    let source = Source::at(&path)?;
    let name = source.name();
    if matches!(source, Source::Kept { .. }) && arguments.output.is_none() && !arguments.diff {
        return Err(Failure::usage("a pipe cannot be changed in place; give --output or --diff"));
    }
    let destination = arguments.output.as_ref().or((!arguments.diff).then_some(&path));
    destination.iter().try_for_each(|path| check_destination(path, &[]))?;
    // Reading it as a model first gives a damaged file its proper message.
    let (before, mut stored) = (source.read_model()?, Vec::new());
    source.open()?.read_to_end(&mut stored)?;
    let mut original = Vec::new();
    decompress(&stored[..])?.read_to_end(&mut original)?;
    let (mended, tally) = mend(&original, &name, &overrides::statements(config), arguments.also_unsafe)?;

    let scored = registry
        .checks
        .iter()
        .map(|check| check.id.clone())
        .filter(|id| registry.standard_layout.worth(id) > 0.0);
    let options = RunOptions {
        selection: Selection { skip: Vec::new(), exclusive: scored.collect() },
        ..RunOptions::default()
    };
    let score = |model| registry.run(model, &options).map(|result| text::percent(result.total_score()));
    let mut summary = if mended == original {
        format!("There is nothing to fix. The score is {}.\n", score(&before)?)
    } else {
        format!(
            "{}The score goes from {} to {}.\n",
            describe(&tally),
            score(&before)?,
            score(&read_model_from(&mended[..], &name)?)?
        )
    };
    if before.sbml.is_some_and(|dialect| (dialect.level, dialect.version) < (2, 3)) {
        summary += "SBO terms need SBML Level 2 Version 3 or later, so none was added.\n";
    }
    if let Some(destination) = destination.filter(|&destination| mended != original || *destination != path) {
        let is_gzip = if *destination == path {
            is_compressed(&stored)
        } else {
            destination.extension().is_some_and(|extension| extension == "gz")
        };
        if is_gzip && *destination == path && !stored.starts_with(&[0x1f, 0x8b]) {
            return Err(Failure::cannot_run(
                "only plain and gzipped files are changed in place; give --output",
            ));
        }
        write_atomically(destination, &if is_gzip { gzip(&mended, 6)? } else { mended.clone() })?;
        summary += &format!("Wrote {}.\n", destination.display());
    }
    if !arguments.diff {
        return Ok(console::print(&summary)?);
    }
    // Only the patch goes to standard output, byte for byte, so that `git apply` can take it.
    let (old, new) = (String::from_utf8_lossy(&original), String::from_utf8_lossy(&mended));
    let diff =
        similar::TextDiff::configure().algorithm(similar::Algorithm::Patience).diff_lines(&*old, &*new);
    let name = name.trim_start_matches('/');
    console::print_raw(&diff.unified_diff().header(&format!("a/{name}"), &format!("b/{name}")).to_string())?;
    summary.lines().for_each(console::note);
    Ok(())
}

fn describe(tally: &Tally) -> String {
    let balanced = text::printable(&text::some_of(&tally.balanced, 10));
    let lines = [
        (tally.terms, format!("Added {}.\n", text::counted(tally.terms, "SBO term"))),
        (tally.identifiers, format!("Corrected {}.\n", text::counted(tally.identifiers, "identifier"))),
        (
            tally.balanced.len(),
            format!(
                "Balanced {} with protons or water: {balanced}.\n",
                text::counted(tally.balanced.len(), "reaction")
            ),
        ),
    ];
    lines.into_iter().filter(|line| line.0 > 0).map(|line| line.1).collect()
}
