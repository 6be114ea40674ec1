//! The numbers of a solved program, and whether they prove what the solver says.

use std::collections::BTreeMap;

use super::{Matrix, column};

/// Sound solutions are off by a hundredth of this at worst, beside their largest value or weight.
const WORST_RESIDUAL: f64 = 1e-6;

#[derive(Default)]
pub struct Solution {
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub row_values: Vec<f64>,
    pub row_duals: Vec<f64>,
}

impl Solution {
    /// Whether the values give the row values, and the duals the reduced costs.
    ///
    /// HiGHS takes both from its basis, and can call a point optimal when that is nearly singular.
    pub fn is_sound(&self, matrix: &Matrix, objective: &BTreeMap<usize, f64>) -> bool {
        let (mut rows, mut costs) = (self.row_values.clone(), self.reduced_costs.clone());
        objective.iter().for_each(|(&index, weight)| costs[index] -= weight);
        for (index, cost) in costs.iter_mut().enumerate() {
            for (row, value) in column(matrix, index) {
                rows[row] -= value * self.values[index];
                *cost += value * self.row_duals[row];
            }
        }
        are_small(&rows, &self.values) && are_small(&costs, objective.values())
    }
}

fn are_small<'a>(residuals: &[f64], beside: impl IntoIterator<Item = &'a f64>) -> bool {
    let scale = beside.into_iter().fold(1.0, |most, number| number.abs().max(most));
    residuals.iter().all(|residual| residual.abs() <= WORST_RESIDUAL * scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::matrix_from_columns;

    #[test]
    fn numbers_that_do_not_add_up_are_not_sound() {
        // max y, with x − 2y = 0 and x ≤ 10.
        let matrix = matrix_from_columns(1, [[(0, 1.0)], [(0, -2.0)]]);
        let is_sound = |y: f64, dual: f64| {
            let solution = Solution {
                values: vec![10.0, y],
                reduced_costs: vec![0.5, 0.0],
                row_values: vec![0.0],
                row_duals: vec![dual],
            };
            solution.is_sound(&matrix, &BTreeMap::from([(1, 1.0)]))
        };
        assert!(is_sound(5.0, -0.5));
        assert!(!is_sound(5.001, -0.5) && !is_sound(5.0, -0.501) && !is_sound(5.0, f64::NAN));
    }
}
