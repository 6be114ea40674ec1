//! The terminal. Colour follows `NO_COLOR` and whether the stream is a TTY.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

pub use super::progress::Bar;
use crate::model::Model;
use crate::text::{counted, printable};

const WARNINGS_SHOWN: usize = 5;

/// A reader that has gone, as `head` does, is no error.
pub fn print(text: &str) -> io::Result<()> {
    write(anstream::stdout().lock(), text)
}

/// For text that has no colour codes to take out, and must arrive as it is.
pub fn print_raw(text: &str) -> io::Result<()> {
    write(io::stdout().lock(), text)
}

fn write(mut out: impl Write, text: &str) -> io::Result<()> {
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

pub fn wrote(report: &std::path::Path) -> String {
    format!("Wrote {}; open it in a browser.\n", report.display())
}

/// The width to wrap text to.
pub fn width() -> usize {
    terminal_size::terminal_size().map_or(100, |(width, _)| usize::from(width.0).clamp(50, 110))
}

fn tell(label: &str, style: Style, text: &str) {
    // There is nowhere left to report a failure to write to standard error.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", printable(text));
}

pub fn error(text: &str) {
    tell("error", AnsiColor::Red.on_default().bold(), text);
}

pub fn warning(text: &str) {
    tell("warning", AnsiColor::Yellow.on_default().bold(), text);
}

pub fn note(text: &str) {
    tell("note", Style::new().bold(), text);
}

/// Text for people, on standard error, where standard output may be going to a program.
pub fn aside(text: &str) {
    let _ = write(io::stderr().lock(), text);
}

pub fn model_warnings(model: &Model, file: &str) {
    for it in model.warnings.iter().take(WARNINGS_SHOWN) {
        warning(&format!(
            "{file}{}: {}",
            it.line.map(|line| format!(":{line}")).unwrap_or_default(),
            it.text
        ));
    }
    if model.warnings.len() > WARNINGS_SHOWN {
        note(&format!("test_sbml_validity lists all {}", counted(model.warnings.len(), "warning")));
    }
}
