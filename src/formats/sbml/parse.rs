//! The streaming pass: XML in, [`Document`] out.

use std::io::BufRead;

use super::document::{
    Common, Content, Document, FluxBound, Group, Objective, ObjectiveTerm, Participant, Reaction, Species,
};
use super::math;
use crate::formats::Fault;
use crate::formats::builder::unsupported;
use crate::formats::limits::MOST_PROBLEMS;
use crate::formats::xml::{Attributes, Cursor, Element};
use crate::model::{GeneRule, MAX_RULE_DEPTH, SbmlDialect};

pub fn parse(text: impl BufRead) -> Result<Document, Fault> {
    let mut parser = Parser { xml: Cursor::new(text), content: Content::default() };
    let root = parser.xml.root()?.ok_or_else(|| Fault::at(1, "this is not SBML: it has no XML element"))?;
    if root.name() != "sbml" {
        return Err(root.fault(format!("this is not SBML: it starts with <{}>, not <sbml>", root.name())));
    }
    let mut dialect = dialect(&root)?;
    let mut has_model = false;
    while let Some(child) = parser.xml.child(&root)? {
        if child.name() == "model" {
            dialect.fbc_version = dialect.fbc_version.or(fbc_version(&child.attributes()?));
            parser.model(&child)?;
            has_model = true;
        }
    }
    if !has_model {
        return Err(root.fault("<sbml> holds no <model>"));
    }
    Ok(Document { dialect, content: parser.content })
}

fn dialect(root: &Element) -> Result<SbmlDialect, Fault> {
    let attributes = root.attributes()?;
    let whole_number = |name| {
        let number = attributes.parsed(name, "a whole number", |value| value.parse().ok())?;
        number.ok_or_else(|| root.fault(format!("<sbml> has no `{name}` attribute")))
    };
    let (level, version) = (whole_number("level")?, whole_number("version")?);
    if level < 2 {
        return Err(root.fault("SBML Level 1 is not supported; convert the model to Level 3"));
    }
    Ok(SbmlDialect { level, version, fbc_version: fbc_version(&attributes) })
}

fn fbc_version(attributes: &Attributes) -> Option<u32> {
    attributes.values().find_map(|uri| {
        uri.strip_prefix("http://www.sbml.org/sbml/level3/")?.split_once("/fbc/version")?.1.parse().ok()
    })
}

struct Parser<R> {
    xml: Cursor<R>,
    content: Content,
}

impl<R: BufRead> Parser<R> {
    fn model(&mut self, model: &Element) -> Result<(), Fault> {
        let attributes = model.attributes()?;
        self.content.id = attributes.text("id");
        self.content.name = attributes.text("name");
        while let Some(list) = self.xml.child(model)? {
            match list.name() {
                "annotation" => self.gene_associations(&list)?,
                "notes" => continue,
                "listOfObjectives" => {
                    self.content.active_objective =
                        list.attributes()?.get("activeObjective").map(str::to_owned)
                }
                _ => {}
            }
            while let Some(item) = self.xml.child(&list)? {
                match self.list_item(&item) {
                    Err(fault) if fault.is_local && self.content.faults.len() < MOST_PROBLEMS => {
                        self.content.faults.push(fault);
                        self.content.unreadable.extend(item.attributes().map(|all| all.text("id")));
                    }
                    outcome => outcome?,
                }
            }
        }
        Ok(())
    }

