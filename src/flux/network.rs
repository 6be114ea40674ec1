//! A stoichiometric matrix with bounds.

use std::sync::Arc;

use crate::lp::{self, Bounds, Limits, Matrix, Problem, Solver, SolverError, matrix_from_columns, tolerance};

/// The steady states `{v : S·v = 0, v ∈ bounds}`. Clones share `S`.
#[derive(Debug, Clone)]
pub struct Network {
    matrix: Arc<Matrix>,
    pub bounds: Vec<Bounds>,
}

impl Network {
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

    pub fn column(&self, index: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        lp::column(&self.matrix, index)
    }

    /// The transposed matrix: its column `i` holds the entries of row `i`.
    pub fn by_row(&self) -> Matrix {
        self.matrix.to_csr().transpose_into()
    }

    /// The same matrix, with each column's bounds replaced.
    pub fn with_bounds(&self, change: impl Fn(usize, Bounds) -> Bounds) -> Self {
        let bounds = self.bounds.iter().enumerate().map(|(column, &bounds)| change(column, bounds)).collect();
        Self { matrix: Arc::clone(&self.matrix), bounds }
    }

    /// For two with the same matrix: whether every steady state of `other` is one of this.
    pub fn is_as_wide_as(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, other)| own.hull(*other) == *own)
    }

    /// With more columns after the present ones.
    pub fn with_columns(&self, extra: impl IntoIterator<Item = (Vec<(usize, f64)>, Bounds)>) -> Self {
        let present = (0..self.columns()).map(|column| (self.column(column).collect(), self.bounds[column]));
        Self::new(self.rows(), present.chain(extra))
    }

    /// Adds `Σ weight · v[column] ∈ bounds`, as a last row and a last column that holds the sum.
    pub fn with_constraint(&self, terms: &[(usize, f64)], bounds: Bounds) -> Self {
        let mut columns: Vec<(Vec<_>, _)> =
            (0..self.columns()).map(|column| (self.column(column).collect(), self.bounds[column])).collect();
        for &(column, weight) in terms {
            columns[column].0.push((self.rows(), weight));
        }
        columns.push((vec![(self.rows(), -1.0)], bounds));
        Self::new(self.rows() + 1, columns)
    }

    /// A relaxation in which only the rows to `keep` must balance. Numbering stays as it is.
    pub fn with_only_rows(&self, keep: &[bool]) -> Self {
        let columns = (0..self.columns())
            .map(|column| (self.column(column).filter(|entry| keep[entry.0]), self.bounds[column]));
        Self::new(self.rows(), columns)
    }

    /// Just these columns, and just their rows. Both are numbered anew.
    pub fn with_only_columns(&self, columns: &[usize]) -> Self {
        let mut rows = indexmap::IndexSet::new();
        let renumbered = |&column: &usize| {
            let entries = self.column(column).map(|(row, value)| (rows.insert_full(row).0, value));
            (entries.collect::<Vec<_>>(), self.bounds[column])
        };
        let columns: Vec<_> = columns.iter().map(renumbered).collect();
        Self::new(rows.len(), columns)
    }

    /// The steps `d` that lead from the steady state `origin` to another one, `origin + d`.
    ///
    /// Zero is a steady state of the result, however inexact `origin` is.
    pub fn seen_from(&self, origin: &[f64]) -> Self {
        self.with_bounds(|column, bounds| {
            let size = origin[column].abs();
            let noise = if size == 0.0 { 0.0 } else { tolerance::AT_BOUND + tolerance::ROUNDING * size };
            let room = |distance: f64| if distance > noise { distance } else { 0.0 };
            Bounds::new(-room(origin[column] - bounds.lower), room(bounds.upper - origin[column]))
        })
    }

    pub fn solver(&self, limits: Limits) -> Result<Solver, SolverError> {
        self.solver_with(Solver::new, limits)
    }

    pub fn solver_with(
        &self,
        new: fn(&Problem, Limits) -> Result<Solver, SolverError>,
        limits: Limits,
    ) -> Result<Solver, SolverError> {
        let rows = vec![Bounds::ZERO; self.rows()];
        new(&Problem { matrix: &self.matrix, columns: &self.bounds, rows: &rows }, limits)
    }
}
