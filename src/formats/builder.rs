//! Puts a [`Model`] together for any format, and collects all that is wrong on the way.
//!
//! What has a plain meaning is a warning. What has none is an error, and no model results.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::MOST_PROBLEMS;
use super::{Fault, rule_text};
use crate::model::{
    Annotations, Compartment, CompartmentIndex, DEFAULT_BOUND, Formula, Gene, GeneIndex, GeneRule,
    Metabolite, MetaboliteIndex, Model, Reaction, ReactionIndex, Warning,
};

/// For a metabolite that names none.
const NO_COMPARTMENT: &str = "unknown";

/// What metabolites, reactions and genes all have.
#[derive(Default)]
pub struct Described {
    pub id: String,
    pub name: String,
    pub annotations: Annotations,
    pub line: Option<u32>,
}

pub struct Chemistry {
    pub compartment: Option<String>,
    pub formula: Option<Formula>,
    pub charge: Option<f64>,
}

#[derive(Default)]
pub struct Conversion {
    pub terms: Vec<(MetaboliteIndex, f64)>,
    pub bounds: (f64, f64),
    pub rule: Option<GeneRule>,
    pub subsystems: Vec<String>,
}

#[derive(Default)]
pub struct Builder {
    pub model: Model,
    /// `None` if the format need not declare compartments.
    pub compartment_names: Option<FxHashMap<String, String>>,
    errors: Vec<Fault>,
    compartments: FxHashMap<String, CompartmentIndex>,
    metabolites: FxHashMap<String, MetaboliteIndex>,
    reactions: FxHashMap<String, ReactionIndex>,
    genes: FxHashMap<String, GeneIndex>,
}

fn earlier(line: Option<u32>) -> String {
    line.map(|line| format!(" on line {line}")).unwrap_or_default()
}

impl Builder {
    pub fn refuse(&mut self, fault: Fault) {
        self.errors.extend((self.errors.len() < MOST_PROBLEMS).then_some(fault));
    }

    /// For a problem that the reader had to decide how to take.
    pub fn warn(&mut self, line: Option<u32>, subject: &str, text: String) {
        let warning = Warning { line, subject: subject.to_owned(), text };
        self.model.warnings.extend((self.model.warnings.len() < MOST_PROBLEMS).then_some(warning));
    }

    /// For one that changes nothing in how the file is read.
    pub fn note(&mut self, line: Option<u32>, subject: &str, text: String) {
        let flaw = Warning { line, subject: subject.to_owned(), text };
        self.model.flaws.extend((self.model.flaws.len() < MOST_PROBLEMS).then_some(flaw));
    }

    pub fn metabolite(&self, id: &str) -> Option<MetaboliteIndex> {
        self.metabolites.get(id).copied()
    }

    pub fn add_metabolite(&mut self, about: Described, chemistry: Chemistry) -> MetaboliteIndex {
        let (Described { id, name, annotations, line }, formula) = (about, chemistry.formula);
        let compartment = self.compartment(chemistry.compartment, &id, line);
        if let Some(formula) = formula.as_ref().filter(|formula| formula.atoms().is_none()) {
            self.note(line, &id, format!("the formula {} of {id} cannot be read", formula.text()));
        }
        let charge = chemistry.charge.filter(|charge| charge.is_finite());
        if charge.is_none() && chemistry.charge.is_some() {
            self.warn(line, &id, format!("the charge of {id} is not a number, so it is not used"));
        }
        if let Some(first) = self.metabolite(&id) {
            let known = &self.model[first];
            let is_same =
                (known.compartment, &known.formula, known.charge) == (compartment, &formula, charge);
            self.repeated("species", &id, (known.line, line), is_same);
            return first;
        }
        let index = MetaboliteIndex(self.model.metabolites.len());
        self.metabolites.insert(id.clone(), index);
        self.model.metabolites.push(Metabolite { id, name, compartment, formula, charge, annotations, line });
        index
    }

    fn compartment(&mut self, id: Option<String>, metabolite: &str, line: Option<u32>) -> CompartmentIndex {
        if id.is_none() {
            self.warn(line, metabolite, format!("species {metabolite} names no compartment"));
        }
        let key = id.as_deref().unwrap_or(NO_COMPARTMENT);
        if let Some(&known) = self.compartments.get(key) {
            return known;
        }
        let name =
            self.compartment_names.as_ref().map_or(Some(String::new()), |names| names.get(key).cloned());
        if name.is_none() && id.is_some() {
            self.warn(
                line,
                key,
                format!("species {metabolite} is in compartment {key}, which is not defined"),
            );
        }
        let index = CompartmentIndex(self.model.compartments.len());
        self.model.compartments.push(Compartment { id: key.to_owned(), name: name.unwrap_or_default() });
        self.compartments.insert(key.to_owned(), index);
        index
    }

    fn repeated(&mut self, kind: &str, id: &str, (first, line): (Option<u32>, Option<u32>), is_same: bool) {
        let text = format!("the {kind} id {id} is already used{}", earlier(first));
        if is_same {
            self.model.has_repeats = true;
            self.warn(line, id, format!("{text}; the two are the same, so the first is used"));
        } else {
            self.refuse(Fault::new(line, text));
        }
    }

