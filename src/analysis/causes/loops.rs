//! Which loop reactions belong together, and what is a short loop in each group?
//!
//! Loops lie in the null space of the stoichiometric matrix, so a basis of it splits the reactions into
//! groups such that no minimal loop spans two. Within a group, one unit of flux is forced through each
//! reaction in turn while the total flux is minimised. The result with the fewest reactions is the example.

use super::{Budget, Route};
use crate::analysis::Facts;
use crate::flux::{DisjointSets, Network, least_flux_mode, left_null_space_coordinates};
use crate::lp::{self, Bounds, SolverError};
use crate::model::ReactionIndex;

/// Divided by the size of a group, this gives roughly how many of its reactions are tried.
const WORK_PER_GROUP: usize = 600;
/// The most reactions to try over all groups, beyond those needed for each group's first loop.
const PROGRAMS: usize = 600;

#[derive(Clone)]
pub struct LoopGroup {
    pub reactions: Vec<ReactionIndex>,
    /// The shortest loop found. It is `None` if the fluxes of a loop differ too much in size for the solver.
    pub example: Option<Route>,
    /// Whether the search ended before its budget did, because every reaction was tried or no loop can be
    /// shorter.
    pub is_shortest: bool,
}

impl Facts<'_> {
    /// Groups the loop reactions, smallest group first, since those are the easiest to mend. The two halves
    /// of a split reaction are joined, so that they do not count as a loop.
    pub(crate) fn loop_groups(&self, reactions: &[ReactionIndex]) -> Result<Vec<LoopGroup>, SolverError> {
        let halves = self.other_halves();
        let closed = self.closed_system();
        let joined = closed.with_bounds(|column, bounds| match halves.get(&ReactionIndex(column)) {
            Some(other) if other.0 < column => Bounds::ZERO,
            Some(other) if closed.bounds[other.0] != Bounds::ZERO => bounds.hull(Bounds::around_zero(1.0)),
            _ => bounds,
        });
        let reactions = if halves.is_empty() { reactions.to_vec() } else { self.loops_of(&joined)? };
        let mut budget = Budget::new(PROGRAMS);
        let group = |reactions: Vec<ReactionIndex>| {
            let (example, is_shortest) = self.shortest_loop(&joined, &reactions, &mut budget)?;
            Ok(LoopGroup { reactions, example, is_shortest })
        };
        self.recall(("loop groups", &joined, &reactions), || {
            self.independent_groups(&reactions).into_iter().map(group).collect()
        })
    }

    /// Splits reactions into the connected components of a basis of their null space, which is the left
    /// null space of the transposed matrix. Sharing a metabolite such as ATP does not join two loops.
    fn independent_groups(&self, reactions: &[ReactionIndex]) -> Vec<Vec<ReactionIndex>> {
        let mut sets = DisjointSets::new(reactions.len());
        let by_row = subnetwork(self.stoichiometry(), reactions).by_row();
        let columns = (0..by_row.cols()).map(|row| (lp::column(&by_row, row), Bounds::FREE));
        for (column, coordinates) in
            left_null_space_coordinates(&Network::new(reactions.len(), columns)).into_iter().enumerate()
        {
            sets.join_all(coordinates.into_iter().map(|entry| entry.0).chain([column]));
        }
        let members = |set: Vec<usize>| Vec::from_iter(set.into_iter().map(|column| reactions[column]));
        let mut groups = Vec::from_iter(sets.into_sets().map(members));
        groups.sort_by_key(Vec::len);
        groups
    }

    fn shortest_loop(
        &self,
        closed: &Network,
        reactions: &[ReactionIndex],
        budget: &mut Budget,
    ) -> Result<(Option<Route>, bool), SolverError> {
        let network = subnetwork(closed, reactions);
        let mut best: Option<Vec<(usize, f64)>> = None;
        let mut own_budget = Budget::new((WORK_PER_GROUP / reactions.len()).max(1));
        for driven in 0..reactions.len() {
            // A loop through the whole group is its only one.
            let is_shortest = |best: &Vec<_>| best.len() <= 2 || best.len() == reactions.len();
            if best.as_ref().is_some_and(|best| is_shortest(best) || !own_budget.spend() || !budget.spend()) {
                break;
            }
            for sign in [1.0, -1.0] {
                if let Some(mode) = least_flux_mode(&network, (driven, sign), self.solver_options())? {
                    best = best.filter(|best| best.len() <= mode.len()).or(Some(mode));
                    break;
                }
            }
        }
        let route =
            best.map(|mode| mode.into_iter().map(|(column, flux)| (reactions[column], flux)).collect());
        Ok((route, !own_budget.ran_out && !budget.ran_out))
    }
}

/// Just these reactions, and just their metabolites.
fn subnetwork(network: &Network, reactions: &[ReactionIndex]) -> Network {
    network.with_only_columns(&Vec::from_iter(reactions.iter().map(|reaction| reaction.0)))
}
