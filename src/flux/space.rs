//! Answers "how far can each flux go?" for all columns with few linear programs.
//!
//! The space is seen from one steady state and compressed. Every solution found, whatever it was
//! sought for, is a witness for all the fluxes that moved in it.

use std::collections::BTreeSet;

use super::Network;
use super::compress::Compressed;
use super::optimum::{Optimum, Outcome, maximise, none_is_huge, unless_huge};
use super::propagate::Propagator;
use crate::lp::{Bounds, Limits, Solver, SolverError, Status};

/// Steps are capped at this while looking for what moves: whatever can move can move a little,
/// and small numbers keep rounding small.
const STEP_CAP: f64 = 2000.0;
/// In a solution whose largest step is `STEP_CAP`, a step below this is rounding…
const NOISE: f64 = 1e-9;
/// …and one above this is real. Any in between gets a program of its own.
const TRUSTED: f64 = 1e-6;
/// The cap on a column that has not stirred shrinks from round to round, between these two.
const FIRST_STEP: f64 = 0.3;
const LAST_STEP: f64 = 0.003;
const SEED: u64 = 1;

/// A steady state, and how far each flux is known to be able to move.
#[derive(Debug, Clone)]
pub struct Movement {
    pub origin: Vec<f64>,
    pub room: Vec<f64>,
}

pub struct FluxSpace {
    origin: Vec<f64>,
    steps: Compressed,
    solver: Solver,
    /// For each compressed column, the steps witnessed so far…
    seen: Vec<Bounds>,
    /// …and whether it ever showed more than noise.
    has_stirred: Vec<bool>,
    /// Whether it is proved that it cannot move.
    is_still: Vec<bool>,
    random: fastrand::Rng,
}

/// An original column that escapes if its compressed column steps out to an end of `window`.
struct Goal {
    original: usize,
    column: usize,
    window: Bounds,
}

impl FluxSpace {
    /// All steady states; `None` if there is none.
    pub fn new(network: &Network, limits: Limits) -> Result<Option<Self>, SolverError> {
        if network.bounds.iter().all(|bounds| bounds.contains(0.0)) {
            return Self::around(network, vec![0.0; network.columns()], limits).map(Some);
        }
        match maximise(network, &[], limits)? {
            Outcome::Optimal(any) => Self::around(network, any.fluxes, limits).map(Some),
            Outcome::Infeasible | Outcome::Unbounded => Ok(None),
        }
    }

    /// The steady states that are as good as `optimum`.
    pub fn at_optimum(network: &Network, optimum: &Optimum, limits: Limits) -> Result<Self, SolverError> {
        Self::around(&optimum.face(network), optimum.fluxes.clone(), limits)
    }

    /// All steady states, of which `origin` is one.
    pub fn around(network: &Network, origin: Vec<f64>, limits: Limits) -> Result<Self, SolverError> {
        let steps = Compressed::new(&network.seen_from(&origin));
        let columns = steps.network.columns();
        Ok(Self {
            origin,
            solver: steps.network.solver(limits)?,
            seen: vec![Bounds::ZERO; columns],
            has_stirred: vec![false; columns],
            is_still: vec![false; columns],
            random: fastrand::Rng::with_seed(SEED),
            steps,
        })
    }

    pub fn movement(&self) -> Movement {
        let widths: Vec<f64> = self.seen.iter().map(|seen| seen.width().min(STEP_CAP)).collect();
        Movement {
            origin: self.origin.clone(),
            room: self.steps.expand(&widths).iter().map(|room| room.abs()).collect(),
        }
    }

    /// Finds all that can move.
    pub fn explore(&mut self) -> Result<(), SolverError> {
        self.explore_among((0..self.seen.len()).collect())
    }

