//! Which columns can be non-zero, in a network that has zero as a steady state? Together, they are the
//! *support* of its steady states.
//!
//! The plain method solves two programs for each column. Here, each round solves one program for the set
//! `U` of all columns that are still undecided:
//!
//! ```text
//! maximise    Σ w[j]·d[j]   over j in U
//! subject to  S·d = 0,   lower ≤ d ≤ upper,   |d[j]| ≤ a small cap for j in U,   |d| ≤ STEP_CAP
//! ```
//!
//! Each weight has a random size. Its sign is the direction that the column's bounds allow, or random if
//! they allow both. The solution `d` is a [witness](super::witness) for every column that is non-zero in
//! it, and those leave `U`. The small cap keeps the columns from competing for nutrients, so that most of
//! them move at once. Brief runs of a similar program come first, and leave little for the rounds to find.
//!
//! # Why the columns that are left are fixed at 0
//!
//! The caps hide no column, because a steady state can be scaled down until it fits them. So if a round
//! moves nothing in `U`, then `w·d ≤ 0` in every steady state. The search ends when this also holds with
//! the weights of the reversible columns negated. The sum of the two inequalities has only the terms of
//! the irreversible columns, none of which can be negative, so those columns are all 0. That leaves
//! `w·d = 0` for the reversible columns in every steady state. If any of them could be non-zero, random
//! weights would satisfy that with probability 0.
//!
//! That argument is for exact arithmetic. In floating point, a column counts as fixed if it moves no more
//! than the solver's noise under the caps. The noise is a hundredth of the smallest flux that callers ask
//! about, which is a safety margin and not a proof. The rounds run on each of the network's
//! [parts](super::parts), which adds that module's margin.

use super::parts::{Cut, split};
use super::witness::{STEP_CAP, WitnessSolver};
use crate::lp::{Advance, SolverError};

/// The cap on undecided columns in the rounds. It is far above the solver's noise.
const PROVING_CAP: f64 = 0.003;
/// Before the rounds, the cap starts at the first of these. It shrinks while columns are found, so that those
/// that are left compete ever less, as for one pool of enzymes.
const EARLY_CAPS: [f64; 2] = [0.3, 1e-4];
const CAP_DIVISOR: f64 = 1.15;
/// [`sample_support`] ends with the first round that finds less than this share of the network's columns.
const MIN_SAMPLE_GAIN: f64 = 0.05;

/// Decides these columns, so that each is either `seen_nonzero` or `proved_fixed` afterwards.
///
/// The network is split where that loses nothing, into parts of about `min_part_columns` or more.
pub fn decide_support(
    solver: &mut WitnessSolver,
    mut columns: Vec<usize>,
    min_part_columns: usize,
) -> Result<(), SolverError> {
    columns.retain(|&column| is_undecided(solver, column));
    if columns.is_empty() {
        return Ok(());
    }
    search_each_part(solver, &columns, Effort::Complete, min_part_columns)?;
    for column in columns {
        solver.proved_fixed[column] = !solver.witnesses.seen_nonzero[column];
    }
    Ok(())
}

/// Finds witnesses for most of the columns that can be non-zero. It proves nothing about the others.
pub fn sample_support(solver: &mut WitnessSolver, min_part_columns: usize) -> Result<(), SolverError> {
    let columns = Vec::from_iter(0..solver.network.columns());
    search_each_part(solver, &columns, Effort::Sample, min_part_columns)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    /// Find a witness for every column that has one.
    Complete,
    /// Find the witnesses that are cheap.
    Sample,
}

fn is_undecided(solver: &WitnessSolver, column: usize) -> bool {
    !solver.witnesses.seen_nonzero[column] && !solver.proved_fixed[column]
}

/// Searches each part of the network with a solver of its own, and merges the witnesses into `whole`.
fn search_each_part(
    whole: &mut WitnessSolver,
    columns: &[usize],
    effort: Effort,
    min_part_columns: usize,
) -> Result<(), SolverError> {
    let cut = if effort == Effort::Complete { Cut::Lossless } else { Cut::Lossy };
    let parts = split(&whole.network, cut, min_part_columns);
    if parts.len() < 2 {
        return run_rounds(whole, columns.to_vec(), effort);
    }
    let mut is_asked = vec![false; whole.network.columns()];
    for &column in columns {
        is_asked[column] = true;
    }
    for part in parts {
        // Parts share some columns, so an earlier part may have decided some of this one's.
        let is_wanted = |column: usize| is_asked[column] && is_undecided(whole, column);
        let wanted = Vec::from_iter((0..part.columns.len()).filter(|&index| is_wanted(part.columns[index])));
        if wanted.is_empty() {
            continue;
        }
        let mut solver = WitnessSolver::new(part.network, whole.options)?;
        run_rounds(&mut solver, wanted, effort)?;
        whole.witnesses.merge(&solver.witnesses, &part.columns);
    }
    Ok(())
}

