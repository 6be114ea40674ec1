//! Resolves the references of a [`Document`] into a [`Model`].

use std::mem::take;

use rustc_hash::FxHashMap;

use super::document::{Common, Content, Document, Reaction, Species};
use super::ids;
use super::math::Values;
use crate::formats::Fault;
use crate::formats::builder::{Builder, Chemistry, Conversion, Described, unsupported};
use crate::model::{DEFAULT_BOUND, Formula, GeneRule, MetaboliteIndex, Model, ReactionIndex};

pub fn assemble(Document { dialect, mut content }: Document) -> Result<Model, Fault> {
    let mut builder = Builder::default();
    take(&mut content.faults).into_iter().for_each(|fault| builder.refuse(fault));
    builder.compartment_names = Some(take(&mut content.compartment_names));
    (builder.model.id, builder.model.name, builder.model.sbml) =
        (take(&mut content.id), take(&mut content.name), Some(dialect));
    builder.model.is_kinetic = is_kinetic(&content);
    check_ids(&mut builder, &content);
    let (species, genes) = (take(&mut content.species), take(&mut content.gene_products));
    let reactions = take(&mut content.reactions);
    let mut assembler = Assembler {
        builder,
        content: &content,
        values: Values::new(&content),
        has_fbc: dialect.fbc_version.is_some(),
        species: FxHashMap::default(),
        reactions: FxHashMap::default(),
    };
    assembler.warn_of_formulas_in_notes(&species);
    let at_boundary: Vec<_> = species.into_iter().filter_map(|each| assembler.add_species(each)).collect();
    genes.into_iter().for_each(|gene| assembler.add_gene(gene));
    reactions.into_iter().for_each(|reaction| assembler.add_reaction(reaction));
    assembler.add_objective();
    assembler.add_groups();
    assembler.add_exchanges(&at_boundary);
    assembler.builder.finish()
}

/// It has rate laws, and no flux bound at all.
fn is_kinetic(content: &Content) -> bool {
    let is_bounded = |it: &Reaction| {
        it.lower_parameter.is_some()
            || it.upper_parameter.is_some()
            || ["LOWER_BOUND", "UPPER_BOUND", "OBJECTIVE_COEFFICIENT"]
                .iter()
                .any(|id| it.kinetic_parameter(id).is_some())
    };
    content.reactions.iter().any(|it| it.has_kinetic_law)
        && content.flux_bounds.is_empty()
        && content.objectives.is_empty()
        && !content.reactions.iter().any(is_bounded)
}

/// Repeats within one kind are the builder's to judge.
fn check_ids(builder: &mut Builder, content: &Content) {
    let species = content.species.iter().map(|it| ("species", &it.common));
    let reactions = content.reactions.iter().map(|it| ("reaction", &it.common));
    let mut kinds = FxHashMap::default();
    for (kind, Common { id, line, .. }) in
        species.chain(reactions).chain(content.gene_products.iter().map(|it| ("gene product", it)))
    {
        if id.starts_with(|c: char| c.is_ascii_digit())
            || !id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            builder.note(
                Some(*line),
                id,
                format!(
                    "the {kind} id {id} is malformed: SBML allows letters, digits and _, and no digit first"
                ),
            );
        }
        if let Some(other) = kinds.insert(id, kind).filter(|&other| other != kind) {
            builder.note(Some(*line), id, format!("the {kind} id {id} is also that of a {other}"));
        }
    }
    for (line, id, text) in &content.warnings {
        builder.warn(Some(*line), id, text.clone());
    }
}

fn described(common: &mut Common, id: fn(&str) -> String) -> Described {
    Described {
        id: id(&common.id),
        name: take(&mut common.name),
        annotations: take(&mut common.annotations),
        line: Some(common.line),
    }
}

struct Assembler<'a> {
    builder: Builder,
    content: &'a Content,
    values: Values<'a>,
    has_fbc: bool,
    species: FxHashMap<String, MetaboliteIndex>,
    /// By id and by metaid.
    reactions: FxHashMap<String, ReactionIndex>,
}

