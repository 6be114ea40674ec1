//! Sparse Gaussian elimination, with Markowitz's rule and threshold pivoting (Suhl and Suhl 1990).
//!
//! It takes any number of columns, and uses as many as are independent. So it both factorises a basis and
//! chooses a first one.

use super::sparse::{Entry, Lists};

/// A pivot must be at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no larger entry left depends on those before it.
const SMALLEST_PIVOT: f64 = 1e-11;
/// A difference below this share of its terms is rounding.
const CANCELLATION: f64 = 1e-14;
/// The search for a pivot looks at this many rows and columns, the shortest first.
const SEARCHED: usize = 4;
/// Rows and columns longer than this are not told apart by their length.
const LONG: usize = 64;

#[derive(Debug, Clone, Copy)]
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// The outcome of an elimination, and its working memory, which the next one uses again.
#[derive(Debug, Clone, Default)]
pub struct Elimination {
    pub pivots: Vec<Pivot>,
    /// For each pivot, the multiples of its row that were subtracted from other rows.
    pub multipliers: Lists,
    /// For each pivot, the entries of its row in other columns.
    pub pivot_rows: Lists,
    /// What is left of each column.
    columns: Vec<Vec<Entry>>,
    /// The columns that have, or once had, an entry in each row.
    rows: Vec<Vec<usize>>,
    row_lengths: Vec<usize>,
    short_columns: ByLength,
    short_rows: ByLength,
    /// The present pivot's multiplier for each row.
    scattered: Vec<f64>,
}

/// Indices by their length. One whose length changes is added again, and its old place is dropped when met.
#[derive(Debug, Clone, Default)]
struct ByLength(Vec<Vec<usize>>);

impl ByLength {
    fn clear(&mut self) {
        self.0.resize(LONG + 1, Vec::new());
        self.0.iter_mut().for_each(Vec::clear);
    }

    fn add(&mut self, index: usize, length: usize) {
        if length > 0 {
            self.0[length.min(LONG)].push(index);
        }
    }

    /// Returns the index that is `skipped` places from the newest of this length.
    fn get(&mut self, length: usize, skipped: usize, length_of: impl Fn(usize) -> usize) -> Option<usize> {
        let all = &mut self.0[length];
        loop {
            let place = all.len().checked_sub(skipped + 1)?;
            if length_of(all[place]).min(LONG) == length {
                return Some(all[place]);
            }
            all.remove(place);
        }
    }
}

fn largest(entries: &[Entry]) -> f64 {
    entries.iter().fold(0.0, |most, entry| if entry.1.abs() > most { entry.1.abs() } else { most })
}

