//! Hands a model to cobrapy, as a temporary file.

use std::fs::File;
use std::io::{self, Read};

use serde_json::{Map, Value, json};
use tempfile::{Builder, TempPath};

use super::unpack::decompress;
use crate::model::{Annotations, Model, Origin};

/// The SBML that the model came from if that can be had again and cobrapy reads it alike, since users'
/// tests may look at notes that a [`Model`] drops; else cobrapy's JSON.
pub fn export_for_cobrapy(model: &Model) -> io::Result<TempPath> {
    if !model.constraints.is_empty() {
        return Err(io::Error::other(format!(
            "it has {}, which cobrapy reads from no file, so the tests would see other fluxes",
            crate::text::counted(model.constraints.len(), "coupling or user-defined constraint")
        )));
    }
    let origin = model.origin.as_ref().filter(|_| model.sbml.is_some() && !model.is_irregular_sbml);
    let source: Option<Box<dyn Read>> = match origin {
        Some(Origin::File(path)) if path.is_file() => Some(Box::new(File::open(path)?)),
        Some(Origin::Bytes(bytes)) => Some(Box::new(&bytes[..])),
        _ => None,
    };
    let mut file = Builder::new().suffix(if source.is_some() { ".xml" } else { ".json" }).tempfile()?;
    match source {
        Some(source) => drop(io::copy(&mut decompress(source)?, &mut file)?),
        None => serde_json::to_writer(io::BufWriter::new(&mut file), &cobra_json(model))?,
    }
    Ok(file.into_temp_path())
}

pub fn cobra_json(model: &Model) -> Value {
    let annotation = |annotations: &Annotations| {
        let ids = |ids: &[String]| if let [only] = ids { only.as_str().into() } else { Value::from(ids) };
        annotations.iter().map(|(database, all)| (database.to_owned(), ids(all))).collect::<Map<_, _>>()
    };
    // JSON has no infinity, so cobrapy writes it as text.
    let bound = |value: f64| if value.is_finite() { value.into() } else { Value::from(value.to_string()) };
    let metabolites = model.metabolites.iter().map(|it| {
        let formula = it.formula.as_ref().map(|formula| formula.text());
        json!({ "id": it.id, "name": it.name, "compartment": model[it.compartment].id, "formula": formula, "charge": it.charge, "annotation": annotation(&it.annotations) })
    });
    let reactions = model.reaction_indices().map(|index| {
        let it = &model[index];
        let weight: f64 = model.objective.terms.iter().filter(|term| term.0 == index).map(|term| term.1).sum();
        json!({
            "id": it.id,
            "name": it.name,
            "metabolites": it.stoichiometry.iter().map(|&(metabolite, value)| (model[metabolite].id.clone(), value.into())).collect::<Map<_, _>>(),
            "lower_bound": bound(it.lower),
            "upper_bound": bound(it.upper),
            "gene_reaction_rule": it.rule.as_ref().map(|rule| rule.text(model)).unwrap_or_default(),
            "objective_coefficient": if model.objective.minimise { -weight } else { weight },
            "subsystem": it.subsystems.join("; "),
            "annotation": annotation(&it.annotations),
        })
    });
    json!({
        "id": model.id,
        "name": model.name,
        "compartments": model.compartments.iter().map(|it| (it.id.clone(), it.name.as_str().into())).collect::<Map<_, _>>(),
        "metabolites": Value::from_iter(metabolites),
        "reactions": Value::from_iter(reactions),
        "genes": Value::from_iter(model.genes.iter().map(|it| json!({ "id": it.id, "name": it.name, "annotation": annotation(&it.annotations) }))),
    })
}
