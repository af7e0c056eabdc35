//! A constraint bound to where its bodies stand: its elements in the world, and what it holds them to.

use glam::{DQuat, DVec3};

use super::{
    Isometry, Joint,
    screw::{Wrench, from_columns},
};
use crate::design::{Condition, Element, Measure, Space};

/// An element's point, with its direction and a unit vector across that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) point: DVec3,
    pub(super) axis: DVec3,
    pub(super) across: DVec3,
}

impl Frame {
    fn of(element: &Element, pose: Isometry, space: Space) -> Self {
        let axis = element.direction.map_or(DVec3::X, |direction| direction.unit());
        let across = match (space, element.reference) {
            (Space::Planar, _) => Some(DVec3::Z.cross(axis)),
            (_, reference) => reference.and_then(|r| axis.cross(r.unit()).cross(axis).try_normalize()),
        };
        let point = element.point.map_or(DVec3::ZERO, |point| point.vector());
        Self { point, axis, across: across.unwrap_or_else(|| axis.any_orthonormal_vector()) }.moved(pose)
    }

    pub(super) fn third(&self) -> DVec3 {
        self.axis.cross(self.across)
    }

    pub(super) fn moved(&self, by: Isometry) -> Self {
        Self { point: by.point(self.point), axis: by.direction(self.axis), across: by.direction(self.across) }
    }
}

/// Which of the two mirror-image solutions of a distance or an angle is meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Positive,
    Negative,
    Nearer,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mate<'a> {
    pub(super) ends: [usize; 2],
    pub(super) frames: [Frame; 2],
    pub(super) conditions: &'static [Condition],
    /// A distance, an angle in radians, or a lead.
    pub(super) target: f64,
    pub(super) side: Side,
    /// Whether `NoTurn` is also met with the axis reversed, and with the reference reversed.
    pub(super) reversible: [bool; 2],
    /// The sine below which `SkewGap` takes its lines for parallel.
    pub(super) parallel_below: f64,
    /// Whether its points say where it acts. An angular mate acts nowhere, and so does `fixed` without geometry.
    pub(super) anchored: bool,
    /// The numbers of an `angular` or `blind` constraint; and, in 2D and 3D, the same as a wrench.
    pub(super) row: &'a [f64],
    pub(super) wrench: Wrench,
}

impl<'a> Mate<'a> {
    pub(super) fn bind(joint: &Joint<'a>, space: Space, tolerance: f64) -> Self {
        let constraint = joint.constraint;
        let elements = constraint.geometry.as_deref().copied().unwrap_or_default();
        let conditions = constraint.conditions(space);
        let mut mate = Self {
            ends: joint.ends.map(|end| end as usize),
            frames: [0, 1].map(|side| Frame::of(&elements[side], Isometry::of(joint.bodies[side]), space)),
            conditions,
            target: 0.0,
            side: Side::Positive,
            reversible: [false; 2],
            parallel_below: tolerance,
            anchored: constraint.geometry.is_some() && !conditions.iter().all(|c| c.is_angular()),
            row: constraint.row.as_deref().unwrap_or_default(),
            wrench: Wrench::default(),
        };
        if conditions.contains(&Condition::NoTurn) {
            mate.hold_turn(&elements, space);
        }
        if constraint.geometry.is_none() {
            mate.frames[1].point = mate.frames[0].point;
        }
        if !mate.row.is_empty() && space.dimension().is_some() {
            mate.locate_row(space);
        }
        mate.aim(constraint.value, space);
        mate
    }

    /// Completes the second frame from how the bodies stand, wherever the elements leave it open.
    fn hold_turn(&mut self, elements: &[Element; 2], space: Space) {
        let directed = elements.iter().all(|element| element.direction.is_some());
        let referenced = directed && space == Space::Spatial && elements.iter().all(|e| e.reference.is_some());
        self.reversible = [directed, referenced || (directed && space == Space::Planar)];
        let [first, second] = &mut self.frames;
        if elements[0].direction.is_none() {
            (first.axis, first.across) = (second.axis, second.across);
        } else if elements[1].direction.is_none() {
            (second.axis, second.across) = (first.axis, first.across);
        } else if !referenced && space == Space::Spatial {
            let nearer = second.axis * first.axis.dot(second.axis).signum();
            let across = DQuat::from_rotation_arc(first.axis, nearer) * first.across;
            second.across = across.reject_from_normalized(second.axis).normalize();
        }
    }

    /// A row that pushes acts along a line, whose point nearest the origin stands in for its elements.
    fn locate_row(&mut self, space: Space) {
        let (moment, force) = from_columns(self.row, space);
        let largest = moment.abs().max(force.abs()).max_element();
        let (moment, force) = (moment / largest, force / largest);
        self.anchored = force.length() > 1e-9;
        let point = if self.anchored { force.cross(moment) / force.length_squared() } else { DVec3::ZERO };
        self.frames.iter_mut().for_each(|frame| frame.point = point);
        self.wrench = Wrench { moment, force };
    }

    /// Takes the side, and the value if none is given, from how the bodies stand.
    fn aim(&mut self, value: Option<f64>, space: Space) {
        let Some((condition, measure)) = self.conditions.iter().find_map(|&c| Some((c, c.measure()?))) else { return };
        let mut standing = 0.0;
        self.state(condition, &self.frames, space, &mut |equation| standing = equation.residual);
        self.side = if standing < 0.0 { Side::Negative } else { Side::Positive };
        self.target = match (value, measure) {
            (Some(degrees), Measure::Degrees { .. }) => degrees.to_radians(),
            (Some(length), _) => length,
            (None, _) => standing.abs(),
        };
    }

    /// `target`, where that is a length.
    pub(super) fn length(&self) -> Option<f64> {
        let is_length = |c: &Condition| matches!(c.measure(), Some(Measure::Distance | Measure::Lead));
        self.conditions.iter().any(is_length).then_some(self.target)
    }

    /// Restates it with `origin` as the origin and `unit` as the unit of length.
    pub(super) fn rescale(&mut self, origin: DVec3, unit: f64) {
        self.frames.iter_mut().for_each(|frame| frame.point = (frame.point - origin) / unit);
        self.target = self.length().map_or(self.target, |length| length / unit);
        self.wrench.moment = self.wrench.moment_about(origin) / unit;
    }

    pub(super) fn frames_at(&self, poses: &[Isometry]) -> [Frame; 2] {
        [0, 1].map(|side| self.frames[side].moved(poses[self.ends[side]]))
    }
}
