//! How far can each flux go at most, judging by one row at a time? This is bound propagation.
//!
//! Zero must be a steady state, so all bounds contain 0.
//!
//! No program is solved. A row must balance, so no column can consume more of it than the other columns
//! can produce, nor produce more than they can consume. In interval arithmetic,
//!
//! ```text
//! S[i,j]·v[j]  ∈  −Σ S[i,k]·[lower[k], upper[k]]      over the columns k ≠ j
//! ```
//!
//! A tighter bound on one column may tighten others through its other rows, so those are visited again.
//! Every steady state satisfies each bound that is derived, so it is safe to stop at any time. These are
//! *outer* bounds: they can prove that a flux is impossible, but never that it is possible.

use std::collections::{BTreeSet, VecDeque};

use super::network::Network;
use super::span::solve_for;
use crate::lp::{self, Bounds, Matrix, tolerance};

/// A column's bounds are replaced only if an end moves towards 0 by this share of its size. Bounds in a
/// cycle could otherwise shrink for ever.
const MIN_SHRINKAGE: f64 = 1e-3;
/// One propagation stops after this many visits for each row of the network, on average.
const VISITS_PER_ROW: usize = 10;

/// Outer bounds on each flux of a network that has zero as a steady state.
#[derive(Clone)]
pub struct OuterBounds {
    /// Its bounds are the tightest that are known.
    network: Network,
    by_row: Matrix,
}

impl OuterBounds {
    pub fn new(network: &Network) -> Self {
        let mut outer = Self { network: network.clone(), by_row: network.by_row() };
        outer.propagate((0..network.rows()).collect());
        outer
    }

    pub fn of(&self, column: usize) -> Bounds {
        self.network.bounds[column]
    }

    pub fn into_bounds(self) -> Vec<Bounds> {
        self.network.bounds
    }

    /// Adds bounds that were proved in some other way, and propagates them. Zero is known to be a steady
    /// state, so a bound that excludes it by rounding is widened.
    pub fn restrict(&mut self, proved: impl IntoIterator<Item = (usize, Bounds)>) {
        let mut rows = BTreeSet::new();
        for (column, bounds) in proved {
            let narrowed = self.of(column).intersect(bounds.hull(Bounds::ZERO));
            if std::mem::replace(&mut self.network.bounds[column], narrowed) != narrowed {
                rows.extend(self.network.column(column).map(|(row, _)| row));
            }
        }
        self.propagate(rows.into_iter().collect());
    }

    /// Bounds the columns that can go as far as `wide` by those that cannot, through sums of rows. No single
    /// row bounds two wide columns that share it, and a loop makes every row that it touches useless.
    pub fn restrict_by_elimination(&mut self, wide: f64) {
        let is_wide = Vec::from_iter(self.network.bounds.iter().map(|it| it.upper.max(-it.lower) >= wide));
        // With more unknowns than equations, the elimination is slow and determines few.
        if is_wide.iter().filter(|&&is_wide| is_wide).count() > self.network.rows() {
            return;
        }
        let range = |terms: Vec<(usize, f64)>| {
            let ranges = terms.into_iter().map(|(column, factor)| self.of(column).times(factor));
            ranges.fold(Bounds::ZERO, Bounds::sum).widened(tolerance::ELIMINATION_MARGIN * wide)
        };
        let solved = solve_for(&self.network, &is_wide).into_iter();
        self.restrict(Vec::from_iter(solved.map(|(column, terms)| (column, range(terms)))));
    }

    /// Visits the rows in the queue, and then the rows of each column whose bounds have changed.
    fn propagate(&mut self, mut queue: VecDeque<usize>) {
        let mut is_queued = vec![false; self.network.rows()];
        for &row in &queue {
            is_queued[row] = true;
        }
        for _ in 0..VISITS_PER_ROW * self.network.rows() {
            let Some(row) = queue.pop_front() else { break };
            is_queued[row] = false;
            for column in self.tighten(row) {
                for (row, _) in self.network.column(column) {
                    if !std::mem::replace(&mut is_queued[row], true) {
                        queue.push_back(row);
                    }
                }
            }
        }
    }

    /// Tightens the bounds of a row's columns, and returns the columns that changed.
    fn tighten(&mut self, row: usize) -> Vec<usize> {
        let entries = lp::column(&self.by_row, row);
        let terms = entries.clone().map(|(column, value)| self.network.bounds[column].times(value));
        let total = terms.fold(Bounds::ZERO, Bounds::sum);
        let mut changed = Vec::new();
        for (column, value) in entries {
            let old = self.network.bounds[column];
            let others = sum_without(total, old.times(value));
            let new = old.intersect(others.times(-1.0 / value));
            if new.upper < old.upper * (1.0 - MIN_SHRINKAGE) || new.lower > old.lower * (1.0 - MIN_SHRINKAGE)
            {
                self.network.bounds[column] = new;
                changed.push(column);
            }
        }
        changed
    }
}

/// Returns the range of a sum without one of its terms. An infinite end stays infinite even if this term
/// caused it, so a column with no finite bound is never tightened.
///
/// A margin covers what the subtraction loses to rounding. All the ranges contain 0, so adding a share of
/// each end widens the result.
fn sum_without(total: Bounds, term: Bounds) -> Bounds {
    let end = |total: f64, term: f64| {
        if total.is_finite() { total - term + tolerance::PROPAGATION_MARGIN * total } else { total }
    };
    Bounds::new(end(total.lower, term.lower), end(total.upper, term.upper))
}
