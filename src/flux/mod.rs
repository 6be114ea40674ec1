//! Questions about the steady states of a network, `{v : S·v = 0, lower ≤ v ≤ upper}`.
//!
//! Nothing here knows any biology: rows and columns are plain numbers.

mod chains;
mod compress;
mod drains;
mod elimination;
mod explorer;
mod extras;
mod network;
mod optimiser;
mod optimum;
#[cfg(test)]
mod oracle_tests;
mod parts;
mod program;
mod propagate;
mod pursuit;
mod rank;
mod sets;
mod space;
mod span;
mod sparsest;
mod weights;

pub use drains::{Direction, drainable, tied_rows};
pub use extras::usable_alone;
pub use network::Network;
pub use optimiser::Optimiser;
pub use optimum::{Optimum, Outcome, maximise};
pub use rank::rank;
pub use sets::DisjointSets;
pub use space::{FluxSpace, Movement};
pub use span::remainders;
pub use sparsest::{least_flux, sparsest_mode};
pub use weights::finds_positive_weights;
