//! The table that sums up a batch: a row for each model.

use std::io;

use indexmap::IndexSet;

use crate::result::{Member, Verdict};
use crate::text;

const LEADING: [&str; 7] = ["file", "result", "model", "reactions", "metabolites", "genes", "score"];

pub struct Row {
    pub name: String,
    pub is_unreadable: bool,
    leading: Vec<String>,
    sections: Vec<(String, f64)>,
    verdicts: Vec<(String, Verdict)>,
    error: String,
}

impl Row {
    pub fn of(member: &Member, result_file: String) -> Self {
        let counts =
            [member.reactions.len(), member.metabolites, member.genes].map(|count| count.to_string());
        let figures = counts.into_iter().chain([format!("{:.6}", member.score)]);
        let figures = figures.map(|figure| if member.error.is_some() { String::new() } else { figure });
        Self {
            name: member.name.clone(),
            is_unreadable: member.error.is_some(),
            leading: [member.name.clone(), result_file, member.model.clone()]
                .into_iter()
                .chain(figures)
                .collect(),
            sections: Vec::from_iter(member.sections.clone()),
            verdicts: member.checks.iter().map(|(id, mark)| (id.clone(), mark.verdict)).collect(),
            error: member.error.clone().unwrap_or_default(),
        }
    }
}

pub fn render(rows: &[Row]) -> io::Result<String> {
    let sections: IndexSet<&str> =
        rows.iter().flat_map(|row| &row.sections).map(|it| it.0.as_str()).collect();
    let checks: IndexSet<&str> = rows.iter().flat_map(|row| &row.verdicts).map(|it| it.0.as_str()).collect();
    let header =
        LEADING.iter().chain(&sections).chain(&checks).chain(&["error"]).map(|&title| title.to_owned());
    let cells = |row: &Row| {
        let score =
            |title: &&str| row.sections.iter().find(|it| it.0 == *title).map(|it| format!("{:.6}", it.1));
        let verdict =
            |id: &&str| row.verdicts.iter().find(|it| it.0 == *id).map(|it| it.1.as_str().to_owned());
        let varying =
            sections.iter().map(score).chain(checks.iter().map(verdict)).map(Option::unwrap_or_default);
        row.leading.iter().cloned().chain(varying).chain([row.error.clone()]).collect()
    };
    text::tsv(std::iter::once(header.collect()).chain(rows.iter().map(cells)))
}
