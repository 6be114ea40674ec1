//! The iterations of the primal simplex method, from a point that is within the bounds of its phase.

use super::Simplex;
use super::pricing::Exchange;
use super::ratio::{Edge, Leaving, Stop};
use crate::lp::tolerance;

/// A smaller pivot is trusted only if it comes from fresh factors.
const SAFE_PIVOT: f64 = 1e-6;

pub enum End {
    Optimal,
    /// Nothing stops this variable in this direction. Its solved column is still at hand.
    Unbounded(usize, f64),
    OutOfIterations,
}

impl Simplex {
    /// Iterates until no variable is worth moving, or until the first phase has nothing left to mend.
    pub(super) fn iterate(&mut self, mut allowed: usize) -> End {
        let is_mending = self.violated > 0;
        // Updates gather rounding, so only gains that were computed afresh may end the search.
        let mut are_gains_fresh = true;
        while allowed > 0 {
            if is_mending && self.violated == 0 {
                return End::Optimal;
            }
            let Some(entering) = self.pricing.steepest() else {
                if std::mem::replace(&mut are_gains_fresh, true) {
                    return End::Optimal;
                }
                self.compute_gains();
                continue;
            };
            allowed -= 1;
            let sign = self.pricing.gain(entering).signum();
            let edge = self.follow(entering, sign);
            if sign * edge.gain.total
                <= self.least_gain(entering) / 2.0 + tolerance::ROUNDING * edge.gain.size
            {
                self.pricing.set_gain(entering, 0.0);
                if !std::mem::replace(&mut are_gains_fresh, true) {
                    self.compute_gains();
                }
                continue;
            }
            match edge.stop {
                Stop::Never => return End::Unbounded(entering, sign),
                Stop::OwnBound => self.flip(entering, sign, &edge),
                Stop::Basic(leaving) if leaving.speed < SAFE_PIVOT && !self.basis.is_fresh() => {
                    self.refactorise()
                }
                Stop::Basic(leaving) => self.exchange(entering, sign, &edge, leaving),
            }
            are_gains_fresh = false;
        }
        End::OutOfIterations
    }

    fn follow(&mut self, entering: usize, sign: f64) -> Edge {
        self.column.clear();
        self.basis.solve(self.matrix.columns.get(entering).iter().copied(), &mut self.column);
        self.ratio_test.run((&self.variables[entering], sign), &self.column, &self.basis, &self.variables)
    }

    /// Moves a variable to its bound, and leaves the basis as it is.
    fn flip(&mut self, entering: usize, sign: f64, edge: &Edge) {
        let variable = &mut self.variables[entering];
        let change = sign * variable.room(sign);
        variable.value = variable.bound_towards(sign);
        self.column.drain(|slot, entry| self.variables[self.basis.variable(slot)].value -= change * entry);
        self.pricing.set_gain(entering, edge.gain.total);
        self.arrive_at_bound(entering);
    }

    fn exchange(&mut self, entering: usize, sign: f64, edge: &Edge, stop: Leaving) {
        let (leaving, pivot) = (self.basis.variable(stop.slot), self.column.get(stop.slot));
        self.take_step(entering, sign, stop);
        if stop.room > 0.0 {
            self.variables[leaving].value = self.variables[leaving].bound_towards(-sign * pivot);
        }
        self.update_prices(
            &Exchange { entering, leaving, pivot, gain: edge.gain.total, weight: edge.weight },
            stop.slot,
        );
        (self.variables[entering].is_basic, self.variables[leaving].is_basic) = (true, false);
        self.variables[leaving].margin = 0.0;
        self.set_freedom(entering);
        self.arrive_at_bound(leaving);
        if !self.basis.exchange(stop.slot, entering, pivot) || self.basis.is_worn() {
            self.refactorise();
        }
    }

    /// Moves the point along the edge, or only the margins if the leaving variable is at its bound already.
    fn take_step(&mut self, entering: usize, sign: f64, stop: Leaving) {
        let is_degenerate = stop.room <= self.variables[self.basis.variable(stop.slot)].tolerance;
        let (step, imagined) = (stop.room / stop.speed, if is_degenerate { stop.imagined_step } else { 0.0 });
        self.column.for_each(|slot, entry| {
            let basic = &mut self.variables[self.basis.variable(slot)];
            basic.value -= sign * step * entry;
            let inwards = f64::from(basic.room(-1.0) <= basic.tolerance)
                - f64::from(basic.room(1.0) <= basic.tolerance);
            basic.margin -= inwards * sign * imagined * entry;
            if basic.margin <= 0.0 {
                basic.margin = 1.0 + self.random.f64();
            }
        });
        let variable = &mut self.variables[entering];
        variable.value += sign * step;
        variable.margin = if is_degenerate { variable.margin + imagined } else { 1.0 + self.random.f64() };
    }

    fn update_prices(&mut self, exchange: &Exchange, slot: usize) {
        self.basis.inverse_row(slot, &mut self.row);
        self.row.drain(|slot, factor| self.pricing.add_to_pivot_row(self.basis.row_in_slot(slot), factor));
        self.column.retain(|slot| self.variables[self.basis.variable(slot)].is_reference);
        self.basis.solve_transposed(&mut self.column);
        self.column.for_each(|slot, value| self.overlaps[self.basis.row_in_slot(slot)] = value);
        self.pricing.exchange(exchange, &self.matrix.columns, &self.overlaps);
        self.column.drain(|slot, _| self.overlaps[self.basis.row_in_slot(slot)] = 0.0);
    }

    /// In the first phase, a variable that reaches a bound is mended, and gets its real bounds back.
    fn arrive_at_bound(&mut self, index: usize) {
        let variable = &mut self.variables[index];
        if self.violated > 0 && variable.cost != 0.0 {
            self.pricing.set_gain(index, self.pricing.gain(index) - variable.cost);
            (variable.bounds, variable.cost) = (self.bounds[index], 0.0);
            self.violated -= 1;
        }
        self.set_freedom(index);
    }
}
