//! Scales rows and columns so that the entries are near 1, and adds a slack variable for each row.
//!
//! An enzyme's coefficient may be 10⁻⁷ beside a metabolite's 1. Unscaled, no size would tell a real pivot
//! from rounding. The factors are powers of two, so scaling loses no digit.

use super::sparse::Lists;
use crate::lp::LinearProgram;

const PASSES: usize = 4;
/// No factor is further from 1 than two to this power.
const LARGEST_EXPONENT: f64 = 24.0;

/// The constraints `A·x + s = 0`, where the slack `s` of a row has the row's bounds, negated.
#[derive(Debug)]
pub struct ScaledMatrix {
    /// The program's columns, and then those of the slacks.
    pub columns: Lists,
    pub rows: Lists,
    /// What one scaled unit of each variable is in the program's terms.
    pub units: Vec<f64>,
}

impl ScaledMatrix {
    pub fn new(program: &LinearProgram) -> Self {
        let rows = program.row_bounds.len();
        let entries =
            |ends: &[usize]| (ends[0]..ends[1]).map(|at| (program.row_indices[at], program.coefficients[at]));
        let (mut exponents, mut columns) = (Lists::default(), Lists::default());
        for ends in program.column_starts.windows(2) {
            let sizes = entries(ends).filter(|entry| entry.1 != 0.0);
            exponents.push(sizes.map(|(row, value)| (row, value.abs().log2())));
        }
        let by_row = exponents.transposed(rows);
        let (mut of_rows, mut of_columns) = (vec![0.0; rows], vec![0.0; exponents.len()]);
        for _ in 0..PASSES {
            of_rows = centring(&by_row, &of_columns);
            of_columns = centring(&exponents, &of_rows);
        }
        let factors = |exponents: Vec<f64>| Vec::from_iter(exponents.into_iter().map(|it| it.round().exp2()));
        let (of_rows, mut units) = (factors(of_rows), factors(of_columns));
        for (ends, unit) in program.column_starts.windows(2).zip(&units) {
            let scaled = entries(ends).map(|(row, value)| (row, value * of_rows[row] * unit));
            columns.push(scaled.filter(|entry| entry.1 != 0.0));
        }
        (0..rows).for_each(|row| columns.push([(row, 1.0)]));
        units.extend(of_rows.iter().map(|factor| 1.0 / factor));
        Self { rows: columns.transposed(rows), columns, units }
    }
}

/// For each list of exponents, shifted by those of the `crossing` lists, the shift that makes their mean 0.
fn centring(lists: &Lists, crossing: &[f64]) -> Vec<f64> {
    let shift = |index: usize| {
        let entries = lists.get(index);
        let sum: f64 = entries.iter().map(|&(other, exponent)| exponent + crossing[other]).sum();
        (-sum / entries.len().max(1) as f64).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT)
    };
    (0..lists.len()).map(shift).collect()
}
