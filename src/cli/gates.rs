//! What makes a run exit with 3.

use std::path::Path;

use super::Failure;
use super::checking::Checker;
use super::config::Config;
use super::source::Source;
use crate::lp::tolerance;
use crate::result::{RunResult, Verdict};
use crate::text;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Gates, which exit with 3")]
pub struct Flags {
    /// Fail if the score is lower: 80, 80% or 0.8
    #[arg(long, value_name = "SCORE", value_parser = score)]
    fail_under: Option<f64>,

    /// Fail if this check or module fails or errors; can be repeated
    #[arg(long, value_name = "CHECK")]
    fail_on: Vec<String>,

    /// Fail only on findings that this commit, model or stored result lacks: in the checks of --fail-on, or else in any
    #[arg(long, value_name = "REV|FILE")]
    baseline: Option<String>,
}

fn score(text: &str) -> Result<f64, &'static str> {
    let number: Option<f64> = text.trim().trim_end_matches('%').trim().parse().ok();
    let share = number.map(|number| if number > 1.0 || text.contains('%') { number / 100.0 } else { number });
    share.filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a score from 0 to 100")
}

pub struct Gates {
    fail_under: Option<f64>,
    /// Check ids.
    fail_on: Vec<String>,
    pub baseline: Option<Source>,
}

impl Flags {
    pub fn gates(&self, checker: &Checker, config: &Config, model: &Path) -> Result<Gates, Failure> {
        let mut fail_on = Vec::new();
        for name in config.list_or(&self.fail_on, "fail_on") {
            let selected: Vec<_> = checker
                .registry
                .named(&name)?
                .into_iter()
                .filter(|check| checker.options.selection.includes(check))
                .collect();
            if selected.is_empty() && !self.fail_on.is_empty() {
                return Err(Failure::usage(format!(
                    "--fail-on {name} could never fail, because --skip or --exclusive leaves it out"
                )));
            }
            fail_on.extend(selected.into_iter().map(|check| check.id.clone()));
        }
        let baseline = self.baseline.clone().or_else(|| config.text("baseline"));
        Ok(Gates {
            fail_under: config.parsed_or(self.fail_under, "fail_under", score)?,
            fail_on,
            baseline: baseline.map(|baseline| Source::find(&baseline, Some(model))).transpose()?,
        })
    }
}

impl Gates {
    /// Why the result is refused; nothing if it passes.
    pub fn objections(&self, result: &RunResult, baseline: Option<&RunResult>) -> Vec<String> {
        let mut objections = Vec::new();
        if let Some(least) = self.fail_under.filter(|least| result.total_score() < least - tolerance::SCORE) {
            objections.push(format!(
                "the score, {:.2}%, is under {}%",
                100.0 * result.total_score(),
                text::number(100.0 * least)
            ));
        }
        let is_watched = |id: &str| {
            self.fail_on.iter().any(|watched| watched == id)
                || (self.fail_on.is_empty() && baseline.is_some())
        };
        let with_verdict = |result: &RunResult, verdict| {
            let checks = result.checks().filter(|(id, check)| {
                is_watched(id) && check.cases.iter().any(|case| case.verdict == verdict)
            });
            checks.map(|(id, _)| id.to_owned()).collect::<Vec<_>>()
        };
        let mut undecided = with_verdict(result, Verdict::Errored);
        let (what, failed) = match baseline {
            None => ("failed", with_verdict(result, Verdict::Failed)),
            Some(baseline) => {
                let undecided_before = with_verdict(baseline, Verdict::Errored);
                undecided.retain(|id| !undecided_before.contains(id));
                let changes = result.changes_since(baseline);
                (
                    "new findings in",
                    changes
                        .iter()
                        .filter(|it| is_watched(it.id) && !it.new.is_empty())
                        .map(|it| it.id.to_owned())
                        .collect(),
                )
            }
        };
        for (what, ids) in [(what, failed), ("no verdict from", undecided)] {
            objections.extend((!ids.is_empty()).then(|| format!("{what} {}", text::some_of(&ids, 5))));
        }
        objections
    }
}
