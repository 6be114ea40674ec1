//! A safe face on the parts of HiGHS's C API that the `highs` crate does not wrap.
//!
//! Every call below passes the pointer that `self.model` owns, and arrays whose lengths are
//! established just before it. HiGHS checks indices and reports a bad one as an error.

use std::ffi::CStr;

use highs::{ColProblem, HighsModelStatus, HighsOptionValue, Model};
use highs_sys::{HighsInt, MATRIX_FORMAT_COLUMN_WISE, OBJECTIVE_SENSE_MAXIMIZE, STATUS_ERROR};

use super::certificate::Solution;
use super::{Bounds, Limits, Problem, SolverError, tolerance};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// The primal simplex method if the last basis is still feasible, and else the dual.
    Warm,
    Dual,
    Primal,
    /// The dual simplex method on a reduced program.
    Presolved,
    /// With crossover to a basis.
    InteriorPoint,
}

type RayGetter = unsafe extern "C" fn(*const std::ffi::c_void, *mut HighsInt, *mut f64) -> HighsInt;

/// The version of the HiGHS library that is linked in.
pub fn version() -> String {
    // SAFETY: HiGHS returns a static, terminated string.
    unsafe { CStr::from_ptr(highs_sys::Highs_version()) }.to_string_lossy().into_owned()
}

/// One HiGHS instance that holds a maximisation.
pub struct Highs {
    model: Model,
    columns: usize,
    rows: usize,
}

fn checked(status: HighsInt, action: &str) -> Result<(), SolverError> {
    if status == STATUS_ERROR {
        Err(SolverError::Failed(format!("HiGHS refused to {action}")))
    } else {
        Ok(())
    }
}

fn int(value: usize) -> Result<HighsInt, SolverError> {
    value.try_into().map_err(|_| SolverError::Failed("the problem is too large for HiGHS".to_owned()))
}

fn ints(values: impl Iterator<Item = usize>) -> Result<Vec<HighsInt>, SolverError> {
    values.map(int).collect()
}

fn ends(bounds: impl Iterator<Item = Bounds>) -> (Vec<f64>, Vec<f64>) {
    bounds.map(|bounds| (bounds.lower, bounds.upper)).unzip()
}

impl Highs {
    pub fn new(problem: &Problem, limits: Limits) -> Result<Self, SolverError> {
        let (rows, columns) = problem.matrix.shape();
        if !problem.matrix.is_csc() || problem.columns.len() != columns || problem.rows.len() != rows {
            return Err(SolverError::Failed("the bounds do not fit the matrix".to_owned()));
        }
        let model = Model::try_new(ColProblem::default())
            .map_err(|status| SolverError::Failed(format!("HiGHS did not start: {status:?}")))?;
        let mut highs = Self { model, columns, rows };
        highs.set_option("small_matrix_value", tolerance::SMALLEST_COEFFICIENT)?;
        highs.set_option("threads", 1)?;
        // These end a stall at the same point on every machine, which a time limit would not.
        let iterations = 10_000 + 100 * (columns + rows);
        highs.set_option("simplex_iteration_limit", i32::try_from(iterations).unwrap_or(i32::MAX))?;
        highs.set_option("ipm_iteration_limit", 300)?;
        if let Some(time) = limits.time {
            highs.set_option("time_limit", time.as_secs_f64())?;
        }
        let starts = ints(problem.matrix.proper_indptr().iter().copied())?;
        let indices = ints(problem.matrix.indices().iter().copied())?;
        let (column_lower, column_upper) = ends(problem.columns.iter().copied());
        let (row_lower, row_upper) = ends(problem.rows.iter().copied());
        let costs = vec![0.0; columns];
        // SAFETY: see the module's comment; a `CsMat` has as many values as indices.
        let status = unsafe {
            highs_sys::Highs_passLp(
                highs.model.as_mut_ptr(),
                int(columns)?,
                int(rows)?,
                int(indices.len())?,
                MATRIX_FORMAT_COLUMN_WISE,
                OBJECTIVE_SENSE_MAXIMIZE,
                0.0,
                costs.as_ptr(),
                column_lower.as_ptr(),
                column_upper.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                problem.matrix.data().as_ptr(),
            )
        };
        checked(status, "load the problem; a coefficient or bound may be too large")?;
        Ok(highs)
    }

