//! What can be shown of a special position beyond its reason: its points and lines, its motion and its stress.

use glam::DVec3;
use schemars::JsonSchema;
use serde::Serialize;

use super::{construction::Construction, freedom::Freedom};
use crate::graph::EdgeIndex;

/// Everything in it is in the world, with the parts settled.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) pattern: Pattern,
    /// Whether some lines meet only at infinity, where the pattern says that they meet.
    pub(crate) has_parallels: bool,
    pub(crate) construction: Option<Construction>,
    pub(crate) marks: Vec<Mark>,
    /// Left out where the reason is plain enough.
    pub(crate) give: Option<Give>,
}

/// What the points and lines of a special position do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pattern {
    /// Just what the `reason` says.
    Coincidence,
    /// Instant centres of a flat mechanism, and lines through them, do what the `reason` says.
    Construction,
    /// Lines lie in one plane, and meet in one point or are parallel.
    FlatPencil,
    /// Lines lie in two flat pencils that share a line.
    TwoPencils,
    /// Skew lines lie on one ruled surface: a hyperboloid or a saddle.
    Regulus,
    /// Each line lies in one plane, or passes through one point of that plane.
    PlaneOrPoint,
    /// Lines all meet the same two lines.
    TwoTransversals,
    /// Lines all meet one line, and are all parallel to one plane.
    TransversalAndPlane,
    /// Lines lie in a linear congruence of another sort.
    Congruence,
    /// Lines all meet one line.
    Transversal,
    /// Lines are all parallel to one plane.
    ParallelToPlane,
    /// Lines lie in a general linear complex: they are at right angles to the paths of one screw motion.
    Complex,
    /// No pattern was found, so there are only the motion and the stress.
    None,
}

/// A point, or the line through it along `along`.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub(crate) role: MarkRole,
    pub(crate) point: DVec3,
    pub(crate) along: Option<DVec3>,
    pub(crate) label: Option<String>,
    /// The constraints that it is built from.
    pub(crate) edges: Vec<EdgeIndex>,
}

/// What a point or a line is to a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MarkRole {
    /// A constraint's own centre, axis or line of action, or the line of a link between two joints.
    Given,
    /// It is built from others, as an instant centre is.
    Constructed,
    /// The others lie on it, pass through it or meet it, which they would not in general.
    Common,
    /// A part turns or screws about it.
    Motion,
}

/// How a linkage gives way.
#[derive(Clone, Debug)]
pub(crate) struct Give {
    pub(crate) slip: Option<Slip>,
    pub(crate) strain: Strain,
    /// The length to which its points are known.
    pub(crate) resolution: f64,
}

/// How one part can start to move against another.
#[derive(Clone, Debug)]
pub(crate) struct Slip {
    /// The part that moves and the one that stays, each as a constraint and a side of it.
    pub(crate) parts: [(EdgeIndex, usize); 2],
    pub(crate) freedoms: Vec<Freedom>,
}

/// A load that the constraints can carry against each other.
#[derive(Clone, Debug)]
pub(crate) enum Strain {
    /// Bars or links alone: those in tension, and those in compression.
    Axial([Vec<Member>; 2]),
    /// The constraint that carries most, and its load: a turn stands for a force along its axis, and a slide for a torque.
    Greatest(EdgeIndex, Freedom),
}

/// What carries a force along itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Member {
    Bar(EdgeIndex),
    /// The body on this side of a constraint.
    Link(EdgeIndex, usize),
}

impl Reading {
    pub(super) fn new(pattern: Pattern, marks: Vec<Mark>) -> Self {
        Self { pattern, has_parallels: false, construction: None, marks, give: None }
    }
}
