//! Which few metabolites must be supplied or drained to let a blocked target, such as biomass, run?
//!
//! An *opening* is an added supply or drain of one metabolite. With the openings as the columns of `E`,
//!
//! ```text
//! min { Σ cost·e : S·d + E·e = 0,  e ≥ 0,  d[target] = ±1 }
//! ```
//!
//! where `d` is a step from a steady state, of any size, in the directions that the bounds leave open. Root
//! gaps cost least, so that a remedy names the cause and not a metabolite downstream of it.
//!
//! The program is a relaxation: it keeps only the *constraining* rows, and drops those that the network can
//! already produce and consume. Each remedy is therefore confirmed in the full network.

use std::collections::VecDeque;

use super::gaps::Gap;
use super::links::Link;
use crate::analysis::Facts;
use crate::analysis::chemistry::balance::atoms;
use crate::flux::{self, Direction, Movement, Network, Optimiser};
use crate::lp::{Bounds, SolverError, Status, tolerance};
use crate::model::{DEFAULT_BOUND, MetaboliteIndex, ReactionIndex};

/// The cost of an opening at a root gap. An opening at any other metabolite costs 1 or more.
const ROOT_COST: f64 = 1e-3;
/// The cost of an opening that the search should avoid, such as one that an earlier remedy used.
const AVOIDED_COST: f64 = 1e3;
const MOST_REMEDIES: usize = 3;
/// No alternatives are sought after a remedy with more openings than this. It also limits how many openings
/// are tested for being unnecessary.
const SMALL_REMEDY: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opening {
    pub metabolite: MetaboliteIndex,
    /// `In` is a supply, `Out` a drain.
    pub direction: Direction,
    /// The root gap that the opening makes up for, if there is one.
    pub gap: Option<Gap>,
    /// The metabolite's exchange, if it has one. The opening then amounts to opening that exchange.
    pub exchange: Option<ReactionIndex>,
}

/// Changes to the network, each of which was shown to let the target run.
#[derive(Clone, Default)]
pub struct Remedies {
    /// Sets of supplies and drains.
    pub openings: Vec<Vec<Opening>>,
    pub links: Vec<Link>,
}

/// What the searches for all targets in one network share, such as those for the members of a community.
pub struct Surroundings {
    pub(super) network: Network,
    origin: Vec<f64>,
    pub(super) is_constraining: Vec<bool>,
    pub(super) possible_links: Vec<Link>,
}

struct Search<'a> {
    facts: &'a Facts<'a>,
    network: &'a Network,
    target: (ReactionIndex, f64),
    candidates: Vec<Opening>,
    /// Candidate `i` is column `network.columns() + i` of this program.
    optimiser: Optimiser,
}

impl Opening {
    fn column(&self) -> Vec<(usize, f64)> {
        vec![(self.metabolite.0, if self.direction == Direction::In { 1.0 } else { -1.0 })]
    }
}

