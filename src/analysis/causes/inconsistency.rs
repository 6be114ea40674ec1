//! Which reactions make a network stoichiometrically inconsistent?
//!
//! The answer is a minimal set of *culprits*: without them, the other internal reactions are consistent. A
//! *leak* is a combination of internal reactions that makes metabolites from nothing.
//!
//! 1. [`Blame`] finds a set whose removal is sufficient.
//! 2. Its members are restored one at a time, and those that cause no leak leave the set. [`NullSpace`]
//!    keeps these programs small.
//! 3. If few culprits remain, the other reactions of a culprit's leak are tried in its stead. That may give
//!    a smaller set, a likelier culprit, or alternatives to report.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use indexmap::IndexSet;

use super::blame::{Blame, ReactionSet};
use super::null_space::NullSpace;
use super::{Budget, Route};
use crate::analysis::Facts;
use crate::flux;
use crate::lp::{Bounds, SolverError, tolerance};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// Limits the search for other sets of culprits. It is divided by the number of internal reactions to give
/// the number of programs, which is about 100 for a bacterium.
const ALTERNATIVES_WORK: usize = 100_000;
/// Other sets are not looked for if there are more culprits than this, since no single one then matters much.
const FEW_CULPRITS: usize = 4;
const MOST_ALTERNATIVES: usize = 8;
/// A leak is first sought among this many of the reactions nearest to its culprit.
const FIRST_NEIGHBOURHOOD: usize = 250;

#[derive(Clone)]
pub struct Inconsistency {
    /// Without these, the rest is consistent. The likeliest come first.
    pub culprits: Vec<Suspect>,
    /// Pairs of a reaction and the culprit that it could replace in the set.
    pub alternatives: Vec<(Suspect, ReactionIndex)>,
    /// The leak of the first culprit that is no pseudo-reaction.
    pub leak: Option<Leak>,
    /// Whether each culprit was shown to be needed. It is false only if the leaks are too small to judge.
    pub is_minimal: bool,
}

#[derive(Clone)]
pub struct Suspect {
    pub reaction: ReactionIndex,
    /// A coefficient that would let the reaction conserve whatever the others conserve.
    pub repair: Option<(MetaboliteIndex, f64)>,
    /// The net amounts that one unit of its flux makes together with the consistent reactions. They are all
    /// negative if matter is destroyed. The list is empty if the formulas already show what is wrong.
    pub net: Vec<(MetaboliteIndex, f64)>,
}

/// A minimal combination of internal reactions that has products and no reactants.
#[derive(Clone)]
pub struct Leak {
    pub route: Route,
    pub net: Vec<(MetaboliteIndex, f64)>,
}

struct Search<'a> {
    facts: &'a Facts<'a>,
    blame: Blame<'a>,
    budget: Budget,
    /// The leaks that were found, by their culprit and the set that it was in. Several stages ask for one.
    leaks: BTreeMap<(ReactionIndex, ReactionSet), Option<Leak>>,
}

impl Facts<'_> {
    /// Finds the culprits. The model must be inconsistent.
    pub(crate) fn inconsistency(&self) -> Result<Inconsistency, SolverError> {
        self.recall_cause("inconsistency", || self.find_inconsistency())
    }

    fn find_inconsistency(&self) -> Result<Inconsistency, SolverError> {
        let budget = Budget::new((ALTERNATIVES_WORK / self.classes().internal.len().max(1)).clamp(20, 600));
        let mut search = Search { facts: self, blame: Blame::new(self)?, budget, leaks: BTreeMap::new() };
        let sufficient = search.blame.sufficient_set()?;
        let minimal = search.minimal(&sufficient)?;
        let (is_minimal, mut blamed) = (minimal.is_some(), minimal.unwrap_or(sufficient));
        if (2..=FEW_CULPRITS).contains(&blamed.len()) {
            blamed = search.smaller(blamed)?;
        }
        let (mut order, mut alternatives) = (search.blame.by_suspicion(&blamed), Vec::new());
        if blamed.len() <= FEW_CULPRITS {
            for culprit in order.iter_mut().filter(|culprit| !self.is_pseudo_reaction(**culprit)) {
                let mut substitutes = search.substitutes(*culprit, &blamed)?.into_iter();
                let Some(best) = substitutes.next() else { continue };
                blamed.remove(&std::mem::replace(culprit, best.reaction));
                blamed.insert(best.reaction);
                alternatives.extend(
                    substitutes.take(MOST_ALTERNATIVES).map(|substitute| (substitute, best.reaction)),
                );
            }
        }
        let culprits = search.suspects(&order, &blamed)?;
        let first = culprits.iter().find(|culprit| !self.is_pseudo_reaction(culprit.reaction));
        let leak = first.map(|culprit| search.leak(culprit, &blamed)).transpose()?.flatten();
        Ok(Inconsistency { culprits, alternatives, leak, is_minimal })
    }
}

