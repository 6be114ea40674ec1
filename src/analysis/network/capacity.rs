//! Which reactions can carry flux, and which metabolites can be produced or consumed?
//!
//! Blocked, loop and unbounded reactions all come from one question to [`FluxSpace`]: can this flux reach a
//! threshold? They differ in the threshold and in the steady states that count, which are those with open
//! exchanges, with closed boundaries, and at the optimum. A metabolite is tested by adding a drain or
//! supply for it, and the witnesses from the search for blocked reactions save most of those programs.

use crate::analysis::causes::obstacles::Remedies;
use crate::analysis::{Facts, share, where_is};
use crate::flux::{Direction, FluxSpace, Movement, Network, Optimum, drainable};
use crate::lp::{Bounds, SolverError, tolerance};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// What the search for blocked reactions found, with every exchange open.
#[derive(Clone)]
pub struct OpenFlux {
    blocked: Vec<ReactionIndex>,
    movement: Movement,
}

/// The metabolites that cannot be produced, or cannot be consumed.
#[derive(Clone)]
pub struct Stuck {
    pub metabolites: Vec<MetaboliteIndex>,
    /// Whether the model has a steady state without any drain.
    pub is_feasible: bool,
}

/// What the reactions can do while the objective is at its optimum.
#[derive(Clone)]
pub struct OptimalFlux {
    pub can_carry_flux: usize,
    pub unbounded: Vec<ReactionIndex>,
    /// Those that come near a usual bound, but do not reach it.
    pub nearly_unbounded: Vec<ReactionIndex>,
}

