//! The checks of a run, and the choice among them.

use super::{Check, catalogue};
use crate::result::{Card, Layout};
use crate::text;

/// A set of checks, with the way they are grouped and scored.
#[derive(Clone)]
pub struct Registry {
    pub(crate) checks: Vec<Check>,
    pub(crate) layout: Layout,
}

/// A name that is neither a check nor a module.
#[derive(Debug, Clone, thiserror::Error)]
#[error("there is no check or module \"{name}\"; did you mean {nearest}? `gemcheck list` shows them all")]
#[non_exhaustive]
pub struct UnknownCheck {
    /// The name given.
    pub name: String,
    /// The most similar known name.
    pub nearest: String,
}

/// Which checks to run, by id or module.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Selection {
    pub skip: Vec<String>,
    /// If there is any, only these run, whatever `skip` says.
    pub exclusive: Vec<String>,
}

impl Selection {
    pub fn includes(&self, check: &Check) -> bool {
        let is_in =
            |names: &[String]| names.iter().any(|name| *name == check.id || *name == check.about.module);
        if self.exclusive.is_empty() { !is_in(&self.skip) } else { is_in(&self.exclusive) }
    }
}

impl Registry {
    /// All of gemcheck's own checks.
    pub fn builtin() -> Self {
        let mut registry = Self { checks: Vec::new(), layout: Layout::default() };
        registry.layout.weights =
            catalogue::CHECK_WEIGHTS.iter().map(|&(id, weight)| (id.to_owned(), weight)).collect();
        for group in catalogue::groups() {
            let cards = &mut registry.layout.cards;
            let cards = if group.weight.is_some() { &mut cards.scored.sections } else { &mut cards.unscored };
            let card = cards.entry(group.card.to_owned()).or_insert(Card {
                title: group.title.to_owned(),
                weight: group.weight,
                cases: Vec::new(),
            });
            for mut check in group.checks {
                group.module.clone_into(&mut check.about.module);
                card.cases.push(check.id.clone());
                registry.checks.push(check);
            }
        }
        registry
    }

    pub(crate) fn get(&self, id: &str) -> Option<&Check> {
        self.checks.iter().find(|check| check.id == id)
    }

    /// The checks that an id or module stands for.
    pub(crate) fn named(&self, name: &str) -> Result<Vec<&Check>, UnknownCheck> {
        let checks: Vec<_> =
            self.checks.iter().filter(|check| check.id == name || check.about.module == name).collect();
        if checks.is_empty() {
            let known = self.checks.iter().flat_map(|check| [check.id.as_str(), &check.about.module]);
            return Err(UnknownCheck {
                name: name.to_owned(),
                nearest: text::nearest(name, known).unwrap_or_default().to_owned(),
            });
        }
        Ok(checks)
    }

    pub(crate) fn validate(&self, selection: &Selection) -> Result<(), UnknownCheck> {
        selection.skip.iter().chain(&selection.exclusive).try_for_each(|name| self.named(name).map(drop))
    }
}
