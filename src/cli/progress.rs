//! Progress on standard error: a bar on a terminal, and elsewhere a line now and then.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::runner::Progress;
use crate::text::printable;

/// A log has no bar, so a run that goes on this long says where it is.
const QUIET_FOR: Duration = Duration::from_secs(15);

/// It goes when dropped.
pub struct Bar {
    bar: ProgressBar,
    state: Mutex<State>,
}

struct State {
    /// What is running, each with the part that it has reached.
    running: Vec<(String, Option<String>)>,
    last_line: Instant,
}

impl State {
    fn describe(&self) -> String {
        let describe = |(title, part): &(String, Option<String>)| match part {
            Some(part) => format!("{title}: {part}"),
            None => title.clone(),
        };
        printable(&Vec::from_iter(self.running.iter().map(describe)).join(", "))
    }
}

impl Bar {
    pub fn new(steps: usize) -> Self {
        let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(steps as u64).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, state: Mutex::new(State { running: Vec::new(), last_line: Instant::now() }) }
    }

    pub fn warn(&self, text: &str) {
        self.bar.suspend(|| console::warning(text));
    }

    fn update(&self, change: impl FnOnce(&mut Vec<(String, Option<String>)>)) {
        let Ok(mut state) = self.state.lock() else { return };
        change(&mut state.running);
        self.bar.set_message(state.describe());
        if self.bar.is_hidden() && state.last_line.elapsed() >= QUIET_FOR && !state.running.is_empty() {
            state.last_line = Instant::now();
            let (done, all) = (self.bar.position(), self.bar.length().unwrap_or_default());
            console::note(&format!("{done} of {all} done; now {}", state.describe()));
        }
    }
}

impl Progress for Bar {
    fn started(&self, title: &str) {
        self.update(|running| running.push((title.to_owned(), None)));
    }

    fn reached(&self, title: &str, param: &str) {
        self.update(|running| {
            running.iter_mut().filter(|it| it.0 == title).for_each(|it| it.1 = Some(param.to_owned()));
        });
    }

    fn finished(&self, title: &str) {
        self.bar.inc(1);
        self.update(|running| running.retain(|other| other.0 != title));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_names_the_task_that_a_check_has_reached() {
        let bar = Bar::new(2);
        ["Loops", "Metabolic tasks"].into_iter().for_each(|title| bar.started(title));
        bar.reached("Metabolic tasks", "11 Reduction potential");
        assert_eq!(bar.bar.message(), "Loops, Metabolic tasks: 11 Reduction potential");
        bar.finished("Loops");
        assert_eq!(
            (bar.bar.position(), bar.bar.message().as_str()),
            (1, "Metabolic tasks: 11 Reduction potential")
        );
    }
}
