//! `gemcheck report history`

use std::path::PathBuf;

use super::progress::Terminal;
use super::{Failure, console, storage};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::project::{Extensions, HistoryReport, Settings, parse};
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file, to tell which commits changed it [env: MEMOTE_MODEL]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,

    /// Where to write the report [default: index.html, unless it is published]
    #[arg(long, value_name = "FILE")]
    filename: Option<PathBuf>,

    /// Commit the report, the latest snapshot and a badge to the deployment branch
    #[arg(long)]
    publish: bool,

    /// The folder on that branch to commit them to [default: the top, or gemcheck if another site is there]
    #[arg(long, value_name = "FOLDER", requires = "publish", value_parser = parse::folder_on_branch)]
    publish_folder: Option<String>,

    /// A YAML file of cards and weights, to score every commit by; can be repeated
    #[arg(long, value_name = "FILE")]
    custom_config: Vec<PathBuf>,

    #[command(flatten)]
    storage: storage::Flags,
}

pub fn execute(arguments: &Arguments, mut registry: Registry, settings: &Settings) -> Result<(), Failure> {
    // The layout may name checks that only the stored results have, so its warnings are dropped.
    let layouts = Extensions { custom_config: arguments.custom_config.clone(), ..Extensions::default() };
    layouts.set_layouts(&mut registry, settings)?;
    let model = settings.model_or(arguments.model.as_ref()).ok();
    let file = arguments.filename.clone().or((!arguments.publish).then(|| "index.html".into()));
    file.iter().try_for_each(|file| check_destination(file, &Vec::from_iter(model.as_deref())))?;
    let storage = arguments.storage.options();
    let report = HistoryReport::new(&registry, settings, &storage, model.as_deref(), &Terminal)?;

    let mut closing = format!("The report covers {}.\n", text::counted(report.commits, "commit"));
    if report.unchecked > 0 {
        closing += &format!(
            "{} changed the model without a result; `gemcheck history` fills them in.\n",
            text::counted(report.unchecked, "commit")
        );
    }
    if report.has_mixed_tools {
        closing += "Different tools or versions made the results; `gemcheck history --rewrite` checks every commit alike.\n";
    }
    if let Some(file) = file {
        write_atomically(&file, report.page.as_bytes())?;
        closing += &console::wrote(&file);
    }
    if arguments.publish {
        let place = report.publish(arguments.publish_folder.clone(), settings)?;
        closing += &format!("Committed the reports and the badge to {}.\n", text::printable(&place));
    }
    Ok(console::print(&closing)?)
}
