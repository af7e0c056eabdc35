//! A design at its actual geometry: rows, rank, motions, settling, and the reasons for special positions.

mod cause;
mod cholesky;
mod equation;
mod freedom;
mod groups;
mod isometry;
mod linkage;
mod mate;
mod mechanism;
mod mobility;
mod place;
mod placement;
mod rank;
mod redundancy;
mod screw;
mod settle;
#[cfg(test)]
mod tests;
mod vanishing;

pub(crate) use freedom::{Freedom, Gauge};
pub(crate) use isometry::Isometry;
pub(crate) use linkage::{Joint, Linkage};
pub(crate) use mobility::{Mobility, Mode, mobility};
pub(crate) use place::place;
pub(crate) use placement::{Cause, Conflict, Miss, Near, Placement, Reason, Redundancy, RigidGroup, State, Subject};
pub(crate) use redundancy::Circuits;
pub(crate) use screw::Twist;
pub(crate) use vanishing::{Bundle, Relation, Unmeasured, Vanishing, distances, predict};
