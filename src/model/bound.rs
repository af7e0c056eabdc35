//! A constraint bound to where its bodies stand: its elements in the world, and what it holds them to.

use std::sync::Arc;

use glam::{DQuat, DVec3};

use super::{frame::Frame, linkage::Edge};
use crate::{
    design::{Accuracy, Condition, Conditions, Coordinate, Element, Family, Measure, Sense, Side, Space},
    graph::VertexIndex,
    space::{Isometry, Wrench, from_columns},
    tuning::scale::LEAST_FORCE,
};

/// Which of the two mirror-image solutions of a distance or an angle is meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Branch {
    /// The sign of the measure as the bodies stood. A search may give it up.
    Standing(f64),
    /// Whichever is nearer.
    Nearer,
    /// The sign along the second element's normal, which the design gives.
    FromSecond(f64),
    /// The sign along the first element's normal, which the design gives.
    FromFirst(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct BoundConstraint {
    pub(crate) ends: [VertexIndex; 2],
    pub(crate) frames: [Frame; 2],
    /// None, once it is left out of a conflict.
    pub(crate) conditions: Conditions,
    /// A distance, an angle in radians, a lead, a ratio or a radius.
    pub(crate) target: f64,
    pub(crate) branch: Branch,
    /// 1 if the directions must point the same way, and -1 if opposite ways.
    pub(crate) sense: Option<f64>,
    /// Whether `NoTurn` is also met with the axis reversed, and with the reference reversed.
    pub(crate) reversible: [bool; 2],
    pub(crate) clearance: Option<f64>,
    /// The low and high limit of its turn, in radians, and of its slide.
    pub(crate) limits: [Option<[f64; 2]>; 2],
    /// The angle between the frames at which the turn is zero.
    pub(super) zero: f64,
    /// Where the turn, or the two bearings of a mesh, were last seen. They are read as near to that, and never wrap.
    pub(super) windings: [f64; 2],
    /// What a thread, a mesh or a rack holds constant.
    pub(super) held: f64,
    /// The sine below which `SkewGap` takes its lines for parallel.
    pub(super) parallel_below: f64,
    /// Whether its points say where it acts. An angular mate acts nowhere, and so does `fixed` without geometry.
    pub(crate) anchored: bool,
    /// The numbers of an `angular` or `blind` constraint; and, in 2D and 3D, the same as a wrench.
    pub(super) row: Option<Arc<[f64]>>,
    pub(super) wrench: Wrench,
}

impl BoundConstraint {
    pub(super) fn new(edge: &Edge, space: Space, accuracy: Accuracy) -> Self {
        let constraint = edge.constraint;
        let elements = constraint.geometry.as_deref().copied().unwrap_or_default();
        let conditions = constraint.conditions(space);
        let turn_limits = constraint.limits_of(Coordinate::Turn).map(|limits| limits.map(f64::to_radians));
        let mut bound = Self {
            ends: edge.ends,
            frames: [0, 1].map(|side| Frame::of(&elements[side], Isometry::of(edge.bodies[side]), space)),
            conditions,
            target: 0.0,
            branch: Branch::Standing(1.0),
            sense: constraint.sense.map(|sense| if sense == Sense::Aligned { 1.0 } else { -1.0 }),
            reversible: [false; 2],
            clearance: constraint.clearance.or(accuracy.clearance),
            limits: [turn_limits, constraint.limits_of(Coordinate::Slide)],
            zero: 0.0,
            windings: [0.0; 2],
            held: 0.0,
            parallel_below: accuracy.tolerance,
            anchored: constraint.geometry.is_some() && !conditions.iter().all(|c| c.is_angular()),
            row: constraint.row.as_deref().map(Arc::from),
            wrench: Wrench::default(),
        };
        if conditions.contains(&Condition::NoTurn) {
            bound.hold_turn(&elements, space);
        }
        if constraint.geometry.is_none() {
            bound.frames[1].point = bound.frames[0].point;
        }
        if bound.row.is_some() && space.dimension().is_some() {
            bound.locate_row(space);
        }
        let reference = |element: &Element| if space == Space::Planar { element.direction } else { element.reference };
        bound.find_zero(elements.iter().all(|element| reference(element).is_some()), space);
        bound.aim(constraint.value, space);
        if let Some(side) = constraint.side {
            let sign = if side == Side::Front { 1.0 } else { -1.0 };
            let both_are_planes = constraint.kind.family() == Family::FaceMate || conditions[0] == Condition::Parallel;
            bound.branch = if both_are_planes { Branch::FromFirst(sign) } else { Branch::FromSecond(sign) };
        }
        bound
    }

    /// Without references the turn is zero as the bodies stand. With them it is read within its limits, if it can be.
    fn find_zero(&mut self, is_referenced: bool, space: Space) {
        let turn = self.coordinate(Coordinate::Turn, &self.frames, space).residual;
        if !is_referenced {
            self.zero = turn;
        } else if let Some([low, high]) = self.limits[0] {
            self.windings[0] = if (low..=high).contains(&turn) { turn } else { low.midpoint(high) };
        }
    }

    /// Completes the second frame from how the bodies stand, wherever the elements leave it open.
    fn hold_turn(&mut self, elements: &[Element; 2], space: Space) {
        let directed = elements.iter().all(|element| element.direction.is_some());
        let referenced = directed && space == Space::Spatial && elements.iter().all(|e| e.reference.is_some());
        let is_free = self.sense.is_none();
        self.reversible = [directed && is_free, is_free && (referenced || (directed && space == Space::Planar))];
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
        let (moment, force) = from_columns(self.row.as_deref().unwrap_or_default(), space);
        let largest = moment.abs().max(force.abs()).max_element();
        let (moment, force) = (moment / largest, force / largest);
        self.anchored = force.length() > LEAST_FORCE;
        let point = if self.anchored { force.cross(moment) / force.length_squared() } else { DVec3::ZERO };
        self.frames.iter_mut().for_each(|frame| frame.point = point);
        self.wrench = Wrench { moment, force };
    }

    /// Takes the side, and the value if none is given, from how the bodies stand.
    fn aim(&mut self, value: Option<f64>, space: Space) {
        let Some((condition, measure)) = self.conditions.iter().find_map(|&c| Some((c, c.measure()?))) else { return };
        let mut standing = 0.0;
        self.state(condition, &self.frames, space, &mut |row| standing = row.residual);
        self.branch = Branch::Standing(if standing < 0.0 { -1.0 } else { 1.0 });
        self.target = match (value, measure) {
            (Some(degrees), Measure::Degrees { .. }) => degrees.to_radians(),
            (Some(value), _) => value,
            (None, _) => standing.abs(),
        };
    }

    /// The same elements under other conditions.
    pub(crate) fn only(&self, conditions: &[Condition]) -> Self {
        Self { conditions: conditions.iter().copied().collect(), ..self.clone() }
    }

    /// `target`, where that is a length.
    pub(super) fn length(&self) -> Option<f64> {
        let is_length =
            |c: &Condition| matches!(c.measure(), Some(Measure::Distance | Measure::Lead | Measure::Radius));
        self.conditions.iter().any(is_length).then_some(self.target)
    }

    /// Restates it with `origin` as the origin and `unit` as the unit of length.
    pub(super) fn rescale(&mut self, origin: DVec3, unit: f64) {
        self.frames.iter_mut().for_each(|frame| frame.point = (frame.point - origin) / unit);
        self.target = self.length().map_or(self.target, |length| length / unit);
        self.clearance = self.clearance.map(|clearance| clearance / unit);
        self.limits[1] = self.limits[1].map(|limits| limits.map(|limit| limit / unit));
        self.wrench.moment = self.wrench.moment_about(origin) / unit;
    }

    /// `poses` are the displacements of all the vertices.
    pub(crate) fn frames_at(&self, poses: &[Isometry]) -> [Frame; 2] {
        [self.frames[0].moved(poses[self.ends[0]]), self.frames[1].moved(poses[self.ends[1]])]
    }
}
