//! Stage 1: reaches many thresholds at once.

use super::{CAP_FACTOR, MIN_GROUP_SIZE, Threshold, ThresholdSearch};
use crate::lp::{Advance, SolverError, tolerance};

/// The stage goes on while so many brief runs decide at least so many columns.
const RUNS: usize = 5;
const MIN_REACHED: usize = 10;
/// A column's weight is this, plus the share of its way that it has gone. Pushing those that are nearly
/// there gets more to their thresholds than spreading the flux over all.
const BASE_WEIGHT: f64 = 0.1;

impl ThresholdSearch<'_> {
    /// Runs stage 1. It leaves no caps behind, since the later stages need the true maxima.
    pub(super) fn reach_together(&mut self) -> Result<(), SolverError> {
        let (columns, random) = (self.solver.network.columns(), &mut self.solver.random);
        let weights = Vec::from_iter((0..columns).map(|_| 1.0 + random.f64()));
        let mut prefers_up = Vec::from_iter((0..columns).map(|_| random.bool()));
        let mut undecided_counts = Vec::new();
        loop {
            let group = self.one_undecided_per_column(|[up, down]| {
                if prefers_up[up.or(down)?.column] { up.or(down) } else { down.or(up) }
            });
            let earlier = undecided_counts.len().checked_sub(RUNS).map(|run| undecided_counts[run]);
            if group.len() < MIN_GROUP_SIZE || earlier.is_some_and(|count| count < group.len() + MIN_REACHED)
            {
                break;
            }
            undecided_counts.push(group.len());
            let steps = self.solver.last_solution();
            let weight =
                |it: &Threshold| weights[it.column] * (BASE_WEIGHT + it.progress(steps).clamp(0.0, 1.0));
            let objective = Vec::from_iter(group.iter().map(|it| (it.column, it.sign * weight(it))));
            // A step below `TRUSTED_FLUX` would not be recorded, however near the threshold is.
            let cap = |it: &Threshold| it.at_most(CAP_FACTOR * it.distance.max(tolerance::TRUSTED_FLUX));
            self.solver.set_caps(group.iter().map(|it| (it.column, cap(it))));
            match self.solver.advance(&objective)? {
                Some(Advance::UnderWay) => {}
                Some(Advance::Finished) => group.iter().for_each(|it| prefers_up[it.column] ^= true),
                None => break,
            }
        }
        self.solver.remove_caps();
        Ok(())
    }
}
