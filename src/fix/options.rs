//! The kinds of edit, and the choice among them.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::analysis::{Facts, Memory, Statements};
use crate::lp::SolverOptions;
use crate::model::{Change, ElementIndex, Model};
use crate::reference::Reference;

/// What an edit is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Moves a link, a formula or a charge from an element's notes to its proper place.
    Notes,
    /// Corrects the form of an identifier.
    Identifiers,
    /// Adds links that a reference supports, or replaces an obsolete one.
    Links,
    /// Sets an SBO term.
    Sbo,
    /// Gives a metabolite the formula that it lacks.
    Formulas,
    /// Gives a metabolite the charge that it lacks.
    Charges,
    /// Changes a metabolite's hydrogens or charge.
    Protonation,
    /// Changes the protons in a reaction.
    Protons,
    /// Changes the water in a reaction, and the protons that go with it.
    Water,
    /// Closes one direction of a reaction.
    Directions,
}

impl EditKind {
    pub(crate) const ALL: [Self; 10] = [
        Self::Notes,
        Self::Identifiers,
        Self::Links,
        Self::Sbo,
        Self::Formulas,
        Self::Charges,
        Self::Protonation,
        Self::Protons,
        Self::Water,
        Self::Directions,
    ];

    /// Whether it leaves the model's chemistry and fluxes as its authors stated them.
    pub fn is_safe(self) -> bool {
        matches!(self, Self::Notes | Self::Identifiers | Self::Links | Self::Sbo)
    }

    /// The word that `--only` and `--except` take.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Notes => "notes",
            Self::Identifiers => "identifiers",
            Self::Links => "links",
            Self::Sbo => "sbo",
            Self::Formulas => "formulas",
            Self::Charges => "charges",
            Self::Protonation => "protonation",
            Self::Protons => "protons",
            Self::Water => "water",
            Self::Directions => "directions",
        }
    }
}

impl fmt::Display for EditKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

/// What [`fix`](crate::fix) may change. By default it makes the edits that are [safe](EditKind::is_safe).
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FixOptions {
    /// Also infers chemistry, balances reactions and ends energy-generating cycles, which can change fluxes.
    pub also_unsafe: bool,
    /// If there is any, only these kinds of edit are made. An unsafe one needs `also_unsafe` too.
    pub only: Vec<EditKind>,
    /// Kinds of edit to leave out.
    pub except: Vec<EditKind>,
    /// The databases that links, formulas and directions may be taken from.
    pub reference: Reference,
    pub(crate) statements: Statements,
    /// The analyses of the model as it was before and after each edit. Few edits change its network.
    pub(crate) memory: Memory,
    /// If it is given, no other change is made.
    pub(crate) chosen: Option<Arc<Chosen>>,
}

/// The changes that a curator picked from an earlier run on the same file.
pub type Chosen = BTreeMap<(EditKind, ElementIndex), Vec<Change>>;

impl FixOptions {
    /// Makes no edits but these, which the same options gave for the same file. They are planned and
    /// confirmed anew, so one that rests on an edit which is left out is left out too.
    #[cfg(feature = "web")]
    pub(crate) fn limited_to<'a>(&self, edits: impl IntoIterator<Item = &'a super::Edit>) -> Self {
        let mut chosen = Chosen::new();
        for edit in edits {
            for change in &edit.changes {
                chosen.entry((edit.kind, change.element())).or_default().push(change.clone());
            }
        }
        Self { chosen: Some(Arc::new(chosen)), ..self.clone() }
    }

    pub(crate) fn allows(&self, kind: EditKind) -> bool {
        (self.also_unsafe || kind.is_safe())
            && (self.only.is_empty() || self.only.contains(&kind))
            && !self.except.contains(&kind)
    }

    pub(crate) fn facts<'a>(&self, model: &'a Model) -> Facts<'a> {
        Facts::new(model, self.statements.resolve(model).0, SolverOptions::default())
            .with_reference(&self.reference)
            .with_memory(Some(&self.memory))
    }
}
