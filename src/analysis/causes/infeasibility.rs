//! Why does a network have no steady state, and what is the least change that gives it one?
//!
//! The reason is an *irreducible infeasible subsystem*: bounds and mass balances that cannot all hold,
//! although they can once any one is dropped. It is read from a Farkas certificate. The change comes from
//! an elastic program, which lets some bounds be violated and minimises the total violation. Both answers
//! are confirmed by a test of feasibility before they are returned.

use crate::analysis::Facts;
use crate::flux::{self, Network};
use crate::lp::{Bounds, SolverError, Status, tolerance};
use crate::model::{MetaboliteIndex, Reaction, ReactionIndex};

/// One bound of one reaction, or of one of the model's constraints.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limit {
    /// The index of its column in [`Facts::network`].
    pub column: usize,
    pub is_lower: bool,
    pub value: f64,
}

impl Limit {
    /// Whether it rules out a flux of 0.
    pub fn is_forcing(&self) -> bool {
        if self.is_lower { self.value > 0.0 } else { self.value < 0.0 }
    }

    fn apply(&self, bounds: &mut Bounds) {
        *(if self.is_lower { &mut bounds.lower } else { &mut bounds.upper }) = self.value;
    }
}

/// Bounds and balances that no flux can meet together, though it can meet all but any one.
#[derive(Clone)]
pub struct Conflict {
    /// Bounds that force a flux come first, then other non-zero bounds, and last bounds of 0.
    pub limits: Vec<Limit>,
    pub balances: Vec<MetaboliteIndex>,
    /// Sets of new bounds, each of which gives a steady state. One set changes only bounds that force a
    /// flux. Another may change uptake limits too, and is listed if it differs.
    pub relaxations: Vec<Vec<Limit>>,
}

