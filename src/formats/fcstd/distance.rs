//! The Distance joint, whose constraint depends on the geometry of its two elements.

use itertools::iproduct;

use super::{brep::Form, library::Library, side::Side};
use crate::{
    formats::{ReadError, assembly::Relation},
    space::Isometry,
};

#[derive(Clone)]
pub(super) struct Reading {
    pub(super) relation: Relation,
    /// Whether the relation's first frame is the joint's second.
    pub(super) is_swapped: bool,
    /// What to tell the user, if the shapes did not settle it.
    pub(super) guess: Option<String>,
}

/// `relative` is where the second side stands in the first.
pub(super) fn read(
    sides: &[Side; 2],
    distance: f64,
    relative: Isometry,
    library: &mut Library,
) -> Result<Reading, ReadError> {
    let found = [form(&sides[0], library)?, form(&sides[1], library)?];
    let holds = |reading: &Reading| reading.relation.holds(reading.seen(relative));
    let stated = found[0].zip(found[1]).map(|((first, _), (second, _))| Reading::new([first, second], distance));
    if let Some(reading) = stated.clone().filter(holds) {
        return Ok(reading);
    }
    let [first, second] = [0, 1].map(|side| match found[side] {
        Some((form, Trust::Sure)) => vec![form],
        _ => likely(&sides[side].element),
    });
    let guess = |pair: [Form; 2]| {
        let mut reading = Reading::new(pair, distance);
        reading.relation = reading.relation.filled_in(reading.seen(relative));
        let [first, second] = pair.map(Form::noun);
        let why = if stated.is_some() { "whose linked shapes have changed" } else { "whose shapes could not be read" };
        Reading {
            guess: Some(format!("is a Distance joint {why}; it is taken to be between {first} and {second}")),
            ..reading
        }
    };
    let fitting = iproduct!(&first, &second).map(|(&first, &second)| guess([first, second])).find(holds);
    let likeliest = guess([first[0], second[0]]);
    Ok(fitting.or(stated).unwrap_or(likeliest))
}

#[derive(Clone, Copy)]
enum Trust {
    Sure,
    /// From a linked file that has changed since the joint was made.
    Stale,
}

fn form(side: &Side, library: &mut Library) -> Result<Option<(Form, Trust)>, ReadError> {
    if let [only] = likely(&side.element)[..] {
        return Ok(Some((only, Trust::Sure)));
    }
    let Some(object) = &side.object else { return Ok(None) };
    let Some(owner) = library.target(object)? else { return Ok(None) };
    let trust = if library.has_changed(&owner) { Trust::Stale } else { Trust::Sure };
    Ok(library.shape(&owner)?.ok().and_then(|shape| shape.form(&side.element)).map(|form| (form, trust)))
}

/// What an element of that name may be, the likeliest first. A radius that is not known is not a number.
fn likely(element: &str) -> Vec<Form> {
    match element.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "Vertex" => vec![Form::Vertex],
        "Edge" => vec![Form::Line, Form::Circle(f64::NAN)],
        "Face" => vec![Form::Plane, Form::Cylinder(f64::NAN)],
        _ => vec![Form::Whole],
    }
}

impl Reading {
    /// FreeCAD's own choice of constraint, and of the side that comes first.
    fn new(pair: [Form; 2], distance: f64) -> Self {
        use Form::{Circle, Curve, Cylinder, Ellipse, Line, Plane, Sphere, Torus, Vertex, Whole};
        let is_swapped = !pair.contains(&Whole) && pair[1].precedence() < pair[0].precedence();
        let [first, second] = if is_swapped { [pair[1], pair[0]] } else { pair };
        let with_radii = distance + first.radius() + second.radius();
        let relation = match (first, second) {
            (Vertex, Vertex) => Relation::PointFromPoint { distance: distance.max(0.0) },
            (Line | Circle(_), Line | Circle(_)) | (Cylinder(_), Cylinder(_) | Torus) => {
                Relation::AxisFromAxis { distance: with_radii }
            }
            (Line, Vertex) | (Cylinder(_), Sphere(_) | Vertex) | (Torus, Sphere(_)) => {
                Relation::PointFromAxis { distance: with_radii }
            }
            (Circle(_) | Ellipse | Curve, Vertex) => Relation::PointInPlane { offset: distance },
            (Plane, Sphere(_) | Vertex) => Relation::PointInPlane { offset: with_radii },
            (Plane, Line | Cylinder(_)) => Relation::LineInPlane { offset: with_radii },
            (Sphere(_), Sphere(_) | Vertex) => Relation::PointFromPoint { distance: with_radii },
            _ => Relation::Planar { offset: distance },
        };
        Self { relation, is_swapped, guess: None }
    }

    fn seen(&self, relative: Isometry) -> Isometry {
        if self.is_swapped { relative.inverse() } else { relative }
    }
}

impl Form {
    fn precedence(self) -> u8 {
        match self {
            Self::Plane => 0,
            Self::Cylinder(_) => 1,
            Self::Cone => 2,
            Self::Torus => 3,
            Self::Sphere(_) => 4,
            Self::Surface => 5,
            Self::Line => 6,
            Self::Circle(_) => 7,
            Self::Ellipse | Self::Curve => 8,
            Self::Vertex | Self::Whole => 9,
        }
    }

    fn radius(self) -> f64 {
        match self {
            Self::Cylinder(radius) | Self::Sphere(radius) | Self::Circle(radius) => radius,
            _ => 0.0,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Plane | Self::Whole => "a plane",
            Self::Cylinder(_) => "a cylinder",
            Self::Cone => "a cone",
            Self::Torus => "a torus",
            Self::Sphere(_) => "a sphere",
            Self::Surface => "a surface",
            Self::Line => "a line",
            Self::Circle(_) => "a circle",
            Self::Ellipse | Self::Curve => "a curve",
            Self::Vertex => "a point",
        }
    }
}
