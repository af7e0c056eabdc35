//! What a face, an edge or a vertex is, and where.

use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formats::fcstd) enum Form {
    Plane,
    /// With its radius, as for a sphere and a circle.
    Cylinder(f64),
    Cone,
    Torus,
    Sphere(f64),
    /// A spline or the like. It may be flat or round in all but name, which takes a kernel to tell.
    Surface,
    Line,
    Circle(f64),
    Ellipse,
    /// Likewise a spline or the like.
    Curve,
    Vertex,
    /// An object or a datum, with no element picked.
    Whole,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::formats::fcstd) struct Feature {
    pub(in crate::formats::fcstd) form: Form,
    /// Its centre, or a point of its plane or axis.
    pub(in crate::formats::fcstd) point: DVec3,
    /// The surface's or the curve's own, whichever way the face or the edge is turned.
    pub(in crate::formats::fcstd) axis: DVec3,
}

impl Feature {
    /// For a form that has no centre and no axis.
    pub(super) fn unplaced(form: Form) -> Self {
        Self { form, point: DVec3::ZERO, axis: DVec3::Z }
    }

    /// With its point slid as near to `target` as its form allows.
    pub(super) fn towards(self, target: DVec3) -> Self {
        let point = match self.form {
            Form::Plane => self.point + (target - self.point).reject_from(self.axis),
            Form::Line | Form::Cylinder(_) | Form::Cone | Form::Torus => {
                self.point + (target - self.point).project_onto(self.axis)
            }
            _ => self.point,
        };
        Self { point, ..self }
    }
}
