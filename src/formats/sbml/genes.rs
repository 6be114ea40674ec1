//! The model's genes: those declared, and those that only a rule names.

use rustc_hash::FxHashMap;

use super::document::Common;
use super::ids;
use crate::model::{Annotations, Gene, GeneIndex, GeneRule};

#[derive(Default)]
pub struct GeneTable {
    pub genes: Vec<Gene>,
    by_id: FxHashMap<String, GeneIndex>,
}

impl GeneTable {
    /// Returns false, and keeps the first, if the gene is known already.
    pub fn declare(&mut self, product: Common) -> bool {
        let id = ids::gene(&product.id);
        let is_new = !self.by_id.contains_key(&id);
        if is_new {
            let repeats_id = product.name == product.id || product.name == id;
            let name = if repeats_id { String::new() } else { product.name };
            self.push(Gene { id, name, annotations: product.annotations, line: Some(product.line) });
        }
        is_new
    }

    /// Adds any gene that is not yet known, as found on `line`.
    pub fn resolve(&mut self, rule: &GeneRule<String>, line: u32) -> GeneRule {
        rule.map(&mut |reference| {
            let id = ids::gene(reference);
            match self.by_id.get(&id) {
                Some(&gene) => gene,
                None => self.push(Gene {
                    id,
                    name: String::new(),
                    annotations: Annotations::default(),
                    line: Some(line),
                }),
            }
        })
    }

    fn push(&mut self, gene: Gene) -> GeneIndex {
        let index = GeneIndex(self.genes.len());
        self.by_id.insert(gene.id.clone(), index);
        self.genes.push(gene);
        index
    }
}
