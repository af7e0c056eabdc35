//! The block-cut forest of a live document.
//!
//! Each connected component is a tree in which vertices and blocks alternate, rooted at any vertex. A new edge merges
//! the blocks on the paths between its ends, and taking one out can split its own block alone.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use slab::Slab;
use smallvec::SmallVec;

use super::active::ActiveEdge;
use super::block::Block;
use super::components::Components;
use super::offcuts::{Offcut, offcuts};
use super::serial::{Serial, Vertex};
use crate::design::Space;
use crate::graph::{self, Blocks, EdgeIndex, VertexIndex};

/// Names a block until it is next touched.
pub(super) type Key = usize;

pub(super) struct Forest {
    space: Space,
    slots: Slab<Slot>,
    /// The block above each vertex but the roots.
    above: FxHashMap<Vertex, Key>,
    /// The block of each edge.
    homes: FxHashMap<Serial, Key>,
    /// Those of the constraints alone. A coupling or a drive can join several into one tree.
    pub(super) components: Components,
    /// How many couplings and drives end at each vertex. None is zero.
    sum_ends: FxHashMap<Vertex, usize>,
    drives: usize,
    rank: usize,
    dependent_blocks: usize,
    by_size: BTreeSet<(usize, Key)>,
    /// The blocks that were made, changed or dropped since this was last drained.
    pub(super) touched: Vec<Key>,
    /// The sizes of all the blocks ever split or merged, as a measure of work done.
    pub(super) work: usize,
}

struct Slot {
    /// The vertex above it.
    head: Vertex,
    /// Copied on write, while a job holds it. Empty only in the middle of a change.
    block: Option<Arc<Block>>,
}

/// The blocks between two vertices of one tree, and the highest vertex of those blocks.
struct Path {
    blocks: Vec<Key>,
    top: Vertex,
    /// How many blocks `top` is above the first of the two.
    height: usize,
}

impl Forest {
    /// `edges` are in document order, and join only these `vertices`.
    pub(super) fn new(vertices: Vec<Vertex>, edges: Vec<ActiveEdge>, space: Space) -> Self {
        let mut forest = Self {
            space,
            slots: Slab::new(),
            above: FxHashMap::default(),
            homes: FxHashMap::default(),
            components: Components::default(),
            sum_ends: FxHashMap::default(),
            drives: 0,
            rank: 0,
            dependent_blocks: 0,
            by_size: BTreeSet::new(),
            touched: Vec::new(),
            work: 0,
        };
        vertices.iter().for_each(|&vertex| forest.components.insert(vertex));
        edges.iter().for_each(|edge| forest.connect(edge));
        let number = |vertex| VertexIndex::new(vertices.partition_point(|&other| other < vertex));
        let graph: Vec<SmallVec<[_; 2]>> =
            edges.iter().map(|edge| edge.ends().into_iter().map(number).collect()).collect();
        for part in <Blocks>::of(vertices.len(), &graph, None).iter() {
            let block = Block::new(part.edges.iter().map(|&index| edges[index].clone()), space);
            forest.plant(block, head_of(part, &vertices));
        }
        forest
    }

    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    /// How many blocks have something that must repeat.
    pub(super) fn dependent_blocks(&self) -> usize {
        self.dependent_blocks
    }

    pub(super) fn is_driven(&self) -> bool {
        self.drives > 0
    }

