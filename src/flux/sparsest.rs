//! Steady states with the least total flux. Each is a vertex, so it holds no loop that could be left out.

use super::Network;
use super::compress::Compressed;
use crate::lp::{Bounds, Limits, SolverError, Status, tolerance};

/// `min Σ|v|` over the steady states; `None` if there is none.
pub fn least_flux(network: &Network, limits: Limits) -> Result<Option<Vec<f64>>, SolverError> {
    least_flux_of(network, network.columns(), limits)
}

/// The same, where only the first `counted` columns are fluxes.
pub fn least_flux_of(
    network: &Network,
    counted: usize,
    limits: Limits,
) -> Result<Option<Vec<f64>>, SolverError> {
    let compressed = Compressed::new(network);
    let mut lengths = vec![0.0; compressed.network.columns()];
    compressed.links[..counted].iter().flatten().for_each(|link| lengths[link.column] += link.factor.abs());

    // Each open direction becomes a column of its own, which makes |v| linear.
    let half = |column: usize, sign: f64| {
        (column, sign, compressed.network.bounds[column].times(sign).intersect(Bounds::NON_NEGATIVE))
    };
    let halves: Vec<_> = (0..lengths.len())
        .flat_map(|column| [half(column, 1.0), half(column, -1.0)])
        .filter(|half| half.2.upper > 0.0)
        .collect();
    let split = halves.iter().map(|&(column, sign, bounds)| {
        (compressed.network.column(column).map(move |(row, value)| (row, sign * value)), bounds)
    });
    let mut solver = Network::new(compressed.network.rows(), split).solver(limits)?;
    let costs: Vec<_> = halves.iter().enumerate().map(|(place, half)| (place, -lengths[half.0])).collect();
    let Status::Optimal(_) = solver.maximise(&costs)? else {
        return Ok(None);
    };
    let mut fluxes = vec![0.0; lengths.len()];
    for (&(column, sign, _), &flux) in
        halves.iter().zip(solver.values()).filter(|(_, flux)| **flux > tolerance::ROUTE_FLUX)
    {
        fluxes[column] += sign * flux;
    }
    Ok(Some(compressed.expand(&fluxes)))
}

/// A short route for one unit of `driven` in the direction of `sign`, in which each flux keeps only its open directions.
///
/// It lists the columns in use with their fluxes, and is `None` if `driven` cannot run.
pub fn sparsest_mode(
    network: &Network,
    (driven, sign): (usize, f64),
    limits: Limits,
) -> Result<Option<Vec<(usize, f64)>>, SolverError> {
    if network.bounds[driven].times(sign).upper <= 0.0 {
        return Ok(None);
    }
    let cone = network.with_bounds(|column, bounds| {
        if column == driven { Bounds::fixed(sign) } else { bounds.directions(f64::INFINITY) }
    });
    Ok(least_flux(&cone, limits)?
        .map(|fluxes| fluxes.into_iter().enumerate().filter(|&(_, flux)| flux != 0.0).collect()))
}
