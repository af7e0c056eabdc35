//! The 2-connected blocks of a graph whose edges have any number of ends.
//!
//! An edge with more than two ends acts as a ring through them, so all of them are in its block.

use std::ops::Range;

use super::buckets::Buckets;
use super::index::{EdgeIndex, Index, VertexIndex};

const NONE: u32 = u32::MAX;

/// A graph's blocks, indexed in the order of their first edges. A bridge is a block, and so is each loop.
#[derive(Debug)]
pub(crate) struct Blocks<V = VertexIndex, E = EdgeIndex> {
    spans: Vec<Span>,
    edges: Vec<E>,
    ends: Vec<VertexIndex>,
    vertices: Vec<V>,
    /// Each block after the one that holds its head other than as a head.
    tree_order: Vec<u32>,
    /// The vertex from which each connected component was searched.
    pub(crate) roots: Vec<V>,
}

/// Where a block lies in each list.
#[derive(Debug)]
struct Span {
    edges: Range<u32>,
    ends: Range<u32>,
    vertices: Range<u32>,
    head: VertexIndex,
}

/// One block. Its own vertices are numbered as its edges first mention them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<'a, V = VertexIndex, E = EdgeIndex> {
    /// Ascending.
    pub(crate) edges: &'a [E],
    /// The block's own vertices of the first edge, then those of the second, and so on.
    pub(crate) ends: &'a [VertexIndex],
    /// The graph's vertex for each of the block's own.
    pub(crate) vertices: &'a [V],
    /// The block's own vertex that is nearest the root.
    pub(crate) head: VertexIndex,
}

impl<V: Index, E: Index> Blocks<V, E> {
    /// Hopcroft and Tarjan's search, in O(vertices + ends). An edge with no ends keeps its index and is in no block,
    /// and one with more than two has each once. The first component is rooted at `first`, and the others at their
    /// least vertex.
    pub(crate) fn of(vertices: usize, edges: &[impl AsRef<[V]>], first: Option<V>) -> Self {
        let number = |vertex: V| vertex.index() as u32;
        let links = edges.iter().flat_map(|ends| ring(ends.as_ref())).map(|pair| pair.map(number));
        let search = Search::of(vertices, links, first.map(number));
        let mut heads = Vec::new();
        let mut block_of_vertex = vec![NONE; vertices];
        for &vertex in &search.order {
            let Visit { parent, low, .. } = search.visits[vertex as usize];
            if parent == NONE {
                continue;
            }
            block_of_vertex[vertex as usize] = if low < search.visits[parent as usize].time {
                block_of_vertex[parent as usize]
            } else {
                heads.push(parent);
                heads.len() as u32 - 1
            };
        }
        let time = |vertex: u32| search.visits[vertex as usize].time;
        let (mut tree_order, mut indexed_heads) = (vec![NONE; heads.len()], Vec::with_capacity(heads.len()));
        let mut block_of_edge = Vec::with_capacity(edges.len());
        for (edge, ends) in (0..).zip(edges) {
            let Some([u, v]) = ring(ends.as_ref()).next().map(|pair| pair.map(number)) else { continue };
            if u == v {
                heads.push(u);
                tree_order.push(NONE);
            }
            let deeper = if time(u) > time(v) { u } else { v };
            let block = if u == v { heads.len() - 1 } else { block_of_vertex[deeper as usize] as usize };
            if tree_order[block] == NONE {
                tree_order[block] = indexed_heads.len() as u32;
                indexed_heads.push(heads[block]);
            }
            block_of_edge.push((tree_order[block], edge));
        }
        let members = Buckets::of(heads.len(), block_of_edge.iter().copied());
        let roots = search.roots.iter().map(|&root| V::new(root as usize)).collect();
        Self { tree_order, roots, ..Self::numbered(members, &indexed_heads, edges, vertices) }
    }

    /// Gives each block its own numbers for its vertices, of which the graph has `count`.
    fn numbered(members: Buckets, heads: &[u32], edges: &[impl AsRef<[V]>], count: usize) -> Self {
        let mut spans = Vec::with_capacity(heads.len());
        let mut ends = Vec::with_capacity(2 * members.items.len());
        let mut vertices = Vec::with_capacity(count + heads.len());
        // Where each vertex was last put in `vertices`, which is before the block's start if the block has not met it.
        let mut positions = vec![NONE; count];
        for (block, &head) in heads.iter().enumerate() {
            let (start, first_end) = (vertices.len() as u32, ends.len() as u32);
            let own = |position: u32| VertexIndex::new((position - start) as usize);
            for &vertex in members.get(block as u32).iter().flat_map(|&edge| edges[edge as usize].as_ref()) {
                let position = &mut positions[vertex.index()];
                if *position == NONE || *position < start {
                    *position = vertices.len() as u32;
                    vertices.push(vertex);
                }
                ends.push(own(*position));
            }
            spans.push(Span {
                edges: members.starts[block]..members.starts[block + 1],
                ends: first_end..ends.len() as u32,
                vertices: start..vertices.len() as u32,
                head: own(positions[head as usize]),
            });
        }
        let edges = members.items.into_iter().map(|edge| E::new(edge as usize)).collect();
        Self { spans, edges, ends, vertices, tree_order: Vec::new(), roots: Vec::new() }
    }

