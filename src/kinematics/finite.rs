//! Real motion, as against motion for an instant.
//!
//! A short step along a motion leaves residuals of the second order. At a regular pose a small correction meets them
//! all, and it shows which still parts are about to move. At a singular pose a stress feels them, and only then are
//! the branches of real poses looked for, by stepping further and descending.

use glam::DVec3;
use itertools::Itertools;

use super::{
    groups::groups,
    placement::{Placement, Shaky},
};
use crate::{
    graph::{EdgeIndex, VertexIndex},
    linalg::{Echelon, Motion, WIDTH, reduce_rows, weight},
    model::Mechanism,
    progress::{Cancelled, Monitor},
    solve::{Aim, Budget, Descent, Stop},
    space::{Isometry, Twist, from_columns},
    system::{Jacobian, Repeats, Stresses, System},
    tuning::{finite::*, motion::*},
};

/// The figures of what can move, from the elimination of all that holds.
pub(super) fn freedoms(
    mechanism: &Mechanism,
    jacobian: &Jacobian,
    repeats: &Repeats,
    motions: &[Motion],
    placement: &mut Placement,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let echelon = repeats.echelon;
    placement.rank = echelon.rank();
    (placement.rigid, placement.angular) = groups(mechanism, echelon, motions, monitor)?;
    let may_curve = echelon.rank() < jacobian.matrix.rows() || placement.rigid.iter().any(|group| group.contextual);
    match motions.first().filter(|_| mechanism.space.dimension().is_some()) {
        _ if placement.is_unsolved => placement.shaky = Shaky::Unknown,
        Some(motion) if may_curve => {
            Curvature::along(motion, mechanism, jacobian, repeats).judge(placement, monitor)?
        }
        _ => {}
    }
    Ok(())
}

/// What happens at second order along one motion.
struct Curvature<'a> {
    mechanism: &'a Mechanism,
    echelon: &'a Echelon<'a>,
    /// The poses a short step either way.
    steps: [Vec<Isometry>; 2],
    /// The step that meets the accepted rows again.
    correction: Motion,
    /// The edges with a rejected row that it does not meet.
    resisting: Vec<EdgeIndex>,
}

/// The poses after a step of this `length` along a motion.
pub(super) fn stepped(mechanism: &Mechanism, motion: &Motion, length: f64) -> Vec<Isometry> {
    let factor = length / motion.largest();
    let pose = |vertex| {
        let step: [f64; WIDTH] = std::array::from_fn(|unknown| factor * motion.of(vertex)[unknown]);
        mechanism.stepped(vertex, Isometry::IDENTITY, &step)
    };
    VertexIndex::all(mechanism.vertices()).map(pose).collect()
}

impl<'a> Curvature<'a> {
    fn along(motion: &Motion, mechanism: &'a Mechanism, jacobian: &Jacobian, repeats: &Repeats<'a>) -> Self {
        let (echelon, matrix) = (repeats.echelon, &jacobian.matrix);
        let steps = [CURVATURE_STEP, -CURVATURE_STEP].map(|length| stepped(mechanism, motion, length));
        let mut bends = jacobian.residuals.iter().map(|residual| -residual).collect_vec();
        for poses in &steps {
            let mut rows = bends.iter_mut();
            for edge in matrix.edges() {
                mechanism
                    .residuals(edge, poses, |residual| rows.next().into_iter().for_each(|it| *it += residual / 2.0));
            }
        }
        let (correction, least) = (echelon.correction(&bends), least_bend(mechanism));
        let feel = |stresses: &Stresses| {
            stresses.iter().any(|stress| {
                let work: f64 = stresses.by_row(stress, matrix).map(|(row, load)| load * bends[row]).sum();
                work.abs() > least && stress.iter().all(|load| work.abs() > least * load.abs())
            })
        };
        let unmet = echelon.left_over(&bends, &correction).filter(|&(.., left)| left.abs() > least);
        let is_felt = |&edge: &EdgeIndex| repeats.of(edge).is_some_and(|repeat| repeats.with_stresses(repeat, feel));
        let resisting = unmet.map(|(edge, ..)| edge).dedup().filter(is_felt).collect();
        Self { mechanism, echelon, steps, correction, resisting }
    }

