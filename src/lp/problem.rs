//! The constraints of a linear program, as values.

use std::hash::{Hash, Hasher};

use sprs::CsMat;

/// A sparse matrix, stored by columns.
pub type Matrix = CsMat<f64>;

/// Builds a matrix from `(row, value)` entries. Entries of a column that share a row are summed.
pub fn matrix_from_columns<C: IntoIterator<Item = (usize, f64)>>(
    rows: usize,
    columns: impl IntoIterator<Item = C>,
) -> Matrix {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    let mut entries = Vec::new();
    for column in columns {
        entries.clear();
        entries.extend(column);
        entries.sort_by_key(|entry| entry.0);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            let sum: f64 = run.iter().map(|entry| entry.1).sum();
            if sum != 0.0 {
                indices.push(run[0].0);
                values.push(sum);
            }
        }
        starts.push(indices.len());
    }
    CsMat::new_csc((rows, starts.len() - 1), starts, indices, values)
}

/// The `(row, value)` entries of one column, by row.
pub fn column(matrix: &Matrix, index: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
    let range = matrix.indptr().outer_inds_sz(index);
    matrix.indices()[range.clone()].iter().copied().zip(matrix.data()[range].iter().copied())
}

/// A closed interval, whose ends may be infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
}

impl Hash for Bounds {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding 0 turns −0 into 0, which it equals.
        [self.lower, self.upper].map(|end| (end + 0.0).to_bits()).hash(state);
    }
}

impl Bounds {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const FREE: Self = Self::around_zero(f64::INFINITY);
    pub const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);

    pub const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    pub const fn around_zero(size: f64) -> Self {
        Self::new(-size, size)
    }

    pub const fn fixed(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn contains(self, value: f64) -> bool {
        self.lower <= value && value <= self.upper
    }

    pub fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    pub fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// The interval of `factor · x`, for a factor other than 0.
    pub fn times(self, factor: f64) -> Self {
        let (a, b) = (self.lower * factor, self.upper * factor);
        if factor < 0.0 { Self::new(b, a) } else { Self::new(a, b) }
    }

    pub fn plus(self, offset: f64) -> Self {
        Self::new(self.lower + offset, self.upper + offset)
    }

    /// The interval of `x + y`.
    pub fn sum(self, other: Self) -> Self {
        Self::new(self.lower + other.lower, self.upper + other.upper)
    }

    pub fn intersect(self, other: Self) -> Self {
        Self::new(self.lower.max(other.lower), self.upper.min(other.upper))
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lower.min(other.lower), self.upper.max(other.upper))
    }

    pub fn widened(self, slack: f64) -> Self {
        Self::new(self.lower - slack, self.upper + slack)
    }

    /// Returns the recession cone: the directions in which a value can move without ever leaving the
    /// interval.
    pub fn recession(self) -> Self {
        let end = |end: f64| if end.is_finite() { 0.0 } else { end };
        Self::new(end(self.lower), end(self.upper))
    }

    /// Returns bounds that allow the same directions of flux, each up to `size`.
    pub fn directions(self, size: f64) -> Self {
        Self::new(if self.lower < 0.0 { -size } else { 0.0 }, if self.upper > 0.0 { size } else { 0.0 })
    }
}

/// `matrix · x ∈ rows`, `x ∈ columns`.
pub struct Problem<'a> {
    pub matrix: &'a Matrix,
    pub columns: &'a [Bounds],
    pub rows: &'a [Bounds],
}
