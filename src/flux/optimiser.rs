//! Many optima of one network, each under a few narrower bounds, from the last one's basis.

use std::collections::BTreeMap;

use super::Network;
use super::compress::Compressed;
use super::optimum::{Outcome, maximise, none_is_huge, unless_huge};
use super::program::Program;
use crate::lp::{Bounds, Limits, SolverError};

pub struct Optimiser {
    network: Network,
    /// Without huge bounds, if it has any.
    program: Program,
    has_huge_bounds: bool,
    limits: Limits,
}

impl Optimiser {
    pub fn new(network: &Network, limits: Limits) -> Result<Self, SolverError> {
        let without_huge = network.with_bounds(|_, bounds| unless_huge(bounds));
        Ok(Self {
            network: network.clone(),
            program: Program::new(Compressed::new(&without_huge), limits)?,
            has_huge_bounds: without_huge.bounds != network.bounds,
            limits,
        })
    }

    /// A number that columns share if their fluxes are in fixed ratio; `None` if the flux is always 0.
    pub fn coupling(&self, column: usize) -> Option<usize> {
        self.program.compressed.links[column].map(|link| link.column)
    }

    /// Whether a column's flux is always a positive multiple of this term of an objective.
    pub fn rise_together(&self, (term, weight): (usize, f64), column: usize) -> bool {
        let links = self.program.compressed.links[term].zip(self.program.compressed.links[column]);
        links.is_some_and(|(a, b)| a.column == b.column && weight * a.factor * b.factor > 0.0)
    }

    /// `max objective`, with these columns also held within these bounds.
    pub fn maximise(
        &mut self,
        objective: &[(usize, f64)],
        narrower: &[(usize, Bounds)],
    ) -> Result<Outcome, SolverError> {
        let mut changes: BTreeMap<usize, Bounds> = BTreeMap::new();
        for &(column, bounds) in narrower {
            match self.program.compressed.links[column] {
                Some(link) => {
                    let present = changes
                        .entry(link.column)
                        .or_insert(self.program.compressed.network.bounds[link.column]);
                    *present = present.intersect(bounds.times(1.0 / link.factor));
                }
                None if bounds.contains(0.0) => {}
                None => return Ok(Outcome::Infeasible),
            }
        }
        if changes.values().any(|bounds| bounds.is_empty()) {
            return self.maximise_afresh(objective, narrower);
        }
        match self.program.solve(objective, &changes) {
            Ok(Outcome::Infeasible) | Err(SolverError::Failed(_)) => {
                self.maximise_afresh(objective, narrower)
            }
            Ok(Outcome::Optimal(optimum)) if none_is_huge(&optimum.fluxes) => Ok(Outcome::Optimal(optimum)),
            Ok(_) if self.has_huge_bounds => self.maximise_afresh(objective, narrower),
            outcome => outcome,
        }
    }

    /// Rounding in the compressed bounds must not be what makes a problem infeasible.
    fn maximise_afresh(
        &self,
        objective: &[(usize, f64)],
        narrower: &[(usize, Bounds)],
    ) -> Result<Outcome, SolverError> {
        let mut network = self.network.clone();
        narrower
            .iter()
            .for_each(|&(column, bounds)| network.bounds[column] = network.bounds[column].intersect(bounds));
        maximise(&network, objective, self.limits)
    }
}
