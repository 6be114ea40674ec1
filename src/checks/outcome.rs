//! What a check says about a model.

use serde_json::Value;

use crate::model::{GeneIndex, MetaboliteIndex, Model, ReactionIndex};
use crate::result::{Diagram, Finding, Kind, Verdict};
use crate::text;

/// The index of a reaction, metabolite or gene.
pub trait Element: Copy + sealed::Located {
    /// Its id in the model.
    fn id(self, model: &Model) -> &str {
        self.locate(model).1
    }

    /// A finding about it, with its line in the model file.
    fn finding(self, model: &Model, note: impl Into<String>) -> Finding {
        let (kind, id, line) = self.locate(model);
        Finding { subject: id.to_owned(), kind, param: None, note: note.into(), related: Vec::new(), line }
    }
}

mod sealed {
    pub trait Located {
        fn locate(self, model: &super::Model) -> (super::Kind, &str, Option<u32>);
    }
}

macro_rules! element {
    ($index:ty, $kind:expr) => {
        impl Element for $index {}
        impl sealed::Located for $index {
            fn locate(self, model: &Model) -> (Kind, &str, Option<u32>) {
                ($kind, &model[self].id, model[self].line)
            }
        }
    };
}

element!(ReactionIndex, Kind::Reaction);
element!(MetaboliteIndex, Kind::Metabolite);
element!(GeneIndex, Kind::Gene);

pub fn ids<E: Element>(model: &Model, elements: &[E]) -> Vec<String> {
    elements.iter().map(|element| element.id(model).to_owned()).collect()
}

/// A verdict with its evidence.
#[derive(Debug, Clone)]
#[must_use]
pub struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) data: Value,
    pub(crate) metric: f64,
    pub(crate) message: String,
    pub(crate) findings: Vec<Finding>,
    pub(crate) diagrams: Vec<Diagram>,
    pub(crate) warnings: Vec<String>,
}

impl Outcome {
    /// A pass with metric 0, or a failure with metric 1.
    pub fn new(passed: bool, message: impl Into<String>) -> Self {
        Self::undecided(Verdict::Failed, message).passes(passed).metric(if passed { 0.0 } else { 1.0 })
    }

    /// There is nothing to check.
    pub fn skipped(reason: impl Into<String>) -> Self {
        Self::undecided(Verdict::Skipped, reason)
    }

    /// The check could not decide.
    pub fn errored(reason: impl Into<String>) -> Self {
        Self::undecided(Verdict::Errored, reason)
    }

    fn undecided(verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            verdict,
            data: Value::Null,
            metric: 1.0,
            message: message.into(),
            findings: Vec::new(),
            diagrams: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Lists the elements at fault among `total`, under a label such as "Genes without a name".
    ///
    /// The metric is their share. It passes if there is none, and is skipped if `total` is 0.
    pub fn listing<E: Element>(model: &Model, label: &str, elements: &[E], total: usize) -> Self {
        Self::share(label, elements.len(), total).data(ids(model, elements))
    }

    /// The same without the list.
    pub(crate) fn share(label: &str, part: usize, total: usize) -> Self {
        if total == 0 {
            return Self::skipped(format!("{label}: there are none to check."));
        }
        let share = part as f64 / total as f64;
        let message = match part {
            0 => format!("{label}: none of {}.", text::count(total)),
            _ => format!(
                "{label}: {} of {} ({}).",
                text::count(part),
                text::count(total),
                text::percent(share)
            ),
        };
        Self::new(part == 0, message).metric(share)
    }

    /// Replaces a pass or a failure. A skipped outcome stays skipped.
    pub fn passes(mut self, passed: bool) -> Self {
        if matches!(self.verdict, Verdict::Passed | Verdict::Failed) {
            self.verdict = if passed { Verdict::Passed } else { Verdict::Failed };
        }
        self
    }

    /// Sets what was measured.
    pub fn data(mut self, data: impl Into<Value>) -> Self {
        self.data = data.into();
        self
    }

    /// Sets the metric. A scored check earns one less this.
    pub fn metric(mut self, metric: f64) -> Self {
        self.metric = metric;
        self
    }

    /// Adds findings, most important first.
    pub fn findings(mut self, findings: impl IntoIterator<Item = Finding>) -> Self {
        self.findings.extend(findings);
        self
    }

    /// Adds something that was odd about the check's own input.
    pub(crate) fn warning(mut self, text: String) -> Self {
        self.warnings.push(text);
        self
    }

    /// Adds a sentence to the message, if `applies`.
    pub(crate) fn remark(mut self, applies: bool, sentence: &str) -> Self {
        if applies {
            self.message = format!("{} {sentence}", self.message);
        }
        self
    }
}
