//! The default solver: our own [simplex method](super::simplex) first, and HiGHS for what that leaves.

use std::time::Duration;

use web_time::Instant;

use super::highs::HighsSolver;
use super::simplex::{Limits, Simplex};
use super::{Claim, LinearProgram, LpSolver, Method, SolverError};

/// If more bounds than this exclude zero, the first phase of the primal method has too far to go, and
/// HiGHS's dual method is many times faster. Masses, which must all be positive, are such a case.
const MOST_BOUNDS_OFF_ZERO: usize = 300;
/// No solver can be trusted with an entry of this size. HiGHS gets the program, and refuses it.
const HUGE: f64 = 1e15;

pub struct CombinedSolver {
    program: Program,
    /// This is `None` for a program that does not suit it.
    simplex: Option<Simplex>,
    /// It is loaded when first needed, which for most programs is never.
    highs: Option<HighsSolver>,
    is_answer_from_highs: bool,
}

/// The program as it now stands.
struct Program {
    column_starts: Vec<usize>,
    row_indices: Vec<usize>,
    coefficients: Vec<f64>,
    column_bounds: Vec<(f64, f64)>,
    row_bounds: Vec<(f64, f64)>,
    costs: Vec<(usize, f64)>,
    time_limit: Option<Duration>,
}

impl Program {
    fn load_into_highs(&self) -> Result<HighsSolver, SolverError> {
        let mut highs = HighsSolver::load(&LinearProgram {
            column_starts: &self.column_starts,
            row_indices: &self.row_indices,
            coefficients: &self.coefficients,
            column_bounds: &self.column_bounds,
            row_bounds: &self.row_bounds,
            time_limit: self.time_limit,
        })?;
        highs.set_costs(&self.costs)?;
        Ok(highs)
    }
}

fn suits_simplex(program: &LinearProgram) -> bool {
    let bounds = program.column_bounds.iter().chain(program.row_bounds);
    bounds.filter(|&&(lower, upper)| lower > 0.0 || upper < 0.0).count() <= MOST_BOUNDS_OFF_ZERO
        && program.coefficients.iter().all(|entry| entry.abs() < HUGE)
}

impl LpSolver for CombinedSolver {
    fn identity() -> (String, String) {
        HighsSolver::identity()
    }

    fn load(program: &LinearProgram) -> Result<Self, SolverError> {
        Ok(Self {
            program: Program {
                column_starts: program.column_starts.to_vec(),
                row_indices: program.row_indices.to_vec(),
                coefficients: program.coefficients.to_vec(),
                column_bounds: program.column_bounds.to_vec(),
                row_bounds: program.row_bounds.to_vec(),
                costs: (0..program.column_bounds.len()).map(|column| (column, 0.0)).collect(),
                time_limit: program.time_limit,
            },
            simplex: suits_simplex(program).then(|| Simplex::new(program)),
            highs: None,
            is_answer_from_highs: false,
        })
    }

    fn set_costs(&mut self, costs: &[(usize, f64)]) -> Result<(), SolverError> {
        costs.iter().for_each(|&cost| self.program.costs[cost.0] = cost);
        self.simplex.iter_mut().for_each(|simplex| simplex.set_costs(costs));
        self.highs.iter_mut().try_for_each(|highs| highs.set_costs(costs))
    }

    fn set_bounds(&mut self, bounds: &[(usize, f64, f64)]) -> Result<(), SolverError> {
        bounds.iter().for_each(|&(column, lower, upper)| self.program.column_bounds[column] = (lower, upper));
        self.simplex.iter_mut().for_each(|simplex| simplex.set_bounds(bounds));
        self.highs.iter_mut().try_for_each(|highs| highs.set_bounds(bounds))
    }

    fn run(&mut self, method: Method, tolerance: f64) -> Result<Claim, SolverError> {
        if let (Method::Warm | Method::Brief, Some(simplex)) = (method, &mut self.simplex) {
            self.is_answer_from_highs = false;
            let deadline = self.program.time_limit.and_then(|limit| Instant::now().checked_add(limit));
            return simplex.run(tolerance, Limits { deadline, is_brief: method == Method::Brief });
        }
        self.is_answer_from_highs = true;
        let highs = match &mut self.highs {
            Some(highs) => highs,
            empty => empty.insert(self.program.load_into_highs()?),
        };
        highs.run(method, tolerance)
    }

    fn solution(
        &mut self,
        values: &mut [f64],
        reduced_costs: &mut [f64],
        row_duals: &mut [f64],
    ) -> Result<(), SolverError> {
        match self.last() {
            Some(Last::Highs(highs)) => return highs.solution(values, reduced_costs, row_duals),
            Some(Last::Simplex(simplex)) => simplex.solution(values, reduced_costs, row_duals),
            None => {}
        }
        Ok(())
    }

    fn primal_ray(&mut self) -> Option<Vec<f64>> {
        match self.last()? {
            Last::Highs(highs) => highs.primal_ray(),
            Last::Simplex(simplex) => simplex.primal_ray(),
        }
    }

    fn dual_ray(&mut self) -> Option<Vec<f64>> {
        match self.last()? {
            Last::Highs(highs) => highs.dual_ray(),
            Last::Simplex(simplex) => Some(simplex.row_duals().collect()),
        }
    }
}

/// The solver that gave the last answer.
enum Last<'a> {
    Simplex(&'a mut Simplex),
    Highs(&'a mut HighsSolver),
}

impl CombinedSolver {
    fn last(&mut self) -> Option<Last<'_>> {
        if self.is_answer_from_highs {
            self.highs.as_mut().map(Last::Highs)
        } else {
            self.simplex.as_mut().map(Last::Simplex)
        }
    }
}
