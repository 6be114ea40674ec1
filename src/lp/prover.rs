//! Gets an answer that comes with a valid certificate, by running the solver with one method after another.

use super::certificate::{Objective, Solution};
use super::sum::largest;
use super::{
    Advance, Bounds, Claim, LinearProgram, LpSolver, Matrix, Method, Problem, SolverError, SolverOptions,
    Status, column, matrix_from_columns, tolerance,
};

/// The methods to try if a run from the last basis gives no proof. Those marked `true` run with the looser
/// tolerance that other tools use.
const FALLBACKS: [(Method, bool); 6] = [
    (Method::Dual, false),
    (Method::Presolved, false),
    (Method::Primal, false),
    (Method::InteriorPoint, false),
    (Method::Presolved, true),
    (Method::Primal, true),
];

pub struct Prover {
    solver: Box<dyn LpSolver>,
    matrix: Matrix,
    rows: Vec<Bounds>,
    pub columns: Vec<Bounds>,
    objective: Objective,
    pub solution: Solution,
    tolerance: f64,
    options: SolverOptions,
}

impl Prover {
    pub fn new(problem: &Problem, options: SolverOptions) -> Result<Self, SolverError> {
        let pairs = |bounds: &[Bounds]| Vec::from_iter(bounds.iter().map(|it| (it.lower, it.upper)));
        if !problem.matrix.is_csc() || problem.matrix.shape() != (problem.rows.len(), problem.columns.len()) {
            return Err(SolverError::Failed("the bounds do not fit the matrix".to_owned()));
        }
        let solver = (options.backend.load)(&LinearProgram {
            column_starts: &problem.matrix.proper_indptr(),
            row_indices: problem.matrix.indices(),
            coefficients: problem.matrix.data(),
            column_bounds: &pairs(problem.columns),
            row_bounds: &pairs(problem.rows),
            time_limit: options.time,
        })?;
        Ok(Self {
            solver,
            matrix: problem.matrix.clone(),
            rows: problem.rows.to_vec(),
            columns: problem.columns.to_vec(),
            objective: Objective::new(),
            solution: Solution::default(),
            tolerance: tolerance::SOLVER,
            options,
        })
    }

    pub fn set_tolerance(&mut self, tolerance: f64) {
        self.tolerance = tolerance;
    }

    /// Each column at most once.
    pub fn set_bounds(&mut self, bounds: impl Iterator<Item = (usize, Bounds)>) -> Result<(), SolverError> {
        let changes = Vec::from_iter(bounds.filter(|&(column, bounds)| self.columns[column] != bounds));
        changes.iter().for_each(|&(column, bounds)| self.columns[column] = bounds);
        let changes = Vec::from_iter(changes.into_iter().map(|(column, it)| (column, it.lower, it.upper)));
        if changes.is_empty() { Ok(()) } else { self.solver.set_bounds(&changes) }
    }

    pub fn set_objective(&mut self, terms: &[(usize, f64)]) -> Result<(), SolverError> {
        self.objective.values_mut().for_each(|weight| *weight = 0.0);
        for &(column, weight) in terms {
            *self.objective.entry(column).or_default() += weight;
        }
        let changes: Vec<_> = self.objective.iter().map(|(&column, &weight)| (column, weight)).collect();
        self.objective.retain(|_, weight| *weight != 0.0);
        if changes.is_empty() { Ok(()) } else { self.solver.set_costs(&changes) }
    }

    /// One run from the last basis; `None` if its answer is not proved.
    pub fn attempt(&mut self) -> Result<Option<Status<()>>, SolverError> {
        if let Some(status) = self.without_columns() {
            return Ok(Some(status));
        }
        let claim = self.solver.run(Method::Warm, self.tolerance)?;
        self.verdict(claim)
    }

