//! Runs the selected checks in parallel. One that panics or times out is `errored`, and the rest go on.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::analysis::Facts;
use crate::checks::{Check, Outcome, Registry, Selection, UnknownCheck};
use crate::lp::Limits;
use crate::model::Model;
use crate::result::{Case, CheckResult, Finding, Meta, ModelDigest, NO_PARAMETER, RunResult, Score};

/// Which checks to run, and for how long. The default is all of them, with no time limit.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RunOptions {
    pub(crate) selection: Selection,
    pub(crate) limits: Limits,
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
        let facts = Facts::new(model, options.limits);
        let mut queue: Vec<(usize, &Check)> = self.checks.iter().enumerate().collect();
        queue.sort_by_key(|(_, check)| check.effort);
        // A bridge hands out checks one at a time in this order, which splitting a slice would not.
        let run = |(place, check): (usize, &Check)| {
            progress.started(&check.title);
            let result = run_check(check, &facts, options.selection.includes(check));
            progress.finished(&check.title);
            (place, check.id.clone(), result)
        };
        let mut finished: Vec<_> = match threads {
            Threads::All => queue.into_iter().par_bridge().map(run).collect(),
            Threads::One => queue.into_iter().map(run).collect(),
        };
        finished.sort_by_key(|(place, ..)| *place);

        let mut result = RunResult {
            meta: Meta::now(),
            tests: finished.into_iter().map(|(_, id, result)| (id, result)).collect(),
            score: Score::default(),
            layout: self.layout.clone(),
            model: Some(ModelDigest::of(model)),
        };
        result.layout.place_the_rest(result.tests.keys());
        result.score = result.compute_score();
        result
    }
}

fn run_check(check: &Check, facts: &Facts, selected: bool) -> CheckResult {
    let mut result = CheckResult {
        title: check.title.clone(),
        summary: check.summary.clone(),
        cases: Vec::new(),
        findings: Vec::new(),
        format_type: check.format.as_str().to_owned(),
        about: Some(check.about.clone()),
        selected,
    };
    let judge = |place| {
        if !selected {
            return Outcome::skipped("Not selected for this run.");
        }
        let judged = guarded(|| (check.judge)(facts, place));
        judged.map_or_else(Outcome::errored, |judged| {
            judged.unwrap_or_else(|error| Outcome::errored(format!("Could not decide: {error}.")))
        })
    };
    let Some(parameters) = &check.parameters else {
        record(&mut result, None, || judge(0));
        return result;
    };
    match guarded(|| (parameters.list)(facts)) {
        Ok(names) if names.is_empty() => {
            record(&mut result, Some(NO_PARAMETER.to_owned()), || Outcome::skipped(parameters.when_none))
        }
        Ok(names) => names
            .into_iter()
            .enumerate()
            .for_each(|(place, name)| record(&mut result, Some(name), || judge(place))),
        Err(crash) => record(&mut result, Some(NO_PARAMETER.to_owned()), || Outcome::errored(crash)),
    }
    result
}

fn record(result: &mut CheckResult, param: Option<String>, judge: impl FnOnce() -> Outcome) {
    let start = Instant::now();
    let outcome = judge();
    result
        .findings
        .extend(outcome.findings.into_iter().map(|finding| Finding { param: param.clone(), ..finding }));
    result.cases.push(Case {
        data: outcome.data,
        metric: Some(outcome.metric)
            .filter(|metric| metric.is_finite() && param.as_deref() != Some(NO_PARAMETER)),
        verdict: outcome.verdict,
        message: outcome.message,
        duration: start.elapsed().as_micros() as f64 / 1e6,
        param,
    });
}

fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let describe = |payload: Box<dyn Any + Send>| {
        let text =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("The check crashed: {}.", text.unwrap_or("no reason was given"))
    };
    catch_unwind(AssertUnwindSafe(work)).map_err(describe)
}
