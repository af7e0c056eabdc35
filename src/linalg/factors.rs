//! The triangular factors of an elimination, and solving with them.
//!
//! Pivots, and each node's columns that have no pivot yet, carry a key. A pivot's row is zero in every other column
//! whose key is not later than its own, so taking them in the order of their keys clears each for good.

use std::ops::Range;

use smallvec::SmallVec;

use super::{
    matrix::{Chunk, WIDTH},
    worklist::Worklist,
};
use crate::graph::EdgeIndex;

/// The factors, as far as they have been built.
#[derive(Debug, Default)]
pub(super) struct Factors {
    pub(super) nodes: Vec<Node>,
    /// In the order in which they were made. Those that have been displaced are in no node.
    pub(super) pivots: Vec<Pivot>,
    pub(super) upper: Vec<(u32, Chunk)>,
    pub(super) lower: Vec<(u32, f64)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    seats: [Seat; WIDTH],
    taken: u8,
    pub(super) free_key: u32,
    /// Whether its vertex is the one held still, whose columns are left out.
    pub(super) pinned: bool,
}

/// A column that has a pivot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seat {
    pub(super) key: u32,
    pub(super) pivot: u32,
    pub(super) column: u8,
}

#[derive(Debug)]
pub(super) struct Pivot {
    /// The matrix's row that it came from, unless it came from a displaced pivot; and what that was divided by.
    pub(super) origin: Option<(EdgeIndex, u32)>,
    pub(super) divisor: f64,
    /// In `upper`: the row once reduced, with 1 in the pivot's column.
    pub(super) entries: Range<usize>,
    /// In `lower`: how much of each earlier pivot's row was subtracted from it.
    pub(super) multipliers: Range<usize>,
    pub(super) probe: Probe,
}

/// Random numbers that each row of the matrix carries along. In a combination of rows they are about as large as its
/// coefficients, which it would otherwise take a solve to know.
pub(super) type Probe = [f32; 4];

/// How much of one row of the matrix is in a combination.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub(crate) edge: EdgeIndex,
    pub(crate) row: u32,
    pub(crate) size: f64,
}

/// The loads of one combination that are not zero, in no order.
pub(crate) type Loads = SmallVec<[Load; 16]>;

/// How much of each pivot's row is still to be traced back to the matrix. It is empty between uses.
#[derive(Debug, Default)]
pub(super) struct Debts {
    amounts: Vec<f64>,
    owing: Worklist,
}

impl Node {
    /// In the order of their keys.
    pub(super) fn seats(&self) -> &[Seat] {
        &self.seats[..usize::from(self.taken)]
    }

    pub(super) fn seat(&mut self, seat: Seat) {
        self.seats[usize::from(self.taken)] = seat;
        self.taken += 1;
    }

    pub(super) fn reseat(&mut self, old: u32, new: u32) {
        self.seats[..usize::from(self.taken)].iter_mut().filter(|seat| seat.pivot == old).for_each(|it| it.pivot = new);
    }

    pub(super) fn is_free(&self, column: usize) -> bool {
        self.seats().iter().all(|seat| usize::from(seat.column) != column)
    }
}

/// A seat and its node.
pub(super) type Place = (u32, Seat);

impl Factors {
    /// Takes back the pivots from `first` on, each of which displaced the pivot of one of these places in turn.
    pub(super) fn restore(&mut self, first: usize, displaced: &[Place]) {
        for (offset, &(node, old)) in displaced.iter().enumerate().rev() {
            self.nodes[node as usize].reseat((first + offset) as u32, old.pivot);
        }
        if let Some(pivot) = self.pivots.get(first) {
            self.upper.truncate(pivot.entries.start);
            self.lower.truncate(pivot.multipliers.start);
            self.pivots.truncate(first);
        }
    }

    pub(super) fn entries(&self, pivot: u32) -> &[(u32, Chunk)] {
        &self.upper[self.pivots[pivot as usize].entries.clone()]
    }