impl Facts<'_> {
    /// `movement` is how far each flux of `network` can move.
    pub(in crate::analysis) fn surroundings(&self, network: Network, movement: &Movement) -> Surroundings {
        let is_constraining = flux::constraining_rows(&network, movement, tolerance::FLUX);
        let possible_links = self.possible_links(&network, &is_constraining);
        Surroundings { network, origin: movement.origin.clone(), is_constraining, possible_links }
    }

    /// Finds ways to let `target` run in the direction of its sign. Remedies inside the network come first,
    /// followed by one that only opens exchanges, if there is one.
    pub(crate) fn remedies(
        &self,
        surroundings: &Surroundings,
        target: (ReactionIndex, f64),
    ) -> Result<Remedies, SolverError> {
        let (model, Surroundings { network, origin, is_constraining, .. }) = (self.model(), surroundings);
        let mut candidates = Vec::new();
        for metabolite in model.metabolite_indices().filter(|each| is_constraining[each.0]) {
            let exchange = self.exchange_of(metabolite);
            let gap = self.gap_at(metabolite, network).filter(|_| exchange.is_none());
            for (direction, opposite) in
                [(Direction::In, Gap::NeverConsumed), (Direction::Out, Gap::NeverMade)]
            {
                candidates.push(Opening {
                    metabolite,
                    direction,
                    gap: gap.filter(|&gap| gap != opposite),
                    exchange,
                });
            }
        }
        let mut cone = network
            .steps_from(origin)
            .with_only_rows(is_constraining)
            .with_bounds(|_, bounds| bounds.directions(f64::INFINITY));
        if cone.bounds[target.0.0].times(target.1).upper <= 0.0 {
            return Ok(Remedies::default());
        }
        cone.bounds[target.0.0] = Bounds::fixed(target.1);
        let optimiser = Optimiser::new(
            &cone.with_columns(candidates.iter().map(|it| (it.column(), Bounds::NON_NEGATIVE))),
            self.solver_options(),
        )?;
        let mut search = Search { facts: self, network, target, candidates, optimiser };

        let distances = self.distances(target.0, is_constraining);
        // A metabolite costs less if it is further from the target, and so nearer to the cause, and if it
        // has few reactions.
        let cost = |it: &Opening| match (it.exchange, it.gap) {
            (Some(_), _) => AVOIDED_COST,
            (None, Some(_)) => ROOT_COST,
            (None, None) => {
                (1.0 + 10.0 / (1.0 + distances[it.metabolite.0]))
                    * (self.reactions_of(it.metabolite).len() as f64).sqrt().max(1.0)
            }
        };
        let mut costs: Vec<f64> = search.candidates.iter().map(cost).collect();
        let mut remedies: Vec<Vec<Opening>> = Vec::new();
        while remedies.len() < MOST_REMEDIES && remedies.iter().all(|remedy| remedy.len() <= SMALL_REMEDY) {
            let Some(chosen) = search.cheapest(&costs)? else { break };
            let openings: Vec<Opening> = chosen.iter().map(|&index| search.candidates[index]).collect();
            let is_new = !remedies.contains(&openings)
                && (remedies.is_empty() || openings.iter().any(|it| it.gap.is_some()));
            if !is_new || openings.iter().any(|it| it.exchange.is_some()) || !search.holds(&openings)? {
                break;
            }
            chosen.iter().for_each(|&index| costs[index] = AVOIDED_COST);
            remedies.push(openings);
        }
        remedies.sort_by_key(Vec::len);
        remedies.extend(search.by_exchanges()?);
        Ok(Remedies { openings: remedies, links: self.missing_links(surroundings, &cone, target)? })
    }

    /// Whether `target` can run in the full network, with its real bounds, once these columns are added.
    pub(crate) fn runs_with(
        &self,
        network: &Network,
        columns: impl IntoIterator<Item = Vec<(usize, f64)>>,
        target: (ReactionIndex, f64),
    ) -> Result<bool, SolverError> {
        let opened =
            network.with_columns(columns.into_iter().map(|it| (it, Bounds::new(0.0, DEFAULT_BOUND))));
        Ok(match flux::maximise(&opened, &[(target.0.0, target.1)], self.solver_options())? {
            Status::Optimal(optimum) => optimum.value > tolerance::FLUX,
            Status::Unbounded => true,
            Status::Infeasible => false,
        })
    }

    /// Returns the number of reactions between the target and each metabolite, along constraining rows
    /// only. It is 0 for a metabolite that cannot be reached.
    fn distances(&self, target: ReactionIndex, is_constraining: &[bool]) -> Vec<f64> {
        let mut distances = vec![None; is_constraining.len()];
        let mut queue = VecDeque::from([(target, 0.0)]);
        while let Some((reaction, distance)) = queue.pop_front() {
            for metabolite in self.model()[reaction].metabolites().filter(|each| is_constraining[each.0]) {
                if distances[metabolite.0].is_none() {
                    distances[metabolite.0] = Some(distance);
                    queue.extend(self.reactions_of(metabolite).iter().map(|&next| (next, distance + 1.0)));
                }
            }
        }
        distances.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Search<'_> {
    /// Returns the indices of the candidates that the cheapest solution uses, less those found to be
    /// unnecessary.
    fn cheapest(&mut self, costs: &[f64]) -> Result<Option<Vec<usize>>, SolverError> {
        let Some(mut used) = self.used(costs)? else {
            return Ok(None);
        };
        let mut order = used.clone();
        order.sort_by(|&a, &b| costs[b].total_cmp(&costs[a]));
        for index in order.into_iter().take(3 * SMALL_REMEDY) {
            if used.len() > 1 && used.contains(&index) {
                let mut only_others = vec![1.0; costs.len()];
                used.iter().filter(|&&other| other != index).for_each(|&other| only_others[other] = 0.0);
                used = self
                    .used(&only_others)?
                    .filter(|fewer| fewer.iter().all(|&other| only_others[other] == 0.0))
                    .unwrap_or(used);
            }
        }
        used.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        Ok(Some(used).filter(|used| !used.is_empty()))
    }

    fn used(&mut self, costs: &[f64]) -> Result<Option<Vec<usize>>, SolverError> {
        let first = self.network.columns();
        let objective: Vec<_> =
            costs.iter().enumerate().map(|(index, cost)| (first + index, -cost)).collect();
        Ok(match self.optimiser.maximise(&objective, &[])? {
            Status::Optimal(optimum) => Some(
                (0..costs.len())
                    .filter(|index| optimum.fluxes[first + index] > tolerance::AT_BOUND)
                    .collect(),
            ),
            _ => None,
        })
    }

    /// Finds a remedy that only opens exchanges, and prefers nutrients with few atoms.
    fn by_exchanges(&mut self) -> Result<Option<Vec<Opening>>, SolverError> {
        let model = self.facts.model();
        let size = |it: &Opening| {
            atoms(model, it.metabolite).unwrap_or_default().iter().map(|atom| atom.1).sum::<f64>()
        };
        let costs: Vec<f64> = self
            .candidates
            .iter()
            .map(|it| if it.exchange.is_some() { 1e-3 * (1.0 + size(it)) } else { AVOIDED_COST })
            .collect();
        let openings: Vec<Opening> = self
            .cheapest(&costs)?
            .unwrap_or_default()
            .into_iter()
            .map(|index| self.candidates[index])
            .collect();
        let is_remedy = !openings.is_empty()
            && openings.iter().all(|it| it.exchange.is_some())
            && self.holds(&openings)?;
        Ok(is_remedy.then_some(openings))
    }

    fn holds(&self, openings: &[Opening]) -> Result<bool, SolverError> {
        self.facts.runs_with(self.network, openings.iter().map(Opening::column), self.target)
    }
}
