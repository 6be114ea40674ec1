//! The sparse vectors and matrices that the simplex method works on.

/// A value below this, in a solve with the scaled basis, is rounding and is dropped.
const TINY: f64 = 1e-14;

/// An index and its value.
pub type Entry = (usize, f64);

/// Lists of entries in one allocation, such as the columns of a matrix.
#[derive(Debug, Clone, Default)]
pub struct Lists {
    ends: Vec<usize>,
    entries: Vec<Entry>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, index: usize) -> &[Entry] {
        &self.entries[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = Entry>) {
        self.entries.extend(list);
        self.ends.push(self.entries.len());
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Every entry's index must be below `count`, which is the number of lists in the result.
    pub fn transposed(&self, count: usize) -> Self {
        let mut next = vec![0; count];
        self.entries.iter().for_each(|entry| next[entry.0] += 1);
        let mut start = 0;
        for slot in &mut next {
            start += std::mem::replace(slot, start);
        }
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for list in 0..self.len() {
            for &(index, value) in self.get(list) {
                entries[next[index]] = (list, value);
                next[index] += 1;
            }
        }
        Self { ends: next, entries }
    }
}

/// A vector with a bit for each value that may be non-zero. Work on it costs time for those values only,
/// and finds them in order, which a triangular solve needs.
#[derive(Debug, Clone, Default)]
pub struct Vector {
    values: Vec<f64>,
    marks: Vec<u64>,
}

impl Vector {
    pub fn new(length: usize) -> Self {
        Self { values: vec![0.0; length], marks: vec![0; length.div_ceil(64)] }
    }

    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks[index / 64] |= 1 << (index % 64);
    }

    /// Adds `factor` times the entries.
    #[inline]
    pub fn add_all(&mut self, entries: &[Entry], factor: f64) {
        let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
        for &(index, value) in entries {
            values[index] += factor * value;
            marks[index / 64] |= 1 << (index % 64);
        }
    }

    #[inline]
    pub fn dot(&self, entries: &[Entry]) -> f64 {
        entries.iter().map(|&(index, value)| self.values[index] * value).sum()
    }

    /// Returns a value and leaves 0.
    pub fn take(&mut self, index: usize) -> f64 {
        self.marks[index / 64] &= !(1 << (index % 64));
        std::mem::take(&mut self.values[index])
    }

    /// Visits the entries in order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, f64)) {
        for (word, &marks) in self.marks.iter().enumerate() {
            indices(word, marks).for_each(|index| visit(index, self.values[index]));
        }
    }

    /// Visits the entries in order, and leaves the vector at zero.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        for (word, marks) in self.marks.iter_mut().enumerate() {
            for index in indices(word, std::mem::take(marks)) {
                visit(index, std::mem::take(&mut self.values[index]));
            }
        }
    }

    #[inline]
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        for word in 0..self.marks.len() {
            indices(word, self.marks[word])
                .filter(|&index| !keep(index))
                .for_each(|index| _ = self.take(index));
        }
    }

    pub fn clear(&mut self) {
        self.drain(|_, _| {});
    }

    /// Solves a triangular system from the first index up. `step` gives an index's inverse diagonal entry,
    /// and its entries at later indices. It is only asked about the indices that are marked in `among`.
    #[inline]
    pub fn solve_upwards<'a>(&mut self, among: &Marks, step: impl Fn(usize) -> (f64, &'a [Entry])) {
        for (word, &among) in among.0.iter().enumerate() {
            let mut later = among;
            while self.marks[word] & later != 0 {
                let bit = (self.marks[word] & later).trailing_zeros() as usize;
                later &= !1 << bit;
                self.substitute(word * 64 + bit, &step);
            }
        }
    }

    /// The same from the last index down, with entries at earlier indices.
    #[inline]
    pub fn solve_downwards<'a>(&mut self, among: &Marks, step: impl Fn(usize) -> (f64, &'a [Entry])) {
        for (word, &among) in among.0.iter().enumerate().rev() {
            let mut earlier = among;
            while self.marks[word] & earlier != 0 {
                let bit = (self.marks[word] & earlier).ilog2() as usize;
                earlier &= (1 << bit) - 1;
                self.substitute(word * 64 + bit, &step);
            }
        }
    }

    #[inline]
    fn substitute<'a>(&mut self, index: usize, step: &impl Fn(usize) -> (f64, &'a [Entry])) {
        let (inverse, entries) = step(index);
        let value = self.values[index] * inverse;
        if value.abs() > TINY {
            self.values[index] = value;
            self.add_all(entries, -value);
        } else {
            self.take(index);
        }
    }
}

/// A set of indices, as a bit for each.
#[derive(Debug, Clone, Default)]
pub struct Marks(Vec<u64>);

impl Marks {
    pub fn new(length: usize, is_marked: impl Fn(usize) -> bool) -> Self {
        let mut words = vec![0; length.div_ceil(64)];
        (0..length).for_each(|index| words[index / 64] |= u64::from(is_marked(index)) << (index % 64));
        Self(words)
    }
}

/// The indices that one word of marks stands for.
#[inline]
fn indices(word: usize, mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (marks != 0).then(|| marks.trailing_zeros() as usize)?;
        marks &= marks - 1;
        Some(word * 64 + bit)
    })
}
