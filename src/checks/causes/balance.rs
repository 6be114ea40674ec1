//! What would balance a reaction.

use super::related;
use crate::analysis::causes::imbalance::Quantity;
use crate::checks::prelude::*;
use crate::result::Finding;

/// The metabolites whose formula or charge explains several imbalances.
pub fn culprits(facts: &Facts, quantity: Quantity) -> Vec<Finding> {
    let model = facts.model();
    let finding = |culprit: crate::analysis::causes::imbalance::Culprit| {
        let metabolite = &model[culprit.metabolite];
        let (noun, present) = match quantity {
            Quantity::Mass => {
                ("formula", metabolite.formula.as_ref().map(|formula| formula.text().to_owned()))
            }
            Quantity::Charge => ("charge", metabolite.charge.map(text::number)),
        };
        let breaks = if culprit.breaks > 0 {
            format!(", but {} no longer would", text::counted(culprit.breaks, "other"))
        } else {
            String::new()
        };
        let note = format!(
            "With the {noun} {} in place of {}, {} would balance ({}){breaks}.",
            culprit.value,
            present.as_deref().unwrap_or("none"),
            text::counted(culprit.mends.len(), "reaction"),
            text::some_of(&ids(model, &culprit.mends), 4)
        );
        related(model, culprit.metabolite.finding(model, note), &culprit.mends)
    };
    facts.imbalance_culprits(quantity).into_iter().map(finding).collect()
}

pub fn describe_mass(facts: &Facts, reaction: ReactionIndex, net: &[(&str, f64)]) -> String {
    let differences: Vec<_> =
        net.iter().map(|&(element, amount)| format!("{element} {}", text::signed(amount))).collect();
    let remedy = facts
        .closing_protons_and_water(reaction)
        .map(|(protons, water)| format!(" To balance it, {}.", additions(protons, water)));
    format!("Products minus reactants: {}.{}", differences.join(", "), remedy.unwrap_or_default())
}

/// For example, `add 1 H+ to the products`.
pub fn additions(protons: f64, water: f64) -> String {
    let addition = |(amount, what): (f64, &str)| {
        format!("{} {what} to the {}", amount.abs(), if amount > 0.0 { "products" } else { "reactants" })
    };
    format!(
        "add {}",
        [(protons, "H+"), (water, "H2O")]
            .into_iter()
            .filter(|it| it.0 != 0.0)
            .map(addition)
            .collect::<Vec<_>>()
            .join(" and ")
    )
}
