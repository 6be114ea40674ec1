//! Many results along a commit graph, each cut down to what a history needs.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::{CheckResult, Fault, Override, RunResult, Score, Severity, Verdict};

#[derive(Debug, Clone)]
pub struct CommitInfo {
    pub sha: String,
    pub author: String,
    pub email: String,
    /// As memote writes it: `2026-01-31 12:00:00+01:00`.
    pub authored_on: String,
    /// The same in seconds since 1970.
    pub time: i64,
    pub message: String,
}

#[derive(Default)]
pub struct History {
    /// Parents before children.
    pub points: Vec<Point>,
    /// Each branch's latest points, that of its own line first.
    pub branches: IndexMap<String, Vec<usize>>,
    /// The place in `branches` of the one that a badge speaks for.
    pub default_branch: usize,
    /// That branch's latest result.
    pub latest: Option<RunResult>,
    /// How many commits changed the model but have no result.
    pub unchecked: usize,
    /// A summary, or why there is none.
    pub summaries: Vec<Result<Summary, String>>,
    /// Every check that some result has, by id.
    pub checks: IndexMap<String, CheckLabel>,
    pub section_titles: IndexMap<String, String>,
    // Most faults, and most lists of them, are the same from commit to commit, so each is kept once.
    pub faults: IndexSet<Fault>,
    lists: FxHashSet<Arc<[u32]>>,
}

/// A commit that has a result.
pub struct Point {
    pub commit: CommitInfo,
    /// The nearest earlier points, that of the first parent first.
    pub parents: Vec<usize>,
    pub tags: Vec<String>,
    pub summary: usize,
}

pub struct CheckLabel {
    pub title: String,
    pub severity: Severity,
    /// Readable names of its parameters.
    pub params: IndexMap<String, String>,
}

pub struct Summary {
    pub tool: String,
    pub score: Score,
    pub standard_score: Option<f64>,
    pub overrides: Vec<Override>,
    /// By place in [`History::checks`].
    pub checks: IndexMap<usize, CheckSummary>,
}

pub struct CheckSummary {
    pub verdict: Verdict,
    /// Whether it ran to the end for every parameter.
    pub is_whole: bool,
    /// The figure to plot: the length of its list, or its number.
    pub value: Option<f64>,
    /// Places in [`History::faults`], sorted.
    pub faults: Arc<[u32]>,
}

impl History {
    /// Returns the summary's place.
    pub fn summarise(&mut self, result: Result<RunResult, String>) -> usize {
        let summary = result.map(|result| {
            self.section_titles
                .extend(result.layout.sections().iter().map(|(id, card)| (id.clone(), card.title.clone())));
            let placed = result.layout.all_cards().flat_map(|(_, card)| &card.cases);
            let checks = placed.filter_map(|id| Some(self.summarise_check(id, result.check(id)?))).collect();
            Summary {
                tool: result.meta.tool(),
                standard_score: result.standard_score.map(|score| score.total_score),
                score: result.score,
                overrides: result.overrides,
                checks,
            }
        });
        self.summaries.push(summary);
        self.summaries.len() - 1
    }

    fn summarise_check(&mut self, id: &str, check: &CheckResult) -> (usize, CheckSummary) {
        let params = check
            .cases
            .iter()
            .filter_map(|case| Some((case.param.clone()?, check.label(case)?.to_owned())))
            .collect();
        let title = if check.title.is_empty() { id } else { &check.title }.to_owned();
        let (place, _) =
            self.checks.insert_full(id.to_owned(), CheckLabel { title, severity: check.severity(), params });
        let mut faults: Vec<u32> =
            check.faults().into_iter().map(|fault| self.faults.insert_full(fault).0 as u32).collect();
        faults.sort_unstable();
        let faults = self.lists.get(&faults[..]).cloned().unwrap_or_else(|| faults.into());
        self.lists.insert(Arc::clone(&faults));
        let is_whole = check.selected && check.cases.iter().all(|case| case.verdict != Verdict::Errored);
        (place, CheckSummary { verdict: check.verdict(), is_whole, value: figure(check), faults })
    }

    pub fn summary(&self, point: usize) -> Option<&Summary> {
        self.summaries[self.points[point].summary].as_ref().ok()
    }
}

fn figure(check: &CheckResult) -> Option<f64> {
    let is_list = |data: &serde_json::Value| {
        data.as_array().is_some_and(|items| !items.iter().any(serde_json::Value::is_number))
    };
    let lengths = check
        .cases
        .iter()
        .filter(|case| is_list(&case.data))
        .filter_map(|case| case.data.as_array())
        .map(|items| items.len() as f64);
    let number =
        || check.cases.iter().find_map(|case| case.data.as_f64().or(case.data.as_bool().map(f64::from)));
    let metric = || check.cases.iter().find(|case| !case.data.is_null() && !case.data.is_string())?.metric;
    lengths.reduce(|sum, length| sum + length).or_else(number).or_else(metric)
}
