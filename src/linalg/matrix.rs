//! A sparse matrix with a few columns for each vertex of a graph, and a few rows for each edge.

use std::{ops::Range, sync::OnceLock};

use smallvec::SmallVec;

use super::{order::shallow_order, small::dot};
use crate::{
    graph::{Buckets, EdgeIndex, VertexIndex},
    tuning::rank::MANY_VERTICES,
};

/// Columns come six to a node, which is one vertex unless vertices have more. Sparsity is tracked by node, and
/// arithmetic within one is dense.
pub(crate) const WIDTH: usize = 6;

pub(crate) type Chunk = [f64; WIDTH];

/// Some rows of one edge.
pub(super) type Rows = SmallVec<[usize; 6]>;

#[derive(Debug)]
pub(crate) struct Matrix {
    /// The columns of each vertex.
    pub(super) unknowns: SmallVec<[usize; 4]>,
    /// Whether the rows see only how vertices move relative to each other, so that one vertex may be held still.
    pub(super) is_relative: bool,
    nodes_per_vertex: usize,
    /// Where each edge starts in the lists, and then where the last one ends.
    starts: Vec<Start>,
    ends: SmallVec<[VertexIndex; 8]>,
    /// For each row, its chunks on each of its edge's ends in turn.
    chunks: Vec<Chunk>,
    /// The order of elimination and the edges on each vertex, once they are asked for.
    order: OnceLock<Vec<usize>>,
    incidence: OnceLock<Buckets<EdgeIndex>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Start {
    end: u32,
    row: u32,
    chunk: u32,
}

impl Matrix {
    /// A matrix with no rows yet, and room for about so many `edges`.
    pub(crate) fn new(unknowns: impl Iterator<Item = usize>, is_relative: bool, edges: usize) -> Self {
        let unknowns: SmallVec<_> = unknowns.collect();
        let mut starts = Vec::with_capacity(edges + 1);
        starts.push(Start::default());
        Self {
            nodes_per_vertex: unknowns.iter().max().map_or(1, |most: &usize| most.div_ceil(WIDTH).max(1)),
            unknowns,
            is_relative,
            starts,
            ends: SmallVec::with_capacity(2 * edges),
            chunks: Vec::with_capacity(10 * edges),
            order: OnceLock::new(),
            incidence: OnceLock::new(),
        }
    }

    pub(crate) fn begin_edge(&mut self, ends: &[VertexIndex]) {
        self.ends.extend_from_slice(ends);
        self.starts.push(Start { end: self.ends.len() as u32, ..self.starts[self.starts.len() - 1] });
        self.order.take();
        self.incidence.take();
    }

    /// Adds a row to the last edge: its chunks on each end in turn.
    pub(crate) fn push_row(&mut self, chunks: &[Chunk]) {
        self.chunks.extend_from_slice(chunks);
        let next = self.starts.last_mut().expect("there is always an end");
        (next.row, next.chunk) = (next.row + 1, self.chunks.len() as u32);
    }

    /// The same graph with only some of the rows.
    pub(crate) fn with_rows(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut kept = Self::new(self.unknowns.iter().copied(), self.is_relative, self.edges().len());
        for edge in self.edges() {
            kept.begin_edge(self.ends(edge));
            for row in self.rows_of(edge).filter(|&row| is_kept(row)) {
                kept.push_row(&self.chunks_from(edge, row)[..self.ends(edge).len() * self.nodes_per_vertex]);
            }
        }
        Self { order: self.order.clone(), ..kept }
    }

    /// Only some of the edges, and the vertices that they touch. Both are numbered afresh.
    pub(crate) fn with_edges(&self, edges: &[EdgeIndex]) -> Self {
        let mut vertices = SmallVec::<[VertexIndex; 64]>::new();
        edges.iter().for_each(|&edge| vertices.extend_from_slice(self.ends(edge)));
        vertices.sort_unstable();
        vertices.dedup();
        let mut kept = Self::new(vertices.iter().map(|end| self.unknowns[end.index()]), self.is_relative, edges.len());
        kept.nodes_per_vertex = self.nodes_per_vertex;
        for &edge in edges {
            let renumbered = |end| VertexIndex::new(vertices.partition_point(|other| other < end));
            kept.ends.extend(self.ends(edge).iter().map(renumbered));
            kept.chunks.extend_from_slice(&self.chunks[self.span(edge, |start| start.chunk)]);
            let row = (kept.rows() + self.rows_of(edge).len()) as u32;
            kept.starts.push(Start { end: kept.ends.len() as u32, row, chunk: kept.chunks.len() as u32 });
        }
        kept
    }

    /// What some rows say of a few `vertices` while all the others are held still. Each group of rows is a new edge.
    pub(super) fn on_vertices(
        &self,
        vertices: &[VertexIndex],
        groups: impl ExactSizeIterator<Item = (EdgeIndex, Rows)>,
    ) -> Self {
        let mut kept = Self::new(vertices.iter().map(|end| self.unknowns[end.index()]), false, groups.len());
        kept.nodes_per_vertex = self.nodes_per_vertex;
        let place = |end: &VertexIndex| vertices.iter().position(|vertex| vertex == end).map(VertexIndex::new);
        for (edge, rows) in groups {
            let places: SmallVec<[_; 2]> = self.ends(edge).iter().map(place).collect();
            kept.ends.extend(places.iter().flatten().copied());
            for &row in &rows {
                let on_ends = self.chunks_from(edge, row).chunks(self.nodes_per_vertex).zip(&places);
                on_ends.filter(|(_, place)| place.is_some()).for_each(|(own, _)| kept.chunks.extend_from_slice(own));
            }
            let row = (kept.rows() + rows.len()) as u32;
            kept.starts.push(Start { end: kept.ends.len() as u32, row, chunk: kept.chunks.len() as u32 });
        }
        kept
    }

