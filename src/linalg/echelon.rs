//! A matrix once it is eliminated: its rank in document order, its stresses and its motions.

use std::sync::{Mutex, OnceLock, PoisonError};

use smallvec::SmallVec;

use super::{
    elimination::{Elimination, Found},
    factors::{Debts, Load, Loads, Place},
    matrix::{Matrix, Motion, WIDTH},
    reducer::Reducer,
};
use crate::{
    graph::EdgeIndex,
    progress::{Cancelled, Monitor},
    tuning::rank::{DUST, DUST_IN_TOLERANCES, NEARBY_PIVOTS},
};

#[derive(Debug)]
pub(crate) struct Echelon<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) tolerance: f64,
    /// How close a few rows come to being dependent without being so: about the least singular value.
    pub(crate) weakest: f64,
    found: Found,
    /// All the pivots, in the order of their keys.
    places: OnceLock<Vec<Place>>,
    /// Room to solve in, for as many threads as have needed it at once.
    idle: Mutex<SmallVec<[(Reducer, Debts); 1]>>,
}

impl<'a> Echelon<'a> {
    /// `counted` gives, for each edge, how many of its rows are independent in general position. No geometry can do
    /// better on any first so many edges, so rows past that count need no arithmetic.
    pub(crate) fn new(
        matrix: &'a Matrix,
        tolerance: f64,
        counted: Option<&[usize]>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let Elimination { found, reducer, .. } = Elimination::of(matrix, tolerance, counted, monitor)?;
        let idle = Mutex::new([(reducer, Debts::default())].into());
        Ok(Self { matrix, tolerance, weakest: found.weakest, found, places: OnceLock::new(), idle })
    }

    pub(crate) fn rank(&self) -> usize {
        self.found.rank
    }

    pub(crate) fn dof(&self) -> usize {
        self.matrix.columns() - self.rank()
    }

    /// An edge's rows that the rows before them imply.
    pub(crate) fn rejected(&self, edge: EdgeIndex) -> impl Iterator<Item = usize> {
        self.matrix.rows_of(edge).filter(|&row| !self.found.is_basis[row])
    }

    /// The self-stress, a number for each row, that has these weights on rejected rows (ascending) and none on others.
    pub(crate) fn stress(&self, weights: &[(usize, f64)]) -> Vec<f64> {
        let mut edge = weights.first().map_or_else(EdgeIndex::default, |&(row, _)| self.matrix.edge_of(row));
        let rows = weights.iter().map(|&(row, size)| {
            while self.matrix.rows_of(edge).end <= row {
                edge = EdgeIndex::new(edge.index() + 1);
            }
            Load { edge, row: row as u32, size }
        });
        let solve = |multipliers: &_, _: &mut _| self.found.factors.coefficients(multipliers, self.matrix.rows());
        let mut stress = self.reduced(rows, solve);
        let own = weights.iter().filter(|(row, _)| !self.found.stiffeners.contains_key(row));
        own.for_each(|&(row, weight)| stress[row] += weight);
        stress
    }

    /// The rows that the stress of one rejected row loads, each with its load.
    pub(crate) fn sparse_stress(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.loads(self.matrix.edge_of(row), row).into_iter().map(|load| (load.row as usize, load.size))
    }

    /// The stress of one rejected row of an edge. It costs as much as that stress is large.
    pub(crate) fn loads(&self, edge: EdgeIndex, row: usize) -> Loads {
        self.traced(edge, row, (DUST, usize::MAX)).unwrap_or_default()
    }

    /// The same, unless it loads many rows. Where the usual pivot is itself made of many, that is taken for granted.
    pub(crate) fn few_loads(&self, edge: EdgeIndex, row: usize) -> Option<Loads> {
        (self.work_a_stress() <= NEARBY_PIVOTS * self.rank()).then_some(())?;
        self.traced(edge, row, (self.tolerance * DUST_IN_TOLERANCES, NEARBY_PIVOTS))
    }

