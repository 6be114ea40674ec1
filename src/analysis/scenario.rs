//! Flux balance analysis of the model under other conditions.

use std::collections::{BTreeMap, BTreeSet};

use super::{Facts, without_rounding};
use crate::flux::{self, Network, Optimiser, Optimum};
use crate::lp::{Bounds, SolverError, Status, tolerance};
use crate::model::{GeneIndex, ReactionIndex};

/// The model with other bounds or another objective. The model itself never changes.
#[derive(Clone)]
#[must_use]
pub struct Scenario<'a> {
    pub(super) facts: &'a Facts<'a>,
    pub(super) network: Network,
    /// Signed so that more is better.
    pub(super) objective: Vec<(usize, f64)>,
    /// -1 if the objective's own value is minimised.
    pub(super) sign: f64,
}

/// How a scenario's optimisation ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Solved {
    /// It has an optimum.
    Optimal(Solution),
    /// No steady state fits its bounds.
    Infeasible,
    /// Nothing limits its objective.
    Unbounded,
}

/// One optimal state.
#[derive(Debug, Clone)]
pub struct Solution {
    value: f64,
    pub(crate) optimum: Optimum,
}

impl Solution {
    /// The value of the objective.
    pub fn objective_value(&self) -> f64 {
        self.value
    }

    /// A reaction's flux. Other optimal states may have another.
    pub fn flux(&self, reaction: ReactionIndex) -> f64 {
        self.optimum.fluxes[reaction.0]
    }
}

impl Solved {
    /// The objective as a growth rate: 0 if there is no steady state, infinite if there is no limit.
    pub fn growth(&self) -> f64 {
        match self {
            Self::Optimal(solution) => solution.value,
            Self::Infeasible => 0.0,
            Self::Unbounded => f64::INFINITY,
        }
    }
}

pub(super) fn lost() -> SolverError {
    SolverError::Failed("it lost the optimum that it had found".to_owned())
}

impl Facts<'_> {
    /// The model as it stands, to be changed and optimised.
    pub fn scenario(&self) -> Scenario<'_> {
        let sign = if self.model.objective.minimise { -1.0 } else { 1.0 };
        Scenario { facts: self, network: self.network().clone(), objective: self.objective(), sign }
    }

    /// The reactions that cannot run without these genes.
    pub(crate) fn disabled_by(&self, genes: &[GeneIndex]) -> Vec<ReactionIndex> {
        let candidates: BTreeSet<_> =
            genes.iter().flat_map(|&gene| self.reactions_of_gene(gene)).copied().collect();
        candidates
            .into_iter()
            .filter(|&reaction| {
                self.model[reaction]
                    .rule
                    .as_ref()
                    .is_some_and(|rule| !rule.holds(&|gene| !genes.contains(&gene)))
            })
            .collect()
    }
}

