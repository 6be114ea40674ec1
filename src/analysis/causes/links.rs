//! Lost reactions: a dead end and a metabolite of similar formula which, once joined, let biomass run.

use super::gaps::Gap;
use crate::analysis::Facts;
use crate::analysis::balance::atoms;
use crate::flux::{Network, Optimiser, Outcome};
use crate::lp::{Bounds, SolverError};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// As a share of the atoms other than hydrogen.
const MOST_DIFFERENT: f64 = 0.5;
/// Links that are this much less alike than the best are only noise.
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
    pub leads_away: bool,
    difference: f64,
}

impl Link {
    fn column(&self) -> Vec<(usize, f64)> {
        let sign = if self.leads_away { 1.0 } else { -1.0 };
        vec![(self.dead_end.0, -sign), (self.partner.0, sign)]
    }
}

fn difference(a: &[(String, f64)], b: &[(String, f64)]) -> f64 {
    let heavy = |atom: &&(String, f64)| atom.0 != "H";
    let in_b = |symbol: &str| b.iter().find(|atom| atom.0 == symbol).map_or(0.0, |atom| atom.1);
    let shared: f64 = a.iter().filter(heavy).map(|atom| atom.1.min(in_b(&atom.0))).sum();
    1.0 - shared / (a.iter().chain(b).filter(heavy).map(|atom| atom.1).sum::<f64>() - shared)
}

impl Facts<'_> {
    /// Links from different dead ends, each of which is enough alone; the most alike first.
    ///
    /// `cone` holds the directions that are open, with only the `is_tied` rows and the target at 1.
    pub(super) fn missing_links(
        &self,
        network: &Network,
        cone: &Network,
        is_tied: &[bool],
        target: (ReactionIndex, f64),
    ) -> Result<Vec<Link>, SolverError> {
        let candidates = self.possible_links(network, is_tied);
        let tied_part = |link: &Link| link.column().into_iter().filter(|entry| is_tied[entry.0]).collect();
        let joined = cone.with_columns(candidates.iter().map(|link| (tied_part(link), Bounds::NON_NEGATIVE)));
        let (mut optimiser, first) = (Optimiser::new(&joined, self.limits())?, network.columns());
        let (mut links, mut closed) = (Vec::<Link>::new(), Vec::new());
        let objective: Vec<_> =
            (first..).zip(candidates.iter().map(|link| -0.05 - link.difference)).collect();
        for _ in 0..MOST_ATTEMPTS {
            let Outcome::Optimal(optimum) = optimiser.maximise(&objective, &closed)? else { break };
            let used = || (first..).zip(&candidates).filter(|it| optimum.fluxes[it.0] > 1e-10);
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
                optimum.fluxes[column] > 1e-10 || links.iter().any(|known| known.dead_end == link.dead_end)
            };
            closed.extend(
                (first..).zip(&candidates).filter(|it| is_spent(it.0, it.1)).map(|it| (it.0, Bounds::ZERO)),
            );
        }
        links.sort_by(|a, b| a.difference.total_cmp(&b.difference));
        let best = links.first().map_or(0.0, |link| link.difference);
        links.retain(|link| link.difference <= best + RUNNER_UP_MARGIN);
        links.truncate(MOST_LINKS);
        Ok(links)
    }

    fn possible_links(&self, network: &Network, is_tied: &[bool]) -> Vec<Link> {
        let model = self.model();
        let with_atoms = |each: MetaboliteIndex| Some((each, atoms(model, each)?));
        let partners: Vec<_> =
            model.metabolite_indices().filter(|each| is_tied[each.0]).filter_map(with_atoms).collect();
        let mut links = Vec::new();
        for (dead_end, own) in model.metabolite_indices().filter_map(with_atoms) {
            let Some(gap) = self.gap_at(dead_end, network) else { continue };
            // Between compartments a lost reaction is transport, which changes no formula.
            let most = |partner: MetaboliteIndex| {
                if model[partner].compartment == model[dead_end].compartment { MOST_DIFFERENT } else { 0.0 }
            };
            let mut nearest: Vec<_> = partners
                .iter()
                .map(|&(partner, atoms)| (difference(own, atoms), partner))
                .filter(|&(difference, partner)| partner != dead_end && difference <= most(partner))
                .collect();
            nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (difference, partner) in nearest.into_iter().take(PARTNERS_PER_DEAD_END) {
                let ways = [(true, Gap::NeverMade), (false, Gap::NeverConsumed)]
                    .into_iter()
                    .filter(|way| way.1 != gap);
                links.extend(ways.map(|(leads_away, _)| Link {
                    dead_end,
                    gap,
                    partner,
                    leads_away,
                    difference,
                }));
            }
        }
        links
    }
}
