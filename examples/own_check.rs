//! gemcheck with one more check.

use std::process::ExitCode;

use gemcheck::{Check, Kind, Outcome, Registry};

fn main() -> Result<ExitCode, gemcheck::DuplicateCheck> {
    let check = Check::new("test_no_essential_blind_spots", "Essential reactions have genes")
        .checks("That every reaction without which the model cannot grow has a gene rule.")
        .why("No knockout can be predicted for such a reaction, and its existence is assumed.")
        .mend("Find its gene, or note that it is spontaneous.")
        .lists(Kind::Reaction)
        .judge(|facts| {
            let model = facts.model();
            let mut essential = Vec::new();
            for &reaction in facts.internal_reactions() {
                if model[reaction].rule.is_none()
                    && facts.scenario().bounds(reaction, 0.0, 0.0).solve()?.growth() < 1e-6
                {
                    essential.push(reaction);
                }
            }
            Ok(Outcome::listing(
                model,
                "Essential reactions without a gene",
                &essential,
                model.reactions.len(),
            ))
        });

    let mut registry = Registry::builtin();
    registry.register(check)?;
    Ok(gemcheck::run_cli(registry))
}
