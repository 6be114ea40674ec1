//! Resolves the references of a [`Document`] into a [`Model`].

use std::mem::take;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::bounds;
use super::document::{self, Content, Document};
use super::genes::GeneTable;
use super::ids;
use super::parse::unsupported;
use crate::formats::{Fault, rule_text};
use crate::model::{
    Annotations, Compartment, CompartmentIndex, DEFAULT_BOUND, Formula, GeneRule, Metabolite,
    MetaboliteIndex, Model, Reaction, ReactionIndex, Warning,
};

pub fn assemble(Document { dialect, mut content }: Document) -> Result<Model, Fault> {
    let mut assembler = Assembler {
        model: Model {
            id: take(&mut content.id),
            name: take(&mut content.name),
            sbml: Some(dialect),
            ..Model::default()
        },
        fbc_version: dialect.fbc_version,
        genes: GeneTable::default(),
        species: FxHashMap::default(),
        reactions: FxHashMap::default(),
    };
    assembler.warn_of_formulas_in_notes(&content);
    let boundary_species = assembler.add_species(&mut content)?;
    assembler.add_genes(&mut content);
    for reaction in take(&mut content.reactions) {
        assembler.add_reaction(&content, reaction)?;
    }
    assembler.add_objective(&content)?;
    assembler.add_groups(&content);
    assembler.add_exchanges(&boundary_species);
    let model = Model { genes: assembler.genes.genes, ..assembler.model };
    refuse_duplicates("species", model.metabolites.iter().map(|each| (&each.id, each.line)))?;
    refuse_duplicates("reaction", model.reactions.iter().map(|each| (&each.id, each.line)))?;
    Ok(model)
}

fn refuse_duplicates<'a>(
    kind: &str,
    elements: impl Iterator<Item = (&'a String, Option<u32>)>,
) -> Result<(), Fault> {
    let mut first_lines = FxHashMap::default();
    for (id, line) in elements {
        let line = line.unwrap_or_default();
        if let Some(first) = first_lines.insert(id, line) {
            return Err(Fault::at(line, format!("the {kind} id {id} is already used on line {first}")));
        }
    }
    Ok(())
}

struct Assembler {
    model: Model,
    fbc_version: Option<u32>,
    genes: GeneTable,
    species: FxHashMap<String, MetaboliteIndex>,
    /// By id and by metaid.
    reactions: FxHashMap<String, ReactionIndex>,
}

impl Assembler {
    fn warn(&mut self, line: u32, text: String) {
        self.model.warnings.push(Warning { line: Some(line), text });
    }

    fn warn_of_formulas_in_notes(&mut self, content: &Content) {
        let mut misplaced = content
            .species
            .iter()
            .filter(|species| species.formula.is_none() && species.common.note("FORMULA").is_some());
        if let (Some(_), Some(first)) = (self.fbc_version, misplaced.next()) {
            let text = format!(
                "{} species, starting with {}, have a formula only in their notes; a file with fbc must give it as fbc:chemicalFormula, so it is not used",
                misplaced.count() + 1,
                first.common.id
            );
            self.warn(first.common.line, text);
        }
    }

    /// Returns those with a boundary condition.
    fn add_species(&mut self, content: &mut Content) -> Result<Vec<MetaboliteIndex>, Fault> {
        let mut compartments = FxHashMap::default();
        let mut boundary_species = Vec::new();
        for species in take(&mut content.species) {
            let common = species.common;
            let compartment = *compartments.entry(species.compartment).or_insert_with_key(|id| {
                let name = content.compartment_names.get(id).cloned();
                if name.is_none() {
                    self.warn(
                        common.line,
                        format!("species {} is in compartment {id}, which is not defined", common.id),
                    );
                }
                self.model.compartments.push(Compartment { id: id.clone(), name: name.unwrap_or_default() });
                CompartmentIndex(self.model.compartments.len() - 1)
            });
            let legacy_note = |key| common.note(key).filter(|_| self.fbc_version.is_none());
            let formula = species.formula.as_deref().or(legacy_note("FORMULA")).and_then(Formula::new);
            let charge = species
                .charge
                .or(legacy_note("CHARGE").and_then(|text| text.parse().ok()))
                .filter(|charge| charge.is_finite());
            let index = MetaboliteIndex(self.model.metabolites.len());
            if species.is_boundary {
                boundary_species.push(index);
            }
            self.model.metabolites.push(Metabolite {
                id: ids::metabolite(&common.id),
                name: common.name,
                compartment,
                formula,
                charge,
                annotations: common.annotations,
                line: Some(common.line),
            });
            if let Some(first) = self.species.get(&common.id).and_then(|&first| self.model[first].line) {
                return Err(Fault::at(
                    common.line,
                    format!("the species id {} is already used on line {first}", common.id),
                ));
            }
            self.species.insert(common.id, index);
        }
        Ok(boundary_species)
    }

    fn add_genes(&mut self, content: &mut Content) {
        for product in take(&mut content.gene_products) {
            let (id, line) = (product.id.clone(), product.line);
            if !self.genes.declare(product) {
                self.warn(line, format!("gene product {id} is defined twice; the first is used"));
            }
        }
    }

