//! The one piece of geometry that an engineer sees in a constraint: its axis, its centre, its normal, or the bar itself.

use glam::DVec3;

use crate::{
    design::{Condition, Space},
    kinematics::{
        placement::Subject,
        reading::{Mark, MarkRole},
    },
    model::{BoundConstraint, Mechanism},
    space::Wrench,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Feature {
    /// The way that it points.
    pub(super) direction: Option<DVec3>,
    /// Where it is, if that matters to it.
    pub(super) locus: Option<Locus>,
    pub(super) subject: Subject,
}

/// A point, or the line through it along `along`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Locus {
    pub(super) point: DVec3,
    pub(super) along: Option<DVec3>,
}

impl Locus {
    pub(super) fn mark(self, role: MarkRole) -> Mark {
        Mark { role, point: self.point, along: self.along, label: None, edges: Vec::new() }
    }
}

impl Feature {
    const NONE: Self = Self { direction: None, locus: None, subject: Subject::Geometry };

    pub(super) fn of(constraint: &BoundConstraint, mechanism: &Mechanism) -> Self {
        use Condition::*;
        let [first, second] = &constraint.frames;
        let only_row = || {
            let mut row = Wrench::default();
            mechanism.wrenches(constraint, |wrench| row = wrench);
            row
        };
        let line_of_action = || {
            let row = only_row();
            let along = row.force.normalize();
            Self::line(
                first.point + along.cross(row.moment_about(first.point)) / row.force.length(),
                along,
                Subject::Lines,
            )
        };
        match (&constraint.conditions[..], mechanism.space) {
            (_, Space::Abstract { .. }) | ([NoTurn, SamePoint] | [Mesh | Roll], _) => Self::NONE,
            ([SamePoint] | [Square, SamePoint], _) => Self::point(first.point),
            ([Parallel | Square | Angle | AngularRow], Space::Planar) => Self::NONE,
            // A point on a 2D line shows the line, but pushes along its normal.
            ([OnLine | LineGap], Space::Planar) => {
                Self { direction: Some(second.axis), subject: Subject::Axes, ..line_of_action() }
            }
            ([Parallel, _], Space::Planar) | ([NoTurn, _] | [Parallel], _) => Self::heading(second.axis, Subject::Axes),
            ([Parallel | Square, OnPlane | PlaneGap], _) => Self::heading(second.axis, Subject::Normals),
            ([Parallel, ..] | [OnLine], _) => Self::line(second.point, second.axis, Subject::Axes),
            ([OnPlane | PlaneGap], _) => Self { subject: Subject::Normals, ..line_of_action() },
            _ if constraint.anchored => line_of_action(),
            _ => Self::heading(only_row().moment.normalize(), Subject::Directions),
        }
    }

    /// Whether its locus is a line along which it pushes.
    pub(super) fn pushes(&self) -> bool {
        self.locus.is_some_and(|locus| {
            locus.along.is_some() && (self.subject != Subject::Axes || locus.along != self.direction)
        })
    }

    pub(super) fn point(point: DVec3) -> Self {
        Self { direction: None, locus: Some(Locus { point, along: None }), subject: Subject::Points }
    }

    pub(super) fn line(point: DVec3, along: DVec3, subject: Subject) -> Self {
        Self { direction: Some(along), locus: Some(Locus { point, along: Some(along) }), subject }
    }

    fn heading(direction: DVec3, subject: Subject) -> Self {
        Self { direction: Some(direction), locus: None, subject }
    }
}
