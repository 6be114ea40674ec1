//! How far can each flux go? This is flux variability analysis, whose plain method solves, for each `j`,
//!
//! ```text
//! maximise and minimise v[j]   subject to   S·v = 0,   lower ≤ v ≤ upper
//! ```
//!
//! [`FluxSpace`] needs far fewer programs. It takes one steady state as the origin, and
//! [compresses](super::compress) the network of the *steps* that lead from there to the others. Each flux
//! is then either constant, or
//!
//! ```text
//! v[j] = origin[j] + factor[j] · d[column[j]]
//! ```
//!
//! for a steady state `d` of the compressed network, where `factor` and `column` are the flux's [`Link`].
//! Neither change loses a steady state, and zero is now
//! one of them, which the searches rely on. [`super::support`] finds which steps can be non-zero at all,
//! and [`super::threshold`] finds which of those can go a given distance. This module translates questions
//! about the original columns for those searches, and translates their answers back.

use std::collections::BTreeSet;

use super::compress::{Compressed, Link};
use super::movement::Movement;
use super::network::Network;
use super::optimiser::maximise;
use super::optimum::Optimum;
use super::parts::MIN_PART_COLUMNS;
use super::support::{decide_support, sample_support};
use super::threshold::{Query, search_thresholds};
use super::witness::WitnessSolver;
use crate::lp::{Bounds, SolverError, SolverOptions, Status};

/// If zero is not a steady state, the origin is first sought with each pair of bounds that contains 0 shrunk
/// to this share. An open exchange can then step both ways from it, as a cut in [`super::parts`] needs.
const INNER_SHARE: f64 = 0.9;

/// The steady states of a network. It remembers what each question found, which makes later ones faster.
pub struct FluxSpace {
    origin: Vec<f64>,
    /// The link from each original column to the solver's, or `None` if its flux is constant.
    links: Vec<Option<Link>>,
    /// It holds the compressed network of steps.
    solver: WitnessSolver,
    min_part_columns: usize,
}

impl FluxSpace {
    /// Finds an origin, and returns the space of all steady states. It returns `None` if there is none.
    pub fn new(network: &Network, options: SolverOptions) -> Result<Option<Self>, SolverError> {
        find_origin(network, options)?.map(|origin| Self::around(network, origin, options)).transpose()
    }

    /// Returns the space of the steady states that are as good as `optimum`.
    pub fn at_optimum(
        network: &Network,
        optimum: &Optimum,
        options: SolverOptions,
    ) -> Result<Self, SolverError> {
        Self::around(&optimum.face(network), optimum.fluxes.clone(), options)
    }

    /// Returns the space of all steady states, given that `origin` is one of them.
    pub fn around(network: &Network, origin: Vec<f64>, options: SolverOptions) -> Result<Self, SolverError> {
        let Compressed { network, links } = Compressed::new(&network.steps_from(&origin));
        let solver = WitnessSolver::new(network, options)?;
        Ok(Self { origin, links, solver, min_part_columns: MIN_PART_COLUMNS })
    }

    /// Sets the `min_columns` of [`super::parts::split`], which is also how many queries repay a second solver.
    pub(super) fn with_min_part_columns(self, min_part_columns: usize) -> Self {
        Self { min_part_columns, ..self }
    }

    /// Returns what the questions so far have shown, without solving anything. It keeps only the limits that
    /// a column's own program proved, so a constant flux is given none.
    pub fn movement(&self) -> Movement {
        let centre = self.solver.witnesses.centre();
        let flux = |(link, origin): (&Option<Link>, &f64)| {
            origin + link.map_or(0.0, |link| centre[link.column] * link.factor)
        };
        Movement {
            origin: self.origin.clone(),
            witnessed_steps: self.expand_steps(&self.solver.witnesses.ranges, Bounds::ZERO),
            proved_limits: self.expand_steps(&self.solver.proved_limits, Bounds::FREE),
            centre: self.links.iter().zip(&self.origin).map(flux).collect(),
        }
    }

    /// Finds a [witness](super::witness) for every flux that can move.
    pub fn complete_movement(mut self) -> Result<Movement, SolverError> {
        let columns = (0..self.solver.network.columns()).collect();
        decide_support(&mut self.solver, columns, self.min_part_columns)?;
        Ok(self.movement())
    }

    /// Finds a witness for most of the fluxes that can move, in a fraction of the time that all would take.
    pub fn sample_movement(mut self) -> Result<Movement, SolverError> {
        sample_support(&mut self.solver, self.min_part_columns)?;
        Ok(self.movement())
    }

