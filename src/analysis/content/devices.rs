//! Modelling devices: species and reactions that are no chemistry, and are unbalanced on purpose.
//!
//! They are recognised only to give the right advice. Verdicts change only when the user states them.

use crate::analysis::chemistry::balance::{Balance, atoms, is_multiple_of_half};
use crate::analysis::{Facts, Stated};
use crate::model::{Metabolite, MetaboliteIndex, Model, Reaction, ReactionIndex};

const ENZYME_PREFIXES: [&str; 3] = ["prot_", "ENZYME_", "enzyme_"];
/// With fewer such ids than this, and no enzyme pool, they are taken for the protein in biomass.
const FEWEST_ENZYMES: usize = 10;
const PHOTON_WORDS: [&str; 7] = ["hv", "hnu", "hvi", "hvo", "hν", "cpd11632", "c00205"];
/// The SBO terms for an encapsulating process and for a pseudo-reaction.
const PSEUDO_TERMS: [u32; 2] = [395, 631];
const PSEUDO_WORDS: [&str; 5] = ["pseudo", "pseudoreaction", "slime", "artificial", "pooling"];
/// Exchanges that are written with several metabolites, such as an uptake with its cost in ATP.
const BOUNDARY_PREFIXES: [&str; 6] = ["EX_", "Ex_", "Im_", "DM_", "SK_", "sink_"];
/// A reaction with an empty side is taken for a deliberate drain if it has one metabolite, or at least this
/// many. In between, the other side was more likely lost by mistake.
const FEWEST_IN_DRAIN: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Device {
    Photon,
    /// An enzyme or the pool of them, as in GECKO and sMOMENT.
    Enzyme,
    /// A species that stands for a bound, as in PyCoMo's communities.
    FluxLimit,
}

/// Splits text at every character that is not a letter or digit. Empty pieces are kept, so text that starts
/// with such a character has an empty first piece.
fn lowercase_pieces(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase)
}

fn is_photon(metabolite: &Metabolite) -> bool {
    let is_word = |word: String| word.starts_with("photon") || PHOTON_WORDS.contains(&word.as_str());
    lowercase_pieces(&metabolite.id).take(2).chain(lowercase_pieces(&metabolite.name).take(1)).any(is_word)
        || metabolite.name.eq_ignore_ascii_case("light")
        || metabolite.annotations.ids("chebi").iter().any(|id| id == "CHEBI:30212")
}

fn find(model: &Model) -> Vec<Option<Device>> {
    let is_enzyme = |it: &&Metabolite| ENZYME_PREFIXES.iter().any(|prefix| it.id.starts_with(prefix));
    let enzymes = model.metabolites.iter().filter(is_enzyme);
    let has_enzymes =
        enzymes.clone().count() >= FEWEST_ENZYMES || enzymes.clone().any(|it| it.id.starts_with("prot_pool"));
    let device = |index: MetaboliteIndex| {
        let it = &model[index];
        match () {
            () if atoms(model, index).is_some_and(|atoms| atoms.iter().any(|atom| atom.0 == "C")) => None,
            () if has_enzymes && is_enzyme(&it) => Some(Device::Enzyme),
            () if model[it.compartment].id == "fraction_reaction" => Some(Device::FluxLimit),
            () => is_photon(it).then_some(Device::Photon),
        }
    };
    model.metabolite_indices().map(device).collect()
}

impl<'a> Facts<'a> {
    pub(crate) fn device(&self, metabolite: MetaboliteIndex) -> Option<Device> {
        self.devices.get_or_init(|| find(self.model))[metabolite.0]
    }

    /// The species that are devices, but not stated to be massless.
    pub(crate) fn unstated_devices(&self) -> Vec<MetaboliteIndex> {
        let is_unstated = |&each: &MetaboliteIndex| self.device(each).is_some() && !self.is_massless(each);
        self.model.metabolite_indices().filter(is_unstated).collect()
    }

    /// Returns new facts about the same model, in which every device counts as massless.
    pub(crate) fn with_massless_devices(&self) -> Facts<'a> {
        let mut massless = [self.stated.massless.clone(), self.unstated_devices()].concat();
        massless.sort();
        Facts::new(self.model, Stated { massless, ..self.stated.clone() }, self.solver_options)
            .with_memory(self.memory.as_ref())
    }

    /// Whether a reaction does not balance, and is marked or written as a pool, a lump or an exchange.
    pub(crate) fn is_pseudo_reaction(&self, index: ReactionIndex) -> bool {
        let (reaction, material) = (&self.model[index], self.material(index));
        let is_marked = |text: &String| {
            let words = Vec::from_iter(lowercase_pieces(text));
            // The folate pathway is called a pool too, so that word counts only in `fatty acid pool`.
            words.iter().any(|word| PSEUDO_WORDS.contains(&word.as_str()))
                || words
                    .iter()
                    .rev()
                    .find(|word| !word.starts_with("reaction"))
                    .is_some_and(|it| it == "pool")
        };
        let is_one_sided = material.reactants().next().is_none() || material.products().next().is_none();
        (PSEUDO_TERMS.iter().any(|&term| reaction.annotations.has_sbo(term))
            || BOUNDARY_PREFIXES.iter().any(|prefix| reaction.id.starts_with(prefix))
            || self.boundary_species_of(index).is_some()
            || (is_one_sided && !(2..FEWEST_IN_DRAIN).contains(&material.stoichiometry.len()))
            || self.is_mixture(reaction)
            || reaction.subsystems.iter().chain([&reaction.name]).any(is_marked))
            && self.mass_balance(index) != Balance::Balanced
    }

    /// Whether one side has several compounds with measured, fractional coefficients. Halves do not count,
    /// and nor do protons, water and oxygen, since real reactions have those in fractions too.
    fn is_mixture(&self, reaction: &Reaction) -> bool {
        let is_measured = |&&(each, amount): &&(MetaboliteIndex, f64)| {
            !is_multiple_of_half(amount)
                && self.device(each).is_none()
                && !["h", "h2o", "o2"].iter().any(|bigg| self.compounds().is(each, bigg))
        };
        let measured = reaction.stoichiometry.iter().filter(is_measured);
        let reactants = measured.clone().filter(|term| term.1 < 0.0).count();
        // In an ordinary reaction that was only scaled, the coefficients are small multiples of the least.
        let least = measured.clone().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min);
        let is_scaled = measured.clone().any(|term| term.1 < 0.0)
            && measured.clone().any(|term| term.1 > 0.0)
            && measured
                .clone()
                .all(|term| is_multiple_of_half(term.1 / least) && term.1.abs() <= 4.0 * least);
        !is_scaled
            && (reactants.max(measured.count() - reactants) > 2
                || (reactants == 2 && reaction.products().count() == 1))
    }
}
