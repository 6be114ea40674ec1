//! The terminal. Colour follows `NO_COLOR` and whether the stream is a TTY.

use std::io::{self, IsTerminal, Write};

use anstyle::{AnsiColor, Style};

use super::progress::above_bar;
use crate::text::printable;

/// It is no error if the reader has closed the pipe, as `head` does.
pub fn print(text: &str) -> io::Result<()> {
    above_bar(|| write(anstream::stdout().lock(), text))
}

/// For text that has no colour codes to take out, and must arrive as it is.
pub fn print_raw(text: &str) -> io::Result<()> {
    above_bar(|| write(io::stdout().lock(), text))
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

/// Whether standard error is a terminal that can redraw a line, and not a log.
pub fn is_watched() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The width to wrap text to.
pub fn width() -> usize {
    terminal_size::terminal_size().map_or(100, |(width, _)| usize::from(width.0).clamp(50, 110))
}

fn tell(label: &str, style: Style, text: &str) {
    // There is nowhere left to report a failure to write to standard error.
    let _ = above_bar(|| writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", printable(text)));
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
    let _ = above_bar(|| write(io::stderr().lock(), text));
}
