//! Whether what is left of a weak row is more than rounding in the rows could have left.
//!
//! It takes two solves, each of which costs as much as the row's own combination is large.

use super::{
    factors::{Debts, Factors, Load, Loads},
    matrix::{Chunk, Matrix, WIDTH},
    reducer::Reducer,
};
use crate::{
    graph::VertexIndex,
    tuning::{
        rank::{CONCENTRATED, DUST},
        stress::LEAST_LOAD,
    },
};

/// A row that has been reduced as far as it goes, and the earlier rows that were subtracted from it.
pub(super) struct Doubt<'a> {
    matrix: &'a Matrix,
    factors: &'a Factors,
    reducer: &'a Reducer,
    loads: Loads,
    remainder: f64,
    /// The remainder against the coefficients, since errors in the rows add up with those.
    pub(super) strength: f64,
    /// About how many rows share the load.
    pub(super) spread: f64,
}

/// Room for the two solves. It is all zero between uses.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    debts: Debts,
    motion: Vec<Chunk>,
    is_wanted: Vec<bool>,
}

impl<'a> Doubt<'a> {
    /// Nothing if the row is made of more than `most` others.
    pub(super) fn of(
        matrix: &'a Matrix,
        factors: &'a Factors,
        reducer: &'a Reducer,
        most: usize,
        scratch: &mut Scratch,
    ) -> Option<Self> {
        let mut loads = Loads::new();
        factors.trace(&reducer.multipliers, (DUST, most), &mut scratch.debts, &mut loads)?;
        let power = |n| 1.0 + loads.iter().map(|load| load.size.powi(n)).sum::<f64>();
        let remainder = reducer.norm();
        let (strength, spread) = (remainder / power(2).sqrt(), power(2).powi(2) / power(4));
        Some(Self { matrix, factors, reducer, loads, remainder, strength, spread })
    }

    pub(super) fn rows(&self) -> usize {
        self.loads.len()
    }

    /// A long chain is weak by its length alone, so there only what errors could really do counts against the row.
    /// Nor does an edge count that stands still in the motion which the row would stop, however great its load.
    pub(super) fn is_rounding(&self, tolerance: f64, scratch: &mut Scratch) -> bool {
        let is_slender = self.matrix.is_large() && self.spread > CONCENTRATED;
        if self.strength <= LEAST_LOAD {
            return true;
        }
        let (sensitivity, coefficients) = self.sensitivity(tolerance, scratch);
        self.remainder <= tolerance * if is_slender { sensitivity } else { sensitivity.max(coefficients) }
    }

    /// How far a small error in each row would shift the remainder. An error counts with the row's coefficient, and with
    /// how much its edge slips in the motion that the new row would stop. Also the length of the coefficients of the
    /// edges that slip at all.
    fn sensitivity(&self, tolerance: f64, scratch: &mut Scratch) -> (f64, f64) {
        let (nodes, per_vertex) = (self.find_motion(scratch), self.matrix.nodes_per_vertex());
        let of = |end: VertexIndex| scratch.motion[end.index() * per_vertex..][..per_vertex].as_flattened();
        let slip = |edge| match *self.matrix.ends(edge) {
            [u, v] if self.matrix.is_relative => of(u).iter().zip(of(v)).map(|(a, b)| (a - b).powi(2)).sum::<f64>(),
            ref ends => ends.iter().flat_map(|&end| of(end)).map(|x| x * x).sum(),
        };
        let squares = self.loads.iter().map(|&Load { edge, size, .. }| size * size * slip(edge)).sum::<f64>();
        let slipping = self.loads.iter().filter(|load| slip(load.edge) > tolerance * tolerance);
        let coefficients = 1.0 + slipping.map(|load| load.size * load.size).sum::<f64>();
        for node in nodes {
            (scratch.motion[node as usize], scratch.is_wanted[node as usize]) = ([0.0; WIDTH], false);
        }
        (squares.sqrt(), coefficients.sqrt())
    }

    /// Works out that motion on the loaded edges, and on the nodes that this takes. Returns all those nodes.
    fn find_motion(&self, Scratch { motion, is_wanted, .. }: &mut Scratch) -> Vec<u32> {
        let Self { matrix, factors, reducer, .. } = self;
        motion.resize(factors.nodes.len(), [0.0; WIDTH]);
        is_wanted.resize(factors.nodes.len(), false);
        let mut is_new = |node: &u32| !std::mem::replace(&mut is_wanted[*node as usize], true);
        let loaded = self.loads.iter().flat_map(|load| matrix.entries(load.edge, load.row as usize));
        let mut nodes: Vec<_> = loaded.map(|(node, _)| node as u32).filter(&mut is_new).collect();
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            let at = &factors.nodes[node as usize];
            let free = |column| if at.is_free(column) { reducer.values(node)[column] / self.remainder } else { 0.0 };
            motion[node as usize] = std::array::from_fn(free);
            let later = at.seats().iter().flat_map(|seat| factors.entries(seat.pivot));
            nodes.extend(later.map(|&(other, _)| other).filter(&mut is_new));
            next += 1;
        }
        nodes.sort_unstable();
        factors.substitute(&factors.places(nodes.iter().copied()), motion, |_| 0.0);
        nodes
    }
}
