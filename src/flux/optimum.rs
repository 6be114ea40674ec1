//! An optimal steady state.

use super::Network;
use crate::lp::Bounds;

#[derive(Debug, Clone)]
pub struct Optimum {
    pub value: f64,
    pub fluxes: Vec<f64>,
    /// Columns that cannot move without lowering the optimum. Holding them is all that it takes
    /// to stay at the optimum.
    pub pinned: Vec<bool>,
}

impl Optimum {
    /// The steady states of `network` that are as good as this one.
    pub fn face(&self, network: &Network) -> Network {
        network.with_bounds(
            |column, bounds| if self.pinned[column] { Bounds::fixed(self.fluxes[column]) } else { bounds },
        )
    }
}
