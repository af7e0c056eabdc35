//! Why a linkage has less rank than the count says.
//!
//! The stresses and the motions first show the constraints whose placing matters. Only then are coincidences looked for,
//! and only among those.

mod centres;
mod clue;
mod coincidence;
mod evidence;
mod feature;
mod give;
mod lines;
mod reader;
mod window;

use super::placement::{Cause, Reason, Subject};
use crate::{
    design::{Condition, Space},
    graph::EdgeIndex,
    linalg::{Echelon, Motion},
    model::Mechanism,
    system::{Repeat, Repeats},
    tuning::motion::MOST_EXAMINED,
};
use evidence::Evidence;

/// The coincidences that are met to within `slack`. Without `counted`, only those that a displacement would undo.
pub(super) fn causes(
    mechanism: &Mechanism,
    echelon: &Echelon,
    repeats: &Repeats,
    motions: &[Motion],
    counted: Option<&[usize]>,
    slack: f64,
) -> Vec<Cause> {
    let deficit = counted.map(|counted| counted.iter().sum::<usize>().saturating_sub(echelon.rank()));
    if motions.is_empty() || deficit == Some(0) {
        return Vec::new();
    }
    let loss = |repeat: &Repeat| {
        let accepted = echelon.matrix.rows_of(repeat.edge).len() - repeat.rows;
        counted.map_or(repeat.rows, |counted| counted[repeat.edge].saturating_sub(accepted))
    };
    let losing = || repeats.edges.iter().filter(|repeat| loss(repeat) > 0);
    let (mut found, mut unexplained) = (Vec::new(), Vec::new());
    // A constraint that the count already calls redundant may close a special loop too, but its stress is often a mixture.
    let others = repeats.edges.iter().filter(|repeat| loss(repeat) == 0);
    for repeat in losing().rev().chain(others.rev()).take(MOST_EXAMINED) {
        let is_losing = loss(repeat) > 0;
        repeats.with_stresses(repeat, |stresses| {
            let evidence = Evidence { mechanism, echelon, last: repeat.edge, stresses, motions };
            match evidence.suspects().as_slice() {
                [] => unexplained.extend(is_losing.then_some(repeat)),
                suspects => reader::read(&evidence, suspects, slack, &mut |cause| {
                    if is_losing || cause.reason != Reason::Other {
                        absorb(&mut found, cause);
                    }
                }),
            }
        });
    }
    // A loss that no displacement undoes is built into the constraints, unless later constraints have made up for it.
    let mut built_in: Vec<_> = unexplained.iter().map(|repeat| built_in(mechanism, repeats, repeat)).collect();
    if deficit != Some(losing().map(loss).sum()) {
        built_in.sort_by_key(|cause| cause.edges.len());
        built_in.truncate(usize::from(found.is_empty() && deficit.is_some()));
    }
    built_in.into_iter().for_each(|cause| absorb(&mut found, cause));
    found.sort_by(|a, b| a.edges.cmp(&b.edges));
    found
}

fn built_in(mechanism: &Mechanism, repeats: &Repeats, repeat: &Repeat) -> Cause {
    let mut edges = repeats.circuit(repeat);
    edges.push(repeat.edge);
    let shares_a_point = |&edge: &EdgeIndex| {
        matches!(
            mechanism.constraints[edge].conditions[..],
            [Condition::SamePoint] | [Condition::Square, Condition::SamePoint]
        )
    };
    let points: Vec<_> = edges.iter().copied().filter(shares_a_point).collect();
    match mechanism.space == Space::Spatial && points.len() > 1 {
        true => Cause::new(Reason::Other, points, Subject::PointCoincidences),
        false => Cause::new(Reason::Other, edges, Subject::Geometry),
    }
}

/// Adds a cause, as one with those that state the same coincidence.
fn absorb(found: &mut Vec<Cause>, mut cause: Cause) {
    found.retain_mut(|other| {
        let shared = other.edges.iter().filter(|edge| cause.edges.binary_search(edge).is_ok()).count();
        // One shared axis fixes a direction or a line, and two fix a centre.
        let enough = match (cause.reason, cause.subject) {
            (Reason::Parallel | Reason::Collinear, Subject::Axes | Subject::Normals | Subject::Directions) => 1,
            (Reason::Concurrent, Subject::Axes) => 2,
            _ => usize::MAX,
        };
        let [own, others] = [&cause, &*other].map(|cause| cause.subject == Subject::InstantCentres);
        let same = (other.reason, others) == (cause.reason, own)
            && (shared == other.edges.len().min(cause.edges.len())
                || (shared >= enough && other.subject == cause.subject));
        if same {
            if other.edges.len() > cause.edges.len() {
                (cause.subject, cause.reading) = (other.subject, other.reading.take());
            }
            cause.edges.extend(&other.edges);
            cause.edges.sort_unstable();
            cause.edges.dedup();
        }
        !same
    });
    found.push(cause);
}