    pub(crate) fn get(&self, index: usize) -> Block<'_, V, E> {
        let (span, wide) = (&self.spans[index], |range: &Range<u32>| range.start as usize..range.end as usize);
        Block {
            edges: &self.edges[wide(&span.edges)],
            ends: &self.ends[wide(&span.ends)],
            vertices: &self.vertices[wide(&span.vertices)],
            head: span.head,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// In tree order.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Block<'_, V, E>> {
        self.tree_order.iter().map(|&index| self.get(index as usize))
    }
}

/// The plain edges that an edge acts as.
fn ring<V: Copy>(ends: &[V]) -> impl Iterator<Item = [V; 2]> + Clone {
    let links = if ends.len() == 2 { 1 } else { ends.len() };
    (0..links).map(|index| [ends[index], *ends.get(index + 1).unwrap_or(&ends[0])])
}

/// A depth-first search.
struct Search {
    visits: Vec<Visit>,
    order: Vec<u32>,
    roots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Visit {
    time: u32,
    /// The earliest time of a neighbour of the vertex or of its descendants.
    low: u32,
    parent: u32,
}

impl Search {
    fn of(vertices: usize, links: impl Iterator<Item = [u32; 2]> + Clone, first: Option<u32>) -> Self {
        let neighbours = Buckets::of(vertices, links.flat_map(|[u, v]| [(u, v), (v, u)]));
        let visits = vec![Visit { time: NONE, low: NONE, parent: NONE }; vertices];
        let mut search = Self { visits, order: Vec::with_capacity(vertices), roots: Vec::new() };
        let mut path = Vec::new();
        for root in first.into_iter().chain(0..vertices as u32) {
            if search.visits[root as usize].time != NONE {
                continue;
            }
            search.roots.push(root);
            search.enter(root, NONE);
            path.push((root, neighbours.get(root).iter()));
            while let Some((vertex, unseen)) = path.last_mut() {
                let vertex = *vertex;
                match unseen.next() {
                    Some(&next) if search.visits[next as usize].time == NONE => {
                        search.enter(next, vertex);
                        path.push((next, neighbours.get(next).iter()));
                    }
                    Some(&next) => search.lower(vertex, search.visits[next as usize].time),
                    None => {
                        path.pop();
                        if let Some(&(parent, _)) = path.last() {
                            search.lower(parent, search.visits[vertex as usize].low);
                        }
                    }
                }
            }
        }
        search
    }

    fn enter(&mut self, vertex: u32, parent: u32) {
        let time = self.order.len() as u32;
        self.visits[vertex as usize] = Visit { time, low: time, parent };
        self.order.push(vertex);
    }

    fn lower(&mut self, vertex: u32, time: u32) {
        let low = &mut self.visits[vertex as usize].low;
        *low = time.min(*low);
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use petgraph::unionfind::UnionFind;

    use super::*;

    type Ends = Vec<VertexIndex>;

    /// By the definition: two edges are in one block when they are connected and no one vertex parts them.
    fn together(vertices: usize, edges: &[Ends], e: &Ends, f: &Ends) -> bool {
        VertexIndex::all(vertices).all(|cut| {
            let left = |ends: &Ends| ends.iter().filter(|&&end| end != cut).map(|end| end.index()).collect_vec();
            let mut sets = UnionFind::new(vertices);
            edges.iter().for_each(|ends| left(ends).windows(2).for_each(|pair| _ = sets.union(pair[0], pair[1])));
            !e.iter().all_equal() && !f.iter().all_equal() && sets.equiv(left(e)[0], left(f)[0])
        })
    }

    #[test]
    fn blocks_meet_the_definition_and_come_in_tree_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (n, count) = (rng.usize(1..9), rng.usize(..12));
            let mut random_edge = |_| {
                let count = [0, 1, 3, 4].get(rng.usize(..12)).copied().unwrap_or(2);
                let ends = (0..count).map(|_| VertexIndex::new(rng.usize(..n)));
                if count == 2 { ends.collect_vec() } else { ends.unique().collect_vec() }
            };
            let (edges, last) = ((0..count).map(&mut random_edge).collect_vec(), VertexIndex::new(n - 1));
            let blocks: Blocks = Blocks::of(n, &edges, Some(last));
            let block_of = |edge| blocks.iter().position(|block| block.edges.contains(&edge)).unwrap();
            let present = EdgeIndex::all(count).zip(&edges).filter(|(_, ends)| !ends.is_empty());
            for ((i, e), (j, f)) in itertools::iproduct!(present.clone(), present) {
                assert_eq!(block_of(i) == block_of(j), i == j || together(n, &edges, e, f), "{edges:?}");
            }
            let mut reached = blocks.roots.clone();
            assert_eq!(reached[0], last);
            for block in blocks.iter() {
                let mentioned = block.edges.iter().flat_map(|&edge| edges[edge].iter().copied());
                assert!(mentioned.clone().eq(block.ends.iter().map(|&own| block.vertices[own])));
                assert_eq!(mentioned.unique().collect_vec(), block.vertices);
                let head = block.vertices[block.head];
                assert!(reached.contains(&head));
                reached.extend(block.vertices.iter().filter(|&&vertex| vertex != head));
            }
            assert!(reached.into_iter().sorted().eq(VertexIndex::all(n)));
        }
    }

    #[test]
    fn a_long_chain_needs_no_deep_stack() {
        let edges = (0..200_000).map(|v| [v, v + 1].map(VertexIndex::new)).collect_vec();
        assert_eq!(<Blocks>::of(edges.len() + 1, &edges, None).len(), edges.len());
    }
}
