//! Flux balance analysis: many optima of one network, each under a few narrower bounds, from the last
//! one's basis.

use std::collections::BTreeMap;

use super::compress::Compressed;
use super::{Network, Optimum};
use crate::lp::{Bounds, Limits, Solver, SolverError, Status, tolerance};

pub struct Optimiser {
    network: Network,
    compressed: Compressed,
    solver: Solver,
    limits: Limits,
}

/// `max objective` over the steady states.
pub fn maximise(
    network: &Network,
    objective: &[(usize, f64)],
    limits: Limits,
) -> Result<Status<Optimum>, SolverError> {
    Optimiser::new(network, limits)?.maximise(objective, &[])
}

impl Optimiser {
    pub fn new(network: &Network, limits: Limits) -> Result<Self, SolverError> {
        let compressed = Compressed::new(network);
        let solver = compressed.network.solver_with(Solver::with_idle_bounds, limits)?;
        Ok(Self { network: network.clone(), compressed, solver, limits })
    }

    /// A number that columns share if their fluxes are in fixed ratio; `None` if the flux is always 0.
    pub fn coupling(&self, column: usize) -> Option<usize> {
        self.compressed.links[column].map(|link| link.column)
    }

    /// Whether a column's flux is always a positive multiple of this term of an objective.
    pub fn rise_together(&self, (term, weight): (usize, f64), column: usize) -> bool {
        let links = self.compressed.links[term].zip(self.compressed.links[column]);
        links.is_some_and(|(a, b)| a.column == b.column && weight * a.factor * b.factor > 0.0)
    }

    /// `max objective`, with these columns also held within these bounds.
    pub fn maximise(
        &mut self,
        objective: &[(usize, f64)],
        narrower: &[(usize, Bounds)],
    ) -> Result<Status<Optimum>, SolverError> {
        let mut changes: BTreeMap<usize, Bounds> = BTreeMap::new();
        let own = |column: usize| self.compressed.network.bounds[column];
        for &(column, bounds) in narrower {
            match self.compressed.links[column] {
                Some(link) => {
                    let present = changes.entry(link.column).or_insert(own(link.column));
                    *present = present.intersect(bounds.times(1.0 / link.factor));
                }
                None if bounds.contains(0.0) => {}
                None => return Ok(Status::Infeasible),
            }
        }
        if changes.values().any(|bounds| bounds.is_empty()) {
            return self.maximise_uncompressed(objective, narrower);
        }
        self.solver.set_bounds(changes.clone());
        let status = optimum(&mut self.solver, &self.compressed, objective);
        self.solver.set_bounds(changes.into_keys().map(|column| (column, own(column))));
        match status {
            Ok(Status::Infeasible) | Err(SolverError::Failed(_)) => {
                self.maximise_uncompressed(objective, narrower)
            }
            status => status,
        }
    }

    /// As another tool would solve it. Calling a model infeasible is grave, so neither rounding in the
    /// compressed bounds nor our tighter tolerance may be the cause.
    fn maximise_uncompressed(
        &self,
        objective: &[(usize, f64)],
        narrower: &[(usize, Bounds)],
    ) -> Result<Status<Optimum>, SolverError> {
        let mut network = self.network.clone();
        for &(column, bounds) in narrower {
            network.bounds[column] = network.bounds[column].intersect(bounds);
        }
        let mut solver = network.solver(self.limits)?.with_usual_tolerance()?;
        optimum(&mut solver, &Compressed::unchanged(&network), objective)
    }
}

/// For a solver that holds the compressed network. The objective and the optimum are in the original's columns.
fn optimum(
    solver: &mut Solver,
    compressed: &Compressed,
    objective: &[(usize, f64)],
) -> Result<Status<Optimum>, SolverError> {
    let terms = compressed.objective(objective);
    let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
    Ok(solver.maximise(&terms)?.map(|_| {
        let fluxes = compressed.expand(solver.values());
        let is_pinned = |column: usize| solver.reduced_cost(column).abs() > tolerance::REDUCED_COST * largest;
        Optimum {
            value: objective.iter().map(|&(column, weight)| weight * fluxes[column]).sum::<f64>() + 0.0,
            pinned: compressed.links.iter().map(|it| it.is_some_and(|link| is_pinned(link.column))).collect(),
            fluxes,
        }
    }))
}
