//! Solves a run of related programs, each from the last one's basis.

use std::collections::BTreeMap;
use std::time::Duration;

use highs::HighsModelStatus;

use super::highs::Highs;
use super::solution::Solution;
use super::{Bounds, Matrix, Problem};

/// A hundred times below the smallest flux that a check takes for real.
const TIGHT_TOLERANCE: f64 = 1e-9;
/// What other tools solve with.
const USUAL_TOLERANCE: f64 = 1e-7;

// Values of HiGHS's `simplex_strategy` option.
const PRIMAL_IF_FEASIBLE: i32 = 0;
const DUAL: i32 = 1;
const PRIMAL: i32 = 4;

/// How long one program may take.
#[derive(Debug, Clone, Copy, Default)]
pub struct Limits {
    pub time: Option<Duration>,
}

/// The solver gave no answer. This says nothing about the model.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolverError {
    /// A linear program took longer than allowed.
    #[error("the solver ran out of time; raise --solver-timeout")]
    TimedOut,
    /// Numerical trouble, or a problem that the solver refuses.
    #[error("the solver failed: {0}")]
    Failed(String),
}

/// What the solver proved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

impl Status {
    /// The maximum of a program that is known to be feasible.
    pub fn maximum(self) -> Result<f64, SolverError> {
        match self {
            Self::Optimal(value) => Ok(value),
            Self::Unbounded => Ok(f64::INFINITY),
            Self::Infeasible => Err(SolverError::Failed("it lost a solution that it had found".to_owned())),
        }
    }
}

pub struct Solver {
    highs: Highs,
    matrix: Matrix,
    objective: BTreeMap<usize, f64>,
    solution: Solution,
    tolerance: f64,
    /// HiGHS does not look at the rows of a program that has no columns.
    zero_fits_rows: bool,
}

impl Solver {
    pub fn new(problem: &Problem, limits: Limits) -> Result<Self, SolverError> {
        let mut highs = Highs::new(problem)?;
        highs.set_option("threads", 1)?;
        highs.set_option("solver", "simplex")?;
        // Ends a stall at the same point on every machine, which a time limit would not.
        let iterations = 10_000 + 100 * (problem.columns.len() + problem.rows.len());
        highs.set_option("simplex_iteration_limit", i32::try_from(iterations).unwrap_or(i32::MAX))?;
        if let Some(time) = limits.time {
            highs.set_option("time_limit", time.as_secs_f64())?;
        }
        let zero_fits_rows = problem.rows.iter().all(|row| row.contains(0.0));
        let mut solver = Self {
            highs,
            matrix: problem.matrix.clone(),
            objective: BTreeMap::new(),
            solution: Solution::default(),
            tolerance: TIGHT_TOLERANCE,
            zero_fits_rows,
        };
        solver.configure(PRIMAL_IF_FEASIBLE, "off", TIGHT_TOLERANCE)?;
        Ok(solver)
    }

    /// Accepts what other tools accept, such as measured fluxes that balance to seven digits.
    pub fn with_usual_tolerance(mut self) -> Result<Self, SolverError> {
        self.tolerance = USUAL_TOLERANCE;
        self.configure(PRIMAL_IF_FEASIBLE, "off", USUAL_TOLERANCE)?;
        Ok(self)
    }

    /// Each column at most once.
    pub fn set_bounds(&mut self, bounds: &[(usize, Bounds)]) -> Result<(), SolverError> {
        if bounds.is_empty() { Ok(()) } else { self.highs.set_bounds(bounds) }
    }

    /// Maximises `Σ weight · x[column]`.
    pub fn maximise(&mut self, terms: &[(usize, f64)]) -> Result<Status, SolverError> {
        self.set_objective(terms)?;
        let first = self.highs.run();
        if let Some(status) = self.verdict(first)? {
            return Ok(status);
        }
        let mut last = first;
        for (strategy, presolve, tolerance) in [
            (DUAL, "off", self.tolerance),
            (DUAL, "on", self.tolerance),
            (PRIMAL, "off", self.tolerance),
            (DUAL, "on", USUAL_TOLERANCE),
            (PRIMAL, "off", USUAL_TOLERANCE),
        ] {
            self.highs.forget_basis()?;
            self.configure(strategy, presolve, tolerance)?;
            last = self.highs.run();
            self.configure(PRIMAL_IF_FEASIBLE, "off", self.tolerance)?;
            if let Some(status) = self.verdict(last)? {
                return Ok(status);
            }
        }
        Err(SolverError::Failed(match last {
            HighsModelStatus::Optimal => "the numbers of HiGHS's optimum do not add up".to_owned(),
            _ => format!("HiGHS ended with status {last:?}"),
        }))
    }

    /// The last optimal point.
    pub fn values(&self) -> &[f64] {
        &self.solution.values
    }

    /// How the last optimum changes with each column's value.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.solution.reduced_costs
    }

    fn set_objective(&mut self, terms: &[(usize, f64)]) -> Result<(), SolverError> {
        self.objective.values_mut().for_each(|weight| *weight = 0.0);
        for &(column, weight) in terms {
            *self.objective.entry(column).or_default() += weight;
        }
        let changes: Vec<_> = self.objective.iter().map(|(&column, &weight)| (column, weight)).collect();
        self.objective.retain(|_, weight| *weight != 0.0);
        if changes.is_empty() { Ok(()) } else { self.highs.set_costs(&changes) }
    }

    fn configure(&mut self, strategy: i32, presolve: &str, tolerance: f64) -> Result<(), SolverError> {
        self.highs.set_option("simplex_strategy", strategy)?;
        self.highs.set_option("presolve", presolve)?;
        self.highs.set_option("primal_feasibility_tolerance", tolerance)?;
        self.highs.set_option("dual_feasibility_tolerance", tolerance)
    }

    /// `None` if another method should be tried.
    fn verdict(&mut self, status: HighsModelStatus) -> Result<Option<Status>, SolverError> {
        Ok(match status {
            HighsModelStatus::Optimal => {
                self.highs.read_solution(&mut self.solution)?;
                let value = self
                    .objective
                    .iter()
                    .map(|(&column, weight)| weight * self.solution.values[column])
                    .sum::<f64>();
                self.solution.is_sound(&self.matrix, &self.objective).then_some(Status::Optimal(value + 0.0))
            }
            HighsModelStatus::ModelEmpty if self.zero_fits_rows => Some(Status::Optimal(0.0)),
            HighsModelStatus::ModelEmpty | HighsModelStatus::Infeasible => Some(Status::Infeasible),
            HighsModelStatus::Unbounded => Some(Status::Unbounded),
            HighsModelStatus::ReachedTimeLimit => return Err(SolverError::TimedOut),
            _ => None,
        })
    }
}
