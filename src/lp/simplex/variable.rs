//! One variable of the scaled program, and where it stands between its bounds.

use crate::lp::Bounds;

/// A variable counts as being at a bound within this share of its tolerance. A step may also take it past
/// the bound by that much, if a larger pivot is gained (Harris 1973).
const LEEWAY: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct Variable {
    pub value: f64,
    /// The bounds and the cost in the present phase.
    pub bounds: Bounds,
    pub cost: f64,
    /// How far it may be outside its bounds.
    pub tolerance: f64,
    /// While it is basic and at a bound, its imagined distance from that; see [`super::ratio`].
    pub margin: f64,
    pub is_basic: bool,
    /// Whether it was nonbasic at the start, and so counts in the lengths of [edges](super::pricing).
    pub is_reference: bool,
}

impl Variable {
    pub const AT_ZERO: Self = Self {
        value: 0.0,
        bounds: Bounds::ZERO,
        cost: 0.0,
        tolerance: 0.0,
        margin: 0.0,
        is_basic: false,
        is_reference: false,
    };

    pub fn leeway(&self) -> f64 {
        LEEWAY * self.tolerance
    }

    /// The bound that it meets if it moves in the direction of `sign`.
    pub fn bound_towards(&self, sign: f64) -> f64 {
        if sign > 0.0 { self.bounds.upper } else { self.bounds.lower }
    }

    /// The distance to that bound, which is negative if it is past it.
    pub fn room(&self, sign: f64) -> f64 {
        if sign > 0.0 { self.bounds.upper - self.value } else { self.value - self.bounds.lower }
    }

    /// Whether it can enter the basis by moving in the direction of `sign`.
    pub fn can_enter(&self, sign: f64) -> bool {
        !self.is_basic && self.room(sign) > self.leeway()
    }

    pub fn is_within(&self, bounds: Bounds) -> bool {
        bounds.widened(self.tolerance).contains(self.value)
    }

    /// Puts it exactly on a bound that it is at.
    pub fn snap(&mut self) {
        if let Some(sign) = [-1.0, 1.0].into_iter().find(|&sign| self.room(sign) <= self.leeway()) {
            self.value = self.bound_towards(sign);
        }
    }
}
