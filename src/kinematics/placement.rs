//! What the geometry says of a linkage. Edges and vertices are indices into it, and every list is ascending.

use glam::DVec3;
use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;

use super::reading::Reading;
use crate::{
    design::Coordinate,
    graph::{EdgeIndex, VertexIndex},
    solve::Reach,
    space::Isometry,
    system::Redundancy,
};

/// A linkage as analysed at its actual geometry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    pub(crate) state: State,
    /// For each vertex, the displacement in the world that settles it. Empty if none moves relative to another.
    pub(crate) shifts: Vec<Isometry>,
    /// The other fields are without what these leave out.
    pub(crate) faults: Vec<Fault>,
    /// The constraints that the poses given do not meet.
    pub(crate) unmet: Vec<EdgeIndex>,
    /// Whether the search gave up, which it may have done after finding a fault. The figures are then for the poses given.
    pub(crate) is_unsolved: bool,
    pub(crate) turned_over: Option<TurnedOver>,
    pub(crate) binding: Option<Binding>,
    /// Of the constraints and the couplings.
    pub(crate) rank: usize,
    pub(crate) redundant: Vec<Redundancy>,
    /// The couplings that the constraints and the earlier couplings imply.
    pub(crate) redundant_couplings: Vec<Redundancy>,
    /// How much of `rank` is due to the couplings.
    pub(crate) coupled_rank: usize,
    /// In a linkage with couplings, what the one constraint asked about would repeat if it came after them all.
    pub(crate) after_couplings: Option<Redundancy>,
    pub(crate) locked: Vec<LockedTrain>,
    pub(crate) actuation: Actuation,
    /// The redundant constraints whose repeated conditions are all implied by angular ones alone.
    pub(crate) alignments: Vec<EdgeIndex>,
    pub(crate) removable: Vec<EdgeIndex>,
    /// The redundant constraints that resist as soon as the linkage moves.
    pub(crate) locking: Vec<EdgeIndex>,
    /// Groups of two or more vertices.
    pub(crate) rigid: Vec<RigidGroup>,
    pub(crate) angular: Vec<Vec<VertexIndex>>,
    /// Why the rank is less than the count says. No two have the same reason and constraints.
    pub(crate) special: Vec<Cause>,
    /// The special positions that are close.
    pub(crate) near: Vec<Near>,
    pub(crate) shaky: Shaky,
    /// The rigid groups, by their place in `rigid`, that are still for an instant only. Each has the vertices that
    /// then move away from the largest part of it.
    pub(crate) dead_points: Vec<(usize, Vec<VertexIndex>)>,
}

impl Placement {
    pub(crate) fn left_out(&self) -> impl Iterator<Item = EdgeIndex> {
        self.faults.iter().flat_map(|fault| &fault.left_out).copied()
    }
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

impl State {
    /// Whether poses are known that meet the constraints.
    pub(crate) fn is_met(self) -> bool {
        self <= Self::Settled
    }
}

/// Conflicts that overlap, and so are one mistake as a rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// Minimal sets of constraints that cannot all hold. There may be more.
    pub(crate) sets: Vec<Vec<EdgeIndex>>,
    pub(crate) reach: Reach,
    /// Without these the fault ends. They are the first culprit, if there is any.
    pub(crate) left_out: Vec<EdgeIndex>,
    /// Whether no fewer would end it.
    pub(crate) is_smallest: bool,
    /// The likeliest first.
    pub(crate) culprits: Vec<Culprit>,
    /// That of the first that is left out, at best.
    pub(crate) gap: Gap,
}

impl Fault {
    pub(crate) fn involves(&self, edge: EdgeIndex) -> bool {
        self.sets.iter().any(|set| set.contains(&edge))
    }

    /// The gap of a culprit, if that was measured.
    pub(crate) fn gap_of(&self, edge: EdgeIndex) -> Option<Gap> {
        self.culprits.iter().find(|culprit| culprit.edge == edge)?.gap
    }

