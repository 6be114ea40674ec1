//! The streaming pass: XML in, [`Document`] out.

use std::io::BufRead;

use super::document::{
    Common, Content, Document, FluxBound, Group, Objective, ObjectiveTerm, Participant, Reaction, Species,
};
use crate::formats::Fault;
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
                self.list_item(&item)?;
            }
        }
        Ok(())
    }

    fn list_item(&mut self, item: &Element) -> Result<(), Fault> {
        let attributes = item.attributes()?;
        match item.name() {
            "compartment" => {
                self.content.compartment_names.insert(attributes.required("id")?, attributes.text("name"));
            }
            "parameter" => {
                self.content.parameters.insert(attributes.required("id")?, attributes.number("value")?);
            }
            "initialAssignment" => {
                self.content.computed.insert(attributes.text("symbol"), item.line);
            }
            "assignmentRule" => {
                self.content.computed.insert(attributes.text("variable"), item.line);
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
            "userDefinedConstraint" => return Err(unsupported(item.line, "an fbc user-defined constraint")),
            "submodel" => return Err(unsupported(item.line, "a submodel of the comp package")),
            _ => {}
        }
        Ok(())
    }

    fn species(&mut self, element: &Element, attributes: &Attributes) -> Result<(), Fault> {
        let species = Species {
            common: self.described(element, attributes)?,
            compartment: attributes.required("compartment")?,
            formula: attributes.get("chemicalFormula").map(str::to_owned),
            charge: attributes.number("charge")?.filter(|charge| charge.is_finite()),
            is_boundary: attributes.flag("boundaryCondition")?.unwrap_or(false),
        };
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
                    reaction.participants.push(Participant {
                        id: attributes.get("id").map(str::to_owned),
                        species: attributes.required("species")?,
                        coefficient: sign * attributes.number("stoichiometry")?.unwrap_or(1.0),
                        line: element.line,
                    });
                }
                "stoichiometryMath" => {
                    return Err(unsupported(element.line, "a stoichiometry given as a formula"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn kinetic_law(&mut self, law: &Element, reaction: &mut Reaction) -> Result<(), Fault> {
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
                    if let Some((key, value)) = self.xml.text(&element)?.split_once(':')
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

/// Ignoring such a construct would change the fluxes, and so give wrong verdicts.
pub fn unsupported(line: u32, what: &str) -> Fault {
    Fault::at(line, format!("{what} is not supported, and ignoring it would change the model"))
}
