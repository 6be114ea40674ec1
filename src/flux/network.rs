//! A stoichiometric matrix `S` with bounds on its columns, and the ways to derive one from another.
//!
//! A vector `v` has a *flux* for each column. It is a *steady state* if
//!
//! ```text
//! S·v = 0,   lower ≤ v ≤ upper
//! ```
//!
//! Column `j` *produces* row `i` if `S[i,j]·v[j]` is positive, and *consumes* it if that is negative.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;

use crate::lp::{
    self, Bounds, Matrix, Problem, Solver, SolverError, SolverOptions, matrix_from_columns, tolerance,
};

/// A column to add to a network: its `(row, coefficient)` entries and its bounds.
pub type ExtraColumn = (Vec<(usize, f64)>, Bounds);

/// The steady states `{v : S·v = 0, v ∈ bounds}`. Clones share `S`, so they only copy the bounds.
#[derive(Debug, Clone)]
pub struct Network {
    matrix: Arc<Matrix>,
    pub bounds: Vec<Bounds>,
}

impl Hash for Network {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.rows(), &self.bounds, self.matrix.proper_indptr(), self.matrix.indices()).hash(state);
        self.matrix.data().iter().for_each(|entry| entry.to_bits().hash(state));
    }
}

impl Network {
    /// Builds a network from the `(row, coefficient)` entries and the bounds of each column.
    pub fn new<C: IntoIterator<Item = (usize, f64)>>(
        rows: usize,
        columns: impl IntoIterator<Item = (C, Bounds)>,
    ) -> Self {
        let mut bounds = Vec::new();
        let entries = columns.into_iter().map(|(entries, range)| {
            bounds.push(range);
            entries
        });
        Self { matrix: Arc::new(matrix_from_columns(rows, entries)), bounds }
    }

    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    pub fn columns(&self) -> usize {
        self.bounds.len()
    }

    /// Returns the non-zero `(row, coefficient)` entries of a column, in the order of their rows.
    pub fn column(&self, index: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        lp::column(&self.matrix, index)
    }

    /// Builds the transposed matrix, whose column `i` holds the entries of row `i`.
    pub fn by_row(&self) -> Matrix {
        self.matrix.to_csr().transpose_into()
    }

    /// Whether each column's bounds contain its bounds in `other`. If both networks have the same matrix,
    /// every steady state of `other` is then a steady state of this one.
    pub fn is_as_wide_as(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, other)| own.hull(*other) == *own)
    }

    /// Keeps the matrix, and replaces each column's bounds by `change(column, bounds)`.
    pub fn with_bounds(&self, change: impl Fn(usize, Bounds) -> Bounds) -> Self {
        let bounds = self.bounds.iter().enumerate().map(|(column, &bounds)| change(column, bounds)).collect();
        Self { matrix: Arc::clone(&self.matrix), bounds }
    }

    /// Appends columns after the present ones.
    pub fn with_columns(&self, extra: impl IntoIterator<Item = ExtraColumn>) -> Self {
        let present = (0..self.columns()).map(|column| (self.column(column).collect(), self.bounds[column]));
        Self::new(self.rows(), present.chain(extra))
    }

    /// Adds the constraint `Σ weight · v[column] ∈ bounds`. Every row must balance, so the constraint
    /// becomes a last row, and a last column that holds the sum.
    pub fn with_constraint(&self, terms: &[(usize, f64)], bounds: Bounds) -> Self {
        let mut columns: Vec<(Vec<_>, _)> =
            (0..self.columns()).map(|column| (self.column(column).collect(), self.bounds[column])).collect();
        for &(column, weight) in terms {
            columns[column].0.push((self.rows(), weight));
        }
        columns.push((vec![(self.rows(), -1.0)], bounds));
        Self::new(self.rows() + 1, columns)
    }

    /// Builds the relaxation in which only the rows to `keep` must balance. The other rows are left
    /// empty, so that all indices stay the same.
    pub fn with_only_rows(&self, keep: &[bool]) -> Self {
        let columns = (0..self.columns())
            .map(|column| (self.column(column).filter(|&(row, _)| keep[row]), self.bounds[column]));
        Self::new(self.rows(), columns)
    }

    /// Builds the subnetwork of these columns and of the rows in which they have entries. Both get new
    /// indices, in the order in which they first appear.
    pub fn with_only_columns(&self, columns: &[usize]) -> Self {
        let mut rows = IndexSet::new();
        let renumbered = |&column: &usize| {
            let entries = self.column(column).map(|(row, value)| (rows.insert_full(row).0, value));
            (entries.collect::<Vec<_>>(), self.bounds[column])
        };
        let columns: Vec<_> = columns.iter().map(renumbered).collect();
        Self::new(rows.len(), columns)
    }

    /// Builds the network of the *steps* `d` that lead from the steady state `origin` to another one,
    /// `origin + d`:
    ///
    /// ```text
    /// S·d = 0,   lower − origin ≤ d ≤ upper − origin
    /// ```
    ///
    /// A flux of `origin` that is within rounding of a bound, or beyond it, is taken to be on it. So zero
    /// is a steady state of the result, however inexact `origin` is.
    pub fn steps_from(&self, origin: &[f64]) -> Self {
        self.with_bounds(|column, bounds| {
            let size = origin[column].abs();
            let noise = if size == 0.0 { 0.0 } else { tolerance::AT_BOUND + tolerance::ROUNDING * size };
            let slack = |distance: f64| if distance > noise { distance } else { 0.0 };
            Bounds::new(-slack(origin[column] - bounds.lower), slack(bounds.upper - origin[column]))
        })
    }

    /// Makes a solver whose feasible points are the steady states.
    pub fn solver(&self, options: SolverOptions) -> Result<Solver, SolverError> {
        self.solver_with(Solver::new, options)
    }

    /// Does what [`Self::solver`] does, with another of the solver's constructors.
    pub fn solver_with(
        &self,
        new: fn(&Problem, SolverOptions) -> Result<Solver, SolverError>,
        options: SolverOptions,
    ) -> Result<Solver, SolverError> {
        let rows = vec![Bounds::ZERO; self.rows()];
        new(&Problem { matrix: &self.matrix, columns: &self.bounds, rows: &rows }, options)
    }
}