    /// For each column, whether some steady state has its flux at or beyond an end of `window`.
    pub fn can_reach_threshold(&mut self, window: Bounds) -> Result<Vec<bool>, SolverError> {
        self.can_reach_threshold_among(0..self.origin.len(), window)
    }

    /// Answers the same question for these columns only.
    pub fn can_reach_threshold_among(
        &mut self,
        columns: impl Iterator<Item = usize> + Clone,
        window: Bounds,
    ) -> Result<Vec<bool>, SolverError> {
        // The origin itself is the witness for a flux that is outside the window there.
        let is_outside = |flux: f64| flux <= window.lower || flux >= window.upper;
        let mut can_reach = Vec::from_iter(columns.clone().map(|column| is_outside(self.origin[column])));
        let undecided: Vec<(usize, Query)> = columns
            .enumerate()
            .filter(|&(index, _)| !can_reach[index])
            .filter_map(|(index, column)| Some((index, self.query(column, window)?)))
            .collect();

        let moving = self.moving_among(undecided.iter().map(|(_, query)| query.column))?;
        let (indices, queries): (Vec<usize>, Vec<Query>) =
            undecided.into_iter().filter(|(_, query)| moving.contains(&query.column)).unzip();
        search_thresholds(&mut self.solver, &queries, self.min_part_columns)?;
        for (index, query) in indices.into_iter().zip(queries) {
            can_reach[index] = query.is_witnessed(&self.solver.witnesses);
        }
        Ok(can_reach)
    }

    /// Returns the least and the greatest flux of each of these columns.
    pub fn ranges(&mut self, columns: &[usize]) -> Result<Vec<Bounds>, SolverError> {
        let links = Vec::from_iter(columns.iter().map(|&column| self.links[column]));
        let moving = self.moving_among(links.iter().flatten().map(|link| link.column))?;
        let mut step_ranges = vec![Bounds::ZERO; self.solver.network.columns()];
        self.solver.remove_caps();
        for sign in [1.0, -1.0] {
            for &column in &moving {
                let furthest = self.furthest_step(column, sign)?;
                step_ranges[column] = step_ranges[column].hull(Bounds::fixed(sign * furthest));
            }
        }
        let range = |(link, &column): (&Option<Link>, &usize)| {
            let steps = link.map_or(Bounds::ZERO, |link| step_ranges[link.column].times(link.factor));
            steps.plus(self.origin[column])
        };
        Ok(links.iter().zip(columns).map(range).collect())
    }

    /// Translates a window on an original flux into one on a compressed step. It returns `None` if the
    /// flux is constant.
    fn query(&self, column: usize, window: Bounds) -> Option<Query> {
        let link = self.links[column]?;
        Some(Query {
            column: link.column,
            window: window.plus(-self.origin[column]).times(1.0 / link.factor),
        })
    }

    /// Translates a range for each compressed step into one for each original step.
    fn expand_steps(&self, steps: &[Bounds], if_constant: Bounds) -> Vec<Bounds> {
        let expand = |link: Link| steps[link.column].times(link.factor);
        self.links.iter().map(|link| link.map_or(if_constant, expand)).collect()
    }

    /// Finds which of these compressed columns can take a non-zero step.
    fn moving_among(&mut self, columns: impl Iterator<Item = usize>) -> Result<BTreeSet<usize>, SolverError> {
        let mut columns = BTreeSet::from_iter(columns);
        decide_support(&mut self.solver, columns.iter().copied().collect(), self.min_part_columns)?;
        columns.retain(|&column| self.solver.witnesses.seen_nonzero[column]);
        Ok(columns)
    }

    /// Returns how far a compressed column can step in the direction of `sign`. No program is needed if a
    /// witness already has the column at its bound.
    fn furthest_step(&mut self, column: usize, sign: f64) -> Result<f64, SolverError> {
        let bound = self.solver.network.bounds[column].times(sign).upper;
        let witnessed = self.solver.witnesses.ranges[column].times(sign).upper;
        if witnessed < bound { self.solver.maximise(&[(column, sign)]) } else { Ok(bound) }
    }
}

/// Returns some steady state, or `None` if there is none.
fn find_origin(network: &Network, options: SolverOptions) -> Result<Option<Vec<f64>>, SolverError> {
    if network.bounds.iter().all(|bounds| bounds.contains(0.0)) {
        return Ok(Some(vec![0.0; network.columns()]));
    }
    let inner = network
        .with_bounds(|_, bounds| if bounds.contains(0.0) { bounds.times(INNER_SHARE) } else { bounds });
    for within in [&inner, network] {
        if let Status::Optimal(any) = maximise(within, &[], options)? {
            return Ok(Some(any.fluxes));
        }
    }
    Ok(None)
}
