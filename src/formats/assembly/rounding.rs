//! Clears what composing poses leaves in place of zeros, so that a converted design reads as it was drawn.

use glam::DVec3;

use crate::design::{Coordinates, Design};

/// Relative to the design's size for a point, and to 1 for a direction.
const ROUNDING: f64 = 1e-13;

pub(super) fn clear(design: &mut Design) {
    let size = points(design).map(|point| point.vector().abs().max_element()).fold(0.0, f64::max);
    points(design).for_each(|point| clear_below(point, ROUNDING * size));
    let elements = design.constraints.iter_mut().flat_map(|constraint| constraint.geometry.as_deref_mut()).flatten();
    let directions = elements.flat_map(|element| element.direction.iter_mut().chain(&mut element.reference));
    directions.for_each(|direction| clear_below(direction, ROUNDING));
}

fn points(design: &mut Design) -> impl Iterator<Item = &mut Coordinates> {
    let positions = design.bodies.iter_mut().filter_map(|body| body.pose.as_mut()?.position.as_mut());
    let elements = design.constraints.iter_mut().flat_map(|constraint| constraint.geometry.as_deref_mut()).flatten();
    positions.chain(elements.filter_map(|element| element.point.as_mut()))
}

fn clear_below(coordinates: &mut Coordinates, least: f64) {
    let vector = coordinates.vector();
    *coordinates = DVec3::select(vector.abs().cmple(DVec3::splat(least)), DVec3::ZERO, vector).into();
}
