//! Stage 2: rules out many thresholds at once, by a bound on their sum.

use super::{MIN_GROUP_SIZE, Threshold, ThresholdSearch, with_noise};
use crate::lp::{Bounds, SolverError, tolerance};

/// The stage starts with a budget of this many programs. Each program costs one, and each threshold that it
/// decides earns one back, because that no longer needs a program of its own.
const INITIAL_BUDGET: usize = 6;
/// No more is saved up than this, so that an early success does not pay for a long run of failures.
const MOST_BUDGET: usize = 12;
/// A column joins a group only if it can go less than this share of its distance in the other direction.
const LARGEST_REVERSE_SHARE: f64 = 0.06;
/// Elimination loses too many digits to rule out a nearer threshold than this.
const MIN_ELIMINATED_DISTANCE: f64 = 1.0;

impl ThresholdSearch<'_> {
    /// Runs stage 2, for as long as it saves about as many programs as it solves. The groups grow while
    /// their totals are small, and shrink when one is too large.
    pub(super) fn rule_out_together(&mut self) -> Result<(), SolverError> {
        let mut is_excluded = vec![false; self.solver.network.columns()];
        let (mut budget, mut size) = (INITIAL_BUDGET, usize::MAX);
        while budget > 0 {
            let (mut group, target) = self.choose_group(&is_excluded, size);
            if group.len() < MIN_GROUP_SIZE {
                break;
            }
            if !self.try_maximise(&Vec::from_iter(group.iter().map(Threshold::term)))? {
                break;
            }
            let steps = self.solver.last_solution();
            let total: f64 = group.iter().map(|it| it.shifted_step(steps)).sum();
            // A member that alone takes so much of the target would spoil later groups too.
            for threshold in group.iter().filter(|it| it.shifted_step(steps) > target / 2.0) {
                is_excluded[threshold.column] = true;
            }
            self.bound_by_total(&group, total);
            let before = group.len();
            if total > target {
                size = (before / 3).max(MIN_GROUP_SIZE);
            } else if total < target / 2.0 {
                size = 2 * before;
            }
            group.retain(|it| self.outer_bounds.of(it.column).times(it.sign).upper >= it.distance);
            budget = (budget + before - group.len() - 1).min(MOST_BUDGET);
        }
        Ok(())
    }

    /// Passes the bounds that groups gave on to the reversible columns, which can join no group.
    pub(super) fn rule_out_by_elimination(&mut self) {
        let undecided = self.one_undecided_per_column(|[up, down]| up.or(down));
        let nearest = undecided.iter().map(|it| it.distance).fold(f64::INFINITY, f64::min);
        if undecided.len() >= MIN_GROUP_SIZE && nearest >= MIN_ELIMINATED_DISTANCE {
            self.outer_bounds.restrict_by_elimination(nearest);
        }
    }

    /// Chooses a group of up to `size` neighbouring columns, and returns it with the value that its total `T`
    /// should stay below: half the distance to the nearest threshold.
    ///
    /// `T` is at least `Σ r`, its value at zero. So the group ends before that sum reaches half the target.
    fn choose_group(&self, is_excluded: &[bool], size: usize) -> (Vec<Threshold>, f64) {
        let mut group = self.one_undecided_per_column(|ends| {
            ends.into_iter().flatten().min_by(|a, b| a.reverse_limit.total_cmp(&b.reverse_limit))
        });
        group.retain(|it| !is_excluded[it.column] && it.reverse_limit < it.distance * LARGEST_REVERSE_SHARE);
        group.truncate(size);
        let target = group.iter().map(|it| it.distance).fold(f64::INFINITY, f64::min) / 2.0;
        let mut at_zero = 0.0;
        group.retain(|it| {
            let fits = at_zero + it.reverse_limit < target / 2.0;
            at_zero += if fits { it.reverse_limit } else { 0.0 };
            fits
        });
        (group, target)
    }

    /// Adds the outer bounds that follow from the last optimum, which found the `total` of this group.
    ///
    /// Each member has `s·d ≤ T − r`. Also, the total falls by a column's reduced cost for each unit that the
    /// column moves off its bound, and it cannot fall below 0.
    pub(super) fn bound_by_total(&mut self, group: &[Threshold], total: f64) {
        let of_members = group.iter().map(|it| (it.column, it.at_most(total - it.reverse_limit)));
        let steps = self.solver.last_solution();
        let of_others = (0..steps.len()).filter(|_| total.is_finite()).filter_map(|column| {
            let cost = self.solver.reduced_cost(column).abs();
            let reach = (total + tolerance::NOISE) / cost * (1.0 + tolerance::OPTIMUM_RESIDUAL);
            (cost > tolerance::CLEAR_REDUCED_COST)
                .then(|| (column, Bounds::around_zero(reach).plus(steps[column])))
        });
        self.outer_bounds
            .restrict(of_members.chain(of_others).map(|(column, limits)| (column, with_noise(limits))));
    }
}
