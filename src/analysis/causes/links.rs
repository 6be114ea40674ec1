//! Which single missing reaction would let a blocked target, such as biomass, run?
//!
//! A *link* is a made-up reaction that converts a dead-end metabolite to one of similar formula, or the
//! reverse. All candidates are added to the relaxation that [`super::obstacles`] builds, and a program
//! minimises their flux, at a cost that grows with the difference between the formulas. Each link that it
//! uses is then tested alone in the full network. Those links are closed, and the program is solved again
//! to find others.

use super::gaps::Gap;
use super::obstacles::Surroundings;
use crate::analysis::Facts;
use crate::analysis::chemistry::balance::atoms;
use crate::analysis::chemistry::formulas::{difference, is_residue};
use crate::flux::{Network, Optimiser};
use crate::lp::{Bounds, SolverError, Status, tolerance};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// The largest [`difference`] that the formulas of a link may have.
const MOST_DIFFERENT: f64 = 0.5;
/// A link is dropped if its difference exceeds that of the best link by more than this.
const RUNNER_UP_MARGIN: f64 = 0.15;
const PARTNERS_PER_DEAD_END: usize = 8;
const MOST_LINKS: usize = 3;
const MOST_ATTEMPTS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub dead_end: MetaboliteIndex,
    pub gap: Gap,
    pub partner: MetaboliteIndex,
    /// Whether the reaction leads from the dead end to the partner.
    pub from_dead_end: bool,
    difference: f64,
}

impl Link {
    fn column(&self) -> Vec<(usize, f64)> {
        let sign = if self.from_dead_end { 1.0 } else { -1.0 };
        vec![(self.dead_end.0, -sign), (self.partner.0, sign)]
    }
}

/// The atoms that no common cofactor would bring or take.
fn metals(atoms: &[(String, f64)]) -> impl Iterator<Item = &(String, f64)> {
    atoms
        .iter()
        .filter(|atom| !is_residue(&atom.0) && !["C", "H", "N", "O", "P", "S"].contains(&atom.0.as_str()))
}

impl Facts<'_> {
    /// Finds links that each let `target` run, at most one for each dead end. Those with the most similar
    /// formulas come first.
    ///
    /// `cone` is the relaxation of the network: it has only the constraining rows, its open directions
    /// are unbounded, and the target's flux is fixed.
    pub(super) fn missing_links(
        &self,
        surroundings: &Surroundings,
        cone: &Network,
        target: (ReactionIndex, f64),
    ) -> Result<Vec<Link>, SolverError> {
        let Surroundings { network, is_constraining, possible_links: candidates, .. } = surroundings;
        let constraining_entries =
            |link: &Link| link.column().into_iter().filter(|entry| is_constraining[entry.0]).collect();
        let joined = cone
            .with_columns(candidates.iter().map(|link| (constraining_entries(link), Bounds::NON_NEGATIVE)));
        let (mut optimiser, first) = (Optimiser::new(&joined, self.solver_options())?, network.columns());
        let (mut links, mut closed) = (Vec::<Link>::new(), Vec::new());
        let objective: Vec<_> =
            (first..).zip(candidates.iter().map(|link| -0.05 - link.difference)).collect();
        for _ in 0..MOST_ATTEMPTS {
            let Status::Optimal(optimum) = optimiser.maximise(&objective, &closed)? else { break };
            let used = || (first..).zip(candidates).filter(|it| optimum.fluxes[it.0] > tolerance::AT_BOUND);
            for (_, link) in used().take(MOST_ATTEMPTS) {
                let is_new = links.iter().all(|known| known.dead_end != link.dead_end);
                if is_new && self.runs_with(network, [link.column()], target)? {
                    links.push(*link);
                }
            }
            if links.len() >= MOST_LINKS || used().next().is_none() {
                break;
            }
            let is_spent = |column: usize, link: &Link| {
                optimum.fluxes[column] > tolerance::AT_BOUND
                    || links.iter().any(|known| known.dead_end == link.dead_end)
            };
            closed.extend(
                (first..).zip(candidates).filter(|it| is_spent(it.0, it.1)).map(|it| (it.0, Bounds::ZERO)),
            );
        }
        links.sort_by(|a, b| a.difference.total_cmp(&b.difference));
        let best = links.first().map_or(0.0, |link| link.difference);
        links.retain(|link| link.difference <= best + RUNNER_UP_MARGIN);
        links.truncate(MOST_LINKS);
        Ok(links)
    }

    pub(super) fn possible_links(&self, network: &Network, is_constraining: &[bool]) -> Vec<Link> {
        let model = self.model();
        let with_atoms = |each: MetaboliteIndex| Some((each, atoms(model, each)?));
        let partners: Vec<_> = model
            .metabolite_indices()
            .filter(|each| is_constraining[each.0])
            .filter_map(with_atoms)
            .collect();
        let mut links = Vec::new();
        for (dead_end, own) in model.metabolite_indices().filter_map(with_atoms) {
            // A dead end that has an exchange points to a missing nutrient, not to a missing enzyme.
            let gap = self.gap_at(dead_end, network).filter(|_| self.exchange_of(dead_end).is_none());
            let Some(gap) = gap else { continue };
            // A missing reaction between compartments would be transport, so the formulas must match.
            let most = |partner: MetaboliteIndex| {
                if model[partner].compartment == model[dead_end].compartment { MOST_DIFFERENT } else { 0.0 }
            };
            let mut nearest: Vec<_> = partners
                .iter()
                .filter(|(_, atoms)| {
                    metals(atoms).all(|it| own.contains(it)) && metals(own).all(|it| atoms.contains(it))
                })
                .map(|&(partner, atoms)| (difference(own, atoms), partner))
                .filter(|&(difference, partner)| partner != dead_end && difference <= most(partner))
                .collect();
            nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (difference, partner) in nearest.into_iter().take(PARTNERS_PER_DEAD_END) {
                let ways = [(true, Gap::NeverMade), (false, Gap::NeverConsumed)]
                    .into_iter()
                    .filter(|way| way.1 != gap);
                links.extend(ways.map(|(from_dead_end, _)| Link {
                    dead_end,
                    gap,
                    partner,
                    from_dead_end,
                    difference,
                }));
            }
        }
        links
    }
}
