//! Flux balance analysis of the model under other conditions.

use std::collections::BTreeSet;

use super::{Facts, without_rounding};
use crate::flux::{self, Network, Optimiser, Optimum, Outcome};
use crate::lp::{Bounds, SolverError};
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
        self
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

    pub(super) fn solved(&self, outcome: Outcome) -> Solved {
        match outcome {
            Outcome::Optimal(optimum) => {
                Solved::Optimal(Solution { value: self.sign * optimum.value + 0.0, optimum })
            }
            Outcome::Infeasible => Solved::Infeasible,
            Outcome::Unbounded => Solved::Unbounded,
        }
    }

    pub(crate) fn has_objective(&self) -> bool {
        !self.objective.is_empty()
    }

    fn uptake_bounds(&self, reaction: ReactionIndex, most: f64) -> Bounds {
        let bounds = self.network.bounds[reaction.0];
        if self.facts.model[reaction].reactants().next().is_some() {
            Bounds::new(0.0 - most, bounds.upper.max(0.0 - most))
        } else {
            Bounds::new(bounds.lower.min(most), most)
        }
    }

    /// The optimum with each of these uptakes allowed in turn.
    pub(crate) fn with_each_uptake(&self, uptakes: &[(ReactionIndex, f64)]) -> Result<Vec<f64>, SolverError> {
        let mut widest = self.network.clone();
        uptakes.iter().for_each(|&(reaction, most)| {
            widest.bounds[reaction.0] = widest.bounds[reaction.0].hull(self.uptake_bounds(reaction, most))
        });
        let mut optimiser = Optimiser::new(&widest, self.facts.limits)?;
        let solve = |&(opened, most): &(ReactionIndex, f64)| {
            let bounds = |reaction: ReactionIndex| {
                if reaction == opened {
                    self.uptake_bounds(opened, most)
                } else {
                    self.network.bounds[reaction.0]
                }
            };
            let narrower: Vec<_> =
                uptakes.iter().map(|&(reaction, _)| (reaction.0, bounds(reaction))).collect();
            Ok(self.solved(optimiser.maximise(&self.objective, &narrower)?).growth())
        };
        uptakes.iter().map(solve).collect()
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
            Vec::from_iter(if let Outcome::Optimal(optimum) = wild_type { Some(optimum) } else { None });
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
                Some(optimum) => Outcome::Optimal(optimum.clone()),
                None => {
                    let kept =
                        forced.iter().copied().filter(|&(column, _)| !set.contains(&ReactionIndex(column)));
                    let narrower: Vec<_> =
                        kept.chain(set.iter().map(|reaction| (reaction.0, Bounds::ZERO))).collect();
                    let outcome = optimiser.maximise(&self.objective, &narrower)?;
                    if let (Outcome::Optimal(optimum), Some(best)) = (&outcome, optima.first())
                        && (optimum.value - best.value).abs() <= 1e-12 * best.value.abs()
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

    /// The least and greatest of `numerator / |denominator|`, or of the flux alone, among all
    /// optimal states. `None` if the denominator can be 0 there.
    ///
    /// Dinkelbach's method: maximise `n − ratio·d`, take the ratio found, and repeat until it stays.
    pub(crate) fn range_at(
        &self,
        solution: &Solution,
        numerator: ReactionIndex,
        denominator: Option<ReactionIndex>,
    ) -> Result<Option<Bounds>, SolverError> {
        let face = solution.optimum.face(&self.network);
        let mut optimiser = Optimiser::new(&face, self.facts.limits)?;
        let mut best = |terms: &[(usize, f64)]| match optimiser.maximise(terms, &[])? {
            Outcome::Optimal(optimum) => Ok(Some(optimum)),
            Outcome::Unbounded => Ok(None),
            Outcome::Infeasible => Err(lost()),
        };
        let divisor = denominator.map(|reaction| (reaction.0, solution.flux(reaction).signum()));
        if let Some((column, sign)) = divisor
            && best(&[(column, -sign)])?.is_none_or(|least| least.value > -super::FLUX_CUTOFF)
        {
            return Ok(None);
        }
        let ratio = |fluxes: &[f64]| {
            fluxes[numerator.0] / divisor.map_or(1.0, |(column, sign)| sign * fluxes[column])
        };
        let mut ends = [ratio(&solution.optimum.fluxes); 2];
        for (end, direction) in ends.iter_mut().zip([-1.0, 1.0]) {
            loop {
                let terms: Vec<_> = [(numerator.0, direction)]
                    .into_iter()
                    .chain(divisor.map(|(column, sign)| (column, -direction * *end * sign)))
                    .collect();
                let found = best(&terms)?.map_or(direction * f64::INFINITY, |optimum| ratio(&optimum.fluxes));
                let has_moved = direction * (found - *end) > 1e-9 * end.abs().max(1.0);
                if has_moved {
                    *end = found;
                }
                if !has_moved || found.is_infinite() {
                    break;
                }
            }
        }
        Ok(Some(Bounds::new(ends[0], ends[1])))
    }
}
