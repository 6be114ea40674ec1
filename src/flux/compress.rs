//! Shrinks a network without changing its steady states.
//!
//! Three rules run until none applies. A row that cannot be both made and used stops all its
//! columns. A row with a single possible maker, or user, fixes that column's direction. A row with
//! two columns couples them, so they become one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Network;
use super::elimination::{Approximate, Scalar};
use crate::lp::Bounds;

/// An original flux as a multiple of a compressed one.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub column: usize,
    /// At most 1 in size, so solver noise never grows on the way back.
    pub factor: f64,
}

pub struct Compressed {
    pub network: Network,
    /// For each original column; `None` if its flux is always 0.
    pub links: Vec<Option<Link>>,
}

impl Compressed {
    /// A network that seems to have no steady state is left as it is, for the solver to judge.
    pub fn new(network: &Network) -> Self {
        Workspace::new(network).reduce().unwrap_or_else(|| Self::unchanged(network))
    }

    pub fn unchanged(network: &Network) -> Self {
        let links = (0..network.columns()).map(|column| Some(Link { column, factor: 1.0 })).collect();
        Self { network: network.clone(), links }
    }

    /// An objective over original columns, as one over compressed columns.
    pub fn objective(&self, terms: &[(usize, f64)]) -> Vec<(usize, f64)> {
        terms
            .iter()
            .filter_map(|&(column, weight)| {
                self.links[column].map(|link| (link.column, weight * link.factor))
            })
            .collect()
    }

    /// The original fluxes.
    pub fn expand(&self, values: &[f64]) -> Vec<f64> {
        self.links
            .iter()
            .map(|link| link.map_or(0.0, |link| link.factor * values[link.column] + 0.0))
            .collect()
    }
}

/// Original columns whose fluxes are in fixed ratio. No members means it is gone.
struct Group {
    members: Vec<(usize, f64)>,
    rows: Vec<usize>,
    bounds: Bounds,
}

