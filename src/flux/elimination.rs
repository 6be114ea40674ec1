//! Sparse Gaussian elimination on columns, over exact or floating-point numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::lp::tolerance;

/// A pivot gives at least this share of the amount that the best one in its row would give.
const PIVOT_THRESHOLD: f64 = 0.1;

pub trait Scalar: Copy {
    const ZERO: Self;
    fn divided_by(self, divisor: Self) -> Self;
    /// `self − a·b`, or `None` if that is zero.
    fn minus_product(self, a: Self, b: Self) -> Option<Self>;
    fn size(self) -> f64;
}

/// A float that remembers how large the terms that made it were, to tell zero from rounding.
#[derive(Debug, Clone, Copy)]
pub struct Approximate {
    pub value: f64,
    largest_term: f64,
}

impl Approximate {
    pub fn new(value: f64) -> Self {
        Self { value, largest_term: value.abs() }
    }
}

impl Scalar for Approximate {
    const ZERO: Self = Self { value: 0.0, largest_term: 0.0 };

    fn divided_by(self, divisor: Self) -> Self {
        Self::new(self.value / divisor.value)
    }

    fn minus_product(self, a: Self, b: Self) -> Option<Self> {
        let value = self.value - a.value * b.value;
        let largest_term = self.largest_term.max(a.value.abs() * b.largest_term);
        (value.abs() > tolerance::CANCELLATION * largest_term).then_some(Self { value, largest_term })
    }

    fn size(self) -> f64 {
        self.value.abs()
    }
}

#[derive(Clone)]
pub struct Column<T> {
    /// Non-zero, by row.
    pub entries: Vec<(usize, T)>,
    /// A multiple of the column that is sure to be available.
    pub supply: f64,
}

impl<T: Scalar> Column<T> {
    pub fn get(&self, row: usize) -> Option<T> {
        self.entries.binary_search_by_key(&row, |entry| entry.0).ok().map(|place| self.entries[place].1)
    }

    /// Subtracts the multiple of the pivot's column that empties its row. `changed` hears of each
    /// other row that gains (true) or loses (false) an entry.
    pub fn clear_with(&mut self, pivot: &Pivot<T>, mut changed: impl FnMut(usize, bool)) {
        let Some(multiple) = self.get(pivot.row).map(|value| value.divided_by(pivot.value)) else {
            return;
        };
        // Both may draw on the same original columns, so their shares of what is available add up.
        self.supply = 1.0 / (1.0 / self.supply + multiple.size() / pivot.column.supply);
        let mut merged = Vec::with_capacity(self.entries.len() + pivot.column.entries.len());
        let mut ours = self.entries.iter().copied().peekable();
        for &(row, theirs) in &pivot.column.entries {
            merged.extend(std::iter::from_fn(|| ours.next_if(|entry| entry.0 < row)));
            let present = ours.next_if(|entry| entry.0 == row).map(|entry| entry.1);
            if row != pivot.row {
                let result = present.unwrap_or(T::ZERO).minus_product(multiple, theirs);
                if present.is_some() != result.is_some() {
                    changed(row, result.is_some());
                }
                merged.extend(result.map(|value| (row, value)));
            }
        }
        merged.extend(ours);
        self.entries = merged;
    }
}

pub struct Pivot<T> {
    pub row: usize,
    pub value: T,
    pub column: Column<T>,
}

/// A basis of the columns' span, in which no pivot's column has an entry in an earlier pivot's row.
///
/// The emptiest row goes first, which keeps metabolic networks sparse.
pub fn eliminate<T: Scalar>(rows: usize, mut columns: Vec<Column<T>>) -> Vec<Pivot<T>> {
    let mut users = vec![FxHashSet::default(); rows];
    for (index, column) in columns.iter().enumerate() {
        for entry in &column.entries {
            users[entry.0].insert(index);
        }
    }
    let mut queue: BinaryHeap<_> = (0..rows).map(|row| Reverse((users[row].len(), row))).collect();
    let mut pivots = Vec::new();
    while let Some(Reverse((count, row))) = queue.pop() {
        if count != users[row].len() {
            continue;
        }
        let candidates = std::mem::take(&mut users[row]);
        let Some((chosen, value)) = choose(&columns, &candidates, row) else {
            continue;
        };
        let column =
            Column { entries: std::mem::take(&mut columns[chosen].entries), supply: columns[chosen].supply };
        let pivot = Pivot { row, value, column };
        for &other in candidates.iter().filter(|&&other| other != chosen) {
            columns[other].clear_with(&pivot, |row, gained| {
                if gained {
                    users[row].insert(other)
                } else {
                    users[row].remove(&other)
                };
            });
        }
        for &(row, _) in &pivot.column.entries {
            users[row].remove(&chosen);
            queue.push(Reverse((users[row].len(), row)));
        }
        pivots.push(pivot);
    }
    pivots
}

fn choose<T: Scalar>(columns: &[Column<T>], candidates: &FxHashSet<usize>, row: usize) -> Option<(usize, T)> {
    let entries = candidates.iter().filter_map(|&index| Some((index, columns[index].get(row)?)));
    let amount = |(index, value): (usize, T)| value.size() * columns[index].supply;
    let best = entries.clone().map(amount).fold(0.0, f64::max);
    entries
        .filter(|&entry| amount(entry) >= PIVOT_THRESHOLD * best)
        .min_by_key(|&(index, _)| (columns[index].entries.len(), index))
}
