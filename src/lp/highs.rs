//! A safe face on the parts of HiGHS's C API that the `highs` crate does not wrap.
//!
//! Every call below passes the pointer that `self.model` owns, and arrays whose lengths are
//! established just before it. HiGHS checks indices and reports a bad one as an error.

use std::ffi::CStr;

use highs::{ColProblem, HighsModelStatus, HighsOptionValue, Model};
use highs_sys::{HighsInt, MATRIX_FORMAT_COLUMN_WISE, OBJECTIVE_SENSE_MAXIMIZE, STATUS_ERROR};

use super::solution::Solution;
use super::{Bounds, Problem, SolverError};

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
    pub fn new(problem: &Problem) -> Result<Self, SolverError> {
        let (rows, columns) = problem.matrix.shape();
        if !problem.matrix.is_csc() || problem.columns.len() != columns || problem.rows.len() != rows {
            return Err(SolverError::Failed("the bounds do not fit the matrix".to_owned()));
        }
        let model = Model::try_new(ColProblem::default())
            .map_err(|status| SolverError::Failed(format!("HiGHS did not start: {status:?}")))?;
        let mut highs = Self { model, columns, rows };
        // The default would drop products of small biomass coefficients while loading.
        highs.set_option("small_matrix_value", 1e-12)?;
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

    pub fn set_option(&mut self, name: &str, value: impl HighsOptionValue) -> Result<(), SolverError> {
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
        solution.row_values.resize(self.rows, 0.0);
        solution.row_duals.resize(self.rows, 0.0);
        // SAFETY: see the module's comment; the model never changes size.
        let status = unsafe {
            highs_sys::Highs_getSolution(
                self.model.as_ptr(),
                solution.values.as_mut_ptr(),
                solution.reduced_costs.as_mut_ptr(),
                solution.row_values.as_mut_ptr(),
                solution.row_duals.as_mut_ptr(),
            )
        };
        checked(status, "give its solution")
    }
}
