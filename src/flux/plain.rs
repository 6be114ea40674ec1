//! The plain method: a program or two for each question, on the network as it is.
//!
//! Every program here has the constraints `S·v = 0` and `lower ≤ v ≤ upper`. Nothing is compressed or
//! relaxed, and no answer is inferred from another. This method shares only the data types with the
//! shortcuts, and by default not even the solver, so it is what they are verified against.

use super::drain::{DRAIN_BOUNDS, Direction, drain_columns};
use super::network::{ExtraColumn, Network};
use crate::lp::{Bounds, SolverError, SolverOptions, Status};

/// Maximises and minimises `v[j]` for each of these columns, and returns one of the two extremes: one that
/// is at or beyond an end of `window` if there is one, and otherwise the larger in size.
///
/// It returns `None` if there is no steady state.
pub fn extreme_fluxes(
    network: &Network,
    columns: &[usize],
    window: Bounds,
    options: SolverOptions,
) -> Result<Option<Vec<f64>>, SolverError> {
    let mut solver = network.solver(options.with_general_solver())?;
    if !solver.maximise(&[])?.is_feasible() {
        return Ok(None);
    }
    let extreme = |column: usize| {
        let greatest = solver.maximise(&[(column, 1.0)])?.maximum()?;
        if greatest >= window.upper {
            return Ok(greatest);
        }
        let least = -solver.maximise(&[(column, -1.0)])?.maximum()?;
        Ok(if least <= window.lower || least.abs() > greatest.abs() { least } else { greatest })
    };
    columns.iter().copied().map(extreme).collect::<Result<_, _>>().map(Some)
}

/// For each of these columns, maximises `objective` with the flux at or beyond an end of a finite `window`.
/// The result is −∞ if the flux cannot be there.
///
/// This tells whether the flux can leave the window at the optimum. Holding the objective at its optimum
/// and maximising the flux would tell the same, but that feasible region is so thin that the solver fails
/// on models with enzyme constraints.
pub fn optima_outside(
    network: &Network,
    objective: &[(usize, f64)],
    columns: &[usize],
    window: Bounds,
    options: SolverOptions,
) -> Result<Vec<f64>, SolverError> {
    let mut solver = network.solver(options.with_general_solver())?;
    let sides = [Bounds::new(window.upper, f64::INFINITY), Bounds::new(f64::NEG_INFINITY, window.lower)];
    let optimum = |column: usize| {
        let (bounds, mut best) = (network.bounds[column], f64::NEG_INFINITY);
        for side in sides.into_iter().map(|side| side.intersect(bounds)).filter(|side| !side.is_empty()) {
            solver.set_bounds([(column, side)]);
            let status = solver.maximise(objective)?;
            if status.is_feasible() {
                best = best.max(status.maximum()?);
            }
        }
        solver.set_bounds([(column, bounds)]);
        Ok(best)
    };
    columns.iter().copied().map(optimum).collect()
}

/// Returns the most flux that each extra column can carry while the others carry none.
pub fn max_flux_alone(
    network: &Network,
    extras: &[ExtraColumn],
    options: SolverOptions,
) -> Result<Vec<f64>, SolverError> {
    let closed = extras.iter().map(|(entries, _)| (entries.clone(), Bounds::ZERO));
    let mut solver = network.with_columns(closed).solver(options.with_general_solver())?;
    let maximum = |(column, (_, bounds)): (usize, &ExtraColumn)| {
        solver.set_bounds([(column, *bounds)]);
        let status = solver.maximise(&[(column, 1.0)])?;
        solver.set_bounds([(column, Bounds::ZERO)]);
        if status == Status::Infeasible { Ok(0.0) } else { status.maximum() }
    };
    (network.columns()..).zip(extras).map(maximum).collect()
}

/// Returns the most flux that a drain for each of these rows alone can carry.
pub fn max_drain_flux(
    network: &Network,
    rows: &[usize],
    direction: Direction,
    options: SolverOptions,
) -> Result<Vec<f64>, SolverError> {
    max_flux_alone(network, &Vec::from_iter(drain_columns(rows, direction, DRAIN_BOUNDS)), options)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forcing_a_flux_keeps_the_optimum_lowers_it_or_is_infeasible() {
        // Column 0 supplies up to 10. Column 1 is growth, and column 2 competes with it for the supply.
        // Columns 3 and 4 are a loop that runs backwards and uses nothing up.
        let (forwards, backwards) = (Bounds::new(0.0, 1000.0), Bounds::new(-1000.0, 0.0));
        let columns = [
            (vec![(0, 1.0)], Bounds::new(0.0, 10.0)),
            (vec![(0, -1.0)], forwards),
            (vec![(0, -0.004)], forwards),
            (vec![(0, -1.0), (1, 1.0)], backwards),
            (vec![(0, 1.0), (1, -1.0)], backwards),
        ];
        let (network, window) = (Network::new(2, columns), Bounds::around_zero(500.0));
        let optima =
            optima_outside(&network, &[(1, 1.0)], &[0, 1, 2, 3, 4], window, SolverOptions::default());
        assert_eq!(optima.unwrap(), [f64::NEG_INFINITY, f64::NEG_INFINITY, 8.0, 10.0, 10.0]);
    }
}
