//! The reactions that make a network inconsistent.
//!
//! `min Σ w·|r|` such that `Sᵀ·m = r`, `m ≥ 1` gives masses that few reactions fail to conserve.
//! Reactions whose formulas balance are consistent among themselves, so they get no `r`.

use std::collections::BTreeSet;

use super::{Budget, Route};
use crate::analysis::Facts;
use crate::analysis::balance::{Balance, atoms};
use crate::flux::{self, Network, Optimiser, Outcome};
use crate::lp::{Bounds, SolverError};
use crate::model::{MetaboliteIndex, ReactionIndex};

/// A residual below this, beside masses of 1 and more, is rounding.
const ZERO: f64 = 1e-7;
const REWEIGHTINGS: usize = 3;
/// A reaction whose formulas show an imbalance is this much cheaper to blame than one with no formulas.
const UNBALANCED_COST: f64 = 0.2;
/// Programs times reactions: about 600 programs for a bacterium, 50 for a human.
const WORK: usize = 600_000;
/// With more culprits than this, no single one decides, and other sets are not looked for.
const FEW: usize = 4;
const MOST_ALTERNATIVES: usize = 8;

pub struct Inconsistency {
    /// Without these, the rest is consistent. The likeliest come first.
    pub culprits: Vec<Suspect>,
    /// Each can take the place of the culprit named with it.
    pub alternatives: Vec<(Suspect, ReactionIndex)>,
    pub leak: Option<Leak>,
    /// Whether the search stopped before it had tried to drop every culprit.
    pub stopped_early: bool,
}

pub struct Suspect {
    pub reaction: ReactionIndex,
    /// A coefficient that would let the reaction conserve whatever the others conserve.
    pub repair: Option<(MetaboliteIndex, f64)>,
}

/// A minimal combination of internal reactions that has products and no reactants.
pub struct Leak {
    pub route: Route,
    pub net: Vec<(MetaboliteIndex, f64)>,
}

struct Search<'a> {
    facts: &'a Facts<'a>,
    optimiser: Optimiser,
    /// With the cost of blaming each. Suspect `i` has the two columns from `first_slack + 2i`.
    suspects: Vec<(ReactionIndex, f64)>,
    first_slack: usize,
    budget: Budget,
}

type Set = BTreeSet<usize>;

impl Facts<'_> {
    /// For an inconsistent model. `None` if no set of reactions could be confirmed.
    pub(crate) fn inconsistency(&self) -> Result<Option<Inconsistency>, SolverError> {
        let mut search = Search::new(self)?;
        let (blamed, residuals) = search.sparse_blame()?;
        let mut blamed = search.minimal(blamed, &residuals)?;
        let stopped_early = search.budget.ran_out;
        if (2..=FEW).contains(&blamed.len()) {
            blamed = search.smaller(blamed)?;
        }
        let mut places = Vec::from_iter(blamed.iter().copied());
        places.sort_by(|&a, &b| {
            search.suspects[a]
                .1
                .total_cmp(&search.suspects[b].1)
                .then(residuals[b].abs().total_cmp(&residuals[a].abs()))
        });

        let (mut culprits, mut alternatives, mut leak) = (Vec::new(), Vec::new(), None);
        for (rank, place) in places.into_iter().enumerate() {
            if rank > 0 && blamed.len() > FEW {
                culprits.push(Suspect { reaction: search.suspects[place].0, repair: None });
                continue;
            }
            let mode = search.leak_through(place, &blamed)?;
            let mut rivals = search.rivals(place, &blamed, mode.as_ref())?.into_iter();
            if let Some((best, suspect)) = rivals.next() {
                blamed.remove(&place);
                blamed.insert(best);
                alternatives
                    .extend(rivals.take(MOST_ALTERNATIVES).map(|(_, rival)| (rival, suspect.reaction)));
                culprits.push(suspect);
            }
            leak = leak.or(mode);
        }
        let is_confirmed =
            !culprits.is_empty() && self.unconserved_among(&search.others(&blamed))?.is_empty();
        Ok(is_confirmed.then_some(Inconsistency { culprits, alternatives, leak, stopped_early }))
    }
}