impl Scenario<'_> {
    /// Sets a reaction's bounds.
    pub fn bounds(mut self, reaction: ReactionIndex, lower: f64, upper: f64) -> Self {
        self.network.bounds[reaction.0] = Bounds::new(lower, upper);
        self
    }

    /// Sets the most that a boundary reaction may take up, whichever way it is written.
    pub fn uptake(mut self, reaction: ReactionIndex, most: f64) -> Self {
        self.network.bounds[reaction.0] = self.uptake_bounds(reaction, most);
        if let Some(exchange) = self.exchange_behind(reaction) {
            self.network.bounds[exchange.0] = self.facts.network().bounds[exchange.0];
        }
        self
    }

    /// For a reaction to a boundary species, that species' free exchange, which a medium would close.
    fn exchange_behind(&self, reaction: ReactionIndex) -> Option<ReactionIndex> {
        self.facts.implied_exchange(self.facts.boundary_species_of(reaction)?[0])
    }

    /// Allows these uptakes, and closes uptake through every other exchange.
    pub fn medium(mut self, uptakes: &[(ReactionIndex, f64)]) -> Self {
        for &exchange in &self.facts.classes().exchanges {
            let closed = self.uptake_bounds(exchange, 0.0);
            let forced = self.network.bounds[exchange.0].intersect(closed);
            // A forced secretion stays.
            self.network.bounds[exchange.0] = if forced.is_empty() { closed } else { forced };
        }
        uptakes.iter().fold(self, |scenario, &(reaction, most)| scenario.uptake(reaction, most))
    }

    /// Stops the reactions that need these genes, taken together.
    pub fn knock_out(self, genes: &[GeneIndex]) -> Self {
        self.facts
            .disabled_by(genes)
            .into_iter()
            .fold(self, |scenario, reaction| scenario.bounds(reaction, 0.0, 0.0))
    }

    /// Makes one reaction's flux the objective.
    pub fn maximise(mut self, reaction: ReactionIndex) -> Self {
        (self.objective, self.sign) = (vec![(reaction.0, 1.0)], 1.0);
        self
    }

    /// Finds the optimum.
    pub fn solve(&self) -> Result<Solved, SolverError> {
        Ok(self.solved(flux::maximise(&self.network, &self.objective, self.facts.limits)?))
    }

    pub(super) fn solved(&self, outcome: Status<Optimum>) -> Solved {
        match outcome {
            Status::Optimal(optimum) => {
                Solved::Optimal(Solution { value: self.sign * optimum.value + 0.0, optimum })
            }
            Status::Infeasible => Solved::Infeasible,
            Status::Unbounded => Solved::Unbounded,
        }
    }

    pub(crate) fn has_objective(&self) -> bool {
        !self.objective.is_empty()
    }

    fn uptake_bounds(&self, reaction: ReactionIndex, most: f64) -> Bounds {
        let bounds = self.network.bounds[reaction.0];
        let own = &self.facts.model[reaction];
        let inside = self.facts.boundary_species_of(reaction).map(|pair| pair[1]);
        if own.reactants().any(|each| inside.is_none_or(|inside| inside == each)) {
            Bounds::new(0.0 - most, bounds.upper.max(0.0 - most))
        } else {
            Bounds::new(bounds.lower.min(most), most)
        }
    }

    /// The optimum with each of these uptakes allowed in turn.
    pub(crate) fn with_each_uptake(&self, uptakes: &[(ReactionIndex, f64)]) -> Result<Vec<f64>, SolverError> {
        let trials = Vec::from_iter(uptakes.iter().map(|&(reaction, most)| {
            let bounds = self.clone().uptake(reaction, most).network.bounds;
            let changed = [Some(reaction), self.exchange_behind(reaction)].into_iter().flatten();
            BTreeMap::from_iter(changed.map(|each| (each.0, bounds[each.0])))
        }));
        let (mut widest, mut usual) = (self.network.clone(), BTreeMap::new());
        for (&column, &bounds) in trials.iter().flatten() {
            widest.bounds[column] = widest.bounds[column].hull(bounds);
            usual.insert(column, self.network.bounds[column]);
        }
        let mut optimiser = Optimiser::new(&widest, self.facts.limits)?;
        let solve = |trial: &BTreeMap<usize, Bounds>| {
            let narrower =
                Vec::from_iter(usual.iter().map(|(column, it)| (*column, *trial.get(column).unwrap_or(it))));
            Ok(self.solved(optimiser.maximise(&self.objective, &narrower)?).growth())
        };
        trials.iter().map(solve).collect()
    }

    /// The optimum with each set of reactions stopped in turn; `None` where that is infeasible.
    ///
    /// A set that some optimal state does not use changes nothing, and needs no program. Every such
    /// state found on the way serves for the sets after it.
    pub(crate) fn with_each_stopped(
        &self,
        sets: &[Vec<ReactionIndex>],
    ) -> Result<Vec<Option<f64>>, SolverError> {
        // Stopping a reaction also lifts any flux that its bounds force.
        let widest = self.network.with_bounds(|_, bounds| bounds.hull(Bounds::ZERO));
        let forced: Vec<_> = self
            .network
            .bounds
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, bounds)| !bounds.contains(0.0))
            .collect();
        let mut optimiser = Optimiser::new(&widest, self.facts.limits)?;
        let wild_type = optimiser.maximise(&self.objective, &forced)?;
        let mut optima =
            Vec::from_iter(if let Status::Optimal(optimum) = wild_type { Some(optimum) } else { None });
        // Sets that stop the same coupled reactions, and lift the same forced fluxes, are one question.
        let question = |set: &Vec<ReactionIndex>| {
            let lifted = forced.iter().map(|it| it.0).filter(|&column| set.contains(&ReactionIndex(column)));
            (
                BTreeSet::from_iter(set.iter().filter_map(|reaction| optimiser.coupling(reaction.0))),
                Vec::from_iter(lifted),
            )
        };
        let questions = Vec::from_iter(sets.iter().map(question));
        let mut known = rustc_hash::FxHashMap::default();
        for (set, question) in sets.iter().zip(&questions) {
            let is_unused = |optimum: &&Optimum| set.iter().all(|reaction| optimum.fluxes[reaction.0] == 0.0);
            if known.contains_key(question) {
                continue;
            }
            let outcome = match optima.iter().find(is_unused) {
                Some(optimum) => Status::Optimal(optimum.clone()),
                None => {
                    let kept =
                        forced.iter().copied().filter(|&(column, _)| !set.contains(&ReactionIndex(column)));
                    let narrower: Vec<_> =
                        kept.chain(set.iter().map(|reaction| (reaction.0, Bounds::ZERO))).collect();
                    let outcome = optimiser.maximise(&self.objective, &narrower)?;
                    if let (Status::Optimal(optimum), Some(best)) = (&outcome, optima.first())
                        && (optimum.value - best.value).abs() <= tolerance::SAME_OPTIMUM * best.value.abs()
                        && narrower.len() == forced.len() + set.len()
                    {
                        optima.push(optimum.clone());
                    }
                    outcome
                }
            };
            known.insert(
                question,
                Some(self.solved(outcome))
                    .filter(|solved| !matches!(solved, Solved::Infeasible))
                    .map(|solved| without_rounding(solved.growth())),
            );
        }
        Ok(questions.iter().map(|question| known[question]).collect())
    }
}
