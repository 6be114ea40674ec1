//! Many models checked as one batch: which files those are, and the folder that their results go in.

mod folder;
mod inputs;

pub use folder::Folder;
pub use inputs::{Input, Shard, files_under, inputs};
