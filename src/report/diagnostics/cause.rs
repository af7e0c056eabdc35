//! Why a position is special, in words.

use std::fmt::{self, Display};

use itertools::Itertools;

use super::give;
use crate::graph::EdgeIndex;
use crate::kinematics::{Cause, Construction, Mood, Pattern, Placement, Reason, Subject};
use crate::model::Linkage;
use crate::report::words::{agree, all_titled, quoted, sentence};

/// A cause, and whether it is met exactly or only nearly.
#[derive(Clone, Copy)]
pub(crate) struct Told<'a> {
    pub(crate) linkage: &'a Linkage<'a>,
    pub(crate) placement: &'a Placement,
    pub(crate) cause: &'a Cause,
    pub(crate) exact: bool,
}

impl<'a> Told<'a> {
    /// The special positions of a linkage, and then those that it is near.
    pub(crate) fn all(linkage: &'a Linkage<'a>, placement: &'a Placement) -> impl Iterator<Item = Self> {
        let near = placement.near.iter().map(|near| (&near.cause, false));
        let causes = placement.special.iter().map(|cause| (cause, true)).chain(near);
        causes.map(move |(cause, exact)| Self { linkage, placement, cause, exact })
    }

    /// Whether it has a reading in which a constraint has a part.
    pub(crate) fn reads(&self, edge: EdgeIndex) -> bool {
        self.cause.reading.is_some() && self.cause.edges.contains(&edge)
    }

    /// All that there is to say of it, in whole sentences.
    pub(crate) fn sentences(self) -> String {
        sentence!("{}.{}", self.coincidence(), self.details())
    }

    /// "hinges 'a' and 'b' have parallel axes".
    pub(super) fn coincidence(self) -> impl Display {
        let Self { linkage, cause, .. } = self;
        let nearly = if self.exact { "" } else { "nearly " };
        let things = match cause.subject {
            Subject::Axes => "axes",
            Subject::Lines => "lines of action",
            Subject::Links => "links",
            Subject::Normals => "normals",
            Subject::Points | Subject::PointCoincidences | Subject::InstantCentres => "centres",
            Subject::Directions => "directions",
            Subject::Geometry => "points and lines",
        };
        let agree = |one, many| agree(cause.edges.len(), one, many);
        let reading = cause.reading.as_deref();
        fmt::from_fn(move |f| {
            if let Some(construction) = reading.and_then(|reading| reading.construction.as_ref()) {
                let seen = if linkage.space.dimension() == Some(3) { "seen along the hinges, " } else { "" };
                let name = |edge| quoted(linkage.name(edge)).to_string();
                return write!(f, "{seen}{}", construction.wording(&name).incidence(Mood::Fact(nearly)));
            }
            let (all, have) = (all_titled(linkage, &cause.edges), agree("has", "have"));
            let family = reading.and_then(|reading| family(reading.pattern, cause.reason, reading.has_parallels));
            if let Some(family) = family {
                return write!(f, "{all} {have} {things} that {nearly}{family}");
            }
            match cause.reason {
                Reason::Parallel if reading.is_some_and(|reading| reading.pattern == Pattern::FlatPencil) => {
                    write!(f, "{all} {have} {nearly}parallel {things} in one plane")
                }
                Reason::Parallel => write!(f, "{all} {have} {nearly}parallel {things}"),
                Reason::Perpendicular => write!(f, "{all} {have} {nearly}perpendicular {things}"),
                Reason::Collinear => write!(f, "{all} {have} {things} {nearly}on one line"),
                Reason::Coplanar => write!(f, "{all} {have} {things} {nearly}in one plane"),
                Reason::Concurrent => write!(f, "{all} {have} {things} that {nearly}meet in one point"),
                Reason::Other if cause.subject == Subject::PointCoincidences => {
                    let hold = agree("holds", "hold");
                    write!(f, "{all} {hold} points together in 3D, a case that counting does not cover")
                }
                Reason::Other => write!(f, "{all} {} {nearly}in a special position", agree("is", "are")),
            }
        })
    }

    /// Where its points are, how the parts move and what is strained, as sentences that each start with a space.
    pub(super) fn details(self) -> String {
        let Self { linkage, placement, cause, exact } = self;
        let Some(reading) = &cause.reading else { return String::new() };
        let name = |edge| quoted(linkage.name(edge)).to_string();
        let legend = |construction: &Construction| {
            construction.wording(&name).legend().map(|entry| format!(" {entry}.")).join("")
        };
        let give = reading.give.iter().map(|give| give::sentences(linkage, give, placement, cause.edges[0], exact));
        reading.construction.iter().map(legend).chain(give).collect()
    }
}

/// What lines of this pattern do. `has_parallels` says that some meet only at infinity.
fn family(pattern: Pattern, reason: Reason, has_parallels: bool) -> Option<&'static str> {
    Some(match (pattern, has_parallels) {
        (Pattern::FlatPencil, _) if reason == Reason::Concurrent => "lie in one plane and meet in one point",
        (Pattern::TwoPencils, _) => "lie in two flat fans with one line in common",
        (Pattern::Regulus, _) => "lie on one ruled surface",
        (Pattern::PlaneOrPoint, _) => "lie in one plane, or else pass through one point of that plane",
        (Pattern::TwoTransversals, false) => "all meet the same two lines",
        (Pattern::TwoTransversals, true) => "all meet, or are parallel to, the same two lines",
        (Pattern::TransversalAndPlane, false) => "all meet one line and are parallel to one plane",
        (Pattern::TransversalAndPlane, true) => "all meet or run along one line, and are parallel to one plane",
        (Pattern::Congruence, _) => "all stand at right angles to the paths of two screw motions (a linear congruence)",
        (Pattern::Transversal, false) => "all meet one line",
        (Pattern::Transversal, true) => "all meet one line or are parallel to it",
        (Pattern::ParallelToPlane, _) => "all run parallel to one plane",
        (Pattern::Complex, _) => "all stand at right angles to the paths of one screw motion (a linear complex)",
        (Pattern::Coincidence | Pattern::Construction | Pattern::FlatPencil | Pattern::None, _) => return None,
    })
}
