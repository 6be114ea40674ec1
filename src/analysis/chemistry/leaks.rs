//! Which metabolites can the internal reactions make from nothing, or destroy, within their directions?
//!
//! Every other reaction is closed, and [`drainable`] tests whether a drain or supply of the metabolite can
//! carry flux. Only unconserved metabolites can leak, so only those are tested.

use crate::analysis::chemistry::balance::atoms;
use crate::analysis::{Facts, share};
use crate::flux::{Direction, FluxSpace, Network, drain_columns, drainable, maximise};
use crate::lp::{Bounds, SolverError, Sum, tolerance};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// Unbalanced reactions are few if at most one in this many is.
const FEW_UNBALANCED: usize = 10;
/// If they are off by more atoms than this in all, the solver's tolerance could hide a small leak among them.
const MOST_ATOMS_OFF: f64 = 1e5;

impl Facts<'_> {
    /// The closed system without biomass and pseudo-reactions, which are unbalanced on purpose.
    pub(in crate::analysis) fn closed_internal_network(&self) -> Network {
        let is_internal = |column| self.classes().internal.binary_search(&ReactionIndex(column)).is_ok();
        self.closed_system()
            .with_bounds(|column, bounds| if is_internal(column) { bounds } else { Bounds::ZERO })
    }

    /// Whether a metabolite ought to be conserved. Photons, enzymes and the like are used up on purpose.
    pub(crate) fn is_matter(&self, metabolite: MetaboliteIndex) -> bool {
        !self.is_massless(metabolite) && self.device(metabolite).is_none()
    }

    /// Returns the metabolites that can be made from nothing (`Out`), or destroyed (`In`).
    pub(crate) fn leaking(&self, direction: Direction) -> Result<Vec<MetaboliteIndex>, SolverError> {
        let unconserved = self.unconserved_metabolites()?.iter().copied();
        let unconserved = Vec::from_iter(unconserved.filter(|&each| self.is_matter(each)));
        if unconserved.is_empty() {
            return Ok(Vec::new());
        }
        self.recall(("leaking", &unconserved, direction), || self.leaking_among(&unconserved, direction))
    }

    fn leaking_among(
        &self,
        unconserved: &[MetaboliteIndex],
        direction: Direction,
    ) -> Result<Vec<MetaboliteIndex>, SolverError> {
        let network = self.closed_internal_network();
        let rows = Vec::from_iter(unconserved.iter().map(|each| each.0));
        if self.atoms_rule_out_leaks(&network, &rows, direction)? {
            return Ok(Vec::new());
        }
        let movement = share(&self.closed_movement, || {
            FluxSpace::around(&network, vec![0.0; network.columns()], self.solver_options)?.sample_movement()
        })?;
        let can = drainable(
            &network,
            Some(movement),
            &rows,
            direction,
            tolerance::CLOSED_FLUX,
            self.solver_options,
        )?;
        Ok(unconserved.iter().zip(can).filter(|it| it.1).map(|it| *it.0).collect())
    }

    /// Whether one program shows that none of these rows leaks, although all may be drained at once.
    ///
    /// Let each metabolite weigh its number of atoms, and at least 1. What is drained then weighs as much as
    /// the unbalanced reactions make. If those are few, the solver finds the maximum of that sum in a small
    /// part of the iterations that the sum over all drains takes.
    fn atoms_rule_out_leaks(
        &self,
        network: &Network,
        rows: &[usize],
        direction: Direction,
    ) -> Result<bool, SolverError> {
        let count = |each| atoms(self.model, each).unwrap_or_default().iter().map(|atom| atom.1).sum::<f64>();
        let weights = Vec::from_iter(self.model.metabolite_indices().map(|each| count(each).max(1.0)));
        let sign = if direction == Direction::Out { 1.0 } else { -1.0 };
        let made = |column: usize| {
            let net = Sum::of(network.column(column).map(|(row, value)| value * weights[row]));
            let is_rounding = net.total.abs() <= tolerance::ROUNDING * net.size;
            (!is_rounding && network.bounds[column] != Bounds::ZERO).then_some((column, sign * net.total))
        };
        let objective = Vec::from_iter((0..network.columns()).filter_map(made));
        if objective.len() * FEW_UNBALANCED > network.columns()
            || Sum::of(objective.iter().map(|term| term.1)).size > MOST_ATOMS_OFF
        {
            return Ok(false);
        }
        let drained = network.with_columns(drain_columns(rows, direction, Bounds::NON_NEGATIVE));
        match maximise(&drained, &objective, self.solver_options) {
            Err(SolverError::Failed(_)) => Ok(false),
            status => Ok(status?.optimal().is_some_and(|most| most.value <= tolerance::NOISE)),
        }
    }
}
