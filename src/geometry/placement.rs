//! What the geometry says of a linkage. Joints and vertices are indices into it, and every list is ascending.

use schemars::JsonSchema;
use serde::Serialize;

use super::Isometry;

/// A linkage as analysed at its actual geometry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    pub(crate) state: State,
    /// For each vertex, the displacement in the world that settles it while vertex 0 stays. Empty if none moves.
    pub(crate) shifts: Vec<Isometry>,
    /// The other fields leave out the last joint of each.
    pub(crate) conflicts: Vec<Conflict>,
    /// When the search gave up: the joints that the poses do not meet. The other fields are for those poses.
    pub(crate) unmet: Vec<u32>,
    pub(crate) rank: usize,
    pub(crate) redundant: Vec<Redundancy>,
    pub(crate) removable: Vec<u32>,
    /// The wholly redundant joints, of those with a circuit, that resist as soon as the linkage moves.
    pub(crate) locking: Vec<u32>,
    /// Groups of two or more vertices.
    pub(crate) rigid: Vec<RigidGroup>,
    pub(crate) angular: Vec<Vec<u32>>,
    /// Why the rank is less than the count says. No two have the same reason and joints.
    pub(crate) special: Vec<Cause>,
    /// The special positions that are close.
    pub(crate) near: Vec<Near>,
}

/// How the poses given meet the constraints. A design's state is the last, in this order, of its blocks' states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum State {
    /// They meet them.
    #[default]
    Assembled,
    /// They do not, and the figures are for nearby poses that do.
    Settled,
    /// The search for such poses gave up, which is no conflict.
    Unsolved,
    /// No poses can.
    Conflicting,
}

/// A minimal set of joints that cannot all hold.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Conflict {
    pub(crate) joints: Vec<u32>,
    /// How far the last joint is from holding, at best, while the others hold.
    pub(crate) miss: Miss,
}

/// A shortfall. A part that is within the tolerance is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Miss {
    /// In the design's unit of length.
    pub(crate) length: f64,
    /// In degrees.
    pub(crate) degrees: f64,
}

/// A joint with rows that the earlier joints already imply.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Redundancy {
    pub(crate) joint: u32,
    pub(crate) rows: usize,
    /// The earlier joints that those rows depend on, where they were asked for.
    pub(crate) circuit: Option<Vec<u32>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RigidGroup {
    pub(crate) vertices: Vec<u32>,
    /// Whether the joints inside it would not hold it alone.
    pub(crate) contextual: bool,
}

/// A coincidence that costs rank.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cause {
    pub(crate) reason: Reason,
    /// Only those whose geometry meets it.
    pub(crate) joints: Vec<u32>,
    pub(crate) subject: Subject,
}

/// The coincidence behind a special position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reason {
    /// Directions are parallel.
    Parallel,
    /// Axes or points lie on one line.
    Collinear,
    /// Lines meet in one point.
    Concurrent,
    /// Lines, points or directions lie in one plane.
    Coplanar,
    /// Directions are at right angles.
    Perpendicular,
    /// None of these explains it.
    Other,
}

/// What of its joints a cause speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// Axes of joints and mated lines.
    Axes,
    /// The lines along which bars, or other single contacts, push.
    Lines,
    /// The lines along which bodies push that are held by just two joints.
    Links,
    /// Normals of faces.
    Normals,
    /// Centres of balls and of 2D hinges.
    Points,
    /// Directions of more than one of these sorts.
    Directions,
    /// Points and lines together, or nothing in particular.
    Geometry,
    /// 3D point-point coincidences, which the count misjudges wherever they stand. The reason is `Other`.
    PointCoincidences,
}

/// A special position that a linkage is close to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Near {
    pub(crate) cause: Cause,
    /// How close, relative to the size of the loop: roughly the angle in radians that is left.
    pub(crate) distance: f64,
}
