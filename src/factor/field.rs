//! Exact arithmetic modulo a prime so large that a small polynomial is zero at a random point only if it is zero.

use fastrand::Rng;

const PRIME: u64 = (1 << 61) - 1;

/// A point or a line of the projective plane.
pub(super) type Vector = [u64; 3];

/// ab − cd.
fn determinant(a: u64, b: u64, c: u64, d: u64) -> u64 {
    let sum = u128::from(a) * u128::from(b) + u128::from(PRIME - c) * u128::from(d);
    // 2⁶¹ is 1, so the high bits can be added to the low ones.
    ((sum as u64 & PRIME) + (sum >> 61) as u64) % PRIME
}

pub(super) fn signed(value: u64, sign: i32) -> u64 {
    if sign < 0 { (PRIME - value) % PRIME } else { value }
}

pub(super) fn random(random: &mut Rng) -> Vector {
    [(); 3].map(|()| random.u64(1..PRIME))
}

/// The line through two points, or the point on two lines.
pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| determinant(a[i], b[j], a[j], b[i]))
}

/// Of a square matrix, by elimination without division.
pub(super) fn is_singular(mut rows: Vec<Vec<u64>>) -> bool {
    for column in 0..rows.len() {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else { return true };
        let pivot = rows.swap_remove(found);
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let own = row[column];
            for (entry, &above) in row[column..].iter_mut().zip(&pivot[column..]) {
                *entry = determinant(*entry, pivot[column], own, above);
            }
        }
    }
    false
}
