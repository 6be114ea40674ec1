//! `gemcheck report collection`

use std::path::PathBuf;

use super::{Failure, console};
use crate::collection::Folder;
use crate::output::{check_destination, write_atomically};
use crate::report::Collection;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder that `gemcheck batch` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// Where to write the report
    #[arg(long, value_name = "FILE", default_value = "index.html")]
    filename: PathBuf,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    check_destination(&arguments.filename, &[])?;
    let (folder, shown) = (Folder(&arguments.folder), arguments.folder.display());
    let unfinished = |error| {
        Failure::cannot_run(format!(
            "{shown} holds no whole batch ({error}); run `gemcheck batch MODELS --out {shown}`, without \
             --shard"
        ))
    };
    let mut collection = Collection::default();
    for name in folder.names().map_err(unfinished)? {
        collection.add(folder.member(&name).map_err(unfinished)?);
    }
    let full_path = arguments.folder.canonicalize()?;
    let page = collection.render(&full_path.file_name().unwrap_or_default().to_string_lossy())?;
    write_atomically(&arguments.filename, page.as_bytes())?;
    Ok(console::print(&console::wrote(&arguments.filename))?)
}
