//! Disjoint sets of the numbers below a count.

pub struct DisjointSets {
    leaders: Vec<usize>,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { leaders: (0..count).collect() }
    }

    /// The least member of this one's set.
    pub fn leader(&mut self, mut member: usize) -> usize {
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
