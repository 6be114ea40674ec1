//! The simplex method alone, with nothing to fall back on, against HiGHS on seeded random programs.

use fastrand::Rng;

use super::*;
use crate::lp::certificate::{Objective, Solution};
use crate::lp::{Matrix, Problem, Solver, SolverOptions, Status, matrix_from_columns};

const TO_THE_END: Limits = Limits { deadline: None, is_brief: false };

struct Program {
    matrix: Matrix,
    columns: Vec<Bounds>,
    rows: Vec<Bounds>,
}

impl Program {
    /// A sparse, degenerate program. Some of its rows are inequalities, and its last two are the same.
    fn random(random: &mut Rng, rows: usize, may_force: bool) -> Self {
        let column = |_| {
            let count = random.usize(1..=4).min(rows);
            let mut entries =
                Vec::from_iter(random.choose_multiple(0..rows, count).into_iter().map(|row| (row, 0.0)));
            entries
                .iter_mut()
                .for_each(|it| it.1 = random.choice([1.0, -1.0, 1.0, -1.0, 2.0, -0.5, 0.01]).unwrap());
            let repeated = entries.iter().find(|entry| entry.0 == rows - 1).map(|entry| (rows, entry.1));
            entries.into_iter().chain(repeated)
        };
        let matrix = matrix_from_columns(rows + 1, (0..2 * rows + 1).map(column));
        let row = |_| if random.usize(..10) == 0 { Bounds::new(-1.0, 3.0) } else { Bounds::ZERO };
        let rows = Vec::from_iter((0..matrix.rows()).map(row));
        Self { columns: (0..matrix.cols()).map(|_| random_bounds(random, may_force)).collect(), matrix, rows }
    }

    fn problem(&self) -> Problem<'_> {
        Problem { matrix: &self.matrix, columns: &self.columns, rows: &self.rows }
    }

    fn simplex(&self) -> Simplex {
        let pairs = |bounds: &[Bounds]| Vec::from_iter(bounds.iter().map(|it| (it.lower, it.upper)));
        Simplex::new(&LinearProgram {
            column_starts: &self.matrix.proper_indptr(),
            row_indices: self.matrix.indices(),
            coefficients: self.matrix.data(),
            column_bounds: &pairs(&self.columns),
            row_bounds: &pairs(&self.rows),
            time_limit: None,
        })
    }

    fn solution(&self, simplex: &Simplex) -> Solution {
        let zeros = vec![0.0; self.columns.len()];
        let mut it =
            Solution { values: zeros.clone(), reduced_costs: zeros, row_duals: vec![0.0; self.rows.len()] };
        simplex.solution(&mut it.values, &mut it.reduced_costs, &mut it.row_duals);
        it
    }

    /// Runs the simplex method, and returns its answer after checking the certificate.
    fn proved(&self, simplex: &mut Simplex, objective: &Objective) -> Option<Status> {
        let claim = simplex.run(tolerance::SOLVER, TO_THE_END).unwrap();
        let (problem, solution) = (self.problem(), self.solution(simplex));
        match claim {
            Claim::Optimal if problem.proves_optimal(objective, &solution) => {
                Some(Status::Optimal(value(objective, &solution)))
            }
            Claim::Unbounded if problem.proves_unbounded(objective, &simplex.primal_ray()?) => {
                Some(Status::Unbounded)
            }
            Claim::Infeasible if problem.proves_infeasible(&solution.row_duals) => Some(Status::Infeasible),
            _ => None,
        }
    }
}

fn value(objective: &Objective, solution: &Solution) -> f64 {
    objective.iter().map(|(&column, weight)| weight * solution.values[column]).sum()
}

fn random_bounds(random: &mut Rng, may_force: bool) -> Bounds {
    match random.usize(..30) {
        0 if may_force => Bounds::new(1.0, 5.0),
        1 if may_force => Bounds::fixed(-2.0),
        2 => Bounds::ZERO,
        3 | 4 => Bounds::FREE,
        5..=8 => Bounds::NON_NEGATIVE,
        9..=11 => Bounds::new(-10.0, 0.0),
        12..=19 => Bounds::around_zero(1000.0),
        _ => Bounds::new(0.0, 1000.0),
    }
}

