//! A short route that drives one column.

use super::Network;
use super::compress::Compressed;
use crate::lp::{Bounds, Limits, SolverError, Status};

/// `min Σ|v|` such that `S·v = 0`, `v[driven] = 1` and each flux keeps to its open directions.
///
/// The answer is a vertex, so it holds no loop that could be left out. It lists the columns in
/// use with their fluxes, and is `None` if `driven` cannot run.
pub fn sparsest_mode(
    network: &Network,
    driven: usize,
    limits: Limits,
) -> Result<Option<Vec<(usize, f64)>>, SolverError> {
    let compressed = Compressed::new(&network.with_bounds(|_, bounds| bounds.directions(f64::INFINITY)));
    let Some(target) = compressed.links[driven] else {
        return Ok(None);
    };
    let mut lengths = vec![0.0; compressed.network.columns()];
    compressed.links.iter().flatten().for_each(|link| lengths[link.column] += link.factor.abs());

    // Each open direction becomes a column of its own, which makes |v| linear.
    let is_open = |&(column, sign): &(usize, f64)| {
        compressed.network.bounds[column].times(sign).upper > 0.0
            && (column != target.column || sign * target.factor > 0.0)
    };
    let halves: Vec<(usize, f64)> =
        (0..lengths.len()).flat_map(|column| [(column, 1.0), (column, -1.0)]).filter(is_open).collect();
    if halves.iter().all(|half| half.0 != target.column) {
        return Ok(None);
    }
    let split = halves.iter().map(|&(column, sign)| {
        let bounds = if column == target.column { Bounds::fixed(1.0) } else { Bounds::NON_NEGATIVE };
        (compressed.network.column(column).map(move |(row, value)| (row, sign * value)), bounds)
    });
    let mut solver = Network::new(compressed.network.rows(), split).solver(limits)?;
    let costs: Vec<_> =
        halves.iter().enumerate().map(|(half, &(column, _))| (half, -lengths[column])).collect();
    let Status::Optimal(_) = solver.maximise(&costs)? else {
        return Ok(None);
    };
    let mut fluxes = vec![0.0; lengths.len()];
    for (&(column, sign), &flux) in halves.iter().zip(solver.values()).filter(|(_, flux)| **flux > 1e-9) {
        fluxes[column] += sign * flux / target.factor.abs();
    }
    Ok(Some(compressed.expand(&fluxes).into_iter().enumerate().filter(|&(_, flux)| flux != 0.0).collect()))
}
