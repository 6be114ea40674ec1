//! Energy-generating cycles (Fritzemeier 2017): can a closed cell recharge an energy carrier?

use super::compounds::Compound;
use super::{CYCLE_CUTOFF, Facts, share};
use crate::flux::{sparsest_mode, usable_alone};
use crate::lp::{Bounds, SolverError};
use crate::model::{DEFAULT_BOUND, ReactionIndex};

/// A reaction that wastes a carrier's energy, in BiGG ids. The carrier is its first reactant.
pub type Dissipation = &'static [(&'static str, f64)];

pub const DISSIPATIONS: [Dissipation; 16] = [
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

pub fn carrier(dissipation: Dissipation) -> Option<&'static Compound> {
    Compound::named(dissipation.first()?.0)
}

pub enum EnergyCycle {
    /// The cytosol lacks the compound with this BiGG id.
    Absent(&'static str),
    None,
    /// Its reactions, with their fluxes for one unit of the carrier.
    Found(Vec<(ReactionIndex, f64)>),
}

impl Facts<'_> {
    /// For the dissipation at this place in [`DISSIPATIONS`].
    pub(crate) fn energy_cycle(&self, place: usize) -> Result<EnergyCycle, SolverError> {
        let column = match self.dissipation_column(DISSIPATIONS[place]) {
            Ok(column) => column,
            Err(absent) => return Ok(EnergyCycle::Absent(absent)),
        };
        if self.energy_yields()?[place] <= CYCLE_CUTOFF {
            return Ok(EnergyCycle::None);
        }
        let driven = self.model.reactions.len();
        let mode = sparsest_mode(
            &self.closed_system().with_columns([(column, DISSIPATION_BOUNDS)]),
            driven,
            self.limits,
        )?;
        let mode = mode
            .ok_or_else(|| SolverError::Failed("it found a cycle, but could not find it again".to_owned()))?;
        Ok(EnergyCycle::Found(
            mode.into_iter()
                .filter(|&(column, _)| column != driven)
                .map(|(column, flux)| (ReactionIndex(column), flux))
                .collect(),
        ))
    }

    fn energy_yields(&self) -> Result<&Vec<f64>, SolverError> {
        share(&self.energy_yields, || {
            let columns = DISSIPATIONS.map(|dissipation| {
                self.dissipation_column(dissipation)
                    .map_or((Vec::new(), Bounds::ZERO), |column| (column, DISSIPATION_BOUNDS))
            });
            usable_alone(&self.closed_system(), columns.to_vec(), CYCLE_CUTOFF, self.limits)
        })
    }

    fn dissipation_column(&self, dissipation: Dissipation) -> Result<Vec<(usize, f64)>, &'static str> {
        dissipation.iter().map(|&(bigg, value)| Ok((self.cytosolic(bigg).ok_or(bigg)?.0, value))).collect()
    }
}
