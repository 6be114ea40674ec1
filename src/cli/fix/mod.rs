//! `gemcheck fix`

mod interview;
mod summary;

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::interview::Interview;
use super::progress::Terminal;
use super::{Failure, console};
use crate::checks::Registry;
use crate::fix::{Answer, EditKind, FixOptions};
use crate::project::fixing::{Destination, FixRequest, fix_file};
use crate::project::{Extensions, ProjectError, Settings};

#[derive(clap::Args)]
pub struct Arguments {
    /// The SBML, JSON or YAML file, which is changed in place [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// Print the changes as a patch, and leave the model as it is
    #[arg(long)]
    diff: bool,

    /// Write the mended model here, and leave the model as it is
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a table of each edit with its evidence, and of what is left to do
    #[arg(long, value_name = "FILE")]
    changes: Option<PathBuf>,

    /// Also infer formulas and charges, balance protons and end energy-generating cycles, which can change fluxes
    #[arg(long = "unsafe")]
    also_unsafe: bool,

    /// Like --unsafe, but ask about each unsafe edit
    #[arg(long)]
    interactive: bool,

    /// Make only these kinds of edit
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = kind())]
    only: Vec<EditKind>,

    /// Leave out these kinds of edit
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = kind())]
    except: Vec<EditKind>,

    /// A folder of ModelSEED's or MetaNetX's tables, a model file, or an installed database; can be repeated
    #[arg(long, value_name = "SOURCE")]
    reference: Vec<PathBuf>,

    /// A table of metabolic tasks, of which no edit may lose one; can be repeated
    #[arg(long, value_name = "FILE")]
    tasks: Vec<PathBuf>,

    /// memote's experiments.yml, of which no edit may lose a right prediction
    #[arg(long, value_name = "FILE")]
    experimental: Option<PathBuf>,
}

fn kind() -> impl TypedValueParser<Value = EditKind> {
    PossibleValuesParser::new(EditKind::ALL.map(EditKind::as_str)).try_map(|word| {
        EditKind::ALL.into_iter().find(|kind| kind.as_str() == word).ok_or("it is no kind of edit")
    })
}

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let path = settings.model_or(arguments.model.as_ref())?;
    let also_unsafe = arguments.also_unsafe || arguments.interactive;
    if let Some(kind) = arguments.only.iter().find(|kind| !kind.is_safe() && !also_unsafe) {
        return Err(ProjectError::usage(format!("--only {kind} needs --unsafe or --interactive")).into());
    }
    if arguments.interactive && path == Path::new("-") {
        return Err(ProjectError::usage(
            "--interactive reads its answers from standard input, so give the model as a file",
        )
        .into());
    }
    let options = FixOptions {
        also_unsafe,
        only: arguments.only.clone(),
        except: arguments.except.clone(),
        ..FixOptions::default()
    };
    let request = FixRequest {
        model: &path,
        destination: match &arguments.output {
            Some(output) => Destination::File(output),
            None if arguments.diff => Destination::Nowhere,
            None => Destination::InPlace,
        },
        changes: arguments.changes.as_deref(),
        options,
        extensions: Extensions {
            reference: arguments.reference.clone(),
            tasks: arguments.tasks.clone(),
            experimental: arguments.experimental.clone(),
            ..Extensions::default()
        },
    };
    let mut interview = Interview::default();
    let mut ask = |edits: &_| if arguments.interactive { interview.ask(edits) } else { Answer::Yes };
    let report = fix_file(request, registry, settings, &Terminal, &mut ask)?;

    let summary = summary::render(&report, also_unsafe, arguments.changes.is_some());
    if !arguments.diff {
        return Ok(console::print(&summary)?);
    }
    // Only the patch goes to standard output, byte for byte, so that `git apply` can take it.
    console::print_raw(&report.fixed.patch(&report.name))?;
    console::aside(&summary);
    Ok(())
}