    /// The seats of some nodes, which are ascending, in the order of their keys.
    pub(super) fn places(&self, nodes: impl Iterator<Item = u32>) -> Vec<Place> {
        let mut places = Vec::with_capacity(self.pivots.len().min(64));
        nodes.for_each(|node| places.extend(self.nodes[node as usize].seats().iter().map(|&seat| (node, seat))));
        places.sort_by_key(|(_, seat)| seat.key);
        places
    }

    /// Back substitution: fills in the `values` of these `places`, which are zero, so that each pivot's row meets its
    /// `residual`.
    pub(super) fn substitute(&self, places: &[Place], values: &mut [Chunk], residual: impl Fn(u32) -> f64) {
        for &(node, seat) in places.iter().rev() {
            let mut sums = [0.0; WIDTH];
            for (other, chunk) in self.entries(seat.pivot) {
                let other = &values[*other as usize];
                (0..WIDTH).for_each(|column| sums[column] += chunk[column] * other[column]);
            }
            values[node as usize][usize::from(seat.column)] = -residual(seat.pivot) - sums.iter().sum::<f64>();
        }
    }

    /// Adds to `loads` the rows of the matrix that are subtracted along with these multiples of the pivots' rows. Shares
    /// no larger than `least` are dropped. It costs as much as the combination is large, and gives up past `most` pivots.
    pub(super) fn trace(
        &self,
        multipliers: &[(u32, f64)],
        (least, most): (f64, usize),
        Debts { amounts, owing }: &mut Debts,
        loads: &mut Loads,
    ) -> Option<()> {
        amounts.resize(self.pivots.len().max(amounts.len()), 0.0);
        owing.reserve(self.pivots.len());
        for &(pivot, multiplier) in multipliers {
            amounts[pivot as usize] += multiplier;
            owing.insert(pivot as usize);
        }
        let mut traced = 0;
        while let Some(index) = owing.pop_last() {
            let (pivot, amount) = (&self.pivots[index], std::mem::take(&mut amounts[index]));
            if amount.abs() <= least * pivot.divisor.abs() || traced > most {
                continue;
            }
            let share = amount / pivot.divisor;
            traced += 1;
            loads.extend(pivot.origin.map(|(edge, row)| Load { edge, row, size: -share }));
            for &(earlier, multiplier) in &self.lower[pivot.multipliers.clone()] {
                amounts[earlier as usize] -= share * multiplier;
                owing.insert(earlier as usize);
            }
        }
        (traced <= most).then_some(())
    }

    /// The same as a number for each of the matrix's `rows`, at the cost of a pass over all the factors.
    pub(super) fn coefficients(&self, multipliers: &[(u32, f64)], rows: usize) -> Vec<f64> {
        let mut owed: SmallVec<[f64; 32]> = smallvec::smallvec![0.0; self.pivots.len()];
        let (owed, mut coefficients) = (owed.as_mut_slice(), vec![0.0; rows]);
        multipliers.iter().for_each(|&(pivot, multiplier)| owed[pivot as usize] += multiplier);
        for (index, pivot) in self.pivots.iter().enumerate().rev() {
            if owed[index] != 0.0 {
                let share = owed[index] / pivot.divisor;
                pivot.origin.into_iter().for_each(|(_, row)| coefficients[row as usize] -= share);
                for &(earlier, multiplier) in &self.lower[pivot.multipliers.clone()] {
                    owed[earlier as usize] -= share * multiplier;
                }
            }
        }
        coefficients
    }

    /// Forward substitution: the residual of each pivot's row, from those of the matrix's rows.
    pub(super) fn reduce(&self, residuals: &[f64]) -> Vec<f64> {
        let mut reduced = Vec::with_capacity(self.pivots.len());
        for pivot in &self.pivots {
            let earlier = self.lower[pivot.multipliers.clone()].iter();
            let subtracted: f64 = earlier.map(|&(earlier, multiplier)| multiplier * reduced[earlier as usize]).sum();
            reduced.push((pivot.origin.map_or(0.0, |(_, row)| residuals[row as usize]) - subtracted) / pivot.divisor);
        }
        reduced
    }
}
