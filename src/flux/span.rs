//! Which rows the moving columns can make and remove on their own.

use super::Network;
use super::elimination::{Approximate, Column, Pivot, Scalar, eliminate};

/// For each row, about how much of it some combination of columns makes while leaving all other
/// rows balanced, if each column can move either way by its `room`. It is 0 for a row that is not
/// in their span, and errs on the low side.
pub fn free_amounts(network: &Network, room: &[f64]) -> Vec<f64> {
    let column = |index: usize| Column {
        entries: network.column(index).map(|(row, value)| (row, Approximate::new(value))).collect(),
        supply: room[index],
    };
    let moving = (0..network.columns()).filter(|&index| room[index] > 0.0);
    let pivots = eliminate(network.rows(), moving.map(column).collect());

    let mut amounts = vec![0.0; network.rows()];
    let mut reduced: Vec<Option<Pivot<Approximate>>> = (0..network.rows()).map(|_| None).collect();
    for mut pivot in pivots.into_iter().rev() {
        let rows: Vec<usize> = pivot.column.entries.iter().map(|entry| entry.0).collect();
        for later in rows.iter().filter_map(|&row| reduced[row].as_ref()) {
            pivot.column.clear_with(later, |_, _| {});
        }
        let row = pivot.row;
        if pivot.column.entries.len() == 1 {
            amounts[row] = pivot.value.size() * pivot.column.supply;
        }
        reduced[row] = Some(pivot);
    }
    amounts
}
