//! Sparse Gaussian elimination of one row at a time, in document order.
//!
//! A row that repeats earlier ones leaves no trace, so its dependency is its fundamental circuit. Any other takes the
//! first stable pivot in an order that keeps the factors sparse and the way through them short.

use std::collections::BTreeMap;

use super::{
    doubt::{Doubt, Scratch},
    factors::{Factors, Node, Probe},
    matrix::{Matrix, Rows},
    pivoting::{Pivoting, Record},
    reducer::{Candidate, Reducer},
};
use crate::{
    graph::EdgeIndex,
    progress::{Cancelled, Monitor},
    tuning::{
        finite::WEAK,
        rank::{CONCENTRATED, HELD_CIRCLES, LEVERAGE_MARGIN, NEARBY_PIVOTS},
    },
};

/// An elimination under way.
#[derive(Debug)]
pub(super) struct Elimination<'a> {
    matrix: &'a Matrix,
    tolerance: f64,
    pivoting: Pivoting,
    record: Record,
    pub(super) reducer: Reducer,
    scratch: Scratch,
    random: fastrand::Rng,
    pub(super) found: Found,
}

/// What an elimination leaves.
#[derive(Debug)]
pub(super) struct Found {
    pub(super) factors: Factors,
    pub(super) rank: usize,
    pub(super) is_basis: Vec<bool>,
    /// The rejected rows that have stayed in the factors, each with the multipliers of its dependency.
    pub(super) stiffeners: BTreeMap<usize, Vec<(u32, f64)>>,
    /// For each edge, how many pivots there were once it was in.
    pub(super) pivots_after: Vec<u32>,
    pub(super) weakest: f64,
    pub(super) dust: f64,
}

#[derive(Clone, Copy)]
enum Verdict {
    Independent(Candidate),
    Dependent,
    Doubtful,
}

/// What may still be done about a row that is neither plainly new nor plainly repeated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Nothing,
    /// It may be examined if it is made of few other rows.
    Little,
    Any,
    /// It is known to be new.
    Needless,
}

impl<'a> Elimination<'a> {
    pub(super) fn of(
        matrix: &'a Matrix,
        tolerance: f64,
        counted: Option<&[usize]>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let mut this = Self::new(matrix, tolerance, Pivoting::careful(matrix, tolerance));
        if !this.run(counted, monitor)? {
            this = Self::new(matrix, tolerance, Pivoting::trusting(tolerance));
            this.run(counted, monitor)?;
        }
        Ok(this)
    }

    fn new(matrix: &'a Matrix, tolerance: f64, pivoting: Pivoting) -> Self {
        let (nodes, room) = (ordered_nodes(matrix), matrix.rows().min(matrix.columns()));
        let reducer = Reducer::new(nodes.len(), pivoting.dust);
        let (upper, lower) = (Vec::with_capacity(2 * room), Vec::with_capacity(3 * room));
        let found = Found {
            factors: Factors { nodes, pivots: Vec::with_capacity(room), upper, lower },
            rank: 0,
            is_basis: vec![false; matrix.rows()],
            stiffeners: BTreeMap::new(),
            pivots_after: Vec::with_capacity(matrix.edges().len()),
            weakest: f64::INFINITY,
            dust: pivoting.dust,
        };
        let (record, scratch, random) = (Record::default(), Scratch::default(), fastrand::Rng::with_seed(0));
        Self { matrix, tolerance, pivoting, record, reducer, scratch, random, found }
    }

    /// Whether it got to the end, which it does unless care turns out to be futile.
    fn run(&mut self, counted: Option<&[usize]>, monitor: &Monitor) -> Result<bool, Cancelled> {
        let mut bound = if counted.is_some() { 0 } else { self.matrix.columns() };
        for edge in self.matrix.edges() {
            monitor.proceed()?;
            if !self.pivoting.displaces() && self.record.is_futile(self.matrix, &self.found.factors) {
                return Ok(false);
            }
            bound += counted.map_or(0, |counted| counted[edge]);
            self.take_in(edge, bound, monitor)?;
            self.found.pivots_after.push(self.found.factors.pivots.len() as u32);
        }
        Ok(true)
    }

    /// Offers an edge's rows until the rank reaches `bound`.
    fn take_in(&mut self, edge: EdgeIndex, mut bound: usize, monitor: &Monitor) -> Result<(), Cancelled> {
        let (rows, before) = (self.matrix.rows_of(edge), self.found.rank);
        // A weak row waits, since another of its edge may say the same thing firmly.
        let mut doubtful = Rows::new();
        for row in rows.clone() {
            if self.found.rank < bound && self.is_left_in_doubt(edge, row, Effort::Nothing) {
                doubtful.push(row);
            }
        }
        if !doubtful.is_empty() && self.matrix.is_large() {
            self.accept_by_nearby_motions(edge, &mut doubtful, bound, monitor)?;
            doubtful.retain(|row| self.found.rank < bound && self.is_left_in_doubt(edge, *row, Effort::Little));
            // Rounding adds up along a chain of loops, so a loop is best judged with its neighbours alone.
            for nearby in self.matrix.neighbourhoods(edge) {
                if doubtful.is_empty() || self.found.rank >= bound {
                    break;
                }
                let part = self.matrix.with_edges(&nearby);
                let local = Elimination::of(&part, self.tolerance, None, monitor)?.found;
                let own = &local.is_basis[part.rows() - rows.len()..];
                bound = bound.min(before + own.iter().filter(|&&is_new| is_new).count());
                self.record.examined += part.rows();
            }
            self.record.dependent += if self.found.rank >= bound { doubtful.len() } else { 0 };
        }
        for row in doubtful {
            if self.found.rank < bound {
                self.is_left_in_doubt(edge, row, Effort::Any);
            }
        }
        Ok(())
    }

