//! The origin and the unit of length in which a linkage is analysed, so that no answer depends on the design's own.

use glam::DVec3;
use smallvec::SmallVec;

use super::bound::BoundConstraint;
use crate::{
    graph::VertexIndex,
    space::{Isometry, Twist},
    tuning::scale::{ARMS_AN_OUTLIER, DUST, LEAST_UNIT, ROUNDING, SAME_POINT, UNIT_IN_BODY_RADII},
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// In the world.
    pub(crate) origin: DVec3,
    /// In the design's unit.
    pub(crate) unit: f64,
    /// The length that the tolerance is relative to, in `unit`s.
    pub(crate) size: f64,
    /// The largest coordinates that a body gives an element, in the design's unit. Files round relative to these.
    arm: f64,
}

/// A better scale for some constraints, in terms of the one that they are in.
pub(super) struct Rescaling {
    pub(super) origin: DVec3,
    pub(super) unit: f64,
    /// The middle of each vertex's constraints.
    pub(super) centres: Vec<DVec3>,
}

impl Scale {
    /// The design's own.
    pub(super) fn world(arm: f64) -> Self {
        Self { origin: DVec3::ZERO, unit: 1.0, size: 1.0, arm }
    }

    /// The length that the design's numbers are rounded against, in `unit`s.
    pub(crate) fn arm(&self) -> f64 {
        self.arm / self.unit
    }

    pub(crate) fn twist_in_world(&self, twist: Twist) -> Twist {
        Twist::through(self.origin, twist.angular, twist.linear * self.unit)
    }

    pub(crate) fn shift_in_world(&self, shift: Isometry) -> Isometry {
        Isometry::about(self.origin, shift.rotation, shift.translation * self.unit)
    }

    /// Centres itself on the constraints, and takes their extent as its unit. They must then be rescaled to match.
    pub(super) fn fit(&mut self, constraints: &[BoundConstraint], vertices: usize, tolerance: f64) -> Rescaling {
        let any_anchored = anchors(constraints).next().is_some();
        let located = || active(constraints).filter(|constraint| constraint.anchored || !any_anchored);
        let origin = located().flat_map(|c| c.frames.map(|frame| frame.point)).sum::<DVec3>()
            / (2 * located().count()).max(1) as f64;

        let mut sums = vec![(DVec3::ZERO, 0.0); vertices];
        for (end, point) in anchors(constraints) {
            sums[end] = (sums[end].0 + point, sums[end].1 + 1.0);
        }
        let centres: Vec<_> = sums.iter().map(|&(sum, count)| if count > 0.0 { sum / count } else { origin }).collect();
        let (unit, size) = self.extent(constraints, origin, &centres, tolerance);
        (self.origin, self.unit, self.size) = (self.origin + origin * self.unit, self.unit * unit, size / unit);
        Rescaling { origin, unit, centres }
    }

    /// The new unit of length, and the size against which an open constraint is measured.
    fn extent(&self, constraints: &[BoundConstraint], origin: DVec3, centres: &[DVec3], tolerance: f64) -> (f64, f64) {
        let (mut radius, mut arms) = (0.0_f64, SmallVec::<[f64; 16]>::new());
        for (end, point) in anchors(constraints) {
            radius = radius.max(point.distance_squared(origin));
            arms.push(point.distance_squared(centres[end]));
        }
        // One long base would outweigh thousands of small parts.
        let usual = arms.len() - arms.len() / ARMS_AN_OUTLIER;
        if usual < arms.len() {
            arms.select_nth_unstable_by(usual, f64::total_cmp);
        }
        let (mut body_squares, count) = (arms[..usual].iter().sum::<f64>(), usual as f64);
        for half in constraints.iter().filter_map(BoundConstraint::length).map(|length| length / 2.0) {
            (radius, body_squares) = (radius.max(half * half), body_squares + half * half);
        }
        let (radius, body_radius) = (radius.sqrt(), (body_squares / count).sqrt());

        let arm = self.arm();
        let reach = (self.origin / self.unit + origin).length();
        let noise = (arm * tolerance / SAME_POINT).max(reach * ROUNDING).max(DUST / self.unit);
        if radius <= noise {
            // The points are one, and their differences must not be scaled up into geometry.
            let size = SAME_POINT * noise / tolerance;
            let size = if arm > noise { size } else { size.max(self.unit.recip()) };
            return (size, size);
        }
        let unit = match body_radius > noise {
            true => (UNIT_IN_BODY_RADII * body_radius).clamp(radius * LEAST_UNIT, radius),
            false => radius,
        };
        // A lone constraint is in no loop, and so is measured against its bodies.
        (unit, if active(constraints).count() == 1 { radius.max(arm) } else { radius })
    }
}

fn active(constraints: &[BoundConstraint]) -> impl Iterator<Item = &BoundConstraint> {
    constraints.iter().filter(|constraint| !constraint.conditions.is_empty())
}

fn anchors(constraints: &[BoundConstraint]) -> impl Iterator<Item = (VertexIndex, DVec3)> {
    let anchored = active(constraints).filter(|constraint| constraint.anchored);
    anchored.flat_map(|constraint| [0, 1].map(|side| (constraint.ends[side], constraint.frames[side].point)))
}