impl<'a> Search<'a> {
    fn new(facts: &'a Facts<'a>) -> Result<Self, SolverError> {
        let (model, internal) = (facts.model(), &facts.classes().internal);
        let has_atoms =
            |metabolite| atoms(model, metabolite).is_some_and(|atoms| atoms.iter().any(|atom| atom.1 > 0.0));
        let (mut suspects, mut slacks) = (Vec::new(), Vec::new());
        for (row, &reaction) in internal.iter().enumerate() {
            let cost = match facts.mass_balance(reaction) {
                Balance::Balanced if facts.material(reaction).metabolites().all(has_atoms) => continue,
                Balance::Off(_) => UNBALANCED_COST,
                _ => 1.0,
            };
            suspects.push((reaction, cost));
            slacks.extend([-1.0, 1.0].map(|sign| (vec![(row, sign)], Bounds::NON_NEGATIVE)));
        }
        let masses = facts.mass_network(internal).with_bounds(|_, _| Bounds::new(1.0, f64::INFINITY));
        let optimiser = Optimiser::new(&masses.with_columns(slacks), facts.limits())?;
        Ok(Self {
            facts,
            optimiser,
            suspects,
            first_slack: masses.columns(),
            budget: Budget::new((WORK / internal.len().max(1)).clamp(20, 600)),
        })
    }

    /// The mass that each suspect makes, when the weighted sum of those is least.
    fn residuals(&mut self, weight: impl Fn(usize) -> f64) -> Result<Vec<f64>, SolverError> {
        let column = |place: usize| self.first_slack + 2 * place;
        let costs: Vec<_> = (0..self.suspects.len())
            .flat_map(|place| [0, 1].map(|half| (column(place) + half, -weight(place))))
            .collect();
        let Outcome::Optimal(optimum) = self.optimiser.maximise(&costs, &[])? else {
            return Err(SolverError::Failed("it found no masses, although any will do".to_owned()));
        };
        Ok((0..self.suspects.len())
            .map(|place| optimum.fluxes[column(place)] - optimum.fluxes[column(place) + 1])
            .collect())
    }

    /// Reweighting (Candès 2008) makes large residuals cheap, so the blame gathers on few reactions.
    fn sparse_blame(&mut self) -> Result<(Set, Vec<f64>), SolverError> {
        let costs: Vec<f64> = self.suspects.iter().map(|suspect| suspect.1).collect();
        let mut residuals = self.residuals(|place| costs[place])?;
        for _ in 0..REWEIGHTINGS {
            let last = residuals;
            residuals = self.residuals(|place| costs[place] / (last[place].abs() + 0.1))?;
        }
        Ok(((0..costs.len()).filter(|&place| residuals[place].abs() > ZERO).collect(), residuals))
    }

    /// The suspects that must still be blamed when `removed` are left out.
    fn still_blamed(&mut self, removed: &Set) -> Result<Set, SolverError> {
        let residuals = self.residuals(|place| if removed.contains(&place) { 0.0 } else { 1.0 })?;
        Ok((0..residuals.len())
            .filter(|place| !removed.contains(place) && residuals[*place].abs() > ZERO)
            .collect())
    }

    /// Drops bystanders, the least suspect first.
    fn minimal(&mut self, mut blamed: Set, residuals: &[f64]) -> Result<Set, SolverError> {
        let mut order = Vec::from_iter(blamed.iter().copied());
        order.sort_by(|&a, &b| {
            self.suspects[b]
                .1
                .total_cmp(&self.suspects[a].1)
                .then(residuals[a].abs().total_cmp(&residuals[b].abs()))
        });
        for place in order {
            if blamed.len() > 1 && self.budget.spend() {
                blamed.remove(&place);
                if !self.still_blamed(&blamed)?.is_empty() {
                    blamed.insert(place);
                }
            }
        }
        Ok(blamed)
    }

    /// Every remedy breaks every leak, so the reactions of one leak are all that need trying as a start.
    fn smaller(&mut self, mut blamed: Set) -> Result<Set, SolverError> {
        let leak = blamed.first().map(|&place| self.leak_through(place, &blamed)).transpose()?.flatten();
        for place in self.suspects_in(leak.as_ref()) {
            if blamed.len() > 1 && self.budget.spend() {
                let mut other = self.still_blamed(&Set::from([place]))?;
                other.insert(place);
                if other.len() < blamed.len() {
                    blamed = self.minimal(other, &vec![0.0; self.suspects.len()])?;
                }
            }
        }
        Ok(blamed)
    }

    fn suspects_in(&self, leak: Option<&Leak>) -> Vec<usize> {
        leak.iter()
            .flat_map(|leak| &leak.route)
            .filter_map(|step| self.suspects.binary_search_by_key(&step.0, |suspect| suspect.0).ok())
            .collect()
    }

    /// The internal reactions that are not blamed.
    fn others(&self, blamed: &Set) -> Vec<ReactionIndex> {
        let blamed: BTreeSet<ReactionIndex> = blamed.iter().map(|&place| self.suspects[place].0).collect();
        self.facts.classes().internal.iter().copied().filter(|reaction| !blamed.contains(reaction)).collect()
    }

