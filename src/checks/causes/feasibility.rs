//! The bounds and balances that leave a model no steady state.

use super::Diagnosis;
use crate::analysis::causes::infeasibility::Limit;
use crate::checks::prelude::*;
use crate::flux::Network;
use crate::lp::SolverError;

pub fn diagnose(facts: &Facts, network: &Network) -> Result<Diagnosis, SolverError> {
    let (model, conflict, mut diagnosis) = (facts.model(), facts.conflict(network)?, Diagnosis::default());
    diagnosis.remarks.push(match conflict.limits.len() {
        0 => "No conflicting set could be confirmed.".to_owned(),
        count => format!(
            "{} and {} conflict.",
            text::counted(count, "bound"),
            text::counted(conflict.balances.len(), "balance")
        ),
    });
    let change = |limit: &Limit| {
        format!(
            "the {} bound of {} at {}",
            if limit.is_lower { "lower" } else { "upper" },
            limit.reaction.id(model),
            text::number(limit.value)
        )
    };
    for (place, relaxation) in conflict.relaxations.iter().enumerate() {
        let changes = text::some_of(&Vec::from_iter(relaxation.iter().map(change)), 6);
        diagnosis.remarks.push(if place == 0 {
            format!("It has one with {changes}.")
        } else {
            format!("Or, the smallest change of all, with {changes}.")
        });
    }
    let describe = |limit: &Limit| {
        let (side, value) = (if limit.is_lower { "at least" } else { "at most" }, text::number(limit.value));
        let eased = conflict
            .relaxations
            .first()
            .into_iter()
            .flatten()
            .find(|it| it.reaction == limit.reaction && it.is_lower == limit.is_lower);
        let eased =
            eased.map(|it| format!(" The rest allows only {}.", text::number(it.value))).unwrap_or_default();
        match (limit.is_forcing(), limit.value == 0.0) {
            (true, _) => format!("It is forced to carry {side} {value}.{eased}"),
            (false, false) => format!("Its flux must be {side} {value}."),
            (false, true) => {
                format!("It cannot run {}.", if limit.is_lower { "backwards" } else { "forwards" })
            }
        }
    };
    // Each forced flux that must give way is in some conflict, if not in the one shown.
    let mut limits = conflict.limits.clone();
    for eased in conflict
        .relaxations
        .first()
        .into_iter()
        .flatten()
        .filter(|eased| conflict.limits.iter().all(|it| it.reaction != eased.reaction))
    {
        let bounds = network.bounds[eased.reaction.0];
        limits.insert(
            limits.partition_point(Limit::is_forcing),
            Limit { value: if eased.is_lower { bounds.lower } else { bounds.upper }, ..*eased },
        );
    }
    diagnosis.findings.extend(limits.iter().map(|limit| limit.reaction.finding(model, describe(limit))));
    diagnosis.findings.extend(conflict.balances.iter().map(|each| each.finding(model, "It must balance.")));
    Ok(diagnosis)
}
