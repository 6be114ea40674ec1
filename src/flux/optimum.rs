//! Flux balance analysis: `max c·v` over the steady states.

use std::collections::BTreeMap;

use super::Network;
use super::compress::Compressed;
use super::program::Program;
use crate::lp::{Bounds, Limits, SolverError};

/// Bounds this large stand for "none". A flux that rests on one leaves rounding errors in the
/// others that are as large as real fluxes.
const HUGE_BOUND: f64 = 1e5;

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
    let solve_compressed =
        |network| Program::new(Compressed::new(network), limits)?.solve(objective, &BTreeMap::new());
    if without_huge.bounds != network.bounds
        && let Ok(Outcome::Optimal(optimum)) = solve_compressed(&without_huge)
        && none_is_huge(&optimum.fluxes)
    {
        return Ok(Outcome::Optimal(optimum));
    }
    match solve_compressed(network) {
        // Calling a model infeasible is grave, so the plain problem has the last word.
        Ok(Outcome::Infeasible) | Err(SolverError::Failed(_)) => {
            Program::plain(network, limits)?.solve(objective, &BTreeMap::new())
        }
        outcome => outcome,
    }
}
