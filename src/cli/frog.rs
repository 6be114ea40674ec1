//! `gemcheck frog`

use std::io::Read;
use std::path::{Path, PathBuf};

use super::progress::Terminal;
use super::{Failure, console};
use crate::formats::{Fault, decompress, spool};
use crate::output::{check_destination, write_atomically};
use crate::project::{Settings, Source};
use crate::simulation::frog;
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The SBML file [env: MEMOTE_MODEL]
    #[arg(conflicts_with = "verify")]
    model: Option<PathBuf>,

    /// Where to write the archive [default: the model's name, with _FROG.omex]
    #[arg(long, value_name = "FILE", conflicts_with = "verify")]
    filename: Option<PathBuf>,

    /// Recompute this archive, and list what differs
    #[arg(long, value_name = "ARCHIVE")]
    verify: Option<PathBuf>,

    /// How far values may differ, absolutely and relatively
    #[arg(long, value_name = "NUMBER", default_value_t = 1e-3, value_parser = super::flux::share, requires = "verify")]
    tolerance: f64,
}

pub fn execute(arguments: &Arguments, settings: &Settings) -> Result<(), Failure> {
    if let Some(archive) = &arguments.verify {
        return verify(archive, arguments.tolerance);
    }
    let path = settings.model_or(arguments.model.as_ref())?;
    let source = Source::at(&path)?;
    let name = source.file_name();
    let stem = [".gz", ".bz2", ".zip", ".omex", ".xml", ".sbml"]
        .iter()
        .fold(name, |name, end| name.trim_end_matches(end));
    let stem = if ["", "manifest"].contains(&stem) { "model" } else { stem };
    let destination = arguments.filename.clone().unwrap_or_else(|| format!("{stem}_FROG.omex").into());
    check_destination(&destination, &[&path])?;
    let (model, mut sbml) = (source.read_model_with_warnings(&Terminal)?, Vec::new());
    if model.sbml.is_none() {
        return Err(Failure::cannot_run(
            "a FROG archive holds SBML; save the model as SBML first, with `gemcheck convert`",
        ));
    }
    decompress(source.open()?)?.read_to_end(&mut sbml)?;
    write_atomically(&destination, &frog::archive(&model, &sbml, &format!("{stem}.xml"))?)?;
    Ok(console::print(&format!("Wrote {}.\n", destination.display()))?)
}

fn verify(path: &Path, tolerance: f64) -> Result<(), Failure> {
    let source = Source::at(path)?;
    let packed = source.open().and_then(spool).map_err(|error| Fault::from(error).in_file(source.name()))?.0;
    let reports = frog::verify(packed, tolerance)
        .map_err(|cause| Failure::cannot_run(format!("{}: {cause}", source.name())))?;
    for report in &reports {
        let (values, differences) =
            (text::counted(report.values, "value"), text::counted(report.differences.len(), "difference"));
        console::print(&format!("{}: {values}, {differences}\n", text::printable(&report.name)))?;
        report
            .differences
            .iter()
            .try_for_each(|line| console::print(&format!("  {}\n", text::printable(line))))?;
        if !report.unmatched_gene_table.is_empty() {
            console::warning(&format!(
                "{}: no gene deletion in it has any effect, so that table is set aside; {} of it differ \
                 from ours and from the archive's other report",
                report.name,
                text::counted(report.unmatched_gene_table.len(), "value")
            ));
        }
    }
    if reports.iter().any(|report| !report.differences.is_empty()) {
        return Err(Failure::refused("the archive does not reproduce"));
    }
    Ok(console::print("The archive reproduces.\n")?)
}
