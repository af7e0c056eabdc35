//! What would make a factor vanish, where that has a plain reading. It follows from the kinds of the constraints and
//! the shape of the factor, so it needs no geometry.

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;

use super::bundle::Bundle;
use crate::{
    design::{Condition, Constraint, Family, Space},
    factor::{Incidence, Minor, Quotient},
    kinematics::construction::{Construction, Mood, Origin, listed},
    model::Linkage,
};

/// No shape that is known here has more bundles than this.
const MOST_BUNDLES: usize = 6;

/// The geometry at which a factor is zero.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Vanishing {
    /// The sort of coincidence.
    pub(crate) relation: Relation,
    /// The coincidence in words, such as "l1 parallel to l2".
    pub(crate) description: String,
}

/// The sort of coincidence at which a factor is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Relation {
    /// None: one constraint holds all that the factor is about.
    Never,
    /// Any geometry: two 3D point coincidences between the same bodies, which counting misjudges.
    Always,
    /// Two directions are parallel.
    Parallel,
    /// Two directions are at right angles.
    Perpendicular,
    /// Points lie on one line.
    Collinear,
    /// Lines meet one point or one line, which may be at infinity.
    Concurrent,
    /// Directions or lines lie in one plane.
    Coplanar,
}

/// What a bundle does to the relative rotations, if it is angular, or else to the relative translations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    HoldsAll,
    /// It holds all but the one along its direction.
    FreesOne,
    /// It holds the one along its direction.
    HoldsOne,
}

/// A bundle as an engineer sees it.
#[derive(Clone, Copy)]
struct Part<'a> {
    bundle: Bundle,
    name: &'a str,
    role: Role,
    /// What its direction is called.
    noun: &'static str,
    /// Whether it holds two points together.
    pins: bool,
}

impl<'a> Part<'a> {
    fn of(bundle: Bundle, constraint: &'a Constraint, space: Space) -> Self {
        use Condition::*;
        let (planar, conditions) = (space == Space::Planar, constraint.conditions(space));
        let (angular, blind) = conditions.split_at(conditions.partition_point(|condition| condition.is_angular()));
        let of_face = matches!(blind, [OnPlane | PlaneGap]) || constraint.kind.family() == Family::FaceMate;
        let (role, noun) = match if bundle.angular { angular } else { blind } {
            [_] if planar && bundle.angular => (Role::HoldsAll, ""),
            [NoTurn | SamePoint] | [OnLine, Thread] => (Role::HoldsAll, ""),
            [OnLine | LineGap] if planar => (Role::FreesOne, "line"),
            [Parallel] if of_face => (Role::FreesOne, "normal"),
            [Parallel | OnLine] => (Role::FreesOne, "axis"),
            [InSlot] => (Role::FreesOne, "slot"),
            [OnPlane | PlaneGap] => (Role::HoldsOne, "normal"),
            [Square | Angle | Incline | SkewGap] => (Role::HoldsOne, "common normal"),
            [AngularRow] => (Role::HoldsOne, "axis"),
            _ => (Role::HoldsOne, "line"),
        };
        Self { bundle, name: constraint.name(), role, noun, pins: !bundle.angular && blind == [SamePoint] }
    }

    fn direction(&self) -> String {
        format!("the {} of {}", self.noun, self.name)
    }

    /// Whether it is one blind row, which pushes along a line.
    fn pushes(&self) -> bool {
        !self.bundle.angular && self.role == Role::HoldsOne
    }

    fn line_of_action(&self) -> String {
        match (self.role, self.noun) {
            (Role::HoldsOne, "line") => format!("the line of {}", self.name),
            _ => format!("the line along which {} pushes", self.name),
        }
    }
}

/// The geometry at which a factor of a linkage is zero. `bundles` are those that its rows are from.
pub(crate) fn predict(linkage: &Linkage, minor: &Minor, bundles: &[Bundle]) -> Option<Vanishing> {
    let space = linkage.space;
    space.dimension()?;
    let constructed = || (space == Space::Planar).then(|| by_construction(linkage, minor, bundles))?;
    let (relation, description) = by_shape(linkage, minor, bundles).or_else(constructed)?;
    Some(Vanishing { relation, description })
}