impl Elimination {
    pub fn run<'a>(&mut self, rows: usize, columns: impl ExactSizeIterator<Item = &'a [Entry]>) {
        self.load(rows, columns);
        let (mut multipliers, mut pivot_row) = (Vec::new(), Vec::new());
        while let Some(pivot) = self.choose_pivot() {
            self.eliminate(pivot, &mut multipliers, &mut pivot_row);
            self.pivots.push(pivot);
            self.multipliers.push(multipliers.drain(..));
            self.pivot_rows.push(pivot_row.drain(..));
        }
    }

    fn load<'a>(&mut self, rows: usize, columns: impl ExactSizeIterator<Item = &'a [Entry]>) {
        self.pivots.clear();
        self.multipliers.clear();
        self.pivot_rows.clear();
        self.short_columns.clear();
        self.short_rows.clear();
        self.scattered.resize(rows, 0.0);
        self.rows.resize(rows, Vec::new());
        self.rows.iter_mut().for_each(Vec::clear);
        self.columns.resize(columns.len(), Vec::new());
        for (column, (entries, own)) in columns.zip(&mut self.columns).enumerate() {
            own.clear();
            own.extend_from_slice(entries);
            entries.iter().for_each(|entry| self.rows[entry.0].push(column));
            self.short_columns.add(column, entries.len());
        }
        self.row_lengths.clear();
        self.row_lengths.extend(self.rows.iter().map(Vec::len));
        self.row_lengths.iter().enumerate().for_each(|(row, &length)| self.short_rows.add(row, length));
    }

    /// Returns a pivot that is large enough and causes little fill-in, or `None` once no column is left.
    fn choose_pivot(&mut self) -> Option<Pivot> {
        let (mut best, mut searched) = (None, 0);
        for length in 1..=LONG {
            let is_settled = |best: &Option<(usize, Pivot)>, searched: usize| {
                best.is_some_and(|(fill, _)| searched >= SEARCHED || fill <= (length - 1) * (length - 1))
            };
            let mut skipped = 0;
            while let Some(column) = self.short_columns.get(length, skipped, |it| self.columns[it].len()) {
                if largest(&self.columns[column]) < SMALLEST_PIVOT {
                    self.remove_column(column);
                    continue;
                }
                self.consider(column, None, &mut best);
                (skipped, searched) = (skipped + 1, searched + 1);
                if is_settled(&best, searched) {
                    return best.map(|best| best.1);
                }
            }
            skipped = 0;
            while let Some(row) = self.short_rows.get(length, skipped, |it| self.row_lengths[it]) {
                self.rows[row].retain(|&column| !self.columns[column].is_empty());
                self.rows[row].iter().for_each(|&column| self.consider(column, Some(row), &mut best));
                (skipped, searched) = (skipped + 1, searched + 1);
                if is_settled(&best, searched) {
                    return best.map(|best| best.1);
                }
                if skipped >= SEARCHED {
                    break;
                }
            }
        }
        best.map(|best| best.1)
    }

    /// Lets a column's entries, or only the one in a given row, compete with the best pivot and its fill-in.
    fn consider(&self, column: usize, only_row: Option<usize>, best: &mut Option<(usize, Pivot)>) {
        let entries = &self.columns[column];
        let least = (THRESHOLD * largest(entries)).max(SMALLEST_PIVOT);
        for &(row, value) in entries {
            if only_row.is_none_or(|only| only == row) && value.abs() >= least {
                let fill = (entries.len() - 1) * (self.row_lengths[row] - 1);
                if best.is_none_or(|best| fill < best.0) {
                    *best = Some((fill, Pivot { row, column, value }));
                }
            }
        }
    }

    fn remove_column(&mut self, column: usize) {
        for (row, _) in self.columns[column].drain(..) {
            self.row_lengths[row] -= 1;
            self.short_rows.add(row, self.row_lengths[row]);
        }
    }

    fn eliminate(&mut self, pivot: Pivot, multipliers: &mut Vec<Entry>, pivot_row: &mut Vec<Entry>) {
        let others = self.columns[pivot.column].drain(..).filter(|entry| entry.0 != pivot.row);
        multipliers.extend(others.map(|(row, value)| (row, value / pivot.value)));
        for place in 0..self.rows[pivot.row].len() {
            let column = self.rows[pivot.row][place];
            let entries = &mut self.columns[column];
            let Some(found) = entries.iter().position(|entry| entry.0 == pivot.row) else { continue };
            let (length, value) = (entries.len(), entries.swap_remove(found).1);
            pivot_row.push((column, value));
            if !multipliers.is_empty() {
                self.subtract(column, multipliers, value);
            }
            if self.columns[column].len().min(LONG) != length.min(LONG) {
                self.short_columns.add(column, self.columns[column].len());
            }
        }
        self.row_lengths[pivot.row] = 0;
        for &(row, _) in multipliers.iter() {
            self.row_lengths[row] -= 1;
            self.short_rows.add(row, self.row_lengths[row]);
        }
    }

    /// Subtracts `factor` times the multipliers from a column.
    fn subtract(&mut self, column: usize, multipliers: &[Entry], factor: f64) {
        multipliers.iter().for_each(|&(row, value)| self.scattered[row] = value * factor);
        self.columns[column].retain_mut(|(row, value)| {
            let change = std::mem::take(&mut self.scattered[*row]);
            *value -= change;
            let has_cancelled = value.abs() <= CANCELLATION * change.abs();
            self.row_lengths[*row] -= usize::from(has_cancelled);
            !has_cancelled
        });
        for &(row, _) in multipliers {
            let change = std::mem::take(&mut self.scattered[row]);
            if change != 0.0 {
                self.columns[column].push((row, -change));
                self.rows[row].push(column);
                self.row_lengths[row] += 1;
            }
        }
    }
}
