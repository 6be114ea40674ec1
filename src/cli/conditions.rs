//! The flags that set the conditions of a flux analysis.

use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::analysis::{Facts, Scenario};
use crate::custom::experiments::read_medium;
use crate::output::{check_destination, write_atomically};
use crate::simulation::program::Program;

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Conditions")]
pub struct Flags {
    /// A table with the columns exchange and uptake; all other uptake is closed
    #[arg(long, value_name = "FILE")]
    medium: Option<PathBuf>,

    /// Maximise this reaction in place of the model's objective
    #[arg(long, value_name = "ID")]
    objective: Option<String>,

    /// Set a reaction's bounds, after the medium; a side that is left out stays. Can be repeated
    #[arg(long, value_name = "ID=LO:HI", value_parser = bound)]
    bound: Vec<Bound>,

    /// Also save the plain problem for another solver: as MPS if the name ends in .mps, else as LP
    #[arg(long, value_name = "FILE")]
    write_lp: Option<PathBuf>,
}

type Bound = (String, Option<f64>, Option<f64>);

fn bound(text: &str) -> Result<Bound, &'static str> {
    const FORM: &str = "expected ID=LO:HI, such as EX_o2_e=0:1000";
    let (id, range) = text.rsplit_once('=').ok_or(FORM)?;
    let (lower, upper) = range.split_once(':').ok_or(FORM)?;
    let side = |text: &str| {
        let number = |text: &str| text.parse::<f64>().ok().filter(|number| !number.is_nan()).ok_or(FORM);
        Some(text.trim()).filter(|text| !text.is_empty()).map(number).transpose()
    };
    Ok((id.trim().to_owned(), side(lower)?, side(upper)?))
}

impl Flags {
    /// Also writes the problem, if that was asked for.
    pub fn scenario<'a>(&self, facts: &'a Facts, model_file: &Path) -> Result<Scenario<'a>, Failure> {
        let (mut scenario, reactions) = (facts.scenario(), facts.model().reaction_lookup());
        if facts.model().is_kinetic {
            console::warning("this is a kinetic model, so its flux bounds are only defaults");
        }
        if let Some(path) = &self.medium {
            scenario = scenario.medium(
                &read_medium(path, facts.model()).map_err(|messages| Failure { messages, exit_code: 1 })?,
            );
        }
        for (id, lower, upper) in &self.bound {
            let reaction = reactions.find(id).map_err(Failure::usage)?;
            let present = scenario.problem().0.bounds[reaction.0];
            let (lower, upper) = (lower.unwrap_or(present.lower), upper.unwrap_or(present.upper));
            if lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY {
                return Err(Failure::usage(format!(
                    "no flux fits the bounds of {id}: lower {lower}, upper {upper}"
                )));
            }
            scenario = scenario.bounds(reaction, lower, upper);
        }
        if let Some(id) = &self.objective {
            scenario = scenario.maximise(reactions.find(id).map_err(Failure::usage)?);
        } else if !scenario.has_objective() {
            console::warning(
                "the model has no objective, so any steady state is optimal; --objective gives it one",
            );
        }
        if let Some(path) = &self.write_lp {
            check_destination(path, &Vec::from_iter([model_file].into_iter().chain(self.medium.as_deref())))?;
            let (program, is_mps) = (
                Program::new(facts.model(), &scenario),
                path.extension().is_some_and(|end| end.eq_ignore_ascii_case("mps")),
            );
            write_atomically(path, if is_mps { program.mps() } else { program.lp() }.as_bytes())?;
        }
        Ok(scenario)
    }
}