/// The small factors that are no construction in the plane: those of directions, of space, and of two pins.
fn by_shape(linkage: &Linkage, minor: &Minor, bundles: &[Bundle]) -> Option<(Relation, String)> {
    if bundles.len() > MOST_BUNDLES {
        return None;
    }
    let space = linkage.space;
    let part = |&bundle: &Bundle| Part::of(bundle, linkage.edges[bundle.edge].constraint, space);
    let parts = bundles.iter().map(part).sorted_by_key(|part| (part.role, !part.bundle.angular)).collect_vec();
    match (minor.aqua.free, minor.tan.free) {
        (_, 0) => of_directions(&parts, &minor.aqua, space),
        (0, _) => of_directions(&parts, &minor.tan, space),
        (1, 1) => of_two_bodies(&parts, space),
        _ => None,
    }
}

/// A factor in the rotations alone or the translations alone, where only directions matter.
fn of_directions(parts: &[Part], graph: &Quotient, space: Space) -> Option<(Relation, String)> {
    let all_are = |role| parts.iter().all(|part| part.role == role);
    Some(match (graph.free, parts) {
        (1, [first, ..]) if first.role == Role::HoldsAll => (Relation::Never, "never".to_owned()),
        (1, [first, second]) if first.role != second.role => {
            (Relation::Perpendicular, format!("{} perpendicular to {}", first.direction(), second.direction()))
        }
        (1, [first, second]) if first.noun == second.noun && first.noun != "common normal" => {
            (Relation::Parallel, format!("{} parallel to {}", first.name, second.name))
        }
        (1, [first, second]) => {
            (Relation::Parallel, format!("{} parallel to {}", first.direction(), second.direction()))
        }
        (1, [_, _, _]) if all_are(Role::HoldsOne) => in_one_plane(parts),
        (2, [_, _, _]) if all_are(Role::FreesOne) && space == Space::Spatial => in_one_plane(parts),
        _ => return None,
    })
}

fn in_one_plane(parts: &[Part]) -> (Relation, String) {
    (Relation::Coplanar, format!("{} all parallel to one plane", listed(parts.iter().map(Part::direction))))
}

/// A factor in all the freedoms between two rigid groups.
fn of_two_bodies(parts: &[Part], space: Space) -> Option<(Relation, String)> {
    let all_push = |parts: &[Part]| parts.iter().all(Part::pushes);
    let names = |parts: &[Part]| listed(parts.iter().map(|part| part.name.to_owned()));
    let lines = |parts: &[Part]| match parts.iter().all(|part| part.noun == "line" && part.role == Role::HoldsOne) {
        true => format!("the lines of {}", names(parts)),
        false => format!("the lines along which {} push", names(parts)),
    };
    Some(match (space, parts) {
        (Space::Planar, [first, second]) if first.pins && second.pins => {
            (Relation::Concurrent, format!("{} at the same point as {}", first.name, second.name))
        }
        (Space::Spatial, [first, second]) if first.pins && second.pins => {
            (Relation::Always, format!("always: the turn about the line through {} stays free", names(parts)))
        }
        (Space::Spatial, [pin, axis, other])
            if pin.pins && pin.bundle.edge == axis.bundle.edge && axis.role == Role::FreesOne && other.pushes() =>
        {
            (Relation::Coplanar, format!("{} in one plane with {}", axis.direction(), other.line_of_action()))
        }
        (Space::Spatial, [pin, others @ ..]) if pin.pins && others.len() == 3 && all_push(others) => {
            (Relation::Concurrent, format!("one line through {} meeting {}", pin.name, lines(others)))
        }
        (Space::Spatial, [_, _, _, _, _, _]) if all_push(parts) => {
            let others = "all parallel to one plane, or all at right angles to the paths of one screw motion";
            (Relation::Concurrent, format!("{} all meeting one line, {others}", lines(parts)))
        }
        _ => return None,
    })
}

/// A factor of the plane, by Cayley factorisation.
fn by_construction(linkage: &Linkage, minor: &Minor, bundles: &[Bundle]) -> Option<(Relation, String)> {
    let origin = |row: usize| {
        let edge = bundles[bundles.partition_point(|bundle| bundle.row <= row) - 1].edge;
        let constraint = linkage.edges[edge].constraint;
        Origin::new(edge, constraint.rows(linkage.space).1, &constraint.conditions(linkage.space), linkage.space)
    };
    let construction = Construction::of(minor, (0..minor.rows.len()).map(origin).collect())?;
    let relation = match (construction.is_square(), construction.cayley.incidence) {
        (Some(true), _) => Relation::Perpendicular,
        (Some(false), _) => Relation::Parallel,
        (None, Incidence::Concurrent(_)) => Relation::Concurrent,
        (None, _) => Relation::Collinear,
    };
    let name = |edge| linkage.name(edge).to_owned();
    let wording = construction.wording(&name);
    Some((relation, [wording.incidence(Mood::Condition)].into_iter().chain(wording.legend()).join("; ")))
}