#[test]
fn each_answer_in_a_run_of_related_programs_is_proved_and_is_that_of_highs() {
    let (mut optimal, mut infeasible, mut unbounded) = (0, 0, 0);
    for seed in 0..450_u64 {
        let (mut random, may_force) = (Rng::with_seed(seed), seed % 2 == 0);
        // The large ones need so many exchanges that the basis is factorised again.
        let rows = if seed % 25 == 1 { 300 } else { random.usize(1..30) };
        let mut program = Program::random(&mut random, rows, may_force);
        let (mut simplex, count) = (program.simplex(), program.columns.len());
        for run in 0..6 {
            let share = if run % 2 == 0 { 2.0 / count as f64 } else { 0.5 };
            let cost = |column| (column, if random.f64() < share { 2.0 * random.f64() - 1.0 } else { 0.0 });
            let costs = Vec::from_iter((0..count).map(cost));
            simplex.set_costs(&costs);
            let mut highs =
                Solver::new(&program.problem(), SolverOptions::DEFAULT.with_general_solver()).unwrap();
            match (
                program.proved(&mut simplex, &Objective::from_iter(costs.clone())),
                highs.maximise(&costs).unwrap(),
            ) {
                (Some(Status::Optimal(own)), Status::Optimal(other))
                    if (own - other).abs() <= 1e-7 * other.abs().max(1.0) =>
                {
                    optimal += 1
                }
                (Some(Status::Infeasible), Status::Infeasible) => infeasible += 1,
                (Some(Status::Unbounded), Status::Unbounded) => unbounded += 1,
                (own, other) => panic!("seed {seed}, run {run}: {own:?}, but HiGHS has {other:?}"),
            }
            for column in random.choose_multiple(0..count, 2) {
                let bounds = random_bounds(&mut random, may_force);
                program.columns[column] = bounds;
                simplex.set_bounds(&[(column, bounds.lower, bounds.upper)]);
            }
        }
    }
    assert!(optimal > 500 && infeasible > 50 && unbounded > 50, "{optimal}, {infeasible}, {unbounded}");
}

fn large_bounded_program() -> (Program, Simplex, Objective) {
    let mut program = Program::random(&mut Rng::with_seed(1), 400, false);
    program.columns.iter_mut().for_each(|it| *it = it.intersect(Bounds::around_zero(1000.0)));
    let (mut simplex, costs) = (program.simplex(), Vec::from_iter((0..800).map(|column| (column, 1.0))));
    simplex.set_costs(&costs);
    (program, simplex, Objective::from_iter(costs))
}

#[test]
fn brief_runs_lead_through_feasible_points_to_the_optimum() {
    let (program, mut simplex, objective) = large_bounded_program();
    let mut values = vec![0.0];
    while simplex.run(tolerance::SOLVER, Limits { is_brief: true, ..TO_THE_END }).unwrap() == Claim::Feasible
    {
        let solution = program.solution(&simplex);
        assert!(program.problem().is_feasible_point(&solution.values));
        values.push(value(&objective, &solution));
    }
    assert!(values.len() > 3 && values.is_sorted_by(|a, b| *a <= b + 1e-6), "{values:?}");
    assert!(program.problem().proves_optimal(&objective, &program.solution(&simplex)));
}

#[test]
fn a_run_ends_at_its_deadline() {
    let (_, mut simplex, _) = large_bounded_program();
    let limits = Limits { deadline: Some(Instant::now()), ..TO_THE_END };
    assert_eq!(simplex.run(tolerance::SOLVER, limits), Err(SolverError::TimedOut));
    assert_eq!(
        simplex.run(tolerance::SOLVER, Limits { is_brief: true, ..limits }),
        Err(SolverError::TimedOut)
    );
}

#[test]
fn a_flux_that_went_to_a_huge_bound_does_not_spoil_the_next_answer() {
    // Columns 0 and 1 are a loop. Column 2 supplies a trace, which passes through the loop to column 3.
    let columns = [vec![(0, -1.0), (1, 1.0)], vec![(0, 1.0), (1, -1.0)], vec![(0, 1.0)], vec![(1, -1.0)]];
    let (matrix, huge) = (matrix_from_columns(2, columns), Bounds::around_zero(1e13));
    let columns = [huge, huge, Bounds::new(0.0, 1e-6), Bounds::NON_NEGATIVE];
    let problem = Problem { matrix: &matrix, columns: &columns, rows: &[Bounds::ZERO; 2] };
    let mut solver = Solver::new(&problem, SolverOptions::DEFAULT).unwrap();
    assert_eq!(solver.maximise(&[(1, 1.0)]).unwrap(), Status::Optimal(1e13));
    assert_eq!(solver.maximise(&[(3, 1.0)]).unwrap(), Status::Optimal(1e-6));
    assert_eq!(solver.values()[0] - solver.values()[1], 1e-6);
}
