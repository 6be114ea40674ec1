//! The result of one check, and its JSON form, which is memote's.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Advice, Diagram, Verification};

/// The key that memote gives a check which runs per parameter but has none.
pub const NO_PARAMETER: &str = "NOTSET";

/// How a check ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// There was nothing to check, or the check was not selected.
    Skipped,
    /// The model meets the check.
    Passed,
    /// The check could not decide. This says nothing about the model.
    Errored,
    /// The model does not meet the check.
    Failed,
}

impl Verdict {
    /// The word that results use.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Skipped => "skipped",
            Self::Passed => "passed",
            Self::Errored => "errored",
            Self::Failed => "failed",
        }
    }
}

/// What a finding, or an id in a check's data, refers to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A reaction.
    Reaction,
    /// A metabolite.
    Metabolite,
    /// A gene.
    Gene,
    /// The model as a whole.
    #[default]
    #[serde(other)]
    Model,
}

/// How much a failure matters, whatever it does to the score.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Predictions cannot be trusted until it is mended.
    High,
    /// It limits what the model can do.
    Medium,
    /// It hinders reuse, or only deserves a look.
    #[default]
    Low,
}

/// One thing that a check found, with what it knows about it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The id of the element at fault.
    pub subject: String,
    /// What kind of element that is.
    pub kind: Kind,
    /// The database, compound, biomass reaction or experiment that it was found for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub param: Option<String>,
    /// What is wrong with it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// The ids of other elements that are involved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub related: Vec<String>,
    /// Its line in the model file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

impl Finding {
    pub(crate) fn about_model(note: impl Into<String>) -> Self {
        Self {
            subject: "model".to_owned(),
            kind: Kind::Model,
            param: None,
            note: note.into(),
            related: Vec::new(),
            line: None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Paper {
    pub citation: String,
    pub doi: String,
}

/// What a report needs to explain a check, beyond memote's title and summary.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct About {
    pub module: String,
    pub why: String,
    pub remedy: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper: Option<Paper>,
    pub severity: Severity,
    /// What the ids in its data are.
    pub lists: Kind,
    /// Whether the ids in its data are no faults in themselves.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub fails_as_a_whole: bool,
    /// Readable names for parameters such as `MNXM3`.
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub labels: Map<String, Value>,
}

/// One verdict: a check's only one, or that for one database, compound, biomass reaction or experiment.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// What it is for, in a check that has several.
    pub param: Option<String>,
    /// What was measured; often a list of ids.
    pub data: Value,
    /// In a scored check, the share that is at fault.
    pub metric: Option<f64>,
    /// How it ended.
    pub verdict: Verdict,
    /// The outcome in words.
    pub message: String,
    /// In seconds.
    pub duration: f64,
}

/// The result of one check.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
#[non_exhaustive]
pub struct CheckResult {
    /// Its title.
    pub title: String,
    /// What it checks.
    pub summary: String,
    /// Its verdicts.
    pub cases: Vec<Case>,
    /// What it knows beyond its data, most important first.
    pub findings: Vec<Finding>,
    pub(crate) diagrams: Vec<Diagram>,
    pub(crate) advice: Advice,
    /// With `--verify`, for a list that linear programs decide.
    pub(crate) verification: Option<Verification>,
    /// What was odd about its own input.
    pub(crate) warnings: Vec<String>,
    pub(crate) format_type: String,
    pub(crate) about: Option<About>,
    /// False if `--skip` or `--exclusive` left it out.
    pub(crate) selected: bool,
}

impl CheckResult {
    /// The gravest verdict of its cases.
    pub fn verdict(&self) -> Verdict {
        self.cases.iter().map(|case| case.verdict).max().unwrap_or(Verdict::Skipped)
    }

    /// One less the mean metric; 0 if it did not run.
    pub(crate) fn score(&self) -> f64 {
        let metrics: Vec<f64> = self.cases.iter().filter_map(|case| case.metric).collect();
        if metrics.is_empty() { 0.0 } else { 1.0 - metrics.iter().sum::<f64>() / metrics.len() as f64 }
    }

    pub(crate) fn severity(&self) -> Severity {
        self.about.as_ref().map_or(Severity::Low, |about| about.severity)
    }

    /// A case's parameter as people know it.
    pub(crate) fn label<'a>(&'a self, case: &'a Case) -> Option<&'a str> {
        let param = case.param.as_deref().filter(|&param| param != NO_PARAMETER)?;
        Some(self.about.as_ref().and_then(|about| about.labels.get(param)?.as_str()).unwrap_or(param))
    }
}

/// In a check with parameters, the five middle fields are objects keyed by them.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    title: Option<String>,
    summary: Option<String>,
    #[serde(alias = "type")]
    format_type: Option<String>,
    data: Value,
    metric: Value,
    result: Value,
    message: Value,
    duration: Value,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    findings: Vec<Finding>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagrams: Vec<Diagram>,
    #[serde(skip_serializing_if = "Advice::is_empty")]
    advice: Advice,
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Verification>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    selected: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    about: Option<About>,
}

impl From<CheckResult> for Stored {
    fn from(mut check: CheckResult) -> Self {
        let mut column = |field: fn(&mut Case) -> Value| match &mut check.cases[..] {
            [only] if only.param.is_none() => field(only),
            cases => {
                let cells =
                    cases.iter_mut().map(|case| (case.param.clone().unwrap_or_default(), field(case)));
                Value::Object(cells.filter(|(_, value)| !value.is_null()).collect())
            }
        };
        Self {
            data: column(|case| case.data.take()),
            metric: column(|case| case.metric.into()),
            result: column(|case| case.verdict.as_str().into()),
            message: column(|case| std::mem::take(&mut case.message).into()),
            duration: column(|case| case.duration.into()),
            title: Some(check.title),
            summary: Some(check.summary),
            format_type: Some(check.format_type),
            findings: check.findings,
            diagrams: check.diagrams,
            advice: check.advice,
            verification: check.verification,
            warnings: check.warnings,
            selected: (!check.selected).then_some(false),
            about: check.about,
        }
    }
}

impl From<Stored> for CheckResult {
    fn from(mut stored: Stored) -> Self {
        let params: Vec<Option<String>> = match &stored.result {
            Value::Object(results) => results.keys().cloned().map(Some).collect(),
            _ => vec![None],
        };
        let case = |param: Option<String>| {
            let cell = |column: &mut Value| match &param {
                Some(param) => column.get_mut(param).map(Value::take).unwrap_or_default(),
                None => column.take(),
            };
            Case {
                data: cell(&mut stored.data),
                metric: cell(&mut stored.metric).as_f64(),
                verdict: match cell(&mut stored.result) {
                    Value::Null => Verdict::Skipped,
                    word => serde_json::from_value(word).unwrap_or(Verdict::Errored),
                },
                message: cell(&mut stored.message).as_str().unwrap_or_default().to_owned(),
                duration: cell(&mut stored.duration).as_f64().unwrap_or_default(),
                param,
            }
        };
        Self {
            cases: params.into_iter().map(case).collect(),
            title: stored.title.unwrap_or_default(),
            summary: stored.summary.unwrap_or_default(),
            format_type: stored.format_type.unwrap_or_else(|| "raw".to_owned()),
            findings: stored.findings,
            diagrams: stored.diagrams,
            advice: stored.advice,
            verification: stored.verification,
            warnings: stored.warnings,
            about: stored.about,
            selected: stored.selected.unwrap_or(true),
        }
    }
}
