//! The basis matrix `B` as triangular factors, which follow it as its columns are exchanged (Forrest and
//! Tomlin 1972).
//!
//! Rows and basic variables are both known by their *slot*, which is their place in the order of the pivots.
//! An exchange gives up the leaving variable's slot and adds one at the end, so `U` stays triangular. The
//! inverse diagonal entry of the old slot becomes 0, which discards whatever a solve still writes there.

use super::markowitz::Elimination;
use super::sparse::{Entry, Lists, Marks, Vector};

/// The most exchanges before the basis is factorised anew.
const MOST_EXCHANGES: usize = 192;
/// Factorising costs about as much as this many iterations spend on the same number of entries.
const FACTORISING_COST: usize = 30;
/// An exchange computes its pivot in two ways. If they differ by more than this share, digits were lost.
const PIVOT_AGREEMENT: f64 = 1e-8;

#[derive(Debug, Clone, Default)]
pub struct Basis {
    /// The variable in each slot, or the last that was there.
    variables: Vec<usize>,
    slot_of_row: Vec<usize>,
    row_in_slot: Vec<usize>,
    lower_columns: Lists,
    lower_rows: Lists,
    /// The slots whose column, and whose row, of `L` has entries. Few have, and the solves skip the rest.
    in_lower: [Marks; 2],
    all_slots: Marks,
    upper_columns: Lists,
    upper_rows: Vec<Vec<Entry>>,
    inverse_diagonal: Vec<f64>,
    /// For each exchange, the slot that it gave up, and the combination of rows that fills its new slot.
    given_up: Vec<usize>,
    combinations: Lists,
    /// The last entering column before its solve with `U`, and the last leaving row after its own.
    spike: Vec<Entry>,
    leaving_row: Vec<Entry>,
    /// The entries that exchanges have added, summed over the exchanges that had to work through them.
    extra_work: usize,
    fresh_entries: usize,
    elimination: Elimination,
}

impl Basis {
    /// Returns a zero vector with room for every slot.
    pub fn vector(rows: usize) -> Vector {
        Vector::new(rows + MOST_EXCHANGES)
    }

    /// Factorises as many of the `candidates` as are independent. Each row that is left gets its slack
    /// variable. Those are the last `rows` of the `columns`.
    pub fn factorise(&mut self, columns: &Lists, rows: usize, candidates: &[usize]) {
        self.elimination.run(rows, candidates.iter().map(|&variable| columns.get(variable)));
        let Elimination { pivots, multipliers, pivot_rows, .. } = &self.elimination;
        self.slot_of_row = vec![usize::MAX; rows];
        let mut slot_of_candidate = vec![None; candidates.len()];
        for (slot, pivot) in pivots.iter().enumerate() {
            (self.slot_of_row[pivot.row], slot_of_candidate[pivot.column]) = (slot, Some(slot));
        }
        self.row_in_slot = pivots.iter().map(|pivot| pivot.row).collect();
        self.variables = pivots.iter().map(|pivot| candidates[pivot.column]).collect();
        self.inverse_diagonal = pivots.iter().map(|pivot| 1.0 / pivot.value).collect();
        for (row, slot) in self.slot_of_row.iter_mut().enumerate().filter(|it| *it.1 == usize::MAX) {
            *slot = self.row_in_slot.len();
            self.row_in_slot.push(row);
            self.variables.push(columns.len() - rows + row);
            self.inverse_diagonal.push(1.0);
        }

        self.lower_columns.clear();
        let mut upper_rows = Lists::default();
        for slot in 0..rows {
            let of_pivot = |lists| if slot < pivots.len() { Lists::get(lists, slot) } else { &[] };
            self.lower_columns.push(of_pivot(multipliers).iter().map(|it| (self.slot_of_row[it.0], it.1)));
            upper_rows
                .push(of_pivot(pivot_rows).iter().filter_map(|it| Some((slot_of_candidate[it.0]?, it.1))));
        }
        self.lower_rows = self.lower_columns.transposed(rows);
        self.in_lower = [&self.lower_columns, &self.lower_rows]
            .map(|lists| Marks::new(rows, |it| !lists.get(it).is_empty()));
        self.all_slots = Marks::new(rows + MOST_EXCHANGES, |_| true);
        self.upper_columns = upper_rows.transposed(rows);
        self.upper_rows.resize(rows + MOST_EXCHANGES, Vec::new());
        self.upper_rows.iter_mut().for_each(Vec::clear);
        (0..rows).for_each(|slot| self.upper_rows[slot].extend_from_slice(upper_rows.get(slot)));
        self.given_up.clear();
        self.combinations.clear();
        (self.extra_work, self.fresh_entries) = (0, self.entries());
    }

