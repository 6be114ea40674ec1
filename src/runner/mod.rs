//! Runs the selected checks in parallel. One that panics or times out is `errored`, and the rest go on.

mod record;

use std::time::Duration;

use rayon::iter::{ParallelBridge, ParallelIterator};
use rustc_hash::FxHashMap;

use self::record::{run_check, run_suite};
use crate::analysis::{Facts, Stated, Statements};
use crate::checks::{self, Check, Registry, Selection, UnknownCheck};
use crate::lp::Limits;
use crate::model::Model;
use crate::result::{Acceptance, CheckResult, Meta, ModelDigest, RunResult, Verdict};

/// Which checks to run, and for how long. The default is all of them, with no time limit.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RunOptions {
    pub(crate) selection: Selection,
    pub(crate) limits: Limits,
    pub(crate) statements: Statements,
    pub(crate) accepted: Vec<Acceptance>,
    /// Whether lists are computed again by the plain method.
    pub(crate) verifies: bool,
}

impl RunOptions {
    /// Leaves out a check or module.
    #[must_use]
    pub fn skip(mut self, name: impl Into<String>) -> Self {
        self.selection.skip.push(name.into());
        self
    }

    /// Runs only this check or module, and any others named in the same way.
    #[must_use]
    pub fn exclusive(mut self, name: impl Into<String>) -> Self {
        self.selection.exclusive.push(name.into());
        self
    }

    /// Limits the time of each linear program.
    #[must_use]
    pub fn solver_timeout(mut self, time: Duration) -> Self {
        self.limits.time = Some(time);
        self
    }
}

/// Where a run's checks go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Threads {
    /// Across the rayon pool.
    All,
    /// On the caller's, which is better when many models are checked at once.
    One,
}

/// Hears of a run's progress, from any thread.
pub trait Progress: Sync {
    fn started(&self, _title: &str) {}
    /// A check has come to this task, compound or other parameter.
    fn reached(&self, _title: &str, _param: &str) {}
    fn finished(&self, _title: &str) {}
}

impl Progress for () {}

impl Registry {
    /// Checks a model, on the threads of the current rayon pool.
    pub fn run(&self, model: &Model, options: &RunOptions) -> Result<RunResult, UnknownCheck> {
        self.validate(&options.selection)?;
        Ok(self.run_validated(model, options, Threads::All, &()))
    }

    pub(crate) fn run_validated(
        &self,
        model: &Model,
        options: &RunOptions,
        threads: Threads,
        progress: &dyn Progress,
    ) -> RunResult {
        let (stated, overrides) = options.statements.resolve(model);
        let facts = Facts::new(model, stated, options.limits);
        let run_all = || self.run_all(&facts, options, threads, progress);
        let (mut finished, digest) = match threads {
            Threads::All => rayon::join(run_all, || ModelDigest::of(model)),
            Threads::One => (run_all(), ModelDigest::of(model)),
        };
        let digest = ModelDigest { kinds: checks::kinds(&facts), ..digest };
        let tests = self.checks.iter().filter_map(|check| finished.remove_entry(&check.id)).collect();
        let mut result = RunResult { meta: Meta::now(), tests, model: Some(digest), ..RunResult::default() };

        let standard = &self.standard_layout;
        let standard_score = if overrides.is_empty() {
            standard.score(&result.tests)
        } else {
            let guessing = Facts::new(model, Stated::default(), options.limits);
            let scored = self.checks.iter().filter(|check| standard.worth(&check.id) > 0.0);
            standard.score(
                &scored
                    .map(|check| {
                        (
                            check.id.clone(),
                            run_check(check, &guessing, options.selection.includes(check), &()),
                        )
                    })
                    .collect(),
            )
        };
        result.overrides = overrides;
        options.accepted.iter().for_each(|acceptance| result.accept(acceptance));
        self.lay_out(&mut result);
        result.standard_score = (!result.overrides.is_empty()).then_some(standard_score);
        result
    }

    fn run_all(
        &self,
        facts: &Facts,
        options: &RunOptions,
        threads: Threads,
        progress: &dyn Progress,
    ) -> FxHashMap<String, CheckResult> {
        let selection = &options.selection;
        let in_suite = |ids: &[String], check: &Check| ids.contains(&check.id) && selection.includes(check);
        let mut queue: Vec<&Check> = self
            .checks
            .iter()
            .filter(|check| !self.suites.iter().any(|(ids, _)| in_suite(ids, check)))
            .collect();
        queue.sort_by_key(|check| check.effort);
        let run = |check: &Check| {
            progress.started(&check.title);
            let mut result = run_check(check, facts, selection.includes(check), progress);
            let has_list = matches!(result.verdict(), Verdict::Passed | Verdict::Failed);
            if let Some(list) = check.list.filter(|_| options.verifies && has_list) {
                progress.reached(&check.title, "verifying");
                result.verification = Some(checks::verify(facts, list));
            }
            progress.finished(&check.title);
            (check.id.clone(), result)
        };
        let from_suites = std::sync::Mutex::new(Vec::new());
        let mut finished: FxHashMap<_, _> = std::thread::scope(|scope| {
            // A suite's thread only waits for another program, so it takes no place in the pool.
            for (ids, suite) in &self.suites {
                let (checks, from_suites): (Vec<&Check>, _) =
                    (self.checks.iter().filter(|check| in_suite(ids, check)).collect(), &from_suites);
                if !checks.is_empty() {
                    scope.spawn(move || {
                        checks.iter().for_each(|check| progress.started(&check.title));
                        let results = run_suite(&**suite, &checks, facts.model());
                        checks.iter().for_each(|check| progress.finished(&check.title));
                        from_suites.lock().iter_mut().for_each(|all| all.extend(results.clone()));
                    });
                }
            }
            match threads {
                // A bridge hands out checks one at a time in this order, which splitting a slice would not.
                Threads::All => queue.into_iter().par_bridge().map(run).collect(),
                Threads::One => queue.into_iter().map(run).collect(),
            }
        });
        finished.extend(from_suites.into_inner().unwrap_or_default());
        finished
    }
}
