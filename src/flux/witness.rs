//! What do the programs solved so far show about each column?
//!
//! The network here has zero as a steady state, and its fluxes `d` are *steps* away from that. All
//! programs have the form
//!
//! ```text
//! maximise c·d   subject to   S·d = 0,   lower ≤ d ≤ upper,   and perhaps narrower bounds
//! ```
//!
//! Whatever its objective was, a solution is a steady state. So it is a *witness*, for every column at
//! once, that the column can go as far as it went there. Recording all witnesses spares most columns a
//! program of their own.
//!
//! A solution balances only to within the solver's tolerance, so two margins apply. A step above
//! [`NOISE`] shows that the column is not fixed at 0, and only one above [`TRUSTED_FLUX`] counts as a
//! distance that the column can go, unless that step was the program's own objective. Both margins grow if
//! the solution has steps beyond [`STEP_CAP`].

use super::network::Network;
use crate::lp::tolerance::{NOISE, TRUSTED_FLUX};
use crate::lp::{Advance, Bounds, Solver, SolverError, SolverOptions, Status};

/// The largest step for which [`NOISE`] and [`TRUSTED_FLUX`] cover the rounding. It is the width of the
/// common bounds of ±1000.
pub const STEP_CAP: f64 = 2000.0;
/// The seed is fixed, so that every run solves the same programs.
const SEED: u64 = 1;

/// A summary of the steady states that have been found. Each vector has an item for each column.
#[derive(Clone)]
pub struct Witnesses {
    /// Whether some witness had a step above noise.
    pub seen_nonzero: Vec<bool>,
    /// The range of the steps that can be trusted. It always contains 0.
    pub ranges: Vec<Bounds>,
    /// The sum of the witnesses, each scaled down to fit within [`STEP_CAP`].
    sum: Vec<f64>,
    count: f64,
}

impl Witnesses {
    fn new(columns: usize) -> Self {
        Self {
            seen_nonzero: vec![false; columns],
            ranges: vec![Bounds::ZERO; columns],
            sum: vec![0.0; columns],
            count: 0.0,
        }
    }

    fn record(&mut self, steps: &[f64]) {
        // Rounding errors grow with the largest step in the solution, so the margins grow with it.
        let scale = steps.iter().map(|step| step.abs() / STEP_CAP).fold(1.0, f64::max);
        self.count += 1.0;
        for (column, &step) in steps.iter().enumerate() {
            self.sum[column] += step / scale;
            self.seen_nonzero[column] |= step.abs() > NOISE * scale;
            if step.abs() > TRUSTED_FLUX * scale {
                self.extend_range(column, step);
            }
        }
    }

    /// Records that a column can take this step.
    pub fn extend_range(&mut self, column: usize, step: f64) {
        self.ranges[column] = self.ranges[column].hull(Bounds::fixed(step));
    }

    /// Adds the witnesses of a subnetwork, whose column `i` is `columns[i]` here. With all other columns
    /// at 0, they must be steady states of this network.
    pub fn merge(&mut self, subnetwork: &Self, columns: &[usize]) {
        for (index, &column) in columns.iter().enumerate() {
            self.seen_nonzero[column] |= subnetwork.seen_nonzero[index];
            self.ranges[column] = self.ranges[column].hull(subnetwork.ranges[index]);
            self.sum[column] += subnetwork.sum[index];
        }
        self.count += subnetwork.count;
    }

    /// Returns the mean of zero and all witnesses. It is a steady state, because those form a convex
    /// set. A column that was seen non-zero took two different values, so the mean is off its bounds.
    pub fn centre(&self) -> Vec<f64> {
        self.sum.iter().map(|sum| sum / (self.count + 1.0)).collect()
    }
}

/// A solver that records each solution as a witness. The searches that use it also keep here what they
/// have proved, so that each search starts from all that is known.
pub struct WitnessSolver {
    /// It has zero as a steady state.
    pub network: Network,
    pub witnesses: Witnesses,
    /// Whether each column was shown to be 0 in every steady state.
    pub proved_fixed: Vec<bool>,
    /// The steps that each column cannot exceed, as shown by a program for that column alone.
    pub proved_limits: Vec<Bounds>,
    /// The same, as shown in any way. These have a margin for the solver's noise.
    pub outer_limits: Vec<Bounds>,
    /// The source of the searches' random objectives.
    pub random: fastrand::Rng,
    pub options: SolverOptions,
    solver: Solver,
}

