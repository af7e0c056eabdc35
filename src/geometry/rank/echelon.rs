//! Sparse Gaussian elimination in which no row is ever changed by a later one.
//!
//! That keeps document order, and makes the dependency of a rejected row its fundamental circuit. A row takes the
//! first pivot in a fill-reducing order that is large enough to be stable. The cost is about that of a sparse LU
//! factorisation: linear for chains and trees of loops, and n^1.5 for a sheet of n bodies.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::{
    Matrix,
    matrix::WIDTH,
    order::{FEW_VERTICES, elimination_order},
    reducer::{Candidate, Factors, Node, Reducer},
};
use crate::progress::{Cancelled, Monitor};

/// An entry this large is no rounding error, whatever the combination of rows that left it.
const UNMISTAKABLE: f64 = 0.05;

/// A dependency spread over more rows than this is slenderness, and no near coincidence.
const CONCENTRATED: f64 = 64.0;

#[derive(Debug)]
pub(in crate::geometry) struct Echelon<'a> {
    pub(in crate::geometry) matrix: &'a Matrix,
    factors: Factors,
    reducer: RefCell<Reducer>,
    tolerance: f64,
    is_basis: Vec<bool>,
    /// For each joint, the rank up to and including it.
    ranks: Vec<usize>,
    /// How close a few rows come to being dependent without being so: about the least singular value.
    pub(in crate::geometry) weakest: f64,
}

enum Verdict {
    Independent,
    Dependent,
    Doubtful,
}

impl<'a> Echelon<'a> {
    /// `counted` gives, for each joint, how many of its rows are independent in general position. No geometry can do
    /// better on any first so many joints, so rows past that count need no arithmetic.
    pub(in crate::geometry) fn new(
        matrix: &'a Matrix,
        tolerance: f64,
        counted: Option<&[usize]>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let nodes = ordered_nodes(matrix);
        let room = matrix.rows().min(256);
        let mut this = Self {
            matrix,
            reducer: RefCell::new(Reducer::new(nodes.len())),
            factors: Factors {
                nodes,
                pivots: Vec::with_capacity(room),
                upper: Vec::with_capacity(2 * room),
                lower: Vec::with_capacity(3 * room),
            },
            tolerance,
            is_basis: vec![false; matrix.rows()],
            ranks: Vec::with_capacity(matrix.joints()),
            weakest: f64::INFINITY,
        };
        let mut bound = if counted.is_some() { 0 } else { this.columns() };
        for joint in 0..matrix.joints() {
            monitor.proceed()?;
            bound += counted.map_or(0, |counted| counted[joint]);
            // A weak row waits, since another of its joint may say the same thing firmly.
            let mut doubtful = SmallVec::<[usize; 6]>::new();
            for row in matrix.rows_of(joint) {
                if this.rank() < bound && matches!(this.offer(joint, row, false), Verdict::Doubtful) {
                    doubtful.push(row);
                }
            }
            for row in doubtful {
                if this.rank() < bound {
                    this.offer(joint, row, true);
                }
            }
            this.ranks.push(this.rank());
        }
        Ok(this)
    }

    fn offer(&mut self, joint: usize, row: usize, last_chance: bool) -> Verdict {
        // A small matrix can afford the most stable pivots; a large one trades some of that for less fill.
        let growth = if self.matrix.vertices <= FEW_VERTICES { 3.0 } else { 30.0 };
        let unmistakable = UNMISTAKABLE.max(30.0 * self.tolerance);
        let reducer = self.reducer.get_mut();
        reducer.clear();
        reducer.load(&self.factors, self.matrix.entries(joint, row), 1.0);
        let mut best: Option<Candidate> = None;
        while let Some(candidate) = reducer.advance(&self.factors, usize::MAX) {
            if candidate.size >= unmistakable && !reducer.exceeds(candidate.size * growth) {
                return self.accept(row, candidate);
            }
            best = best.filter(|best| best.size >= candidate.size).or(Some(candidate));
        }
        let remainder = reducer.norm();
        let Some(best) = best.filter(|_| remainder > self.tolerance) else { return Verdict::Dependent };
        if best.size < unmistakable {
            if !last_chance {
                return Verdict::Doubtful;
            }
            // Errors in the rows add up with their coefficients, so the remainder counts relative to those.
            let coefficients = self.coefficients(&self.reducer.borrow());
            let power = |n| 1.0 + coefficients.iter().map(|x| x.powi(n)).sum::<f64>();
            let strength = remainder / power(2).sqrt();
            if strength <= self.tolerance {
                return Verdict::Dependent;
            }
            if power(2).powi(2) / power(4) <= CONCENTRATED {
                self.weakest = self.weakest.min(strength);
            }
        }
        self.accept(row, best)
    }

