//! Questions about the steady states of a network, `{v : S·v = 0, lower ≤ v ≤ upper}`.
//!
//! Nothing here knows any biology: rows and columns are plain numbers.

mod compress;
mod drains;
mod elimination;
mod network;
mod optimiser;
mod optimum;
#[cfg(test)]
mod oracle_tests;
mod propagate;
mod rank;
mod space;
mod span;
mod sparsest;

pub use drains::{Direction, drainable, tied_rows, usable_alone};
pub use network::Network;
pub use optimiser::Optimiser;
pub use optimum::{Optimum, Outcome, maximise};
pub use rank::rank;
pub use space::{FluxSpace, Movement};
pub use span::remainders;
pub use sparsest::{least_flux, sparsest_mode};
