//! A compressed network in a solver, with objectives and optima in the original's columns.

use std::collections::BTreeMap;

use super::compress::Compressed;
use super::{Network, Optimum, Outcome};
use crate::lp::{Bounds, Limits, Solver, SolverError, Status};

/// A reduced cost below this is rounding, with the largest weight scaled to `COST_SCALE`.
const ZERO_COST: f64 = 1e-8;
const COST_SCALE: f64 = 1e3;

pub struct Program {
    pub compressed: Compressed,
    solver: Solver,
    /// Wide bounds seldom hold a flux back, so the solver does without them until one does.
    has_wide_bounds: bool,
}

impl Program {
    pub fn new(compressed: Compressed, limits: Limits) -> Result<Self, SolverError> {
        let freed = compressed.network.with_bounds(|_, bounds| unless_wide(bounds));
        Ok(Self {
            has_wide_bounds: freed.bounds == compressed.network.bounds,
            solver: freed.solver(limits)?,
            compressed,
        })
    }

    /// As another tool would solve it.
    pub fn plain(network: &Network, limits: Limits) -> Result<Self, SolverError> {
        let solver = network.solver(limits)?.with_usual_tolerance()?;
        Ok(Self { compressed: Compressed::unchanged(network), solver, has_wide_bounds: true })
    }

    /// `max objective`, with these compressed columns held within narrower bounds.
    pub fn solve(
        &mut self,
        objective: &[(usize, f64)],
        narrower: &BTreeMap<usize, Bounds>,
    ) -> Result<Outcome, SolverError> {
        let mut status = self.run(objective, narrower);
        if !self.has_wide_bounds && !self.holds_with_wide_bounds(&status) {
            self.has_wide_bounds = true;
            self.reset(0..self.compressed.network.columns())?;
            status = self.run(objective, narrower);
        }
        Ok(match status? {
            Status::Infeasible => Outcome::Infeasible,
            Status::Unbounded => Outcome::Unbounded,
            Status::Optimal(_) => Outcome::Optimal(self.optimum(objective)),
        })
    }

    fn run(
        &mut self,
        objective: &[(usize, f64)],
        narrower: &BTreeMap<usize, Bounds>,
    ) -> Result<Status, SolverError> {
        let mut terms = self.compressed.objective(objective);
        let largest = terms.iter().map(|term| term.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
        terms.iter_mut().for_each(|term| term.1 = term.1 / largest * COST_SCALE);
        self.solver.set_bounds(&Vec::from_iter(narrower.clone()))?;
        let status = self.solver.maximise(&terms);
        self.reset(narrower.keys().copied())?;
        status
    }

    fn reset(&mut self, columns: impl Iterator<Item = usize>) -> Result<(), SolverError> {
        let bounds = |column: usize| {
            let own = self.compressed.network.bounds[column];
            (column, if self.has_wide_bounds { own } else { unless_wide(own) })
        };
        self.solver.set_bounds(&Vec::from_iter(columns.map(bounds)))
    }

    fn holds_with_wide_bounds(&self, status: &Result<Status, SolverError>) -> bool {
        let fits = |(bounds, &flux): (&Bounds, &f64)| !bounds.is_wide() || bounds.contains(flux);
        match status {
            Ok(Status::Optimal(_)) => {
                self.compressed.network.bounds.iter().zip(self.solver.values()).all(fits)
            }
            Ok(Status::Infeasible) | Err(SolverError::TimedOut) => true,
            Ok(Status::Unbounded) | Err(SolverError::Failed(_)) => false,
        }
    }

    fn optimum(&self, objective: &[(usize, f64)]) -> Optimum {
        let fluxes = self.compressed.expand(self.solver.values());
        let is_pinned = |column: usize| self.solver.reduced_costs()[column].abs() > ZERO_COST;
        Optimum {
            value: objective.iter().map(|&(column, weight)| weight * fluxes[column]).sum::<f64>() + 0.0,
            pinned: self
                .compressed
                .links
                .iter()
                .map(|link| link.is_some_and(|link| is_pinned(link.column)))
                .collect(),
            fluxes,
        }
    }
}

fn unless_wide(bounds: Bounds) -> Bounds {
    if bounds.is_wide() { Bounds::FREE } else { bounds }
}
