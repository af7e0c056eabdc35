//! Dense helpers for a handful of vectors.

/// Brings `rows`, each `width` long, to reduced echelon form over `columns`, taking the largest pivot first and none
/// that is `negligible` or less. Rows before `from` are reduced, but give no pivot. Returns where the pivot rows end.
pub(crate) fn reduce_rows(
    rows: &mut [f64],
    width: usize,
    from: usize,
    columns: std::ops::Range<usize>,
    negligible: f64,
) -> usize {
    let count = rows.len() / width;
    for next in from..count {
        // Ties go to the earlier column, so that rounding does not choose between equals.
        let mut best = (0, 0, negligible);
        for column in columns.clone() {
            for row in next..count {
                let size = rows[row * width + column].abs();
                if size > best.2 * (1.0 + 1e-9) {
                    best = (row, column, size);
                }
            }
        }
        let (row, column, size) = best;
        if size <= negligible {
            return next;
        }
        let (before, rest) = rows.split_at_mut(next * width);
        let (pivot, after) = rest.split_at_mut(width);
        if row > next {
            pivot.swap_with_slice(&mut after[(row - next - 1) * width..][..width]);
        }
        let divisor = pivot[column];
        pivot.iter_mut().for_each(|entry| *entry /= divisor);
        for others in [before, after] {
            for other in others.chunks_exact_mut(width).filter(|other| other[column] != 0.0) {
                let factor = other[column];
                other.iter_mut().zip(&*pivot).for_each(|(entry, own)| *entry -= factor * own);
            }
        }
    }
    count.max(from)
}

/// A random coefficient that is never close to zero.
pub(crate) fn weight(random: &mut fastrand::Rng) -> f64 {
    (0.5 + random.f64()) * if random.bool() { 1.0 } else { -1.0 }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}