    /// A brief run from the last basis. It returns `None` unless that leads to a feasible point.
    pub fn advance(&mut self) -> Result<Option<Advance>, SolverError> {
        if self.columns.is_empty() {
            return Ok(None);
        }
        let advance = match self.solver.run(Method::Brief, self.tolerance)? {
            Claim::Feasible => Advance::UnderWay,
            Claim::Optimal => Advance::Finished,
            _ => return Ok(None),
        };
        self.read_solution()?;
        Ok(self.problem().is_feasible_point(&self.solution.values).then_some(advance))
    }

    pub fn solve(&mut self) -> Result<Status<()>, SolverError> {
        if let Some(status) = self.without_columns() {
            return Ok(status);
        }
        let mut claim = self.solver.run(Method::Warm, self.tolerance)?;
        let mut fallbacks = FALLBACKS.into_iter();
        let mut claims_retried = Vec::new();
        loop {
            if let Some(status) = self.verdict(claim)? {
                return Ok(status);
            }
            if !claims_retried.contains(&claim) {
                claims_retried.push(claim);
                if let Some(status) = self.second_opinion(claim)? {
                    return Ok(status);
                }
            }
            let Some((method, is_usual)) = fallbacks.next() else {
                return Err(SolverError::Failed(
                    "no method gave an answer that could be confirmed".to_owned(),
                ));
            };
            claim =
                self.solver.run(method, if is_usual { tolerance::USUAL_SOLVER } else { self.tolerance })?;
        }
    }

    /// The answer for a program that has no columns, which is too degenerate to trust a solver with.
    fn without_columns(&self) -> Option<Status<()>> {
        let answer =
            || if self.problem().is_feasible_point(&[]) { Status::Optimal(()) } else { Status::Infeasible };
        self.columns.is_empty().then(answer)
    }

    fn read_solution(&mut self) -> Result<(), SolverError> {
        let Solution { values, reduced_costs, row_duals } = &mut self.solution;
        values.resize(self.columns.len(), 0.0);
        reduced_costs.resize(self.columns.len(), 0.0);
        row_duals.resize(self.rows.len(), 0.0);
        self.solver.solution(values, reduced_costs, row_duals)
    }