    pub fn configure(&mut self, method: Method, tolerance: f64) -> Result<(), SolverError> {
        let (solver, simplex_strategy, presolve) = match method {
            Method::Warm => ("simplex", 0, "off"),
            Method::Dual => ("simplex", 1, "off"),
            Method::Primal => ("simplex", 4, "off"),
            Method::Presolved => ("simplex", 1, "on"),
            Method::InteriorPoint => ("ipm", 0, "on"),
        };
        self.set_option("solver", solver)?;
        self.set_option("simplex_strategy", simplex_strategy)?;
        self.set_option("presolve", presolve)?;
        self.set_option("primal_feasibility_tolerance", tolerance)?;
        self.set_option("dual_feasibility_tolerance", tolerance)
    }

    fn set_option(&mut self, name: &str, value: impl HighsOptionValue) -> Result<(), SolverError> {
        self.model
            .try_set_option(name, value)
            .map_err(|_| SolverError::Failed(format!("HiGHS refused the option {name}")))
    }

    /// Each column at most once.
    pub fn set_costs(&mut self, costs: &[(usize, f64)]) -> Result<(), SolverError> {
        let columns = ints(costs.iter().map(|cost| cost.0))?;
        let costs: Vec<f64> = costs.iter().map(|cost| cost.1).collect();
        // SAFETY: see the module's comment.
        let status = unsafe {
            highs_sys::Highs_changeColsCostBySet(
                self.model.as_mut_ptr(),
                int(columns.len())?,
                columns.as_ptr(),
                costs.as_ptr(),
            )
        };
        checked(status, "change the objective")
    }

    /// Each column at most once.
    pub fn set_bounds(&mut self, bounds: &[(usize, Bounds)]) -> Result<(), SolverError> {
        let columns = ints(bounds.iter().map(|change| change.0))?;
        let (lower, upper) = ends(bounds.iter().map(|change| change.1));
        // SAFETY: see the module's comment.
        let status = unsafe {
            highs_sys::Highs_changeColsBoundsBySet(
                self.model.as_mut_ptr(),
                int(columns.len())?,
                columns.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        };
        checked(status, "change a bound")
    }

    /// Makes the next run start from nothing.
    pub fn forget_basis(&mut self) -> Result<(), SolverError> {
        // SAFETY: see the module's comment.
        checked(unsafe { highs_sys::Highs_clearSolver(self.model.as_mut_ptr()) }, "reset")
    }

    pub fn run(&mut self) -> HighsModelStatus {
        let pointer = self.model.as_mut_ptr();
        // SAFETY: see the module's comment.
        let (run, status) = unsafe {
            // HiGHS holds its time limit against a clock that would go on from the last run.
            highs_sys::Highs_zeroAllClocks(pointer);
            (highs_sys::Highs_run(pointer), highs_sys::Highs_getModelStatus(pointer))
        };
        HighsModelStatus::try_from(status)
            .ok()
            .filter(|_| run != STATUS_ERROR)
            .unwrap_or(HighsModelStatus::SolveError)
    }

    pub fn read_solution(&self, solution: &mut Solution) -> Result<(), SolverError> {
        solution.values.resize(self.columns, 0.0);
        solution.reduced_costs.resize(self.columns, 0.0);
        solution.row_duals.resize(self.rows, 0.0);
        // SAFETY: see the module's comment; the model never changes size, and HiGHS skips a null array.
        let status = unsafe {
            highs_sys::Highs_getSolution(
                self.model.as_ptr(),
                solution.values.as_mut_ptr(),
                solution.reduced_costs.as_mut_ptr(),
                std::ptr::null_mut(),
                solution.row_duals.as_mut_ptr(),
            )
        };
        checked(status, "give its solution")
    }

    /// The direction in which the last run found the program unbounded, if it kept one.
    pub fn primal_ray(&mut self) -> Option<Vec<f64>> {
        self.ray(highs_sys::Highs_getPrimalRay, self.columns)
    }

    /// The multipliers by which the last run found the program infeasible, if it kept them.
    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        self.ray(highs_sys::Highs_getDualRay, self.rows)
    }

    fn ray(&mut self, get: RayGetter, length: usize) -> Option<Vec<f64>> {
        let (pointer, mut has_ray, mut ray) = (self.model.as_mut_ptr(), 0, vec![0.0; length]);
        // Given an array when it has no ray, HiGHS would solve another program. So it is asked first.
        for values in [std::ptr::null_mut(), ray.as_mut_ptr()] {
            // SAFETY: see the module's comment.
            if unsafe { get(pointer, &raw mut has_ray, values) } == STATUS_ERROR || has_ray == 0 {
                return None;
            }
        }
        Some(ray)
    }
}
