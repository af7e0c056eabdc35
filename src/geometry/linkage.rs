//! What the geometry is asked about.

use crate::design::{Body, Constraint, Space};

/// Connected bodies and the constraints between them: as a rule, one 2-connected block of a design.
///
/// Results depend on the numbering only through rounding. To be repeatable to the last bit, number the vertices
/// as the joints first mention them.
#[derive(Clone, Debug)]
pub(crate) struct Linkage<'a> {
    pub(crate) space: Space,
    pub(crate) tolerance: f64,
    /// All grounded bodies are one vertex. A constraint between two of them is a linkage of that vertex alone.
    pub(crate) vertices: usize,
    /// In document order. Each has geometry, and none is suppressed.
    pub(crate) joints: Vec<Joint<'a>>,
}

/// A constraint in its linkage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint<'a> {
    pub(crate) constraint: &'a Constraint,
    pub(crate) bodies: [&'a Body; 2],
    /// The vertices of `bodies`.
    pub(crate) ends: [u32; 2],
}
