//! The least singular value of a matrix with no fewer rows than columns.

use faer::{
    Col, Mat, Side,
    prelude::Solve,
    sparse::{
        SparseColMat, Triplet,
        linalg::cholesky::{SymmetricOrdering, factorize_symbolic_cholesky},
    },
};

/// Up to this many columns, a full decomposition is as quick as iterating.
const DENSE: usize = 48;

/// The most numbers that a Cholesky factor may hold. At this size it takes about a second.
const MOST_FILL: usize = 5_000_000;

/// Keeps AᵀA positive definite where A is singular, and is well below the square of any tolerance.
const SHIFT: f64 = 1e-13;

const MOST_ITERATIONS: usize = 100;

/// A matrix as a list of its entries, row by row. Entries at one place add up.
pub(super) struct Entries {
    rows: usize,
    columns: usize,
    entries: Vec<Triplet<usize, usize, f64>>,
}

impl Entries {
    pub(super) fn new(columns: usize) -> Self {
        Self { rows: 0, columns, entries: Vec::new() }
    }

    pub(super) fn begin_row(&mut self) {
        self.rows += 1;
    }

    /// Adds to the columns from `first` on.
    pub(super) fn add(&mut self, first: usize, values: impl Iterator<Item = f64>) {
        self.entries.extend(values.zip(first..).map(|(value, column)| Triplet::new(self.rows - 1, column, value)));
    }

    /// Gives up on a matrix that would fill in too much.
    pub(super) fn least_singular_value(self) -> Option<f64> {
        if self.columns <= DENSE { self.by_decomposition() } else { self.by_inverse_iteration() }
    }

    fn by_decomposition(&self) -> Option<f64> {
        let mut matrix = Mat::<f64>::zeros(self.rows, self.columns);
        self.entries.iter().for_each(|entry| matrix[(entry.row, entry.col)] += entry.val);
        matrix.singular_values().ok()?.last().copied()
    }

    fn by_inverse_iteration(&self) -> Option<f64> {
        let normal = self.normal_matrix()?;
        let ordering = SymmetricOrdering::Amd;
        let pattern = factorize_symbolic_cholesky(normal.symbolic(), Side::Lower, ordering, Default::default()).ok()?;
        if pattern.len_val() > MOST_FILL {
            return None;
        }
        let factor = normal.sp_cholesky(Side::Lower).ok()?;
        let mut random = fastrand::Rng::with_seed(0);
        let (mut vector, mut least) = (Col::from_fn(self.columns, |_| random.f64() - 0.5), f64::INFINITY);
        for _ in 0..MOST_ITERATIONS {
            factor.solve_in_place(&mut vector);
            vector /= vector.norm_l2();
            // Measured with A itself, whose small values the squaring has not blurred.
            let mut image = Col::<f64>::zeros(self.rows);
            self.entries.iter().for_each(|entry| image[entry.row] += entry.val * vector[entry.col]);
            if std::mem::replace(&mut least, image.norm_l2()) * (1.0 - 1e-5) <= least {
                break;
            }
        }
        Some(least)
    }

    /// The lower half of AᵀA, shifted.
    fn normal_matrix(&self) -> Option<SparseColMat<usize, f64>> {
        let mut products: Vec<_> = (0..self.columns).map(|column| Triplet::new(column, column, SHIFT)).collect();
        for row in self.entries.chunk_by(|x, y| x.row == y.row) {
            let pairs = itertools::iproduct!(row, row).filter(|(x, y)| x.col >= y.col);
            products.extend(pairs.map(|(x, y)| Triplet::new(x.col, y.col, x.val * y.val)));
            if products.len() > MOST_FILL {
                return None;
            }
        }
        SparseColMat::try_new_from_triplets(self.columns, self.columns, &products).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iterating_finds_what_the_decomposition_does() {
        let mut random = fastrand::Rng::with_seed(3);
        for last_column in [1.0, 1e-4, 0.0] {
            let mut entries = Entries::new(60);
            for row in 0..62 {
                entries.begin_row();
                for column in [row % 60, random.usize(..60), random.usize(..60)] {
                    entries
                        .add(column, [(random.f64() + 0.5) * if column == 59 { last_column } else { 1.0 }].into_iter());
                }
            }
            let (iterated, exact) = (entries.by_inverse_iteration().unwrap(), entries.by_decomposition().unwrap());
            assert!((iterated - exact).abs() <= 1e-3 * exact + 1e-12, "{iterated} against {exact}");
        }
    }
}