    /// The constraints of all its sets.
    pub(crate) fn edges(&self) -> Vec<EdgeIndex> {
        self.sets.iter().flatten().copied().sorted_unstable().dedup().collect()
    }
}

/// A constraint whose removal alone ends a fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Culprit {
    pub(crate) edge: EdgeIndex,
    /// Only the first few culprits are measured.
    pub(crate) gap: Option<Gap>,
}

/// How far a constraint is from holding while the others hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Gap {
    pub(crate) miss: Miss,
    /// For each element, the slide on its body that would close the gap. It is in the world as that body was given.
    pub(crate) slides: [DVec3; 2],
    /// The same for the angle, as an axis of that length in radians.
    pub(crate) turns: [DVec3; 2],
}

/// Parts that had to be turned over, against constraints that held, or nearly, as the parts stood.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TurnedOver {
    pub(crate) edges: Vec<EdgeIndex>,
    pub(crate) vertices: Vec<VertexIndex>,
}

/// A freedom that the linkage nearly has, and that a small misfit takes away.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Binding {
    /// The constraints that are strained when it is forced along that freedom.
    pub(crate) edges: Vec<EdgeIndex>,
    /// The part that bears the most of that strain while it moves.
    pub(crate) vertex: VertexIndex,
}

/// How many of a linkage's freedoms last only for an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shaky {
    Freedoms(usize),
    /// A bounded effort did not settle it.
    Unknown,
}

impl Default for Shaky {
    fn default() -> Self {
        Self::Freedoms(0)
    }
}

/// A shortfall. A part that is within the tolerance is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Miss {
    /// In the design's unit of length.
    pub(crate) length: f64,
    /// In degrees.
    pub(crate) degrees: f64,
}

/// What the drives do.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Actuation {
    /// How many freedoms they move.
    pub(crate) driven: usize,
    /// The drives that move no freedom of their own. A circuit with no other drive in it holds that one still.
    pub(crate) surplus: Vec<Redundancy>,
    /// The groups of two or more vertices that are rigid while every drive is held. Empty if there are no drives.
    pub(crate) held: Vec<RigidGroup>,
}

/// A loop of gears, racks or couplings that cannot move, because its ratios disagree.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LockedTrain {
    /// The transmission that closes the loop.
    pub(crate) edge: EdgeIndex,
    /// The rest of the loop, with the joints that bear it.
    pub(crate) others: Vec<EdgeIndex>,
    /// What the two sides of `edge` do.
    pub(crate) coordinates: [Coordinate; 2],
    /// The second side's turns or slide for one of the first's: by `edge`, and then by the others.
    pub(crate) ratios: [f64; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RigidGroup {
    pub(crate) vertices: Vec<VertexIndex>,
    /// Whether the constraints inside it would not hold it alone.
    pub(crate) contextual: bool,
}

/// A coincidence that costs rank.
#[derive(Clone, Debug)]
pub(crate) struct Cause {
    pub(crate) reason: Reason,
    /// Only those whose geometry meets it.
    pub(crate) edges: Vec<EdgeIndex>,
    pub(crate) subject: Subject,
    /// What there is to draw, and to say beyond the reason.
    pub(crate) reading: Option<Box<Reading>>,
}

impl Cause {
    pub(super) fn new(reason: Reason, edges: Vec<EdgeIndex>, subject: Subject) -> Self {
        Self { reason, edges, subject, reading: None }
    }
}

/// A cause is the same at any tolerance, though the numbers of its reading are not.
impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        (self.reason, &self.edges, self.subject) == (other.reason, &other.edges, other.subject)
    }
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

/// What of its constraints a cause speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// Axes of constraints and mated lines.
    Axes,
    /// The lines along which bars, or other single contacts, push.
    Lines,
    /// The lines along which bodies push that are held by just two constraints.
    Links,
    /// Normals of faces.
    Normals,
    /// Centres of balls and of 2D hinges.
    Points,
    /// The points about which bodies of the plane turn relative to each other, and the lines through those.
    InstantCentres,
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
