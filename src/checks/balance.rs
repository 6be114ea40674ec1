//! Whether each reaction conserves its atoms and charge.

use super::prelude::*;
use crate::analysis::balance::Balance;
use crate::analysis::causes::imbalance::Quantity;
use crate::result::Finding;

/// Names suspect metabolites first, then the unbalanced, then those that cannot be checked.
fn judge<T>(
    facts: &Facts,
    label: &str,
    lacking: &str,
    balance: impl Fn(ReactionIndex) -> Balance<T>,
    quantity: Quantity,
    describe: impl Fn(ReactionIndex, T) -> String,
) -> Outcome {
    let (model, internal) = (facts.model(), &facts.classes().internal);
    let (mut faulty, mut unbalanced, mut unchecked) = (Vec::new(), Vec::new(), Vec::new());
    for &reaction in internal {
        match balance(reaction) {
            Balance::Balanced => continue,
            Balance::Off(difference) => {
                unbalanced.push(reaction.finding(model, describe(reaction, difference)))
            }
            Balance::Unknown(metabolites) => {
                let related = ids(model, &metabolites);
                let note = format!("Cannot be checked: no {lacking} for {}.", text::some_of(&related, 3));
                unchecked.push(Finding { related, ..reaction.finding(model, note) });
            }
        }
        faulty.push(reaction);
    }
    let remark =
        format!("Of these, {} cannot be checked, for lack of a {lacking}.", text::count(unchecked.len()));
    Outcome::listing(model, label, &faulty, internal.len())
        .remark(!unchecked.is_empty(), &remark)
        .findings(causes::balance::culprits(facts, quantity))
        .findings(unbalanced)
        .findings(unchecked)
}

pub fn mass() -> Check {
    Check::new("test_reaction_mass_balance", "Mass balance")
        .checks(
            "That each internal reaction has the same atoms on both sides. One with a missing or unreadable \
             formula counts as unbalanced.",
        )
        .why(
            "A reaction that gains atoms supplies them for free, and one that loses them is a hidden drain. \
             Either distorts yields and can fake growth.",
        )
        .mend(
            "Read the difference per element. Hydrogen alone usually means a missing proton or a formula at \
             the wrong pH; H2O means missing water. If several reactions are off by the same amount, \
             suspect a formula that they share.",
        )
        .paper(papers::THIELE)
        .severity(Severity::High)
        .lists(Kind::Reaction)
        .judge(|facts| {
            let describe =
                |reaction, net: Vec<(&str, f64)>| causes::balance::describe_mass(facts, reaction, &net);
            Ok(judge(
                facts,
                "Internal reactions not balanced in mass",
                "readable formula",
                |reaction| facts.mass_balance(reaction),
                Quantity::Mass,
                describe,
            ))
        })
}

pub fn charge() -> Check {
    Check::new("test_reaction_charge_balance", "Charge balance")
        .checks(
            "That each internal reaction has the same charge on both sides. With fbc a missing charge \
             counts as 0; without it, the reaction counts as unbalanced.",
        )
        .why(
            "Lost charge is lost protons or electrons. It can build a gradient or reduce a cofactor for \
             free, and so make ATP from nothing.",
        )
        .mend("Add the missing protons or electron carrier, or set each charge to that of the formula given.")
        .paper(papers::THIELE)
        .severity(Severity::Medium)
        .lists(Kind::Reaction)
        .judge(|facts| {
            let model = facts.model();
            let assumed = model
                .metabolite_indices()
                .filter(|&each| model[each].charge.is_none() && model.balancing_charge(each).is_some())
                .count();
            let describe = |_, net| format!("Products minus reactants: charge {}.", text::signed(net));
            let outcome = judge(
                facts,
                "Internal reactions not balanced in charge",
                "charge",
                |reaction| facts.charge_balance(reaction),
                Quantity::Charge,
                describe,
            );
            Ok(outcome.remark(
                assumed > 0,
                &format!("A missing charge was counted as 0 for {}.", text::counted(assumed, "metabolite")),
            ))
        })
}
