//! Mends a model file on disk, and compares it before and after.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Extensions, ProjectError, Settings, Source, references, stated};
use crate::checks::Registry;
use crate::fix::{Answer, Curator, Edit, EditKind, FixOptions, Fixed};
use crate::formats::{gzip, is_compressed, read_model_from};
use crate::lp::Status;
use crate::model::Model;
use crate::output::{check_destination, write_atomically};
use crate::runner::Progress;

const MENDING: &str = "Mending";
const GZIP_START: [u8; 2] = [0x1f, 0x8b];

/// Where the mended model goes.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    InPlace,
    File(&'a Path),
    Nowhere,
}

pub struct FixRequest<'a> {
    pub model: &'a Path,
    pub destination: Destination<'a>,
    /// Where the table of changes goes. It has commas if its name ends in `.csv`, and else tabs.
    pub changes: Option<&'a Path>,
    /// Its reference and statements are filled in from `extensions` and the settings.
    pub options: FixOptions,
    /// Only its references, tasks and experiments are used.
    pub extensions: Extensions,
}

#[derive(Clone, Copy)]
pub struct Figures {
    pub score: f64,
    /// The optimum of the model's objective, if it has one.
    pub objective: Option<f64>,
}

pub struct FixReport {
    /// What messages call the model.
    pub name: String,
    pub fixed: Fixed,
    pub before: Figures,
    /// `None` if nothing was changed.
    pub after: Option<Figures>,
    pub has_reference: bool,
    pub written: Vec<PathBuf>,
}

pub fn fix_file(
    request: FixRequest,
    registry: Registry,
    settings: &Settings,
    progress: &dyn Progress,
    ask: &mut dyn FnMut(&[Edit]) -> Answer,
) -> Result<FixReport, ProjectError> {
    let (path, source) = (request.model, Source::at(request.model)?);
    let destination = match request.destination {
        Destination::InPlace if source.is_pipe() => {
            return Err(ProjectError::usage("a pipe cannot be changed in place; give --output or --diff"));
        }
        Destination::InPlace => Some(path),
        Destination::File(file) => Some(file),
        Destination::Nowhere => None,
    };
    destination.iter().try_for_each(|file| check_destination(file, &[]))?;
    request.changes.iter().try_for_each(|file| check_destination(file, &[path]))?;
    if request.changes.is_some() && request.changes == destination {
        return Err(ProjectError::usage("--changes and --output name the same file"));
    }
    // Reading it as a model first gives a damaged file its proper message.
    let (before, mut stored) = (source.read_model()?, Vec::new());
    source.open()?.read_to_end(&mut stored)?;
    // In place, a file stays packed as it was. Elsewhere, its name decides.
    let is_gzip = |file: &Path| if file == path { is_compressed(&stored) } else { has_ending(file, "gz") };
    let is_repackable = !is_gzip(path) || stored.starts_with(&GZIP_START);

    let mut options = request.options;
    options.statements = stated::statements(settings);
    options.reference = references::load(&request.extensions.reference, settings, progress)?;
    let registry = match options.also_unsafe {
        true => request.extensions.with_predictions(registry, settings)?,
        false => registry,
    };
    let announce = |kind| progress.reached(MENDING, EditKind::as_str(kind));
    let fixed =
        registry.fix_asking(&stored, source.name(), &options, Curator { ask, announce: &announce })?;
    let after = fixed.is_changed().then(|| read_model_from(&fixed.content[..], source.name())).transpose()?;

    let mut written = Vec::new();
    if let Some(file) = destination.filter(|&file| fixed.is_changed() || file != path) {
        if file == path && !is_repackable {
            return Err(ProjectError::cannot_run(
                "only plain and gzipped files are changed in place; give --output",
            ));
        }
        write_atomically(
            file,
            &if is_gzip(file) { gzip(&fixed.content, 6)? } else { fixed.content.clone() },
        )?;
        written.push(file.to_owned());
    }
    if let Some(file) = request.changes {
        write_atomically(file, fixed.table(if has_ending(file, "csv") { b',' } else { b'\t' })?.as_bytes())?;
        written.push(file.to_owned());
    }
    progress.reached(MENDING, "scores before and after");
    let figures = |model: &Model| Figures {
        score: registry.score(model, &options.memory),
        objective: objective(model, &options),
    };
    Ok(FixReport {
        name: source.name().to_owned(),
        before: figures(&before),
        after: after.as_ref().map(figures),
        has_reference: !options.reference.is_empty(),
        fixed,
        written,
    })
}

fn has_ending(file: &Path, ending: &str) -> bool {
    file.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

/// Only unsafe edits can change it, so it is not computed without them.
fn objective(model: &Model, options: &FixOptions) -> Option<f64> {
    let facts = options.facts(model);
    match options.also_unsafe.then(|| facts.optimum())? {
        Ok(Status::Optimal(optimum)) => {
            Some(if model.objective.minimise { -optimum.value } else { optimum.value })
        }
        _ => None,
    }
}
