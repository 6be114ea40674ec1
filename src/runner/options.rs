//! How a model is to be checked.

use std::time::Duration;

use crate::analysis::{Facts, Memory, Statements};
use crate::checks::Selection;
use crate::lp::{Backend, LpSolver, SolverOptions};
use crate::model::Model;
use crate::reference::Reference;
use crate::result::{Acceptance, Meta};

/// How a model is to be checked. By default all checks run, with no time limit.
///
/// The methods that state a fact about the model can be called again for more ids, and in an id `*` stands
/// for any text. A result lists every such fact, and keeps the standard score beside the adjusted one.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RunOptions {
    pub(crate) selection: Selection,
    pub(crate) solver_options: SolverOptions,
    pub(crate) statements: Statements,
    pub(crate) accepted: Vec<Acceptance>,
    pub(crate) verifies: bool,
    pub(crate) reference: Reference,
    /// Set where several versions of a model may be checked.
    pub(crate) memory: Option<Memory>,
}

impl RunOptions {
    /// Leaves out a check or module.
    #[must_use]
    pub fn skip(mut self, name: impl Into<String>) -> Self {
        self.selection.skip.push(name.into());
        self
    }

    /// Runs only this check or module, and any others named in the same way.
    #[must_use]
    pub fn exclusive(mut self, name: impl Into<String>) -> Self {
        self.selection.exclusive.push(name.into());
        self
    }

    /// Limits the time of each linear program.
    #[must_use]
    pub fn solver_timeout(mut self, time: Duration) -> Self {
        self.solver_options.time = Some(time);
        self
    }

    /// Solves every linear program with another solver than the built-in ones.
    #[must_use]
    pub fn solver<S: LpSolver + 'static>(mut self) -> Self {
        self.solver_options.backend = Backend::of::<S>();
        self.solver_options.general = Backend::of::<S>();
        self.memory = None;
        self
    }

    /// Computes the lists that rest on shortcuts again, with one linear program for each element.
    /// [`RunResult::is_verified`](crate::RunResult::is_verified) tells whether they agreed.
    #[must_use]
    pub fn verify(mut self) -> Self {
        self.verifies = true;
        self
    }

    /// Compares the model with these databases and models, which turns on the checks that need them.
    #[must_use]
    pub fn reference(mut self, reference: &Reference) -> Self {
        self.reference = reference.clone();
        self
    }

    /// States that a reaction is a biomass reaction, in place of the guess.
    #[must_use]
    pub fn biomass(mut self, id: impl Into<String>) -> Self {
        self.statements.biomass.push(id.into());
        self
    }

    /// States that a compartment is a cytosol.
    #[must_use]
    pub fn cytosol(mut self, id: impl Into<String>) -> Self {
        self.statements.cytosol.push(id.into());
        self
    }

    /// States which compartment is outside the cell.
    #[must_use]
    pub fn outside(mut self, id: impl Into<String>) -> Self {
        self.statements.outside.push(id.into());
        self
    }

    /// States that a reaction need not balance or conserve mass.
    #[must_use]
    pub fn pseudo_reaction(mut self, id: impl Into<String>) -> Self {
        self.statements.pseudo_reactions.push(id.into());
        self
    }

    /// States that a species, such as a photon, is left out of consistency and balance.
    #[must_use]
    pub fn massless(mut self, id: impl Into<String>) -> Self {
        self.statements.massless.push(id.into());
        self
    }

    /// Takes known findings of a check or module out of its verdict and metric: those for these elements or
    /// parameters, or all if `subjects` is empty.
    #[must_use]
    pub fn accept(mut self, check: impl Into<String>, subjects: &[&str], reason: impl Into<String>) -> Self {
        let subjects = subjects.iter().map(|&subject| subject.to_owned()).collect();
        self.accepted.push(Acceptance { check: check.into(), subjects, reason: reason.into() });
        self
    }

    /// A model's facts as a check would get them, so that its scenarios use this solver and time limit.
    pub fn facts<'a>(&self, model: &'a Model) -> Facts<'a> {
        Facts::new(model, self.statements.resolve(model).0, self.solver_options)
            .with_reference(&self.reference)
            .with_memory(self.memory.as_ref())
    }

    pub(crate) fn meta(&self) -> Meta {
        Meta {
            exclusive: self.selection.exclusive.clone(),
            ..Meta::now((self.solver_options.backend.identity)())
        }
    }
}
