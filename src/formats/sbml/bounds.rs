//! A reaction's flux bounds, from whichever of three places the file keeps them in.

use super::document::{Content, Reaction};
use super::parse::unsupported;
use crate::formats::Fault;
use crate::model::DEFAULT_BOUND;

pub fn bounds(content: &Content, has_fbc: bool, reaction: &Reaction) -> Result<(f64, f64), Fault> {
    let (mut lower, mut upper) = if has_fbc {
        (
            parameter(content, reaction, &reaction.lower_parameter)?,
            parameter(content, reaction, &reaction.upper_parameter)?,
        )
    } else {
        (reaction.kinetic_parameter("LOWER_BOUND"), reaction.kinetic_parameter("UPPER_BOUND"))
    };
    let (id, mut line) = (&reaction.common.id, reaction.common.line);
    for bound in content.flux_bounds.get(id).into_iter().flatten() {
        // Each fluxBound is a constraint of its own, so the tightest holds.
        lower = lower.into_iter().chain(bound.lower).reduce(f64::max);
        upper = upper.into_iter().chain(bound.upper).reduce(f64::min);
        line = bound.line;
    }
    let lower = lower.unwrap_or(if reaction.is_irreversible { 0.0 } else { -DEFAULT_BOUND });
    let upper = upper.unwrap_or(DEFAULT_BOUND);
    if lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY {
        // Adding zero turns -0 into 0.
        Ok((lower + 0.0, upper + 0.0))
    } else {
        Err(Fault::at(
            line,
            format!("no flux fits the bounds of reaction {id}: lower {lower}, upper {upper}"),
        ))
    }
}

fn parameter(
    content: &Content,
    reaction: &Reaction,
    parameter: &Option<String>,
) -> Result<Option<f64>, Fault> {
    let Some(parameter) = parameter else {
        return Ok(None);
    };
    if let Some(&line) = content.computed.get(parameter) {
        return Err(unsupported(line, &format!("computing the flux bound {parameter} from a formula")));
    }
    let problem = match content.parameters.get(parameter) {
        Some(&Some(value)) => return Ok(Some(value)),
        Some(None) => "has no value",
        None => "is not defined",
    };
    let cause = format!(
        "reaction {} takes a flux bound from parameter {parameter}, which {problem}",
        reaction.common.id
    );
    Err(Fault::at(reaction.common.line, cause))
}
