//! Energy-generating cycles and loops, step by step.

use super::{Diagnosis, diagram, net_equation, related, steps_in_words};
use crate::analysis::causes::Route;
use crate::analysis::causes::directions::Closure;
use crate::checks::prelude::*;
use crate::lp::SolverError;

const MOST_LOOPS_DRAWN: usize = 8;

/// The remedy is for all carriers, so it is told with the first that has a cycle.
pub fn energy(facts: &Facts, label: &str, cycle: &Route, is_first: bool) -> Result<Diagnosis, SolverError> {
    let (model, net) = (facts.model(), net_equation(facts.model(), cycle));
    let mut diagnosis = if is_first { closures(facts)? } else { Diagnosis::default() };
    diagnosis.remarks.insert(0, format!("Net: {net}."));
    let note = |flux: f64| {
        format!(
            "Runs {} in the cycle, at {}.",
            if flux > 0.0 { "forwards" } else { "backwards" },
            text::number(flux.abs())
        )
    };
    diagnosis.findings.extend(cycle.iter().map(|&(reaction, flux)| reaction.finding(model, note(flux))));
    diagnosis.diagrams.extend(diagram(facts, format!("A cycle that recharges {label}: {net}"), cycle));
    Ok(diagnosis)
}

fn closures(facts: &Facts) -> Result<Diagnosis, SolverError> {
    let (model, found) = (facts.model(), facts.energy_closures()?);
    let action = |closure: &Closure| match (model[closure.reaction].is_reversible(), closure.forward) {
        (true, false) => "Stop it from running backwards (lower bound 0).",
        (true, true) => "Stop it from running forwards (upper bound 0).",
        (false, _) => "Correct or remove it; no step of its cycle is reversible.",
    };
    let effect = match (found.is_complete, found.needed.len()) {
        (true, 1) => "That ends all energy-generating cycles.".to_owned(),
        (true, count) => {
            format!("It is one of {count} changes that together end all energy-generating cycles.")
        }
        (false, count) => {
            format!("It is one of {count} changes found before the search stopped; more are needed.")
        }
    };
    let growth = found
        .growth
        .map(|(before, after)| {
            format!(" The objective then goes from {} to {}.", text::number(before), text::flux(after))
        })
        .unwrap_or_default();
    let needed = found.needed.iter().enumerate().map(|(place, closure)| {
        closure
            .reaction
            .finding(model, format!("{} {effect}{}", action(closure), if place == 0 { &growth } else { "" }))
    });
    let others = found.alternatives.iter().map(|closure| {
        closure.reaction.finding(model, format!("{} That alone would end them too.", action(closure)))
    });
    Ok(Diagnosis { findings: needed.chain(others).collect(), ..Diagnosis::default() })
}

pub fn loops(facts: &Facts, reactions: &[ReactionIndex]) -> Result<Diagnosis, SolverError> {
    let (model, groups, mut diagnosis) = (facts.model(), facts.loop_groups(reactions)?, Diagnosis::default());
    diagnosis.remarks.push(format!("They form {}.", text::counted(groups.len(), "independent group")));
    for (number, group) in (1..).zip(&groups) {
        let size = format!("Group {number} has {}", text::counted(group.reactions.len(), "reaction"));
        let note = match (&group.example, group.is_shortest) {
            (Some(route), true) => format!("{size}. Its shortest loop: {}.", steps_in_words(model, route)),
            (Some(route), false) => format!(
                "{size}. The shortest loop found before the search stopped: {}.",
                steps_in_words(model, route)
            ),
            (None, _) => format!("{size}. The search stopped before it found an example."),
        };
        let subject =
            group.example.iter().flatten().map(|step| step.0).chain(group.reactions.iter().copied()).next();
        diagnosis
            .findings
            .extend(subject.map(|subject| related(model, subject.finding(model, note), &group.reactions)));
        let drawn = group.example.as_ref().filter(|_| diagnosis.diagrams.len() < MOST_LOOPS_DRAWN);
        diagnosis
            .diagrams
            .extend(drawn.and_then(|route| diagram(facts, format!("A loop of group {number}"), route)));
    }
    Ok(diagnosis)
}
