//! `gemcheck report snapshot`

use std::path::{Path, PathBuf};

use super::progress::Terminal;
use super::{Failure, checking, console, gates, outputs};
use crate::checks::{Registry, Selection};
use crate::formats::ReadError;
use crate::output::{check_destination, write_atomically};
use crate::project::{Settings, Source};
use crate::report::{Problem, render_invalid, render_snapshot};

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

pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    check(arguments, registry, settings).inspect_err(|failure| {
        arguments.outputs.report_failure(failure, settings.model_or(arguments.model.as_ref()).ok().as_deref())
    })
}

fn check(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let input = settings.model_or(arguments.model.as_ref())?;
    let checker = arguments.checking.checker(registry, settings)?;
    check_destination(&arguments.filename, &[&input])?;
    arguments.outputs.check_destinations(&input)?;
    let source =
        input.to_str().map_or(Ok(Source::file(&input)), |text| Source::find(text, None, settings))?;
    let is_result = source.is_result();
    // Findings point at the model, which for a stored result can only be the configured one.
    let model = if is_result { settings.model().unwrap_or(input) } else { input };
    let gates = checker.gates(&arguments.gates.options(), &model)?;
    if is_result && checker.options().selection != Selection::default() {
        console::note("--skip and --exclusive have no effect on a stored result");
    }
    let result = if is_result {
        checker.result_of(&source, &Terminal)?
    } else {
        checker
            .check(&source, &Terminal)
            .map_err(|error| write_errors(error, &source, &arguments.filename))?
    };
    write_atomically(&arguments.filename, render_snapshot(&result)?.as_bytes())?;
    arguments.outputs.deliver(&result, &model, &checker, &gates, &console::wrote(&arguments.filename))
}

/// Writes a page that lists the errors. A file that is missing, or is no model at all, gets none, so that an
/// earlier report is not lost to a mistyped name.
fn write_errors(error: ReadError, source: &Source, page: &Path) -> Failure {
    let errors = error.all().map(|it| Problem { line: it.line, text: &it.cause, is_fatal: true });
    let warnings = error.warnings.iter().map(|it| Problem { line: it.line, text: &it.text, is_fatal: false });
    let write = |problems: Vec<_>| -> Result<(), Failure> {
        write_atomically(page, render_invalid(source.file_name(), &problems)?.as_bytes())?;
        Ok(console::print(&console::wrote(page))?)
    };
    let written =
        (error.line > Some(1) || !error.further.is_empty()).then(|| write(errors.chain(warnings).collect()));
    let mut failure = Failure::from(error);
    failure.messages.extend(written.and_then(Result::err).into_iter().flat_map(|it| it.messages));
    failure
}
