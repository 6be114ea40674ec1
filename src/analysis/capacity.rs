//! What the network can do: which reactions carry flux, and which metabolites it can make.

use super::causes::obstacles::Remedies;
use super::standard_bounds::OPEN;
use super::{CYCLE_CUTOFF, FLUX_CUTOFF, Facts, share, where_is};
use crate::flux::{Direction, FluxSpace, Movement, Network, Optimum, drainable};
use crate::lp::{Bounds, SolverError};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// A flux this close to a median bound, relatively, has reached it.
const BOUND_TOLERANCE: f64 = 1e-5;

/// The model with every exchange open.
pub struct OpenFlux {
    blocked: Vec<ReactionIndex>,
    movement: Movement,
}

pub struct Stuck {
    pub metabolites: Vec<MetaboliteIndex>,
    /// Whether the model has a steady state without any drain.
    pub is_feasible: bool,
}

/// The reactions of an optimal state.
pub struct OptimalFlux {
    pub can_carry_flux: usize,
    pub unbounded: Vec<ReactionIndex>,
}

impl Facts<'_> {
    fn open_flux(&self) -> Result<Option<&OpenFlux>, SolverError> {
        let compute = || {
            let network =
                self.with_widened_exchanges().with_constraint(&self.objective(), Bounds::NON_NEGATIVE);
            let Some(mut space) = FluxSpace::new(&network, self.limits)? else {
                return Ok(None);
            };
            let carries_flux = space.escapes(Bounds::around_zero(FLUX_CUTOFF))?;
            let blocked = where_is(false, &carries_flux[..self.model.reactions.len()], ReactionIndex);
            Ok(Some(OpenFlux { blocked, movement: space.movement() }))
        };
        Ok(share(&self.open_flux, compute)?.as_ref())
    }

    /// The reactions that carry no flux even with every exchange open; `None` if the model has no
    /// steady state even then.
    pub fn blocked_reactions(&self) -> Result<Option<&[ReactionIndex]>, SolverError> {
        Ok(self.open_flux()?.map(|open| open.blocked.as_slice()))
    }

    /// The reactions that can carry flux when nothing enters or leaves.
    pub fn loop_reactions(&self) -> Result<Vec<ReactionIndex>, SolverError> {
        let mut space =
            FluxSpace::around(&self.closed_system(), vec![0.0; self.model.reactions.len()], self.limits)?;
        Ok(where_is(true, &space.escapes(Bounds::around_zero(CYCLE_CUTOFF))?, ReactionIndex))
    }

    /// The metabolites that cannot be made (`Out`) or removed (`In`) with every exchange open.
    pub(crate) fn stuck_with_open_exchanges(&self, direction: Direction) -> Result<&Stuck, SolverError> {
        share(&self.stuck[direction as usize], || self.find_stuck(direction))
    }

    fn find_stuck(&self, direction: Direction) -> Result<Stuck, SolverError> {
        let network = self.with_exchanges(|_| OPEN);
        let all: Vec<_> = self.model.metabolite_indices().collect();
        let movement = self.movement_with_open_exchanges()?;
        Ok(Stuck {
            metabolites: self.stuck(&network, movement, &all, direction)?,
            is_feasible: movement.is_some(),
        })
    }

    /// `None` if there is no steady state.
    pub(super) fn movement_with_open_exchanges(&self) -> Result<Option<&Movement>, SolverError> {
        let network = self.with_exchanges(|_| OPEN);
        // What moves in the search for blocked reactions moves here, unless that had wider bounds.
        if self.with_widened_exchanges().bounds == network.bounds
            && let Some(open) = self.open_flux()?
        {
            return Ok(Some(&open.movement));
        }
        Ok(share(&self.open_exchange_survey, || self.survey(&network))?.as_ref())
    }

    /// What lets a blocked reaction run, in either direction, with every exchange open.
    pub(crate) fn unblocking_remedies(&self, reaction: ReactionIndex) -> Result<Remedies, SolverError> {
        let (network, Some(open)) = (self.with_widened_exchanges(), self.open_flux()?) else {
            return Ok(Remedies::default());
        };
        let forwards = self.remedies(&network, &open.movement, (reaction, 1.0))?;
        if forwards.openings.is_empty() {
            self.remedies(&network, &open.movement, (reaction, -1.0))
        } else {
            Ok(forwards)
        }
    }

    /// A steady state and what moves; `None` if there is no steady state.
    pub(super) fn survey(&self, network: &Network) -> Result<Option<Movement>, SolverError> {
        FluxSpace::new(network, self.limits)?.map(FluxSpace::survey).transpose()
    }

    pub(super) fn stuck(
        &self,
        network: &Network,
        movement: Option<&Movement>,
        metabolites: &[MetaboliteIndex],
        direction: Direction,
    ) -> Result<Vec<MetaboliteIndex>, SolverError> {
        let rows: Vec<usize> = metabolites.iter().map(|metabolite| metabolite.0).collect();
        let can = drainable(network, movement, &rows, direction, FLUX_CUTOFF, self.limits)?;
        Ok(metabolites.iter().zip(can).filter(|&(_, can)| !can).map(|(&metabolite, _)| metabolite).collect())
    }

    /// Which reactions can reach a median bound without lowering the optimum.
    pub(crate) fn optimal_flux(&self, optimum: &Optimum) -> Result<OptimalFlux, SolverError> {
        let mut space = FluxSpace::at_optimum(self.network(), optimum, self.limits)?;
        let can_carry_flux =
            space.escapes(Bounds::around_zero(FLUX_CUTOFF))?.iter().filter(|&&carries| carries).count();
        let median = self.classes().median_bounds;
        let slack = |bound: f64| if bound.is_finite() { BOUND_TOLERANCE * bound.abs() } else { 0.0 };
        let window = Bounds::new(median.lower + slack(median.lower), median.upper - slack(median.upper));
        Ok(OptimalFlux { can_carry_flux, unbounded: where_is(true, &space.escapes(window)?, ReactionIndex) })
    }
}