    pub(crate) fn rows(&self) -> usize {
        self.starts[self.starts.len() - 1].row as usize
    }

    /// The columns that count: in a relative matrix, all but one vertex's.
    pub(crate) fn columns(&self) -> usize {
        self.unknowns.iter().skip(usize::from(self.is_relative)).sum()
    }

    pub(crate) fn vertices(&self) -> usize {
        self.unknowns.len()
    }

    pub(crate) fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeIndex> + ExactSizeIterator + Clone + use<> {
        EdgeIndex::all(self.starts.len() - 1)
    }

    pub(crate) fn rows_of(&self, edge: EdgeIndex) -> Range<usize> {
        self.span(edge, |start| start.row)
    }

    pub(crate) fn ends(&self, edge: EdgeIndex) -> &[VertexIndex] {
        &self.ends[self.span(edge, |start| start.end)]
    }

    pub(crate) fn edge_of(&self, row: usize) -> EdgeIndex {
        EdgeIndex::new(self.starts.partition_point(|start| start.row as usize <= row) - 1)
    }

    fn span(&self, edge: EdgeIndex, list: impl Fn(Start) -> u32) -> Range<usize> {
        list(self.starts[edge]) as usize..list(self.starts[edge.index() + 1]) as usize
    }

    pub(crate) fn is_relative(&self) -> bool {
        self.is_relative
    }

    /// Whether a pass over all of it is too dear to make for each constraint.
    pub(crate) fn is_large(&self) -> bool {
        self.vertices() > MANY_VERTICES
    }

    /// The vertices in the order of elimination.
    pub(super) fn order(&self) -> &[usize] {
        let edges = self.edges().map(|edge| self.ends(edge).iter().map(|end| end.index()));
        self.order.get_or_init(|| shallow_order(self.vertices(), edges))
    }

    /// The edges on a vertex, ascending.
    pub(super) fn incident(&self, vertex: VertexIndex) -> &[EdgeIndex] {
        let ends = self.edges().flat_map(|edge| self.ends(edge).iter().map(move |end| (end.index() as u32, edge)));
        self.incidence.get_or_init(|| Buckets::of(self.vertices(), ends)).get(vertex.index() as u32)
    }

    pub(super) fn nodes_per_vertex(&self) -> usize {
        self.nodes_per_vertex
    }

    /// A row's entries on each end of its edge, padded with zeros.
    pub(crate) fn row(&self, edge: EdgeIndex, row: usize) -> impl Iterator<Item = (VertexIndex, &[f64])> {
        let parts = self.chunks_from(edge, row).chunks(self.nodes_per_vertex).map(<[_]>::as_flattened);
        self.ends(edge).iter().copied().zip(parts)
    }

    /// How fast a row's residual grows in a motion.
    pub(crate) fn times(&self, edge: EdgeIndex, row: usize, motion: &Motion) -> f64 {
        self.row(edge, row).map(|(end, slopes)| dot(slopes, motion.of(end))).sum()
    }

    /// The nodes that a row touches, with its entries there.
    pub(super) fn entries(&self, edge: EdgeIndex, row: usize) -> impl Iterator<Item = (usize, &Chunk)> {
        let (count, ends) = (self.nodes_per_vertex, self.ends(edge));
        let chunks = self.chunks_from(edge, row)[..ends.len() * count].iter().enumerate();
        chunks.map(move |(place, chunk)| match count {
            1 => (ends[place].index(), chunk),
            _ => (ends[place / count].index() * count + place % count, chunk),
        })
    }

    fn chunks_from(&self, edge: EdgeIndex, row: usize) -> &[Chunk] {
        let start = self.starts[edge];
        &self.chunks
            [start.chunk as usize + (row - start.row as usize) * self.ends(edge).len() * self.nodes_per_vertex..]
    }
}

/// A number for each column.
pub(crate) struct Motion {
    /// By node.
    pub(super) values: Vec<Chunk>,
    nodes_per_vertex: usize,
}

impl Motion {
    pub(super) fn zero(matrix: &Matrix) -> Self {
        let nodes_per_vertex = matrix.nodes_per_vertex;
        Self { values: vec![[0.0; WIDTH]; matrix.vertices() * nodes_per_vertex], nodes_per_vertex }
    }

    /// The largest size of any of its numbers.
    pub(crate) fn largest(&self) -> f64 {
        self.values.as_flattened().iter().fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()))
    }

    /// A vertex's columns, padded with zeros.
    pub(crate) fn of(&self, vertex: VertexIndex) -> &[f64] {
        self.values[vertex.index() * self.nodes_per_vertex..][..self.nodes_per_vertex].as_flattened()
    }
}
