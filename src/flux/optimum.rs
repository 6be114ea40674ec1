//! Flux balance analysis: `max c·v` over the steady states.

use super::Network;
use super::compress::Compressed;
use crate::lp::{Bounds, Limits, Solver, SolverError, Status};

/// Bounds this large stand for "none". A flux that rests on one leaves rounding errors in the
/// others that are as large as real fluxes.
const HUGE_BOUND: f64 = 1e5;
/// A reduced cost below this is rounding, with the largest weight scaled to `COST_SCALE`.
const ZERO_COST: f64 = 1e-8;
const COST_SCALE: f64 = 1e3;

#[derive(Debug, Clone)]
pub enum Outcome {
    Optimal(Optimum),
    Infeasible,
    Unbounded,
}

#[derive(Debug, Clone)]
pub struct Optimum {
    pub value: f64,
    pub fluxes: Vec<f64>,
    /// Columns that cannot move without lowering the optimum. Holding them is all that it takes
    /// to stay at the optimum.
    pub pinned: Vec<bool>,
}

impl Optimum {
    /// The steady states of `network` that are as good as this one.
    pub fn face(&self, network: &Network) -> Network {
        network.with_bounds(
            |column, bounds| if self.pinned[column] { Bounds::fixed(self.fluxes[column]) } else { bounds },
        )
    }
}

pub(super) fn unless_huge(bounds: Bounds) -> Bounds {
    let lower = if bounds.lower <= -HUGE_BOUND { f64::NEG_INFINITY } else { bounds.lower };
    Bounds::new(lower, if bounds.upper >= HUGE_BOUND { f64::INFINITY } else { bounds.upper })
}

/// If so, an optimum that was found without the huge bounds holds with them.
pub(super) fn none_is_huge(fluxes: &[f64]) -> bool {
    fluxes.iter().all(|flux| flux.abs() < HUGE_BOUND)
}

pub fn maximise(
    network: &Network,
    objective: &[(usize, f64)],
    limits: Limits,
) -> Result<Outcome, SolverError> {
    let without_huge = network.with_bounds(|_, bounds| unless_huge(bounds));
    let solve_compressed = |network| {
        let compressed = Compressed::new(network);
        solve(&compressed, &mut compressed.network.solver(limits)?, objective)
    };
    if without_huge.bounds != network.bounds
        && let Ok(Outcome::Optimal(optimum)) = solve_compressed(&without_huge)
        && none_is_huge(&optimum.fluxes)
    {
        return Ok(Outcome::Optimal(optimum));
    }
    match solve_compressed(network) {
        // Calling a model infeasible is grave, so the plain problem has the last word.
        Ok(Outcome::Infeasible) | Err(SolverError::Failed(_)) => solve(
            &Compressed::unchanged(network),
            &mut network.solver(limits)?.with_usual_tolerance()?,
            objective,
        ),
        outcome => outcome,
    }
}

pub(super) fn solve(
    compressed: &Compressed,
    solver: &mut Solver,
    objective: &[(usize, f64)],
) -> Result<Outcome, SolverError> {
    let mut terms = compressed.objective(objective);
    let largest = terms.iter().map(|term| term.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
    terms.iter_mut().for_each(|term| term.1 = term.1 / largest * COST_SCALE);
    Ok(match solver.maximise(&terms)? {
        Status::Infeasible => Outcome::Infeasible,
        Status::Unbounded => Outcome::Unbounded,
        Status::Optimal(_) => {
            let fluxes = compressed.expand(solver.values());
            let is_pinned = |column: usize| solver.reduced_costs()[column].abs() > ZERO_COST;
            Outcome::Optimal(Optimum {
                value: objective.iter().map(|&(column, weight)| weight * fluxes[column]).sum::<f64>() + 0.0,
                pinned: compressed
                    .links
                    .iter()
                    .map(|link| link.is_some_and(|link| is_pinned(link.column)))
                    .collect(),
                fluxes,
            })
        }
    })
}
