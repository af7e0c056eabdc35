//! The connected components of a graph that changes. Joining or parting two costs as much as the smaller is large.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use slab::Slab;

use super::serial::{Serial, Vertex};

#[derive(Default)]
pub(super) struct Components {
    members: Slab<BTreeSet<Vertex>>,
    homes: FxHashMap<Vertex, usize>,
    /// From each end of each edge to its other end.
    edges: BTreeMap<(Vertex, Serial), Vertex>,
    /// The components that were made, changed or dropped since this was last drained.
    pub(super) touched: BTreeSet<usize>,
}

impl Components {
    pub(super) fn get(&self, component: usize) -> Option<&BTreeSet<Vertex>> {
        self.members.get(component)
    }

    /// Adds the vertex if it is new, and touches its component either way.
    pub(super) fn insert(&mut self, vertex: Vertex) {
        let home = self.homes.entry(vertex).or_insert_with(|| self.members.insert(BTreeSet::from([vertex])));
        self.touched.insert(*home);
    }

    /// Drops the vertex, if it is there. It must have no edges.
    pub(super) fn remove(&mut self, vertex: Vertex) {
        if let Some(home) = self.homes.remove(&vertex) {
            self.members.remove(home);
            self.touched.insert(home);
        }
    }

    pub(super) fn touch_all(&mut self) {
        self.touched.extend(self.members.iter().map(|(component, _)| component));
    }

    pub(super) fn are_connected(&self, [u, v]: [Vertex; 2]) -> bool {
        self.homes[&u] == self.homes[&v]
    }

    pub(super) fn of(&self, vertex: Vertex) -> &BTreeSet<Vertex> {
        &self.members[self.homes[&vertex]]
    }

    /// Each edge on a vertex, in document order, with its other end.
    pub(super) fn edges_at(&self, vertex: Vertex) -> impl Iterator<Item = (Serial, Vertex)> {
        self.edges.range((vertex, 0)..(vertex + 1, 0)).map(|(&(_, serial), &other)| (serial, other))
    }

    /// By the sizes of their components.
    pub(super) fn larger_first(&self, mut vertices: [Vertex; 2]) -> [Vertex; 2] {
        vertices.sort_by_key(|vertex| Reverse(self.of(*vertex).len()));
        vertices
    }

    pub(super) fn link(&mut self, edge: Serial, [u, v]: [Vertex; 2]) {
        self.edges.extend([((u, edge), v), ((v, edge), u)]);
        let [larger, smaller] = self.larger_first([u, v]).map(|vertex| self.homes[&vertex]);
        if smaller != larger {
            for vertex in self.members.remove(smaller) {
                self.homes.insert(vertex, larger);
                self.members[larger].insert(vertex);
            }
            self.touched.extend([smaller, larger]);
        }
    }

    /// `is_bridge` says whether nothing else connects its ends.
    pub(super) fn unlink(&mut self, edge: Serial, [u, v]: [Vertex; 2], is_bridge: bool) {
        self.edges.remove(&(u, edge));
        self.edges.remove(&(v, edge));
        if !is_bridge || u == v {
            return;
        }
        let (old, new, parted) = (self.homes[&u], self.members.vacant_key(), self.smaller_side([u, v]));
        for &vertex in &parted {
            self.homes.insert(vertex, new);
            self.members[old].remove(&vertex);
        }
        self.members.insert(parted);
        self.touched.extend([old, new]);
    }

    /// Searches from two vertices that are not connected, an edge each in turn, until one search ends.
    fn smaller_side(&self, ends: [Vertex; 2]) -> BTreeSet<Vertex> {
        let mut searches = ends.map(|end| (BTreeSet::from([end]), vec![self.edges_at(end)]));
        loop {
            for (seen, path) in &mut searches {
                let Some(edges) = path.last_mut() else { return std::mem::take(seen) };
                match edges.next() {
                    Some((_, next)) if seen.insert(next) => path.push(self.edges_at(next)),
                    Some(_) => {}
                    None => _ = path.pop(),
                }
            }
        }
    }
}
