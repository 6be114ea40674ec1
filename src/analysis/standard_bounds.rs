//! The bounds that the built-in checks put the model under.

use super::Facts;
use crate::flux::Network;
use crate::lp::Bounds;
use crate::model::DEFAULT_BOUND;

pub const OPEN: Bounds = Bounds::around_zero(DEFAULT_BOUND);

impl Facts<'_> {
    /// Nothing enters or leaves; every other reaction keeps its directions, up to ±1.
    pub(super) fn closed_system(&self) -> Network {
        self.network().with_bounds(|column, bounds| {
            if self.model.reactions[column].is_boundary() { Bounds::ZERO } else { bounds.directions(1.0) }
        })
    }

    pub(super) fn with_open_boundaries(&self) -> Network {
        self.network().with_bounds(
            |column, bounds| if self.model.reactions[column].is_boundary() { OPEN } else { bounds },
        )
    }

    /// Each exchange open to at least ±1000.
    pub(super) fn with_widened_exchanges(&self) -> Network {
        self.with_exchanges(|bounds| bounds.hull(OPEN))
    }

    pub(super) fn with_exchanges(&self, change: impl Fn(Bounds) -> Bounds) -> Network {
        let mut network = self.network().clone();
        for exchange in &self.classes().exchanges {
            network.bounds[exchange.0] = change(network.bounds[exchange.0]);
        }
        network
    }
}
