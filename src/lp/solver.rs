//! Solves a run of related programs, each from the last one's basis.
//!
//! Models write "no limit" as a large bound, which slows the solver or spoils its digits. So large
//! bounds are left out, and put in, smaller ones first, only when an answer does not hold with them.

use super::prover::Prover;
use super::tolerance::{self, LARGE_BOUNDS};
use super::{Advance, Bounds, Problem, SolverError, SolverOptions, Status, Sum};

pub struct Solver {
    prover: Prover,
    /// The bounds that answers must hold with. The prover may lack the large ones.
    bounds: Vec<Bounds>,
    /// Bounds of at least `LARGE_BOUNDS[stage]` are left out. Past the end of that list, none is.
    stage: usize,
    /// What the prover's objective is multiplied by.
    scale: f64,
}

const LAST_STAGE: usize = LARGE_BOUNDS.len() - 1;

fn at_stage(bounds: Bounds, stage: usize) -> Bounds {
    // The solver can leave a one-way flux at its bound of 0, so dropping its other bound in the first stage
    // would gain nothing.
    let is_two_way = bounds.lower <= -LARGE_BOUNDS[0] && bounds.upper >= LARGE_BOUNDS[0];
    match LARGE_BOUNDS.get(if is_two_way { stage } else { stage.max(1) }) {
        Some(&size) if bounds.width() >= size => Bounds::new(
            if bounds.lower <= -size { f64::NEG_INFINITY } else { bounds.lower },
            if bounds.upper >= size { f64::INFINITY } else { bounds.upper },
        ),
        _ => bounds,
    }
}

impl Solver {
    /// Makes a solver for programs that push fluxes to their bounds. Only the very largest bounds are left
    /// out.
    pub fn new(problem: &Problem, options: SolverOptions) -> Result<Self, SolverError> {
        Self::starting_at(LAST_STAGE, problem, options)
    }

    /// Makes a solver for programs such as growth, in which bounds like ±1000 are seldom active. Those are
    /// left out at first too.
    pub fn with_inactive_bounds(problem: &Problem, options: SolverOptions) -> Result<Self, SolverError> {
        Self::starting_at(0, problem, options)
    }

    fn starting_at(stage: usize, problem: &Problem, options: SolverOptions) -> Result<Self, SolverError> {
        let columns = Vec::from_iter(problem.columns.iter().map(|&bounds| at_stage(bounds, stage)));
        let prover = Prover::new(&Problem { columns: &columns, ..*problem }, options)?;
        Ok(Self { prover, bounds: problem.columns.to_vec(), stage, scale: 1.0 })
    }

    /// Loosens the tolerance to that of other tools, which accept measured fluxes that balance to only
    /// seven digits.
    pub fn with_usual_tolerance(mut self) -> Result<Self, SolverError> {
        self.prover.set_tolerance(tolerance::USUAL_SOLVER);
        Ok(self)
    }

    pub fn set_bounds(&mut self, bounds: impl IntoIterator<Item = (usize, Bounds)>) {
        bounds.into_iter().for_each(|(column, bounds)| self.bounds[column] = bounds);
    }

    /// Maximises `Σ weight · x[column]`.
    pub fn maximise(&mut self, terms: &[(usize, f64)]) -> Result<Status, SolverError> {
        self.set_objective(terms)?;
        let value =
            |values: &[f64]| Sum::of(terms.iter().map(|&(column, weight)| weight * values[column])).total;
        Ok(self.solve()?.map(|()| value(self.values())))
    }

    /// Moves a few iterations towards that maximum. It returns `None` if that gives no feasible point.
    pub fn advance(&mut self, terms: &[(usize, f64)]) -> Result<Option<Advance>, SolverError> {
        self.set_objective(terms)?;
        self.stage = LAST_STAGE;
        self.give_bounds()?;
        Ok(self.prover.advance()?.filter(|_| self.is_within_large_bounds()))
    }

    fn set_objective(&mut self, terms: &[(usize, f64)]) -> Result<(), SolverError> {
        let total = Sum::of(terms.iter().map(|term| term.1)).size;
        self.scale = if total > 0.0 { tolerance::OBJECTIVE_SCALE / total } else { 1.0 };
        self.prover.set_objective(&Vec::from_iter(terms.iter().map(|term| (term.0, term.1 * self.scale))))
    }

    fn solve(&mut self) -> Result<Status<()>, SolverError> {
        // Bounds that were needed once stay in, except the largest, which would spoil the next answer.
        self.stage = self.stage.min(LAST_STAGE);
        self.give_bounds()?;
        while self.prover.columns != self.bounds {
            match self.prover.attempt()? {
                Some(Status::Infeasible) => return Ok(Status::Infeasible),
                Some(Status::Optimal(())) if self.is_within_large_bounds() => {
                    return Ok(Status::Optimal(()));
                }
                _ => {
                    self.stage += 1;
                    self.give_bounds()?;
                }
            }
        }
        self.prover.solve()
    }

    /// The last optimal point.
    pub fn values(&self) -> &[f64] {
        &self.prover.solution.values
    }

    /// How the last optimum changes with a column's value.
    pub fn reduced_cost(&self, column: usize) -> f64 {
        self.prover.solution.reduced_costs[column] / self.scale
    }

    fn give_bounds(&mut self) -> Result<(), SolverError> {
        self.prover.set_bounds(self.bounds.iter().map(|&bounds| at_stage(bounds, self.stage)).enumerate())
    }

    fn is_within_large_bounds(&self) -> bool {
        self.bounds.iter().zip(&self.prover.columns).zip(self.values()).all(|((real, given), &value)| {
            (real.lower == given.lower || value >= real.lower)
                && (real.upper == given.upper || value <= real.upper)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::matrix_from_columns;

    #[test]
    fn large_bounds_hold_although_they_are_left_out_at_first() {
        // x = y = z, each with a bound of another size.
        let matrix = matrix_from_columns(2, [vec![(0, 1.0)], vec![(0, -1.0), (1, 1.0)], vec![(1, -1.0)]]);
        let columns = [1000.0, 999_999.0, f64::INFINITY].map(Bounds::around_zero);
        let problem = Problem { matrix: &matrix, columns: &columns, rows: &[Bounds::ZERO; 2] };
        let mut solver = Solver::with_inactive_bounds(&problem, SolverOptions::default()).unwrap();
        for (freed, expected) in
            [Status::Optimal(1000.0), Status::Optimal(999_999.0), Status::Unbounded].into_iter().enumerate()
        {
            assert_eq!(solver.maximise(&[(2, 1.0)]).unwrap(), expected);
            solver.set_bounds([(freed, Bounds::FREE)]);
        }
        solver.set_bounds([(0, Bounds::around_zero(1000.0)), (2, Bounds::new(2000.0, 3000.0))]);
        assert_eq!(solver.maximise(&[(2, -1.0)]).unwrap(), Status::Infeasible);
    }
}
