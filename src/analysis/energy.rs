//! Energy-generating cycles (Fritzemeier 2017): can a closed cell recharge an energy carrier?

use super::causes::Route;
use super::causes::directions::Closures;
use super::compounds::Compound;
use super::{CYCLE_CUTOFF, Facts, share};
use crate::flux::{sparsest_mode, usable_alone};
use crate::lp::{Bounds, SolverError};
use crate::model::{DEFAULT_BOUND, MetaboliteIndex, ReactionIndex};

/// Reactions that waste a carrier's energy, in BiGG ids. The carrier is the first reactant.
const DISSIPATIONS: [&[(&str, f64)]; 16] = [
    &[("atp", -1.0), ("h2o", -1.0), ("adp", 1.0), ("pi", 1.0), ("h", 1.0)],
    &[("ctp", -1.0), ("h2o", -1.0), ("cdp", 1.0), ("pi", 1.0), ("h", 1.0)],
    &[("gtp", -1.0), ("h2o", -1.0), ("gdp", 1.0), ("pi", 1.0), ("h", 1.0)],
    &[("utp", -1.0), ("h2o", -1.0), ("udp", 1.0), ("pi", 1.0), ("h", 1.0)],
    &[("itp", -1.0), ("h2o", -1.0), ("idp", 1.0), ("pi", 1.0), ("h", 1.0)],
    &[("nadph", -1.0), ("nadp", 1.0), ("h", 1.0)],
    &[("nadh", -1.0), ("nad", 1.0), ("h", 1.0)],
    &[("fadh2", -1.0), ("fad", 1.0), ("h", 2.0)],
    &[("fmnh2", -1.0), ("fmn", 1.0), ("h", 2.0)],
    &[("q8h2", -1.0), ("q8", 1.0), ("h", 2.0)],
    &[("mql8", -1.0), ("mqn8", 1.0), ("h", 2.0)],
    &[("mql6", -1.0), ("mqn6", 1.0), ("h", 2.0)],
    &[("mql7", -1.0), ("mqn7", 1.0), ("h", 2.0)],
    &[("2dmmql8", -1.0), ("2dmmq8", 1.0), ("h", 2.0)],
    &[("accoa", -1.0), ("h2o", -1.0), ("coa", 1.0), ("ac", 1.0), ("h", 1.0)],
    &[("glu__L", -1.0), ("h2o", -1.0), ("akg", 1.0), ("nh4", 1.0), ("h", 2.0)],
];

const DISSIPATION_BOUNDS: Bounds = Bounds::new(0.0, DEFAULT_BOUND);

/// The key and label of each carrier. The proton gradient comes last.
pub fn carriers() -> impl Iterator<Item = (&'static str, &'static str)> {
    let compounds = DISSIPATIONS.iter().filter_map(|dissipation| Compound::named(dissipation[0].0));
    compounds
        .map(|compound| (compound.key, compound.label))
        .chain([("proton_gradient", "the proton gradient")])
}

pub enum EnergyCycle {
    /// The cytosol lacks the compound with this BiGG id.
    Absent(&'static str),
    /// There is no membrane with protons on both sides.
    NoMembrane,
    None,
    /// With fluxes for one unit of the carrier.
    Found(Route),
}

type Column = Vec<(usize, f64)>;

impl Facts<'_> {
    /// For the carrier at this place in [`carriers`].
    pub(crate) fn energy_cycle(&self, place: usize) -> Result<EnergyCycle, SolverError> {
        let column = match self.dissipation(place) {
            Ok(column) => column,
            Err(why_not) => return Ok(why_not),
        };
        if !self.has_energy_cycle(place)? {
            return Ok(EnergyCycle::None);
        }
        let driven = self.model.reactions.len();
        let mode = sparsest_mode(
            &self.closed_system().with_columns([(column, DISSIPATION_BOUNDS)]),
            (driven, 1.0),
            self.limits,
        )?;
        let mode = mode
            .ok_or_else(|| SolverError::Failed("it found a cycle, but could not find it again".to_owned()))?;
        Ok(EnergyCycle::Found(
            mode.into_iter()
                .filter(|step| step.0 != driven)
                .map(|(column, flux)| (ReactionIndex(column), flux))
                .collect(),
        ))
    }

    pub(crate) fn has_energy_cycle(&self, place: usize) -> Result<bool, SolverError> {
        let yields = share(&self.energy_yields, || {
            let column = |place| {
                self.dissipation(place)
                    .map_or((Vec::new(), Bounds::ZERO), |column| (column, DISSIPATION_BOUNDS))
            };
            usable_alone(
                &self.closed_system(),
                (0..carriers().count()).map(column).collect(),
                CYCLE_CUTOFF,
                self.limits,
            )
        })?;
        Ok(yields[place] > CYCLE_CUTOFF)
    }

    /// What ends the cycles of all carriers.
    pub(crate) fn energy_closures(&self) -> Result<Closures, SolverError> {
        let mut driven = Vec::new();
        for place in 0..carriers().count() {
            if self.has_energy_cycle(place)? {
                driven.extend(self.dissipation(place).ok());
            }
        }
        self.close_cycles(driven)
    }

    fn dissipation(&self, place: usize) -> Result<Column, EnergyCycle> {
        let Some(dissipation) = DISSIPATIONS.get(place) else {
            let (high, low) = self.proton_gradient().ok_or(EnergyCycle::NoMembrane)?;
            return Ok(vec![(high.0, -1.0), (low.0, 1.0)]);
        };
        dissipation
            .iter()
            .map(|&(bigg, value)| Ok((self.cytosolic(bigg).ok_or(EnergyCycle::Absent(bigg))?.0, value)))
            .collect()
    }

    /// The protons that an ATP synthase lets through, from and to; else those outside and inside the cell.
    fn proton_gradient(&self) -> Option<(MetaboliteIndex, MetaboliteIndex)> {
        let at_synthase =
            self.classes().internal.iter().find_map(|&reaction| self.synthase_gradient(reaction));
        at_synthase.or_else(|| {
            self.compounds()
                .find("h", self.classes().outside?)
                .zip(self.cytosolic("h"))
                .filter(|(high, low)| high != low)
        })
    }

    /// If the reaction can make ATP from ADP with nothing but protons crossing: from where, and to where.
    pub(super) fn synthase_gradient(
        &self,
        index: ReactionIndex,
    ) -> Option<(MetaboliteIndex, MetaboliteIndex)> {
        let (reaction, compounds) = (&self.model[index], self.compounds());
        let atp = reaction.metabolites().find(|&each| compounds.is(each, "atp"))?;
        let sign = reaction.coefficient(atp).signum();
        let is_plain = reaction
            .metabolites()
            .all(|each| ["atp", "adp", "pi", "h2o", "h"].iter().any(|bigg| compounds.is(each, bigg)));
        let proton = |side: f64| {
            reaction
                .stoichiometry
                .iter()
                .find(|term| compounds.is(term.0, "h") && term.1 * sign * side > 0.0)
                .map(|term| term.0)
        };
        proton(-1.0)
            .zip(proton(1.0))
            .filter(|_| is_plain && self.network().bounds[index.0].times(sign).upper > 0.0)
    }
}
