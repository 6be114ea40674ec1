//! Finds which columns can move, in a network that has zero as a steady state.
//!
//! Every solution, whatever it was sought for, is a witness for all the columns that moved in it.

use super::Network;
use super::parts::{Cut, Part, split};
use crate::lp::tolerance::{NOISE, TRUSTED_FLUX};
use crate::lp::{Bounds, Limits, Solver, SolverError, Status};

/// Steps are capped at this while looking for what moves: whatever can move can move a little,
/// and small numbers keep rounding small.
pub const STEP_CAP: f64 = 2000.0;
/// The cap on a column that has not stirred shrinks from round to round, between these two.
const FIRST_STEP: f64 = 0.3;
const LAST_STEP: f64 = 0.003;
/// A sample ends with the first round that stirs less than this share of the columns.
const WORTHWHILE: f64 = 0.05;
const SEED: u64 = 1;

pub struct Explorer {
    pub network: Network,
    /// For each column, the steps witnessed so far…
    pub seen: Vec<Bounds>,
    /// …and whether it ever showed more than noise.
    pub has_stirred: Vec<bool>,
    /// Whether it is proved that it cannot move.
    pub is_still: Vec<bool>,
    /// The steps that a program of its own has shown it cannot exceed.
    pub proved: Vec<Bounds>,
    pub random: fastrand::Rng,
    solver: Solver,
    limits: Limits,
    /// The sum of the witnesses so far, and their number.
    witnessed: (Vec<f64>, f64),
}

impl Explorer {
    pub fn new(network: Network, limits: Limits) -> Result<Self, SolverError> {
        let columns = network.columns();
        Ok(Self {
            solver: network.solver(limits)?,
            network,
            seen: vec![Bounds::ZERO; columns],
            has_stirred: vec![false; columns],
            is_still: vec![false; columns],
            proved: vec![Bounds::FREE; columns],
            random: fastrand::Rng::with_seed(SEED),
            witnessed: (vec![0.0; columns], 0.0),
            limits,
        })
    }

    /// Leaves each of these columns stirred or still.
    pub fn settle(&mut self, mut columns: Vec<usize>) -> Result<(), SolverError> {
        columns.retain(|&column| self.is_open(column));
        if columns.is_empty() {
            return Ok(());
        }
        self.explore(&columns, Cut::Exact)?;
        columns.into_iter().for_each(|column| self.is_still[column] = !self.has_stirred[column]);
        Ok(())
    }

    /// Stirs most of what can move, and proves nothing of the rest.
    pub fn sample(&mut self) -> Result<(), SolverError> {
        self.explore(&Vec::from_iter(0..self.network.columns()), Cut::Rough)
    }

    /// Gives the solver the network's bounds, with these caps, for [`Self::maximise`].
    pub fn use_bounds(&mut self, caps: &[(usize, Bounds)]) {
        let bounds = &self.network.bounds;
        self.solver.set_bounds(bounds.iter().copied().enumerate());
        self.solver.set_bounds(caps.iter().map(|&(column, cap)| (column, bounds[column].intersect(cap))));
    }

    pub fn maximise(&mut self, objective: &[(usize, f64)]) -> Result<f64, SolverError> {
        let status = self.solver.maximise(objective)?;
        if let Status::Optimal(_) = status {
            self.record();
        }
        Ok(status.maximum()?.max(0.0))
    }

    /// The mean of zero and all witnesses. A column that has stirred is off its bounds there.
    pub fn centre(&self) -> Vec<f64> {
        self.witnessed.0.iter().map(|sum| sum / (self.witnessed.1 + 1.0)).collect()
    }

    /// The last optimal point.
    pub fn values(&self) -> &[f64] {
        self.solver.values()
    }

