//! Answers "how far can each flux go?" for all columns with few linear programs.
//!
//! The space is seen from one steady state and compressed; the work is done on the steps from there.

use std::collections::BTreeSet;
use std::ops::Range;

use super::compress::{Compressed, Link};
use super::explorer::{Explorer, STEP_CAP};
use super::pursuit::{Goal, pursue};
use super::{Network, Optimum, maximise};
use crate::lp::{Bounds, Limits, SolverError, Status};

/// A first steady state is sought within this share of the bounds. That leaves open exchanges room
/// both ways, which lets the network come apart at them.
const INNER_SHARE: f64 = 0.9;

/// A steady state, and how far each flux is known to be able to move.
#[derive(Debug, Clone)]
pub struct Movement {
    pub origin: Vec<f64>,
    /// The steps from the origin that some steady state has taken.
    pub seen: Vec<Bounds>,
    /// Steps that none exceeds. Unlike the rest, these do not hold with wider bounds.
    pub proved: Vec<Bounds>,
    /// A steady state in which each flux that was seen to move is off its bounds.
    pub centre: Vec<f64>,
}

impl Movement {
    /// What still holds when bounds are widened.
    pub fn in_wider_network(&self) -> Self {
        Self { proved: vec![Bounds::FREE; self.proved.len()], ..self.clone() }
    }

    /// How far each flux is from its nearer bound at the centre.
    pub fn room(&self, network: &Network) -> Vec<f64> {
        let room = |(bounds, flux): (&Bounds, &f64)| (flux - bounds.lower).min(bounds.upper - flux);
        network.bounds.iter().zip(&self.centre).map(|it| room(it).clamp(0.0, STEP_CAP)).collect()
    }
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
            if let Status::Optimal(any) = maximise(within, &[], limits)? {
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
        let centre = self.explorer.centre();
        let steps = |of: &[Bounds], unlinked: Bounds| {
            Vec::from_iter(
                self.links.iter().map(|link| link.map_or(unlinked, |it| of[it.column].times(it.factor))),
            )
        };
        let flux = |(link, origin): (&Option<Link>, &f64)| {
            origin + link.map_or(0.0, |it| centre[it.column] * it.factor)
        };
        Movement {
            origin: self.origin.clone(),
            seen: steps(&self.explorer.seen, Bounds::ZERO),
            proved: steps(&self.explorer.proved, Bounds::FREE),
            centre: self.links.iter().zip(&self.origin).map(flux).collect(),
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
        self.escapes_among(0..self.origin.len(), window)
    }

    /// The same, for these columns.
    pub fn escapes_among(&mut self, columns: Range<usize>, window: Bounds) -> Result<Vec<bool>, SolverError> {
        let first = columns.start;
        let mut escapes: Vec<bool> =
            self.origin[columns].iter().map(|&flux| flux <= window.lower || flux >= window.upper).collect();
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
        let mut columns: BTreeSet<usize> = links.iter().flatten().map(|link| link.column).collect();
        explorer.settle(columns.iter().copied().collect())?;
        let mut reach = vec![Bounds::ZERO; explorer.network.columns()];
        columns.retain(|&column| explorer.has_stirred[column]);
        explorer.use_bounds(&[]);
        for sign in [1.0, -1.0] {
            for &column in &columns {
                let mut furthest = explorer.network.bounds[column].times(sign).upper;
                if explorer.seen[column].times(sign).upper < furthest {
                    furthest = explorer.maximise(&[(column, sign)])?;
                }
                reach[column] = reach[column].hull(Bounds::fixed(sign * furthest));
            }
        }
        let steps =
            links.iter().map(|link| link.map_or(Bounds::ZERO, |link| reach[link.column].times(link.factor)));
        Ok(steps.zip(originals).map(|(steps, &original)| steps.plus(self.origin[original])).collect())
    }
}
