//! Decides which columns can step out of their windows, most of them without a program of their own.

use std::collections::BTreeMap;

use super::explorer::{Explorer, STEP_CAP};
use super::propagate::Propagator;
use crate::lp::{Bounds, SolverError, tolerance};

/// How many more programs than it has saved the ruling out of groups may use.
const CREDIT: usize = 3;
/// How many times as far as its goal a column is pushed.
const OVERSHOOT: f64 = 2.0;

/// It is met if the column can step out to an end of the window.
pub struct Goal {
    pub column: usize,
    pub window: Bounds,
}

impl Goal {
    pub fn is_met(&self, explorer: &Explorer) -> bool {
        let seen = explorer.seen[self.column];
        seen.upper >= self.window.upper || seen.lower <= self.window.lower
    }
}

/// A direction in which a column has a goal that is neither met nor ruled out.
#[derive(Clone, Copy)]
struct Side {
    column: usize,
    sign: f64,
    /// How far the goal is.
    distance: f64,
    /// How far, at most, the column can go the other way.
    retreat: f64,
}

struct Pursuit<'a> {
    explorer: &'a mut Explorer,
    goals: &'a [Goal],
    outer: Propagator,
}

/// Goes on until the explorer has seen every goal met that can be.
pub fn pursue(explorer: &mut Explorer, goals: &[Goal]) -> Result<(), SolverError> {
    if goals.iter().all(|goal| goal.is_met(explorer)) {
        return Ok(());
    }
    let moving =
        explorer.network.with_bounds(|column, it| if explorer.is_still[column] { Bounds::ZERO } else { it });
    let mut pursuit = Pursuit { outer: Propagator::new(&moving), explorer, goals };
    pursuit.push_together()?;
    pursuit.explorer.use_bounds(&[]);
    pursuit.rule_out_together()?;
    pursuit.push_each()
}

impl Pursuit<'_> {
    fn open_side(&self, goal: &Goal, sign: f64) -> Option<Side> {
        let (possible, distance) =
            (self.outer.bounds(goal.column).times(sign), goal.window.times(sign).upper);
        (possible.upper >= distance && !goal.is_met(self.explorer)).then_some(Side {
            column: goal.column,
            sign,
            distance,
            retreat: -possible.lower,
        })
    }

    /// One side of each column that has any: the one that `choose` takes from each goal's.
    fn open_sides(&mut self, choose: impl Fn(Vec<Side>, &mut fastrand::Rng) -> Option<Side>) -> Vec<Side> {
        let mut sides = BTreeMap::new();
        for goal in self.goals {
            let open = [1.0, -1.0].into_iter().filter_map(|sign| self.open_side(goal, sign)).collect();
            sides.extend(choose(open, &mut self.explorer.random).map(|side| (goal.column, side)));
        }
        sides.into_values().collect()
    }

    /// Whether it found an optimum. A shortcut that fails only leaves more to [`Self::push_each`].
    fn attempt(&mut self, objective: &[(usize, f64)]) -> Result<bool, SolverError> {
        match self.explorer.maximise(objective) {
            Err(SolverError::Failed(_)) => Ok(false),
            most => Ok(most?.is_finite()),
        }
    }

    /// Pushes all open goals at once, for as long as that meets more than one a program. Each stops a
    /// little past its goal, so that none takes what the others need.
    fn push_together(&mut self) -> Result<(), SolverError> {
        let mut open_before = usize::MAX;
        loop {
            let sides = self.open_sides(|open, random| random.choice(open));
            if sides.len() < 3 || sides.len() + 2 > open_before {
                return Ok(());
            }
            open_before = sides.len();
            let random = &mut self.explorer.random;
            let objective =
                Vec::from_iter(sides.iter().map(|it| (it.column, it.sign * (1.0 + random.f64()))));
            let cap =
                |it: &Side| (it.column, up_to(OVERSHOOT * it.distance.max(tolerance::TRUSTED_FLUX), it.sign));
            self.explorer.use_bounds(&Vec::from_iter(sides.iter().map(cap)));
            self.attempt(&objective)?;
        }
    }

    /// Columns that cannot go far back are all bounded by the most that they can add up to.
    fn rule_out_together(&mut self) -> Result<(), SolverError> {
        let mut is_left_out = vec![false; self.explorer.network.columns()];
        let mut credit = CREDIT;
        while credit > 0 {
            let mut sides =
                self.open_sides(|open, _| open.into_iter().min_by(|a, b| a.retreat.total_cmp(&b.retreat)));
            sides.retain(|side| !is_left_out[side.column]);
            let allowance = sides.iter().map(|side| side.distance).fold(f64::INFINITY, f64::min) / 2.0;
            let size = fit(&mut sides, |side| side.retreat, allowance);
            let group = &mut sides[..size];
            if group.len() < 3
                || !self.attempt(&Vec::from_iter(group.iter().map(|it| (it.column, it.sign))))?
            {
                break;
            }
            let values = self.explorer.values();
            let advance = |side: &Side| (side.sign * values[side.column] + side.retreat).max(0.0);
            let total: f64 = group.iter().map(advance).sum();
            let modest = fit(group, advance, allowance);
            group[modest..].iter().for_each(|side| is_left_out[side.column] = true);
            self.outer.restrict(group.iter().map(|it| (it.column, up_to(total - it.retreat, it.sign))));
            credit += group.iter().filter(|side| total - side.retreat < side.distance).count();
            credit -= 1;
        }
        Ok(())
    }

    /// How far a column goes, or a distance past its goal, which takes far fewer steps than the true maximum.
    fn push(&mut self, side: Side) -> Result<f64, SolverError> {
        let (own, cap) =
            (self.explorer.network.bounds[side.column].times(side.sign), OVERSHOOT * side.distance);
        if own.lower < 0.0 || own.upper <= cap || cap >= STEP_CAP / 2.0 {
            return self.explorer.maximise(&[(side.column, side.sign)]);
        }
        self.explorer.use_bounds(&[(side.column, up_to(cap, side.sign))]);
        let most = self.explorer.maximise(&[(side.column, side.sign)])?;
        if most >= side.distance {
            // Lifting the cap while the column rests on it would leave the basis infeasible.
            self.attempt(&[(side.column, -side.sign)])?;
        }
        self.explorer.use_bounds(&[]);
        Ok(most)
    }

    fn push_each(&mut self) -> Result<(), SolverError> {
        for goal in self.goals {
            for sign in [1.0, -1.0] {
                let Some(side) = self.open_side(goal, sign) else { continue };
                let most = self.push(side)?;
                let seen = &mut self.explorer.seen[goal.column];
                *seen = seen.hull(Bounds::fixed(sign * most));
                if most < side.distance {
                    let limit = &mut self.explorer.proved[goal.column];
                    *limit = limit.intersect(up_to(most, sign));
                    self.outer.restrict([(goal.column, *limit)]);
                }
            }
        }
        Ok(())
    }
}

fn up_to(most: f64, sign: f64) -> Bounds {
    Bounds::new(f64::NEG_INFINITY, most).times(sign)
}

/// Sorts by size, and counts how many of the smallest stay within the allowance together.
fn fit(sides: &mut [Side], size: impl Fn(&Side) -> f64, allowance: f64) -> usize {
    sides.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let sums = sides.iter().scan(0.0, |sum, side| {
        *sum += size(side);
        Some(*sum)
    });
    sums.take_while(|&sum| sum < allowance).count()
}
