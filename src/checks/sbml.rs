//! The form of the SBML file.

use super::prelude::*;
use crate::model::SbmlDialect;

fn of_dialect(facts: &Facts, judge: impl FnOnce(SbmlDialect) -> Outcome) -> Outcome {
    facts.model().sbml.map_or_else(|| Outcome::skipped("The model was not read from SBML."), judge)
}

pub fn level() -> Check {
    Check::new("test_sbml_level", "SBML level")
        .checks("That the file is SBML Level 3.")
        .why("Earlier levels have no place for flux bounds, gene rules or formulas. Tools hide them in notes and kinetic laws, each in its own way, and other tools lose them.")
        .mend("Load the model in a current COBRA tool and save it as Level 3 with the fbc package.")
        .paper(papers::KEATING)
        .format(Format::Raw)
        .judge(|facts| {
            Ok(of_dialect(facts, |dialect| {
                let name = format!("SBML Level {} Version {}", dialect.level, dialect.version);
                Outcome::new(dialect.level == 3, format!("The file is {name}.")).data(name)
            }))
        })
}

pub fn fbc() -> Check {
    Check::new("test_fbc_presence", "Flux balance package")
        .checks("That the file uses SBML's flux balance constraints (fbc) package.")
        .why("fbc is the standard way to state bounds, objectives, gene rules, formulas and charges, so that every tool reads the same model.")
        .mend("Save the model with fbc version 2, which current COBRA tools write by default.")
        .paper(papers::OLIVIER)
        .format(Format::Raw)
        .judge(|facts| {
            Ok(of_dialect(facts, |dialect| match dialect.fbc_version {
                Some(version) => Outcome::new(true, format!("The file uses fbc version {version}.")).data(true),
                None => Outcome::new(false, "The file does not use fbc.").data(false),
            }))
        })
}
