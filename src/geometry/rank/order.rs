//! An order of elimination that keeps the factors sparse.

use faer::{
    dyn_stack::{MemBuffer, MemStack},
    sparse::{Pair, SymbolicSparseColMat, linalg::amd},
};

/// With no more vertices than this, any order will do.
pub(super) const FEW_VERTICES: usize = 16;

/// The `n` vertices of a graph in the order of approximate minimum degree.
pub(in crate::geometry) fn elimination_order(n: usize, edges: impl Iterator<Item = [usize; 2]>) -> Vec<usize> {
    let mut order: Vec<_> = (0..n).rev().collect();
    if n > FEW_VERTICES {
        let pairs: Vec<_> = edges.flat_map(|[u, v]| [Pair::new(u, v), Pair::new(v, u)]).collect();
        let (graph, _) = SymbolicSparseColMat::try_new_from_indices(n, n, &pairs).expect("the ends are vertices");
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(n, graph.compute_nnz()));
        amd::order(&mut order, &mut vec![0; n], graph.as_ref(), amd::Control::default(), MemStack::new(&mut scratch))
            .expect("the graph's size fits a usize");
    }
    order
}
