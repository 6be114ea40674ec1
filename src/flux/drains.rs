//! Which rows can be drained, or fed, one at a time.
//!
//! Inside the flux space, every column that moves can move both ways. So a row in the span of the
//! moving columns can be both made and removed, with no program to solve. Such a row also takes
//! up any imbalance, so the programs for the other rows can leave it out.

use super::compress::Compressed;
use super::span::free_amounts;
use super::{FluxSpace, Movement, Network};
use crate::lp::{Bounds, Limits, SolverError, Status};

/// An estimated amount is believed if it is this many times the cut-off…
const SPAN_MARGIN: f64 = 1e2;
/// …and one from a program that leaves rows out, if it is this many times.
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
    let coefficient = if direction == Direction::Out { -1.0 } else { 1.0 };
    let drains =
        |rows: &[usize]| rows.iter().map(|&row| (vec![(row, coefficient)], DRAIN)).collect::<Vec<_>>();
    let Some(movement) = movement else {
        return Ok(usable_alone(network, drains(rows), cutoff, limits)?
            .iter()
            .map(|&most| most >= cutoff)
            .collect());
    };
    let steps = network.seen_from(&movement.origin);
    let is_tied: Vec<bool> = tied_rows(network, movement, cutoff);
    let mut can: Vec<bool> = is_tied.iter().map(|tied| !tied).collect();

    let tied: Vec<usize> = rows.iter().copied().filter(|&row| is_tied[row]).collect();
    let mut doubtful = Vec::new();
    for (&row, most) in
        tied.iter().zip(usable_alone(&steps.with_only_rows(&is_tied), drains(&tied), cutoff, limits)?)
    {
        can[row] = most >= cutoff;
        if can[row] && most < RELAXED_MARGIN * cutoff {
            doubtful.push(row);
        }
    }
    for (&row, most) in doubtful.iter().zip(one_by_one(&steps, drains(&doubtful), limits)?) {
        can[row] = most >= cutoff;
    }
    Ok(rows.iter().map(|&row| can[row]).collect())
}

/// For each row, whether what moves is not enough to make and remove well over `cutoff` of it.
pub fn tied_rows(network: &Network, movement: &Movement, cutoff: f64) -> Vec<bool> {
    free_amounts(network, &movement.room).iter().map(|&amount| amount < SPAN_MARGIN * cutoff).collect()
}

type Extra = (Vec<(usize, f64)>, Bounds);

/// The most flux that each extra column, which must be forward only, can carry while the other
/// extras carry none. One that cannot reach `cutoff` may be given as 0.
pub fn usable_alone(
    network: &Network,
    extras: Vec<Extra>,
    cutoff: f64,
    limits: Limits,
) -> Result<Vec<f64>, SolverError> {
    let mut most = vec![0.0; extras.len()];
    if extras.is_empty() {
        return Ok(most);
    }
    // What fails with all the others open fails alone too, and that is quick to find in bulk.
    let all_open = network.with_columns(extras.iter().cloned());
    let Some(mut space) = FluxSpace::new(&without_idle_columns(&all_open), limits)? else {
        return Ok(most);
    };
    let is_hopeful = space.escapes_among(network.columns(), Bounds::around_zero(cutoff))?;
    let (places, hopeful): (Vec<usize>, Vec<Extra>) =
        extras.into_iter().enumerate().filter(|(place, _)| is_hopeful[*place]).unzip();
    for (place, flux) in places.into_iter().zip(one_by_one(network, hopeful, limits)?) {
        most[place] = flux;
    }
    Ok(most)
}

/// A column with no entries affects nothing.
fn without_idle_columns(network: &Network) -> Network {
    network.with_bounds(
        |column, bounds| if network.column(column).next().is_none() { Bounds::ZERO } else { bounds },
    )
}

fn one_by_one(network: &Network, extras: Vec<Extra>, limits: Limits) -> Result<Vec<f64>, SolverError> {
    if extras.is_empty() {
        return Ok(Vec::new());
    }
    let compressed = Compressed::new(&without_idle_columns(&network.with_columns(extras)));
    let links = &compressed.links[network.columns()..];
    let mut extras_in = vec![0; compressed.network.columns()];
    links.iter().flatten().for_each(|link| extras_in[link.column] += 1);
    let forced: Vec<usize> = (0..extras_in.len())
        .filter(|&column| extras_in[column] > 0 && !compressed.network.bounds[column].contains(0.0))
        .collect();
    let mut solver = compressed
        .network
        .with_bounds(|column, bounds| if extras_in[column] > 0 { Bounds::ZERO } else { bounds })
        .solver(limits)?;
    let mut most = Vec::new();
    for link in links {
        // An extra is not alone if it is coupled to another one, or another one must carry flux.
        let Some(link) = link
            .filter(|link| extras_in[link.column] == 1 && forced.iter().all(|&column| column == link.column))
        else {
            most.push(0.0);
            continue;
        };
        solver.set_bounds(&[(link.column, compressed.network.bounds[link.column])])?;
        most.push(match solver.maximise(&[(link.column, link.factor.signum())])? {
            Status::Infeasible => 0.0,
            feasible => feasible.maximum()? * link.factor.abs(),
        });
        solver.set_bounds(&[(link.column, Bounds::ZERO)])?;
    }
    Ok(most)
}