impl Facts<'_> {
    /// Explains why `network` has no steady state. It must have the rows and columns of [`Facts::network`].
    pub(crate) fn conflict(&self, network: &Network) -> Result<Conflict, SolverError> {
        self.recall_cause(("conflict", network), || self.find_conflict(network))
    }

    fn find_conflict(&self, network: &Network) -> Result<Conflict, SolverError> {
        let ends = |column: usize| {
            let bounds = network.bounds[column];
            [
                Limit { column, is_lower: true, value: bounds.lower },
                Limit { column, is_lower: false, value: bounds.upper },
            ]
        };
        let all: Vec<Limit> =
            (0..network.columns()).flat_map(ends).filter(|limit| limit.value.is_finite()).collect();
        let is_uptake_limit = |limit: &Limit| {
            let is_uptake = |it: &Reaction| {
                it.is_boundary() || self.boundary_species_of(ReactionIndex(limit.column)).is_some()
            };
            limit.value != 0.0 && self.model().reactions.get(limit.column).is_some_and(is_uptake)
        };
        let mut relaxations = Vec::new();
        for with_uptake in [false, true] {
            let movable: Vec<Limit> = all
                .iter()
                .copied()
                .filter(|limit| limit.is_forcing() || (with_uptake && is_uptake_limit(limit)))
                .collect();
            relaxations.extend(self.least_relaxation(network, &movable)?);
        }
        relaxations.dedup();
        let (mut limits, balances) = self.irreducible_set(network, &all)?.unwrap_or_default();
        // The forced flux that the relaxation moves is the likelier culprit.
        let is_moved = |limit: &Limit| {
            relaxations.first().is_some_and(|moved| moved.iter().any(|it| it.column == limit.column))
        };
        limits.sort_by_key(|limit| (!limit.is_forcing(), !is_moved(limit), limit.value == 0.0));
        Ok(Conflict { limits, balances, relaxations })
    }

    /// Finds an irreducible infeasible subsystem, as the non-zero entries of a vertex of the set of Farkas
    /// certificates (Gleeson and Ryan 1990). With a multiplier `y` for each row and `λ ≥ 0` for each limit,
    /// that set is `Sᵀ·y + Σ ±λ = 0`, `Σ ±λ·bound = −1`.
    #[allow(clippy::type_complexity)]
    fn irreducible_set(
        &self,
        network: &Network,
        all: &[Limit],
    ) -> Result<Option<(Vec<Limit>, Vec<MetaboliteIndex>)>, SolverError> {
        let last = network.columns();
        let multiplier = |limit: &Limit| {
            let sign = if limit.is_lower { -1.0 } else { 1.0 };
            vec![(limit.column, sign), (last, sign * limit.value)]
        };
        let transposed = network.matrix().to_csr();
        let balances = transposed.outer_iterator().flat_map(|row| {
            [1.0, -1.0]
                .map(|sign| row.iter().map(|(column, value)| (column, sign * value)).collect::<Vec<_>>())
        });
        let columns = all.iter().map(multiplier).chain(balances).map(|column| (column, Bounds::NON_NEGATIVE));
        let alternative = Network::new(last + 1, columns.chain([(vec![(last, 1.0)], Bounds::fixed(1.0))]));
        let mut solver = alternative.solver(self.solver_options())?;
        let Status::Optimal(_) =
            solver.maximise(&Vec::from_iter((0..alternative.columns() - 1).map(|column| (column, -1.0))))?
        else {
            return Ok(None);
        };
        let is_used = |column: usize| solver.values()[column] > tolerance::ROUTE_FLUX;
        let limits: Vec<Limit> =
            (0..all.len()).filter(|&index| is_used(index)).map(|index| all[index]).collect();
        let is_balanced: Vec<bool> = (0..network.rows())
            .map(|row| is_used(all.len() + 2 * row) || is_used(all.len() + 2 * row + 1))
            .collect();

        let mut alone = network.with_only_rows(&is_balanced).with_bounds(|_, _| Bounds::FREE);
        limits.iter().for_each(|limit| limit.apply(&mut alone.bounds[limit.column]));
        let balances = self.model().metabolite_indices().filter(|each| is_balanced[each.0]).collect();
        Ok((!self.is_feasible(&alone)?).then_some((limits, balances)))
    }

    /// Moves the `movable` limits by the least total amount that gives a steady state, and returns those
    /// that moved. Their new values are rounded outwards.
    fn least_relaxation(
        &self,
        network: &Network,
        movable: &[Limit],
    ) -> Result<Option<Vec<Limit>>, SolverError> {
        let excess = |limit: &Limit| {
            let sign = if limit.is_lower { -1.0 } else { 1.0 };
            let most = if limit.is_forcing() { limit.value.abs() } else { f64::INFINITY };
            (
                network.column(limit.column).map(|(row, value)| (row, sign * value)).collect(),
                Bounds::new(0.0, most),
            )
        };
        let costs: Vec<_> = (0..movable.len()).map(|index| (network.columns() + index, -1.0)).collect();
        let Status::Optimal(optimum) =
            flux::maximise(&network.with_columns(movable.iter().map(excess)), &costs, self.solver_options())?
        else {
            return Ok(None);
        };
        let moved = movable
            .iter()
            .zip(&optimum.fluxes[network.columns()..])
            .filter(|(_, excess)| **excess > tolerance::NOISE)
            .map(|(limit, excess)| {
                let outwards = if limit.is_lower { -1.0 } else { 1.0 };
                Limit { value: outwards * round_up(outwards * limit.value + excess) + 0.0, ..*limit }
            });
        let (moved, mut relaxed): (Vec<Limit>, _) = (moved.collect(), network.clone());
        moved.iter().for_each(|limit| limit.apply(&mut relaxed.bounds[limit.column]));
        Ok((!moved.is_empty() && self.is_feasible(&relaxed)?).then_some(moved))
    }

    pub(crate) fn is_feasible(&self, network: &Network) -> Result<bool, SolverError> {
        flux::is_feasible(network, self.solver_options())
    }
}

/// Rounds up to the four digits that messages show, so that the value shown is the value that was tried.
fn round_up(value: f64) -> f64 {
    if value.abs() < tolerance::NOISE {
        return 0.0;
    }
    let unit = 10_f64.powf(value.abs().log10().floor() - 3.0);
    (value / unit - tolerance::USUAL_SOLVER).ceil() * unit
}