    /// Fills in what locks, what is shaky, and which of the rigid groups are at a dead point.
    fn judge(self, placement: &mut Placement, monitor: &Monitor) -> Result<(), Cancelled> {
        let has_context = placement.rigid.iter().any(|group| group.contextual);
        let (drifts, least) = match self.resisting.is_empty() {
            true if !has_context => return Ok(()),
            true => (vec![self.drift()], least_bend(self.mechanism)),
            false => {
                let mut budget = Budget::new(self.mechanism.constraints.len(), monitor);
                let found = budget.within(BRANCH_WORK, |budget| branches(self.mechanism, self.echelon, budget));
                let (freedoms, drifts) = found.map_err(|_| Cancelled)?.unwrap_or_default();
                let lost = freedoms.map(|freedoms| self.echelon.dof().saturating_sub(freedoms));
                (placement.locking, placement.shaky) = (self.resisting, lost.map_or(Shaky::Unknown, Shaky::Freedoms));
                (drifts, PUSHED_BACK * BRANCH_STEP * BRANCH_STEP)
            }
        };
        for (index, group) in placement.rigid.iter().enumerate().filter(|(_, group)| group.contextual) {
            let part =
                |u: VertexIndex, v: VertexIndex| drifts.iter().any(|drift| (drift[u] - drift[v]).magnitude() > least);
            let leaving = |&from: &VertexIndex| group.vertices.iter().copied().filter(|&v| part(from, v)).collect_vec();
            let fewest =
                [group.vertices.first(), group.vertices.last()].into_iter().flatten().map(leaving).min_by_key(Vec::len);
            placement
                .dead_points
                .extend(fewest.filter(|vertices| !vertices.is_empty()).map(|vertices| (index, vertices)));
        }
        Ok(())
    }

    /// Each vertex's displacement at second order.
    fn drift(&self) -> Vec<Twist> {
        let drift = |vertex: VertexIndex| {
            let (angular, slide) = from_columns(self.correction.of(vertex), self.mechanism.space);
            let swing = self.steps[0][vertex].translation.midpoint(self.steps[1][vertex].translation);
            Twist::through(self.mechanism.centres[vertex], angular, slide + swing)
        };
        VertexIndex::all(self.mechanism.vertices()).map(drift).collect()
    }
}

/// Less than this at second order is rounding.
fn least_bend(mechanism: &Mechanism) -> f64 {
    (CURVATURE_IN_TOLERANCES * mechanism.tolerance).max(LEAST_CURVATURE) * CURVATURE_STEP * CURVATURE_STEP / 2.0
}

/// The most freedoms on any branch from a singular pose, and each vertex's displacement on the branches found.
fn branches(
    mechanism: &Mechanism,
    echelon: &Echelon,
    budget: &mut Budget,
) -> Result<(Option<usize>, Vec<Vec<Twist>>), Stop> {
    let mut descent = Descent::new(mechanism, mechanism.holding_edges().collect(), |vertex| vertex.index() > 0)?;
    let (mut most, mut drifts, mut random) = (None, Vec::new(), fastrand::Rng::with_seed(5));
    for _ in 0..BRANCH_STARTS {
        let start = stepped(mechanism, &echelon.motion(|| weight(&mut random)), BRANCH_STEP);
        let landing = descent.run(mechanism, start, Aim::MOVE, budget)?;
        if landing.cost.sqrt() <= mechanism.tolerance * mechanism.size() {
            let displacement =
                |pose: &Isometry| Twist { angular: pose.rotation.to_scaled_axis(), linear: pose.translation };
            drifts.push(landing.values.iter().map(displacement).collect());
            most = most.max(real_freedoms(&mechanism.clone().moved(&landing.values), &mut descent, budget)?);
        }
    }
    Ok((most, drifts))
}

/// The freedoms where the bodies stand, less those along which a short step is pushed back.
fn real_freedoms(mechanism: &Mechanism, descent: &mut Descent, budget: &mut Budget) -> Result<Option<usize>, Stop> {
    let matrix = mechanism.matrix(mechanism.holding_edges());
    let echelon = Echelon::new(&matrix, mechanism.tolerance, None, budget.monitor)?;
    let (mut pushes, mut random, width) = (Vec::new(), fastrand::Rng::with_seed(6), WIDTH * mechanism.vertices());
    for samples in 1..=SHAKY_SAMPLES {
        let start = stepped(mechanism, &echelon.motion(|| weight(&mut random)), SHAKY_STEP);
        let end = descent.run(mechanism, start.clone(), Aim::MOVE, budget)?.values;
        for ((from, to), &centre) in start.iter().zip(&end).zip(&mechanism.centres) {
            let push =
                [(to.rotation * from.rotation.inverse()).to_scaled_axis(), to.point(centre) - from.point(centre)];
            pushes.extend(push.iter().flat_map(DVec3::to_array));
        }
        let shaky = reduce_rows(&mut pushes, width, 0, 0..width, PUSHED_BACK * SHAKY_STEP);
        pushes.iter_mut().take(shaky * width).for_each(|push| *push *= SHAKY_STEP);
        if shaky + 1 < samples || shaky >= echelon.dof() {
            return Ok(Some(echelon.dof().saturating_sub(shaky)));
        }
    }
    Ok(None)
}
