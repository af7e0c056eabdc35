//! The points and lines of a special position, as they are reported.

use glam::DVec3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::design::Id;
use crate::graph::{EdgeIndex, VertexIndex};
use crate::kinematics::{Cause, MarkRole, Pattern, Placement};
use crate::model::Linkage;
use crate::space::Isometry;

/// The points and lines that show why a position is special. In 2D too they have three coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Reading {
    /// What they do.
    pub(crate) pattern: Pattern,
    /// The id of the body in whose coordinates they are given, so that they follow it wherever it is placed.
    pub(crate) body: Id,
    /// Those at infinity are left out.
    pub(crate) points: Vec<ReadingPoint>,
    /// They have no ends.
    pub(crate) lines: Vec<ReadingLine>,
}

/// A point of a reading.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct ReadingPoint {
    /// What it is to the reading.
    pub(crate) role: MarkRole,
    /// Where it is.
    pub(crate) point: [f64; 3],
    /// What the message calls it, such as "P1".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    /// The ids of the constraints that it is built from.
    pub(crate) constraints: Vec<Id>,
}

/// A line of a reading.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct ReadingLine {
    /// What it is to the reading.
    pub(crate) role: MarkRole,
    /// One of its points.
    pub(crate) point: [f64; 3],
    /// Of length 1.
    pub(crate) direction: [f64; 3],
    /// The ids of the constraints that it is built from.
    pub(crate) constraints: Vec<Id>,
}

impl Reading {
    pub(crate) fn of(linkage: &Linkage, cause: &Cause, placement: &Placement) -> Option<Box<Self>> {
        let found = cause.reading.as_ref()?;
        let (edge, side) = grounded(linkage, cause.edges.iter().copied()).unwrap_or((cause.edges[0], 0));
        let (body, vertex) = (linkage.edges[edge].bodies[side], linkage.edges[edge].ends[side]);
        let to_body = Isometry::of(body).inverse() * unsettling(placement, vertex);
        let mut reading = Self { pattern: found.pattern, body: body.id.clone(), points: Vec::new(), lines: Vec::new() };
        for mark in &found.marks {
            let (role, point) = (mark.role, numbers(to_body.point(mark.point)));
            let constraints = mark.edges.iter().map(|&edge| linkage.id(edge).clone()).collect();
            match mark.along.map(|along| numbers(to_body.direction(along))) {
                Some(direction) => reading.lines.push(ReadingLine { role, point, direction, constraints }),
                None => reading.points.push(ReadingPoint { role, point, label: mark.label.clone(), constraints }),
            }
        }
        Some(Box::new(reading))
    }
}

/// With no negative zeros.
fn numbers(vector: DVec3) -> [f64; 3] {
    (vector + DVec3::ZERO).into()
}

/// The first of these constraints that is on a grounded body, and the side that it has there.
pub(super) fn grounded(linkage: &Linkage, mut edges: impl Iterator<Item = EdgeIndex>) -> Option<(EdgeIndex, usize)> {
    edges.find_map(|edge| Some((edge, linkage.edges[edge].bodies.iter().position(|body| body.grounded)?)))
}

/// Takes the settled world to that in which a vertex stands where it was given.
pub(super) fn unsettling(placement: &Placement, vertex: VertexIndex) -> Isometry {
    placement.shifts.get(vertex.index()).map_or(Isometry::IDENTITY, |shift| shift.inverse())
}
