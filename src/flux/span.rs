//! The span of a network's columns.

use super::Network;
use super::elimination::{Approximate, Column, Pivot, Scalar, eliminate};

/// For each row, an amount that some combination of columns makes or removes while leaving all other
/// rows balanced, if each column can move either way by its `room`. More may be possible. It is 0 for
/// a row that is not in their span.
pub fn free_amounts(network: &Network, room: &[f64]) -> Vec<f64> {
    let amount = |pivot: Pivot<Approximate>| {
        (pivot.column.entries.len() == 1).then(|| pivot.value.size() * pivot.column.supply)
    };
    reduced_pivots(network, room).into_iter().map(|pivot| pivot.and_then(amount).unwrap_or(0.0)).collect()
}

/// For each row, what is left of one unit of it once the columns, run either way, have converted
/// all that they can. Amounts of rows are in the span exactly if their remainders add up to 0.
pub fn remainders(network: &Network) -> Vec<Vec<(usize, f64)>> {
    let remainder = |(row, pivot): (usize, Option<Pivot<Approximate>>)| match pivot {
        None => vec![(row, 1.0)],
        Some(pivot) => pivot
            .column
            .entries
            .iter()
            .filter(|entry| entry.0 != row)
            .map(|&(other, entry)| (other, -entry.value / pivot.value.value))
            .collect(),
    };
    reduced_pivots(network, &vec![1.0; network.columns()]).into_iter().enumerate().map(remainder).collect()
}

/// Gauss-Jordan form, by row: a pivot's column has no entry in any other pivot's row.
fn reduced_pivots(network: &Network, room: &[f64]) -> Vec<Option<Pivot<Approximate>>> {
    let column = |index: usize| Column {
        entries: network.column(index).map(|(row, value)| (row, Approximate::new(value))).collect(),
        supply: room[index],
    };
    let moving = (0..network.columns()).filter(|&index| room[index] > 0.0);
    let mut reduced: Vec<Option<Pivot<Approximate>>> = (0..network.rows()).map(|_| None).collect();
    for mut pivot in eliminate(network.rows(), moving.map(column).collect()).into_iter().rev() {
        let rows: Vec<usize> = pivot.column.entries.iter().map(|entry| entry.0).collect();
        for later in rows.iter().filter_map(|&row| reduced[row].as_ref()) {
            pivot.column.clear_with(later, |_, _| {});
        }
        let row = pivot.row;
        reduced[row] = Some(pivot);
    }
    reduced
}
