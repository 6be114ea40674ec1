//! The terminal. Colour follows `NO_COLOR` and whether the stream is a TTY.

use std::io::{self, Write};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

use crate::model::Model;
use crate::runner::Progress;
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

/// A progress bar on standard error, if that is a terminal. It goes when dropped.
pub struct Bar {
    bar: ProgressBar,
    running: std::sync::Mutex<Vec<String>>,
}

impl Bar {
    pub fn new(steps: usize) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(steps as u64).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, running: Default::default() }
    }

    pub fn warn(&self, text: &str) {
        self.bar.suspend(|| warning(text));
    }

    fn update(&self, change: impl FnOnce(&mut Vec<String>)) {
        if let Ok(mut running) = self.running.lock() {
            change(&mut running);
            self.bar.set_message(printable(&running.join(", ")));
        }
    }
}

impl Progress for Bar {
    fn started(&self, title: &str) {
        self.update(|running| running.push(title.to_owned()));
    }

    fn finished(&self, title: &str) {
        self.update(|running| running.retain(|other| other != title));
        self.bar.inc(1);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
