//! Remembers analyses from one version of a model to the next, so that no network is solved twice.
//!
//! An analysis is stored under a digest of everything that it reads. Its result is therefore the one that a
//! fresh run would give, and only the time differs. Whoever makes an analysis read something new must add
//! that to its `inputs`, or to a digest here.

use std::any::Any;
use std::collections::VecDeque;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use sha2::{Digest as _, Sha256};

use super::Facts;
use crate::lp::SolverError;
use crate::model::Formula;

/// So many networks are kept, the most recently used. That covers an edit that is undone, a model beside its
/// baseline, and the neighbouring versions that `history` checks at once.
const NETWORKS: usize = 4;

pub type Digest = [u8; 32];
/// It is locked while its analysis runs, so a second thread waits for the result of the first.
type Slot = Arc<Mutex<Option<Box<dyn Any + Send>>>>;
/// The analyses of one network, by the digest of their other inputs.
type Analyses = FxHashMap<Digest, Slot>;

/// Clones share what they remember.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<VecDeque<(Digest, Analyses)>>>);

impl fmt::Debug for Memory {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Memory")
    }
}

/// An analysis that panics leaves its slot empty, which is still sound.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Memory {
    fn slot(&self, network: Digest, analysis: Digest) -> Slot {
        let mut networks = lock(&self.0);
        let place = networks.iter().position(|known| known.0 == network);
        let mut slots = place.and_then(|place| networks.remove(place)).unwrap_or_default().1;
        let slot = Arc::clone(slots.entry(analysis).or_default());
        networks.push_front((network, slots));
        networks.truncate(NETWORKS);
        slot
    }
}

fn digest(value: impl Hash) -> Digest {
    struct Bytes(Vec<u8>);
    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            self.0.len() as u64
        }
    }
    let mut bytes = Bytes(Vec::new());
    value.hash(&mut bytes);
    Sha256::digest(bytes.0).into()
}

impl Facts<'_> {
    /// Lets it share analyses with other versions of the model.
    pub(crate) fn with_memory(self, memory: Option<&Memory>) -> Self {
        Self { memory: memory.cloned(), ..self }
    }

    /// Computes an analysis, unless a version with the same network did. `inputs` name the analysis, and hold
    /// all that it reads besides the network. A failure, such as running out of time, is not remembered.
    pub(super) fn recall<T: Clone + Send + 'static>(
        &self,
        inputs: impl Hash,
        compute: impl FnOnce() -> Result<T, SolverError>,
    ) -> Result<T, SolverError> {
        let Some(memory) = &self.memory else { return compute() };
        let slot = memory.slot(self.network_digest(), digest(inputs));
        let mut stored = lock(&slot);
        if let Some(known) = stored.as_ref().and_then(|it| it.downcast_ref::<T>()) {
            return Ok(known.clone());
        }
        compute().inspect(|result| *stored = Some(Box::new(result.clone())))
    }

    /// Does what [`Self::recall`] does, for a search for causes. Those also weigh the model's chemistry.
    pub(super) fn recall_cause<T: Clone + Send + 'static>(
        &self,
        inputs: impl Hash,
        compute: impl FnOnce() -> Result<T, SolverError>,
    ) -> Result<T, SolverError> {
        self.recall((self.memory.as_ref().map(|_| self.chemistry_digest()), inputs), compute)
    }

    /// Covers the stoichiometry, bounds, constraints, objective and classes.
    fn network_digest(&self) -> Digest {
        *self.network_digest.get_or_init(|| {
            let (model, classes) = (self.model, self.classes());
            let objective =
                Vec::from_iter(self.objective().into_iter().map(|term| (term.0, term.1.to_bits())));
            let is_boundary = Vec::from_iter(model.reactions.iter().map(|it| it.is_boundary()));
            let classes = (&classes.biomass, &classes.internal, &classes.exchanges, is_boundary);
            digest((self.network(), model.metabolites.len(), objective, classes, &self.stated.massless))
        })
    }

    /// Covers ids, formulas and compartments, and whatever is concluded from names and annotations.
    fn chemistry_digest(&self) -> Digest {
        *self.chemistry_digest.get_or_init(|| {
            let metabolites = self.model.metabolite_indices().map(|index| {
                let it = &self.model[index];
                let compound = self.compounds().identity(index).map(|compound| compound.bigg);
                let chosen = compound.and_then(|bigg| self.in_compartment_of(index, bigg));
                let kind = (compound, chosen, self.device(index), self.cells().of_metabolite(index));
                (
                    &it.id,
                    it.compartment,
                    it.formula.as_ref().map(Formula::text),
                    it.charge.map(f64::to_bits),
                    kind,
                )
            });
            let reactions = self.model.reaction_indices().map(|index| {
                let it = &self.model[index];
                let terms = Vec::from_iter(it.stoichiometry.iter().map(|term| (term.0, term.1.to_bits())));
                let kind = (self.is_pseudo_reaction(index), self.boundary_species_of(index));
                (&it.id, terms, kind, self.other_halves().get(&index))
            });
            let cytosols = Vec::from_iter(self.cells().all.iter().map(|cell| cell.cytosol));
            digest((Vec::from_iter(metabolites), Vec::from_iter(reactions), cytosols, self.classes().outside))
        })
    }
}