struct Workspace {
    groups: Vec<Group>,
    rows: Vec<FxHashMap<usize, Approximate>>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Workspace {
    fn new(network: &Network) -> Self {
        let mut rows = vec![FxHashMap::default(); network.rows()];
        let group = |column: usize| {
            let bounds = network.bounds[column];
            if bounds == Bounds::ZERO {
                return Group { members: Vec::new(), rows: Vec::new(), bounds };
            }
            for (row, value) in network.column(column) {
                rows[row].insert(column, Approximate::new(value));
            }
            Group {
                members: vec![(column, 1.0)],
                rows: network.column(column).map(|entry| entry.0).collect(),
                bounds,
            }
        };
        let groups = (0..network.columns()).map(group).collect();
        Self { groups, rows, queue: (0..network.rows()).collect(), is_queued: vec![true; network.rows()] }
    }

    /// `None` if bounds contradict each other.
    fn reduce(mut self) -> Option<Compressed> {
        while let Some(row) = self.queue.pop_front() {
            self.is_queued[row] = false;
            self.visit(row)?;
        }
        Some(self.finish())
    }

    fn visit(&mut self, row: usize) -> Option<()> {
        let (mut makers, mut users) = (Vec::new(), Vec::new());
        for (&group, entry) in &self.rows[row] {
            let amount = self.groups[group].bounds.times(entry.value);
            if amount.upper > 0.0 && makers.len() < 2 {
                makers.push((group, entry.value));
            }
            if amount.lower < 0.0 && users.len() < 2 {
                users.push((group, entry.value));
            }
            if makers.len() + users.len() == 4 {
                break;
            }
        }
        if makers.is_empty() || users.is_empty() || self.rows[row].len() == 1 {
            let groups: Vec<usize> = self.rows[row].keys().copied().collect();
            return groups.into_iter().try_for_each(|group| self.restrict(group, Bounds::ZERO));
        }
        if self.rows[row].len() == 2 {
            return self.couple(row);
        }
        if let [(group, value)] = makers[..] {
            self.restrict(group, Bounds::NON_NEGATIVE.times(value))?;
        }
        if let [(group, value)] = users[..] {
            self.restrict(group, Bounds::NON_NEGATIVE.times(-value))?;
        }
        Some(())
    }

    fn restrict(&mut self, index: usize, bounds: Bounds) -> Option<()> {
        let group = &mut self.groups[index];
        let narrowed = group.bounds.intersect(bounds);
        if narrowed.is_empty() {
            return None;
        }
        if narrowed != group.bounds {
            group.bounds = narrowed;
            for row in group.rows.clone() {
                if narrowed == Bounds::ZERO {
                    self.rows[row].remove(&index);
                }
                self.enqueue(row);
            }
        }
        if narrowed == Bounds::ZERO {
            self.groups[index].members.clear();
            self.groups[index].rows.clear();
        }
        Some(())
    }

    /// Folds the smaller of a row's two groups into the larger.
    fn couple(&mut self, row: usize) -> Option<()> {
        let mut pair: Vec<_> = self.rows[row].iter().map(|(&group, entry)| (group, entry.value)).collect();
        pair.sort_by_key(|&(group, _)| {
            (self.groups[group].members.len() + self.groups[group].rows.len(), group)
        });
        let [(folded, folded_value), (kept, kept_value)] = pair[..] else {
            return Some(());
        };
        let ratio = -kept_value / folded_value;
        if !(1e-100..1e100).contains(&ratio.abs()) {
            return Some(());
        }
        let members = std::mem::take(&mut self.groups[folded].members);
        self.groups[kept]
            .members
            .extend(members.into_iter().map(|(column, factor)| (column, factor * ratio)));
        for row in std::mem::take(&mut self.groups[folded].rows) {
            let added = self.rows[row].remove(&folded)?;
            let present = self.rows[row].remove(&kept);
            let sum = present.unwrap_or(Approximate::ZERO).minus_product(Approximate::new(-ratio), added);
            match (present, sum) {
                (None, Some(_)) => self.groups[kept].rows.push(row),
                (Some(_), None) => self.groups[kept].rows.retain(|&other| other != row),
                _ => {}
            }
            self.rows[row].extend(sum.map(|sum| (kept, sum)));
            self.enqueue(row);
        }
        self.restrict(kept, self.groups[folded].bounds.times(1.0 / ratio))
    }

    fn enqueue(&mut self, row: usize) {
        if !std::mem::replace(&mut self.is_queued[row], true) {
            self.queue.push_back(row);
        }
    }

    fn finish(self) -> Compressed {
        let largest_factor =
            |group: &Group| group.members.iter().map(|member| member.1.abs()).fold(0.0, f64::max);
        let scales: Vec<f64> = self.groups.iter().map(largest_factor).collect();
        // Rows of small numbers are scaled up, so that the solver's tolerance cannot hide them.
        let mut kept_rows = 0;
        let place_and_scale = |row: &FxHashMap<usize, Approximate>| {
            let largest =
                row.iter().map(|(&group, entry)| entry.value.abs() / scales[group]).fold(0.0, f64::max);
            kept_rows += usize::from(!row.is_empty());
            (kept_rows.saturating_sub(1), largest.min(1.0))
        };
        let new_rows: Vec<(usize, f64)> = self.rows.iter().map(place_and_scale).collect();

        let mut links = vec![None; self.groups.len()];
        let mut columns = Vec::new();
        for (index, group) in self.groups.iter().enumerate().filter(|(_, group)| !group.members.is_empty()) {
            let scale = scales[index];
            for &(original, factor) in &group.members {
                links[original] = Some(Link { column: columns.len(), factor: factor / scale });
            }
            let entry = |&row: &usize| {
                Some((new_rows[row].0, self.rows[row].get(&index)?.value / scale / new_rows[row].1))
            };
            columns
                .push((group.rows.iter().filter_map(entry).collect::<Vec<_>>(), group.bounds.times(scale)));
        }
        Compressed { network: Network::new(kept_rows, columns), links }
    }
}
