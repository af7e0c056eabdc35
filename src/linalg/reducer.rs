//! Subtracting the pivot rows from one more row.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    factors::{Factors, Pivot, Probe, Seat},
    matrix::{Chunk, WIDTH},
};
use crate::graph::EdgeIndex;

/// A column where the row could be the pivot, and the size of its entry there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) node: u32,
    pub(super) column: u8,
    pub(super) size: f64,
    /// The much weaker pivot that the column has now, if it has one.
    pub(super) incumbent: Option<Seat>,
}

/// One row under reduction.
#[derive(Debug, Default)]
pub(super) struct Reducer {
    slots: Vec<Slot>,
    touched: Vec<u32>,
    /// The keys that are still to be visited, each above the number of its node.
    queue: BinaryHeap<Reverse<u64>>,
    pub(super) multipliers: Vec<(u32, f64)>,
    pub(super) probe: Probe,
    dust: f64,
}

/// The row's entries on one node.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    values: Chunk,
    is_touched: bool,
}

impl Reducer {
    pub(super) fn new(nodes: usize, dust: f64) -> Self {
        Self {
            slots: vec![Slot::default(); nodes],
            touched: Vec::with_capacity(8),
            queue: BinaryHeap::with_capacity(8),
            multipliers: Vec::with_capacity(32),
            probe: Probe::default(),
            dust,
        }
    }

    pub(super) fn clear(&mut self) {
        self.touched.iter().for_each(|&node| self.slots[node as usize] = Slot::default());
        self.touched.clear();
        self.queue.clear();
        self.multipliers.clear();
    }