    fn explore(&mut self, columns: &[usize], cut: Cut) -> Result<(), SolverError> {
        let parts = split(&self.network, cut);
        if parts.len() < 2 {
            return self.run_rounds(columns.to_vec(), cut);
        }
        let mut is_asked = vec![false; self.network.columns()];
        columns.iter().for_each(|&column| is_asked[column] = true);
        for Part { network, columns } in parts {
            let is_wanted = |&own: &usize| is_asked[columns[own]] && self.is_open(columns[own]);
            let wanted: Vec<usize> = (0..columns.len()).filter(is_wanted).collect();
            if wanted.is_empty() {
                continue;
            }
            let mut part = Self::new(network, self.limits)?;
            part.run_rounds(wanted, cut)?;
            for (own, column) in columns.into_iter().enumerate() {
                self.has_stirred[column] |= part.has_stirred[own];
                self.seen[column] = self.seen[column].hull(part.seen[own]);
                self.witnessed.0[column] += part.witnessed.0[own];
            }
            self.witnessed.1 += part.witnessed.1;
        }
        Ok(())
    }

    /// Each round maximises a random combination of the columns that have not stirred, signed away
    /// from any bound that they rest on. They are held to small steps, so that they do not compete
    /// for nutrients and nearly all move at once. When a round moves nothing, and nor does the same
    /// combination with its free signs reversed, nothing else can move.
    fn run_rounds(&mut self, mut columns: Vec<usize>, cut: Cut) -> Result<(), SolverError> {
        let mut step = FIRST_STEP;
        let mut fruitless: Option<Vec<(usize, f64)>> = None;
        while !columns.is_empty() {
            let is_second_try = fruitless.is_some();
            let objective = match fruitless.take() {
                Some(tried) => tried
                    .into_iter()
                    .map(|(column, weight)| (column, if self.is_two_way(column) { -weight } else { weight }))
                    .collect(),
                None => self.random_direction(&columns),
            };
            self.cap_steps(&columns, step);
            self.maximise(&objective)?;
            step = (step / 3.0).max(LAST_STEP);
            columns.retain(|&column| !self.has_stirred[column]);
            let stirred = objective.len() - columns.len();
            if cut == Cut::Rough && (stirred as f64) < WORTHWHILE * self.network.columns() as f64 {
                break;
            }
            if stirred == 0 {
                if is_second_try || columns.iter().all(|&column| !self.is_two_way(column)) {
                    break;
                }
                fruitless = Some(objective);
            }
        }
        Ok(())
    }

    fn cap_steps(&mut self, columns: &[usize], step: f64) {
        let mut caps = vec![STEP_CAP; self.network.columns()];
        columns.iter().for_each(|&column| caps[column] = step);
        let capped = self.network.with_bounds(|column, it| it.intersect(Bounds::around_zero(caps[column])));
        self.solver.set_bounds(capped.bounds.into_iter().enumerate());
    }

    fn is_open(&self, column: usize) -> bool {
        !self.has_stirred[column] && !self.is_still[column]
    }

    fn is_two_way(&self, column: usize) -> bool {
        let bounds = self.network.bounds[column];
        bounds.lower < 0.0 && bounds.upper > 0.0
    }

    fn random_direction(&mut self, columns: &[usize]) -> Vec<(usize, f64)> {
        let mut direction = Vec::new();
        for &column in columns {
            let is_forward = if self.is_two_way(column) {
                self.random.bool()
            } else {
                self.network.bounds[column].upper > 0.0
            };
            let weight = 1.0 + self.random.f64();
            direction.push((column, if is_forward { weight } else { -weight }));
        }
        direction
    }

    fn record(&mut self) {
        let steps = self.solver.values();
        let scale = steps.iter().map(|step| step.abs() / STEP_CAP).fold(1.0, f64::max);
        self.witnessed.1 += 1.0;
        for (column, &step) in steps.iter().enumerate() {
            self.witnessed.0[column] += step / scale;
            self.has_stirred[column] |= step.abs() > NOISE * scale;
            if step.abs() > TRUSTED_FLUX * scale {
                self.seen[column] = self.seen[column].hull(Bounds::fixed(step));
            }
        }
    }
}
