//! Answers "how far can each flux go?" for all columns with few linear programs.
//!
//! The space is seen from one steady state and compressed; the work is done on the steps from there.

use std::collections::BTreeSet;

use super::Network;
use super::compress::{Compressed, Link};
use super::explorer::{Explorer, STEP_CAP};
use super::optimum::{Optimum, Outcome, maximise};
use super::pursuit::{Goal, pursue};
use crate::lp::{Bounds, Limits, SolverError};

/// A first steady state is sought within this share of the bounds. That leaves open exchanges room
/// both ways, which lets the network come apart at them.
const INNER_SHARE: f64 = 0.9;

/// A steady state, and how far each flux is known to be able to move.
#[derive(Debug, Clone)]
pub struct Movement {
    pub origin: Vec<f64>,
    pub room: Vec<f64>,
}

pub struct FluxSpace {
    origin: Vec<f64>,
    /// From the original columns to the explorer's.
    links: Vec<Option<Link>>,
    explorer: Explorer,
}

impl FluxSpace {
    /// All steady states; `None` if there is none.
    pub fn new(network: &Network, limits: Limits) -> Result<Option<Self>, SolverError> {
        if network.bounds.iter().all(|bounds| bounds.contains(0.0)) {
            return Self::around(network, vec![0.0; network.columns()], limits).map(Some);
        }
        let inner = network.with_bounds(|_, it| if it.contains(0.0) { it.times(INNER_SHARE) } else { it });
        for within in [&inner, network] {
            if let Outcome::Optimal(any) = maximise(within, &[], limits)? {
                return Self::around(network, any.fluxes, limits).map(Some);
            }
        }
        Ok(None)
    }

    /// The steady states that are as good as `optimum`.
    pub fn at_optimum(network: &Network, optimum: &Optimum, limits: Limits) -> Result<Self, SolverError> {
        Self::around(&optimum.face(network), optimum.fluxes.clone(), limits)
    }

    /// All steady states, of which `origin` is one.
    pub fn around(network: &Network, origin: Vec<f64>, limits: Limits) -> Result<Self, SolverError> {
        let Compressed { network, links } = Compressed::new(&network.seen_from(&origin));
        Ok(Self { origin, links, explorer: Explorer::new(network, limits)? })
    }

    /// What has been seen to move so far.
    pub fn movement(&self) -> Movement {
        let room = |link: Link| self.explorer.seen[link.column].width().min(STEP_CAP) * link.factor.abs();
        Movement {
            origin: self.origin.clone(),
            room: self.links.iter().map(|it| it.map_or(0.0, room)).collect(),
        }
    }

    /// All that can move.
    pub fn survey(mut self) -> Result<Movement, SolverError> {
        self.explorer.settle((0..self.explorer.network.columns()).collect())?;
        Ok(self.movement())
    }

    /// Most of what can move, in a fraction of the time.
    pub fn sample(mut self) -> Result<Movement, SolverError> {
        self.explorer.sample()?;
        Ok(self.movement())
    }

    /// For each column, whether some steady state has it at or beyond an end of `window`.
    pub fn escapes(&mut self, window: Bounds) -> Result<Vec<bool>, SolverError> {
        self.escapes_among(0, window)
    }

    /// The same, for the columns from `first` on.
    pub fn escapes_among(&mut self, first: usize, window: Bounds) -> Result<Vec<bool>, SolverError> {
        let mut escapes: Vec<bool> =
            self.origin[first..].iter().map(|&flux| flux <= window.lower || flux >= window.upper).collect();
        let goal = |place: usize| {
            let link = self.links[first + place]?;
            let window = window.plus(-self.origin[first + place]).times(1.0 / link.factor);
            Some((place, Goal { column: link.column, window }))
        };
        let undecided: Vec<_> =
            (0..escapes.len()).filter(|&place| !escapes[place]).filter_map(goal).collect();
        self.explorer.settle(Vec::from_iter(BTreeSet::from_iter(undecided.iter().map(|it| it.1.column))))?;
        let (places, goals): (Vec<usize>, Vec<Goal>) =
            undecided.into_iter().filter(|it| self.explorer.has_stirred[it.1.column]).unzip();
        pursue(&mut self.explorer, &goals)?;
        for (place, goal) in places.into_iter().zip(goals) {
            escapes[place] = goal.is_met(&self.explorer);
        }
        Ok(escapes)
    }

    /// The least and greatest flux of each of these columns.
    pub fn ranges(&mut self, originals: &[usize]) -> Result<Vec<Bounds>, SolverError> {
        let explorer = &mut self.explorer;
        let links: Vec<_> = originals.iter().map(|&original| self.links[original]).collect();
        let columns: BTreeSet<usize> = links.iter().flatten().map(|link| link.column).collect();
        explorer.settle(columns.iter().copied().collect())?;
        let mut reach = vec![Bounds::ZERO; explorer.network.columns()];
        let moving = |sign: f64| columns.iter().map(move |&column| (column, sign));
        let mut ends: Vec<_> =
            moving(1.0).chain(moving(-1.0)).filter(|end| explorer.has_stirred[end.0]).collect();
        for with_huge_bounds in [false, true] {
            explorer.use_bounds(with_huge_bounds)?;
            for (column, sign) in std::mem::take(&mut ends) {
                let mut furthest = explorer.network.bounds[column].times(sign).upper;
                if explorer.seen[column].times(sign).upper < furthest {
                    let found = explorer.maximise(&[(column, sign)])?;
                    if !found.is_reached {
                        ends.push((column, sign));
                        continue;
                    }
                    furthest = found.most;
                }
                reach[column] = reach[column].hull(Bounds::fixed(sign * furthest));
            }
        }
        let steps =
            links.iter().map(|link| link.map_or(Bounds::ZERO, |link| reach[link.column].times(link.factor)));
        Ok(steps.zip(originals).map(|(steps, &original)| steps.plus(self.origin[original])).collect())
    }
}
