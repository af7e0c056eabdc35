//! How stability is traded against fill.

use super::{factors::Factors, matrix::Matrix};
use crate::tuning::rank::*;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pivoting {
    /// How many times larger than its pivot a row's other entries may be.
    pub(super) growth: f64,
    /// An entry this large is no rounding error, whatever the combination of rows that left it.
    pub(super) unmistakable: f64,
    /// How many times stronger than a pivot a later row must be to displace it.
    pub(super) dominance: f64,
    /// An entry this small is dropped where it would be carried along as fill.
    pub(super) dust: f64,
}

impl Pivoting {
    /// Weak pivots are passed over, and a row that has no other is examined at the cost of two solves.
    pub(super) fn careful(matrix: &Matrix, tolerance: f64) -> Self {
        let growth = if matrix.vertices() <= FEW_VERTICES { GROWTH_IN_FEW } else { GROWTH };
        Self { growth, unmistakable: (GROWTH * tolerance).max(UNMISTAKABLE), dominance: f64::INFINITY, dust: DUST }
    }

    /// Weak pivots are taken, and displaced by stronger rows. Rounding that long levers have magnified passes for rank.
    pub(super) fn trusting(tolerance: f64) -> Self {
        Self {
            growth: f64::INFINITY,
            unmistakable: tolerance,
            dominance: DOMINANCE,
            dust: tolerance * DUST_IN_TOLERANCES,
        }
    }

    pub(super) fn displaces(&self) -> bool {
        self.dominance.is_finite()
    }
}

/// What care has turned up so far.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    /// Rows that were offered and found dependent.
    pub(super) dependent: usize,
    /// Rows that examining the weak ones has gone through, other than to find one dependent.
    pub(super) examined: usize,
}

impl Record {
    /// Care is dear in a large block, and pays only where there are coincidences for rounding to blur. So each
    /// dependent row buys some more of it.
    pub(super) fn is_futile(&self, matrix: &Matrix, factors: &Factors) -> bool {
        let is_filling_in =
            factors.upper.len() > FILL_A_PIVOT * factors.pivots.len() + FILL_A_DEPENDENCY * self.dependent;
        let passes = EXAMINATIONS + EXAMINATIONS_A_DEPENDENCY * self.dependent;
        matrix.is_large() && (is_filling_in || self.examined > passes * matrix.rows())
    }
}