    fn list_item(&mut self, item: &Element) -> Result<(), Fault> {
        let attributes = item.attributes()?;
        match item.name() {
            "compartment" => {
                self.content.compartment_names.insert(attributes.required("id")?, attributes.text("name"));
                self.content
                    .values
                    .insert(attributes.required("id")?, attributes.number("size").unwrap_or_default());
            }
            "parameter" => {
                let (id, value) = (attributes.required("id")?, attributes.number("value")?);
                match self.content.values.insert(id.clone(), value) {
                    Some(first) if first.is_some() && first != value => {
                        return Err(
                            item.fault(format!("the parameter id {id} is already used, for another value"))
                        );
                    }
                    Some(_) => self.content.warnings.push((
                        item.line,
                        id.clone(),
                        format!("the parameter id {id} is already used"),
                    )),
                    None => {}
                }
            }
            "initialAssignment" | "assignmentRule" => {
                let symbol = attributes.get("symbol").or(attributes.get("variable")).unwrap_or_default();
                let formula = math::parse(&mut self.xml, item, 0)?;
                // Level 3 Version 2 allows one with no formula, which changes nothing.
                if !matches!(&formula, math::Math::Element(_, parts) if parts.is_empty()) {
                    self.content.computed.insert(symbol.to_owned(), formula);
                }
            }
            "rateRule" => _ = self.content.changing.insert(attributes.text("variable")),
            "event" => {
                while let Some(part) = self.xml.descendant(item)? {
                    self.content.changing.extend(part.attributes()?.get("variable").map(str::to_owned));
                }
            }
            "species" => self.species(item, &attributes)?,
            "reaction" => self.reaction(item, &attributes)?,
            "geneProduct" => {
                let mut gene = self.described(item, &attributes)?;
                if gene.name.is_empty() || gene.name == gene.id {
                    gene.name = attributes.text("label");
                }
                self.content.gene_products.push(gene);
            }
            "fluxBound" => self.flux_bound(item, &attributes)?,
            "objective" => self.objective(item, &attributes)?,
            "group" => self.group(item, &attributes)?,
            "userDefinedConstraint" | "submodel" => {
                let kind =
                    if item.name() == "submodel" { "comp submodel" } else { "fbc user-defined constraint" };
                return Err(
                    item.fault(unsupported(format!("the {kind} {}", attributes.text("id")).trim_end()))
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn species(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let species = Species {
            common: self.described(element, attributes)?,
            compartment: attributes.get("compartment").map(str::to_owned),
            formula: attributes.get("chemicalFormula").map(str::to_owned),
            charge: attributes.number("charge").unwrap_or(Some(f64::NAN)),
            is_boundary: attributes.flag("boundaryCondition")?.unwrap_or(false),
        };
        let amount = ["initialConcentration", "initialAmount"]
            .into_iter()
            .find_map(|name| attributes.number(name).ok()?);
        self.content.values.extend(amount.map(|amount| (species.common.id.clone(), Some(amount))));
        self.content.species.push(species);
        Ok(())
    }

    fn reaction(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let mut reaction = Reaction {
            common: common(element, attributes)?,
            is_irreversible: attributes.flag("reversible")? == Some(false),
            lower_parameter: attributes.get("lowerFluxBound").map(str::to_owned),
            upper_parameter: attributes.get("upperFluxBound").map(str::to_owned),
            ..Reaction::default()
        };
        while let Some(child) = self.xml.child(element)? {
            match child.name() {
                "listOfReactants" => self.participants(&child, -1.0, &mut reaction)?,
                "listOfProducts" => self.participants(&child, 1.0, &mut reaction)?,
                "geneProductAssociation" => reaction.rule = self.operands(&child, 0)?.pop(),
                "kineticLaw" => self.kinetic_law(&child, &mut reaction)?,
                _ => self.description(&child, &mut reaction.common)?,
            }
        }
        self.content.reactions.push(reaction);
        Ok(())
    }

    fn participants(&mut self, list: &Element, sign: f64, reaction: &mut Reaction) -> Result<(), Fault> {
        while let Some(element) = self.xml.descendant(list)? {
            match element.name() {
                "speciesReference" => {
                    let attributes = element.attributes()?;
                    let (id, amount) = (
                        attributes.get("id").map(str::to_owned),
                        attributes.number("stoichiometry")?.unwrap_or(1.0),
                    );
                    self.content.values.extend(id.clone().map(|id| (id, Some(amount))));
                    let species = attributes.required("species")?;
                    reaction.participants.push(Participant {
                        id,
                        species,
                        sign,
                        amount,
                        math: None,
                        line: element.line,
                    });
                }
                "stoichiometryMath" => {
                    if let Some(participant) = reaction.participants.last_mut() {
                        participant.math = Some(self.content.coefficients.len());
                        self.content.coefficients.push(math::parse(&mut self.xml, &element, 0)?);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn kinetic_law(&mut self, law: &Element, reaction: &mut Reaction) -> Result<(), Fault> {
        reaction.has_kinetic_law = true;
        while let Some(element) = self.xml.descendant(law)? {
            if matches!(element.name(), "parameter" | "localParameter") {
                let attributes = element.attributes()?;
                if let Some(value) = attributes.number("value")? {
                    let id = attributes.get("id").or(attributes.get("name")).unwrap_or_default();
                    reaction.kinetic_parameters.push((id.to_owned(), value));
                }
            }
        }
        Ok(())
    }

    /// The rules that are children of `parent`, in the form of any fbc version.
    fn operands(&mut self, parent: &Element, depth: usize) -> Result<Vec<GeneRule<String>>, Fault> {
        if depth > MAX_RULE_DEPTH {
            return Err(parent.fault(format!("a gene rule nests more than {MAX_RULE_DEPTH} levels deep")));
        }
        let mut operands = Vec::new();
        while let Some(child) = self.xml.child(parent)? {
            operands.extend(match child.name() {
                "and" => GeneRule::join(GeneRule::And, self.operands(&child, depth + 1)?),
                "or" => GeneRule::join(GeneRule::Or, self.operands(&child, depth + 1)?),
                "geneProductRef" => Some(GeneRule::Gene(child.attributes()?.required("geneProduct")?)),
                "gene" => Some(GeneRule::Gene(child.attributes()?.required("reference")?)),
                _ => None,
            });
        }
        Ok(operands)
    }

    /// fbc version 1 keeps gene rules in the model's annotation.
    fn gene_associations(&mut self, annotation: &Element) -> Result<(), Fault> {
        while let Some(element) = self.xml.descendant(annotation)? {
            if element.name() == "geneAssociation" {
                let reaction = element.attributes()?.required("reaction")?;
                if let Some(rule) = self.operands(&element, 0)?.pop() {
                    self.content.gene_associations.insert(reaction, rule);
                }
            }
        }
        Ok(())
    }

    fn flux_bound(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let value = attributes.number("value")?;
        let (lower, upper) = match attributes.required("operation")?.as_str() {
            "greaterEqual" | "greater" => (value, None),
            "lessEqual" | "less" => (None, value),
            "equal" => (value, value),
            other => return Err(element.fault(format!("\"{other}\" is not a flux bound operation"))),
        };
        let bounds = self.content.flux_bounds.entry(attributes.required("reaction")?).or_default();
        bounds.push(FluxBound { lower, upper, line: element.line });
        Ok(())
    }

    fn objective(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let minimise = attributes.parsed("type", "maximize or minimize", |value| match value {
            "maximize" => Some(false),
            "minimize" => Some(true),
            _ => None,
        })?;
        let mut terms = Vec::new();
        while let Some(term) = self.xml.descendant(element)? {
            if term.name() == "fluxObjective" {
                let attributes = term.attributes()?;
                terms.push(ObjectiveTerm {
                    reaction: attributes.required("reaction")?,
                    coefficient: attributes.number("coefficient")?.unwrap_or(1.0),
                    is_quadratic: attributes.get("variableType") == Some("quadratic"),
                    line: term.line,
                });
            }
        }
        let objective = Objective {
            id: attributes.text("id"),
            minimise: minimise.unwrap_or(false),
            terms,
            line: element.line,
        };
        self.content.objectives.push(objective);
        Ok(())
    }

    fn group(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let mut members = Vec::new();
        while let Some(member) = self.xml.descendant(element)? {
            if member.name() == "member" {
                let attributes = member.attributes()?;
                members.extend(attributes.get("idRef").or(attributes.get("metaIdRef")).map(str::to_owned));
            }
        }
        if let Some(name) = attributes.get("name").or(attributes.get("id")) {
            self.content.groups.push(Group { name: name.to_owned(), members });
        }
        Ok(())
    }

    /// An element whose only children of interest are its notes and annotation.
    fn described(&mut self, element: &Element, attributes: &Attributes) -> Result<Common, Fault> {
        let mut common = common(element, attributes)?;
        while let Some(child) = self.xml.child(element)? {
            self.description(&child, &mut common)?;
        }
        Ok(common)
    }

    fn description(&mut self, part: &Element, owner: &mut Common) -> Result<(), Fault> {
        while let Some(element) = self.xml.descendant(part)? {
            match (part.name(), element.name()) {
                ("annotation", "li") => {
                    owner.annotations.add_uri(element.attributes()?.get("resource").unwrap_or_default())
                }
                ("notes", "p") => {
                    if let Some((key, value)) = self.xml.text(&element, "")?.split_once(':')
                        && !value.trim().is_empty()
                    {
                        owner.notes.push((key.trim().to_owned(), value.trim().to_owned()));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn common(element: &Element, attributes: &Attributes) -> Result<Common, Fault> {
    let mut common = Common {
        id: attributes.required("id")?,
        name: attributes.text("name"),
        metaid: attributes.get("metaid").map(str::to_owned),
        line: element.line,
        ..Common::default()
    };
    if let Some(term) = attributes.get("sboTerm") {
        common.annotations.add("sbo", term);
    }
    Ok(common)
}
