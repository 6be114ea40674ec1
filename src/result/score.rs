//! memote's score: a weighted mean of weighted means.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Card, CheckResult, Layout, RunResult};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Score {
    pub total_score: f64,
    pub sections: Vec<SectionScore>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SectionScore {
    pub section: String,
    pub score: f64,
}

impl Score {
    pub fn section(&self, id: &str) -> Option<f64> {
        self.sections.iter().find(|each| each.section == id).map(|each| each.score)
    }
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

impl Layout {
    pub fn score(&self, checks: &IndexMap<String, CheckResult>) -> Score {
        let earned = |card: &Card| -> f64 {
            card.cases.iter().map(|id| self.weight(id) * checks.get(id).map_or(0.0, CheckResult::score)).sum()
        };
        let total: f64 = self.sections().values().map(|card| card.weight.unwrap_or(1.0) * earned(card)).sum();
        let section = |(name, card): (&String, &Card)| SectionScore {
            section: name.clone(),
            score: share(earned(card), self.possible(card)),
        };
        Score {
            total_score: share(total, self.total_weight()),
            sections: self.sections().iter().map(section).collect(),
        }
    }

    /// How much of the total score a check is worth; 0 if it is not scored.
    pub fn worth(&self, id: &str) -> f64 {
        let sections = self.sections().values().filter(|card| card.cases.iter().any(|case| case == id));
        share(sections.map(|card| card.weight.unwrap_or(1.0) * self.weight(id)).sum(), self.total_weight())
    }

    fn possible(&self, card: &Card) -> f64 {
        card.cases.iter().map(|id| self.weight(id)).sum()
    }

    fn total_weight(&self) -> f64 {
        self.sections().values().map(|card| card.weight.unwrap_or(1.0) * self.possible(card)).sum()
    }
}

impl RunResult {
    /// How much the total score would rise if a check found nothing.
    pub(crate) fn gain(&self, id: &str) -> f64 {
        self.layout.worth(id) * (1.0 - self.check(id).map_or(0.0, CheckResult::score))
    }
}