    fn add_reaction(&mut self, content: &Content, reaction: document::Reaction) -> Result<(), Fault> {
        let index = ReactionIndex(self.model.reactions.len());
        let (lower, upper) = bounds(content, self.fbc_version.is_some(), &reaction)?;
        let stoichiometry = self.stoichiometry(content, &reaction)?;
        let rule = self.rule(content, &reaction);
        let weight =
            reaction.kinetic_parameter("OBJECTIVE_COEFFICIENT").filter(|_| self.fbc_version.is_none());
        if let Some(weight) = weight.filter(|weight| *weight != 0.0 && weight.is_finite()) {
            self.model.objective.terms.push((index, weight));
        }
        let common = reaction.common;
        self.model.reactions.push(Reaction {
            id: ids::reaction(&common.id),
            subsystems: common.note("SUBSYSTEM").map(str::to_owned).into_iter().collect(),
            name: common.name,
            stoichiometry,
            lower,
            upper,
            rule,
            annotations: common.annotations,
            line: Some(common.line),
        });
        if let Some(metaid) = common.metaid {
            self.reactions.entry(metaid).or_insert(index);
        }
        self.reactions.insert(common.id, index);
        Ok(())
    }

    fn stoichiometry(
        &self,
        content: &Content,
        reaction: &document::Reaction,
    ) -> Result<Vec<(MetaboliteIndex, f64)>, Fault> {
        let mut net: IndexMap<MetaboliteIndex, f64> = IndexMap::new();
        for participant in &reaction.participants {
            let (id, species) = (&reaction.common.id, &participant.species);
            if let Some(&line) = participant.id.as_ref().and_then(|id| content.computed.get(id)) {
                return Err(unsupported(line, &format!("computing a coefficient of {id} from a formula")));
            }
            let undefined = || {
                Fault::at(
                    participant.line,
                    format!("reaction {id} uses species {species}, which is not defined"),
                )
            };
            let total = net.entry(*self.species.get(species).ok_or_else(undefined)?).or_default();
            *total += participant.coefficient;
            if !total.is_finite() {
                return Err(Fault::at(
                    participant.line,
                    format!("the coefficient of {species} in reaction {id} is not a finite number"),
                ));
            }
        }
        Ok(net.into_iter().filter(|&(_, coefficient)| coefficient != 0.0).collect())
    }

    fn rule(&mut self, content: &Content, reaction: &document::Reaction) -> Option<GeneRule> {
        let (id, line) = (&reaction.common.id, reaction.common.line);
        if self.fbc_version.is_some() {
            let declared = self.genes.genes.len();
            let rule =
                self.genes.resolve(reaction.rule.as_ref().or(content.gene_associations.get(id))?, line);
            if let Some(gene) = self.genes.genes.get(declared).filter(|_| reaction.rule.is_some()) {
                self.warn(
                    line,
                    format!("the rule of reaction {id} names gene {}, which is not defined", gene.id),
                );
            }
            return Some(rule);
        }
        let text = reaction.common.note("GENE ASSOCIATION").or(reaction.common.note("GENE_ASSOCIATION"))?;
        match rule_text::parse(text) {
            Ok(rule) => Some(self.genes.resolve(&rule?, line)),
            Err(problem) => {
                for gene in rule_text::genes_named(text) {
                    self.genes.resolve(&GeneRule::Gene(gene.to_owned()), line);
                }
                self.warn(line, format!("the gene rule of reaction {id} is not used, because {problem}"));
                None
            }
        }
    }

    fn add_objective(&mut self, content: &Content) -> Result<(), Fault> {
        let active = content
            .objectives
            .iter()
            .find(|objective| Some(&objective.id) == content.active_objective.as_ref());
        let Some(objective) = active.or(content.objectives.first()) else {
            return Ok(());
        };
        if active.is_none() {
            self.warn(objective.line, "fbc:activeObjective names no objective; the first is used".to_owned());
        }
        self.model.objective.minimise = objective.minimise;
        for term in &objective.terms {
            if term.is_quadratic {
                return Err(unsupported(term.line, "a quadratic objective"));
            }
            let undefined = || {
                Fault::at(
                    term.line,
                    format!("the objective uses reaction {}, which is not defined", term.reaction),
                )
            };
            let reaction = *self.reactions.get(&term.reaction).ok_or_else(undefined)?;
            if !term.coefficient.is_finite() {
                return Err(Fault::at(term.line, "an objective coefficient is not a finite number"));
            }
            if term.coefficient != 0.0 {
                self.model.objective.terms.push((reaction, term.coefficient));
            }
        }
        Ok(())
    }

    fn add_groups(&mut self, content: &Content) {
        for group in &content.groups {
            for reaction in group.members.iter().filter_map(|member| self.reactions.get(member)) {
                let subsystems = &mut self.model.reactions[reaction.0].subsystems;
                if !subsystems.contains(&group.name) {
                    subsystems.push(group.name.clone());
                }
            }
        }
    }

    /// A species with a boundary condition need not balance, which is what a free exchange says.
    fn add_exchanges(&mut self, boundary_species: &[MetaboliteIndex]) {
        let mut taken: FxHashSet<String> =
            self.model.reactions.iter().map(|reaction| reaction.id.clone()).collect();
        for &metabolite in boundary_species {
            let mut id = format!("EX_{}", self.model[metabolite].id);
            while !taken.insert(id.clone()) {
                id.push_str("_boundary");
            }
            let mut annotations = Annotations::default();
            annotations.add("sbo", "SBO:0000627");
            self.model.reactions.push(Reaction {
                name: id.clone(),
                id,
                stoichiometry: vec![(metabolite, -1.0)],
                lower: -DEFAULT_BOUND,
                upper: DEFAULT_BOUND,
                rule: None,
                subsystems: Vec::new(),
                annotations,
                line: self.model[metabolite].line,
            });
        }
    }
}
