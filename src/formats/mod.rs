//! Turns the bytes of a model file into a [`Model`].

mod decode;
mod error;
mod export;
mod rule_text;
mod sbml;
mod table;
mod xml;
pub mod yaml;

use std::fs::File;
use std::io::{BufRead, Read};
use std::path::Path;

pub use decode::{decompress, is_compressed, open_text, read_text};
pub use error::Fault;
pub use error::ReadError;
pub use export::export_for_cobrapy;
#[cfg(test)]
pub use rule_text::parse as parse_rule;
pub use sbml::gene_id;
pub use table::{Row, Table};

use crate::model::{Model, Origin};

/// Reads an SBML file, plain or gzipped.
pub fn read_model(path: impl AsRef<Path>) -> Result<Model, ReadError> {
    let path = path.as_ref();
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Fault::from(error).in_file(&name))?;
    Ok(Model { origin: Some(Origin::File(path.to_owned())), ..read_model_from(file, &name)? })
}

/// Reads a model from any source; errors call it `name`.
pub fn read_model_from(source: impl Read, name: &str) -> Result<Model, ReadError> {
    read(source).map_err(|fault| fault.in_file(name))
}

fn read(source: impl Read) -> Result<Model, Fault> {
    let mut text = open_text(source)?;
    if text.fill_buf()?.starts_with(b"version https://git-lfs.github.com/spec/") {
        return Err(Fault::at(1, "this is a Git LFS pointer, not the model; run `git lfs pull`"));
    }
    sbml::read(text)
}