    fn traced(&self, edge: EdgeIndex, row: usize, limits: (f64, usize)) -> Option<Loads> {
        let (own, mut loads) = (Load { edge, row: row as u32, size: 1.0 }, Loads::new());
        if !self.found.stiffeners.contains_key(&row) {
            loads.push(own);
        }
        let trace = |multipliers: &_, debts: &mut _| self.found.factors.trace(multipliers, limits, debts, &mut loads);
        self.reduced([own].into_iter(), trace).map(|()| loads)
    }

    /// About how many multiplications a stress takes that loads most of the rows.
    pub(crate) fn work_a_stress(&self) -> usize {
        self.found.factors.lower.len()
    }

    /// What is left of each rejected row's residual once a `correction` has met the accepted rows.
    pub(crate) fn left_over(
        &self,
        residuals: &[f64],
        correction: &Motion,
    ) -> impl Iterator<Item = (EdgeIndex, usize, f64)> {
        let rejected = self.matrix.edges().flat_map(|edge| self.rejected(edge).map(move |row| (edge, row)));
        rejected.map(|(edge, row)| (edge, row, residuals[row] + self.matrix.times(edge, row, correction)))
    }

    /// Reduces a sum of rejected `rows`, which are ascending, and hands its multipliers to `solve`.
    fn reduced<T>(&self, rows: impl Iterator<Item = Load>, solve: impl FnOnce(&[(u32, f64)], &mut Debts) -> T) -> T {
        let Found { factors, stiffeners, pivots_after, rank, dust, .. } = &self.found;
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let (mut reducer, mut debts) =
            spare.unwrap_or_else(|| (Reducer::new(factors.nodes.len(), *dust), Debts::default()));
        reducer.clear();
        let mut pivots = 0;
        for Load { edge, row, size } in rows {
            match stiffeners.get(&(row as usize)) {
                Some(known) => reducer.multipliers.extend(known.iter().map(|&(pivot, share)| (pivot, share * size))),
                None => reducer.load(factors, self.matrix.entries(edge, row as usize), size),
            }
            pivots = pivots_after[edge] as usize;
        }
        // Later pivots would only spread the rounding, unless they have displaced earlier ones.
        let pivots = if factors.pivots.len() > *rank { usize::MAX } else { pivots };
        while reducer.advance(factors, pivots, f64::INFINITY).is_some() {}
        let solution = solve(&reducer.multipliers, &mut debts);
        idle().push((reducer, debts));
        solution
    }

    /// The motion whose `dof()` free columns have the values that `free` gives in turn. In a relative matrix one vertex
    /// stands still.
    pub(crate) fn motion(&self, mut free: impl FnMut() -> f64) -> Motion {
        let (nodes, per_vertex) = (&self.found.factors.nodes, self.matrix.nodes_per_vertex());
        let mut motion = Motion::zero(self.matrix);
        for (index, node) in nodes.iter().enumerate().filter(|(_, node)| !node.pinned && node.seats().len() < WIDTH) {
            let real = self.matrix.unknowns[index / per_vertex].saturating_sub(index % per_vertex * WIDTH).min(WIDTH);
            (0..real).filter(|&column| node.is_free(column)).for_each(|column| motion.values[index][column] = free());
        }
        self.found.factors.substitute(self.places(), &mut motion.values, |_| 0.0);
        motion
    }

    /// The step that brings the `residuals` of the accepted rows to zero, and leaves the free columns alone.
    pub(crate) fn correction(&self, residuals: &[f64]) -> Motion {
        let (reduced, mut step) = (self.found.factors.reduce(residuals), Motion::zero(self.matrix));
        self.found.factors.substitute(self.places(), &mut step.values, |pivot| reduced[pivot as usize]);
        step
    }

    fn places(&self) -> &[Place] {
        let factors = &self.found.factors;
        self.places.get_or_init(|| factors.places(0..factors.nodes.len() as u32))
    }
}