    fn accept(&mut self, row: usize, candidate: Candidate) -> Verdict {
        self.reducer.get_mut().store(&mut self.factors, row, candidate);
        self.is_basis[row] = true;
        Verdict::Independent
    }

    /// For each row of the matrix, how much of it has been added to the row in `reducer`.
    fn coefficients(&self, reducer: &Reducer) -> Vec<f64> {
        let mut owed: SmallVec<[f64; 32]> = smallvec::smallvec![0.0; self.rank()];
        reducer.multipliers.iter().for_each(|&(pivot, multiplier)| owed[pivot as usize] += multiplier);
        let mut coefficients = vec![0.0; self.matrix.rows()];
        for (index, pivot) in self.factors.pivots.iter().enumerate().rev() {
            if owed[index] != 0.0 {
                let share = owed[index] / pivot.divisor;
                coefficients[pivot.row] = -share;
                for &(earlier, multiplier) in &self.factors.lower[pivot.multipliers.clone()] {
                    owed[earlier as usize] -= share * multiplier;
                }
            }
        }
        coefficients
    }

    fn columns(&self) -> usize {
        self.matrix.freedoms * self.matrix.vertices.saturating_sub(1)
    }

    pub(in crate::geometry) fn rank(&self) -> usize {
        self.factors.pivots.len()
    }

    pub(in crate::geometry) fn dof(&self) -> usize {
        self.columns() - self.rank()
    }

    /// A joint's rows that the rows before them imply.
    pub(in crate::geometry) fn rejected(&self, joint: usize) -> impl Iterator<Item = usize> {
        self.matrix.rows_of(joint).filter(|&row| !self.is_basis[row])
    }

    /// The self-stress, a number for each row, that has these weights on rejected rows (ascending) and none on others.
    pub(in crate::geometry) fn stress(&self, weights: &[(usize, f64)]) -> Vec<f64> {
        let mut reducer = self.reducer.borrow_mut();
        reducer.clear();
        let mut joint = 0;
        for &(row, weight) in weights {
            joint = self.matrix.joint_of(row);
            reducer.load(&self.factors, self.matrix.entries(joint, row), weight);
        }
        while reducer.advance(&self.factors, self.ranks[joint]).is_some() {}
        let mut stress = self.coefficients(&reducer);
        weights.iter().for_each(|&(row, weight)| stress[row] = weight);
        stress
    }

    /// The motion whose `dof()` free columns have the values that `free` gives in turn. One vertex stands still.
    pub(in crate::geometry) fn motion(&self, mut free: impl FnMut() -> f64) -> Motion {
        let Factors { nodes, pivots, upper, .. } = &self.factors;
        let stride = self.matrix.nodes_per_vertex() * WIDTH;
        let mut values = vec![0.0; nodes.len() * WIDTH];
        for (index, node) in nodes.iter().enumerate().filter(|(_, node)| !node.pinned) {
            let is_real = |&column: &usize| (index * WIDTH + column) % stride < self.matrix.freedoms;
            let is_free = |column: &usize| node.pivots.iter().all(|&p| pivots[p as usize].column != *column);
            (0..WIDTH).filter(is_real).filter(is_free).for_each(|column| values[index * WIDTH + column] = free());
        }
        let mut order: SmallVec<[usize; 32]> = (0..pivots.len()).collect();
        order.sort_unstable_by_key(|&index| (pivots[index].key, pivots[index].node, index));
        for pivot in order.into_iter().rev().map(|index| &pivots[index]) {
            let mut sum = 0.0;
            for (node, chunk) in &upper[pivot.entries.clone()] {
                sum += chunk.iter().zip(&values[*node as usize * WIDTH..]).map(|(x, y)| x * y).sum::<f64>();
            }
            values[pivot.node as usize * WIDTH + pivot.column] = -sum;
        }
        Motion { values, stride }
    }
}

/// A vector that every row is zero on.
pub(in crate::geometry) struct Motion {
    values: Vec<f64>,
    stride: usize,
}

impl Motion {
    /// A vertex's columns, padded with zeros.
    pub(in crate::geometry) fn of(&self, vertex: usize) -> &[f64] {
        &self.values[vertex * self.stride..][..self.stride]
    }
}

fn ordered_nodes(matrix: &Matrix) -> Vec<Node> {
    let per_vertex = matrix.nodes_per_vertex();
    let mut nodes = vec![Node::default(); matrix.vertices * per_vertex];
    for (place, vertex) in elimination_order(matrix.vertices, matrix.ends()).into_iter().enumerate() {
        for node in &mut nodes[vertex * per_vertex..][..per_vertex] {
            (node.free_key, node.pinned) = (place as u32, place + 1 == matrix.vertices);
        }
    }
    nodes
}
