//! Progress on standard error: a bar on a terminal, and elsewhere a line now and then.
//!
//! A process has one standard error, so this keeps one state for it. A thread of its own shows that state,
//! so a step that takes minutes is not silent either.

use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::runner::Progress;
use crate::text::printable;

const TICK: Duration = Duration::from_millis(250);
/// Work that has no steps shows on a terminal after this long.
const SPINNER_AFTER: Duration = Duration::from_secs(2);
/// A log has no bar. It gets a line after the first of these times, and further lines the second apart.
const LINES_AFTER: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(10)];

static WORK: Mutex<Option<Work>> = Mutex::new(None);

fn work() -> MutexGuard<'static, Option<Work>> {
    WORK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `action`, and says that it is `doing` that if it takes long.
pub fn while_working<T>(doing: &'static str, action: impl FnOnce() -> T) -> T {
    static TICKER: Once = Once::new();
    // Without this thread the work is only quieter.
    TICKER.call_once(|| _ = std::thread::Builder::new().spawn(tick_for_ever));
    *work() = Some(Work::new(doing));
    let outcome = action();
    *work() = None;
    outcome
}

/// Runs `action`, such as a question to the user, and shows nothing meanwhile.
pub fn while_paused<T>(action: impl FnOnce() -> T) -> T {
    let paused = work().take().map(|work| work.doing);
    let outcome = action();
    *work() = paused.map(Work::new);
    outcome
}

/// Takes the bar off the screen while `print` runs.
pub fn above_bar<T>(print: impl FnOnce() -> T) -> T {
    match work().as_ref().and_then(|work| work.bar.as_ref()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

fn tick_for_ever() {
    loop {
        std::thread::sleep(TICK);
        let line = work().as_mut().and_then(|work| work.tick(Instant::now()));
        line.iter().for_each(|line| console::note(line));
    }
}

struct Work {
    doing: &'static str,
    /// How many steps are done, and how many there are, while the work has steps.
    steps: Option<(usize, usize)>,
    /// What is running, each with the part that it has reached.
    running: Vec<(String, Option<String>)>,
    /// The part that work without steps has reached.
    part: Option<String>,
    bar: Option<ProgressBar>,
    started: Instant,
    next_line: Instant,
}

impl Work {
    fn new(doing: &'static str) -> Self {
        let started = Instant::now();
        let next_line = started + LINES_AFTER[0];
        Self { doing, steps: None, running: Vec::new(), part: None, bar: None, started, next_line }
    }

    fn describe(&self) -> String {
        let describe = |title: &str, part: &Option<String>| match part {
            Some(part) => format!("{title}: {part}"),
            None => title.to_owned(),
        };
        let running = Vec::from_iter(self.running.iter().map(|it| describe(&it.0, &it.1)));
        printable(&if running.is_empty() { describe(self.doing, &self.part) } else { running.join(", ") })
    }

    /// Brings the bar up to date, or returns a line if one is due in a log.
    fn tick(&mut self, now: Instant) -> Option<String> {
        if console::is_watched() {
            if self.steps.is_some() || now >= self.started + SPINNER_AFTER {
                self.draw();
            }
            return None;
        }
        self.line_due(now)
    }

    fn line_due(&mut self, now: Instant) -> Option<String> {
        (now >= self.next_line).then(|| {
            self.next_line = now + LINES_AFTER[1];
            let done =
                self.steps.map(|(done, all)| format!("{done} of {all} done; now ")).unwrap_or_default();
            format!("after {} s, {done}{}", (now - self.started).as_secs(), self.describe())
        })
    }

    fn draw(&mut self) {
        let (message, steps, elapsed) = (self.describe(), self.steps, self.started.elapsed());
        let bar = self.bar.get_or_insert_with(|| {
            let start = if steps.is_some() { "{bar:24} {pos}/{len}" } else { "{spinner}" };
            let style = ProgressStyle::with_template(&format!("{start} {{elapsed}} {{wide_msg}}"));
            let bar = ProgressBar::new(steps.unwrap_or_default().1 as u64).with_elapsed(elapsed);
            bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_position(steps.unwrap_or_default().0 as u64);
        bar.set_message(message);
        bar.tick();
    }

    fn set_steps(&mut self, steps: Option<(usize, usize)>) {
        self.bar.take().inspect(ProgressBar::finish_and_clear);
        self.steps = steps;
        self.running.clear();
    }

    fn reach(&mut self, title: &str, part: &str) {
        let own = self.running.iter_mut().find(|it| it.0 == title).map(|it| &mut it.1);
        *own.unwrap_or(&mut self.part) = Some(part.to_owned());
    }

    fn finish(&mut self, title: &str) {
        self.steps.iter_mut().for_each(|steps| steps.0 += 1);
        self.running.retain(|other| other.0 != title);
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        self.set_steps(None);
    }
}

/// Shows warnings and notes, and the steps of the work that [`while_working`] runs.
pub struct Terminal;

impl Progress for Terminal {
    fn begin(&self, steps: usize) {
        work().iter_mut().for_each(|work| work.set_steps(Some((0, steps))));
    }

    fn started(&self, title: &str) {
        work().iter_mut().for_each(|work| work.running.push((title.to_owned(), None)));
    }

    fn reached(&self, title: &str, param: &str) {
        work().iter_mut().for_each(|work| work.reach(title, param));
    }

    fn finished(&self, title: &str) {
        work().iter_mut().for_each(|work| work.finish(title));
    }

    fn end(&self) {
        work().iter_mut().for_each(|work| work.set_steps(None));
    }

    fn warning(&self, text: &str) {
        console::warning(text);
    }

    fn note(&self, text: &str) {
        console::note(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_hears_what_is_running_although_no_step_starts_or_ends() {
        let mut work = Work::new("checking");
        let started = work.started;
        let line_at = |work: &mut Work, seconds| work.line_due(started + Duration::from_secs(seconds));
        assert_eq!(line_at(&mut work, 4), None);
        assert_eq!(line_at(&mut work, 5).unwrap(), "after 5 s, checking");

        work.set_steps(Some((0, 2)));
        work.running.extend(["Loops", "Tasks"].map(|title| (title.to_owned(), None)));
        work.reach("Tasks", "11 Reduction potential");
        assert_eq!(line_at(&mut work, 14), None);
        let line = line_at(&mut work, 15).unwrap();
        assert_eq!(line, "after 15 s, 0 of 2 done; now Loops, Tasks: 11 Reduction potential");
        work.finish("Loops");
        assert_eq!(
            line_at(&mut work, 25).unwrap(),
            "after 25 s, 1 of 2 done; now Tasks: 11 Reduction potential"
        );

        work.set_steps(None);
        work.reach("Mending", "directions");
        assert_eq!(line_at(&mut work, 35).unwrap(), "after 35 s, checking: directions");
    }
}
