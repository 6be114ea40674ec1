//! Flux that runs with no food.

use super::prelude::*;
use super::presence::not_in_cytosol;
use crate::analysis::energy::{DISSIPATIONS, EnergyCycle, carrier};
use crate::flux;

pub fn loops() -> Check {
    Check::new("test_find_stoichiometrically_balanced_cycles", "Loops")
        .checks("That no reaction can carry flux when all boundary reactions are closed.")
        .why("Flux around a closed loop has no driving force, so thermodynamics forbids it. It makes flux ranges and samples meaningless for the reactions in it.")
        .mend("Remove duplicate routes, or make one step of each loop irreversible where its free energy supports that.")
        .paper(papers::SCHELLENBERGER)
        .severity(Severity::Medium)
        .lists(Kind::Reaction)
        .effort(Effort::Moderate)
        .judge(|facts| Ok(Outcome::listing(facts.model(), "Reactions that can run in a closed loop", &facts.loop_reactions()?, facts.model().reactions.len())))
}

pub fn unbounded_flux() -> Check {
    Check::new("test_find_reactions_unbounded_flux_default_condition", "Unbounded flux")
        .checks("That at the optimum, at most 10% of the reactions that can carry flux can reach the model's usual bound, such as ±1000.")
        .why("Such a flux is limited by an arbitrary number and not by what the cell takes up. The cause is a loop, a wrong direction or an unlimited nutrient.")
        .mend("Break the loops that these reactions are in, and give each nutrient a realistic uptake limit.")
        .paper(papers::MAHADEVAN)
        .severity(Severity::Medium)
        .format(Format::Percent)
        .lists(Kind::Reaction)
        .effort(Effort::Heavy)
        .judge(|facts| {
            let flux = match facts.optimum()? {
                flux::Outcome::Optimal(optimum) => facts.optimal_flux(optimum)?,
                flux::Outcome::Infeasible => return Ok(Outcome::errored("The model has no steady state, so it has no optimum.")),
                flux::Outcome::Unbounded => return Ok(Outcome::errored("Nothing limits the objective, so it has no optimum.")),
            };
            let outcome = Outcome::listing(facts.model(), "Active reactions that can reach the usual bound", &flux.unbounded, flux.can_carry_flux);
            Ok(outcome.passes(10 * flux.unbounded.len() <= flux.can_carry_flux))
        })
}

pub fn energy() -> Check {
    let carriers = || DISSIPATIONS.into_iter().filter_map(carrier);
    Check::new("test_detect_energy_generating_cycles", "Energy-generating cycles")
        .checks("That with all boundary reactions closed, the network cannot recharge ATP or any of 15 other energy carriers in the cytosol. It gives a short cycle for each that it can.")
        .why("Free energy makes the model grow faster than any cell could, and hides the need for whole pathways.")
        .mend("Find the step in the cycle that runs against its free energy, and make it irreversible. Likely ones hydrolyse ATP or diphosphate, or move protons.")
        .fails_as_a_whole()
.paper(papers::FRITZEMEIER)
        .severity(Severity::High)
        .lists(Kind::Reaction)
        .effort(Effort::Moderate)
        .labels(carriers().map(|compound| (compound.key, compound.label)))
        .judge_each(
            move |_| carriers().map(|compound| compound.key.to_owned()).collect(),
            "",
            |facts, place| {
                let model = facts.model();
                let label = carrier(DISSIPATIONS[place]).map_or("", |compound| compound.label);
                Ok(match facts.energy_cycle(place)? {
                    EnergyCycle::Absent(compound) => not_in_cytosol(compound),
                    EnergyCycle::None => Outcome::new(true, format!("No cycle recharges {label}.")).data(Vec::<String>::new()),
                    EnergyCycle::Found(cycle) => {
                        let reactions: Vec<_> = cycle.iter().map(|step| step.0).collect();
                        let note = |flux: f64| format!("Runs {} at {} per {label}.", if flux > 0.0 { "forwards" } else { "backwards" }, text::number(flux.abs()));
                        Outcome::new(false, format!("A cycle of {} recharges {label} with no food.", text::counted(cycle.len(), "reaction")))
                            .metric(cycle.len() as f64 / model.reactions.len() as f64)
                            .data(ids(model, &reactions))
                            .findings(cycle.iter().map(|&(reaction, flux)| reaction.finding(model, note(flux))))
                    }
                })
            },
        )
}
