//! The geometry among which a coincidence is looked for, and the cause that it makes.

use glam::DVec3;
use itertools::Itertools;
use smallvec::SmallVec;

use super::feature::{Feature, Locus};
use crate::{
    graph::EdgeIndex,
    kinematics::{
        placement::{Cause, Reason, Subject},
        reading::{Mark, MarkRole},
    },
};

/// A suspect's feature, or the line along which a link between two suspects pushes.
#[derive(Clone, Debug)]
pub(super) struct Clue {
    pub(super) edges: SmallVec<[EdgeIndex; 2]>,
    /// The side of its first constraint that a link is on.
    pub(super) side: usize,
    pub(super) feature: Feature,
    pub(super) tilt: bool,
    pub(super) shift: bool,
}

pub(super) type Clues = SmallVec<[Clue; 4]>;

/// Where the clues are, if each has a place and shifting one of them would restore rank.
pub(super) fn loci(clues: &[Clue]) -> Option<SmallVec<[Locus; 4]>> {
    clues.iter().any(|clue| clue.shift).then(|| clues.iter().map(|clue| clue.feature.locus).collect())?
}

pub(super) fn directions(clues: &[Clue]) -> Option<SmallVec<[DVec3; 4]>> {
    clues.iter().map(|clue| clue.feature.direction).collect()
}

pub(super) fn marks(clues: &[Clue]) -> impl Iterator<Item = Mark> {
    let edges = |clue: &Clue| clue.edges.iter().copied().sorted_unstable().collect();
    clues.iter().filter_map(move |clue| Some(Mark { edges: edges(clue), ..clue.feature.locus?.mark(MarkRole::Given) }))
}

pub(super) fn cause(reason: Reason, clues: &[Clue]) -> Cause {
    let edges = clues.iter().flat_map(|clue| &clue.edges).copied().sorted_unstable().collect();
    let subject = match (clues.iter().map(|clue| clue.feature.subject).all_equal_value(), reason) {
        (Ok(subject), _) => subject,
        (_, Reason::Parallel | Reason::Perpendicular) => Subject::Directions,
        _ if clues.iter().all(|clue| clue.feature.pushes()) => Subject::Lines,
        _ => Subject::Geometry,
    };
    Cause::new(reason, edges, subject)
}