/// What a [`WitnessSolver`] knows. Unlike the solver, it can go to another thread.
pub struct Knowledge {
    network: Network,
    witnesses: Witnesses,
    proved_limits: Vec<Bounds>,
    options: SolverOptions,
}

impl Knowledge {
    pub fn into_solver(self) -> Result<WitnessSolver, SolverError> {
        let Self { network, witnesses, proved_limits, options } = self;
        Ok(WitnessSolver { witnesses, proved_limits, ..WitnessSolver::new(network, options)? })
    }
}

impl WitnessSolver {
    pub fn new(network: Network, options: SolverOptions) -> Result<Self, SolverError> {
        let columns = network.columns();
        Ok(Self {
            solver: network.solver(options)?,
            network,
            witnesses: Witnesses::new(columns),
            proved_fixed: vec![false; columns],
            proved_limits: vec![Bounds::FREE; columns],
            outer_limits: vec![Bounds::FREE; columns],
            random: fastrand::Rng::with_seed(SEED),
            options,
        })
    }

    pub fn knowledge(&self) -> Knowledge {
        Knowledge {
            network: self.network.clone(),
            witnesses: self.witnesses.clone(),
            proved_limits: self.proved_limits.clone(),
            options: self.options,
        }
    }

    /// Adds what another solver has found in the same network.
    pub fn learn(&mut self, other: &Knowledge) {
        self.witnesses.merge(&other.witnesses, &Vec::from_iter(0..self.network.columns()));
        self.proved_limits
            .iter_mut()
            .zip(&other.proved_limits)
            .for_each(|(own, other)| *own = own.intersect(*other));
    }

    /// Makes later programs use the network's own bounds.
    pub fn remove_caps(&mut self) {
        self.solver.set_bounds(self.network.bounds.iter().copied().enumerate());
    }

    /// Makes later programs keep these columns within these caps, as well as within the network's
    /// bounds. Any earlier caps are removed. Each cap must contain 0.
    pub fn set_caps(&mut self, caps: impl IntoIterator<Item = (usize, Bounds)>) {
        self.remove_caps();
        let bounds = &self.network.bounds;
        self.solver.set_bounds(caps.into_iter().map(|(column, cap)| (column, bounds[column].intersect(cap))));
    }

    /// Makes later programs keep to `|d[j]| ≤ sizes[j]` for every column `j`, instead of any earlier caps.
    pub fn cap_every_column(&mut self, sizes: &[f64]) {
        let capped = |(bounds, &size): (&Bounds, &f64)| bounds.intersect(Bounds::around_zero(size));
        self.solver.set_bounds(self.network.bounds.iter().zip(sizes).map(capped).enumerate());
    }

    /// Returns the maximum of the objective, and records the solution. The maximum is at least 0, since
    /// zero is feasible. If it is infinite, there is no solution to record.
    pub fn maximise(&mut self, objective: &[(usize, f64)]) -> Result<f64, SolverError> {
        let status = self.solver.maximise(objective)?;
        if let Status::Optimal(_) = status {
            self.witnesses.record(self.solver.values());
        }
        Ok(status.maximum()?.max(0.0))
    }

    /// Moves a little towards the maximum of the objective, and records the point that this leads to.
    pub fn advance(&mut self, objective: &[(usize, f64)]) -> Result<Option<Advance>, SolverError> {
        let advance = self.solver.advance(objective)?;
        advance.inspect(|_| self.witnesses.record(self.solver.values()));
        Ok(advance)
    }

    /// Returns how the last optimum changes with a column's step.
    pub fn reduced_cost(&self, column: usize) -> f64 {
        self.solver.reduced_cost(column)
    }

    /// Returns the steps of the last optimum.
    pub fn last_solution(&self) -> &[f64] {
        self.solver.values()
    }
}
