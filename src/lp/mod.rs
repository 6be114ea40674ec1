//! Linear programs. This is the only code that touches HiGHS.

#[allow(unsafe_code)]
mod highs;
mod problem;
mod solution;
mod solver;

pub use highs::version as highs_version;
pub use problem::{Bounds, Matrix, Problem, column, matrix_from_columns};
pub use solver::{Limits, Solver, SolverError, Status};
