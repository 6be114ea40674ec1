//! The plain method: one program for each question, on the network as it is.
//!
//! It shares nothing with the shortcuts but the solver, so it is what they are verified against.

use super::drains::{DRAIN, drains};
use super::extras::Extra;
use super::{Direction, Network};
use crate::lp::{Bounds, Limits, SolverError, Status};

/// For each of these columns, a flux that is at or beyond an end of `window` if any is, and else the largest in
/// size. `None` if there is no steady state.
pub fn extreme_fluxes(
    network: &Network,
    columns: &[usize],
    window: Bounds,
    limits: Limits,
) -> Result<Option<Vec<f64>>, SolverError> {
    let mut solver = network.solver(limits)?;
    if !solver.maximise(&[])?.is_feasible() {
        return Ok(None);
    }
    let extreme = |column: usize| {
        let most = solver.maximise(&[(column, 1.0)])?.maximum()?;
        if most >= window.upper {
            return Ok(most);
        }
        let least = -solver.maximise(&[(column, -1.0)])?.maximum()?;
        Ok(if least <= window.lower || least.abs() > most.abs() { least } else { most })
    };
    columns.iter().copied().map(extreme).collect::<Result<_, _>>().map(Some)
}

/// The most flux that each extra column can carry while the others carry none.
pub fn most_alone(network: &Network, extras: &[Extra], limits: Limits) -> Result<Vec<f64>, SolverError> {
    let closed = extras.iter().map(|(entries, _)| (entries.clone(), Bounds::ZERO));
    let mut solver = network.with_columns(closed).solver(limits)?;
    let most = |(column, (_, bounds)): (usize, &Extra)| {
        solver.set_bounds([(column, *bounds)]);
        let status = solver.maximise(&[(column, 1.0)])?;
        solver.set_bounds([(column, Bounds::ZERO)]);
        if status == Status::Infeasible { Ok(0.0) } else { status.maximum() }
    };
    (network.columns()..).zip(extras).map(most).collect()
}

/// The most that a drain or supply for each of these rows alone can carry.
pub fn most_drained(
    network: &Network,
    rows: &[usize],
    direction: Direction,
    limits: Limits,
) -> Result<Vec<f64>, SolverError> {
    most_alone(network, &Vec::from_iter(drains(rows, direction, DRAIN)), limits)
}
