//! How far each culprit of a fault is from holding while the other constraints hold.

use glam::{DQuat, DVec3};
use itertools::Itertools;

use super::{
    search::Search,
    standing::{Fit, Standing},
};
use crate::{
    graph::EdgeIndex,
    kinematics::placement::{Culprit, Fault, Gap, Miss},
    model::Mechanism,
    progress::Cancelled,
    solve::{self, Solver, Stop},
    space::Isometry,
    system::{Errors, System, errors},
    tuning::settle::*,
};

/// `poses` meet all but what is left out. `moved` has the displacements that were made before the solver's mechanism.
pub(super) fn measured(
    fault: solve::Fault<Isometry>,
    solver: &mut Solver<Mechanism>,
    poses: &[Isometry],
    moved: &[Isometry],
    standing: &Standing,
) -> Result<Fault, Cancelled> {
    let solve::Fault { mut sets, reach, left_out, is_smallest, culprits } = fault;
    let (mechanism, first) = (solver.system, left_out[0]);
    let closest = match closest(solver, &sets, first, poses, standing) {
        Err(Stop::Cancelled) => return Err(Cancelled),
        outcome => outcome.ok().flatten().unwrap_or_else(|| poses.to_vec()),
    };
    let least = gap(mechanism, first, &closest, moved);
    let culprit = |(edge, poses): (EdgeIndex, Option<Vec<Isometry>>)| Culprit {
        edge,
        gap: if edge == first { Some(least) } else { poses.map(|poses| gap(mechanism, edge, &poses, moved)) },
    };
    sets.sort();
    Ok(Fault { sets, reach, left_out, is_smallest, culprits: culprits.into_iter().map(culprit).collect(), gap: least })
}

/// A constraint that is only slightly out is measured where the parts stand. Any other is measured within its sets
/// alone, wherever it comes closest. If it can hold there, it is the other parts that forbid that way round, so it too
/// is measured where the parts stand.
fn closest(
    solver: &mut Solver<Mechanism>,
    sets: &[Vec<EdgeIndex>],
    edge: EdgeIndex,
    poses: &[Isometry],
    standing: &Standing,
) -> Result<Option<Vec<Isometry>>, Stop> {
    let in_sets = sets.iter().flatten().copied().sorted_unstable().dedup().collect_vec();
    let against = |solver: &Solver<Mechanism>, others: &[EdgeIndex]| {
        let edges = others.iter().copied().filter(|&other| solver.is_active[other]).chain([edge]).collect_vec();
        Search::new(solver.system, &edges, poses, solver.anchor, 0)
    };
    if in_sets.iter().any(|&edge| standing.fits[edge] == Fit::Far) {
        let mut search = against(solver, &in_sets)?;
        let starts = if search.vertices.len() <= MOST_TO_TURN { MISS_STARTS } else { 0 };
        let least = solver.budget.within(WORK_NEARLY_IN_PLACE, |budget| search.closest(poses, starts, budget))?;
        if !least.as_ref().is_some_and(|poses| solver.holds(edge, poses)) {
            return Ok(least);
        }
    }
    let others = if solver.is_active.len() <= MOST_MEASURED { solver.active().collect() } else { in_sets };
    let mut search = against(solver, &others)?;
    solver.budget.within(WORK_NEARLY_IN_PLACE, |budget| search.closest(poses, 0, budget))
}

fn gap(mechanism: &Mechanism, edge: EdgeIndex, poses: &[Isometry], moved: &[Isometry]) -> Gap {
    let (constraint, unit) = (&mechanism.constraints[edge], mechanism.scale.unit);
    let Errors { angle, length } = errors(mechanism, edge, poses);
    let beyond = |error: f64, allowed: f64| if error <= allowed { 0.0 } else { error };
    let play = mechanism.play(edge);
    // To the six figures that the search can vouch for.
    let rounded = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let miss = Miss {
        length: rounded(beyond(length, play.clearance + play.slack) * unit),
        degrees: rounded(beyond(angle, mechanism.tolerance).to_degrees()),
    };
    let (mut offset, mut turn, frames) = (DVec3::ZERO, DVec3::ZERO, constraint.frames_at(poses));
    for &condition in constraint.conditions.iter().filter(|condition| condition.binds_poses()) {
        constraint.state(condition, &frames, mechanism.space, &mut |row| match condition.is_angular() {
            true => turn += row.couple * row.residual,
            false => offset += row.force * row.residual,
        });
    }
    let as_given = constraint.ends.map(|end| {
        (poses[end].rotation * moved.get(end.index()).map_or(DQuat::IDENTITY, |first| first.rotation)).inverse()
    });
    let closing = |vector: DVec3| [as_given[0] * -vector, as_given[1] * vector];
    Gap { miss, slides: closing(offset * unit), turns: closing(turn) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        design::{Kind, Sense, Space},
        graph::VertexIndex,
        kinematics::tests::sample::Sample,
        progress::Monitor,
        solve::Budget,
    };

    /// The face and the first hole can be met with the cover upside down, which the second hole forbids.
    #[test]
    fn a_wrong_sense_misses_by_half_a_turn_though_its_set_alone_could_be_met() {
        let mut sample = Sample::new(Space::Spatial, 2);
        sample.add(Kind::PlanePlaneCoincidence, [0, 1], [(DVec3::ZERO, DVec3::Z); 2], None, None);
        for x in [60.0, -60.0] {
            sample.add(Kind::LineLineCoincidence, [0, 1], [(DVec3::X * x, DVec3::Z); 2], None, None);
        }
        sample.constraints[0].0.sense = Some(Sense::Opposed);
        sample.constraints[2].0.sense = Some(Sense::Aligned);
        let (mechanism, monitor, face) = (Mechanism::new(&sample.linkage()), Monitor::default(), EdgeIndex::new(0));
        let mut solver = Solver::new(&mechanism, 3, Some(VertexIndex::new(0)), Budget::new(3, &monitor));
        solver.is_active[face] = false;
        let sets = [EdgeIndex::all(2).collect()];
        let poses = closest(&mut solver, &sets, face, &mechanism.standing(), &Standing::of(&mechanism));
        let miss = gap(&mechanism, face, &poses.unwrap().unwrap(), &[]).miss;
        assert_eq!(miss, Miss { length: 0.0, degrees: 180.0 });
    }
}
