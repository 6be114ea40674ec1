//! Tightens bounds with one row at a time: no column can use more than the others can make.

use std::collections::{BTreeSet, VecDeque};

use super::Network;
use crate::lp::{self, Bounds, Matrix, tolerance};

/// A bound must shrink by this share to be passed on; cycles would otherwise shrink for ever.
const WORTHWHILE: f64 = 1e-3;

/// Outer bounds on each flux of a network that has zero as a steady state.
pub struct Propagator {
    network: Network,
    transposed: Matrix,
}

impl Propagator {
    pub fn new(network: &Network) -> Self {
        let mut propagator = Self { network: network.clone(), transposed: network.by_row() };
        propagator.spread((0..network.rows()).collect());
        propagator
    }

    pub fn bounds(&self, column: usize) -> Bounds {
        self.network.bounds[column]
    }

    /// Takes in bounds proved elsewhere.
    pub fn restrict(&mut self, proved: impl IntoIterator<Item = (usize, Bounds)>) {
        let mut rows = BTreeSet::new();
        for (column, bounds) in proved {
            self.network.bounds[column] = self.bounds(column).intersect(bounds.hull(Bounds::ZERO));
            rows.extend(self.network.column(column).map(|entry| entry.0));
        }
        self.spread(rows.into_iter().collect());
    }

    fn spread(&mut self, mut queue: VecDeque<usize>) {
        let mut is_queued = vec![false; self.network.rows()];
        queue.iter().for_each(|&row| is_queued[row] = true);
        let mut visits_left = 10 * self.network.rows();
        while let Some(row) = queue.pop_front().filter(|_| visits_left > 0) {
            visits_left -= 1;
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

    /// Returns the columns that changed.
    fn tighten(&mut self, row: usize) -> Vec<usize> {
        let entries = lp::column(&self.transposed, row);
        let amounts = entries.clone().map(|(column, value)| self.network.bounds[column].times(value));
        let total = amounts.fold(Bounds::ZERO, |sum, amount| {
            Bounds::new(sum.lower + amount.lower, sum.upper + amount.upper)
        });
        let mut changed = Vec::new();
        for (column, value) in entries {
            let old = self.network.bounds[column];
            let own = old.times(value);
            // The margin covers what the subtraction loses to rounding.
            let others = |total: f64, own: f64| {
                if total.is_finite() { total - own + tolerance::PROPAGATION_MARGIN * total } else { total }
            };
            let new = old.intersect(
                Bounds::new(others(total.lower, own.lower), others(total.upper, own.upper))
                    .times(-1.0 / value),
            );
            if new.upper < old.upper * (1.0 - WORTHWHILE) || new.lower > old.lower * (1.0 - WORTHWHILE) {
                self.network.bounds[column] = new;
                changed.push(column);
            }
        }
        changed
    }
}
