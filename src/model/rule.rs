//! Gene-protein-reaction rules.

use super::{GeneIndex, Model};

/// Readers refuse deeper rules, so that code which recurses over one cannot overflow the stack.
pub const MAX_RULE_DEPTH: usize = 200;

/// Which genes a reaction needs. `G` is what stands for a gene.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GeneRule<G = GeneIndex> {
    /// This gene.
    Gene(G),
    /// All of these: a complex.
    And(Vec<GeneRule<G>>),
    /// Any of these: isozymes.
    Or(Vec<GeneRule<G>>),
}

impl<G> GeneRule<G> {
    /// Joins operands, with no operator around a lone one and no rule for none.
    pub(crate) fn join(operator: fn(Vec<Self>) -> Self, mut operands: Vec<Self>) -> Option<Self> {
        if operands.len() < 2 { operands.pop() } else { Some(operator(operands)) }
    }

    pub(crate) fn map<H>(&self, convert: &mut impl FnMut(&G) -> H) -> GeneRule<H> {
        match self {
            Self::Gene(gene) => GeneRule::Gene(convert(gene)),
            Self::And(parts) => GeneRule::And(parts.iter().map(|part| part.map(convert)).collect()),
            Self::Or(parts) => GeneRule::Or(parts.iter().map(|part| part.map(convert)).collect()),
        }
    }
}

impl GeneRule {
    /// Its genes in the order written, with repeats.
    pub fn genes(&self) -> Vec<GeneIndex> {
        let mut genes = Vec::new();
        self.map(&mut |&gene| genes.push(gene));
        genes
    }

    /// Whether the reaction can run, given which genes are there.
    pub fn holds(&self, is_present: &impl Fn(GeneIndex) -> bool) -> bool {
        match self {
            Self::Gene(gene) => is_present(*gene),
            Self::And(parts) => parts.iter().all(|part| part.holds(is_present)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(is_present)),
        }
    }

    /// The rule as text, such as `(a and b) or c`.
    pub fn text(&self, model: &Model) -> String {
        let (parts, operator) = match self {
            Self::Gene(gene) => return model[*gene].id.clone(),
            Self::And(parts) => (parts, " and "),
            Self::Or(parts) => (parts, " or "),
        };
        let write = |part: &Self| match part {
            Self::Gene(_) => part.text(model),
            _ => format!("({})", part.text(model)),
        };
        parts.iter().map(write).collect::<Vec<_>>().join(operator)
    }
}
