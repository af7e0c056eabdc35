//! What the self-stresses say: which joints repeat which, and which could go.

use smallvec::SmallVec;

use super::{
    Redundancy,
    rank::{Echelon, reduce_rows, weight},
};

/// A joint has at most six rows, and a few more random stresses than that span whatever they can on it.
const SAMPLES: usize = 9;

const MOST_LEAKAGE: f64 = 1e-2;

/// Which redundant joints get their circuit, which can be as large as the linkage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Circuits {
    /// The last so many.
    Last(usize),
    /// This joint alone.
    Of(u32),
}

/// A number for each row: a load that the joints can carry against each other with no outside force.
pub(super) type Stress = Vec<f64>;

/// The redundant joints of a matrix, with their fundamental stresses once those are asked for.
pub(super) struct Repeats<'a> {
    echelon: &'a Echelon<'a>,
    pub(super) joints: Vec<Repeat>,
}

pub(super) struct Repeat {
    pub(super) joint: usize,
    pub(super) rows: usize,
    stresses: std::cell::OnceCell<SmallVec<[Stress; 3]>>,
}

impl<'a> Repeats<'a> {
    pub(super) fn new(echelon: &'a Echelon<'a>) -> Self {
        let repeat = |joint| Repeat { joint, rows: echelon.rejected(joint).count(), stresses: Default::default() };
        let joints = (0..echelon.matrix.joints()).map(repeat).filter(|repeat| repeat.rows > 0).collect();
        Self { echelon, joints }
    }

    /// One for each rejected row, which it loads with 1.
    pub(super) fn stresses<'r>(&self, repeat: &'r Repeat) -> &'r [Stress] {
        let solve = || self.echelon.rejected(repeat.joint).map(|row| self.echelon.stress(&[(row, 1.0)])).collect();
        repeat.stresses.get_or_init(solve)
    }

    /// The load below which a row takes no part in `stress`.
    fn negligible(&self, stress: &Stress) -> f64 {
        let largest = stress.iter().fold(1.0, |largest: f64, load| largest.max(load.abs()));
        // Levers can multiply a load a millionfold, and the rows at their short end still matter.
        (self.echelon.tolerance * largest.min(10.0)).max(largest * 1e-11)
    }

    /// The earlier joints that a joint's rejected rows depend on.
    pub(super) fn circuit(&self, repeat: &Repeat) -> Vec<u32> {
        let stresses: SmallVec<[_; 6]> = self.stresses(repeat).iter().map(|s| (s, self.negligible(s))).collect();
        let is_loaded = |row: usize| stresses.iter().any(|(stress, negligible)| stress[row].abs() > *negligible);
        (0..repeat.joint).filter(|&joint| self.echelon.matrix.rows_of(joint).any(is_loaded)).map(|j| j as u32).collect()
    }

    pub(super) fn redundancies(&self, circuits: Circuits) -> Vec<Redundancy> {
        let is_wanted = |place: usize, joint: usize| match circuits {
            Circuits::Last(count) => self.joints.len() - place <= count,
            Circuits::Of(wanted) => wanted as usize == joint,
        };
        let describe = |(place, repeat): (usize, &Repeat)| Redundancy {
            joint: repeat.joint as u32,
            rows: repeat.rows,
            circuit: is_wanted(place, repeat.joint).then(|| self.circuit(repeat)),
        };
        self.joints.iter().enumerate().map(describe).collect()
    }

    /// A joint can go without freeing anything just when the stresses can load its rows in every way.
    pub(super) fn removable(&self) -> Vec<u32> {
        let matrix = self.echelon.matrix;
        let repeated = matrix.rows() - self.echelon.rank();
        let mut candidates = (0..matrix.joints()).filter(|&joint| matrix.rows_of(joint).len() <= repeated).peekable();
        if candidates.peek().is_none() {
            return Vec::new();
        }
        let sampled = if repeated > 2 * SAMPLES { self.random_stresses() } else { Vec::new() };
        // The small stress between two like joints would be lost among large ones, so a few are taken singly too.
        let is_whole = |repeat: &&Repeat| repeat.rows == matrix.rows_of(repeat.joint).len();
        let singles = self.joints.iter().rev().filter(is_whole).take(SAMPLES).flat_map(|repeat| self.stresses(repeat));
        let stresses: SmallVec<[&Stress; SAMPLES]> = match sampled.is_empty() {
            true => self.joints.iter().flat_map(|repeat| self.stresses(repeat)).collect(),
            false => sampled.iter().chain(singles).collect(),
        };
        let floors: SmallVec<[f64; SAMPLES]> = stresses.iter().map(|stress| self.negligible(stress)).collect();
        // Rounding in every joint turns a little of the load that a joint does carry into directions that it cannot.
        let leakage = (self.echelon.tolerance * matrix.joints() as f64).min(MOST_LEAKAGE);
        let mut loads = SmallVec::<[f64; 64]>::new();
        let is_spanned = |&joint: &usize| {
            let rows = matrix.rows_of(joint);
            loads.clear();
            for (stress, floor) in stresses.iter().zip(&floors) {
                let own = &stress[rows.clone()];
                let floor = own.iter().fold(*floor, |floor, load| floor.max(leakage * load.abs()));
                loads.extend(own.iter().map(|load| load / floor));
            }
            self.echelon.rejected(joint).count() == rows.len()
                || reduce_rows(&mut loads, rows.len(), 0, 0..rows.len(), 1.0) == rows.len()
        };
        candidates.filter(is_spanned).map(|joint| joint as u32).collect()
    }

    fn random_stresses(&self) -> Vec<Stress> {
        let mut random = fastrand::Rng::with_seed(1);
        let matrix = self.echelon.matrix;
        let widest = (0..matrix.joints()).map(|joint| matrix.rows_of(joint).len()).max().unwrap_or(0);
        let rejected = || self.joints.iter().flat_map(|repeat| self.echelon.rejected(repeat.joint));
        let sample = |_| self.echelon.stress(&rejected().map(|row| (row, weight(&mut random))).collect::<Vec<_>>());
        (0..SAMPLES.min(widest + 3)).map(sample).collect()
    }
}
