//! Damped least squares (Levenberg and Marquardt) on the poses, from one start.

use faer::{
    Col, Side,
    linalg::solvers::Solve,
    sparse::{
        Argsort, Pair, SparseColMat, SymbolicSparseColMat,
        linalg::solvers::{Llt, SymbolicLlt},
    },
};
use glam::DQuat;

use super::budget::{Budget, Stop};
use crate::geometry::{
    Isometry,
    mechanism::Mechanism,
    screw::{from_columns, to_columns},
};

const MOST_STEPS: usize = 150;

/// Far below any tolerance, since at a singular pose the error in the pose is the root of that in the equations.
const EXACT: f64 = 1e-13;

/// A step that gains less than this share of the cost is no progress.
const STAGNANT: f64 = 1e-4;

/// Where a descent ended.
#[derive(Clone, Debug)]
pub(super) struct Landing {
    pub(super) poses: Vec<Isometry>,
    /// The sum of the squared residuals.
    pub(super) cost: f64,
    /// Whether no step helps any more, as against having run out of steps.
    pub(super) at_rest: bool,
}

/// The normal equations of one arrangement of mates. Their pattern is analysed once, for any number of descents.
pub(super) struct Descent {
    freedoms: usize,
    pinned: usize,
    pattern: SymbolicSparseColMat<usize>,
    argsort: Argsort<usize>,
    symbolic: SymbolicLlt<usize>,
}

/// JᵀJ in the order of `Descent::pairs`, and −Jᵀr.
struct Normal {
    entries: Vec<f64>,
    downhill: Col<f64>,
}

impl Descent {
    /// The `pinned` vertex stays where it starts.
    pub(super) fn new(mechanism: &Mechanism, pinned: usize) -> Self {
        let freedoms = mechanism.space.freedoms();
        let size = freedoms * (mechanism.vertices() - 1);
        let mut pairs: Vec<_> = (0..size).map(|i| Pair::new(i, i)).collect();
        for mate in &mechanism.mates {
            let columns = columns(mate.ends, pinned, freedoms);
            for (i, &(_, row)) in columns.iter().enumerate() {
                pairs.extend(columns[..=i].iter().map(|&(_, column)| Pair::new(row.max(column), row.min(column))));
            }
        }
        let (pattern, argsort) =
            SymbolicSparseColMat::try_new_from_indices(size, size, &pairs).expect("pairs are in range");
        let symbolic = SymbolicLlt::try_new(pattern.as_ref(), Side::Lower).expect("the factor fits in memory");
        Self { freedoms, pinned, pattern, argsort, symbolic }
    }

    /// Descends from `poses`. The last mate's residuals count `last_weight` times.
    pub(super) fn run(
        &self,
        mechanism: &Mechanism,
        mut poses: Vec<Isometry>,
        last_weight: f64,
        budget: &mut Budget,
    ) -> Result<Landing, Stop> {
        let (mut cost, mut normal) = self.linearise(mechanism, &poses, last_weight);
        let mut damping = (1e-2 * cost).clamp(1e-9, 1e-2);
        let mut stagnant = 0;
        for _ in 0..MOST_STEPS {
            if cost <= EXACT * EXACT || stagnant >= 3 || damping > 1e6 || self.pattern.ncols() == 0 {
                return Ok(Landing { poses, cost, at_rest: true });
            }
            budget.spend(normal.entries.len())?;
            let trial = self.solve(&normal, damping).map(|step| self.stepped(mechanism, &poses, &step));
            match trial.map(|trial| (self.linearise(mechanism, &trial, last_weight), trial)) {
                Some(((new_cost, new_normal), trial)) if new_cost <= cost => {
                    stagnant = if cost - new_cost < STAGNANT * cost { stagnant + 1 } else { 0 };
                    (poses, cost, normal) = (trial, new_cost, new_normal);
                    damping = (damping / 5.0).max(1e-13);
                }
                Some(((new_cost, _), _)) if new_cost - cost < 1e-9 * cost => stagnant += 1,
                _ => damping = (damping * 8.0).max(1e-3 * cost.min(1.0)),
            }
        }
        Ok(Landing { poses, cost, at_rest: false })
    }

