//! The user's changes to how a model is judged, which every report must show.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Case, RunResult, Verdict};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Override {
    /// The key in the settings.
    pub setting: String,
    pub value: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub reason: String,
    /// Why it had no effect, if it had none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

impl Override {
    pub fn describe(&self) -> String {
        let reason = if self.reason.is_empty() { String::new() } else { format!(" ({})", self.reason) };
        let problem =
            self.problem.as_ref().map(|problem| format!(". No effect: {problem}")).unwrap_or_default();
        format!("{}: {}{reason}{problem}", self.setting, self.value)
    }
}

/// A known finding that should no longer count.
#[derive(Debug, Clone, PartialEq)]
pub struct Acceptance {
    pub check: String,
    /// Elements or parameters. None means the whole check.
    pub subjects: Vec<String>,
    pub reason: String,
}

impl RunResult {
    /// Takes the findings out, and records that. The score is not brought up to date.
    pub(crate) fn accept(&mut self, acceptance: &Acceptance) {
        let subjects: Vec<Option<&str>> = if acceptance.subjects.is_empty() {
            vec![None]
        } else {
            acceptance.subjects.iter().map(|subject| Some(subject.as_str())).collect()
        };
        for subject in subjects {
            let mut was_found = false;
            if let Some(check) = self.tests.get_mut(&acceptance.check) {
                let is_listing = !check.about.as_ref().is_some_and(|about| about.fails_as_a_whole);
                for case in check.cases.iter_mut().filter(|case| case.verdict == Verdict::Failed) {
                    let element = subject.filter(|&subject| case.param.as_deref() != Some(subject));
                    if element.is_none_or(|id| is_listing && case.entries().iter().any(|entry| entry.1 == id))
                    {
                        forgive(case, element);
                        check.findings.retain(|finding| {
                            finding.param != case.param || element.is_some_and(|id| finding.subject != id)
                        });
                        was_found = true;
                    }
                }
            }
            let value = format!("{} {}", acceptance.check, subject.unwrap_or_default()).trim_end().to_owned();
            let problem = (!was_found).then(|| "there is no such finding".to_owned());
            self.overrides.push(Override {
                setting: "accept".to_owned(),
                value,
                reason: acceptance.reason.clone(),
                problem,
            });
        }
    }
}

/// Takes one element out of a failed case, and its share out of the metric; or passes the whole case.
fn forgive(case: &mut Case, element: Option<&str>) {
    let distinct = |case: &Case| {
        case.entries().into_iter().map(|entry| entry.1).collect::<std::collections::BTreeSet<_>>().len()
            as f64
    };
    let before = distinct(case);
    if let Some(id) = element {
        let names = |item: &Value| {
            item == id || item.as_array().is_some_and(|group| group.iter().any(|member| member == id))
        };
        match &mut case.data {
            Value::Array(items) => items.retain(|item| !names(item)),
            Value::Object(groups) => groups.retain(|_, group| !names(group)),
            _ => {}
        }
    }
    let left = if element.is_some() { distinct(case) / before } else { 0.0 };
    case.metric = case.metric.map(|metric| metric * left);
    case.message = format!("{} Accepted: {}.", case.message, element.unwrap_or("all"));
    if left == 0.0 {
        case.verdict = Verdict::Passed;
    }
}
