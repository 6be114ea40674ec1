//! Stage 3: decides the thresholds that are left, each with a program of its own.

use super::{CAP_FACTOR, Query, Threshold, ThresholdSearch, with_noise};
use crate::flux::lanes::side_by_side;
use crate::flux::witness::STEP_CAP;
use crate::lp::SolverError;

impl ThresholdSearch<'_> {
    /// Runs stage 3. The queries are divided among two solvers if `divided_from` are open. Each misses
    /// the other's witnesses, so with few there is nothing to gain.
    pub(super) fn solve_one_at_a_time(&mut self, divided_from: usize) -> Result<(), SolverError> {
        let is_open =
            |query: &&Query| [1.0, -1.0].iter().any(|&sign| self.undecided_end(query, sign).is_some());
        let mut open = Vec::from_iter(self.queries.iter().filter(is_open).copied());
        open.sort_by_key(|query| query.column);
        if open.len() < divided_from {
            return self.solve_each(&open);
        }
        let (own, others) = open.split_at(open.len() / 2);
        let (options, known, outer_bounds) =
            (self.solver.options, self.solver.knowledge(), self.outer_bounds.clone());
        let solve_others = move || {
            let mut solver = known.into_solver()?;
            let mut search = ThresholdSearch { solver: &mut solver, queries: others, outer_bounds };
            search.solve_each(others)?;
            Ok((search.solver.knowledge(), search.outer_bounds))
        };
        let (solved, found): (_, Result<_, SolverError>) =
            side_by_side(options, || self.solve_each(own), solve_others);
        let (known, outer_bounds) = found?;
        self.solver.learn(&known);
        self.outer_bounds.restrict(outer_bounds.into_bounds().into_iter().enumerate());
        solved
    }

    /// Each answer may decide later queries, as a witness or through the outer bounds. The column that is
    /// nearest to its threshold goes next, since it needs the fewest iterations.
    fn solve_each(&mut self, queries: &[Query]) -> Result<(), SolverError> {
        let mut open = Vec::from_iter(queries.iter().rev().flat_map(|query| [(query, -1.0), (query, 1.0)]));
        loop {
            let mut thresholds = Vec::with_capacity(open.len());
            open.retain(|&(query, sign)| {
                self.undecided_end(query, sign).map(|it| thresholds.push(it)).is_some()
            });
            let steps = self.solver.last_solution();
            let progress = thresholds.iter().map(|it| it.progress(steps)).enumerate();
            let Some((nearest, _)) = progress.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(()) };
            open.remove(nearest);
            self.decide(thresholds[nearest])?;
        }
    }

    fn decide(&mut self, threshold: Threshold) -> Result<(), SolverError> {
        let furthest = self.maximise_alone(threshold)?;
        // This step was the program's own objective, so it is trusted however small it is.
        self.solver.witnesses.extend_range(threshold.column, threshold.sign * furthest);
        if furthest < threshold.distance {
            let limits = &mut self.solver.proved_limits[threshold.column];
            *limits = limits.intersect(threshold.at_most(furthest));
            self.outer_bounds.restrict([(threshold.column, with_noise(*limits))]);
            self.bound_by_total(&[], furthest + threshold.reverse_limit);
        }
        Ok(())
    }

    /// Returns how far a column can go towards its threshold. If it can pass the threshold, the answer may
    /// be any distance past it.
    ///
    /// An irreversible column with a near threshold is capped, because the solver reaches the cap in far
    /// fewer iterations than the true maximum. An answer short of the threshold is also short of the cap,
    /// so it is the true maximum.
    fn maximise_alone(&mut self, threshold: Threshold) -> Result<f64, SolverError> {
        let Threshold { column, sign, distance, .. } = threshold;
        let (bounds, cap) = (self.solver.network.bounds[column].times(sign), CAP_FACTOR * distance);
        if bounds.lower < 0.0 || bounds.upper <= cap || cap >= STEP_CAP / 2.0 {
            return self.solver.maximise(&[(column, sign)]);
        }
        self.solver.set_caps([(column, threshold.at_most(cap))]);
        let furthest = self.solver.maximise(&[(column, sign)])?;
        if furthest >= distance {
            // Removing the cap while the column rests on it would leave the basis infeasible, so the
            // column is first driven back to zero.
            self.try_maximise(&[(column, -sign)])?;
        }
        self.solver.remove_caps();
        Ok(furthest)
    }
}
