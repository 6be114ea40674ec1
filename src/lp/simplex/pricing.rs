//! Which variable should enter the basis? The one with the steepest edge, which gains most for the distance
//! that the point moves (Forrest and Goldfarb 1992).
//!
//! The distance counts only the *reference* variables, which were nonbasic at the start. So every edge
//! starts with length 1, and each exchange updates the lengths exactly. Cheaper rules take from one and a
//! half to seven times as many iterations on metabolic networks.

use super::sparse::{Entry, Lists};
use super::variable::Variable;

/// Scores and the pivot row are searched in blocks of this many variables.
const BLOCK: usize = 64;
/// An entry of the pivot row below this is rounding.
const TINY: f64 = 1e-13;
const SMALLEST_WEIGHT: f64 = 1e-8;

#[derive(Debug, Clone, Copy)]
struct Price {
    /// The reduced cost: how the objective changes as the variable grows.
    gain: f64,
    /// The square of its edge's length.
    weight: f64,
    /// The variable is worth moving up if the gain is above the first, and down if it is below the second.
    worth_moving: [f32; 2],
    is_reference: bool,
}

impl Price {
    fn score(&self) -> f32 {
        let is_worth_it =
            (self.gain > self.worth_moving[0].into()) | (self.gain < self.worth_moving[1].into());
        let slope = (self.gain * self.gain / self.weight) as f32 + f32::MIN_POSITIVE;
        if is_worth_it { slope } else { 0.0 }
    }
}

/// What an exchange tells the prices.
pub struct Exchange {
    pub entering: usize,
    pub leaving: usize,
    pub pivot: f64,
    /// The entering variable's gain and weight, computed afresh.
    pub gain: f64,
    pub weight: f64,
}

pub struct Pricing {
    prices: Vec<Price>,
    /// The square of each variable's slope, or 0 if it is not worth moving.
    scores: Vec<f32>,
    /// Each row's entries for the variables that are *listed*: nonbasic and not fixed. No others can enter.
    rows: Vec<Vec<Entry>>,
    is_listed: Vec<bool>,
    pivot_row: Vec<f64>,
    is_block_used: Vec<bool>,
}

impl Pricing {
    pub fn new(rows: usize, variables: &[Variable]) -> Self {
        let price = |it: &Variable| Price {
            gain: 0.0,
            weight: 1.0,
            worth_moving: [0.0; 2],
            is_reference: it.is_reference,
        };
        let blocks = variables.len().div_ceil(BLOCK);
        Self {
            prices: variables.iter().map(price).collect(),
            scores: vec![0.0; blocks * BLOCK],
            rows: vec![Vec::new(); rows],
            is_listed: vec![false; variables.len()],
            pivot_row: vec![0.0; blocks * BLOCK],
            is_block_used: vec![false; blocks],
        }
    }

    pub fn gain(&self, index: usize) -> f64 {
        self.prices[index].gain
    }

    pub fn set_gain(&mut self, index: usize, gain: f64) {
        self.prices[index].gain = gain;
        self.scores[index] = self.prices[index].score();
    }

    /// Takes note of the ways in which a variable can now move. A gain up to `least_gain` counts as none.
    pub fn set_freedom(&mut self, index: usize, variable: &Variable, column: &[Entry], least_gain: f64) {
        let limit =
            |sign: f64| (sign * if variable.can_enter(sign) { least_gain } else { f64::INFINITY }) as f32;
        self.prices[index].worth_moving = [limit(1.0), limit(-1.0)];
        self.scores[index] = self.prices[index].score();
        let belongs = !variable.is_basic && variable.bounds.width() > 0.0;
        if std::mem::replace(&mut self.is_listed[index], belongs) == belongs {
            return;
        }
        for &(row, value) in column {
            let entries = &mut self.rows[row];
            if belongs {
                entries.push((index, value));
            } else if let Some(place) = entries.iter().rposition(|entry| entry.0 == index) {
                entries.swap_remove(place);
            }
        }
    }

    /// The variable with the steepest edge, if any is worth moving.
    pub fn steepest(&self) -> Option<usize> {
        let larger = |a: f32, b: f32| if b > a { b } else { a };
        let (mut best, mut start) = (0.0, 0);
        for (index, block) in self.scores.as_chunks::<BLOCK>().0.iter().enumerate() {
            // Separate maxima let the compiler use vector instructions.
            let lanes =
                block.as_chunks::<8>().0.iter().fold([0.0; 8], |most, scores| {
                    std::array::from_fn(|lane| larger(most[lane], scores[lane]))
                });
            let most = lanes.into_iter().fold(0.0, larger);
            if most > best {
                (best, start) = (most, index * BLOCK);
            }
        }
        (start..self.prices.len()).find(|&index| self.scores[index] == best).filter(|_| best > 0.0)
    }

    /// Adds a multiple of a row to the pivot row of the coming exchange.
    #[inline]
    pub fn add_to_pivot_row(&mut self, row: usize, factor: f64) {
        let (pivot_row, is_block_used) = (&mut self.pivot_row[..], &mut self.is_block_used[..]);
        for &(index, value) in &self.rows[row] {
            pivot_row[index] += factor * value;
            is_block_used[index / BLOCK] = true;
        }
    }

    /// Updates the gains and weights, and clears the pivot row. A column's product with `overlaps` is that
    /// of its edge with the entering one.
    pub fn exchange(&mut self, exchange: &Exchange, columns: &Lists, overlaps: &[f64]) {
        let (inverse, own) = (1.0 / exchange.pivot, f64::from(self.prices[exchange.entering].is_reference));
        for (number, block) in self.pivot_row.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            if !std::mem::take(&mut self.is_block_used[number]) {
                continue;
            }
            let mut non_zero = block.iter().rfold(0, |bits, entry| bits << 1 | u64::from(entry.abs() > TINY));
            while non_zero != 0 {
                let place = non_zero.trailing_zeros() as usize % BLOCK;
                non_zero &= non_zero - 1;
                let (index, ratio) = (number * BLOCK + place, block[place] * inverse);
                let overlap: f64 = columns.get(index).iter().map(|&(row, value)| value * overlaps[row]).sum();
                let price = &mut self.prices[index];
                let least = f64::from(price.is_reference) + own * ratio * ratio + SMALLEST_WEIGHT;
                let weight = price.weight + ratio * (ratio * exchange.weight - 2.0 * overlap);
                price.weight = if weight > least { weight } else { least };
                price.gain -= exchange.gain * ratio;
                self.scores[index] = price.score();
            }
            block.fill(0.0);
        }
        self.prices[exchange.leaving].weight = exchange.weight * inverse * inverse + SMALLEST_WEIGHT;
        self.prices[exchange.leaving].gain = -exchange.gain * inverse;
        self.prices[exchange.entering].gain = 0.0;
    }
}
