//! Why a file could not be read, and where.

use std::io;

/// A file that could not be read: displays as `file:line: cause`.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line at fault, if there is one.
    pub line: Option<u32>,
    /// What is wrong.
    pub cause: String,
}

/// A [`ReadError`] from code that does not know the file's name.
#[derive(Debug)]
pub struct Fault {
    line: Option<u32>,
    cause: String,
}

impl Fault {
    pub fn at(line: u32, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.to_owned(), line: self.line, cause: self.cause }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            _ => format!("cannot be read: {error}"),
        };
        Self { line: None, cause }
    }
}
