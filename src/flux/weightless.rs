//! Which rows have the weight 0 in every assignment `m ≥ 0` that all columns conserve?
//!
//! The plain question is which columns are blocked in the transposed network, `Sᵀ·m = 0`. That is slow,
//! because a change of one weight changes nearly all others. By Tucker's theorem of the alternative, a row
//! is weightless exactly if it is part of a *leak*: some `y ≥ 0` that the columns can make from nothing, if
//! each may run both ways. With a basis `C` of the [left null space](super::span), the leaks are
//!
//! ```text
//! Cᵀ·y = 0,   y ≥ 0
//! ```
//!
//! which has a row for each dimension of that space only. Elimination loses digits, so both sides of the
//! answer are confirmed with `S` itself: [positive weights](super::weights) for the other rows, and fluxes
//! that make the leak. If either fails, the plain question decides.

use super::network::Network;
use super::optimiser::maximise;
use super::space::FluxSpace;
use super::span::left_null_space_coordinates;
use super::weights::finds_positive_weights;
use crate::lp::{self, Bounds, SolverError, SolverOptions, tolerance};

/// A leak counts only if fluxes up to this many times its size make it. Larger ones would blow up mere rounding.
const LARGEST_FLUX: f64 = 1e4;

/// For each row, whether it is weightless. The network's bounds are ignored.
pub fn weightless_rows(network: &Network, options: SolverOptions) -> Result<Vec<bool>, SolverError> {
    if finds_positive_weights(network, options)? {
        return Ok(vec![false; network.rows()]);
    }
    match confirmed_leak(network, options) {
        Ok(Some(is_leaked)) => Ok(is_leaked),
        Ok(None) | Err(SolverError::Failed(_)) => weightless_by_transposing(network, options),
        Err(error) => Err(error),
    }
}

fn confirmed_leak(network: &Network, options: SolverOptions) -> Result<Option<Vec<bool>>, SolverError> {
    let coordinates = left_null_space_coordinates(network);
    let leaks = Network::new(network.rows(), coordinates.into_iter().map(|row| (row, Bounds::NON_NEGATIVE)));
    let mut space = FluxSpace::around(&leaks, vec![0.0; leaks.columns()], options)?;
    // A leak can be scaled. With a unit of each row in some witness, their mean has a clear amount of all.
    let is_leaked = space.can_reach_threshold(Bounds::around_zero(1.0))?;
    let leak = space.movement().centre;
    if is_leaked.iter().zip(&leak).any(|(&is_leaked, &amount)| is_leaked && amount < tolerance::TRUSTED_FLUX)
    {
        return Ok(None);
    }
    let others = network.with_only_rows(&Vec::from_iter(is_leaked.iter().map(|is_leaked| !is_leaked)));
    Ok((finds_positive_weights(&others, options)? && can_make(network, &leak, options)?).then_some(is_leaked))
}

fn can_make(network: &Network, leak: &[f64], options: SolverOptions) -> Result<bool, SolverError> {
    let drain = (leak.iter().map(|amount| -amount).enumerate().collect(), Bounds::new(0.0, 1.0));
    let largest = leak.iter().fold(1.0, |most, amount| amount.max(most));
    let drained =
        network.with_bounds(|_, _| Bounds::around_zero(LARGEST_FLUX * largest)).with_columns([drain]);
    let optimum = maximise(&drained, &[(network.columns(), 1.0)], options)?.optimal();
    Ok(optimum.is_some_and(|optimum| optimum.value > 0.5))
}

fn weightless_by_transposing(network: &Network, options: SolverOptions) -> Result<Vec<bool>, SolverError> {
    let by_row = network.by_row();
    let columns = (0..network.rows()).map(|row| (lp::column(&by_row, row), Bounds::NON_NEGATIVE));
    let weights = Network::new(network.columns(), columns);
    let mut space = FluxSpace::around(&weights, vec![0.0; network.rows()], options)?;
    Ok(space.can_reach_threshold(Bounds::around_zero(tolerance::FLUX))?.into_iter().map(|can| !can).collect())
}
