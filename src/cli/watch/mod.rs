//! `gemcheck watch`

pub mod request;
mod server;
mod site;

use std::path::PathBuf;
use std::sync::Arc;

use self::server::Server;
use self::site::Site;
use super::progress::{Terminal, while_working};
use super::{Failure, checking, console};
use crate::checks::Registry;
use crate::project::Settings;
use crate::project::watch::{Checked, Watcher};
use crate::report::{Named, Save};
use crate::text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file [env: MEMOTE_MODEL]
    model: Option<PathBuf>,

    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long)]
    port: Option<u16>,

    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,

    #[command(flatten)]
    checking: checking::Flags,
}

/// The saves that could be checked, each with its time of day: the last one, and the one before.
#[derive(Default)]
struct GoodSaves {
    latest: Option<(String, Arc<Checked>)>,
    previous: Option<(String, Arc<Checked>)>,
}

/// It returns only if it fails. Ctrl-C ends it, and there is nothing to save or to clean up.
pub fn execute(arguments: &Arguments, registry: Registry, settings: &Settings) -> Result<(), Failure> {
    let model = settings.model_or(arguments.model.as_ref())?;
    let start = || Watcher::new(&model, registry, settings, arguments.checking.options(), &Terminal);
    let mut watcher = while_working("loading the checks", start)?;
    let (site, file, mut saves) =
        (Arc::new(Site::default()), model.display().to_string(), GoodSaves::default());
    publish(&site, &file, &saves, &time_of_day(), &[])?;

    let address = Server::bind(arguments.port)?.serve(Arc::clone(&site));
    console::print(&format!(
        "Watching {}. The report is at {address}\nCtrl-C stops.\n",
        text::printable(&file)
    ))?;
    if !arguments.no_open {
        open_browser(&address);
    }
    loop {
        let time = time_of_day();
        let check = || site.while_checking(|progress| watcher.check(progress));
        let errors = match while_working("checking the model", check) {
            Ok(checked) => {
                saves.previous = saves.latest.replace((time.clone(), Arc::new(checked)));
                Vec::new()
            }
            Err(error) => error.messages().to_vec(),
        };
        let summary = publish(&site, &file, &saves, &time, &errors)?;
        console::print(&format!("{time}  {}\n", text::printable(&summary)))?;
        errors.iter().for_each(|error| console::error(error));
        watcher.wait_for_change();
    }
}

/// Puts a new page on the site, and returns a line for the terminal.
fn publish(
    site: &Site,
    file: &str,
    saves: &GoodSaves,
    time: &str,
    errors: &[String],
) -> Result<String, Failure> {
    let [latest, previous] = [&saves.latest, &saves.previous]
        .map(|save| save.as_ref().map(|(name, checked)| Named { name, result: &checked.result }));
    // The clock, unlike a counter, also tells this run's pages from those of an earlier run on the same port.
    let version = jiff::Timestamp::now().as_nanosecond().to_string();
    let save = Save { version: &version, file, time, errors, latest, previous }.render()?;
    site.publish(version, save.page, saves.latest.as_ref().map(|it| Arc::clone(&it.1)));

    let scored = latest.filter(|it| errors.is_empty() && !it.result.is_limited());
    let score = scored.map(|it| format!("Score {}.", text::percent(it.result.total_score())));
    Ok(Vec::from_iter(score.into_iter().chain([save.headline]).chain(save.worst)).join(" "))
}

fn time_of_day() -> String {
    jiff::ZonedDateTime::now().strftime("%H:%M:%S").to_string()
}

fn open_browser(address: &str) {
    let opened = match std::env::var("BROWSER").ok().filter(|program| !program.is_empty()) {
        Some(program) => open::with_detached(address, program),
        None => open::that_detached(address),
    };
    if opened.is_err() {
        console::note("no browser could be started; open that address in one");
    }
}