/// Solves the program of this module again and again, until the `undecided` columns that are left must be
/// fixed, or a sample has stopped gaining.
fn run_rounds(
    solver: &mut WitnessSolver,
    mut undecided: Vec<usize>,
    effort: Effort,
) -> Result<(), SolverError> {
    move_one_way_columns(solver, &mut undecided)?;
    // After a random objective has moved nothing, this holds its mirror image for the next round.
    let mut mirrored = None;
    while !undecided.is_empty() {
        let is_mirrored = mirrored.is_some();
        let objective = mirrored.take().unwrap_or_else(|| random_objective(solver, &undecided));
        cap_steps(solver, &undecided, PROVING_CAP);
        solver.maximise(&objective)?;

        let undecided_before = undecided.len();
        undecided.retain(|&column| !solver.witnesses.seen_nonzero[column]);
        let found = undecided_before - undecided.len();
        if effort == Effort::Sample && (found as f64) < MIN_SAMPLE_GAIN * solver.network.columns() as f64 {
            break;
        }
        if found == 0 {
            // Without a reversible column, the objective is its own mirror image.
            if is_mirrored || !undecided.iter().any(|&column| is_reversible(solver, column)) {
                break;
            }
            mirrored = Some(negate_reversible_terms(solver, objective));
        }
    }
    Ok(())
}

/// Finds witnesses for most of the `undecided` columns, and removes those from the list.
///
/// Only the irreversible ones are pushed and capped. That moves most reversible ones too, and while those
/// stay off their bounds, each iteration of the solver touches little of the network. A column leaves the
/// objective within a few iterations of being seen, since an optimum is of no use here.
fn move_one_way_columns(solver: &mut WitnessSolver, undecided: &mut Vec<usize>) -> Result<(), SolverError> {
    let one_way = Vec::from_iter(undecided.iter().copied().filter(|&it| !is_reversible(solver, it)));
    let (mut objective, mut cap) = (random_objective(solver, &one_way), EARLY_CAPS[0]);
    // The solver may stall, and then the rounds take over.
    let (mut idle_runs, most_idle_runs) = (0, solver.network.rows() / 20 + 10);
    while !objective.is_empty() && idle_runs < most_idle_runs {
        cap_steps(solver, &Vec::from_iter(objective.iter().map(|term| term.0)), cap);
        let Some(advance) = solver.advance(&objective)? else { break };
        let before = objective.len();
        objective.retain(|term| !solver.witnesses.seen_nonzero[term.0]);
        match (advance, before - objective.len()) {
            (Advance::Finished, 0) => break,
            (Advance::UnderWay, 0) => idle_runs += 1,
            (Advance::Finished, _) => cap = (cap / CAP_DIVISOR.powi(8)).max(EARLY_CAPS[1]),
            (Advance::UnderWay, _) => cap = (cap / CAP_DIVISOR).max(EARLY_CAPS[1]),
        }
    }
    undecided.retain(|&column| !solver.witnesses.seen_nonzero[column]);
    Ok(())
}

/// Caps the `undecided` columns at `cap`. All others are capped at [`STEP_CAP`], which keeps the program
/// bounded and its rounding errors small.
fn cap_steps(solver: &mut WitnessSolver, undecided: &[usize], cap: f64) {
    let mut caps = vec![STEP_CAP; solver.network.columns()];
    for &column in undecided {
        caps[column] = cap;
    }
    solver.cap_every_column(&caps);
}

/// Gives each column a weight of a size between 1 and 2, in a direction that its bounds allow.
fn random_objective(solver: &mut WitnessSolver, columns: &[usize]) -> Vec<(usize, f64)> {
    let term = |&column: &usize| {
        let is_forward = if is_reversible(solver, column) {
            solver.random.bool()
        } else {
            solver.network.bounds[column].upper > 0.0
        };
        let weight = 1.0 + solver.random.f64();
        (column, if is_forward { weight } else { -weight })
    };
    columns.iter().map(term).collect()
}

fn negate_reversible_terms(solver: &WitnessSolver, objective: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
    objective
        .into_iter()
        .map(|(column, weight)| (column, if is_reversible(solver, column) { -weight } else { weight }))
        .collect()
}

fn is_reversible(solver: &WitnessSolver, column: usize) -> bool {
    let bounds = solver.network.bounds[column];
    bounds.lower < 0.0 && bounds.upper > 0.0
}
