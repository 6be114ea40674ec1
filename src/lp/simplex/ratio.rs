//! How far can the entering variable move, and which basic variable stops it? This is the ratio test.
//!
//! At a steady state most fluxes are 0, so many variables stop it at once, and a careless choice among them
//! stalls for thousands of iterations. Each is therefore imagined to be a random, infinitesimal *margin*
//! away from its bound, and the one whose margin runs out first leaves (Wolfe 1963). Real values are never
//! perturbed, so there is nothing to clean up afterwards.

use super::basis::Basis;
use super::sparse::Vector;
use super::variable::Variable;
use crate::lp::Sum;

/// A pivot must be at least this share of the largest that could be chosen.
const PIVOT_SHARE: f64 = 0.01;

/// How the objective changes as one nonbasic variable grows and the basic ones make up for it.
pub struct Edge {
    /// The change for each unit.
    pub gain: Sum,
    /// The square of the edge's length, in the reference variables.
    pub weight: f64,
    pub stop: Stop,
}

pub enum Stop {
    Never,
    /// The entering variable reaches its own bound.
    OwnBound,
    Basic(Leaving),
}

#[derive(Clone, Copy)]
pub struct Leaving {
    pub slot: usize,
    /// Its distance from the bound that it reaches, and its speed towards it.
    pub room: f64,
    pub speed: f64,
    /// How far the entering variable moves in the infinitesimal terms of the margins.
    pub imagined_step: f64,
}

#[derive(Default)]
pub struct RatioTest {
    /// A basic variable that moves more slowly than this is taken to stand still.
    pub least_speed: f64,
    candidates: Vec<Leaving>,
}

impl RatioTest {
    /// Follows `entering` in the direction of `sign`. `column` is its column, solved with the basis.
    pub fn run(
        &mut self,
        (entering, sign): (&Variable, f64),
        column: &Vector,
        basis: &Basis,
        variables: &[Variable],
    ) -> Edge {
        let (mut gain, mut weight) = (Sum::of([entering.cost]), f64::from(entering.is_reference));
        let mut limit = entering.room(sign);
        self.candidates.clear();
        column.for_each(|slot, entry| {
            let basic = &variables[basis.variable(slot)];
            gain.add(-basic.cost * entry);
            weight += f64::from(basic.is_reference) * entry * entry;
            let (room, speed) = (basic.room(-sign * entry).max(0.0), entry.abs());
            if room <= limit * speed && speed > self.least_speed {
                limit = limit.min((room + basic.leeway()) / speed);
                let imagined_step = if basic.bounds.width() == 0.0 { 0.0 } else { basic.margin / speed };
                self.candidates.push(Leaving { slot, room, speed, imagined_step });
            }
        });
        let stop = if limit == f64::INFINITY {
            Stop::Never
        } else if entering.room(sign) <= limit {
            Stop::OwnBound
        } else {
            self.first_to_stop(limit).map_or(Stop::Never, Stop::Basic)
        };
        Edge { gain, weight, stop }
    }

    fn first_to_stop(&mut self, limit: f64) -> Option<Leaving> {
        self.candidates.retain(|it| it.room / it.speed <= limit);
        let fastest = self.candidates.iter().fold(0.0, |most, it| it.speed.max(most));
        let large = self.candidates.iter().copied().filter(|it| it.speed >= PIVOT_SHARE * fastest);
        large.min_by(|a, b| a.imagined_step.total_cmp(&b.imagined_step).then(b.speed.total_cmp(&a.speed)))
    }
}