    /// `min Σ|v| + Σy` such that `S·v = y ≥ 0`, with this culprit running and the others not.
    fn leak_through(&mut self, place: usize, blamed: &Set) -> Result<Option<Leak>, SolverError> {
        let made = self.residuals(|other| {
            if other != place && blamed.contains(&other) {
                0.0
            } else if other == place {
                1e-3
            } else {
                1.0
            }
        })?[place];
        let mut reactions = self.others(blamed);
        reactions.push(self.suspects[place].0);
        let unconserved = self.facts.unconserved_metabolites()?;
        let mut network = self
            .facts
            .material_network(&reactions)
            .with_columns(unconserved.iter().map(|each| (vec![(each.0, -1.0)], Bounds::NON_NEGATIVE)));
        network.bounds[reactions.len() - 1] = Bounds::fixed(made.signum());
        let Some(fluxes) = flux::least_flux(&network, self.facts.limits())? else {
            return Ok(None);
        };
        let route = reactions
            .iter()
            .copied()
            .zip(fluxes.iter().copied())
            .filter(|step| step.1.abs() > 1e-9)
            .collect();
        let net: Vec<_> = unconserved
            .iter()
            .copied()
            .zip(fluxes[reactions.len()..].iter().copied())
            .filter(|term| term.1 > 1e-9)
            .collect();
        Ok((!net.is_empty()).then_some(Leak { route, net }))
    }

    /// The suspects that can take this culprit's place, itself included, the likeliest first.
    fn rivals(
        &mut self,
        place: usize,
        blamed: &Set,
        leak: Option<&Leak>,
    ) -> Result<Vec<(usize, Suspect)>, SolverError> {
        let mut rivals = Vec::new();
        let others =
            self.suspects_in(leak).into_iter().filter(|&other| other != place && blamed.len() <= FEW);
        for rival in [place].into_iter().chain(others.collect::<Vec<_>>()) {
            let swapped: Set = blamed.iter().map(|&each| if each == place { rival } else { each }).collect();
            if rival == place || (self.budget.spend() && self.still_blamed(&swapped)?.is_empty()) {
                let reaction = self.suspects[rival].0;
                let repair = self.repair(reaction, &self.facts.material_network(&self.others(&swapped)));
                rivals.push((
                    self.suspects[rival].1,
                    repair.map_or(u32::MAX, |repair| repair.0),
                    rival,
                    Suspect { reaction, repair: repair.map(|repair| repair.1) },
                ));
            }
        }
        rivals.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(rivals.into_iter().map(|(.., place, suspect)| (place, suspect)).collect())
    }

    /// The least odd change of one coefficient that puts a reaction in the span of `rest`, with its oddness.
    fn repair(&self, reaction: ReactionIndex, rest: &Network) -> Option<(u32, (MetaboliteIndex, f64))> {
        let (facts, remainders) = (self.facts, flux::remainders(rest));
        let material = facts.material(reaction);
        let mut left = std::collections::BTreeMap::<usize, f64>::new();
        for &(metabolite, coefficient) in &material.stoichiometry {
            remainders[metabolite.0]
                .iter()
                .for_each(|&(row, value)| *left.entry(row).or_default() += coefficient * value);
        }
        left.retain(|_, value| value.abs() > 1e-8);
        let compartment = facts.model()[material.metabolites().next()?].compartment;
        let forgettable =
            ["h", "h2o"].into_iter().filter_map(|bigg| facts.compounds().find(bigg, compartment));
        let attempt = |metabolite: MetaboliteIndex| {
            let own = &remainders[metabolite.0];
            let excess = left.get(&own.first()?.0)? / own[0].1;
            let is_parallel = own.len() == left.len()
                && own.iter().all(|(row, value)| {
                    left.get(row).is_some_and(|has| (has - excess * value).abs() <= 1e-8 * has.abs())
                });
            let (old, new) = (
                material.coefficient(metabolite),
                ((material.coefficient(metabolite) - excess) * 1e6).round() / 1e6 + 0.0,
            );
            // Most coefficients are 1, so one that becomes 1 is the likeliest slip.
            let oddness = match new.abs() {
                1.0 if old * new > 0.0 => 0,
                _ if old * new < 0.0 || new.fract() != 0.0 => 4,
                size if size > 0.0 && size < old.abs() => 1,
                size if size <= 1.0 => 2,
                _ => 3,
            };
            is_parallel.then_some((oddness, (metabolite, new)))
        };
        material.metabolites().chain(forgettable).filter_map(attempt).min_by_key(|repair| repair.0)
    }
}