impl Facts<'_> {
    /// For each reaction, whether its flux can reach an end of `window`.
    fn reaching(&self, space: &mut FluxSpace, window: Bounds) -> Result<Vec<bool>, SolverError> {
        space.can_reach_threshold_among(0..self.model.reactions.len(), window)
    }

    fn open_flux(&self) -> Result<Option<&OpenFlux>, SolverError> {
        let compute = || {
            let Some(mut space) = FluxSpace::new(&self.with_open_exchanges(), self.solver_options)? else {
                return Ok(None);
            };
            let carries_flux = self.reaching(&mut space, Bounds::around_zero(tolerance::FLUX))?;
            let blocked = where_is(false, &carries_flux, ReactionIndex);
            Ok(Some(OpenFlux { blocked, movement: space.movement() }))
        };
        Ok(share(&self.open_flux, || self.recall("open flux", compute))?.as_ref())
    }

    /// The reactions that carry no flux even with every exchange open; `None` if the model has no
    /// steady state even then.
    pub fn blocked_reactions(&self) -> Result<Option<&[ReactionIndex]>, SolverError> {
        Ok(self.open_flux()?.map(|open| open.blocked.as_slice()))
    }

    /// The reactions that can carry flux when nothing enters or leaves.
    pub fn loop_reactions(&self) -> Result<Vec<ReactionIndex>, SolverError> {
        share(&self.loops, || self.loops_of(&self.closed_system())).cloned()
    }

    pub(in crate::analysis) fn loops_of(&self, closed: &Network) -> Result<Vec<ReactionIndex>, SolverError> {
        self.recall(("loops", closed), || {
            let mut space = FluxSpace::around(closed, vec![0.0; closed.columns()], self.solver_options)?;
            let carries_flux = self.reaching(&mut space, Bounds::around_zero(tolerance::CLOSED_FLUX))?;
            Ok(where_is(true, &carries_flux, ReactionIndex))
        })
    }

    /// The metabolites that cannot be made (`Out`) or removed (`In`) with every exchange open.
    pub(crate) fn stuck_with_open_exchanges(&self, direction: Direction) -> Result<&Stuck, SolverError> {
        let compute = || {
            let all: Vec<_> = self.model.metabolite_indices().collect();
            let movement = self.movement_with_open_exchanges()?;
            Ok(Stuck {
                metabolites: self.stuck_among(&self.with_open_exchanges(), movement, &all, direction)?,
                is_feasible: movement.is_some(),
            })
        };
        share(&self.stuck[direction as usize], || self.recall(("stuck", direction), compute))
    }

    /// Returns how far each flux is known to move with every exchange open, or `None` if there is no steady
    /// state.
    pub(in crate::analysis) fn movement_with_open_exchanges(&self) -> Result<Option<&Movement>, SolverError> {
        Ok(self.open_flux()?.map(|open| &open.movement))
    }

    /// What lets a blocked reaction run, in either direction, with every exchange open.
    pub(crate) fn unblocking_remedies(&self, reaction: ReactionIndex) -> Result<Remedies, SolverError> {
        let Some(open) = self.open_flux()? else { return Ok(Remedies::default()) };
        let surroundings = self.surroundings(self.with_open_exchanges(), &open.movement);
        let forwards = self.remedies(&surroundings, (reaction, 1.0))?;
        if forwards.openings.is_empty() {
            self.remedies(&surroundings, (reaction, -1.0))
        } else {
            Ok(forwards)
        }
    }

    /// Finds a steady state and a witness for every flux that can move, or `None` if there is no steady
    /// state.
    pub(in crate::analysis) fn movement(&self, network: &Network) -> Result<Option<Movement>, SolverError> {
        FluxSpace::new(network, self.solver_options)?.map(FluxSpace::complete_movement).transpose()
    }

    /// Returns those of `metabolites` that the network cannot produce (`Out`) or consume (`In`).
    pub(in crate::analysis) fn stuck_among(
        &self,
        network: &Network,
        movement: Option<&Movement>,
        metabolites: &[MetaboliteIndex],
        direction: Direction,
    ) -> Result<Vec<MetaboliteIndex>, SolverError> {
        let rows: Vec<usize> = metabolites.iter().map(|metabolite| metabolite.0).collect();
        let can = drainable(network, movement, &rows, direction, tolerance::FLUX, self.solver_options)?;
        Ok(metabolites.iter().zip(can).filter(|&(_, can)| !can).map(|(&metabolite, _)| metabolite).collect())
    }

    /// Returns the window that a flux must leave to count as unbounded. It ends just short of the model's
    /// usual bounds, but always includes the fluxes that count as zero.
    pub(in crate::analysis) fn below_usual_bounds(&self) -> Bounds {
        self.usual_bounds_less(tolerance::USUAL_BOUND)
    }

    fn usual_bounds_less(&self, share: f64) -> Bounds {
        self.classes().median_bounds.times(1.0 - share).hull(Bounds::around_zero(tolerance::FLUX))
    }

    /// Which reactions can reach a usual bound without lowering [the optimum](Self::optimum).
    pub(crate) fn optimal_flux(&self, optimum: &Optimum) -> Result<OptimalFlux, SolverError> {
        self.recall("optimal flux", || self.find_optimal_flux(optimum))
    }

    fn find_optimal_flux(&self, optimum: &Optimum) -> Result<OptimalFlux, SolverError> {
        let mut space = FluxSpace::at_optimum(self.network(), optimum, self.solver_options)?;
        let carries_flux = self.reaching(&mut space, Bounds::around_zero(tolerance::FLUX))?;
        let mut extended = |known: &[bool], window: Bounds| {
            let (mut all, others) = (known.to_vec(), where_is(false, known, |column| column));
            let answers = space.can_reach_threshold_among(others.iter().copied(), window)?;
            others.into_iter().zip(answers).for_each(|(column, answer)| all[column] = answer);
            Ok::<_, SolverError>(all)
        };
        // The programs for the further threshold also settle most questions about the nearer one.
        let reaches = extended(&self.unbounded_in_loops(optimum)?, self.below_usual_bounds())?;
        // Some fluxes end at exactly nine tenths of the bound, and rounding must not decide about those.
        let comes_near =
            extended(&reaches, self.usual_bounds_less(tolerance::NEAR_USUAL_BOUND + tolerance::USUAL_BOUND))?;
        let only_near =
            Vec::from_iter(comes_near.iter().zip(&reaches).map(|(near, reaches)| *near && !reaches));
        Ok(OptimalFlux {
            can_carry_flux: carries_flux.iter().zip(&comes_near).filter(|(a, b)| **a || **b).count(),
            unbounded: where_is(true, &reaches, ReactionIndex),
            nearly_unbounded: where_is(true, &only_near, ReactionIndex),
        })
    }

    /// For each reaction, whether it can reach a usual bound while only loops move away from the optimum.
    /// That explains most unbounded flux, and the loops alone are a small network of independent groups.
    fn unbounded_in_loops(&self, optimum: &Optimum) -> Result<Vec<bool>, SolverError> {
        let loops = self.loop_reactions()?;
        let may_move = |column| {
            column >= self.model.reactions.len() || loops.binary_search(&ReactionIndex(column)).is_ok()
        };
        let only_loops = optimum.face(self.network()).with_bounds(|column, bounds| {
            if may_move(column) { bounds } else { Bounds::fixed(optimum.fluxes[column]) }
        });
        let mut space = FluxSpace::around(&only_loops, optimum.fluxes.clone(), self.solver_options)?;
        self.reaching(&mut space, self.below_usual_bounds())
    }
}
