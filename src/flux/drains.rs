//! Which rows can be drained, or fed, one at a time.
//!
//! Inside the flux space, every column that moves can move both ways. So a row in the span of the
//! moving columns can be both made and removed, with no program to solve. Such a row also takes
//! up any imbalance, so the programs for the other rows can leave it out.

use super::chains::Chains;
use super::explorer::{NOISE, STEP_CAP};
use super::extras::{Extra, Trials, hopeful, usable_alone};
use super::span::free_amounts;
use super::{Movement, Network};
use crate::lp::{Bounds, Limits, SolverError};

/// An estimated amount is believed if it is this many times the cut-off…
const SPAN_MARGIN: f64 = 1e2;
/// …its row is left out of programs if it is this many times…
const OMISSION_MARGIN: f64 = 1e4;
/// …and an amount from such a program is believed if it is this many times.
const RELAXED_MARGIN: f64 = 1e5;
const DRAIN: Bounds = Bounds::new(0.0, 1000.0);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The network makes the row, and a drain removes it.
    Out,
    /// A supply feeds the row, and the network removes it.
    In,
}

/// For each of `rows`, whether a drain or supply for it alone can carry `cutoff`.
///
/// `movement` is any part of what moves in `network`; the more, the faster. It is `None` if the
/// network has no steady state, which a drain may still give it.
pub fn drainable(
    network: &Network,
    movement: Option<&Movement>,
    rows: &[usize],
    direction: Direction,
    cutoff: f64,
    limits: Limits,
) -> Result<Vec<bool>, SolverError> {
    let Some(movement) = movement else {
        let most = usable_alone(network, drains(rows, direction).collect(), cutoff, limits)?;
        return Ok(most.into_iter().map(|most| most >= cutoff).collect());
    };
    let steps = network.seen_from(&movement.origin);
    let amounts = free_amounts(network, &movement.room);
    let below = |margin: f64| Vec::from_iter(amounts.iter().map(|&amount| amount < margin * cutoff));
    let (is_tied, relaxed) = (below(SPAN_MARGIN), steps.with_only_rows(&below(OMISSION_MARGIN)));
    // With nutrients left out, a huge bound would make a trace look like plenty.
    let capped = relaxed.with_bounds(|_, bounds| bounds.intersect(Bounds::around_zero(STEP_CAP)));
    let mut chains = Chains::new(&capped, RELAXED_MARGIN * cutoff);

    let is_open = |&row: &usize| is_tied[row] && !chains.reaches(row, direction);
    let open: Vec<usize> = rows.iter().copied().filter(is_open).collect();
    let places = hopeful(&relaxed, &Vec::from_iter(drains(&open, direction)), cutoff, limits)?;
    let open: Vec<usize> = places.into_iter().map(|place| open[place]).collect();
    let mut trials = Trials::new(&capped, drains(&open, direction), limits)?;
    let mut doubtful = Vec::new();
    for (place, &row) in open.iter().enumerate() {
        if !chains.reaches(row, direction) {
            let most = trials.most(place)?;
            chains.add(row, direction, most);
            doubtful.extend((most > NOISE).then_some(row));
        }
    }

    let mut can: Vec<bool> =
        (0..is_tied.len()).map(|row| !is_tied[row] || chains.reaches(row, direction)).collect();
    doubtful.retain(|&row| !can[row]);
    let mut trials = Trials::new(&steps, drains(&doubtful, direction), limits)?;
    for (place, row) in doubtful.into_iter().enumerate() {
        can[row] = trials.most(place)? >= cutoff;
    }
    Ok(rows.iter().map(|&row| can[row]).collect())
}

fn drains(rows: &[usize], direction: Direction) -> impl ExactSizeIterator<Item = Extra> {
    let coefficient = if direction == Direction::Out { -1.0 } else { 1.0 };
    rows.iter().map(move |&row| (vec![(row, coefficient)], DRAIN))
}

/// For each row, whether what moves is not enough to make and remove well over `cutoff` of it.
pub fn tied_rows(network: &Network, movement: &Movement, cutoff: f64) -> Vec<bool> {
    free_amounts(network, &movement.room).iter().map(|&amount| amount < SPAN_MARGIN * cutoff).collect()
}
