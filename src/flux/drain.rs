//! The columns that test whether a network can produce or consume a row.
//!
//! A *drain* for row `i` is an added column `x ≥ 0` whose only entry is in that row. With `e[i]` for one
//! unit of the row, the steady states become
//!
//! ```text
//! S·v = +x·e[i]    for Direction::Out
//! S·v = −x·e[i]    for Direction::In
//! ```
//!
//! The second kind supplies the row instead of removing it, but the code calls both kinds drains.

use super::network::ExtraColumn;
use crate::lp::Bounds;

/// The bounds of a drain. They are those of a usual irreversible reaction, and far above any cut-off.
pub const DRAIN_BOUNDS: Bounds = Bounds::new(0.0, 1000.0);

/// Which way a row crosses the boundary of the network.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The network produces the row, and a drain removes it.
    Out,
    /// A drain supplies the row, and the network consumes it.
    In,
}

/// Returns a drain for each of these rows.
pub fn drain_columns(
    rows: &[usize],
    direction: Direction,
    bounds: Bounds,
) -> impl ExactSizeIterator<Item = ExtraColumn> {
    let coefficient = if direction == Direction::Out { -1.0 } else { 1.0 };
    rows.iter().map(move |&row| (vec![(row, coefficient)], bounds))
}
