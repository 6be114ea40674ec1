//! The page for a file that is too faulty to be checked.

use serde::Serialize;
use serde_json::json;

use super::RenderError;
use super::html::{Page, asset};

const PAGE: Page = Page { template: asset!("invalid.html"), styles: &[], scripts: &[] };

#[derive(Serialize)]
pub struct Problem<'a> {
    pub line: Option<u32>,
    pub text: &'a str,
    pub is_fatal: bool,
}

pub fn render_invalid(file: &str, problems: &[Problem]) -> Result<String, RenderError> {
    let (errors, warnings): (Vec<_>, Vec<_>) = problems.iter().partition(|problem| problem.is_fatal);
    let lists = json!([
        { "title": "Mend these, and run again", "problems": errors },
        { "title": "These are wrong too, but would not stop a run", "problems": warnings },
    ]);
    PAGE.render(&json!({ "file": file, "lists": lists }), &json!({}))
}