    fn problem(&self) -> Problem<'_> {
        Problem { matrix: &self.matrix, columns: &self.columns, rows: &self.rows }
    }

    /// What the solver claims, if its numbers prove it.
    fn verdict(&mut self, claim: Claim) -> Result<Option<Status<()>>, SolverError> {
        Ok(match claim {
            Claim::Optimal => {
                self.read_solution()?;
                self.problem().proves_optimal(&self.objective, &self.solution).then_some(Status::Optimal(()))
            }
            Claim::Unbounded => {
                let has_point = self.read_solution().is_ok();
                let (ray, problem) = (self.solver.primal_ray(), self.problem());
                let is_proved = has_point
                    && ray.is_some_and(|ray| {
                        ray.len() == self.columns.len() && problem.proves_unbounded(&self.objective, &ray)
                    })
                    && problem.is_feasible_point(&self.solution.values);
                is_proved.then_some(Status::Unbounded)
            }
            Claim::Infeasible => {
                let is_proved = self.columns.iter().any(|bounds| bounds.is_empty())
                    || self.solver.dual_ray().is_some_and(|ray| {
                        ray.len() == self.rows.len() && self.problem().proves_infeasible(&ray)
                    });
                is_proved.then_some(Status::Infeasible)
            }
            _ => None,
        })
    }

    /// Looks for the proof that the solver did not give, with programs that always have an optimum.
    fn second_opinion(&self, claim: Claim) -> Result<Option<Status<()>>, SolverError> {
        let ray = match claim {
            Claim::Infeasible | Claim::Undecided if self.may_be_infeasible() => None,
            Claim::Unbounded => match self.steepest_ray()? {
                None => return Ok(None),
                ray => ray,
            },
            _ => return Ok(None),
        };
        let Some(mut nearest) = self.least_violation()? else { return Ok(None) };
        let missed: f64 = nearest.values.split_off(self.columns.len()).iter().sum();
        // That optimum is proved too, so a miss beyond its own error is enough.
        let is_missed = missed > tolerance::OPTIMUM_RESIDUAL * largest(&nearest.values).max(1.0);
        Ok(if is_missed || self.problem().proves_infeasible(&nearest.row_duals) {
            Some(Status::Infeasible)
        } else {
            (ray.is_some() && self.problem().is_feasible_point(&nearest.values)).then_some(Status::Unbounded)
        })
    }

    fn may_be_infeasible(&self) -> bool {
        !self.columns.iter().chain(&self.rows).all(|bounds| bounds.contains(0.0))
    }

    /// The best direction that meets no bound, if it proves the program unbounded.
    fn steepest_ray(&self) -> Result<Option<Vec<f64>>, SolverError> {
        let columns = self.columns.iter().map(|bounds| bounds.recession().directions(1.0));
        let rows = Vec::from_iter(self.rows.iter().map(|bounds| bounds.recession()));
        let problem = Problem { matrix: &self.matrix, columns: &Vec::from_iter(columns), rows: &rows };
        let ray = self.optimum_of(&problem, &Vec::from_iter(self.objective.clone()))?.map(|it| it.values);
        Ok(ray.filter(|ray| self.problem().proves_unbounded(&self.objective, ray)))
    }

    /// The point that misses the rows by least. If it misses any, its duals are a Farkas certificate.
    fn least_violation(&self) -> Result<Option<Solution>, SolverError> {
        let (own, all) = (self.columns.len(), self.columns.len() + 2 * self.rows.len());
        let misses = (0..self.rows.len()).flat_map(|row| [vec![(row, 1.0)], vec![(row, -1.0)]]);
        let entries = (0..own).map(|index| Vec::from_iter(column(&self.matrix, index))).chain(misses);
        let mut columns = self.columns.clone();
        columns.resize(all, Bounds::NON_NEGATIVE);
        let matrix = matrix_from_columns(self.rows.len(), entries);
        let costs = Vec::from_iter((own..all).map(|miss| (miss, -1.0)));
        self.optimum_of(&Problem { matrix: &matrix, columns: &columns, rows: &self.rows }, &costs)
    }

    fn optimum_of(&self, problem: &Problem, terms: &[(usize, f64)]) -> Result<Option<Solution>, SolverError> {
        let mut other = Self::new(problem, self.options)?;
        other.set_tolerance(self.tolerance);
        other.set_objective(terms)?;
        Ok(other.attempt()?.and_then(Status::optimal).map(|()| other.solution))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is left of a claim about `max y` with `x − 2y = 0`, if the solver gives no proof of it.
    fn checked(x: Bounds, y: Bounds, claim: Claim) -> Option<Status<()>> {
        let matrix = matrix_from_columns(1, [[(0, 1.0)], [(0, -2.0)]]);
        let problem = Problem { matrix: &matrix, columns: &[x, y], rows: &[Bounds::ZERO] };
        let mut prover = Prover::new(&problem, SolverOptions::default()).unwrap();
        prover.set_objective(&[(1, 1.0)]).unwrap();
        assert_eq!(prover.verdict(claim).unwrap(), None);
        prover.second_opinion(claim).unwrap()
    }

    #[test]
    fn a_bare_claim_stands_only_if_a_second_program_proves_it() {
        use Claim::{Infeasible, Unbounded};
        let (limited, open) = (Bounds::new(0.0, 10.0), Bounds::NON_NEGATIVE);
        assert_eq!(checked(limited, open, Unbounded), None);
        assert_eq!(checked(open, open, Unbounded), Some(Status::Unbounded));
        assert_eq!(checked(limited, open, Infeasible), None);
        assert_eq!(checked(limited, Bounds::new(6.0, 7.0), Infeasible), Some(Status::Infeasible));
    }
}
