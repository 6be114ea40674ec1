//! What `run` and `snapshot` do with a result: the summary, the files for CI, and the gates.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::progress::Terminal;
use super::{Failure, console};
use crate::output::{check_destination, write_atomically};
use crate::project::{Baseline, Checker, Gates};
use crate::repo::Repo;
use crate::report::ci::{Artifact, annotations, junit, markdown, render_badge, sarif};
use crate::report::{Comparison, Named, terminal};
use crate::result::RunResult;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Output for CI")]
pub struct Flags {
    /// Write a summary as Markdown; with --baseline, of what changed
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    /// Write JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Write SARIF
    #[arg(long, value_name = "FILE")]
    sarif: Option<PathBuf>,

    /// Write the score as an SVG badge
    #[arg(long, value_name = "FILE")]
    badge: Option<PathBuf>,

    /// Print GitHub annotations that point at the model's lines
    #[arg(long)]
    annotations: bool,
}

impl Flags {
    pub fn check_destinations(&self, model: &Path) -> Result<(), Failure> {
        let paths = [&self.markdown, &self.junit, &self.sarif, &self.badge];
        Ok(paths.into_iter().flatten().try_for_each(|path| check_destination(path, &[model]))?)
    }

    /// If the work stopped before it had a result, puts its errors where CI looks for one.
    pub fn report_failure(&self, failure: &Failure, model: Option<&Path>) {
        if failure.is_gate() {
            return;
        }
        let files = [
            (&self.markdown, markdown::render_errors(&failure.messages)),
            (&self.junit, junit::render_errors(&failure.messages)),
        ];
        // The failure itself is what gets reported, even if these cannot be written.
        for (path, content) in files.iter().filter_map(|(path, content)| Some((path.as_ref()?, content))) {
            _ = check_destination(path, &Vec::from_iter(model))
                .and_then(|()| write_atomically(path, content.as_bytes()));
        }
        if let Some(model) = model.filter(|model| self.annotations && model.is_file()) {
            let own = failure.read_errors.iter().filter(|error| Path::new(&error.file) == model).cloned();
            _ = console::print(&annotations::render_errors(&Vec::from_iter(own), &artifact(model)));
        }
    }

    /// `closing` says what was stored.
    pub fn deliver(
        &self,
        result: &RunResult,
        model: &Path,
        checker: &Checker,
        gates: &Gates,
        closing: &str,
    ) -> Result<(), Failure> {
        let baseline = checker.check_baseline(gates, &Terminal)?;
        let before = baseline.result();
        let objections = gates.objections(result, before);
        let name = model.display().to_string();
        let comparison = gates.baseline().zip(before).map(|(source, before)| {
            Comparison::new(Named { name: source.name(), result: before }, Named { name: &name, result })
        });
        let dropped_baseline = if let Baseline::Dropped(reason) = &baseline { Some(&**reason) } else { None };
        dropped_baseline
            .iter()
            .for_each(|reason| console::warning(&format!("not compared with the base: {reason}")));
        let notes = markdown::GateNotes { objections: &objections, dropped_baseline };

        let write = |path: &Option<PathBuf>, content: &dyn Fn() -> String| {
            path.iter().try_for_each(|path| write_atomically(path, content().as_bytes()))
        };
        write(&self.markdown, &|| match &comparison {
            Some(comparison) => markdown::render_comparisons(std::slice::from_ref(comparison), &notes),
            None => markdown::render(result, &notes),
        })?;
        write(&self.junit, &|| junit::render(result))?;
        write(&self.sarif, &|| sarif::render(result, before, &artifact(model)))?;
        write(&self.badge, &|| render_badge(result))?;

        console::print(&terminal::summary(result, comparison.as_ref(), console::width()))?;
        console::print(closing)?;
        if self.annotations {
            console::print(&annotations::render(result, before, &artifact(model)))?;
        }
        if objections.is_empty() { Ok(()) } else { Err(Failure::gate(objections.join("; "))) }
    }
}

fn artifact(model: &Path) -> Artifact {
    let in_repository = Repo::discover(Path::new(".")).ok().flatten().and_then(|repo| repo.relative(model));
    let mut head = [0; 4];
    let is_readable =
        model.is_file() && std::fs::File::open(model).and_then(|mut file| file.read_exact(&mut head)).is_ok();
    Artifact {
        path: in_repository.unwrap_or_else(|| model.display().to_string()),
        has_lines: is_readable && !crate::formats::is_compressed(&head),
    }
}
