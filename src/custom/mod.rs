//! Checks made from users' files: Python tests, rules, tasks, experiments, and the layout that scores them.

pub mod experiments;
mod form;
pub mod layout;
pub mod python;
pub mod rules;
pub mod tasks;
pub mod thermodynamics;

use std::path::{Path, PathBuf};

pub use form::Problems;

/// The files in a folder and below it, in order. Hidden folders and Python's own are passed over.
pub fn files_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut entries = folder.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        if !entry.file_type()?.is_dir() {
            files.push(entry.path());
        } else if entry.file_name() != "__pycache__" && !entry.path().join("pyvenv.cfg").exists() {
            files.extend(files_in(&entry.path())?);
        }
    }
    Ok(files)
}
