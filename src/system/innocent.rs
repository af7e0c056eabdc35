//! Cutting a circuit down until it has no innocent member.
//!
//! A circuit of accepted rows can name a constraint that the repeated rows of the others would stand in for. The
//! stresses among those others say which: a member is innocent if they can take all the load off it.

use smallvec::SmallVec;

use crate::{
    graph::{EdgeIndex, VertexIndex},
    linalg::{Echelon, Matrix, reduce_rows},
    progress::Monitor,
    tuning::{
        motion::NEGLIGIBLE,
        stress::{WORK_A_MEMBER, WORK_A_ROW},
    },
};

/// Those of `circuit` without any one of which less of `edge` repeats, and what finding them has cost. A circuit that
/// would cost more than `most_work` stays as it is.
pub(super) fn without_innocents(
    whole: &Echelon,
    edge: EdgeIndex,
    mut circuit: Vec<EdgeIndex>,
    most_work: usize,
) -> (Vec<EdgeIndex>, usize) {
    let listing = WORK_A_MEMBER * circuit.len();
    let spare: usize = circuit.iter().map(|&member| whole.rejected(member).count()).sum();
    let rows: usize = circuit.iter().map(|&member| whole.matrix.rows_of(member).len()).sum();
    let work = listing + (spare * spare + WORK_A_ROW) * rows;
    if spare == 0 || circuit.len() < 2 || work > most_work || is_one_loop(whole.matrix, edge, &circuit) {
        return (circuit, listing);
    }
    let own = EdgeIndex::new(circuit.len());
    if own == edge && !whole.matrix.is_large() {
        keep_needed(whole, &mut circuit);
    } else {
        let matrix = whole.matrix.with_edges(&[&circuit[..], &[edge]].concat());
        if let Ok(echelon) = Echelon::new(&matrix, whole.tolerance, None, &Monitor::default())
            && echelon.rejected(own).count() == whole.rejected(edge).count()
        {
            keep_needed(&echelon, &mut circuit);
        }
    }
    (circuit, work)
}

/// Without any one member of a plain loop the rest are a chain, in which nothing repeats.
fn is_one_loop(matrix: &Matrix, edge: EdgeIndex, circuit: &[EdgeIndex]) -> bool {
    let mut ends = SmallVec::<[VertexIndex; 32]>::from_slice(matrix.ends(edge));
    circuit.iter().for_each(|&member| ends.extend_from_slice(matrix.ends(member)));
    ends.sort_unstable();
    matrix.is_relative()
        && ends.len() == 2 * (circuit.len() + 1)
        && ends.chunk_by(|u, v| u == v).all(|at_vertex| at_vertex.len() == 2)
}

/// The first edges of `echelon` are the members of `circuit`, and the next is the constraint that repeats them.
fn keep_needed(echelon: &Echelon, circuit: &mut Vec<EdgeIndex>) {
    let (matrix, tolerance, own) = (echelon.matrix, echelon.tolerance, EdgeIndex::new(circuit.len()));
    let (width, repeated) = (matrix.rows_of(own).end, echelon.rejected(own).count());
    if EdgeIndex::all(circuit.len()).all(|member| echelon.rejected(member).next().is_none()) {
        return;
    }
    // The stresses of the constraint itself come first.
    let mut stresses = Vec::with_capacity(width * (repeated + 4));
    for member in EdgeIndex::all(circuit.len() + 1).rev() {
        echelon.rejected(member).for_each(|row| stresses.extend_from_slice(&echelon.stress(&[(row, 1.0)])[..width]));
    }
    for member in EdgeIndex::all(circuit.len()).rev() {
        let rows = matrix.rows_of(member);
        let used = reduce_rows(&mut stresses, width, repeated, rows.clone(), NEGLIGIBLE * tolerance);
        let mut loads = stresses.chunks(width).take(repeated).flat_map(|stress| &stress[rows.clone()]);
        if loads.all(|load| load.abs() <= tolerance) {
            stresses.drain(repeated * width..used * width);
            circuit.remove(member.index());
        }
    }
}
