//! A design at its actual geometry: rows, rank, motions, settling, and the reasons for special positions.

mod isometry;
mod linkage;
mod placement;

pub(crate) use isometry::Isometry;
pub(crate) use linkage::{Joint, Linkage};
pub(crate) use placement::{Cause, Conflict, Miss, Near, Placement, Reason, Redundancy, RigidGroup, State, Subject};
