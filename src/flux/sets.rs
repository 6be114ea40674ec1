//! Disjoint sets of the numbers below a count.

use std::collections::BTreeMap;

pub struct DisjointSets {
    leaders: Vec<usize>,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { leaders: (0..count).collect() }
    }

    /// Each in order, and in the order of their least members.
    pub fn into_sets(mut self) -> impl Iterator<Item = Vec<usize>> {
        let mut sets: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for member in 0..self.leaders.len() {
            sets.entry(self.leader(member)).or_default().push(member);
        }
        sets.into_values()
    }

    /// The least member of this one's set.
    fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }

    pub fn join_all(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().reduce(|first, other| {
            let (a, b) = (self.leader(first), self.leader(other));
            self.leaders[a.max(b)] = a.min(b);
            first
        });
    }
}