    /// Adds `weight` times a row of the matrix.
    pub(super) fn load<'a>(&mut self, factors: &Factors, row: impl Iterator<Item = (usize, &'a Chunk)>, weight: f64) {
        row.for_each(|(node, chunk)| {
            if !factors.nodes[node].pinned {
                self.add(factors, node as u32, chunk, weight);
            }
        });
    }

    /// Starts again with the row of a pivot that has been displaced.
    pub(super) fn load_displaced(&mut self, factors: &Factors, displaced: u32) {
        self.clear();
        self.subtract(factors, displaced, -factors.pivots[displaced as usize].divisor);
    }

    #[inline(always)]
    fn subtract(&mut self, factors: &Factors, pivot: u32, multiplier: f64) {
        for (node, chunk) in factors.entries(pivot) {
            self.add(factors, *node, chunk, -multiplier);
        }
        let theirs = factors.pivots[pivot as usize].probe;
        self.probe = std::array::from_fn(|lane| self.probe[lane] - multiplier as f32 * theirs[lane]);
        self.multipliers.push((pivot, multiplier));
    }

    #[inline(always)]
    fn add(&mut self, factors: &Factors, node: u32, chunk: &Chunk, weight: f64) {
        let (slot, chunk) = (&mut self.slots[node as usize], *chunk);
        (0..WIDTH).for_each(|column| slot.values[column] += weight * chunk[column]);
        if !slot.is_touched {
            slot.is_touched = true;
            self.touch(factors, node);
        }
    }

    fn touch(&mut self, factors: &Factors, node: u32) {
        let at = &factors.nodes[node as usize];
        self.touched.push(node);
        self.visit_later(at.seats().first().map_or(at.free_key, |seat| seat.key), node);
    }

    fn visit_later(&mut self, key: u32, node: u32) {
        self.queue.push(Reverse(u64::from(key) << u32::BITS | u64::from(node)));
    }

    /// Subtracts the first `pivots` pivot rows until it comes to a node's free columns, and returns the best of those.
    /// Their entries are final, since the pivots still to come are zero there. It also stops at a pivot that is
    /// more than `dominance` times weaker than the row's own entry.
    pub(super) fn advance(&mut self, factors: &Factors, pivots: usize, dominance: f64) -> Option<Candidate> {
        'queue: while let Some(Reverse(visit)) = self.queue.pop() {
            let (key, node) = ((visit >> u32::BITS) as u32, visit as u32);
            let at = &factors.nodes[node as usize];
            let mut taken = 0_u8;
            for &seat in at.seats() {
                if seat.key > key {
                    self.visit_later(seat.key, node);
                    continue 'queue;
                }
                taken |= 1 << seat.column;
                let value = &mut self.slots[node as usize].values[usize::from(seat.column)];
                let (multiplier, size) = (*value, value.abs());
                if size <= self.dust {
                    *value = 0.0;
                } else if seat.key == key && (seat.pivot as usize) < pivots {
                    if size > dominance * factors.pivots[seat.pivot as usize].divisor.abs() {
                        return Some(Candidate { node, column: seat.column, size, incumbent: Some(seat) });
                    }
                    self.subtract(factors, seat.pivot, multiplier);
                }
            }
            if at.seats().len() == WIDTH {
                continue;
            }
            if at.free_key > key {
                self.visit_later(at.free_key, node);
                continue;
            }
            let values = &mut self.slots[node as usize].values;
            let free = (0..WIDTH as u8).filter(|column| taken & 1 << column == 0);
            let mut best = Candidate { node, column: 0, size: 0.0, incumbent: None };
            for column in free.clone() {
                if values[usize::from(column)].abs() > best.size {
                    best = Candidate { column, size: values[usize::from(column)].abs(), ..best };
                }
            }
            if best.size > self.dust {
                return Some(best);
            }
            // What is left of an exact cancellation would otherwise be carried along as fill.
            free.for_each(|column| values[usize::from(column)] = 0.0);
        }
        None
    }

    pub(super) fn values(&self, node: u32) -> &Chunk {
        &self.slots[node as usize].values
    }

    fn chunks(&self) -> impl Iterator<Item = &Chunk> {
        self.touched.iter().map(|&node| self.values(node))
    }

    pub(super) fn exceeds(&self, bound: f64) -> bool {
        bound.is_finite() && self.chunks().any(|chunk| chunk.iter().fold(false, |any, x| any | (x.abs() > bound)))
    }

    pub(super) fn norm(&self) -> f64 {
        self.chunks().map(|chunk| chunk.iter().map(|x| x * x).sum::<f64>()).sum::<f64>().sqrt()
    }

    /// About the length of the coefficients with which the matrix's rows make up this one.
    pub(super) fn leverage(&self) -> f64 {
        self.probe.iter().map(|&lane| f64::from(lane).powi(2)).sum::<f64>().sqrt()
    }

    /// Makes the row a pivot row at `candidate`.
    pub(super) fn store(&self, factors: &mut Factors, origin: Option<(EdgeIndex, u32)>, candidate: Candidate) {
        let Candidate { node, column, incumbent, .. } = candidate;
        let key = incumbent.map_or(factors.nodes[node as usize].free_key, |seat| seat.key);
        let divisor = self.values(node)[usize::from(column)];
        let (first_entry, first_multiplier) = (factors.upper.len(), factors.lower.len());
        for &other in self.touched.iter().filter(|&&other| *self.values(other) != [0.0; WIDTH]) {
            let values = self.values(other);
            factors.upper.push((other, std::array::from_fn(|column| values[column] / divisor)));
            // Columns that were passed over as too small must now come after this pivot.
            let free_key = &mut factors.nodes[other as usize].free_key;
            if (*free_key, other) < (key, node) {
                *free_key = key + 1;
            }
        }
        factors.lower.extend_from_slice(&self.multipliers);
        let pivot = factors.pivots.len() as u32;
        match incumbent {
            Some(old) => factors.nodes[node as usize].reseat(old.pivot, pivot),
            None => factors.nodes[node as usize].seat(Seat { key, pivot, column }),
        }
        let (entries, multipliers) = (first_entry..factors.upper.len(), first_multiplier..factors.lower.len());
        let probe = std::array::from_fn(|lane| self.probe[lane] / divisor as f32);
        factors.pivots.push(Pivot { origin, divisor, entries, multipliers, probe });
    }
}