    /// Each round maximises a random combination of the columns that have not stirred, signed away
    /// from any bound that they rest on. They are held to small steps, so that they do not compete
    /// for nutrients and nearly all move at once. When a round moves nothing, and nor does the same
    /// combination with its free signs reversed, nothing else can move.
    fn explore_among(&mut self, mut columns: Vec<usize>) -> Result<(), SolverError> {
        let mut step = FIRST_STEP;
        let mut fruitless: Option<Vec<(usize, f64)>> = None;
        loop {
            columns.retain(|&column| !self.has_stirred[column] && !self.is_still[column]);
            if columns.is_empty() {
                return Ok(());
            }
            let is_second_try = fruitless.is_some();
            let objective = match fruitless.take() {
                Some(tried) => tried
                    .into_iter()
                    .map(|(column, weight)| (column, if self.is_two_way(column) { -weight } else { weight }))
                    .collect(),
                None => self.random_direction(&columns),
            };
            let mut caps = vec![STEP_CAP; self.seen.len()];
            columns.iter().for_each(|&column| caps[column] = step);
            self.cap_steps(&caps)?;
            self.solver.maximise(&objective)?.maximum()?;
            self.record();
            step = (step / 3.0).max(LAST_STEP);
            if columns.iter().all(|&column| !self.has_stirred[column]) {
                if is_second_try || columns.iter().all(|&column| !self.is_two_way(column)) {
                    columns.iter().for_each(|&column| self.is_still[column] = true);
                }
                fruitless = Some(objective);
            }
        }
    }

    fn cap_steps(&mut self, caps: &[f64]) -> Result<(), SolverError> {
        let capped = self
            .steps
            .network
            .bounds
            .iter()
            .zip(caps)
            .map(|(bounds, &cap)| bounds.intersect(Bounds::around_zero(cap)));
        self.solver.set_bounds(&capped.enumerate().collect::<Vec<_>>())
    }

    /// For each column, whether some steady state has it at or beyond an end of `window`.
    pub fn escapes(&mut self, window: Bounds) -> Result<Vec<bool>, SolverError> {
        self.escapes_among(0, window)
    }

    /// The same, for the columns from `first` on.
    pub fn escapes_among(&mut self, first: usize, window: Bounds) -> Result<Vec<bool>, SolverError> {
        let mut escapes: Vec<bool> =
            self.origin[first..].iter().map(|&flux| flux <= window.lower || flux >= window.upper).collect();
        let undecided = (first..self.origin.len()).filter(|&original| !escapes[original - first]);
        let goal = |original: usize| {
            let link = self.steps.links[original]?;
            Some(Goal {
                original,
                column: link.column,
                window: window.plus(-self.origin[original]).times(1.0 / link.factor),
            })
        };
        let mut goals: Vec<Goal> = undecided.filter_map(goal).collect();
        self.explore_among(
            goals.iter().map(|goal| goal.column).collect::<BTreeSet<_>>().into_iter().collect(),
        )?;
        goals.retain(|goal| self.has_stirred[goal.column]);
        self.pursue(&goals)?;
        for goal in goals {
            escapes[goal.original - first] = self.is_met(&goal);
        }
        Ok(escapes)
    }

    /// The least and greatest flux of each of these columns.
    pub fn ranges(&mut self, originals: &[usize]) -> Result<Vec<Bounds>, SolverError> {
        let links: Vec<_> = originals.iter().map(|&original| self.steps.links[original]).collect();
        let columns: BTreeSet<usize> = links.iter().flatten().map(|link| link.column).collect();
        self.explore_among(columns.iter().copied().collect())?;
        let mut reach = vec![Bounds::ZERO; self.seen.len()];
        let moving = |sign: f64| columns.iter().map(move |&column| (column, sign));
        let mut ends: Vec<_> =
            moving(1.0).chain(moving(-1.0)).filter(|end| self.has_stirred[end.0]).collect();
        // Huge bounds spoil the small fluxes, so only the ends that need them get them.
        for has_huge_bounds in [false, true] {
            let bounds = self
                .steps
                .network
                .with_bounds(|_, it| if has_huge_bounds { it } else { unless_huge(it) })
                .bounds;
            let is_exact = bounds == self.steps.network.bounds;
            self.solver.set_bounds(&Vec::from_iter(bounds.iter().copied().enumerate()))?;
            for (column, sign) in std::mem::take(&mut ends) {
                let mut furthest = bounds[column].times(sign).upper;
                if self.seen[column].times(sign).upper < furthest {
                    furthest = self.solver.maximise(&[(column, sign)])?.maximum()?.max(0.0);
                    if !is_exact && (furthest.is_infinite() || !none_is_huge(self.solver.values())) {
                        ends.push((column, sign));
                        continue;
                    } else if furthest.is_finite() {
                        self.record();
                    }
                }
                reach[column] = reach[column].hull(Bounds::fixed(sign * furthest));
            }
        }
        let steps =
            links.iter().map(|link| link.map_or(Bounds::ZERO, |link| reach[link.column].times(link.factor)));
        Ok(steps.zip(originals).map(|(steps, &original)| steps.plus(self.origin[original])).collect())
    }

