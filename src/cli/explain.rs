//! `gemcheck list` and `gemcheck explain`

use super::progress::Terminal;
use super::{Failure, console, extensions};
use crate::checks::{Check, Registry};
use crate::project::Settings;
use crate::report::manual::{self, Entry};

#[derive(clap::Args)]
pub struct ListArguments {
    /// Print the full documentation of every check, as Markdown
    #[arg(long)]
    markdown: bool,

    #[command(flatten)]
    extensions: extensions::Flags,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A check's id, or a module
    check: String,

    #[command(flatten)]
    extensions: extensions::Flags,
}

fn entry(check: &Check) -> Entry<'_> {
    Entry {
        id: &check.id,
        title: &check.title,
        summary: &check.summary,
        about: &check.about,
        example: &check.example,
    }
}

pub fn list(arguments: &ListArguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let registry = arguments.extensions.options().extend(registry, settings, &Terminal)?;
    let layout = registry.layout(registry.checks.iter().map(|check| &check.id));
    let entries: Vec<_> = registry.checks.iter().map(entry).collect();
    let write = if arguments.markdown { manual::markdown } else { manual::list };
    Ok(console::print(&write(&entries, &layout))?)
}

pub fn explain(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let registry = arguments.extensions.options().extend(registry, settings, &Terminal)?;
    let layout = registry.layout(registry.checks.iter().map(|check| &check.id));
    let checks = registry
        .named(&arguments.check)
        .or_else(|unknown| registry.named(&format!("test_{}", arguments.check)).map_err(|_| unknown))?;
    let pages: Vec<_> = checks
        .into_iter()
        .map(|check| manual::explanation(&entry(check), &layout, console::width()))
        .collect();
    Ok(console::print(&pages.join("\n"))?)
}
