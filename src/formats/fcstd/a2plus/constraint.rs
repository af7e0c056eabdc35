//! What each of A2plus's constraints holds.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DQuat, DVec3};

use super::parts::{Absent, Parts, feature};
use crate::{
    formats::{
        ReadError,
        assembly::{Assembly, BodyIndex, Frame, Relation, State, along, rotation, translation},
        fcstd::{
            brep::{Feature, Form},
            document::Object,
            library::Library,
        },
    },
    space::Isometry,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Read,
    /// Broken in the document itself, or suppressed and of no account.
    Dropped,
    /// Sound, but only FreeCAD can work out its geometry.
    NeedsKernel,
}

/// Why a constraint is left out, worded to follow its name.
enum Omission {
    Broken(String),
    NeedsKernel(String),
}

/// What a constraint takes from the element at one end.
#[derive(Clone, Copy)]
enum Need {
    Point,
    Axis,
    Circle,
    Plane,
}

pub(super) fn add(
    constraint: &Object,
    parts: &mut Parts,
    library: &mut Library,
    assembly: &mut Assembly,
) -> Result<Outcome, ReadError> {
    let document = library.main().clone();
    let ends = ["Object1", "Object2"].map(|key| document.get(constraint.text(key)?));
    let bodies = ends.iter().flatten().map(|part| parts.body(part, assembly)).collect::<Result<Vec<_>, _>>()?;
    let read = match ends {
        [Some(first), Some(second)] => read(constraint, [first, second], library)?,
        _ => Err(Omission::Broken("does not have a part at each end".into())),
    };
    let (outcome, why) = match read {
        Ok((relation, features)) => {
            let (relation, frames) = framed(constraint, relation, [bodies[0], bodies[1]], features, assembly);
            assembly.join(&constraint.item(), relation, frames, State::suppressed_if(constraint.is_suppressed()))?;
            return Ok(Outcome::Read);
        }
        Err(_) if constraint.is_suppressed() => return Ok(Outcome::Dropped),
        Err(Omission::Broken(why)) => (Outcome::Dropped, why),
        Err(Omission::NeedsKernel(why)) => {
            (Outcome::NeedsKernel, format!("{why}, which only the isostat add-on reads, inside FreeCAD"))
        }
    };
    assembly.leave_out(&constraint.item(), &why, &bodies);
    Ok(outcome)
}

/// Only the outer error is the file's.
fn read(
    constraint: &Object,
    ends: [&Object; 2],
    library: &mut Library,
) -> Result<Result<(Relation, [Feature; 2]), Omission>, ReadError> {
    let (relation, needs) = match relation(constraint) {
        Ok(found) => found,
        Err(omission) => return Ok(Err(omission)),
    };
    let mut picked = |end: usize, key| {
        let element = constraint.text(key).unwrap_or_default();
        let found = feature(ends[end], element, library)?;
        Ok::<_, ReadError>(needs[end].met_by(found, &format!("{element} of '{}'", ends[end].item().title())))
    };
    let (first, second) = (picked(0, "SubElement1")?, picked(1, "SubElement2")?);
    Ok(first.and_then(|first| Ok((relation, [first, second?]))))
}

