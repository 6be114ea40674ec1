//! Looks for a positive weight for each row, such that every column's entries add up to 0.

use std::collections::BTreeSet;

use super::Network;
use super::span::remainders;
use crate::lp::{Bounds, Limits, Problem, Solver, SolverError, Status, matrix_from_columns, tolerance};

/// Whether such weights were found and seen to hold. A no proves nothing.
///
/// A row weighs what its remainder weighs, so the program has a column only for each row that
/// elimination leaves over, and is a small fraction of the network's size.
pub fn finds_positive_weights(network: &Network, limits: Limits) -> Result<bool, SolverError> {
    let remainders = remainders(network);
    if remainders.iter().any(|remainder| remainder.iter().all(|term| term.1 <= 0.0)) {
        return Ok(false);
    }
    let leftovers = Vec::from_iter(BTreeSet::from_iter(remainders.iter().flatten().map(|term| term.0)));
    let place = |row: usize| leftovers.partition_point(|&leftover| leftover < row);
    let may_be_light = |terms: &&Vec<(usize, f64)>| {
        terms.iter().any(|term| term.1 < 0.0) || terms.iter().map(|term| term.1).sum::<f64>() < 1.0
    };
    let sums = remainders
        .iter()
        .filter(may_be_light)
        .map(|terms| terms.iter().map(|&(row, value)| (place(row), value)));
    let matrix = matrix_from_columns(leftovers.len(), sums).transpose_into().into_csc();
    let heavy = |count: usize| vec![Bounds::new(1.0, f64::INFINITY); count];
    let problem = Problem { matrix: &matrix, columns: &heavy(matrix.cols()), rows: &heavy(matrix.rows()) };
    let lightest = Vec::from_iter((0..leftovers.len()).map(|column| (column, -1.0)));
    let solved =
        Solver::new(&problem, limits).and_then(|mut solver| Ok((solver.maximise(&lightest)?, solver)));
    let solver = match solved {
        Ok((Status::Optimal(_), solver)) => solver,
        Ok(_) | Err(SolverError::Failed(_)) => return Ok(false),
        Err(error) => return Err(error),
    };
    let weigh = |terms: &Vec<(usize, f64)>| {
        terms.iter().map(|&(row, value)| value * solver.values()[place(row)]).sum()
    };
    let weights: Vec<f64> = remainders.iter().map(weigh).collect();
    let net = |column: usize| network.column(column).map(|(row, value)| value * weights[row]).sum::<f64>();
    Ok(weights.iter().all(|&weight| weight > 0.5)
        && (0..network.columns()).all(|column| net(column).abs() <= tolerance::BALANCE))
}
