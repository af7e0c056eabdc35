//! What the self-stresses say: which constraints repeat which, and which could go.

use std::sync::OnceLock;

use itertools::Itertools;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::{
    innocent::without_innocents,
    stresses::{Stresses, negligible},
};
use crate::{
    graph::EdgeIndex,
    linalg::{Echelon, reduce_rows, weight},
    tuning::{report::LONGEST_LIST, stress::*},
};

/// A constraint with rows that the earlier ones already imply.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Redundancy {
    pub(crate) edge: EdgeIndex,
    pub(crate) rows: usize,
    /// The earlier constraints that those rows depend on, where they were asked for.
    pub(crate) circuit: Option<Vec<EdgeIndex>>,
}

/// Which redundant constraints get their circuit, which can be as large as the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Circuits {
    /// The last so many.
    Last(usize),
    /// This constraint alone.
    Of(EdgeIndex),
}

/// A number for each row: a load that the constraints can carry against each other with no outside force.
pub(crate) type Stress = Vec<f64>;

/// The redundant constraints of a matrix, with their stresses once those are asked for.
pub(crate) struct Repeats<'a> {
    pub(crate) echelon: &'a Echelon<'a>,
    pub(crate) edges: Vec<Repeat>,
}

pub(crate) struct Repeat {
    pub(crate) edge: EdgeIndex,
    pub(crate) rows: usize,
    fundamental: OnceLock<Stresses>,
}

impl<'a> Repeats<'a> {
    pub(crate) fn new(echelon: &'a Echelon<'a>) -> Self {
        let repeat = |edge| {
            let rows = echelon.rejected(edge).count();
            (rows > 0).then(|| Repeat { edge, rows, fundamental: OnceLock::new() })
        };
        Self { echelon, edges: echelon.matrix.edges().filter_map(repeat).collect() }
    }

    pub(crate) fn of(&self, edge: EdgeIndex) -> Option<&Repeat> {
        self.edges.get(self.edges.binary_search_by_key(&edge, |repeat| repeat.edge).ok()?)
    }

