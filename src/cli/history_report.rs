//! `gemcheck report history`

use std::path::PathBuf;

use super::config::Config;
use super::{Failure, console, extensions, storage};
use crate::checks::Registry;
use crate::output::{check_destination, write_atomically};
use crate::repo::{Repo, timeline};
use crate::report::ci::badge;
use crate::report::{render_history, render_snapshot};
use crate::result::RunResult;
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

    /// A YAML file of cards and weights, to score every commit by; can be repeated
    #[arg(long, value_name = "FILE")]
    custom_config: Vec<PathBuf>,

    #[command(flatten)]
    storage: storage::Flags,
}

pub fn execute(arguments: &Arguments, mut registry: Registry, config: &Config) -> Result<(), Failure> {
    // The checks that it names are in the stored results, so it is no fault that they are not loaded.
    extensions::apply_layouts(arguments.custom_config.clone(), &mut registry, config)?;
    let repo = Repo::here()?;
    let store = arguments.storage.store(&repo, config)?;
    let model = config.model(arguments.model.as_ref()).ok();
    let file = arguments.filename.clone().or((!arguments.publish).then(|| "index.html".into()));
    file.iter().try_for_each(|file| check_destination(file, &Vec::from_iter(model.as_deref())))?;
    if repo.is_shallow() {
        console::warning(
            "this clone is shallow, so older commits are left out; `git fetch --unshallow` gets them",
        );
    }
    let path = model.and_then(|model| repo.relative(&model));
    let history = timeline(&repo, &store, path.as_deref(), |result| registry.complete(result))?;
    if history.points.is_empty() {
        return Err(Failure::cannot_run(format!(
            "no commit has a result in {}; fetch that branch, or run `gemcheck history`",
            store.describe()
        )));
    }
    let title = history.latest.as_ref().map(RunResult::model_title).or(path.as_deref()).unwrap_or("Model");
    let page = render_history(&history, title)?;

    let mut closing = format!("The report covers {}.\n", text::counted(history.points.len(), "commit"));
    if history.unchecked > 0 {
        closing += &format!(
            "{} changed the model without a result; `gemcheck history` fills them in.\n",
            text::counted(history.unchecked, "commit")
        );
    }
    if let Some(file) = file {
        write_atomically(&file, page.as_bytes())?;
        closing += &console::wrote(&file);
    }
    if arguments.publish {
        let mut files = vec![
            ("index.html", page),
            ("badge.svg", badge::render(history.latest.as_ref().map(RunResult::total_score))),
            (".nojekyll", String::new()),
        ];
        files.extend(
            history.latest.as_ref().map(render_snapshot).transpose()?.map(|page| ("snapshot.html", page)),
        );
        store.deployment.commit(&repo, "Update the reports", |_| {
            Ok(files
                .iter()
                .map(|(name, content)| ((*name).to_owned(), content.clone().into_bytes()))
                .collect())
        })?;
        closing += &format!("Committed the reports and the badge to {}.\n", store.deployment.branch);
    }
    Ok(console::print(&closing)?)
}
