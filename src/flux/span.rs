//! Which imbalances of the rows can the columns cancel, if every column may run in both directions?
//!
//! These are the vectors in the span of the columns, `{S·d}`, so elimination answers the question and no
//! linear program is needed. In reduced echelon form, each *pivot row* `i` has one basis column, whose
//! other entries are all in rows without a pivot. With `e[i]` for one unit of row `i`, that column is a
//! multiple of
//!
//! ```text
//! e[i] − Σ C[i,k]·e[k]      over the rows k without a pivot
//! ```
//!
//! Row `i` alone is in the span exactly if that sum is empty. If we also set `C[k,k] = 1`, the columns of
//! `C` are a basis of the left null space `{y : Sᵀ·y = 0}`.
//!
//! The elimination is in floating point, so whether an entry has cancelled is decided by the tolerance
//! of [`TrackedFloat`].

use super::elimination::{Column, Pivot, eliminate, eliminate_only};
use super::network::Network;
use super::scalar::{Scalar, TrackedFloat};
use crate::lp;

/// For each row `i`, finds an amount `a` that the columns can both produce and consume while all other
/// rows balance: `S·d = ±a·e[i]` has a solution with `|d[j]| ≤ slack[j]` for each column `j`.
///
/// The amount is a lower bound. It is 0 if the row is not in the span of the columns that have slack.
/// Each slack is the column's *capacity* in [`super::elimination`], which shows why that much is available.
pub fn two_way_amounts(network: &Network, slack: &[f64]) -> Vec<f64> {
    let amount = |pivot: Option<Pivot<TrackedFloat>>| match pivot {
        Some(pivot) if pivot.column.entries.len() == 1 => pivot.value.magnitude() * pivot.column.capacity,
        _ => 0.0,
    };
    reduced_echelon_form(network, slack).into_iter().map(amount).collect()
}

/// For each row `i`, returns the non-zero `(k, C[i,k])`, where the columns of `C` are a basis of the left
/// null space. Each basis vector is known by the index `k` of a row without a pivot. Bounds are ignored.
///
/// Weights `y` for the rows are conserved by every column exactly if `y[i] = Σ C[i,k]·y[k]` for each `i`.
/// A vector `x` is in the span of the columns exactly if `Σ x[i]·C[i,k] = 0` for each `k`.
pub fn left_null_space_coordinates(network: &Network) -> Vec<Vec<(usize, f64)>> {
    let coordinates = |(row, pivot): (usize, Option<Pivot<TrackedFloat>>)| {
        let Some(pivot) = pivot else { return vec![(row, 1.0)] };
        let others = pivot.column.entries.iter().filter(|&&(other, _)| other != row);
        others.map(|&(other, entry)| (other, -entry.value / pivot.value.value)).collect()
    };
    let pivots = reduced_echelon_form(network, &vec![1.0; network.columns()]);
    pivots.into_iter().enumerate().map(coordinates).collect()
}

/// Solves `S·v = 0` for as many of the `is_unknown` fluxes as it can. Each comes with the terms `(k, a)` of
/// `v[j] = Σ a·v[k]`. Those name only known fluxes, and unknown ones that the rows do not determine.
pub fn solve_for(network: &Network, is_unknown: &[bool]) -> Vec<(usize, Vec<(usize, f64)>)> {
    let by_row = network.by_row();
    let equation = |row: usize| Column {
        entries: lp::column(&by_row, row).map(|(column, value)| (column, TrackedFloat::new(value))).collect(),
        capacity: 1.0,
    };
    let echelon_form = eliminate_only(is_unknown, (0..network.rows()).map(equation).collect());
    let solved = |pivot: Pivot<TrackedFloat>| {
        let others = pivot.column.entries.iter().filter(|&&(other, _)| other != pivot.row);
        (pivot.row, others.map(|&(other, entry)| (other, -entry.value / pivot.value.value)).collect())
    };
    substitute_back(network.columns(), echelon_form).into_iter().flatten().map(solved).collect()
}

/// Eliminates the columns that have a positive capacity, and returns each row's pivot if it has one. No
/// pivot's column has an entry in the row of any other pivot.
fn reduced_echelon_form(network: &Network, capacities: &[f64]) -> Vec<Option<Pivot<TrackedFloat>>> {
    let column = |index: usize| Column {
        entries: network.column(index).map(|(row, value)| (row, TrackedFloat::new(value))).collect(),
        capacity: capacities[index],
    };
    let usable = (0..network.columns()).filter(|&index| capacities[index] > 0.0);
    substitute_back(network.rows(), eliminate(network.rows(), usable.map(column).collect()))
}

/// Reduces each pivot by the later ones, which are already reduced, and returns them by their rows.
fn substitute_back(rows: usize, echelon_form: Vec<Pivot<TrackedFloat>>) -> Vec<Option<Pivot<TrackedFloat>>> {
    let mut reduced: Vec<Option<Pivot<TrackedFloat>>> = (0..rows).map(|_| None).collect();
    for mut pivot in echelon_form.into_iter().rev() {
        let rows: Vec<usize> = pivot.column.entries.iter().map(|&(row, _)| row).collect();
        for later in rows.iter().filter_map(|&row| reduced[row].as_ref()) {
            pivot.column.eliminate_with(later, |_, _| {});
        }
        let row = pivot.row;
        reduced[row] = Some(pivot);
    }
    reduced
}
