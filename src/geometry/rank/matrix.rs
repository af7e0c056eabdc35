//! A rigidity matrix, as rows grouped by joint.

use std::ops::Range;

/// Columns come six to a node, which is one vertex in 2D and 3D. Sparsity is tracked by node, and arithmetic within
/// one is dense.
pub(super) const WIDTH: usize = 6;

pub(super) type Chunk = [f64; WIDTH];

#[derive(Debug)]
pub(in crate::geometry) struct Matrix {
    /// The columns of one vertex.
    pub(super) freedoms: usize,
    pub(super) vertices: usize,
    /// For each joint, its vertices and its first row.
    joints: Vec<([usize; 2], usize)>,
    /// For each row, its chunks on the first vertex and then those on the second.
    chunks: Vec<Chunk>,
    rows: usize,
}

impl Matrix {
    pub(in crate::geometry) fn new(freedoms: usize, vertices: usize, joints: usize) -> Self {
        Self {
            freedoms,
            vertices,
            joints: Vec::with_capacity(joints),
            chunks: Vec::with_capacity(joints * 10),
            rows: 0,
        }
    }

    pub(in crate::geometry) fn begin_joint(&mut self, ends: [usize; 2]) {
        self.joints.push((ends, self.rows));
    }

    /// Adds to the last joint a row that is the first part on its first vertex, less the second on its second.
    pub(in crate::geometry) fn push_row(&mut self, parts: [&[f64]; 2]) {
        for (part, sign) in parts.into_iter().zip([1.0, -1.0]) {
            let padded = |values: &[f64]| std::array::from_fn(|i| values.get(i).map_or(0.0, |x| x * sign));
            self.chunks.extend(part.chunks(WIDTH).map(padded));
        }
        self.rows += 1;
    }

    pub(in crate::geometry) fn rows(&self) -> usize {
        self.rows
    }

    pub(in crate::geometry) fn joints(&self) -> usize {
        self.joints.len()
    }

    pub(in crate::geometry) fn rows_of(&self, joint: usize) -> Range<usize> {
        self.joints[joint].1..self.joints.get(joint + 1).map_or(self.rows, |next| next.1)
    }

    pub(super) fn joint_of(&self, row: usize) -> usize {
        self.joints.partition_point(|&(_, first)| first <= row) - 1
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        self.joints.iter().map(|&(ends, _)| ends)
    }

    pub(super) fn nodes_per_vertex(&self) -> usize {
        self.freedoms.div_ceil(WIDTH)
    }

    /// The nodes that a joint's row touches, with its entries there.
    pub(super) fn entries(&self, joint: usize, row: usize) -> impl Iterator<Item = (usize, &Chunk)> {
        let per_vertex = self.nodes_per_vertex();
        let nodes = self.joints[joint].0.into_iter().flat_map(move |end| end * per_vertex..(end + 1) * per_vertex);
        nodes.zip(&self.chunks[2 * per_vertex * row..])
    }
}
