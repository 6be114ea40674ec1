//! How much of the model each database covers.

use serde::Serialize;

use crate::result::{Case, RunResult};
use crate::text;

#[derive(Serialize)]
pub struct Chart {
    title: &'static str,
    check: String,
    bars: Vec<Bar>,
}

/// Shares are in percent of all elements.
#[derive(Serialize)]
struct Bar {
    database: String,
    sound: f64,
    malformed: f64,
    covered: String,
    malformed_count: usize,
}

pub fn charts(result: &RunResult) -> Vec<Chart> {
    let kinds = [
        ("Metabolites", "metabolite", "metabolites"),
        ("Reactions", "reaction", "reactions"),
        ("Genes", "gene_product", "genes"),
    ];
    kinds.into_iter().filter_map(|(title, subject, plural)| chart(result, title, subject, plural)).collect()
}

fn chart(result: &RunResult, title: &'static str, subject: &str, plural: &str) -> Option<Chart> {
    let length = |case: &Case| case.data.as_array().map(Vec::len);
    let total =
        result.check(&format!("test_{plural}_presence")).and_then(|check| length(check.cases.first()?));
    let wrong_ids = result.check(&format!("test_{subject}_annotation_wrong_ids"));
    let bar = |case: &Case| {
        let covered = 1.0 - case.metric.filter(|_| case.data.is_array() && total != Some(0))?.clamp(0.0, 1.0);
        let malformed_count = wrong_ids
            .and_then(|check| length(check.cases.iter().find(|other| other.param == case.param)?))
            .unwrap_or(0);
        let malformed = total.map_or(0.0, |total| malformed_count as f64 / total as f64).min(covered);
        let rounded = |share: f64| (1000.0 * share).round() / 10.0;
        Some(Bar {
            database: case.param.clone()?,
            sound: rounded(covered - malformed),
            malformed: rounded(malformed),
            covered: text::percent(covered),
            malformed_count,
        })
    };
    let check = format!("test_{subject}_annotation_overview");
    let bars: Vec<_> = result.check(&check)?.cases.iter().filter_map(bar).collect();
    (!bars.is_empty()).then_some(Chart { title, check, bars })
}
