//! Rows that a network can be seen to make or remove by following its columns, with no program.
//!
//! A column makes a row if all else that it uses can be made, and all else that it makes can be
//! removed. Each of those is a steady state with one drain or supply, and so is any mixture of
//! them whose shares add up to 1, which gives the amount.

use super::Network;
use super::drains::Direction;
use crate::lp::{self, Matrix};

pub struct Chains<'a> {
    network: &'a Network,
    by_row: Matrix,
    /// For each row and direction, an amount that is certain; 0 if none is known.
    amounts: Vec<[f64; 2]>,
    least: f64,
}

impl<'a> Chains<'a> {
    /// For a network that has zero as a steady state. Amounts below `least` are of no interest.
    pub fn new(network: &'a Network, least: f64) -> Self {
        let by_row = network.by_row();
        let mut chains = Self { network, by_row, amounts: vec![[0.0; 2]; network.rows()], least };
        chains.follow((0..network.columns()).collect());
        chains
    }

    pub fn reaches(&self, row: usize, direction: Direction) -> bool {
        self.amounts[row][direction as usize] > 0.0
    }

    /// Takes in an amount that was proved elsewhere.
    pub fn add(&mut self, row: usize, direction: Direction, amount: f64) {
        let columns = self.note(row, direction, amount);
        self.follow(columns);
    }

    /// Returns the columns that are worth another look.
    fn note(&mut self, row: usize, direction: Direction, amount: f64) -> Vec<usize> {
        if amount < self.least || self.reaches(row, direction) {
            return Vec::new();
        }
        self.amounts[row][direction as usize] = amount;
        lp::column(&self.by_row, row).map(|entry| entry.0).collect()
    }

    fn follow(&mut self, columns: Vec<usize>) {
        let mut queue = std::collections::VecDeque::from(columns);
        while let Some(column) = queue.pop_front() {
            for sign in [1.0, -1.0] {
                for (row, direction, amount) in self.yields(column, sign) {
                    queue.extend(self.note(row, direction, amount));
                }
            }
        }
    }

    /// The new rows that a column makes or removes when it runs this way.
    fn yields(&self, column: usize, sign: f64) -> Vec<(usize, Direction, f64)> {
        let capacity = self.network.bounds[column].times(sign).upper;
        // What the column makes must be removable (`In`), and what it uses must be makeable (`Out`).
        let need = |value: f64| if sign * value > 0.0 { Direction::In } else { Direction::Out };
        let entries = self.network.column(column);
        let unmet = entries.clone().filter(|&(row, value)| !self.reaches(row, need(value))).count();
        if capacity <= 0.0 || unmet > 1 {
            return Vec::new();
        }
        let share = |(row, value): (usize, f64)| value.abs() / self.amounts[row][need(value) as usize];
        let offer = |(row, value): (usize, f64)| {
            let others: f64 = entries.clone().filter(|entry| entry.0 != row).map(share).sum();
            (row, need(-value), value.abs() / (1.0 / capacity + others))
        };
        let is_possible = |&(row, value): &(usize, f64)| unmet == 0 || !self.reaches(row, need(value));
        let is_new = |&(row, value): &(usize, f64)| !self.reaches(row, need(-value));
        entries.clone().filter(is_possible).filter(is_new).map(offer).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::Bounds;

    #[test]
    fn a_by_product_must_have_a_way_out() {
        // → 0; 2·0 → 1 + 2; 2 →
        let network = |outflow: f64| {
            let columns = [
                (vec![(0, 1.0)], 10.0),
                (vec![(0, -2.0), (1, 1.0), (2, 1.0)], 10.0),
                (vec![(2, -1.0)], outflow),
            ];
            Network::new(3, columns.map(|(entries, most)| (entries, Bounds::new(0.0, most))))
        };
        let (open, closed) = (network(5.0), network(0.0));
        assert_eq!(Chains::new(&open, 0.01).amounts[1], [1.0 / (0.1 + 0.2 + 0.2), 0.0]);
        assert!(!Chains::new(&open, 3.0).reaches(1, Direction::Out));
        assert!(!Chains::new(&closed, 0.01).reaches(1, Direction::Out));
    }
}
