//! Tables of reaction energies and of concentration ranges.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Problems;
use crate::analysis::Facts;
use crate::analysis::thermodynamics::Measurements;
use crate::checks::thermodynamics::{judge_directions, judge_feasibility};
use crate::checks::{Judged, Outcome, Registry};
use crate::formats::{ReadError, Row, Table};
use crate::lp::Bounds;
use crate::model::{Lookup, Model};
use crate::text;

const REACTION_HEADINGS: [&str; 6] = ["reaction", "id", "reaction id", "reaction_id", "rxn", "var1"];
const ENERGY_WORDS: [&str; 7] = ["energy", "dg", "drg", "deltag", "δg", "δrg", "var2"];
const UNCERTAINTY_WORDS: [&str; 5] = ["uncertain", "err", "sd", "std", "sigma"];
/// Tables write "unknown" as a number that no energy comes near, such as 10000000.
const UNKNOWN_FROM: f64 = 1e6;

/// The kJ/mol in one of the unit that `text` names.
pub fn energy_unit(text: &str) -> Result<f64, &'static str> {
    match text.to_lowercase() {
        text if text.contains("kj") => Ok(1.0),
        text if text.contains("kcal") => Ok(4.184),
        _ => Err("expected kJ/mol or kcal/mol"),
    }
}

/// Each with its number, and the id as the file has it.
type Rows<T> = Vec<(usize, String, T)>;

struct Tables {
    energies: Rows<(f64, f64)>,
    concentrations: Rows<Bounds>,
}

type Judge = fn(&Facts, &Measurements) -> Judged;

pub fn apply(
    energies: &Path,
    unit: Option<f64>,
    concentrations: Option<&Path>,
    registry: &mut Registry,
) -> Result<(), Problems> {
    let tables = Arc::new(Tables {
        energies: read_energies(energies, unit)?,
        concentrations: concentrations.map(read_concentrations).transpose()?.unwrap_or_default(),
    });
    let judges: [(_, Judge); 2] = [
        ("test_find_candidate_irreversible_reactions", judge_directions),
        ("test_thermodynamic_feasibility", judge_feasibility),
    ];
    for (place, (id, judge)) in judges.into_iter().enumerate() {
        let tables = Arc::clone(&tables);
        let judge = move |facts: &Facts| {
            let (measured, absent) = tables.resolve(facts.model());
            if measured.energies.is_empty() {
                return Ok(Outcome::errored("The table has an energy for none of the model's reactions."));
            }
            let warning = format!(
                "the thermodynamic tables have ids that the model lacks, left out: {}",
                text::some_of(&absent, 10)
            );
            judge(facts, &measured).map(|outcome| {
                if absent.is_empty() || place > 0 { outcome } else { outcome.warning(warning) }
            })
        };
        registry.amend(id, |check| check.judge(judge));
    }
    Ok(())
}

impl Tables {
    fn resolve(&self, model: &Model) -> (Measurements, Vec<String>) {
        fn known<I: Copy, T: Copy>(
            rows: &[(usize, String, T)],
            lookup: &Lookup<I>,
            absent: &mut Vec<String>,
        ) -> Vec<(I, T)> {
            absent.extend(
                rows.iter()
                    .filter(|row| lookup.get(&row.1).is_none())
                    .map(|row| format!("{} (row {})", row.1, row.0)),
            );
            rows.iter().filter_map(|row| Some((lookup.get(&row.1)?, row.2))).collect()
        }
        let mut absent = Vec::new();
        let energies = known(&self.energies, &model.reaction_lookup(), &mut absent);
        let concentrations =
            known(&self.concentrations, &model.metabolite_lookup(), &mut absent).into_iter().collect();
        (
            Measurements {
                energies: energies.into_iter().map(|(reaction, it)| (reaction, it.0, it.1)).collect(),
                concentrations,
            },
            absent,
        )
    }
}

fn whole(path: &Path, cause: impl Into<String>) -> Problems {
    Problems(vec![ReadError::new(&path.display().to_string(), None, cause)])
}

