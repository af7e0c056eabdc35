//! Unknowns in groups, and equations over any number of groups.
//!
//! This is all that rank and solving see. They do not know whether a group is a body, a point or a radius. As a graph,
//! each group is a vertex, and each constraint is an edge that holds a few equations.

mod equations;
mod innocent;
mod jacobian;
mod repeats;
mod stresses;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use equations::{Equation, Level, Play, System};
pub(crate) use jacobian::{Errors, Jacobian, errors, evaluate};
pub(crate) use repeats::{Circuits, Redundancy, Repeat, Repeats, Stress};
pub(crate) use stresses::Stresses;