    /// A row that firmly stops a motion of a few neighbours alone is new, however long the levers of the whole.
    fn accept_by_nearby_motions(
        &mut self,
        edge: EdgeIndex,
        doubtful: &mut Rows,
        bound: usize,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let mut circles = self.matrix.neighbourhoods(edge);
        for _ in 0..HELD_CIRCLES {
            let is_open = !doubtful.is_empty() && self.found.rank < bound;
            let Some(held) = is_open.then(|| circles.next_held(&self.found.is_basis, doubtful)).flatten() else {
                break;
            };
            let local = Elimination::of(&held, self.tolerance, None, monitor)?.found;
            if local.weakest < WEAK {
                continue;
            }
            let mut are_new = local.is_basis[held.rows() - doubtful.len()..].iter();
            doubtful.retain(|row| {
                let is_new = are_new.next() == Some(&true) && self.found.rank < bound;
                !is_new || self.is_left_in_doubt(edge, *row, Effort::Needless)
            });
        }
        Ok(())
    }

    /// Reduces a row, and accepts or rejects it if this much `effort` tells which.
    fn is_left_in_doubt(&mut self, edge: EdgeIndex, row: usize, effort: Effort) -> bool {
        let first_new = self.found.factors.pivots.len();
        let (mut origin, mut best, mut displaced) = (Some((edge, row as u32)), None::<Candidate>, Vec::new());
        self.reducer.clear();
        self.reducer.load(&self.found.factors, self.matrix.entries(edge, row), 1.0);
        self.reducer.probe = self.new_probe();
        // How much of the row offered is in the row that travels on.
        let mut share = 1.0;
        while let Some(candidate) = self.reducer.advance(&self.found.factors, usize::MAX, self.pivoting.dominance) {
            if let Some(weaker) = candidate.incumbent {
                let factors = &mut self.found.factors;
                self.reducer.store(factors, origin.take(), candidate);
                self.reducer.load_displaced(factors, weaker.pivot);
                displaced.push((candidate.node, weaker));
                share *= factors.pivots[weaker.pivot as usize].divisor.abs() / candidate.size;
                best = None;
            } else if self.is_unmistakable(candidate) && !self.reducer.exceeds(candidate.size * self.pivoting.growth) {
                best = Some(candidate);
                break;
            } else {
                best = best.filter(|best| best.size >= candidate.size).or(Some(candidate));
            }
        }
        let verdict = best.map_or(Verdict::Dependent, |best| self.judge(best, effort));
        let found = &mut self.found;
        match verdict {
            Verdict::Independent(best) => {
                self.reducer.store(&mut found.factors, origin, best);
                (found.is_basis[row], found.rank) = (true, found.rank + 1);
            }
            // The near dependency is mostly among earlier rows. This one adds no rank, but it stays to stiffen them.
            Verdict::Dependent if origin.is_none() && self.reducer.norm() > self.tolerance * share => {
                let multipliers = self.reducer.multipliers.iter().map(|&(pivot, size)| (pivot, size / share));
                found.stiffeners.insert(row, multipliers.collect());
            }
            _ => found.factors.restore(first_new, &displaced),
        }
        self.record.dependent += usize::from(matches!(verdict, Verdict::Dependent));
        matches!(verdict, Verdict::Doubtful)
    }

    /// Its length is about 1. Only a large matrix has levers long enough to need one.
    fn new_probe(&mut self) -> Probe {
        match self.matrix.is_large() && !self.pivoting.displaces() {
            true => std::array::from_fn(|_| (self.random.f32() - 0.5) * 3.0_f32.sqrt()),
            false => Probe::default(),
        }
    }

    fn is_unmistakable(&self, candidate: Candidate) -> bool {
        candidate.size >= self.pivoting.unmistakable
            && (!self.matrix.is_large() || candidate.size >= LEVERAGE_MARGIN * self.tolerance * self.reducer.leverage())
    }

    /// What to make of the row in the reducer, whose best pivot is `best`.
    fn judge(&mut self, best: Candidate, effort: Effort) -> Verdict {
        if self.is_unmistakable(best) {
            return Verdict::Independent(best);
        }
        if self.reducer.norm() <= self.tolerance {
            return Verdict::Dependent;
        }
        // Where the stronger row always takes the pivot, the coefficients stay small and no row need wait.
        if self.pivoting.displaces() {
            return Verdict::Independent(best);
        }
        let most = match effort {
            Effort::Nothing => return Verdict::Doubtful,
            Effort::Little => NEARBY_PIVOTS,
            Effort::Any => usize::MAX,
            Effort::Needless => return Verdict::Independent(best),
        };
        let (matrix, factors) = (self.matrix, &self.found.factors);
        let Some(doubt) = Doubt::of(matrix, factors, &self.reducer, most, &mut self.scratch) else {
            return Verdict::Doubtful;
        };
        if doubt.is_rounding(self.tolerance, &mut self.scratch) {
            return Verdict::Dependent;
        }
        self.record.examined += doubt.rows();
        if doubt.spread <= CONCENTRATED {
            self.found.weakest = self.found.weakest.min(doubt.strength);
        }
        Verdict::Independent(best)
    }
}

fn ordered_nodes(matrix: &Matrix) -> Vec<Node> {
    let per_vertex = matrix.nodes_per_vertex();
    let mut nodes = vec![Node::default(); matrix.vertices() * per_vertex];
    for (place, &vertex) in matrix.order().iter().enumerate() {
        for node in &mut nodes[vertex * per_vertex..][..per_vertex] {
            (node.free_key, node.pinned) = (place as u32, matrix.is_relative && place + 1 == matrix.vertices());
        }
    }
    nodes
}
