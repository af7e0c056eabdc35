//! Subtracting the pivot rows from one more row.
//!
//! Pivots, and each node's columns that have no pivot yet, carry a key. A pivot's row is zero in every other column
//! whose key is not later than its own, so taking them in the order of their keys clears each for good.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use smallvec::SmallVec;

use super::matrix::{Chunk, WIDTH};

/// The triangular factors, as far as they have been built.
#[derive(Debug, Default)]
pub(super) struct Factors {
    pub(super) nodes: Vec<Node>,
    pub(super) pivots: Vec<Pivot>,
    pub(super) upper: Vec<(u32, Chunk)>,
    pub(super) lower: Vec<(u32, f64)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// In the order of their keys.
    pub(super) pivots: SmallVec<[u32; WIDTH]>,
    pub(super) free_key: u32,
    /// Whether its vertex is the one held still, whose columns are left out.
    pub(super) pinned: bool,
}

#[derive(Debug)]
pub(super) struct Pivot {
    pub(super) key: u32,
    pub(super) node: u32,
    pub(super) column: usize,
    /// The matrix's row that it came from, and what that was divided by.
    pub(super) row: usize,
    pub(super) divisor: f64,
    /// In `upper`: the row once reduced, with 1 in the pivot's column.
    pub(super) entries: Range<usize>,
    /// In `lower`: how much of each earlier pivot's row was subtracted from it.
    pub(super) multipliers: Range<usize>,
}

/// A column with no pivot, and the row's entry there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) node: u32,
    pub(super) column: usize,
    pub(super) size: f64,
}

/// One row under reduction.
#[derive(Debug)]
pub(super) struct Reducer {
    values: Vec<Chunk>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
    /// Keys and their nodes that are still to be visited.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    pub(super) multipliers: Vec<(u32, f64)>,
}

impl Reducer {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            values: vec![[0.0; WIDTH]; nodes],
            is_touched: vec![false; nodes],
            touched: Vec::with_capacity(8),
            queue: BinaryHeap::with_capacity(8),
            multipliers: Vec::with_capacity(32),
        }
    }

    pub(super) fn clear(&mut self) {
        for node in self.touched.drain(..) {
            (self.values[node as usize], self.is_touched[node as usize]) = ([0.0; WIDTH], false);
        }
        self.queue.clear();
        self.multipliers.clear();
    }

    /// Adds `weight` times a row of the matrix.
    pub(super) fn load<'a>(&mut self, factors: &Factors, row: impl Iterator<Item = (usize, &'a Chunk)>, weight: f64) {
        for (node, chunk) in row.filter(|&(node, _)| !factors.nodes[node].pinned) {
            self.add(factors, node as u32, chunk, weight);
        }
    }

    #[inline]
    fn add(&mut self, factors: &Factors, node: u32, chunk: &Chunk, weight: f64) {
        for (value, entry) in self.values[node as usize].iter_mut().zip(chunk) {
            *value += weight * entry;
        }
        if !std::mem::replace(&mut self.is_touched[node as usize], true) {
            let Node { pivots, free_key, .. } = &factors.nodes[node as usize];
            let first_key = pivots.first().map_or(*free_key, |&pivot| factors.pivots[pivot as usize].key);
            self.touched.push(node);
            self.queue.push(Reverse((first_key, node)));
        }
    }

    /// Subtracts the first `pivots` pivot rows until it comes to a node's free columns, and returns the best of those.
    /// Their entries are final, since the pivots still to come are zero there.
    pub(super) fn advance(&mut self, factors: &Factors, pivots: usize) -> Option<Candidate> {
        'queue: while let Some(Reverse((key, node))) = self.queue.pop() {
            let at = &factors.nodes[node as usize];
            let mut is_free = [true; WIDTH];
            for &index in &at.pivots {
                let pivot = &factors.pivots[index as usize];
                if pivot.key > key {
                    self.queue.push(Reverse((pivot.key, node)));
                    continue 'queue;
                }
                is_free[pivot.column] = false;
                let multiplier = self.values[node as usize][pivot.column];
                if pivot.key == key && multiplier != 0.0 && (index as usize) < pivots {
                    for (other, chunk) in &factors.upper[pivot.entries.clone()] {
                        self.add(factors, *other, chunk, -multiplier);
                    }
                    self.multipliers.push((index, multiplier));
                }
            }
            if at.free_key > key {
                self.queue.push(Reverse((at.free_key, node)));
                continue;
            }
            let mut best = Candidate { node, column: 0, size: 0.0 };
            for (column, value) in self.values[node as usize].iter().enumerate() {
                if is_free[column] && value.abs() > best.size {
                    best = Candidate { node, column, size: value.abs() };
                }
            }
            if best.size > 0.0 {
                return Some(best);
            }
        }
        None
    }

    fn entries(&self) -> impl Iterator<Item = &f64> {
        self.touched.iter().flat_map(|&node| &self.values[node as usize])
    }

    pub(super) fn exceeds(&self, bound: f64) -> bool {
        self.entries().any(|entry| entry.abs() > bound)
    }

    pub(super) fn norm(&self) -> f64 {
        self.entries().map(|entry| entry * entry).sum::<f64>().sqrt()
    }

    /// Makes the row a pivot row at `candidate`.
    pub(super) fn store(&self, factors: &mut Factors, row: usize, candidate: Candidate) {
        let Candidate { node, column, .. } = candidate;
        let (key, divisor) = (factors.nodes[node as usize].free_key, self.values[node as usize][column]);
        let (first_entry, first_multiplier) = (factors.upper.len(), factors.lower.len());
        for &other in self.touched.iter().filter(|&&other| self.values[other as usize] != [0.0; WIDTH]) {
            factors.upper.push((other, self.values[other as usize].map(|value| value / divisor)));
            // Columns that were passed over as too small must now come after this pivot.
            let free_key = &mut factors.nodes[other as usize].free_key;
            if (*free_key, other) < (key, node) {
                *free_key = key + 1;
            }
        }
        factors.lower.extend(&self.multipliers);
        factors.nodes[node as usize].pivots.push(factors.pivots.len() as u32);
        let (entries, multipliers) = (first_entry..factors.upper.len(), first_multiplier..factors.lower.len());
        factors.pivots.push(Pivot { key, node, column, row, divisor, entries, multipliers });
    }
}
