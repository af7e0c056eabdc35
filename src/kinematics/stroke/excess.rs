//! Joints that stand outside their limits.

use itertools::iproduct;

use crate::{
    design::Coordinate,
    graph::EdgeIndex,
    model::{Linkage, Mechanism},
    space::Isometry,
    tuning::stroke::STILL,
};

/// A coordinate that is outside its limits. Both figures are in degrees, or in the design's lengths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excess {
    pub(crate) joint: EdgeIndex,
    pub(crate) coordinate: Coordinate,
    pub(crate) limits: [f64; 2],
    /// How far it is from the nearer limit.
    pub(crate) by: f64,
}

/// The degrees in a radian of turn, and the design's lengths in a unit of slide.
pub(super) fn units(mechanism: &Mechanism) -> [f64; 2] {
    [1.0_f64.to_degrees(), mechanism.scale.unit]
}

/// A turn and a slide of less only take up the slack.
pub(super) fn negligible(mechanism: &Mechanism) -> [f64; 2] {
    units(mechanism).map(|unit| unit * STILL * mechanism.tolerance)
}

/// Those of a linkage whose `mechanism` is at `poses`.
pub(super) fn excesses(linkage: &Linkage, mechanism: &Mechanism, poses: &[Isometry]) -> Vec<Excess> {
    let excess = |(joint, coordinate): (EdgeIndex, Coordinate)| {
        let limits @ [low, high] = linkage.edges[joint].constraint.limits_of(coordinate)?;
        let value = mechanism.coordinate(joint, coordinate, poses) * units(mechanism)[coordinate as usize];
        let by = (low - value).max(value - high);
        (by > negligible(mechanism)[coordinate as usize]).then_some(Excess { joint, coordinate, limits, by })
    };
    iproduct!(mechanism.constraint_edges(), Coordinate::BOTH).filter_map(excess).collect()
}