/// `read` gives `None` for a row that states nothing.
fn rows<T>(
    path: &Path,
    table: &Table,
    id_column: &str,
    read: impl Fn(&Row) -> Result<Option<T>, String>,
) -> Result<Rows<T>, Problems> {
    let (mut rows, mut problems, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for row in &table.rows {
        let id = table.cell(row, id_column);
        let value = match read(row) {
            _ if table.overflows(row) => Err("the row has more cells than the header".to_owned()),
            Ok(Some(_)) if !seen.insert(id) => Err(format!("{id} has a row already")),
            value => value,
        };
        match value {
            Ok(value) => rows.extend(value.map(|value| (row.number, id.to_owned(), value))),
            Err(cause) => {
                problems.push(ReadError::new(&path.display().to_string(), row.number.try_into().ok(), cause))
            }
        }
    }
    if problems.is_empty() { Ok(rows) } else { Err(Problems(problems)) }
}

fn read_energies(path: &Path, unit: Option<f64>) -> Result<Rows<(f64, f64)>, Problems> {
    let attempts = || {
        REACTION_HEADINGS
            .into_iter()
            .map(|heading| Table::read(path, &[heading]).map(|table| (heading, table)))
    };
    let found = attempts()
        .find(Result::is_ok)
        .or_else(|| attempts().next())
        .transpose()
        .map_err(|cause| whole(path, cause))?;
    let (ids, table) = found.ok_or_else(|| whole(path, "it has no column of reactions"))?;
    let has = |heading: &str, words: &[&str]| words.iter().any(|word| heading.contains(word));
    let uncertainty = table.headings().find(|heading| has(heading, &UNCERTAINTY_WORDS));
    let columns = Vec::from_iter(
        table.headings().filter(|&heading| has(heading, &ENERGY_WORDS) && Some(heading) != uncertainty),
    );
    let [energy] = columns[..] else {
        return Err(whole(
            path,
            format!(
                "it needs one column of energies, such as \"energy (kJ/mol)\", and has {}",
                columns.len()
            ),
        ));
    };
    let stated = energy_unit(energy).ok();
    if stated.zip(unit).is_some_and(|(stated, given)| stated != given) {
        return Err(whole(path, "its heading states another unit than --energy-unit"));
    }
    if stated.or(unit).is_none() && !table.headings().any(|heading| heading == "unit") {
        return Err(whole(
            path,
            "it does not state its unit; give --energy-unit kJ/mol or --energy-unit kcal/mol",
        ));
    }
    rows(path, &table, ids, |row| {
        let number = |column: &str| match table.cell(row, column).to_lowercase().as_str() {
            "" | "na" | "n/a" | "nan" => Ok(None),
            _ => {
                table.number(row, column).map(|value| Some(value).filter(|value| value.abs() < UNKNOWN_FROM))
            }
        };
        let Some(value) = number(energy)? else { return Ok(None) };
        let own_unit =
            Some(table.cell(row, "unit")).filter(|text| !text.is_empty()).map(energy_unit).transpose()?;
        let factor = own_unit.or(stated).or(unit).ok_or("the unit is missing")?;
        // An uncertainty that is "unknown" in the same way leaves the energy worthless.
        let is_worthless = uncertainty
            .is_some_and(|column| table.number(row, column).is_ok_and(|spread| spread >= UNKNOWN_FROM));
        let spread = uncertainty.map(number).transpose()?.flatten().unwrap_or(0.0).abs();
        let spread_factor = uncertainty.and_then(|heading| energy_unit(heading).ok()).unwrap_or(factor);
        Ok((!is_worthless).then_some((value * factor, spread * spread_factor)))
    })
}

fn read_concentrations(path: &Path) -> Result<Rows<Bounds>, Problems> {
    let table =
        Table::read(path, &["metabolite", "lower", "upper", "unit"]).map_err(|cause| whole(path, cause))?;
    rows(path, &table, "metabolite", |row| {
        let molar = match table.cell(row, "unit").to_lowercase().trim_end_matches("ol/l") {
            "m" => 1.0,
            "mm" => 1e-3,
            "um" | "µm" | "μm" => 1e-6,
            "nm" => 1e-9,
            _ => return Err("the unit must be M, mM, µM or nM".to_owned()),
        };
        let range = Bounds::new(table.number(row, "lower")?, table.number(row, "upper")?).times(molar);
        let is_sound = range.lower > 0.0 && range.upper.is_finite() && !range.is_empty();
        is_sound.then_some(Some(range)).ok_or("lower must be above 0, and upper no less".to_owned())
    })
}