    pub(super) fn largest_block(&self) -> usize {
        self.by_size.last().map_or(0, |&(size, _)| size)
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Key> {
        self.slots.iter().map(|(key, _)| key)
    }

    pub(super) fn get(&self, key: Key) -> Option<&Arc<Block>> {
        self.slots.get(key)?.block.as_ref()
    }

    pub(super) fn home(&self, serial: Serial) -> Option<&Block> {
        self.get(*self.homes.get(&serial)?).map(Arc::as_ref)
    }

    pub(super) fn edge(&self, serial: Serial) -> Option<ActiveEdge> {
        self.home(serial).map(|block| block.edge(block.edge_at(serial)))
    }

    /// The blocks that a constraint between these vertices would merge.
    pub(super) fn between(&self, ends: [Vertex; 2]) -> Vec<Arc<Block>> {
        self.path(ends).iter().flat_map(|path| &path.blocks).filter_map(|&key| self.get(key).cloned()).collect()
    }

    /// Takes a new version of an edge that counts as the old one did.
    pub(super) fn refresh(&mut self, edge: ActiveEdge) {
        let key = self.homes[&edge.serial()];
        let mut block = self.take(key);
        Arc::make_mut(&mut block).refresh(edge);
        self.put(key, block);
    }

    pub(super) fn link(&mut self, edge: ActiveEdge) {
        let mut ends = edge.ends();
        match &edge {
            // Whichever is second may have its tree turned upside down.
            ActiveEdge::Constraint(constraint) => ends = self.components.larger_first(constraint.ends()).into(),
            // Its ends must be known as such before the paths between them are looked for.
            ActiveEdge::Sum(_) => self.connect(&edge),
        }
        let (mut blocks, top) = self.span(&ends);
        if let ActiveEdge::Constraint(_) = edge {
            self.connect(&edge);
        }

        let size = |&key: &Key| self.get(key).map_or(0, |block| block.len());
        let Some(largest) = blocks.iter().position_max_by_key(size) else {
            return self.plant(Block::new([edge].into_iter(), self.space), top);
        };
        // The largest keeps its key, so that its edges and vertices need not be told.
        let key = blocks.swap_remove(largest);
        let old_head = std::mem::replace(&mut self.slots[key].head, top);
        if old_head != top {
            self.above.insert(old_head, key);
        }
        let mut parts = vec![self.take(key)];
        for other in blocks {
            let part = self.take(other);
            self.slots.remove(other);
            part.edges().for_each(|edge| self.adopt(key, &edge));
            parts.push(part);
        }
        self.adopt(key, &edge);
        let block = Block::merged(parts, edge, self.space);
        self.work += block.len();
        self.put(key, block.into());
    }

    /// The blocks that an edge over `ends` merges, and their highest vertex. An end in another tree than the first
    /// becomes the root of its own, and is left for the merged block to adopt.
    fn span(&mut self, ends: &[Vertex]) -> (Vec<Key>, Vertex) {
        // Each such tree hangs from a stand-in for the new block, so that a later end in the same tree has a path.
        let stand_in = self.slots.insert(Slot { head: ends[0], block: None });
        let (mut blocks, mut highest) = (Vec::new(), (0, ends[0]));
        for &end in &ends[1..] {
            if let Some(path) = self.path([ends[0], end]) {
                blocks.extend(path.blocks.into_iter().filter(|&key| key != stand_in));
                highest = highest.max((path.height, path.top));
            } else {
                self.make_root(end);
                self.above.insert(end, stand_in);
            }
        }
        self.slots.remove(stand_in);
        blocks.sort_unstable();
        blocks.dedup();
        (blocks, highest.1)
    }

    fn connect(&mut self, edge: &ActiveEdge) {
        match edge {
            ActiveEdge::Constraint(constraint) => self.components.link(constraint.serial, constraint.ends()),
            ActiveEdge::Sum(sum) => sum.ends.iter().for_each(|&end| *self.sum_ends.entry(end).or_default() += 1),
        }
    }

    fn disconnect(&mut self, block: &Block, edge: EdgeIndex) {
        match block.edge(edge) {
            ActiveEdge::Constraint(it) => self.components.unlink(it.serial, it.ends(), block.is_bridge(edge)),
            ActiveEdge::Sum(sum) => {
                for end in sum.ends {
                    let left = self.sum_ends.remove(&end).map_or(0, |count| count - 1);
                    self.sum_ends.extend((left > 0).then_some((end, left)));
                }
            }
        }
    }

    pub(super) fn unlink(&mut self, serial: Serial) {
        let key = self.homes.remove(&serial).expect("only an active edge is unlinked");
        let block = self.take(key);
        self.work += block.len();
        let edge = block.edge_at(serial);
        self.disconnect(&block, edge);
        let Some(offcuts) = self.offcuts(key, &block, edge) else { return self.split(key, block, edge) };
        for Offcut { edges, head } in &offcuts {
            self.plant(Block::new(edges.iter().map(|&serial| block.edge(block.edge_at(serial))), self.space), *head);
        }
        let gone = offcuts.iter().flat_map(|offcut| &offcut.edges).map(|&serial| block.edge_at(serial));
        let gone = gone.chain([edge]).sorted_unstable().collect_vec();
        self.put(key, Arc::unwrap_or_clone(block).without(&gone).into());
    }

    /// What comes away from a block along with this edge, if that can be told from nearby.
    fn offcuts(&self, key: Key, block: &Block, edge: EdgeIndex) -> Option<Vec<Offcut>> {
        let is_inside = |(serial, _): &(Serial, Vertex)| self.homes.get(serial) == Some(&key);
        let edges_at = |vertex| self.components.edges_at(vertex).map(move |edge| Some(edge).filter(is_inside));
        let ends = (block.len() == block.constraint_count()).then(|| block.constraint(edge).ends())?;
        offcuts(ends, self.slots[key].head, block.len(), edges_at)
    }

    /// Finds the blocks of all that is left of one without this edge.
    fn split(&mut self, key: Key, block: Arc<Block>, edge: EdgeIndex) {
        let head = self.slots[key].head;
        let (vertices, mut graph) = (block.vertices(), block.graph().collect_vec());
        graph[edge].clear();
        let root = vertices.iter().position(|&vertex| vertex == head).map(VertexIndex::new);
        let parts = <Blocks>::of(vertices.len(), &graph, root);
        // What the edge alone held to the head is now a tree of its own.
        for vertex in parts.roots.iter().map(|&root| vertices[root]) {
            if self.above.get(&vertex) == Some(&key) {
                self.above.remove(&vertex);
            }
        }
        let Some(largest) = (0..parts.len()).max_by_key(|&index| parts.get(index).edges.len()) else {
            self.slots.remove(key);
            return;
        };
        for part in (0..parts.len()).filter(|&index| index != largest).map(|index| parts.get(index)) {
            let edges = part.edges.iter().map(|&edge| block.edge(edge));
            self.plant(Block::new(edges, self.space), head_of(part, &vertices));
        }
        let kept = parts.get(largest);
        self.slots[key].head = head_of(kept, &vertices);
        let mut staying = kept.edges.iter().peekable();
        let gone = EdgeIndex::all(block.len()).filter(|edge| staying.next_if_eq(&edge).is_none()).collect_vec();
        self.put(key, Arc::unwrap_or_clone(block).without(&gone).into());
    }

    /// Two components are in one tree only if a coupling or a drive ends in each, and the smaller is quicker to ask.
    fn may_share_a_tree(&self, ends: [Vertex; 2]) -> bool {
        let smaller = || self.components.of(self.components.larger_first(ends)[1]);
        self.components.are_connected(ends)
            || (!self.sum_ends.is_empty() && smaller().iter().any(|vertex| self.sum_ends.contains_key(vertex)))
    }

    /// Climbs from both ends in step, so that the cost is that of the path and not of the tree's height.
    fn path(&self, ends: [Vertex; 2]) -> Option<Path> {
        if !self.may_share_a_tree(ends) {
            return None;
        }
        let (mut climbs, mut at_root) = (ends.map(|end| (end, Vec::new())), [false; 2]);
        // How many blocks each vertex is above the end from which it was reached.
        let mut heights = ends.map(|end| FxHashMap::from_iter([(end, 0)]));
        let mut side = 0;
        while at_root != [true; 2] {
            let (vertex, blocks) = &mut climbs[side];
            if let Some(&height) = heights[1 - side].get(vertex) {
                let (top, mut blocks) = (*vertex, std::mem::take(blocks));
                blocks.extend(climbs[1 - side].1[..height].iter().rev());
                // The climbs may have met in a block, below its head.
                blocks.dedup();
                return Some(Path { blocks, top, height: heights[0][&top] });
            }
            match self.above.get(vertex) {
                Some(&key) => {
                    blocks.push(key);
                    *vertex = self.slots[key].head;
                    heights[side].insert(*vertex, blocks.len());
                }
                None => at_root[side] = true,
            }
            side = 1 - side;
        }
        None
    }

    /// Turns the path from a vertex to its root upside down.
    fn make_root(&mut self, mut vertex: Vertex) {
        let mut next = self.above.remove(&vertex);
        while let Some(key) = next {
            vertex = std::mem::replace(&mut self.slots[key].head, vertex);
            next = self.above.insert(vertex, key);
        }
    }

    fn plant(&mut self, block: Block, head: Vertex) {
        let key = self.slots.insert(Slot { head, block: None });
        block.edges().for_each(|edge| self.adopt(key, &edge));
        self.put(key, block.into());
    }

    /// Points an edge and its vertices at their block.
    fn adopt(&mut self, key: Key, edge: &ActiveEdge) {
        let head = self.slots[key].head;
        self.homes.insert(edge.serial(), key);
        self.above.extend(edge.ends().into_iter().filter(|&end| end != head).map(|end| (end, key)));
    }

    fn take(&mut self, key: Key) -> Arc<Block> {
        let block = self.slots[key].block.take().expect("each block is put back before it is next taken");
        let bound = block.bound();
        self.rank -= bound.rank;
        self.drives -= block.drive_count();
        self.dependent_blocks -= usize::from(bound.is_dependent);
        self.by_size.remove(&(block.len(), key));
        self.touched.push(key);
        block
    }

    fn put(&mut self, key: Key, block: Arc<Block>) {
        let bound = block.bound();
        self.rank += bound.rank;
        self.drives += block.drive_count();
        self.dependent_blocks += usize::from(bound.is_dependent);
        self.by_size.insert((block.len(), key));
        self.touched.push(key);
        self.slots[key].block = Some(block);
    }
}

fn head_of(part: graph::Block, vertices: &[Vertex]) -> Vertex {
    vertices[part.vertices[part.head]]
}