/// What holds from the second element to the first, since A2plus measures from the second.
fn relation(constraint: &Object) -> Result<(Relation, [Need; 2]), Omission> {
    use Need::{Axis, Circle, Plane, Point};
    let offset = offset(constraint);
    let angle = constraint.number("angle").unwrap_or(0.0).abs().to_radians();
    let is_locked = constraint.text("lockRotation") == Some("true");
    Ok(match constraint.text("Type").unwrap_or_default() {
        "pointIdentity" | "sphereCenterIdent" => (Relation::Ball, [Point, Point]),
        "pointOnLine" => (Relation::PointFromAxis { distance: 0.0 }, [Point, Axis]),
        "pointOnPlane" => (Relation::PointInPlane { offset }, [Point, Plane]),
        "circularEdge" => (if is_locked { Relation::Fixed } else { Relation::Revolute }, [Circle, Circle]),
        "axial" => (if is_locked { Relation::Slider } else { Relation::Cylindrical }, [Axis, Axis]),
        "axisParallel" => (Relation::Parallel, [Axis, Axis]),
        "axisPlaneParallel" => (Relation::Perpendicular, [Axis, Plane]),
        "axisPlaneNormal" | "axisPlaneVertical" => (Relation::Parallel, [Axis, Plane]),
        "axisPlaneAngle" => (Relation::Angle { radians: FRAC_PI_2 + angle }, [Axis, Plane]),
        "planesParallel" => (Relation::Parallel, [Plane, Plane]),
        "plane" => (Relation::Planar { offset }, [Plane, Plane]),
        "angledPlanes" => (Relation::Angle { radians: angle }, [Plane, Plane]),
        "CenterOfMass" => return Err(Omission::NeedsKernel("joins the centres of area of two faces".into())),
        other => return Err(Omission::Broken(format!("is of the unknown type '{other}'"))),
    })
}

fn offset(constraint: &Object) -> f64 {
    constraint.number("offset").unwrap_or(0.0)
}

/// The relation with its frames: the second element's, then the first's. Axes that it holds parallel point the same way.
fn framed(
    constraint: &Object,
    mut relation: Relation,
    bodies: [BodyIndex; 2],
    features: [Feature; 2],
    assembly: &Assembly,
) -> (Relation, [Frame; 2]) {
    let [first, mut second] = [0, 1].map(|end| Frame {
        body: bodies[end],
        local: translation(features[end].point) * along(features[end].axis).unwrap_or(Isometry::IDENTITY),
    });
    let mut is_reversed = match constraint.text("directionConstraint") {
        // Early versions of A2plus could leave it to how the parts stand.
        Some("none") => assembly.relative([second, first]).direction(DVec3::Z).z < 0.0,
        direction => direction == Some("opposed"),
    };
    if relation == (Relation::Angle { radians: PI }) {
        (relation, is_reversed) = (Relation::Parallel, !is_reversed);
    }
    if is_reversed {
        second = second.then(rotation(DQuat::from_rotation_x(PI)));
    }
    if matches!(relation, Relation::Revolute | Relation::Fixed) {
        second = second.then(translation(offset(constraint) * DVec3::Z));
    }
    if matches!(relation, Relation::Fixed | Relation::Slider) {
        // A locked turn is held as it stands.
        let x = assembly.relative([second, first]).direction(DVec3::X);
        second = second.then(rotation(DQuat::from_rotation_z(x.y.atan2(x.x))));
    }
    (relation, [second, first])
}

impl Need {
    /// `element` names what was picked.
    fn met_by(self, found: Result<Feature, Absent>, element: &str) -> Result<Feature, Omission> {
        use Form::{Circle, Cone, Cylinder, Ellipse, Line, Plane, Sphere, Torus, Vertex};
        let (fits, noun): (fn(Form) -> bool, _) = match self {
            Self::Point => {
                (|form| matches!(form, Vertex | Circle(_) | Ellipse | Sphere(_)), "a vertex, a circle or a sphere")
            }
            Self::Axis => {
                (|form| matches!(form, Line | Circle(_) | Ellipse | Cylinder(_) | Cone | Torus), "straight or round")
            }
            Self::Circle => (|form| matches!(form, Circle(_) | Ellipse), "a circle"),
            Self::Plane => (|form| form == Plane, "flat"),
        };
        match found {
            Ok(feature) if fits(feature.form) => Ok(feature),
            Ok(Feature { form: Form::Curve | Form::Surface, .. }) => {
                Err(Omission::NeedsKernel(format!("is made on {element}, a spline or the like")))
            }
            Ok(_) => Err(Omission::Broken(format!("is made on {element}, which is not {noun}"))),
            Err(Absent::Lost) => Err(Omission::Broken(format!("is made on {element}, which is gone"))),
            Err(Absent::NotStored) => {
                Err(Omission::NeedsKernel(format!("is made on {element}, a shape that is not saved as text")))
            }
        }
    }
}
