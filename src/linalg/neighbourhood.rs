//! The earlier edges round an edge, in wider and wider circles.
//!
//! They bound the rank that the edge adds from both sides. It adds no more than it does to their loops alone, and no
//! less than it does when all that lies beyond them is held still.

use itertools::Itertools;

use super::matrix::{Matrix, Rows};
use crate::{
    graph::{EdgeIndex, VertexIndex},
    tuning::rank::{NEARBY_EDGES_A_VERTEX, NEARBY_VERTICES},
};

/// Each item is some edges, the nearest first, and then the edge itself.
pub(crate) struct Neighbourhoods<'a> {
    matrix: &'a Matrix,
    edge: EdgeIndex,
    /// The nearest first.
    vertices: Vec<VertexIndex>,
    /// How many of them have had their neighbours added. Nothing before the first item.
    searched: Option<usize>,
    /// How many edges the last item had.
    size: usize,
}

impl Matrix {
    pub(crate) fn neighbourhoods(&self, edge: EdgeIndex) -> Neighbourhoods<'_> {
        Neighbourhoods { matrix: self, edge, vertices: self.ends(edge).to_vec(), searched: None, size: 1 }
    }
}

impl<'a> Neighbourhoods<'a> {
    /// The last few on a vertex. A base plate has too many to look at, and its edges are found from their other ends.
    fn earlier(&self, vertex: VertexIndex) -> &'a [EdgeIndex] {
        let all = self.matrix.incident(vertex);
        let end = all.partition_point(|&other| other < self.edge);
        &all[end.saturating_sub(NEARBY_EDGES_A_VERTEX)..end]
    }

    /// Goes one step further out, if there is anything there and room for it.
    fn widen(&mut self) -> Option<()> {
        let known = self.vertices.len();
        let Some(searched) = self.searched.replace(known) else {
            self.searched = Some(0);
            return Some(());
        };
        for place in searched..known {
            for &end in self.earlier(self.vertices[place]).iter().rev().flat_map(|&edge| self.matrix.ends(edge)) {
                if self.vertices.len() < NEARBY_VERTICES && !self.vertices.contains(&end) {
                    self.vertices.push(end);
                }
            }
        }
        (self.vertices.len() > known).then_some(())
    }

    /// The rows of a basis on the vertices of the next circle, with the rest held still. The last edge has the `doubtful`
    /// rows. A vertex with too many edges to look at is held still too.
    pub(super) fn next_held(&mut self, is_basis: &[bool], doubtful: &Rows) -> Option<Matrix> {
        self.widen()?;
        let is_known = |&vertex: &VertexIndex| self.earlier(vertex).len() < NEARBY_EDGES_A_VERTEX;
        let vertices = self.vertices.iter().copied().filter(is_known).collect_vec();
        let edges = vertices.iter().flat_map(|&vertex| self.earlier(vertex)).copied().sorted_unstable().dedup();
        let basis = |edge| (edge, self.matrix.rows_of(edge).filter(|&row| is_basis[row]).collect());
        let groups = edges.chain([self.edge]).map(basis).chain([(self.edge, doubtful.clone())]).collect_vec();
        Some(self.matrix.on_vertices(&vertices, groups.into_iter()))
    }

    /// The earlier edges among the vertices, and the edge itself, without the trees that hang from their loops.
    fn loops(&self) -> Vec<EdgeIndex> {
        let place = |end: &VertexIndex| self.vertices.iter().position(|vertex| vertex == end);
        let places = |edge: EdgeIndex| self.matrix.ends(edge).iter().map(place);
        let reach = |&edge: &EdgeIndex| Some((places(edge).try_fold(0, |most, place| Some(place?.max(most)))?, edge));
        let inside = self.vertices.iter().flat_map(|&vertex| self.earlier(vertex)).filter_map(reach);
        let mut edges = inside.sorted_unstable().dedup().map(|(_, edge)| edge).chain([self.edge]).collect_vec();
        let mut degrees = vec![0; self.vertices.len()];
        edges.iter().flat_map(|&edge| places(edge).flatten()).for_each(|place| degrees[place] += 1);
        // The furthest go first, and leave the next nearer ones hanging.
        for index in (0..edges.len()).rev().filter(|_| self.matrix.is_relative) {
            if places(edges[index]).flatten().any(|place| degrees[place] == 1) {
                places(edges.remove(index)).flatten().for_each(|place| degrees[place] -= 1);
            }
        }
        edges
    }
}

impl Iterator for Neighbourhoods<'_> {
    type Item = Vec<EdgeIndex>;

    /// Each is half as large again as the one before, so that together they cost little more than the last.
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.widen()?;
            let edges = self.loops();
            if edges.last() == Some(&self.edge) && 2 * edges.len() >= 3 * self.size {
                self.size = edges.len();
                return Some(edges);
            }
        }
    }
}