    pub fn add_gene(&mut self, Described { id, name, annotations, line }: Described) -> GeneIndex {
        if let Some(&first) = self.genes.get(&id) {
            self.warn(line, &id, format!("gene {id} is defined twice; the first is used"));
            return first;
        }
        let index = GeneIndex(self.model.genes.len());
        self.genes.insert(id.clone(), index);
        self.model.genes.push(Gene { id, name, annotations, line });
        index
    }

    /// Adds any gene that is not yet known, with a warning if `must_be_declared`.
    pub fn resolve(
        &mut self,
        rule: &GeneRule<String>,
        reaction: &Described,
        must_be_declared: bool,
    ) -> GeneRule {
        rule.map(&mut |id| {
            self.genes.get(id).copied().unwrap_or_else(|| {
                if must_be_declared {
                    let text =
                        format!("the rule of reaction {} names gene {id}, which is not defined", reaction.id);
                    self.warn(reaction.line, id, text);
                }
                self.add_gene(Described { id: id.clone(), line: reaction.line, ..Described::default() })
            })
        })
    }

    /// `gene_id` turns a word of the text into a gene's id.
    pub fn rule_from_text(
        &mut self,
        text: &str,
        reaction: &Described,
        gene_id: impl Fn(&str) -> String,
    ) -> Option<GeneRule> {
        match rule_text::parse(text) {
            Ok(rule) => Some(self.resolve(&rule?.map(&mut |word| gene_id(word)), reaction, false)),
            Err(problem) => {
                for word in rule_text::genes_named(text) {
                    self.resolve(&GeneRule::Gene(gene_id(word)), reaction, false);
                }
                let text =
                    format!("the gene rule of reaction {} is not used, because {problem}", reaction.id);
                self.warn(reaction.line, &reaction.id, text);
                None
            }
        }
    }

    pub fn add_reaction(&mut self, about: Described, conversion: Conversion) -> ReactionIndex {
        let Described { id, name, annotations, line } = about;
        let Conversion { terms, bounds: (lower, upper), rule, subsystems } = conversion;
        if !(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY) {
            let cause = format!("no flux fits the bounds of reaction {id}: lower {lower}, upper {upper}");
            self.refuse(Fault::new(line, cause));
        }
        let mut net: IndexMap<MetaboliteIndex, f64> = IndexMap::new();
        terms
            .into_iter()
            .for_each(|(metabolite, coefficient)| *net.entry(metabolite).or_default() += coefficient);
        for (&metabolite, _) in net.iter().filter(|term| !term.1.is_finite()) {
            let cause = format!(
                "the coefficient of {} in reaction {id} is not a finite number",
                self.model[metabolite].id
            );
            self.refuse(Fault::new(line, cause));
        }
        let stoichiometry: Vec<_> = net.into_iter().filter(|term| term.1 != 0.0).collect();
        if let Some(&first) = self.reactions.get(&id) {
            let known = &self.model[first];
            let is_same = (&known.stoichiometry, known.lower, known.upper, &known.rule)
                == (&stoichiometry, lower, upper, &rule);
            self.repeated("reaction", &id, (known.line, line), is_same);
            return first;
        }
        let index = ReactionIndex(self.model.reactions.len());
        self.reactions.insert(id.clone(), index);
        // Adding zero turns -0 into 0.
        let (lower, upper) = (lower + 0.0, upper + 0.0);
        self.model.reactions.push(Reaction {
            id,
            name,
            stoichiometry,
            lower,
            upper,
            rule,
            subsystems,
            annotations,
            line,
        });
        index
    }

    pub fn add_to_objective(&mut self, reaction: ReactionIndex, weight: f64, line: Option<u32>) {
        if !weight.is_finite() {
            let cause =
                format!("the objective coefficient of {} is not a finite number", self.model[reaction].id);
            self.refuse(Fault::new(line, cause));
        } else if weight != 0.0 {
            self.model.objective.terms.push((reaction, weight));
        }
    }

    /// A metabolite at the boundary need not balance, which is what a free exchange says.
    pub fn add_exchanges(&mut self, at_boundary: &[MetaboliteIndex]) {
        let mut seen = FxHashSet::default();
        for &metabolite in at_boundary.iter().filter(|&&each| seen.insert(each)) {
            let mut id = format!("EX_{}", self.model[metabolite].id);
            while self.reactions.contains_key(&id) {
                id.push_str("_boundary");
            }
            let mut about =
                Described { name: id.clone(), id, line: self.model[metabolite].line, ..Described::default() };
            about.annotations.add("sbo", "SBO:0000627");
            let (terms, bounds) = (vec![(metabolite, -1.0)], (-DEFAULT_BOUND, DEFAULT_BOUND));
            let exchange = self.add_reaction(about, Conversion { terms, bounds, ..Conversion::default() });
            self.model.implied_exchanges.push(exchange);
        }
    }

    pub fn finish(mut self) -> Result<Model, Fault> {
        self.errors.sort_by_key(|fault| fault.line);
        let mut errors = self.errors.into_iter();
        match errors.next() {
            None => Ok(self.model),
            Some(first) => Err(first.along_with(errors.collect(), self.model.problems().cloned().collect())),
        }
    }
}

/// Ignoring such a construct would change the fluxes, and so give wrong verdicts.
pub fn unsupported(what: &str) -> String {
    format!("{what} is not supported, and ignoring it would change the model")
}
