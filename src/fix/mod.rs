//! Mends an SBML file by changing only the bytes concerned.

mod edit;
mod identifiers;
mod plan;

use crate::analysis::{Facts, Statements};
use crate::formats::{ReadError, read_model_from};
use crate::lp::Limits;

pub use plan::Tally;

/// One mending can uncover another, as when a reaction that is balanced clears a metabolite of suspicion.
const MOST_PASSES: usize = 10;

/// The mended text, and what was done. A second call on it changes nothing.
pub fn mend(
    text: &[u8],
    name: &str,
    statements: &Statements,
    also_unsafe: bool,
) -> Result<(Vec<u8>, Tally), ReadError> {
    let (mut text, mut tally) = (text.to_vec(), Tally::default());
    for _ in 0..MOST_PASSES {
        let model = read_model_from(&text[..], name)?;
        let refuse = |cause: &str| ReadError::new(name, None, cause);
        if model.sbml.is_none() {
            return Err(refuse("only SBML can be fixed"));
        }
        if model.has_repeats {
            return Err(refuse(
                "it repeats a species or reaction; remove those that test_sbml_validity lists",
            ));
        }
        let plan =
            plan::plan(&Facts::new(&model, statements.resolve(&model).0, Limits::default()), also_unsafe);
        let mended = edit::apply(&text, &plan, &mut tally).map_err(refuse)?;
        if mended == text {
            break;
        }
        text = mended;
    }
    Ok((text, tally))
}
