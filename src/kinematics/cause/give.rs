//! How a linkage gives way in a special position: one part's motion against another, and the stress.

use std::cmp::Reverse;

use glam::DVec3;
use itertools::Itertools;

use super::{clue::Clue, evidence::Evidence};
use crate::{
    design::Condition,
    graph::{EdgeIndex, VertexIndex},
    kinematics::{
        freedom::{Freedom, Gauge},
        placement::Subject,
        reading::{Give, Member, Slip, Strain},
    },
    space::{Twist, Wrench},
    tuning::reading::{MOST_DRAWN, MOST_FREEDOMS},
};

/// `clues` have each link as one.
pub(super) fn give(evidence: &Evidence, clues: &[Clue]) -> Option<Give> {
    let edges = clues.iter().flat_map(|clue| &clue.edges).copied().sorted_unstable().collect_vec();
    // A coupling may stop what the constraints allow.
    let is_coupled = evidence.mechanism.holding_edges().len() > evidence.mechanism.constraints.len();
    Some(Give {
        slip: (!is_coupled).then(|| slip(evidence, &edges)).flatten(),
        strain: strain(evidence, clues, &edges)?,
        resolution: evidence.negligible() * evidence.mechanism.scale.unit,
    })
}

/// The freedoms that twists span, in the world. They are given about the point `at` of the mechanism.
fn freedoms(evidence: &Evidence, at: DVec3, twists: impl Iterator<Item = Twist>) -> Vec<Freedom> {
    let scale = &evidence.mechanism.scale;
    let gauge = Gauge { origin: scale.origin + at * scale.unit, unit: scale.unit, negligible: evidence.negligible() };
    gauge.freedoms(twists.map(|twist| scale.twist_in_world(twist)))
}

/// The part with most of the constraints stays. Of the others, the first by that measure whose motion is simple moves.
fn slip(evidence: &Evidence, edges: &[EdgeIndex]) -> Option<Slip> {
    let (mechanism, parts) = (evidence.mechanism, evidence.parts());
    let vertex = |(edge, side): (EdgeIndex, usize)| -> VertexIndex { mechanism.constraints[edge].ends[side] };
    let sides = edges.iter().flat_map(|&edge| [(edge, 0), (edge, 1)]);
    let on_parts = sides.into_group_map_by(|&side| parts.find(vertex(side).index())).into_values();
    let mut ranked = on_parts.map(|sides| (Reverse(sides.len()), sides[0])).sorted_unstable().map(|(_, side)| side);
    let stays = ranked.next()?;
    ranked.take(MOST_DRAWN).find_map(|moves| {
        let twists = evidence.twists([moves, stays].map(vertex));
        let freedoms = freedoms(evidence, mechanism.centres[vertex(moves)], twists);
        (1..=MOST_FREEDOMS).contains(&freedoms.len()).then_some(Slip { parts: [moves, stays], freedoms })
    })
}

fn strain(evidence: &Evidence, clues: &[Clue], edges: &[EdgeIndex]) -> Option<Strain> {
    let size = |load: &Wrench| load.magnitude_about(DVec3::ZERO);
    let loads = edges.iter().flat_map(|&edge| evidence.loads(edge).into_iter().enumerate().map(move |it| (edge, it)));
    // Where loads are equal, rounding must not choose.
    let (edge, (stress, load)) =
        loads.reduce(
            |best, next| {
                if size(&next.1.1) > size(&best.1.1) * (1.0 + evidence.negligible()) { next } else { best }
            },
        )?;
    if let Some(tensions) = clues.iter().map(|clue| tension(evidence, clue, stress)).collect::<Option<Vec<_>>>() {
        let least = evidence.negligible() * size(&load);
        let sign = tensions.iter().find(|tension| tension.abs() > least)?.signum();
        let with_sign = |sign: f64| {
            let loaded = clues.iter().zip(&tensions).filter(|&(_, tension)| sign * tension > least);
            loaded.map(|(clue, _)| member(clue)).sorted_unstable().collect()
        };
        return Some(Strain::Axial([sign, -sign].map(with_sign)));
    }
    let at = evidence.mechanism.constraints[edge].frames[0].point;
    let screw = Twist::through(at, load.force, load.moment) * size(&load).recip();
    Some(Strain::Greatest(edge, *freedoms(evidence, at, [screw].into_iter()).first()?))
}

fn member(clue: &Clue) -> Member {
    if clue.edges.len() == 1 { Member::Bar(clue.edges[0]) } else { Member::Link(clue.edges[0], clue.side) }
}

/// The pull in a bar, or in a link between two pins that carries nothing else.
fn tension(evidence: &Evidence, clue: &Clue, stress: usize) -> Option<f64> {
    let constraint = |edge: EdgeIndex| &evidence.mechanism.constraints[edge];
    let force = evidence.loads(clue.edges[0])[stress].force;
    match clue.edges[..] {
        [bar] if constraint(bar).conditions[..] == [Condition::PointGap] => {
            let [first, second] = &constraint(bar).frames;
            Some(force.dot((second.point - first.point).try_normalize()?))
        }
        [near, far] if clue.feature.subject == Subject::Links => {
            let [near, far] = [near, far].map(constraint);
            let is_pin = |conditions: &[Condition]| conditions.last() == Some(&Condition::SamePoint);
            let along = (far.frames[0].point - near.frames[0].point).try_normalize()?;
            let is_axial = force.reject_from_normalized(along).length() <= evidence.negligible() * force.length();
            // A link in tension pulls its neighbour towards its far end.
            let sign = if clue.side == 0 { -1.0 } else { 1.0 };
            (is_pin(&near.conditions) && is_pin(&far.conditions) && is_axial).then(|| sign * force.dot(along))
        }
        _ => None,
    }
}
