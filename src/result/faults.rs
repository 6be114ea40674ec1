//! What a result finds at fault, in a form that can be located and compared between results.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::digest::ElementDigest;
use super::{Case, CheckResult, Kind, RunResult, Verdict};
use crate::text;

/// An element that a failed case lists. The subject is empty if the case lists none.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Fault {
    pub param: Option<String>,
    pub subject: String,
}

impl Case {
    /// For an experiment: how many predictions were true positive, false negative, false positive
    /// and true negative.
    pub(crate) fn confusion(&self) -> Option<[usize; 4]> {
        let count = |key| Some(self.data.get(key)?.as_array()?.len());
        Some([count("TP")?, count("FN")?, count("FP")?, count("TN")?])
    }

    /// The `(group, id)` pairs in its data: a list of ids, a list of lists, or lists by key.
    pub(crate) fn entries(&self) -> Vec<(String, String)> {
        let id = |value: &Value| {
            let text = value.as_str()?;
            // A constrained reaction is listed as `lower <= id <= upper`.
            Some(
                if let [_, id, _] = text.split(" <= ").collect::<Vec<_>>()[..] { id } else { text }
                    .to_owned(),
            )
        };
        let groups: Vec<(String, &Value)> = match &self.data {
            Value::Array(items) if items.iter().all(Value::is_array) => {
                items.iter().enumerate().map(|(place, item)| ((place + 1).to_string(), item)).collect()
            }
            Value::Object(_) if self.confusion().is_some() => {
                vec![(String::new(), &self.data["FP"]), (String::new(), &self.data["FN"])]
            }
            Value::Object(groups) => groups.iter().map(|(key, members)| (key.clone(), members)).collect(),
            list => vec![(String::new(), list)],
        };
        let members = |(group, list): (String, &Value)| {
            list.as_array()
                .into_iter()
                .flatten()
                .filter_map(id)
                .map(|id| (group.clone(), id))
                .collect::<Vec<_>>()
        };
        groups.into_iter().flat_map(members).collect()
    }
}

impl CheckResult {
    pub(crate) fn lists(&self) -> Kind {
        self.about.as_ref().map_or(Kind::Model, |about| about.lists)
    }

    /// The ids at fault in a case; one empty id if it failed as a whole.
    pub(crate) fn subjects(&self, case: &Case) -> Vec<String> {
        if case.verdict != Verdict::Failed {
            return Vec::new();
        }
        let is_whole = self.about.as_ref().is_some_and(|about| about.fails_as_a_whole);
        let mut ids: indexmap::IndexSet<String> =
            case.entries().into_iter().filter(|_| !is_whole).map(|(_, id)| id).collect();
        if case.confusion().is_some() {
            // A growth experiment's data are row numbers; its findings have the names.
            ids.extend(
                self.findings
                    .iter()
                    .filter(|finding| finding.param == case.param)
                    .map(|finding| finding.subject.clone()),
            );
        }
        if ids.is_empty() { vec![String::new()] } else { Vec::from_iter(ids) }
    }

    pub(crate) fn faults(&self) -> Vec<Fault> {
        self.cases
            .iter()
            .flat_map(|case| {
                self.subjects(case).into_iter().map(|subject| Fault { param: case.param.clone(), subject })
            })
            .collect()
    }

    pub(crate) fn case(&self, param: Option<&str>) -> Option<&Case> {
        self.cases.iter().find(|case| case.param.as_deref() == param)
    }

    /// Whether it looked, so that a fault which it does not list is gone rather than unseen.
    pub(crate) fn has_judged(&self, param: Option<&str>) -> bool {
        self.selected && self.case(param).map_or(self.verdict(), |case| case.verdict) != Verdict::Errored
    }
}

/// How one check differs between two results.
pub struct CheckChange<'a> {
    pub id: &'a str,
    pub before: Option<&'a CheckResult>,
    pub after: &'a CheckResult,
    pub new: Vec<Fault>,
    pub resolved: Vec<Fault>,
    /// The baseline and the later result, which know their elements' names.
    pub results: [&'a RunResult; 2],
}

impl RunResult {
    /// The checks with new or resolved faults, those that matter most first.
    pub(crate) fn changes_since<'a>(&'a self, baseline: &'a Self) -> Vec<CheckChange<'a>> {
        let change = |(id, after): (&'a str, &'a CheckResult)| {
            let before = baseline.check(id);
            let (old, current) = (before.map(CheckResult::faults).unwrap_or_default(), after.faults());
            let without = |these: &[Fault], those: &[Fault]| {
                let those: FxHashSet<&Fault> = those.iter().collect();
                these.iter().filter(|fault| !those.contains(fault)).cloned().collect::<Vec<_>>()
            };
            let mut resolved = without(&old, &current);
            resolved.retain(|fault| after.has_judged(fault.param.as_deref()));
            CheckChange {
                id,
                before,
                after,
                new: without(&current, &old),
                resolved,
                results: [baseline, self],
            }
        };
        let mut changes: Vec<_> = self
            .checks()
            .map(change)
            .filter(|change| !change.new.is_empty() || !change.resolved.is_empty())
            .collect();
        changes.sort_by_key(|change| (change.new.is_empty(), change.after.severity()));
        changes
    }

    fn element(&self, kind: Kind, id: &str) -> Option<&ElementDigest> {
        let model = self.model.as_ref()?;
        match kind {
            Kind::Reaction => Some(&model.reactions.get(id)?.element),
            Kind::Metabolite => Some(&model.metabolites.get(id)?.element),
            Kind::Gene => model.genes.get(id),
            Kind::Model => None,
        }
    }

    pub(crate) fn line_of(&self, kind: Kind, id: &str) -> Option<u32> {
        self.element(kind, id)?.line
    }

    /// An id, with the element's name if that says more.
    pub(crate) fn named(&self, kind: Kind, id: &str) -> String {
        text::with_name(id, self.element(kind, id).map_or("", |element| &element.name))
    }

    /// The same, but only for an id that says nothing by itself.
    pub(crate) fn labelled(&self, kind: Kind, id: &str) -> String {
        if text::is_opaque(id) { self.named(kind, id) } else { id.to_owned() }
    }
}
