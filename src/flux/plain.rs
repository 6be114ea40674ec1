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

/// For each of these columns, the optimum if its flux must be at or beyond an end of a finite `window`.
/// It is −∞ if the flux cannot be there.
///
/// To hold the optimum and push the flux would ask the same, but in a space so thin that the solver
/// fails on models with enzyme constraints.
pub fn optima_outside(
    network: &Network,
    objective: &[(usize, f64)],
    columns: &[usize],
    window: Bounds,
    limits: Limits,
) -> Result<Vec<f64>, SolverError> {
    let mut solver = network.solver(limits)?;
    let sides = [Bounds::new(window.upper, f64::INFINITY), Bounds::new(f64::NEG_INFINITY, window.lower)];
    let optimum = |column: usize| {
        let (own, mut best) = (network.bounds[column], f64::NEG_INFINITY);
        for side in sides.into_iter().map(|side| side.intersect(own)).filter(|side| !side.is_empty()) {
            solver.set_bounds([(column, side)]);
            let status = solver.maximise(objective)?;
            if status.is_feasible() {
                best = best.max(status.maximum()?);
            }
        }
        solver.set_bounds([(column, own)]);
        Ok(best)
    };
    columns.iter().copied().map(optimum).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forced_flux_is_free_costly_or_impossible() {
        // A supply of 10 feeds growth, a costly drain, and a free loop that runs backwards.
        let (forwards, backwards) = (Bounds::new(0.0, 1000.0), Bounds::new(-1000.0, 0.0));
        let columns = [
            (vec![(0, 1.0)], Bounds::new(0.0, 10.0)),
            (vec![(0, -1.0)], forwards),
            (vec![(0, -0.004)], forwards),
            (vec![(0, -1.0), (1, 1.0)], backwards),
            (vec![(0, 1.0), (1, -1.0)], backwards),
        ];
        let (network, window) = (Network::new(2, columns), Bounds::around_zero(500.0));
        let optima = optima_outside(&network, &[(1, 1.0)], &[0, 1, 2, 3, 4], window, Limits::default());
        assert_eq!(optima.unwrap(), [f64::NEG_INFINITY, f64::NEG_INFINITY, 8.0, 10.0, 10.0]);
    }
}
