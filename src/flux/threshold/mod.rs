//! Which columns can reach a threshold, in a network that has zero as a steady state?
//!
//! For a column `j`, a direction `s[j] = ±1` and a distance `t[j]`, the question is whether
//!
//! ```text
//! max { s[j]·d[j] : S·d = 0,  lower ≤ d ≤ upper }  ≥  t[j]
//! ```
//!
//! The fluxes `d` are called *steps*; see [`super::witness`].
//!
//! A yes needs a *witness*: any steady state in which the column goes that far. A no needs an *outer
//! bound* below `t[j]`, which holds in all steady states. [Bound propagation](super::propagate) gives the
//! first outer bounds, and spreads each new one. Three stages then decide the rest, and only the last needs
//! a program for each.
//!
//! 1. **Reach many at once.** Maximise `Σ w[j]·s[j]·d[j]` with random positive weights, and with each
//!    column capped a little past its threshold so that it does not take what the others need. Every
//!    few iterations, the point is a witness for all that got there, and those leave the sum. It proves
//!    nothing about the others.
//! 2. **Rule out many at once.** Let `r[j]` be an outer bound on how far a column can go the other way, so
//!    that `s[j]·d[j] + r[j] ≥ 0`. For a group of columns, find
//!
//!    ```text
//!    T = max Σ (s[j]·d[j] + r[j])
//!    ```
//!
//!    No term is negative, so none can exceed `T`. Hence `s[j]·d[j] ≤ T − r[j]` for the whole group. The
//!    reduced costs bound further columns, and elimination then bounds the reversible ones by the rest.
//! 3. **Solve the rest one at a time**, with the program at the top. Many are divided among two solvers.
//!
//! The constants only steer the first two stages and the caps. What those leave open, the last
//! stage decides.

mod alone;
mod reach;
mod rule_out;

use std::collections::BTreeMap;

use super::propagate::OuterBounds;
use super::witness::{WitnessSolver, Witnesses};
use crate::lp::{Bounds, SolverError, tolerance};

/// A column is capped at this many times the distance to its threshold, so that rounding cannot leave it
/// just short.
const CAP_FACTOR: f64 = 2.0;
/// A program for fewer columns than this saves too little over a program for each.
const MIN_GROUP_SIZE: usize = 3;

/// Asks whether a column can be at or beyond either end of a window around zero.
#[derive(Clone, Copy)]
pub struct Query {
    pub column: usize,
    pub window: Bounds,
}

impl Query {
    pub fn is_witnessed(&self, witnesses: &Witnesses) -> bool {
        let range = witnesses.ranges[self.column];
        range.upper >= self.window.upper || range.lower <= self.window.lower
    }
}

/// Solves programs until [`Query::is_witnessed`] is true for exactly the queries whose answer is yes. A second
/// solver is used only if at least `divided_from` need a program of their own.
pub fn search_thresholds(
    solver: &mut WitnessSolver,
    queries: &[Query],
    divided_from: usize,
) -> Result<(), SolverError> {
    if queries.iter().all(|query| query.is_witnessed(&solver.witnesses)) {
        return Ok(());
    }
    let mut search = ThresholdSearch::new(solver, queries);
    search.reach_together()?;
    search.rule_out_together()?;
    search.rule_out_by_elimination();
    search.solve_one_at_a_time(divided_from)?;
    search.solver.outer_limits = search.outer_bounds.into_bounds();
    Ok(())
}

/// One end of a query's window that is still undecided.
#[derive(Clone, Copy)]
struct Threshold {
    column: usize,
    /// The direction `s`: 1 for the upper end of the window, and −1 for the lower.
    sign: f64,
    /// The distance `t` from zero to that end.
    distance: f64,
    /// The outer bound `r` on how far the column can go in the opposite direction.
    reverse_limit: f64,
}

impl Threshold {
    /// Returns the term `s·d` of an objective.
    fn term(&self) -> (usize, f64) {
        (self.column, self.sign)
    }

    /// Returns the bounds `s·d ≤ limit`.
    fn at_most(&self, limit: f64) -> Bounds {
        Bounds::new(f64::NEG_INFINITY, limit).times(self.sign)
    }

    /// Returns the share of the way to it that these steps have gone. There are none before the first program.
    fn progress(&self, steps: &[f64]) -> f64 {
        steps.get(self.column).map_or(0.0, |step| self.sign * step / self.distance)
    }

    /// Returns `s·d + r` for these steps `d`.
    fn shifted_step(&self, steps: &[f64]) -> f64 {
        (self.sign * steps[self.column] + self.reverse_limit).max(0.0)
    }
}

struct ThresholdSearch<'a> {
    solver: &'a mut WitnessSolver,
    queries: &'a [Query],
    outer_bounds: OuterBounds,
}

impl<'a> ThresholdSearch<'a> {
    fn new(solver: &'a mut WitnessSolver, queries: &'a [Query]) -> Self {
        let within_limits = solver.network.with_bounds(|column, bounds| {
            bounds.intersect(if solver.proved_fixed[column] {
                with_noise(Bounds::ZERO)
            } else {
                solver.outer_limits[column]
            })
        });
        Self { outer_bounds: OuterBounds::new(&within_limits), solver, queries }
    }

    /// Returns one end of a query's window, unless the query has a witness or that end is ruled out.
    fn undecided_end(&self, query: &Query, sign: f64) -> Option<Threshold> {
        let outer = self.outer_bounds.of(query.column).times(sign);
        let distance = query.window.times(sign).upper;
        let is_undecided = outer.upper >= distance && !query.is_witnessed(&self.solver.witnesses);
        is_undecided.then_some(Threshold {
            column: query.column,
            sign,
            distance,
            reverse_limit: -outer.lower,
        })
    }

    /// Returns one threshold for each column that has any undecided, in the order of the columns. `choose`
    /// picks among the undecided ends of a query. If queries share a column, the last one's pick is kept.
    fn one_undecided_per_column(
        &self,
        choose: impl Fn([Option<Threshold>; 2]) -> Option<Threshold>,
    ) -> Vec<Threshold> {
        let mut by_column = BTreeMap::new();
        for query in self.queries {
            if let Some(threshold) = choose([1.0, -1.0].map(|sign| self.undecided_end(query, sign))) {
                by_column.insert(query.column, threshold);
            }
        }
        by_column.into_values().collect()
    }

    /// Solves a program that only serves to save time, and returns whether it has an optimum. Stage 3
    /// decides whatever this leaves open, so it is no error if the solver fails on it.
    fn try_maximise(&mut self, objective: &[(usize, f64)]) -> Result<bool, SolverError> {
        match self.solver.maximise(objective) {
            Err(SolverError::Failed(_)) => Ok(false),
            maximum => Ok(maximum?.is_finite()),
        }
    }
}

/// Widens limits that programs gave, before they are propagated. An enzyme's flux can be below the solver's
/// noise while its reaction's flux, a million times larger, counts.
fn with_noise(limits: Bounds) -> Bounds {
    limits.hull(Bounds::ZERO).widened(tolerance::NOISE)
}
