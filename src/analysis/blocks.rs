//! The 2-connected blocks of a multigraph, on plain indices.

use std::ops::Range;

const NONE: u32 = u32::MAX;

/// A graph's blocks, indexed in the order of their first edges. A bridge is a block, and so is each loop.
#[derive(Debug)]
pub(super) struct Blocks {
    spans: Vec<Span>,
    edges: Vec<u32>,
    ends: Vec<[u32; 2]>,
    vertices: Vec<u32>,
    /// Each block after the one that holds its head other than as a head.
    tree_order: Vec<u32>,
    /// The vertex from which each connected component was searched.
    pub(super) roots: Vec<u32>,
}

#[derive(Debug)]
struct Span {
    edges: Range<u32>,
    vertices: Range<u32>,
    head: u32,
}

/// One block. Its own vertices are numbered as its constraints first mention them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockRef<'a> {
    /// Its edges, ascending.
    pub(crate) constraints: &'a [u32],
    /// The block's own vertices of each of those.
    pub(crate) ends: &'a [[u32; 2]],
    /// The graph's vertex for each of the block's own.
    pub(crate) vertices: &'a [u32],
    /// The block's own vertex that is nearest the root.
    pub(crate) head: u32,
}

impl Blocks {
    /// Hopcroft and Tarjan's search, in O(vertices + edges). Absent edges keep their index and are in no block.
    /// The first component is rooted at `first`, and the others at their least vertex.
    pub(super) fn of(vertices: usize, edges: &[Option<[u32; 2]>], first: Option<u32>) -> Self {
        let search = Search::of(vertices, edges, first);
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
        for (edge, [u, v]) in present(edges) {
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
        Self { tree_order, roots: search.roots, ..Self::numbered(members, &indexed_heads, edges, vertices) }
    }

    /// Gives each block its own numbers for its vertices, of which the graph has `count`.
    fn numbered(members: Buckets, heads: &[u32], edges: &[Option<[u32; 2]>], count: usize) -> Self {
        let mut spans = Vec::with_capacity(heads.len());
        let mut ends = Vec::with_capacity(members.items.len());
        let mut vertices = Vec::with_capacity(count + heads.len());
        // Where each vertex was last put in `vertices`, which is before the block's start if the block has not met it.
        let mut positions = vec![NONE; count];
        for (block, &head) in heads.iter().enumerate() {
            let start = vertices.len() as u32;
            for pair in members.get(block as u32).iter().filter_map(|&edge| edges[edge as usize]) {
                ends.push(pair.map(|vertex| {
                    let position = &mut positions[vertex as usize];
                    if *position == NONE || *position < start {
                        *position = vertices.len() as u32;
                        vertices.push(vertex);
                    }
                    *position - start
                }));
            }
            let edges = members.starts[block]..members.starts[block + 1];
            spans.push(Span { edges, vertices: start..vertices.len() as u32, head: positions[head as usize] - start });
        }
        Self { spans, edges: members.items, ends, vertices, tree_order: Vec::new(), roots: Vec::new() }
    }

    pub(super) fn get(&self, index: usize) -> BlockRef<'_> {
        let Span { edges, vertices, head } = &self.spans[index];
        let (edges, vertices) =
            (edges.start as usize..edges.end as usize, vertices.start as usize..vertices.end as usize);
        let constraints = &self.edges[edges.clone()];
        BlockRef { constraints, ends: &self.ends[edges], vertices: &self.vertices[vertices], head: *head }
    }

    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// In tree order.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = BlockRef<'_>> {
        self.tree_order.iter().map(|&index| self.get(index as usize))
    }
}

fn present(edges: &[Option<[u32; 2]>]) -> impl Iterator<Item = (u32, [u32; 2])> + Clone {
    edges.iter().enumerate().filter_map(|(edge, &ends)| Some((edge as u32, ends?)))
}

/// Items grouped by a small key, in the order given.
struct Buckets {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Buckets {
    fn of(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        // Shifted by one, so that filling each bucket leaves the start of the next behind.
        let mut starts = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![0; starts[keys + 1] as usize];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items }
    }

    fn get(&self, key: u32) -> &[u32] {
        &self.items[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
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
    fn of(vertices: usize, edges: &[Option<[u32; 2]>], first: Option<u32>) -> Self {
        let neighbours = Buckets::of(vertices, present(edges).flat_map(|(_, [u, v])| [(u, v), (v, u)]));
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

    /// By the definition: two edges are in one block when they are connected and no one vertex parts them.
    fn together(vertices: u32, edges: &[Option<[u32; 2]>], e: [u32; 2], f: [u32; 2]) -> bool {
        (0..vertices).all(|cut| {
            let mut sets = UnionFind::new(vertices as usize);
            for &[u, v] in edges.iter().flatten().filter(|ends| !ends.contains(&cut)) {
                sets.union(u, v);
            }
            let end = |ends: [u32; 2]| if ends[0] == cut { ends[1] } else { ends[0] };
            e[0] != e[1] && f[0] != f[1] && sets.equiv(end(e), end(f))
        })
    }

    #[test]
    fn blocks_meet_the_definition_and_come_in_tree_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let n = rng.u32(1..9);
            let edges = (0..rng.usize(..12)).map(|_| (rng.u8(..8) > 0).then(|| [rng.u32(..n), rng.u32(..n)]));
            let edges = edges.collect_vec();
            let blocks = Blocks::of(n as usize, &edges, Some(n - 1));
            let block_of = |edge| blocks.iter().position(|block| block.constraints.contains(&edge)).unwrap();
            for ((i, e), (j, f)) in itertools::iproduct!(present(&edges), present(&edges)) {
                assert_eq!(block_of(i) == block_of(j), i == j || together(n, &edges, e, f), "{edges:?}");
            }
            let mut reached = blocks.roots.clone();
            assert_eq!(reached[0], n - 1);
            for block in blocks.iter() {
                let mentioned = block.constraints.iter().flat_map(|&edge| edges[edge as usize].unwrap());
                assert!(mentioned.clone().eq(block.ends.as_flattened().iter().map(|&v| block.vertices[v as usize])));
                assert_eq!(mentioned.unique().collect_vec(), block.vertices);
                let head = block.vertices[block.head as usize];
                assert!(reached.contains(&head));
                reached.extend(block.vertices.iter().filter(|&&vertex| vertex != head));
            }
            assert!(reached.into_iter().sorted().eq(0..n));
        }
    }

    #[test]
    fn a_long_chain_needs_no_deep_stack() {
        let edges = (0..200_000).map(|v| Some([v, v + 1])).collect_vec();
        assert_eq!(Blocks::of(edges.len() + 1, &edges, None).len(), edges.len());
    }
}
