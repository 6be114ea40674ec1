//! Which reactions make the network inconsistent.

use super::{Diagnosis, diagram, named, net_equation, related, steps_in_words};
use crate::analysis::balance::Balance;
use crate::analysis::causes::Route;
use crate::analysis::causes::inconsistency::{Leak, Suspect};
use crate::checks::prelude::*;
use crate::lp::SolverError;

pub fn diagnose(facts: &Facts) -> Result<Diagnosis, SolverError> {
    let (model, mut diagnosis) = (facts.model(), Diagnosis::default());
    let Some(found) = facts.inconsistency()? else {
        diagnosis.remarks.push("No set of reactions could be confirmed as the cause.".to_owned());
        return Ok(diagnosis);
    };
    let culprits: Vec<_> = found.culprits.iter().map(|culprit| culprit.reaction).collect();
    let (remark, role) = match &culprits[..] {
        [only] => (
            format!("Without {} the rest is consistent.", only.id(model)),
            "Without it, the rest is consistent.".to_owned(),
        ),
        all => (
            format!("Without {} the rest is consistent.", text::counted(all.len(), "reaction")),
            format!("It is one of {} to mend.", all.len()),
        ),
    };
    diagnosis.remarks.push(remark);
    diagnosis.remarks.extend(
        found.stopped_early.then(|| "The search stopped early, so some of them may be needless.".to_owned()),
    );
    let finding = |suspect: &Suspect, role: &str| {
        suspect.reaction.finding(model, format!("{} {role}", evidence(facts, suspect)).trim_start())
    };
    diagnosis.findings.extend(found.culprits.iter().map(|culprit| finding(culprit, &role)));
    for (rival, culprit) in &found.alternatives {
        let role = format!("Removing it in place of {} works too.", culprit.id(model));
        diagnosis.findings.push(related(model, finding(rival, &role), &[*culprit]));
    }
    if let Some(leak) = &found.leak {
        describe_leak(facts, leak, &mut diagnosis);
    }
    Ok(diagnosis)
}

fn evidence(facts: &Facts, suspect: &Suspect) -> String {
    let model = facts.model();
    let by_formulas = match facts.mass_balance(suspect.reaction) {
        Balance::Off(net) => return super::balance::describe_mass(facts, suspect.reaction, &net),
        Balance::Unknown(lacking) if lacking.len() < model[suspect.reaction].stoichiometry.len() => {
            format!(
                "There is no formula for {}.",
                text::some_of(&Vec::from_iter(lacking.iter().map(|&each| named(model, each))), 2)
            )
        }
        _ => String::new(),
    };
    let repair = suspect.repair.map(|(metabolite, new)| {
        let old = model[suspect.reaction].coefficient(metabolite);
        format!(
            " It would conserve mass with a coefficient of {} for {}, not {}.",
            text::number(new),
            metabolite.id(model),
            text::number(old)
        )
    });
    by_formulas + &repair.unwrap_or_default()
}

/// Run backwards, a leak is a siphon. It is told in whichever way the bounds allow.
fn describe_leak(facts: &Facts, leak: &Leak, diagnosis: &mut Diagnosis) {
    let model = facts.model();
    let signed =
        |sign: f64| leak.route.iter().map(|&(reaction, flux)| (reaction, sign * flux)).collect::<Route>();
    let can_run = |route: &Route| {
        route.iter().all(|&(reaction, flux)| facts.network().bounds[reaction.0].times(flux).upper > 0.0)
    };
    let (kind, route) = match (can_run(&signed(1.0)), can_run(&signed(-1.0))) {
        (true, _) => ("A leak that can run", signed(1.0)),
        (false, true) => ("A siphon that can run", signed(-1.0)),
        (false, false) => ("A leak, which the present bounds do not let run", signed(1.0)),
    };
    let (net, reactions) = (net_equation(model, &route), Vec::from_iter(route.iter().map(|step| step.0)));
    let note = format!("{kind}: {}. Net: {}.", steps_in_words(model, &route), text::shortened(&net, 300));
    diagnosis.findings.extend(
        leak.net.first().map(|&(metabolite, _)| related(model, metabolite.finding(model, note), &reactions)),
    );
    diagnosis.diagrams.extend(diagram(facts, format!("{kind}: {}", text::shortened(&net, 120)), &route));
}
