//! Runs the selected checks in parallel. One that panics or times out is `errored`, and the rest go on.

mod mending;
mod options;
mod progress;
mod record;
#[cfg(test)]
mod tests;

use rayon::iter::{ParallelBridge, ParallelIterator};
use rustc_hash::FxHashMap;

pub use self::options::RunOptions;
pub use self::progress::Progress;
use self::record::{run_check, run_suite};
use crate::analysis::{Facts, Memory, Stated};
use crate::checks::{self, Check, Registry, UnknownCheck};
use crate::lp::SolverOptions;
use crate::model::Model;
use crate::result::{CheckResult, ModelDigest, Override, RunResult, Verdict};

/// Where a run's checks go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Threads {
    /// Across the rayon pool.
    All,
    /// On the caller's, which is better when many models are checked at once.
    One,
}

impl Registry {
    /// Checks a model, on the threads of the current rayon pool.
    pub fn run(&self, model: &Model, options: &RunOptions) -> Result<RunResult, UnknownCheck> {
        self.run_with_progress(model, options, &())
    }

    /// The same, telling `progress` of each check as it starts and ends.
    pub fn run_with_progress(
        &self,
        model: &Model,
        options: &RunOptions,
        progress: &dyn Progress,
    ) -> Result<RunResult, UnknownCheck> {
        self.validate(&options.selection)?;
        options.accepted.iter().try_for_each(|it| self.named(&it.check).map(drop))?;
        progress.begin(self.checks.len());
        let result = self.run_validated(model, options, Threads::All, progress);
        progress.end();
        Ok(result)
    }

    /// A model's score, from only the checks that count towards the standard one.
    pub(crate) fn score(&self, model: &Model, memory: &Memory) -> f64 {
        let scored = self.checks.iter().filter(|check| self.standard_layout.worth(&check.id) > 0.0);
        let options = scored
            .fold(RunOptions { memory: Some(memory.clone()), ..RunOptions::default() }, |options, check| {
                options.exclusive(&check.id)
            });
        self.run_validated(model, &options, Threads::All, &()).total_score()
    }

    pub(crate) fn run_validated(
        &self,
        model: &Model,
        options: &RunOptions,
        threads: Threads,
        progress: &dyn Progress,
    ) -> RunResult {
        let (stated, applied) = options.statements.resolve(model);
        let may_start_threads = threads == Threads::All && rayon::current_num_threads() > 1;
        let solver_options = SolverOptions { may_start_threads, ..options.solver_options };
        let facts = Facts::new(model, stated, solver_options)
            .with_reference(&options.reference)
            .with_memory(options.memory.as_ref());
        let run_all = || self.run_all(&facts, options, threads, progress);
        let (mut finished, digest) = match threads {
            Threads::All => rayon::join(run_all, || ModelDigest::of(model)),
            Threads::One => (run_all(), ModelDigest::of(model)),
        };
        let digest = ModelDigest { kinds: checks::kinds(&facts), ..digest };
        let tests = self.checks.iter().filter_map(|check| finished.remove_entry(&check.id)).collect();
        let mut result =
            RunResult { meta: options.meta(), tests, model: Some(digest), ..RunResult::default() };

        let standard = &self.standard_layout;
        let standard_score = if applied.is_empty() {
            standard.score(&result.tests)
        } else {
            let guessing =
                Facts::new(model, Stated::default(), solver_options).with_memory(options.memory.as_ref());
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
        result.overrides.extend(applied.into_iter().map(|it| Override {
            setting: it.setting.to_owned(),
            value: it.id,
            reason: String::new(),
            problem: it.problem,
        }));
        for acceptance in &options.accepted {
            for check in self.named(&acceptance.check).unwrap_or_default() {
                result.accept(&check.id, acceptance);
            }
        }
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
        queue.sort_by_key(|check| check.start);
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
            // A suite's thread only waits for another program, so it need not be one of the pool.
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