    fn linearise(&self, mechanism: &Mechanism, poses: &[Isometry], last_weight: f64) -> (f64, Normal) {
        let (space, size) = (mechanism.space, self.pattern.ncols());
        let mut normal = Normal { entries: vec![0.0; size], downhill: Col::zeros(size) };
        let mut cost = 0.0;
        for (index, mate) in mechanism.mates.iter().enumerate() {
            let weight = if index + 1 == mechanism.mates.len() { last_weight } else { 1.0 };
            let columns = columns(mate.ends, self.pinned, self.freedoms);
            let (frames, start) = (mate.frames_at(poses), normal.entries.len());
            let centres = mate.ends.map(|end| poses[end].point(mechanism.centres[end]));
            normal.entries.resize(start + columns.len() * (columns.len() + 1) / 2, 0.0);
            for &condition in mate.conditions.iter().filter(|condition| condition.binds_poses()) {
                mate.state(condition, &frames, space, &mut |equation| {
                    let slopes = [(0, weight), (1, -weight)].map(|(side, factor)| {
                        let wrench = equation.wrench(side) * factor;
                        to_columns(wrench.moment_about(centres[side]), wrench.force, space)
                    });
                    let (slopes, residual) = (slopes.as_flattened(), equation.residual * weight);
                    cost += residual * residual;
                    let mut entries = normal.entries[start..].iter_mut();
                    for (i, &(place, row)) in columns.iter().enumerate() {
                        normal.downhill[row] -= slopes[place] * residual;
                        columns[..=i]
                            .iter()
                            .zip(&mut entries)
                            .for_each(|(&(other, _), sum)| *sum += slopes[place] * slopes[other]);
                    }
                });
            }
        }
        (cost, normal)
    }

    /// Nothing if rounding has made the matrix indefinite, which more damping cures.
    fn solve(&self, normal: &Normal, damping: f64) -> Option<Col<f64>> {
        let mut entries = normal.entries.clone();
        entries[..self.pattern.ncols()].fill(damping);
        let matrix = SparseColMat::new_from_argsort(self.pattern.clone(), &self.argsort, &entries).ok()?;
        let factor = Llt::try_new_with_symbolic(self.symbolic.clone(), matrix.as_ref(), Side::Lower).ok()?;
        Some(factor.solve(&normal.downhill))
    }

    fn stepped(&self, mechanism: &Mechanism, poses: &[Isometry], step: &Col<f64>) -> Vec<Isometry> {
        let step: Vec<f64> = step.iter().copied().collect();
        let moved = |(vertex, &pose): (usize, &Isometry)| {
            let Some(first) = first_column(vertex, self.pinned, self.freedoms) else { return pose };
            let (turn, slide) = from_columns(&step[first..], mechanism.space);
            Isometry::about(pose.point(mechanism.centres[vertex]), DQuat::from_scaled_axis(turn), slide) * pose
        };
        poses.iter().enumerate().map(moved).collect()
    }
}

fn first_column(vertex: usize, pinned: usize, freedoms: usize) -> Option<usize> {
    (vertex != pinned).then(|| (vertex - usize::from(vertex > pinned)) * freedoms)
}

/// The unknowns that a mate touches: each one's place among the mate's twelve slopes, and its column.
fn columns(ends: [usize; 2], pinned: usize, freedoms: usize) -> smallvec::SmallVec<[(usize, usize); 12]> {
    let of_side = |side: usize| {
        let first = first_column(ends[side], pinned, freedoms);
        first.into_iter().flat_map(move |first| (0..freedoms).map(move |i| (6 * side + i, first + i)))
    };
    of_side(0).chain(of_side(1)).collect()
}
