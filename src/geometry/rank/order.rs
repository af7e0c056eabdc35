//! An order of elimination that keeps the factors sparse.

use faer::{
    dyn_stack::{MemBuffer, MemStack},
    sparse::{Pair, SymbolicSparseColMat, linalg::amd},
};

use super::Matrix;

/// With no more vertices than this, any order will do.
pub(super) const FEW_VERTICES: usize = 16;

/// The vertices in the order of approximate minimum degree.
pub(super) fn elimination_order(matrix: &Matrix) -> Vec<usize> {
    let n = matrix.vertices;
    let mut order: Vec<_> = (0..n).rev().collect();
    if n > FEW_VERTICES {
        let pairs: Vec<_> = matrix.ends().flat_map(|[u, v]| [Pair::new(u, v), Pair::new(v, u)]).collect();
        let (graph, _) = SymbolicSparseColMat::try_new_from_indices(n, n, &pairs).expect("the ends are vertices");
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(n, graph.compute_nnz()));
        amd::order(&mut order, &mut vec![0; n], graph.as_ref(), amd::Control::default(), MemStack::new(&mut scratch))
            .expect("the graph's size fits a usize");
    }
    order
}