impl Search<'_> {
    fn is_sufficient(&self, blamed: &ReactionSet) -> Result<bool, SolverError> {
        Ok(self.facts.unconserved_among(&self.blame.unblamed(blamed))?.is_empty())
    }

    /// Makes a sufficient set minimal, by restoring each member that causes no leak, the least suspect
    /// first. It returns `None` if the smaller set fails the full test of consistency.
    fn minimal(&self, blamed: &ReactionSet) -> Result<Option<ReactionSet>, SolverError> {
        let order = self.blame.by_suspicion(blamed);
        let mut leak_test = NullSpace::new(self.facts, &self.blame.unblamed(blamed)).leak_test(&order)?;
        let mut needed = ReactionSet::new();
        for &reaction in order.iter().rev() {
            needed.extend((!leak_test.try_restore(reaction)?).then_some(reaction));
        }
        Ok((needed == *blamed || self.is_sufficient(&needed)?).then_some(needed))
    }

    /// Describes these members of `blamed`: how each could be repaired, and what it leaks.
    fn suspects(&self, members: &[ReactionIndex], blamed: &ReactionSet) -> Result<Vec<Suspect>, SolverError> {
        let null_space = NullSpace::new(self.facts, &self.blame.unblamed(blamed));
        let mut leak_test = null_space.leak_test(members)?;
        let suspect = |&reaction: &ReactionIndex| {
            let is_unexplained =
                !self.facts.is_pseudo_reaction(reaction) && self.facts.proved_imbalance(reaction).is_none();
            let net = if is_unexplained { leak_test.net_production(reaction)? } else { Vec::new() };
            Ok(Suspect { reaction, repair: null_space.repair(reaction).map(|repair| repair.1), net })
        };
        members.iter().map(suspect).collect()
    }

    /// Returns the suspects in one leak through this culprit. Any sufficient set must contain one of them.
    fn suspects_in_leak(
        &mut self,
        culprit: ReactionIndex,
        blamed: &ReactionSet,
    ) -> Result<Vec<ReactionIndex>, SolverError> {
        let suspect = self.suspects(&[culprit], blamed)?.pop();
        let leak = suspect.map(|suspect| self.leak(&suspect, blamed)).transpose()?.flatten();
        let steps = leak.into_iter().flat_map(|leak| leak.route).map(|step| step.0);
        Ok(steps.filter(|step| self.blame.suspects.contains_key(step)).collect())
    }

    /// Looks for a smaller sufficient set, by removing each suspect of one leak in turn and blaming afresh.
    fn smaller(&mut self, mut blamed: ReactionSet) -> Result<ReactionSet, SolverError> {
        let Some(&first) = blamed.iter().find(|&&each| !self.facts.is_pseudo_reaction(each)) else {
            return Ok(blamed);
        };
        for start in self.suspects_in_leak(first, &blamed)? {
            if blamed.len() > 1
                && self.budget.spend()
                && let Some(other) =
                    self.blame.blamed_without(start)?.filter(|other| other.len() < blamed.len())
                && self.is_sufficient(&other)?
            {
                blamed = self.minimal(&other)?.unwrap_or(blamed);
            }
        }
        Ok(blamed)
    }

    /// A leak through this culprit and none of the others.
    fn leak(&mut self, culprit: &Suspect, blamed: &ReactionSet) -> Result<Option<Leak>, SolverError> {
        let key = (culprit.reaction, blamed.clone());
        if let Some(known) = self.leaks.get(&key) {
            return Ok(known.clone());
        }
        let leak = self.find_leak(culprit, blamed)?;
        self.leaks.insert(key, leak.clone());
        Ok(leak)
    }

    /// Searches near the culprit first, since a program over a whole large network is slow.
    fn find_leak(&self, culprit: &Suspect, blamed: &ReactionSet) -> Result<Option<Leak>, SolverError> {
        let nearest = self.nearest(culprit.reaction, blamed);
        let signs = culprit.net.first().map_or(vec![1.0, -1.0], |first| vec![first.1.signum()]);
        let mut count = FIRST_NEIGHBOURHOOD;
        loop {
            for &sign in &signs {
                if let Some(leak) = self.leak_among(&nearest[..count.min(nearest.len())], sign)? {
                    return Ok(Some(leak));
                }
            }
            if count >= nearest.len() {
                return Ok(None);
            }
            count *= 4;
        }
    }

    /// Lists the culprit and then the reactions that are not blamed, nearest first. The length of a step
    /// through a metabolite is its number of reactions, so that ATP and water do not bring everything near.
    fn nearest(&self, culprit: ReactionIndex, blamed: &ReactionSet) -> Vec<ReactionIndex> {
        let (model, others) = (self.facts.model(), self.blame.unblamed(blamed));
        let (mut order, mut is_visited) = (IndexSet::new(), vec![false; model.metabolites.len()]);
        let mut queue = BinaryHeap::from([Reverse((0, culprit))]);
        while let Some(Reverse((distance, reaction))) = queue.pop() {
            if order.insert(reaction) {
                let new = model[reaction]
                    .metabolites()
                    .filter(|it| !std::mem::replace(&mut is_visited[it.0], true));
                for neighbours in new.map(|each| self.facts.reactions_of(each)) {
                    let allowed = neighbours.iter().filter(|each| others.binary_search(each).is_ok());
                    queue.extend(allowed.map(|&each| Reverse((distance + neighbours.len(), each))));
                }
            }
        }
        Vec::from_iter(order)
    }

    /// Finds a leak among these reactions by `min { Σ|v| + Σy : S·v = y ≥ 0 }`, with the flux of the first
    /// reaction fixed at `sign`.
    fn leak_among(&self, reactions: &[ReactionIndex], sign: f64) -> Result<Option<Leak>, SolverError> {
        let unconserved = self.facts.unconserved_metabolites()?;
        let drains = unconserved.iter().map(|each| (vec![(each.0, -1.0)], Bounds::NON_NEGATIVE));
        let mut network = self.facts.material_network(reactions).with_columns(drains);
        network.bounds[0] = Bounds::fixed(sign);
        let fluxes = match flux::least_flux(&network, self.facts.solver_options()) {
            // The leak is only an illustration, so the culprits can be reported without it.
            Ok(None) | Err(SolverError::Failed(_)) => return Ok(None),
            fluxes => fluxes?.unwrap_or_default(),
        };
        let (steps, drained) = fluxes.split_at(reactions.len());
        let route =
            reactions.iter().copied().zip(steps.iter().copied()).filter(|it| it.1.abs() > tolerance::NOISE);
        let net =
            unconserved.iter().copied().zip(drained.iter().copied()).filter(|it| it.1 > tolerance::NOISE);
        Ok(Some(Leak { route: route.collect(), net: net.collect() }).filter(|leak| !leak.net.is_empty()))
    }

    /// Returns this culprit and the suspects that could replace it in the set, the likeliest first.
    fn substitutes(
        &mut self,
        culprit: ReactionIndex,
        blamed: &ReactionSet,
    ) -> Result<Vec<Suspect>, SolverError> {
        let others = self.suspects_in_leak(culprit, blamed)?.into_iter();
        let others = Vec::from_iter(others.filter(|&it| it != culprit && !self.facts.is_pseudo_reaction(it)));
        let mut substitutes = Vec::new();
        for reaction in [culprit].into_iter().chain(others) {
            let swapped =
                ReactionSet::from_iter(blamed.iter().map(|&it| if it == culprit { reaction } else { it }));
            let rest = self.blame.unblamed(&swapped);
            if reaction == culprit
                || (self.budget.spend()
                    && flux::finds_positive_weights(
                        &self.facts.material_network(&rest),
                        self.facts.solver_options(),
                    )?)
            {
                let repair = NullSpace::new(self.facts, &rest).repair(reaction);
                let suspect = Suspect { reaction, repair: repair.map(|repair| repair.1), net: Vec::new() };
                substitutes.push((
                    self.blame.suspects[&reaction],
                    repair.map_or(u32::MAX, |it| it.0),
                    suspect,
                ));
            }
        }
        substitutes.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(substitutes.into_iter().map(|substitute| substitute.2).collect())
    }
}
