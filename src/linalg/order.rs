//! Orders of elimination that keep the factors sparse.

use faer::{
    dyn_stack::{MemBuffer, MemStack},
    sparse::{SymbolicSparseColMatRef, linalg::amd},
};
use itertools::Itertools;

use crate::{
    graph::Buckets,
    tuning::rank::{FEW_VERTICES, MANY_VERTICES, SLENDERNESS},
};

/// The `n` vertices of a graph in the order of approximate minimum degree. An edge may have any number of ends.
pub(crate) fn elimination_order(
    n: usize,
    edges: impl Iterator<Item = impl Iterator<Item = usize> + Clone>,
) -> Vec<usize> {
    if n <= FEW_VERTICES { (0..n).rev().collect() } else { Graph::new(n, edges).by_minimum_degree() }
}

/// The same, but with long chains cut in half again and again (nested dissection).
///
/// Minimum degree eats a chain from one end, so that a row at that end must be carried through all of it to be
/// rejected. Here it passes only a few cuts.
pub(super) fn shallow_order(n: usize, edges: impl Iterator<Item = impl Iterator<Item = usize> + Clone>) -> Vec<usize> {
    if n <= MANY_VERTICES {
        return elimination_order(n, edges);
    }
    let graph = Graph::new(n, edges);
    let mut order = graph.by_minimum_degree();
    let spans = graph.spans(&order);
    order.sort_by_key(|&vertex| spans[vertex]);
    order
}

/// The neighbours of each vertex, ascending.
struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<usize>,
}

impl Graph {
    fn new(n: usize, edges: impl Iterator<Item = impl Iterator<Item = usize> + Clone>) -> Self {
        let mut pairs = Vec::new();
        for ends in edges {
            for (at, u) in ends.clone().enumerate() {
                ends.clone().skip(at + 1).for_each(|v| pairs.extend([(u as u32, v), (v as u32, u)]));
            }
        }
        let mut buckets = Buckets::of(n, pairs.iter().copied());
        let (mut starts, mut neighbours) = (vec![0], Vec::with_capacity(pairs.len()));
        for vertex in 0..n as u32 {
            buckets.get_mut(vertex).sort_unstable();
            neighbours.extend(buckets.get(vertex).iter().dedup());
            starts.push(neighbours.len());
        }
        Self { starts, neighbours }
    }

    fn by_minimum_degree(&self) -> Vec<usize> {
        let n = self.starts.len() - 1;
        let graph = SymbolicSparseColMatRef::new_checked(n, n, &self.starts, None, &self.neighbours);
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(n, self.neighbours.len()));
        let mut order = vec![0; n];
        amd::order(&mut order, &mut vec![0; n], graph, amd::Control::default(), MemStack::new(&mut scratch))
            .expect("the graph's size fits a usize");
        order
    }

    /// For each vertex, the length of chain that lies either side of the cut that it is in; or 0.
    ///
    /// Once a vertex is eliminated, its remaining neighbours part all that is below it in the elimination tree from the
    /// rest. Heights in that tree are marked like a ruler, and a cut is made where it is narrow for its mark.
    fn spans(&self, order: &[usize]) -> Vec<usize> {
        let n = order.len();
        let mut places = vec![0; n];
        order.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
        let (mut fronts, mut heights, mut spans) = (vec![Vec::new(); n], vec![1_usize; n], vec![0; n]);
        for (place, &vertex) in order.iter().enumerate() {
            let mut front = std::mem::take(&mut fronts[place]);
            let neighbours = self.neighbours[self.starts[vertex]..self.starts[vertex + 1]].iter();
            front.extend(neighbours.map(|&other| places[other]).filter(|&other| other > place));
            front.sort_unstable();
            front.dedup();
            let mark = 1 << heights[place].trailing_zeros();
            if mark >= SLENDERNESS * front.len() {
                front.iter().for_each(|&other| spans[order[other]] = mark.max(spans[order[other]]));
            }
            if let [parent, ref rest @ ..] = front[..] {
                fronts[parent].extend_from_slice(rest);
                heights[parent] = heights[parent].max(heights[place] + 1);
            }
        }
        spans
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The height of the elimination tree, and the most neighbours that a vertex has when its turn comes.
    fn shape(n: usize, edges: &[[usize; 2]]) -> (usize, usize) {
        let order = shallow_order(n, edges.iter().map(|ends| ends.iter().copied()));
        let places = (0..n).sorted_by_key(|&place| order[place]).collect_vec();
        let (mut later, mut heights) = (vec![BTreeSet::new(); n], vec![1; n]);
        for [u, v] in edges.iter().map(|ends| ends.map(|end| places[end])) {
            later[u.min(v)].insert(u.max(v));
        }
        for place in 0..n {
            let mut front = later[place].clone();
            let Some(parent) = front.pop_first() else { continue };
            later[parent].extend(front);
            heights[parent] = heights[parent].max(heights[place] + 1);
        }
        (heights[n - 1], later.iter().map(BTreeSet::len).max().unwrap())
    }

    #[test]
    fn a_chain_is_eliminated_in_few_steps_and_stays_narrow() {
        let n = 4000;
        let strip = (2..n).flat_map(|v| [[v - 2, v], [v - 1, v]]).collect_vec();
        let ring = (0..n).map(|v| [v, (v + 1) % n]).collect_vec();
        let fan = (2..n).flat_map(|v| [[0, v], [v - 1, v]]).collect_vec();
        for edges in [strip, ring, fan] {
            let (height, width) = shape(n, &edges);
            assert!(height < 60 && width <= 6, "{height} high and {width} wide");
        }
    }
}