    /// The stresses that load no other constraint's rejected rows.
    pub(crate) fn fundamental<'r>(&self, repeat: &'r Repeat) -> &'r Stresses {
        repeat.fundamental.get_or_init(|| Stresses::fundamental(self.echelon, repeat.edge))
    }

    /// The same with a number for every row.
    pub(crate) fn stresses(&self, repeat: &Repeat) -> SmallVec<[Stress; 3]> {
        let (matrix, stresses) = (self.echelon.matrix, self.fundamental(repeat));
        let spread = |sparse| {
            let mut stress = vec![0.0; matrix.rows()];
            stresses.by_row(sparse, matrix).for_each(|(row, load)| stress[row] = load);
            stress
        };
        stresses.iter().map(spread).collect()
    }

    /// Reads stresses that show a constraint to repeat. In a large matrix they are short ones, where there are any.
    pub(crate) fn with_stresses<T>(&self, repeat: &Repeat, read: impl FnOnce(&Stresses) -> T) -> T {
        if !self.echelon.matrix.is_large() {
            return read(self.fundamental(repeat));
        }
        let nearby = Stresses::nearby(self.echelon, repeat.edge, &mut 0);
        read(&nearby.unwrap_or_else(|| Stresses::fundamental(self.echelon, repeat.edge)))
    }

    /// The earlier constraints whose accepted rows a constraint's rejected rows depend on.
    pub(crate) fn circuit(&self, repeat: &Repeat) -> Vec<EdgeIndex> {
        self.fundamental(repeat).circuit(repeat.edge, self.echelon.tolerance)
    }

    /// Circuits have no innocent member. They are found from the last back, as far as a bound on the work allows.
    pub(crate) fn redundancies(&self, circuits: Circuits) -> Vec<Redundancy> {
        let (echelon, count) = (self.echelon, self.edges.len());
        let bare = |repeat: &Repeat| Redundancy { edge: repeat.edge, rows: repeat.rows, circuit: None };
        let mut all = self.edges.iter().map(bare).collect_vec();
        let wanted = match circuits {
            Circuits::Last(most) => count.saturating_sub(most)..count,
            Circuits::Of(edge) => all.iter().position(|it| it.edge == edge).map_or(0..0, |place| place..place + 1),
        };
        if echelon.matrix.is_large() {
            self.look_nearby_while_it_pays(&mut all[wanted.clone()]);
        }
        let mut work_left = CIRCUIT_WORK;
        for (redundancy, repeat) in all[wanted.clone()].iter_mut().zip(&self.edges[wanted]).rev() {
            if work_left > 0 && redundancy.circuit.is_none() {
                let circuit = self.circuit(repeat);
                // A list that a diagnostic cuts short is worth cleaning only for whoever has asked for that one.
                let is_shown = circuit.len() <= LONGEST_LIST || circuits == Circuits::Of(repeat.edge);
                let most_work = if is_shown { work_left } else { 0 };
                let (circuit, work) = without_innocents(echelon, repeat.edge, circuit, most_work);
                (redundancy.circuit, work_left) = (Some(circuit), work_left.saturating_sub(work));
            }
        }
        all
    }

    /// In a machine or a hinged sheet most circuits are short, and in a braced one few are.
    fn look_nearby_while_it_pays(&self, redundancies: &mut [Redundancy]) {
        let (mut earned, mut spent) = (CIRCUIT_WORK, 0);
        for batch in redundancies.rchunks_mut(CIRCUITS_AT_ONCE) {
            spent += batch.par_iter_mut().map(|it| self.look_nearby(it)).sum::<usize>();
            earned += WORK_A_FIND * batch.iter().filter(|it| it.circuit.is_some()).count();
            if spent > earned {
                break;
            }
        }
    }

    /// Gives a redundancy its circuit if it has a short one, and returns what looking has cost.
    fn look_nearby(&self, redundancy: &mut Redundancy) -> usize {
        let (echelon, edge, mut work) = (self.echelon, redundancy.edge, 0);
        let Some(stresses) = Stresses::nearby(echelon, edge, &mut work) else { return work };
        let (circuit, more) = without_innocents(echelon, edge, stresses.circuit(edge, echelon.tolerance), CIRCUIT_WORK);
        redundancy.circuit = Some(circuit);
        work + more
    }

    /// A constraint can go without freeing anything just when the stresses can load its rows in every way.
    pub(crate) fn removable(&self) -> Vec<EdgeIndex> {
        let matrix = self.echelon.matrix;
        let repeated = matrix.rows() - self.echelon.rank();
        let mut candidates =
            matrix.edges().filter(|&edge| (1..=repeated).contains(&matrix.rows_of(edge).len())).peekable();
        if candidates.peek().is_none() {
            return Vec::new();
        }
        // The small stress between two like constraints would be lost among large ones, so a few are taken singly too.
        let is_whole = |repeat: &&Repeat| repeat.rows == matrix.rows_of(repeat.edge).len();
        let singles = self.edges.iter().rev().filter(is_whole).take(SAMPLES).flat_map(|repeat| self.stresses(repeat));
        let stresses: SmallVec<[Stress; SAMPLES]> = match repeated > 2 * SAMPLES {
            true => self.random_stresses().into_iter().chain(singles).collect(),
            false => self.edges.iter().flat_map(|repeat| self.stresses(repeat)).collect(),
        };
        let floors: SmallVec<[f64; SAMPLES]> =
            stresses.iter().map(|stress| negligible(stress, self.echelon.tolerance)).collect();
        // Rounding in every constraint turns a little of the load that a constraint does carry into directions that it cannot.
        let leakage =
            (LEAKAGE_MARGIN * self.echelon.tolerance * (matrix.edges().len() as f64).sqrt()).min(MOST_LEAKAGE);
        let mut loads = SmallVec::<[f64; 64]>::new();
        let is_spanned = |&edge: &EdgeIndex| {
            let rows = matrix.rows_of(edge);
            if self.echelon.rejected(edge).count() == rows.len() {
                return true;
            }
            // Most constraints have a row that no stress loads, which is quicker to see.
            if rows.clone().any(|row| stresses.iter().all(|stress| stress[row] == 0.0)) {
                return false;
            }
            loads.clear();
            for (stress, floor) in stresses.iter().zip(&floors) {
                let own = &stress[rows.clone()];
                let floor = own.iter().fold(*floor, |floor, load| floor.max(leakage * load.abs()));
                loads.extend(own.iter().map(|load| load / floor));
            }
            reduce_rows(&mut loads, rows.len(), 0, 0..rows.len(), 1.0) == rows.len()
        };
        candidates.filter(is_spanned).collect()
    }

    fn random_stresses(&self) -> Vec<Stress> {
        let mut random = fastrand::Rng::with_seed(1);
        let matrix = self.echelon.matrix;
        let widest = matrix.edges().map(|edge| matrix.rows_of(edge).len()).max().unwrap_or(0);
        let rejected = || self.edges.iter().flat_map(|repeat| self.echelon.rejected(repeat.edge));
        let sample = |_| self.echelon.stress(&rejected().map(|row| (row, weight(&mut random))).collect::<Vec<_>>());
        (0..SAMPLES.min(widest + SPARE_SAMPLES)).map(sample).collect()
    }
}
