//! What the server has to show: the page, and how far a check has come.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};

use crate::cli::progress::Terminal;
use crate::project::watch::Checked;
use crate::runner::Progress;

#[derive(Default)]
pub struct Site {
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    version: String,
    page: Arc<str>,
    checked: Option<Arc<Checked>>,
    /// While a save is checked, the number of checks that have ended and the number of all.
    progress: Option<[usize; 2]>,
}

impl Site {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn publish(&self, version: String, page: String, checked: Option<Arc<Checked>>) {
        *self.lock() = State { version, page: page.into(), checked, progress: None };
    }

    /// The page says that a check is under way from now until the next one is published.
    pub fn while_checking<T>(&self, check: impl FnOnce(&dyn Progress) -> T) -> T {
        self.lock().progress = Some([0, 0]);
        check(self)
    }

    pub fn page(&self) -> Arc<str> {
        Arc::clone(&self.lock().page)
    }

    pub fn checked(&self) -> Option<Arc<Checked>> {
        self.lock().checked.clone()
    }

    /// What `templates/watch.js` asks for several times a second.
    pub fn status(&self) -> Value {
        let state = self.lock();
        json!({ "version": state.version, "progress": state.progress })
    }
}

/// The page has a model's warnings, so the terminal does not repeat them on each save.
impl Progress for Site {
    fn begin(&self, steps: usize) {
        self.lock().progress = Some([0, steps]);
        Terminal.begin(steps);
    }

    fn started(&self, title: &str) {
        Terminal.started(title);
    }

    fn reached(&self, title: &str, param: &str) {
        Terminal.reached(title, param);
    }

    fn finished(&self, title: &str) {
        self.lock().progress.iter_mut().for_each(|[ended, _]| *ended += 1);
        Terminal.finished(title);
    }

    fn end(&self) {
        Terminal.end();
    }
}