impl Assembler<'_> {
    /// An element that could not be read has its own error already.
    fn dangling(&mut self, line: u32, user: &str, kind: &str, id: &str) {
        if !self.content.unreadable.contains(id) {
            self.builder.refuse(Fault::at(line, format!("{user} uses {kind} {id}, which is not defined")));
        }
    }

    fn warn_of_formulas_in_notes(&mut self, species: &[Species]) {
        let mut misplaced =
            species.iter().filter(|it| it.formula.is_none() && it.common.note("FORMULA").is_some());
        if let Some(first) = misplaced.next().filter(|_| self.has_fbc) {
            let text = format!(
                "{} species, starting with {}, have a formula only in their notes; a file with fbc must \
                 give it as fbc:chemicalFormula, so it is not used",
                misplaced.count() + 1,
                first.common.id
            );
            self.builder.warn(Some(first.common.line), "notes", text);
        }
    }

    /// Returns it if it has a boundary condition.
    fn add_species(&mut self, mut species: Species) -> Option<MetaboliteIndex> {
        let legacy_note = |key| species.common.note(key).filter(|_| !self.has_fbc);
        let in_notes = legacy_note("CHARGE")
            .and_then(|text| text.parse::<f64>().ok())
            .filter(|charge| charge.is_finite());
        let chemistry = Chemistry {
            formula: species.formula.as_deref().or(legacy_note("FORMULA")).and_then(Formula::new),
            charge: species.charge.or(in_notes),
            compartment: species.compartment,
        };
        let index = self.builder.add_metabolite(described(&mut species.common, ids::metabolite), chemistry);
        self.species.insert(species.common.id, index);
        species.is_boundary.then_some(index)
    }

    fn add_gene(&mut self, mut product: Common) {
        let mut gene = described(&mut product, ids::gene);
        if gene.name == product.id || gene.name == gene.id {
            gene.name.clear();
        }
        let index = self.builder.add_gene(gene);
        self.builder.model.sbml_ids.genes.insert(index, product.id);
    }

    fn add_reaction(&mut self, mut reaction: Reaction) {
        let about = described(&mut reaction.common, ids::reaction);
        let conversion = Conversion {
            bounds: self.bounds(&reaction),
            terms: self.terms(&reaction),
            rule: self.rule(&reaction, &about),
            subsystems: reaction.common.note("SUBSYSTEM").map(str::to_owned).into_iter().collect(),
        };
        let index = self.builder.add_reaction(about, conversion);
        if let Some(weight) = reaction.kinetic_parameter("OBJECTIVE_COEFFICIENT").filter(|_| !self.has_fbc) {
            self.builder.add_to_objective(index, weight, Some(reaction.common.line));
        }
        if let Some(metaid) = reaction.common.metaid {
            self.reactions.entry(metaid).or_insert(index);
        }
        self.builder.model.sbml_ids.reactions.insert(index, reaction.common.id.clone());
        self.reactions.insert(reaction.common.id, index);
    }

    /// From whichever of three places the file keeps them in.
    fn bounds(&mut self, reaction: &Reaction) -> (f64, f64) {
        let (id, line) = (&reaction.common.id, reaction.common.line);
        let stated = [(&reaction.lower_parameter, "LOWER_BOUND"), (&reaction.upper_parameter, "UPPER_BOUND")]
            .map(|(parameter, legacy)| {
                let Some(parameter) = parameter.as_ref().filter(|_| self.has_fbc) else {
                    return Ok(reaction.kinetic_parameter(legacy).filter(|_| !self.has_fbc));
                };
                self.warn_if_changing(parameter, line);
                self.values.of_symbol(parameter).map(Some).map_err(|why| {
                    let cause =
                        format!("reaction {id} takes a flux bound from parameter {parameter}, which {why}");
                    if !self.content.unreadable.contains(parameter) {
                        self.builder.refuse(Fault::at(line, cause));
                    }
                })
            });
        let [Ok(mut lower), Ok(mut upper)] = stated else { return (0.0, 0.0) };
        for bound in self.content.flux_bounds.get(id).into_iter().flatten() {
            // Each fluxBound is a constraint of its own, so the tightest holds.
            lower = lower.into_iter().chain(bound.lower).reduce(f64::max);
            upper = upper.into_iter().chain(bound.upper).reduce(f64::min);
        }
        (
            lower.unwrap_or(if reaction.is_irreversible { 0.0 } else { -DEFAULT_BOUND }),
            upper.unwrap_or(DEFAULT_BOUND),
        )
    }

    fn warn_if_changing(&mut self, id: &str, line: u32) {
        if self.content.changing.contains(id) {
            self.builder.warn(Some(line), id, format!("{id} changes over time; its first value is used"));
        }
    }

    fn terms(&mut self, reaction: &Reaction) -> Vec<(MetaboliteIndex, f64)> {
        let (id, mut terms) = (&reaction.common.id, Vec::new());
        for participant in &reaction.participants {
            let (species, line) = (&participant.species, participant.line);
            participant.id.iter().for_each(|symbol| self.warn_if_changing(symbol, line));
            let amount = match (participant.math, &participant.id) {
                (Some(place), _) => self.values.of_math(&self.content.coefficients[place]),
                (None, Some(symbol)) if self.content.computed.contains_key(symbol) => {
                    self.values.of_symbol(symbol)
                }
                _ => Ok(participant.amount),
            };
            match (self.species.get(species), amount) {
                (Some(&metabolite), Ok(amount)) => terms.push((metabolite, participant.sign * amount)),
                (None, _) => self.dangling(line, &format!("reaction {id}"), "species", species),
                (_, Err(why)) => self
                    .builder
                    .refuse(Fault::at(line, format!("the coefficient of {species} in reaction {id} {why}"))),
            }
        }
        terms
    }

    fn rule(&mut self, reaction: &Reaction, about: &Described) -> Option<GeneRule> {
        let common = &reaction.common;
        if !self.has_fbc {
            let text = common.note("GENE ASSOCIATION").or(common.note("GENE_ASSOCIATION"))?;
            return self.builder.rule_from_text(text, about, ids::gene);
        }
        let rule = reaction.rule.as_ref().or(self.content.gene_associations.get(&common.id))?;
        Some(self.builder.resolve(&rule.map(&mut |id| ids::gene(id)), about, reaction.rule.is_some()))
    }

    fn add_objective(&mut self) {
        let content = self.content;
        let active = content
            .objectives
            .iter()
            .find(|objective| Some(&objective.id) == content.active_objective.as_ref());
        let Some(objective) = active.or(content.objectives.first()) else { return };
        if active.is_none() {
            self.builder.warn(
                Some(objective.line),
                "objective",
                "fbc:activeObjective names no objective; the first is used".to_owned(),
            );
        }
        self.builder.model.sbml_ids.objective = Some(objective.id.clone()).filter(|id| !id.is_empty());
        self.builder.model.objective.minimise = objective.minimise;
        for term in &objective.terms {
            match self.reactions.get(&term.reaction) {
                _ if term.is_quadratic => {
                    self.builder.refuse(Fault::at(term.line, unsupported("a quadratic objective")))
                }
                Some(&reaction) => self.builder.add_to_objective(reaction, term.coefficient, Some(term.line)),
                None => self.dangling(term.line, "the objective", "reaction", &term.reaction),
            }
        }
        let is_unknown =
            |id: &&String| !self.reactions.contains_key(*id) && !content.unreadable.contains(*id);
        let mut stray: Vec<_> = content
            .flux_bounds
            .iter()
            .filter(|it| is_unknown(&it.0))
            .filter_map(|it| Some((it.1.first()?.line, it.0)))
            .collect();
        stray.sort();
        for (line, id) in stray {
            self.builder.warn(
                Some(line),
                id,
                format!("a flux bound is for reaction {id}, which is not defined"),
            );
        }
    }

    fn add_exchanges(&mut self, at_boundary: &[MetaboliteIndex]) {
        let first = self.builder.model.reactions.len();
        self.builder.add_exchanges(at_boundary);
        let spelled: FxHashMap<_, _> = self.species.iter().map(|(id, index)| (*index, id)).collect();
        let model = &mut self.builder.model;
        for exchange in model.reaction_indices().skip(first) {
            let species = model[exchange].metabolites().find_map(|each| spelled.get(&each));
            model.sbml_ids.reactions.extend(species.map(|id| (exchange, format!("EX_{id}"))));
        }
    }

    fn add_groups(&mut self) {
        for group in &self.content.groups {
            for reaction in group.members.iter().filter_map(|member| self.reactions.get(member)) {
                let subsystems = &mut self.builder.model.reactions[reaction.0].subsystems;
                if !subsystems.iter().rev().take(100).any(|known| *known == group.name) {
                    subsystems.push(group.name.clone());
                }
            }
        }
    }
}
