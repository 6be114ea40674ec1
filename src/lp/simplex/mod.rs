//! A primal simplex method for long runs of related programs that have zero, or a point near it, as a
//! solution.
//!
//! HiGHS is a general solver, and spends most of its time here on what these programs do not need: it starts
//! every variable at a bound, perturbs bounds and cleans up after that, and sets itself up again for each
//! run. This one always holds a point with `A·x + s = 0`, at first zero, and a nonbasic variable may stand
//! anywhere between its bounds. So any basis will do for a start, and a new objective costs one solve.
//!
//! If the point is outside some bounds, a *first phase* gives each such variable a cost that draws it to its
//! bound. Nothing relies on the answers: they are checked like any solver's, and HiGHS takes over the rest.

mod basis;
mod markowitz;
mod pricing;
mod primal;
mod ratio;
mod scaling;
mod sparse;
#[cfg(test)]
mod tests;
mod variable;

use web_time::Instant;

use self::basis::Basis;
use self::pricing::Pricing;
use self::primal::End;
use self::ratio::RatioTest;
use self::scaling::ScaledMatrix;
use self::sparse::Vector;
use self::variable::Variable;
use super::sum::largest;
use super::{Bounds, Claim, LinearProgram, SolverError, tolerance};

/// For each attempt, the speed below which a basic variable is taken to stand still. If that was wrong, it
/// ends up outside its bounds, and the next attempt mends that with more care.
const LEAST_SPEEDS: [f64; 5] = [1e-9, 1e-9, 1e-11, 1e-11, 1e-12];
/// A phase is given up after this many iterations for each variable. Few need even one.
const ITERATIONS_PER_VARIABLE: usize = 10;
/// A brief run takes this many iterations, which cost some ten times as much as starting and checking it.
const BRIEF_ITERATIONS: usize = 100;
/// The clock is read after this many iterations.
const ITERATIONS_PER_TICK: usize = 1000;
/// The rounding in a value of this size comes near the tolerance.
const HUGE_VALUE: f64 = 9e5;
/// Tolerances hold in both the program's units and the scaled ones, but none shrinks below this share.
const SMALLEST_TOLERANCE_SHARE: f64 = 0.01;

/// When a run ends without an answer.
#[derive(Clone, Copy)]
pub struct Limits {
    pub deadline: Option<Instant>,
    /// Whether to stop at the point that [`BRIEF_ITERATIONS`] lead to.
    pub is_brief: bool,
}

pub struct Simplex {
    matrix: ScaledMatrix,
    /// The program's bounds and costs, scaled. The variables hold those of the present phase.
    bounds: Vec<Bounds>,
    costs: Vec<f64>,
    variables: Vec<Variable>,
    /// How many variables the first phase has yet to mend.
    violated: usize,
    tolerance: f64,
    basis: Basis,
    pricing: Pricing,
    ratio_test: RatioTest,
    duals: Vec<f64>,
    ray: Option<Vec<f64>>,
    random: fastrand::Rng,
    /// Working memory: two vectors by slots, and one by rows.
    column: Vector,
    row: Vector,
    overlaps: Vec<f64>,
}

impl Simplex {
    pub fn new(program: &LinearProgram) -> Self {
        let (matrix, rows) = (ScaledMatrix::new(program), program.row_bounds.len());
        let of_slacks = program.row_bounds.iter().map(|&(lower, upper)| (-upper, -lower));
        let scaled = |((lower, upper), unit): ((f64, f64), &f64)| Bounds::new(lower / unit, upper / unit);
        let bounds = program.column_bounds.iter().copied().chain(of_slacks).zip(&matrix.units).map(scaled);
        let bounds = Vec::from_iter(bounds);

        // A basic variable that can move both ways from zero stands in the way of no other.
        let two_way = (0..bounds.len()).filter(|&it| bounds[it].lower < 0.0 && bounds[it].upper > 0.0);
        let mut basis = Basis::default();
        basis.factorise(&matrix.columns, rows, &Vec::from_iter(two_way));
        let mut variables = vec![Variable { is_reference: true, ..Variable::AT_ZERO }; bounds.len()];
        basis
            .slots()
            .for_each(|(_, basic)| variables[basic] = Variable { is_basic: true, ..Variable::AT_ZERO });
        Self {
            costs: vec![0.0; bounds.len()],
            violated: 0,
            tolerance: 0.0,
            pricing: Pricing::new(rows, &variables),
            ratio_test: RatioTest::default(),
            duals: vec![0.0; rows],
            ray: None,
            random: fastrand::Rng::with_seed(1),
            column: Basis::vector(rows),
            row: Basis::vector(rows),
            overlaps: vec![0.0; rows],
            matrix,
            bounds,
            variables,
            basis,
        }
    }

