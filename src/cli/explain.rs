//! `gemcheck list` and `gemcheck explain`

use super::{Failure, console};
use crate::checks::{Check, Registry};
use crate::report::manual::{self, Entry};

#[derive(clap::Args)]
pub struct ListArguments {
    /// Print the full documentation of every check, as Markdown
    #[arg(long)]
    markdown: bool,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A check's id, or a module
    check: String,
}

fn entry(check: &Check) -> Entry<'_> {
    Entry { id: &check.id, title: &check.title, summary: &check.summary, about: &check.about }
}

pub fn list(arguments: &ListArguments, registry: &Registry) -> Result<(), Failure> {
    let entries: Vec<_> = registry.checks.iter().map(entry).collect();
    let write = if arguments.markdown { manual::markdown } else { manual::list };
    Ok(console::print(&write(&entries, &registry.layout))?)
}

pub fn explain(arguments: &Arguments, registry: &Registry) -> Result<(), Failure> {
    let checks = registry
        .named(&arguments.check)
        .or_else(|unknown| registry.named(&format!("test_{}", arguments.check)).map_err(|_| unknown))?;
    let pages: Vec<_> = checks
        .into_iter()
        .map(|check| manual::explanation(&entry(check), &registry.layout, console::width()))
        .collect();
    Ok(console::print(&pages.join("\n"))?)
}
