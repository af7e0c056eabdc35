//! The self-stresses that end in one constraint, kept only for the constraints that bear them.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{
    graph::EdgeIndex,
    linalg::{Echelon, Loads, Matrix},
    progress::Monitor,
    tuning::stress::{LEAST_LOAD, MOST_LEVERAGE, WORK_A_MEMBER, WORK_A_ROW},
};

/// One stress for each row of a constraint that repeats. Each loads one such row with 1.
#[derive(Debug)]
pub(crate) struct Stresses {
    /// The constraints that bear any, ascending, each with where its rows end in a stress.
    members: SmallVec<[(EdgeIndex, u32); 4]>,
    /// One stress after another.
    loads: Vec<f64>,
}

impl Stresses {
    /// Those that load no other rejected row. In a chain of loops they run all the way back to its start.
    pub(super) fn fundamental(echelon: &Echelon, edge: EdgeIndex) -> Self {
        let all: SmallVec<[_; 3]> = echelon.rejected(edge).map(|row| echelon.loads(edge, row)).collect();
        Self::of(echelon.matrix, &all)
    }

    /// Short ones, if the fundamental ones are short or the constraint repeats its neighbours. Adds its cost to `work`.
    pub(super) fn nearby(echelon: &Echelon, edge: EdgeIndex, work: &mut usize) -> Option<Self> {
        let matrix = echelon.matrix;
        let short: Option<SmallVec<[_; 3]>> = echelon.rejected(edge).map(|row| echelon.few_loads(edge, row)).collect();
        *work += WORK_A_MEMBER;
        if let Some(all) = short {
            return Some(Self::of(matrix, &all));
        }
        *work += echelon.work_a_stress().isqrt() * WORK_A_ROW;
        matrix.neighbourhoods(edge).find_map(|edges| {
            let (part, own) = (matrix.with_edges(&edges), EdgeIndex::new(edges.len() - 1));
            *work += WORK_A_ROW * part.rows();
            let local = Echelon::new(&part, echelon.tolerance, None, &Monitor::default()).ok()?;
            (local.rejected(own).count() == echelon.rejected(edge).count()).then_some(())?;
            let mut all: SmallVec<[_; 3]> = local.rejected(own).map(|row| local.loads(own, row)).collect();
            for load in all.iter_mut().flatten() {
                let offset = load.row - part.rows_of(load.edge).start as u32;
                load.edge = edges[load.edge];
                load.row = matrix.rows_of(load.edge).start as u32 + offset;
            }
            Some(Self::of(matrix, &all))
        })
    }

    fn of(matrix: &Matrix, all: &[Loads]) -> Self {
        let mut edges = SmallVec::<[EdgeIndex; 32]>::new();
        for loads in all {
            edges.extend(loads.chunk_by(|a, b| a.edge == b.edge).map(|run| run[0].edge));
        }
        edges.sort_unstable();
        edges.dedup();
        let mut width = 0;
        let mut with_end = |&edge: &EdgeIndex| {
            width += matrix.rows_of(edge).len();
            (edge, width as u32)
        };
        let members: SmallVec<_> = edges.iter().map(&mut with_end).collect();
        let mut loads = vec![0.0; width * all.len()];
        for (sparse, stress) in all.iter().zip(loads.chunks_mut(width.max(1))) {
            for run in sparse.chunk_by(|a, b| a.edge == b.edge) {
                let (edge, end) = members[edges.partition_point(|&edge| edge < run[0].edge)];
                let last = matrix.rows_of(edge).end;
                run.iter().for_each(|load| stress[end as usize + load.row as usize - last] += load.size);
            }
        }
        Self { members, loads }
    }

    /// The constraints that bear any, ascending, each with where its rows are in a stress.
    pub(crate) fn members(&self) -> impl ExactSizeIterator<Item = (EdgeIndex, Range<usize>)> {
        let mut start = 0;
        self.members.iter().map(move |&(edge, end)| (edge, std::mem::replace(&mut start, end as usize)..end as usize))
    }

    /// Where a constraint's rows are in a stress. One that bears none has none.
    pub(crate) fn rows_of(&self, edge: EdgeIndex) -> Range<usize> {
        let Ok(place) = self.members.binary_search_by_key(&edge, |&(edge, _)| edge) else { return 0..0 };
        place.checked_sub(1).map_or(0, |before| self.members[before].1 as usize)..self.members[place].1 as usize
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[f64]> {
        self.loads.chunks(self.members.last().map_or(1, |&(_, width)| width as usize))
    }

    /// One of the stresses as rows of the matrix and their loads.
    pub(crate) fn by_row(&self, stress: &[f64], matrix: &Matrix) -> impl Iterator<Item = (usize, f64)> {
        self.members().flat_map(|(edge, own)| matrix.rows_of(edge).zip(stress[own].iter().copied()))
    }

    /// The constraints before `last` that bear more than rounding.
    pub(super) fn circuit(&self, last: EdgeIndex, tolerance: f64) -> Vec<EdgeIndex> {
        let floors: SmallVec<[f64; 6]> = self.iter().map(|stress| negligible(stress, tolerance)).collect();
        let is_loaded = |rows: &Range<usize>| {
            self.iter().zip(&floors).any(|(stress, &floor)| stress[rows.clone()].iter().any(|load| load.abs() > floor))
        };
        let mut circuit = Vec::with_capacity(self.members.len());
        circuit.extend(self.members().filter(|(edge, rows)| *edge < last && is_loaded(rows)).map(|(edge, _)| edge));
        circuit
    }
}

/// The load below which a row takes no part in a stress.
pub(super) fn negligible(stress: &[f64], tolerance: f64) -> f64 {
    let largest = stress.iter().fold(1.0, |largest, load| if load.abs() > largest { load.abs() } else { largest });
    (tolerance * f64::min(largest, MOST_LEVERAGE)).max(largest * LEAST_LOAD)
}