    pub fn set_costs(&mut self, costs: &[(usize, f64)]) {
        costs.iter().for_each(|&(index, cost)| self.costs[index] = cost * self.matrix.units[index]);
    }

    pub fn set_bounds(&mut self, bounds: &[(usize, f64, f64)]) {
        for &(index, lower, upper) in bounds {
            self.bounds[index] = Bounds::new(lower, upper).times(1.0 / self.matrix.units[index]);
        }
    }

    pub fn run(&mut self, tolerance: f64, limits: Limits) -> Result<Claim, SolverError> {
        self.ray = None;
        if self.bounds.iter().any(|bounds| bounds.is_empty()) {
            return Ok(Claim::Infeasible);
        }
        self.set_tolerance(tolerance);
        if self.is_better_from_zero() {
            self.variables.iter_mut().for_each(|variable| variable.value = 0.0);
        }
        for least_speed in LEAST_SPEEDS {
            self.ratio_test.least_speed = least_speed;
            if let Some(claim) = self.attempt(limits)? {
                return Ok(claim);
            }
            self.refactorise();
        }
        Ok(Claim::GaveUp)
    }

    /// Whether to give up the last point, though not the basis. New bounds may have cut it off where zero
    /// needs no first phase. And a huge value, left from a huge bound, would drown the next answer in rounding.
    fn is_better_from_zero(&self) -> bool {
        let is_cut_off = |(it, bounds): (&Variable, &Bounds)| !it.is_within(*bounds);
        let is_huge = |(it, unit): (&Variable, &f64)| (it.value * unit).abs() >= HUGE_VALUE;
        self.variables.iter().zip(&self.matrix.units).any(is_huge)
            || (self.variables.iter().zip(&self.bounds).any(is_cut_off)
                && self.bounds.iter().all(|it| it.contains(0.0)))
    }

    /// Runs both phases. It returns `None` if rounding has left the point outside its bounds.
    fn attempt(&mut self, limits: Limits) -> Result<Option<Claim>, SolverError> {
        if !self.is_feasible() {
            self.begin_phase(true);
            let End::Optimal = self.finish_phase(limits.deadline)? else { return Ok(Some(Claim::GaveUp)) };
            if self.violated > 0 && !self.is_feasible() {
                return Ok(Some(Claim::Infeasible));
            }
        }
        self.begin_phase(false);
        let end = if limits.is_brief {
            self.iterate_in_time(BRIEF_ITERATIONS, limits.deadline)?
        } else {
            self.finish_phase(limits.deadline)?
        };
        let claim = match end {
            End::OutOfIterations if limits.is_brief => Claim::Feasible,
            End::OutOfIterations => return Ok(Some(Claim::GaveUp)),
            End::Unbounded(entering, sign) => {
                self.ray = Some(self.ray_along(entering, sign));
                return Ok(Some(Claim::Unbounded));
            }
            End::Optimal => Claim::Optimal,
        };
        self.variables.iter_mut().filter(|it| !it.is_basic).for_each(Variable::snap);
        self.correct_values();
        Ok(self.is_feasible().then_some(claim))
    }

    fn finish_phase(&mut self, deadline: Option<Instant>) -> Result<End, SolverError> {
        for _ in 0..=ITERATIONS_PER_VARIABLE * self.variables.len() / ITERATIONS_PER_TICK {
            match self.iterate_in_time(ITERATIONS_PER_TICK, deadline)? {
                End::OutOfIterations => {}
                end => return Ok(end),
            }
        }
        Ok(End::OutOfIterations)
    }

