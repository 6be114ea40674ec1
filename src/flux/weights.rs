//! Is there a positive weight for each row, such that every column conserves the total weight?
//!
//! Weights can be scaled, so this asks for `m ≥ 1` with `Sᵀ·m = 0`. [`super::span`] gives a basis `C` of that
//! left null space, in which `m = C·y` and each `y[k]` is itself the weight of some row. The program is
//!
//! ```text
//! minimise Σ y   subject to   C·y ≥ 1,   y ≥ 1
//! ```
//!
//! It has a column for each dimension of the null space, so it is far smaller than the network.
//!
//! Elimination loses digits, so the weights are checked against `S` itself. That makes a yes a
//! certificate, to within [`tolerance::BALANCE`]. A no proves nothing.

use std::collections::BTreeSet;

use super::network::Network;
use super::span::left_null_space_coordinates;
use crate::lp::{
    Bounds, Problem, Solver, SolverError, SolverOptions, Status, Sum, matrix_from_columns, tolerance,
};

/// One row of `C`, as its non-zero `(k, C[i,k])`.
type Coordinates = Vec<(usize, f64)>;

/// Whether positive, conserved weights were found and passed the check. They may exist even if not.
pub fn finds_positive_weights(network: &Network, options: SolverOptions) -> Result<bool, SolverError> {
    let coordinates = left_null_space_coordinates(network);
    let cannot_be_positive = |row: &Coordinates| row.iter().all(|&(_, value)| value <= 0.0);
    if coordinates.iter().any(cannot_be_positive) {
        return Ok(false);
    }
    match smallest_weights(&coordinates, options) {
        Ok(Some(weights)) => Ok(are_positive_and_conserved(network, &weights)),
        Ok(None) | Err(SolverError::Failed(_)) => Ok(false),
        Err(error) => Err(error),
    }
}

/// Solves the program for `y`, and returns `m = C·y`. It returns `None` if there is no optimum.
fn smallest_weights(
    coordinates: &[Coordinates],
    options: SolverOptions,
) -> Result<Option<Vec<f64>>, SolverError> {
    let basis = Vec::from_iter(BTreeSet::from_iter(coordinates.iter().flatten().map(|&(k, _)| k)));
    let variable = |k: usize| basis.partition_point(|&other| other < k);
    let constraints = coordinates
        .iter()
        .filter(|row| needs_constraint(row))
        .map(|row| row.iter().map(|&(k, value)| (variable(k), value)));
    let matrix = matrix_from_columns(basis.len(), constraints).transpose_into().into_csc();
    let at_least_one = |count: usize| vec![Bounds::new(1.0, f64::INFINITY); count];
    let (columns, rows) = (at_least_one(matrix.cols()), at_least_one(matrix.rows()));

    let mut solver = Solver::new(&Problem { matrix: &matrix, columns: &columns, rows: &rows }, options)?;
    let objective = Vec::from_iter((0..basis.len()).map(|column| (column, -1.0)));
    let Status::Optimal(_) = solver.maximise(&objective)? else {
        return Ok(None);
    };
    let weight = |row: &Coordinates| row.iter().map(|&(k, value)| value * solver.values()[variable(k)]).sum();
    Ok(Some(coordinates.iter().map(weight).collect()))
}

/// Whether `y ≥ 1` alone would let this row's weight fall below 1.
fn needs_constraint(row: &[(usize, f64)]) -> bool {
    row.iter().any(|&(_, value)| value < 0.0) || row.iter().map(|&(_, value)| value).sum::<f64>() < 1.0
}

/// Checks the weights against `S`. They should be at least 1, so over 0.5 counts as positive.
fn are_positive_and_conserved(network: &Network, weights: &[f64]) -> bool {
    let is_conserved = |column: usize| {
        let net = Sum::of(network.column(column).map(|(row, value)| value * weights[row]));
        net.total.abs() <= tolerance::BALANCE + tolerance::ROUNDING * net.size
    };
    weights.iter().all(|&weight| weight > 0.5) && (0..network.columns()).all(is_conserved)
}
