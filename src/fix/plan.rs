//! Decides what to mend.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::analysis::Facts;
use crate::analysis::boundary::BoundaryKind;
use crate::analysis::causes::imbalance::Quantity;
use crate::analysis::classes::BIOMASS_TERM;
use crate::analysis::compartments::outside_by_name;
use crate::model::{Annotations, MetaboliteIndex, ReactionIndex};

const SIMPLE_CHEMICAL: u32 = 247;
const GENE: u32 = 243;
const BIOCHEMICAL_REACTION: u32 = 176;
const TRANSPORT_REACTION: u32 = 655;

/// Species and reactions go by their place in the file, which is their index.
#[derive(Default)]
pub struct Plan {
    pub species_terms: FxHashMap<usize, u32>,
    pub reaction_terms: FxHashMap<usize, u32>,
    /// By id.
    pub gene_terms: FxHashMap<String, u32>,
    /// New net coefficients, by reaction and species.
    pub coefficients: FxHashMap<usize, Vec<(usize, f64)>>,
}

/// What has been done.
#[derive(Default)]
pub struct Tally {
    pub terms: usize,
    pub identifiers: usize,
    /// SBML ids.
    pub balanced: Vec<String>,
}

pub fn plan(facts: &Facts, also_unsafe: bool) -> Plan {
    let (model, mut plan) = (facts.model(), Plan::default());
    // Species have had sboTerm since Level 2 Version 3.
    if model.sbml.is_some_and(|dialect| (dialect.level, dialect.version) >= (2, 3)) {
        let lacks_term = |annotations: &Annotations| annotations.ids("sbo").is_empty();
        let is_chemical = |each: &MetaboliteIndex| {
            !model[*each].id.to_lowercase().contains("biomass") && !facts.is_massless(*each)
        };
        let species = model
            .metabolite_indices()
            .filter(|&each| lacks_term(&model[each].annotations))
            .filter(is_chemical);
        plan.species_terms = species.map(|each| (each.0, SIMPLE_CHEMICAL)).collect();
        plan.gene_terms = model
            .genes
            .iter()
            .filter(|gene| lacks_term(&gene.annotations))
            .map(|gene| (gene.id.clone(), GENE))
            .collect();
        plan.reaction_terms = reaction_terms(facts)
            .filter(|it| lacks_term(&model[it.0].annotations))
            .map(|(reaction, term)| (reaction.0, term))
            .collect();
    }
    if also_unsafe {
        // Where a metabolite's formula is the likelier fault, protons would only hide it.
        let explained: BTreeSet<_> =
            facts.imbalance_culprits(Quantity::Mass).into_iter().flat_map(|culprit| culprit.mends).collect();
        let candidates = facts.classes().internal.iter().filter(|reaction| !explained.contains(reaction));
        plan.coefficients = candidates
            .filter_map(|&reaction| Some((reaction.0, balancing_coefficients(facts, reaction)?)))
            .collect();
    }
    plan
}

/// Each term states the class that the reaction is in already, so no check will see it differently.
fn reaction_terms<'a>(facts: &'a Facts) -> impl Iterator<Item = (ReactionIndex, u32)> + 'a {
    let (model, classes) = (facts.model(), facts.classes());
    let boundary = [BoundaryKind::Exchange, BoundaryKind::Demand, BoundaryKind::Sink].into_iter().flat_map(
        move |kind| {
            let by_name = kind.reactions(model, facts.stated().outside.or_else(|| outside_by_name(model)));
            kind.reactions(model, classes.outside)
                .into_iter()
                .filter(move |each| by_name.binary_search(each).is_ok())
                .map(move |each| (each, kind.sbo_term()))
        },
    );
    // Across compartments and without formulas, it may be transport that nothing shows.
    let is_surely_metabolic = move |each: &&ReactionIndex| {
        let places: BTreeSet<_> = model[**each].metabolites().map(|it| model[it].compartment).collect();
        places.len() == 1
            || (places.len() > 1 && model[**each].metabolites().all(|it| model[it].formula.is_some()))
    };
    let with = |term: u32| move |&each: &ReactionIndex| (each, term);
    boundary
        .chain(classes.biomass.iter().map(with(BIOMASS_TERM)))
        .chain(classes.transport.iter().map(with(TRANSPORT_REACTION)))
        .chain(classes.metabolic.iter().filter(is_surely_metabolic).map(with(BIOCHEMICAL_REACTION)))
}

/// Only within one compartment, since across a membrane the side that protons are on is a gradient.
fn balancing_coefficients(facts: &Facts, index: ReactionIndex) -> Option<Vec<(usize, f64)>> {
    let (model, reaction) = (facts.model(), &facts.model()[index]);
    let (protons, water) = facts.closing_protons_and_water(index)?;
    let compartment = model[reaction.metabolites().next()?].compartment;
    let mut changes = Vec::new();
    for (bigg, formula, amount) in
        [("h", "H", protons), ("h2o", "H2O", water)].into_iter().filter(|it| it.2 != 0.0)
    {
        let metabolite = facts
            .compounds()
            .find(bigg, compartment)
            .filter(|&each| model[each].formula.as_ref().is_some_and(|it| it.text() == formula))?;
        changes.push((metabolite.0, ((reaction.coefficient(metabolite) + amount) * 1e9).round() / 1e9));
    }
    let keeps_side = |sign: f64| {
        reaction
            .stoichiometry
            .iter()
            .any(|term| term.1 * sign > 0.0 && changes.iter().all(|change| change.0 != term.0.0))
    };
    (reaction.metabolites().all(|each| model[each].compartment == compartment)
        && keeps_side(1.0)
        && keeps_side(-1.0))
    .then_some(changes)
}
