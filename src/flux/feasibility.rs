//! Whether a network has a steady state.
//!
//! With no objective, every step of the simplex method ties with all others, and it can wander for
//! minutes. So forced fluxes are freed, which makes zero a steady state, and pushed towards their bounds.

use super::{Network, maximise};
use crate::lp::{Bounds, Limits, SolverError, Status, tolerance};

pub fn is_feasible(network: &Network, limits: Limits) -> Result<bool, SolverError> {
    let least = |column: usize| 0.0_f64.max(network.bounds[column].lower).min(network.bounds[column].upper);
    let forced = Vec::from_iter((0..network.columns()).filter(|&column| least(column) != 0.0));
    if network.bounds.iter().any(|bounds| bounds.is_empty()) {
        return Ok(false);
    }
    if forced.is_empty() {
        return Ok(true);
    }
    // A forced column keeps what lies beyond its bound. A new one holds the share of the bound that is met.
    let share = |&column: &usize| {
        let entries = network.column(column).map(|(row, value)| (row, value * least(column).signum()));
        (entries.collect(), Bounds::new(0.0, least(column).abs()))
    };
    let freed =
        network.with_bounds(|column, it| it.plus(-least(column))).with_columns(forced.iter().map(share));
    let objective = Vec::from_iter((network.columns()..).zip(forced.iter().map(|&it| 1.0 / least(it).abs())));
    let missing = match maximise(&freed, &objective, limits) {
        Ok(Status::Optimal(optimum)) => Some(forced.len() as f64 - optimum.value),
        Ok(_) | Err(SolverError::Failed(_)) => None,
        Err(error) => return Err(error),
    };
    let smallest = forced.iter().map(|&column| least(column).abs()).fold(f64::INFINITY, f64::min);
    match missing {
        Some(share) if share <= tolerance::SAME_OPTIMUM * forced.len() as f64 => Ok(true),
        Some(share) if share > tolerance::CLEAR_SHORTFALL && share * smallest > tolerance::TRUSTED_FLUX => {
            Ok(false)
        }
        _ => Ok(maximise(network, &[], limits)?.is_feasible()),
    }
}