    fn entries(&self) -> usize {
        self.lower_columns.entries() + self.upper_columns.entries() + self.combinations.entries()
    }

    pub fn variable(&self, slot: usize) -> usize {
        self.variables[slot]
    }

    /// Each slot that is in use, with its variable.
    pub fn slots(&self) -> impl Iterator<Item = (usize, usize)> {
        self.variables.iter().copied().enumerate().filter(|it| self.inverse_diagonal[it.0] != 0.0)
    }

    pub fn row_in_slot(&self, slot: usize) -> usize {
        self.row_in_slot[slot]
    }

    /// Whether no column was exchanged since the last factorisation.
    pub fn is_fresh(&self) -> bool {
        self.given_up.is_empty()
    }

    /// Whether the exchanges have slowed the solves by as much as a new factorisation would cost.
    pub fn is_worn(&self) -> bool {
        self.given_up.len() == MOST_EXCHANGES
            || self.extra_work > FACTORISING_COST * (self.fresh_entries + self.row_in_slot.len())
    }

    /// Puts `B⁻¹·b` into the zero vector `x`, by slots. `b` is given by rows.
    pub fn solve(&mut self, b: impl IntoIterator<Item = Entry>, x: &mut Vector) {
        b.into_iter().for_each(|(row, value)| x.add(self.slot_of_row[row], value));
        x.solve_upwards(&self.in_lower[0], |slot| (1.0, self.lower_columns.get(slot)));
        for (exchange, &old) in self.given_up.iter().enumerate() {
            let value = x.dot(self.combinations.get(exchange));
            x.take(old);
            if value != 0.0 {
                x.add(self.row_in_slot.len() + exchange, value);
            }
        }
        self.spike.clear();
        x.for_each(|slot, value| self.spike.push((slot, value)));
        x.solve_downwards(&self.all_slots, |slot| {
            (self.inverse_diagonal[slot], self.upper_columns.get(slot))
        });
    }

    /// Turns `y`, given by slots, into `B⁻ᵀ·y`, whose slots stand for [rows](Self::row_in_slot).
    pub fn solve_transposed(&self, y: &mut Vector) {
        y.solve_upwards(&self.all_slots, |slot| (self.inverse_diagonal[slot], &self.upper_rows[slot]));
        self.finish_transposed(y);
    }

    /// Puts the row of `B⁻¹` for this slot into the zero vector `y`.
    pub fn inverse_row(&mut self, slot: usize, y: &mut Vector) {
        y.add(slot, 1.0);
        y.solve_upwards(&self.all_slots, |slot| (self.inverse_diagonal[slot], &self.upper_rows[slot]));
        let diagonal = 1.0 / self.inverse_diagonal[slot];
        self.leaving_row.clear();
        y.for_each(|slot, value| self.leaving_row.push((slot, value * diagonal)));
        self.finish_transposed(y);
    }

    fn finish_transposed(&self, y: &mut Vector) {
        for exchange in (0..self.given_up.len()).rev() {
            let value = y.take(self.row_in_slot.len() + exchange);
            if value != 0.0 {
                y.add_all(self.combinations.get(exchange), value);
            }
        }
        y.solve_downwards(&self.in_lower[1], |slot| (1.0, self.lower_rows.get(slot)));
    }

    /// Puts the variable that was last [solved](Self::solve) for in the place of the one whose
    /// [row](Self::inverse_row) was last asked for. `pivot` is that solve's value in that slot.
    ///
    /// It returns false if the factors have lost digits. They must then be made anew before the next solve.
    #[must_use]
    pub fn exchange(&mut self, slot: usize, variable: usize, pivot: f64) -> bool {
        let (mut diagonal, mut spike) = (0.0, self.spike.iter().peekable());
        for &(slot, weight) in &self.leaving_row {
            while spike.next_if(|entry| entry.0 < slot).is_some() {}
            diagonal += spike.next_if(|entry| entry.0 == slot).map_or(0.0, |entry| weight * entry.1);
        }
        let expected = pivot / self.inverse_diagonal[slot];
        let others = self.spike.iter().copied().filter(|entry| entry.0 != slot);
        others.clone().for_each(|(row, value)| self.upper_rows[row].push((self.variables.len(), value)));
        self.upper_columns.push(others);
        self.combinations.push(self.leaving_row.iter().copied());
        self.given_up.push(slot);
        self.variables.push(variable);
        self.inverse_diagonal[slot] = 0.0;
        self.inverse_diagonal.push(1.0 / expected);
        self.extra_work += self.entries() - self.fresh_entries;
        (diagonal - expected).abs() <= PIVOT_AGREEMENT * expected.abs()
    }
}
