//! What the user has stated about a model, in place of what gemcheck would guess.

use crate::model::{CompartmentIndex, Lookup, MetaboliteIndex, Model, ReactionIndex};
use crate::result::Override;

/// By id. Empty means "guess".
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Statements {
    pub biomass: Vec<String>,
    pub cytosol: Vec<String>,
    pub outside: Vec<String>,
    pub pseudo_reactions: Vec<String>,
    pub massless: Vec<String>,
}

/// The same in one model, each list sorted.
#[derive(Default)]
pub struct Stated {
    pub biomass: Vec<ReactionIndex>,
    pub cytosol: Option<CompartmentIndex>,
    pub outside: Option<CompartmentIndex>,
    pub pseudo_reactions: Vec<ReactionIndex>,
    pub massless: Vec<MetaboliteIndex>,
}

impl Statements {
    /// An id that the model lacks, as an older version may, is passed over and says so in its record.
    pub fn resolve(&self, model: &Model) -> (Stated, Vec<Override>) {
        fn find<I: Copy + Ord>(
            setting: &str,
            ids: &[String],
            lookup: impl FnOnce() -> Lookup<I>,
            records: &mut Vec<Override>,
        ) -> Vec<I> {
            if ids.is_empty() {
                return Vec::new();
            }
            let (lookup, mut found) = (lookup(), Vec::new());
            for id in ids {
                let index = lookup.find(id);
                found.extend(index.as_ref().ok());
                records.push(Override {
                    setting: setting.to_owned(),
                    value: id.clone(),
                    reason: String::new(),
                    problem: index.err(),
                });
            }
            found.sort();
            found.dedup();
            found
        }
        let mut records = Vec::new();
        let stated = Stated {
            biomass: find("biomass", &self.biomass, || model.reaction_lookup(), &mut records),
            cytosol: find("cytosol", &self.cytosol, || model.compartment_lookup(), &mut records).pop(),
            outside: find("outside", &self.outside, || model.compartment_lookup(), &mut records).pop(),
            pseudo_reactions: find(
                "pseudo_reactions",
                &self.pseudo_reactions,
                || model.reaction_lookup(),
                &mut records,
            ),
            massless: find("massless", &self.massless, || model.metabolite_lookup(), &mut records),
        };
        (stated, records)
    }
}