    fn pursue(&mut self, goals: &[Goal]) -> Result<(), SolverError> {
        if goals.iter().all(|goal| self.is_met(goal)) {
            return Ok(());
        }
        self.cap_steps(&vec![f64::INFINITY; self.seen.len()])?;
        let mut outer = Propagator::new(
            &self
                .steps
                .network
                .with_bounds(|column, bounds| if self.is_still[column] { Bounds::ZERO } else { bounds }),
        );
        self.push_together(goals, &outer)?;
        for goal in goals {
            while let Some(&sign) = self.open_signs(goal, &outer).first() {
                let furthest = self.solver.maximise(&[(goal.column, sign)])?.maximum()?.max(0.0);
                if furthest.is_finite() {
                    self.record();
                }
                self.seen[goal.column] = self.seen[goal.column].hull(Bounds::fixed(sign * furthest));
                outer.restrict(goal.column, Bounds::new(f64::NEG_INFINITY, furthest).times(sign));
            }
        }
        Ok(())
    }

    /// Pushes all open goals at once, for as long as that meets more than one a program.
    fn push_together(&mut self, goals: &[Goal], outer: &Propagator) -> Result<(), SolverError> {
        let mut open_before = usize::MAX;
        loop {
            let mut signs = vec![0.0; self.seen.len()];
            for goal in goals {
                if let Some(sign) = self.random.choice(self.open_signs(goal, outer)) {
                    signs[goal.column] = sign;
                }
            }
            let open = signs.into_iter().enumerate().filter(|&(_, sign)| sign != 0.0);
            let objective: Vec<_> =
                open.map(|(column, sign)| (column, sign * (1.0 + self.random.f64()))).collect();
            if objective.len() < 3 || objective.len() + 2 > open_before {
                return Ok(());
            }
            open_before = objective.len();
            match self.solver.maximise(&objective)? {
                Status::Optimal(_) => self.record(),
                Status::Unbounded | Status::Infeasible => return Ok(()),
            }
        }
    }

    fn is_met(&self, goal: &Goal) -> bool {
        let seen = self.seen[goal.column];
        seen.upper >= goal.window.upper || seen.lower <= goal.window.lower
    }

    /// The directions in which a goal is neither met nor ruled out.
    fn open_signs(&self, goal: &Goal, outer: &Propagator) -> Vec<f64> {
        let possible = outer.bounds(goal.column);
        let sides = [(1.0, possible.upper >= goal.window.upper), (-1.0, possible.lower <= goal.window.lower)];
        sides
            .into_iter()
            .filter(|&(_, is_possible)| is_possible && !self.is_met(goal))
            .map(|(sign, _)| sign)
            .collect()
    }

    fn is_two_way(&self, column: usize) -> bool {
        let bounds = self.steps.network.bounds[column];
        bounds.lower < 0.0 && bounds.upper > 0.0
    }

    fn random_direction(&mut self, columns: &[usize]) -> Vec<(usize, f64)> {
        let mut direction = Vec::new();
        for &column in columns {
            let is_forward = if self.is_two_way(column) {
                self.random.bool()
            } else {
                self.steps.network.bounds[column].upper > 0.0
            };
            let weight = 1.0 + self.random.f64();
            direction.push((column, if is_forward { weight } else { -weight }));
        }
        direction
    }

    fn record(&mut self) {
        let steps = self.solver.values();
        let scale = steps.iter().map(|step| step.abs() / STEP_CAP).fold(1.0, f64::max);
        for (column, &step) in steps.iter().enumerate() {
            self.has_stirred[column] |= step.abs() > NOISE * scale;
            if step.abs() > TRUSTED * scale {
                self.seen[column] = self.seen[column].hull(Bounds::fixed(step));
            }
        }
    }
}
