//! The one trait that an LP solver must implement for gemcheck to use it.

use std::fmt;
use std::time::Duration;

use super::SolverError;

/// A solver that holds one linear program, which it maximises.
///
/// gemcheck loads a program once, and then solves it many times with other costs and column bounds, so a
/// solver should start each run from the basis of the last. It need not be reliable: every [`Claim`] is
/// checked against the solution or ray that comes with it, and one that fails is tried by another
/// [`Method`]. The default is gemcheck's own simplex method, backed by [`HighsSolver`](crate::HighsSolver).
/// [`RunOptions::solver`](crate::RunOptions::solver) chooses another.
pub trait LpSolver {
    /// The solver's name and version, which results record.
    fn identity() -> (String, String)
    where
        Self: Sized;

    /// Takes a program, in which every cost is 0 at first.
    fn load(program: &LinearProgram) -> Result<Self, SolverError>
    where
        Self: Sized;

    /// Changes the costs of some columns. Each is named at most once.
    fn set_costs(&mut self, costs: &[(usize, f64)]) -> Result<(), SolverError>;

    /// Changes the lower and upper bounds of some columns. Each is named at most once.
    fn set_bounds(&mut self, bounds: &[(usize, f64, f64)]) -> Result<(), SolverError>;

    /// Solves it, with this primal and dual feasibility tolerance. A solver may ignore the `method`.
    fn run(&mut self, method: Method, tolerance: f64) -> Result<Claim, SolverError>;

    /// Fills in the point at which the last run ended. The slices have one entry for each column or row.
    ///
    /// The duals must satisfy `cost − Aᵀ · row_duals = reduced_costs`.
    fn solution(
        &mut self,
        values: &mut [f64],
        reduced_costs: &mut [f64],
        row_duals: &mut [f64],
    ) -> Result<(), SolverError>;

    /// The direction in which the last run found the program unbounded, if the solver has it at hand.
    fn primal_ray(&mut self) -> Option<Vec<f64>> {
        None
    }

    /// The row multipliers that prove the program infeasible, if the solver has them at hand.
    fn dual_ray(&mut self) -> Option<Vec<f64>> {
        None
    }
}

/// The constraints `A·x ∈ row_bounds` and `x ∈ column_bounds`. `A` is stored as compressed sparse columns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LinearProgram<'a> {
    /// Where each column begins in the next two lists, and at last where the final one ends.
    pub column_starts: &'a [usize],
    /// The row of each entry.
    pub row_indices: &'a [usize],
    /// The value of each entry.
    pub coefficients: &'a [f64],
    /// The lower and upper bound of each column. Either may be infinite.
    pub column_bounds: &'a [(f64, f64)],
    /// The same for each row.
    pub row_bounds: &'a [(f64, f64)],
    /// A run that takes longer should end with [`SolverError::TimedOut`].
    pub time_limit: Option<Duration>,
}

/// How to solve a program. All but [`Method::Warm`] and [`Method::Brief`] start without the last basis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The simplex method from the last basis: primal if that is still feasible, and else dual.
    Warm,
    /// As [`Method::Warm`], but only a better point is wanted. The run may end after a few iterations, with
    /// [`Claim::Feasible`].
    Brief,
    /// The dual simplex method.
    Dual,
    /// The primal simplex method.
    Primal,
    /// The dual simplex method after presolve.
    Presolved,
    /// An interior point method, with crossover to a basis.
    InteriorPoint,
}

/// What a solver says of a program, before gemcheck has checked it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// It found an optimum.
    Optimal,
    /// It has a point that meets the constraints, and stopped there as [`Method::Brief`] allows.
    Feasible,
    /// No point meets the constraints.
    Infeasible,
    /// Nothing limits the objective.
    Unbounded,
    /// It came to an end, but could not tell which of these holds.
    Undecided,
    /// It gave up, for example at a limit on iterations.
    GaveUp,
}

/// A type that implements [`LpSolver`], as a value that options can hold.
#[derive(Clone, Copy)]
pub struct Backend {
    pub identity: fn() -> (String, String),
    pub load: fn(&LinearProgram) -> Result<Box<dyn LpSolver>, SolverError>,
}

impl Backend {
    pub const fn of<S: LpSolver + 'static>() -> Self {
        Self { identity: S::identity, load: |program| Ok(Box::new(S::load(program)?)) }
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        (self.identity)().fmt(formatter)
    }
}
