//! Whether the network as a whole conserves mass.

use super::prelude::*;

/// The search is per metabolite, and a few sets are enough to start from.
const METABOLITES_WITH_SETS: usize = 10;

pub fn consistency() -> Check {
    Check::new("test_stoichiometric_consistency", "Stoichiometric consistency")
        .checks(
            "That every metabolite can be given a positive mass which all internal reactions conserve. It \
             needs no formulas.",
        )
        .why(
            "Otherwise some combination of reactions makes matter from nothing or destroys it, and the \
             solver will use that to inflate yields.",
        )
        .mend(
            "Balance the reactions that the findings name; one is enough to affect hundreds of metabolites. \
             Mark reactions that are unbalanced on purpose as biomass (SBO:0000629).",
        )
        .paper(papers::GEVORGYAN)
        .severity(Severity::High)
        .format(Format::Percent)
        .effort(Effort::Leading)
        .judge(|facts| {
            let unconserved = facts.unconserved_metabolites()?.len();
            let message = match unconserved {
                0 => "Internal reactions conserve mass.".to_owned(),
                _ => format!(
                    "Internal reactions can create or destroy mass, which affects {}.",
                    text::counted(unconserved, "metabolite")
                ),
            };
            Ok(Outcome::new(unconserved == 0, message)
                .data(unconserved == 0)
                .diagnosed(|| causes::inconsistency::diagnose(facts)))
        })
}

pub fn unconserved() -> Check {
    Check::new("test_unconserved_metabolites", "Unconserved metabolites")
        .checks("That no metabolite must have a mass of 0 for internal reactions to conserve mass.")
        .why(
            "These are the metabolites that the network can make from nothing, or make vanish, if its \
             reactions run in either direction.",
        )
        .mend(
            "Start with the simplest on the list, often protons or water, and balance the reactions that \
             they take part in.",
        )
        .paper(papers::GEVORGYAN)
        .severity(Severity::Medium)
        .lists(Kind::Metabolite)
        .judge(|facts| {
            let (model, unconserved) = (facts.model(), facts.unconserved_metabolites()?);
            Ok(Outcome::listing(model, "Unconserved metabolites", unconserved, model.metabolites.len())
                .metric(unconserved.len() as f64))
        })
}

pub fn minimal_sets() -> Check {
    Check::new("test_inconsistent_min_stoichiometry", "Minimal sets made from nothing")
        .checks(
            "That internal reactions can make no set of metabolites from nothing. It gives a minimal set \
             for each of the first ten unconserved metabolites.",
        )
        .why(
            "Each set is the net result of a faulty route, and says what kind of matter the faulty reaction \
             gains or loses.",
        )
        .mend("Look for a reaction that is off by the members of a set, and balance it.")
        .fails_as_a_whole()
        .paper(papers::GEVORGYAN)
        .severity(Severity::Medium)
        .lists(Kind::Metabolite)
        .effort(Effort::Following)
        .judge(|facts| {
            let is_consistent = facts.unconserved_metabolites()?.is_empty();
            let sets: Vec<_> = facts
                .minimal_leaks(METABOLITES_WITH_SETS)?
                .iter()
                .map(|set| ids(facts.model(), set))
                .collect();
            if sets.is_empty() && !is_consistent {
                return Ok(Outcome::errored(
                    "The model is inconsistent by so little that the solver found no set.",
                ));
            }
            let message = format!(
                "Minimal sets of metabolites that can be made from nothing: {}.",
                text::count(sets.len())
            );
            let is_cut = facts.unconserved_metabolites()?.len() > METABOLITES_WITH_SETS;
            let outcome = Outcome::new(is_consistent, message).metric(sets.len() as f64).data(sets);
            Ok(outcome.remark(is_cut, "Only the first ten unconserved metabolites were followed."))
        })
}
