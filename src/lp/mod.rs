//! Linear programs, with verdicts that our own arithmetic has confirmed. This is the only code that
//! touches HiGHS.

mod certificate;
#[allow(unsafe_code)]
mod highs;
mod problem;
mod prover;
mod solver;
mod status;
mod sum;
pub mod tolerance;

pub use highs::version as highs_version;
pub use problem::{Bounds, Matrix, Problem, column, matrix_from_columns};
pub use solver::{Limits, Solver};
pub use status::{SolverError, Status};
pub use sum::{Sum, normalised, row_sums};