    fn iterate_in_time(&mut self, iterations: usize, deadline: Option<Instant>) -> Result<End, SolverError> {
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(SolverError::TimedOut);
        }
        self.compute_gains();
        Ok(self.iterate(iterations))
    }

    pub fn solution(&self, values: &mut [f64], reduced_costs: &mut [f64], row_duals: &mut [f64]) {
        for (index, (value, reduced_cost)) in values.iter_mut().zip(reduced_costs).enumerate() {
            let unit = self.matrix.units[index];
            (*value, *reduced_cost) = (self.variables[index].value * unit, self.pricing.gain(index) / unit);
        }
        row_duals.iter_mut().zip(self.row_duals()).for_each(|(slot, dual)| *slot = dual);
    }

    /// After a first phase that failed, these prove that the program is infeasible.
    pub fn row_duals(&self) -> impl Iterator<Item = f64> {
        self.duals.iter().zip(&self.matrix.units[self.columns()..]).map(|(dual, unit)| dual / unit)
    }

    pub fn primal_ray(&mut self) -> Option<Vec<f64>> {
        self.ray.take()
    }

    fn columns(&self) -> usize {
        self.variables.len() - self.duals.len()
    }

    fn ray_along(&self, entering: usize, sign: f64) -> Vec<f64> {
        let mut ray = vec![0.0; self.variables.len()];
        ray[entering] = sign;
        self.column.for_each(|slot, entry| ray[self.basis.variable(slot)] = -sign * entry);
        ray.iter().zip(&self.matrix.units).take(self.columns()).map(|(step, unit)| step * unit).collect()
    }

    fn set_tolerance(&mut self, tolerance: f64) {
        if std::mem::replace(&mut self.tolerance, tolerance) != tolerance {
            for (variable, unit) in self.variables.iter_mut().zip(&self.matrix.units) {
                variable.tolerance = tolerance * (1.0 / unit).clamp(SMALLEST_TOLERANCE_SHARE, 1.0);
            }
        }
    }

    fn least_gain(&self, index: usize) -> f64 {
        self.tolerance * self.matrix.units[index].clamp(SMALLEST_TOLERANCE_SHARE, 1.0)
    }

    fn is_feasible(&self) -> bool {
        let rounding = tolerance::ROUNDING * largest(self.variables.iter().map(|variable| &variable.value));
        self.variables.iter().zip(&self.bounds).all(|(it, bounds)| it.is_within(bounds.widened(rounding)))
    }

    fn begin_phase(&mut self, is_first: bool) {
        self.violated = 0;
        for index in 0..self.variables.len() {
            let (variable, bounds) = (&mut self.variables[index], self.bounds[index]);
            (variable.bounds, variable.cost) = match is_first {
                false => (bounds, self.costs[index]),
                true if variable.is_within(bounds) => (bounds, 0.0),
                true if variable.value < bounds.lower => (Bounds::new(f64::NEG_INFINITY, bounds.lower), 1.0),
                true => (Bounds::new(bounds.upper, f64::INFINITY), -1.0),
            };
            self.violated += usize::from(is_first && variable.cost != 0.0);
            variable.margin = 1.0 + self.random.f64();
            self.set_freedom(index);
        }
    }

    fn set_freedom(&mut self, index: usize) {
        let (variable, column) = (&self.variables[index], self.matrix.columns.get(index));
        self.pricing.set_freedom(index, variable, column, self.least_gain(index));
    }

    /// Factorises the basis anew. If it has become singular, slacks take the place of some variables.
    fn refactorise(&mut self) {
        let basic = Vec::from_iter((0..self.variables.len()).filter(|&it| self.variables[it].is_basic));
        self.basis.factorise(&self.matrix.columns, self.duals.len(), &basic);
        basic.iter().for_each(|&index| self.variables[index].is_basic = false);
        self.basis.slots().for_each(|(_, index)| self.variables[index].is_basic = true);
        if basic.iter().any(|&index| !self.variables[index].is_basic) {
            (0..self.variables.len()).for_each(|index| self.set_freedom(index));
        }
        self.correct_values();
        self.compute_gains();
    }

    /// Changes the basic variables so that they make up for the rounding in `A·x + s`.
    fn correct_values(&mut self) {
        let mut residuals = vec![0.0; self.duals.len()];
        for (index, variable) in self.variables.iter().enumerate().filter(|it| it.1.value != 0.0) {
            let column = self.matrix.columns.get(index);
            column.iter().for_each(|&(row, entry)| residuals[row] += entry * variable.value);
        }
        self.column.clear();
        self.basis.solve(residuals.into_iter().enumerate().filter(|it| it.1 != 0.0), &mut self.column);
        self.column.drain(|slot, change| self.variables[self.basis.variable(slot)].value -= change);
    }

    /// Computes the duals, at which every basic variable has no gain, and from them the other gains. The
    /// second solve corrects the rounding of the first.
    fn compute_gains(&mut self) {
        self.duals.fill(0.0);
        let mut gains = Vec::from_iter(self.variables.iter().map(|variable| variable.cost));
        let mut noise = 0.0;
        for _ in 0..2 {
            for (slot, index) in self.basis.slots().filter(|it| gains[it.1].abs() > noise) {
                self.row.add(slot, gains[index]);
            }
            self.basis.solve_transposed(&mut self.row);
            self.row.drain(|slot, change| {
                let row = self.basis.row_in_slot(slot);
                self.duals[row] += change;
                self.matrix.rows.get(row).iter().for_each(|&(index, entry)| gains[index] -= entry * change);
            });
            noise = self.tolerance * SMALLEST_TOLERANCE_SHARE;
        }
        self.basis.slots().for_each(|(_, index)| gains[index] = 0.0);
        gains.into_iter().enumerate().for_each(|(index, gain)| self.pricing.set_gain(index, gain));
    }
}
