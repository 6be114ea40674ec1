//! `gemcheck reference add`, `list` and `remove`

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::progress::Terminal;
use super::{Failure, console};
use crate::project::databases::{self, DATABASES, Database, Installed, Store, megabytes};
use crate::text::printable;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Download a database into your cache, in place of any earlier copy
    Add {
        #[arg(value_name = "NAME", value_parser = database_names(), ignore_case = true)]
        database: &'static Database,

        /// Download from this address, which has the files under the same paths as the database's own
        #[arg(long, value_name = "URL")]
        mirror: Option<String>,

        /// Give up if the server is silent for this long
        #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
        timeout: u32,
    },
    /// Show the installed databases, with their versions and licences
    List,
    /// Delete an installed database and its index
    Remove { name: String },
}

fn database_names() -> impl TypedValueParser<Value = &'static Database> {
    PossibleValuesParser::new(DATABASES.iter().map(|database| database.name)).try_map(|name| {
        DATABASES.iter().find(|it| it.name.eq_ignore_ascii_case(&name)).ok_or("no such database")
    })
}

pub fn execute(command: &Command) -> Result<(), Failure> {
    let text = match command {
        Command::Add { database, mirror, timeout } => {
            let patience = Duration::from_secs((*timeout).into());
            let installed = databases::add(database, mirror.as_deref(), patience, &Terminal)?;
            format!("Installed {}Use it with --reference {}\n", describe(&installed), installed.name)
        }
        Command::List => list(&Store::find()?.list()?),
        Command::Remove { name } => format!("Removed {}\n", printable(&Store::find()?.remove(name)?.name)),
    };
    Ok(console::print(&text)?)
}

fn list(installed: &[Installed]) -> String {
    if installed.is_empty() {
        let names = Vec::from_iter(DATABASES.iter().map(|database| database.name)).join(", ");
        return format!(
            "No database is installed. `gemcheck reference add NAME` downloads one of {names}.\n"
        );
    }
    Vec::from_iter(installed.iter().map(describe)).join("\n")
}

fn describe(Installed { name, folder, bytes, about }: &Installed) -> String {
    let mut rows = Vec::new();
    if let Some(about) = about {
        let version = about.version.as_deref().unwrap_or("not stated");
        rows.push(("version", format!("{version}, downloaded on {}", about.downloaded)));
        rows.extend([("licence", about.licence.clone()), ("", about.licence_address.clone())]);
    }
    rows.push(("folder", format!("{} ({})", folder.display(), megabytes(*bytes))));
    let title = about.as_ref().map(|it| format!(" ({})", it.title)).unwrap_or_default();
    let rows: String =
        rows.iter().map(|(label, text)| format!("  {label:<9}{}\n", printable(text))).collect();
    format!("{}\n{rows}", printable(&format!("{name}{title}")))
}
