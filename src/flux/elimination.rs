//! What is a basis for the span of some sparse columns? This is Gaussian elimination on columns, over
//! exact or floating-point numbers.
//!
//! Each step takes a row `r` and a pivot column `p`, and replaces every other column `c` in that row by
//!
//! ```text
//! c − m·p,   where m = c[r] / p[r]
//! ```
//!
//! which leaves the span as it is.
//!
//! Each column also carries a *capacity*: a multiple of it, of either sign, that the original columns can
//! form without any of them exceeding its own capacity. The multiples that they can form are a convex
//! set, and `t·(c − m·p)` is a convex combination of `c` and `p` at their capacities if
//! `t / capacity(c) + t·|m| / capacity(p) = 1`. That `t` is the new capacity. It is a lower bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::scalar::Scalar;

/// A pivot's `|entry| · capacity` must be at least this share of the largest in its row. This is
/// threshold pivoting: it leaves a choice among sparse columns, but avoids dividing by a tiny entry.
const PIVOT_THRESHOLD: f64 = 0.1;

#[derive(Clone)]
pub struct Column<T> {
    /// The non-zero `(row, value)` entries, sorted by row.
    pub entries: Vec<(usize, T)>,
    /// A multiple of the column that is sure to be available, with either sign.
    pub capacity: f64,
}

/// A column of the basis, with the row that it was used to eliminate and its entry there.
pub struct Pivot<T> {
    pub row: usize,
    pub value: T,
    pub column: Column<T>,
}

impl<T: Scalar> Column<T> {
    fn get(&self, row: usize) -> Option<T> {
        self.entries.binary_search_by_key(&row, |entry| entry.0).ok().map(|index| self.entries[index].1)
    }

    /// Subtracts the multiple of the pivot's column that cancels this column's entry in the pivot's row.
    ///
    /// For each other row in which an entry appears or cancels, it calls `on_change(row, has_entry)`.
    pub fn eliminate_with(&mut self, pivot: &Pivot<T>, mut on_change: impl FnMut(usize, bool)) {
        let Some(multiple) = self.get(pivot.row).map(|value| value.divided_by(pivot.value)) else {
            return;
        };
        self.capacity = 1.0 / (1.0 / self.capacity + multiple.magnitude() / pivot.column.capacity);
        let mut merged = Vec::with_capacity(self.entries.len() + pivot.column.entries.len());
        let mut own_entries = self.entries.iter().copied().peekable();
        for &(row, pivot_entry) in &pivot.column.entries {
            merged.extend(std::iter::from_fn(|| own_entries.next_if(|entry| entry.0 < row)));
            let before = own_entries.next_if(|entry| entry.0 == row).map(|entry| entry.1);
            if row != pivot.row {
                let after = before.unwrap_or(T::ZERO).minus_product(multiple, pivot_entry);
                if before.is_some() != after.is_some() {
                    on_change(row, after.is_some());
                }
                merged.extend(after.map(|value| (row, value)));
            }
        }
        merged.extend(own_entries);
        self.entries = merged;
    }
}

/// Returns a basis of the columns' span in echelon form: no pivot's column has an entry in the row of an
/// earlier pivot.
///
/// The row with the fewest entries always goes next, because that keeps metabolic networks sparse.
pub fn eliminate<T: Scalar>(rows: usize, columns: Vec<Column<T>>) -> Vec<Pivot<T>> {
    eliminate_only(&vec![true; rows], columns)
}

/// Does what [`eliminate`] does, but takes pivots only in the rows that `may_pivot`.
pub fn eliminate_only<T: Scalar>(may_pivot: &[bool], mut columns: Vec<Column<T>>) -> Vec<Pivot<T>> {
    let rows = may_pivot.len();
    let mut columns_in = columns_in_each_row(rows, &columns);
    let mut queue: BinaryHeap<_> = (0..rows).map(|row| Reverse((columns_in[row].len(), row))).collect();
    let mut pivots = Vec::new();
    while let Some(Reverse((count, row))) = queue.pop() {
        // A row is queued again whenever its count may have changed, so an outdated item can be skipped.
        if count != columns_in[row].len() || !may_pivot[row] {
            continue;
        }
        let candidates = std::mem::take(&mut columns_in[row]);
        let Some((chosen, value)) = choose_pivot(&columns, &candidates, row) else {
            continue;
        };
        let entries = std::mem::take(&mut columns[chosen].entries);
        let pivot = Pivot { row, value, column: Column { entries, capacity: columns[chosen].capacity } };
        for &other in candidates.iter().filter(|&&other| other != chosen) {
            columns[other].eliminate_with(&pivot, |row, has_entry| {
                if has_entry {
                    columns_in[row].insert(other);
                } else {
                    columns_in[row].remove(&other);
                }
            });
        }
        for &(row, _) in &pivot.column.entries {
            columns_in[row].remove(&chosen);
            queue.push(Reverse((columns_in[row].len(), row)));
        }
        pivots.push(pivot);
    }
    pivots
}

fn columns_in_each_row<T>(rows: usize, columns: &[Column<T>]) -> Vec<FxHashSet<usize>> {
    let mut columns_in = vec![FxHashSet::default(); rows];
    for (index, column) in columns.iter().enumerate() {
        for (row, _) in &column.entries {
            columns_in[*row].insert(index);
        }
    }
    columns_in
}

/// Returns the index of the sparsest candidate that passes [`PIVOT_THRESHOLD`], and its entry in `row`.
fn choose_pivot<T: Scalar>(
    columns: &[Column<T>],
    candidates: &FxHashSet<usize>,
    row: usize,
) -> Option<(usize, T)> {
    let entries = candidates.iter().filter_map(|&index| Some((index, columns[index].get(row)?)));
    let amount = |(index, value): (usize, T)| value.magnitude() * columns[index].capacity;
    let largest = entries.clone().map(amount).fold(0.0, f64::max);
    entries
        .filter(|&entry| amount(entry) >= PIVOT_THRESHOLD * largest)
        .min_by_key(|&(index, _)| (columns[index].entries.len(), index))
}
