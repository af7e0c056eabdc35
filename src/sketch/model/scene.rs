//! A sketch's elements as shapes, and its constraints as conditions on them. Making these is what validates a sketch.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    condition::{Condition, Quantity},
    operand::{Class, Operand, Part},
    relation::{gauge, refraction, relation, together},
    shape::Shape,
    view::View,
};
use crate::{
    design::{Id, Invalid},
    linalg::WIDTH,
    sketch::document::{Magnitude, SketchConstraint, SketchConstraintKind as Kind, SketchElement, SketchElementKind},
    tuning::sketch::{FARTHEST, MOST_POLES_TO_SLIDE_ON, VANISHING},
};

const BUILT_IN: [(&str, SketchElementKind, &[f64], f64); 3] = [
    ("origin", SketchElementKind::Point, &[0.0, 0.0], 0.0),
    ("x-axis", SketchElementKind::Line, &[0.0, 0.0, 1.0, 0.0], 1.0),
    ("y-axis", SketchElementKind::Line, &[0.0, 0.0, 0.0, 1.0], 1.0),
];

pub(crate) struct Scene {
    pub(in crate::sketch) shapes: Vec<Shape>,
    by_id: FxHashMap<Id, usize>,
    /// The length that is scaled to 1: the mean size of an element.
    pub(in crate::sketch) unit: f64,
}

pub(in crate::sketch) type Operands = SmallVec<[Operand; 3]>;

/// A constraint's meaning.
pub(in crate::sketch) struct Meaning {
    pub(in crate::sketch) conditions: Vec<Condition>,
    /// What a dimension measures. Its target is the sum at a value of zero.
    pub(in crate::sketch) gauge: Option<Condition>,
    pub(in crate::sketch) footing: Footing,
}

/// How a constraint stands to geometry that is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::sketch) enum Footing {
    Known,
    /// Its slopes are the same wherever that geometry is. So it counts, and is taken to hold as the sketch stands.
    Held,
    /// Even its slopes are not known, so it is left out.
    Lacking,
}

impl Scene {
    pub(crate) fn new(elements: &[SketchElement]) -> Result<Self, Invalid> {
        let mut by_id: FxHashMap<Id, usize> =
            BUILT_IN.iter().zip(elements.len()..).map(|(&(id, ..), shape)| (id.into(), shape)).collect();
        let admit = |(index, element): (usize, &SketchElement)| {
            let shape = match by_id.insert(element.id.clone(), index) {
                _ if element.id.is_empty() || element.id.contains('.') => {
                    Err(Invalid::new("an element's id cannot be empty or have a full stop").within("id"))
                }
                Some(_) => Err(Invalid::new(format!("there is already an element '{}'", element.id)).within("id")),
                None => Shape::new(element),
            };
            shape.map_err(|invalid| invalid.in_item("elements", index))
        };
        let mut shapes: Vec<_> = elements.iter().enumerate().map(admit).collect::<Result<_, _>>()?;
        let moves = |element: &SketchElement| !element.external && element.kind != SketchElementKind::Unknown;
        let unit =
            typical_size(shapes.iter().zip(elements).filter(|(_, element)| moves(element)).map(|(shape, _)| shape));
        let mut next = 0;
        for (shape, element) in shapes.iter_mut().zip(elements) {
            shape.scale(unit);
            if moves(element) {
                shape.column = Some(next);
                next += shape.numbers.len().next_multiple_of(WIDTH);
            }
        }
        shapes.extend(BUILT_IN.map(|(_, kind, numbers, reach)| Shape::fixed(kind, numbers, reach)));
        Ok(Self { shapes, by_id, unit })
    }

    /// Whether a constraint could be added to these elements.
    pub(crate) fn admits(&self, constraint: &SketchConstraint) -> Result<(), Invalid> {
        self.meaning(constraint, &self.operands(constraint)?).map(drop)
    }

    pub(in crate::sketch) fn drawn(&self) -> View<'_> {
        View::drawn(&self.shapes)
    }

    pub(in crate::sketch) fn operand(&self, text: &str) -> Result<Operand, Invalid> {
        let (id, part) = text.split_once('.').map_or((text, None), |(id, part)| (id, Some(part)));
        let known = || self.by_id.keys().map(Id::as_str);
        let shape = *self.by_id.get(id).ok_or_else(|| Invalid::unknown("element", id, known()))?;
        let Some(name) = part else { return Ok(Operand { shape, part: Part::Whole }) };
        let noun = self.shapes[shape].kind.noun();
        let missing = |parts| Invalid::new(format!("the {noun} '{id}' has no part '{name}'; it has {parts}"));
        Ok(Operand { shape, part: Part::of(&self.shapes[shape], name).map_err(missing)? })
    }

    /// A point whose place is known.
    pub(in crate::sketch) fn point(&self, text: &str) -> Result<Operand, Invalid> {
        let operand = self.operand(text)?;
        match (operand.class(&self.shapes), self.shapes[operand.shape].kind) {
            (_, SketchElementKind::Unknown) => Err(Invalid::new(format!("the place of '{text}' is not known"))),
            (Class::Point, _) => Ok(operand),
            _ => Err(Invalid::new(format!("'{text}' is no point; name one of its parts, such as its start or centre"))),
        }
    }

    pub(in crate::sketch) fn operands(&self, constraint: &SketchConstraint) -> Result<Operands, Invalid> {
        let read = |(index, text): (usize, &Id)| self.operand(text).map_err(|invalid| invalid.in_item("on", index));
        constraint.on.iter().enumerate().map(read).collect()
    }

    pub(in crate::sketch) fn meaning(&self, constraint: &SketchConstraint, on: &[Operand]) -> Result<Meaning, Invalid> {
        let (kind, value, drawn) = (constraint.kind, checked_value(constraint)?, self.drawn());
        let gauge = gauge(kind, on, drawn);
        let conditions = match (&gauge, on) {
            // A gap has no slope at zero, where it takes two freedoms and not one.
            (Some(gauge), &[a, b]) if value == 0.0 && matches!(gauge.terms[..], [(_, Quantity::Gap(..))]) => {
                Some(together(a, b).into())
            }
            (Some(gauge), _) => Some(vec![gauge.clone().equal_to(gauge.target + value / self.scale_of(gauge))]),
            (None, _) if kind == Kind::Refraction => refraction(on, value, drawn).map(|condition| vec![condition]),
            (None, _) => relation(kind, on, drawn),
        };
        let misfit = || Invalid::new(format!("this {} must be on {}", kind.noun(), kind.takes())).within("on");
        let mut conditions = conditions.ok_or_else(misfit)?;
        let mut footing = Footing::Known;
        for condition in &mut conditions {
            let own = self.footing(condition)?;
            if own == Footing::Held {
                *condition = condition.clone().held(drawn);
            }
            footing = footing.max(own);
        }
        Ok(Meaning { conditions, gauge: gauge.filter(|_| footing == Footing::Known), footing })
    }

    fn footing(&self, condition: &Condition) -> Result<Footing, Invalid> {
        let mut footing = Footing::Known;
        for &(_, quantity) in &condition.terms {
            if let Quantity::Offset(at, curve) | Quantity::Bearing(curve, at) | Quantity::Incidence(at, curve) =
                quantity
                && at.shape != curve.shape
                && self.shapes[curve.shape].basis.as_ref().is_some_and(|basis| basis.poles > MOST_POLES_TO_SLIDE_ON)
            {
                let cause = format!("a point can slide only on a spline of at most {MOST_POLES_TO_SLIDE_ON} poles");
                return Err(Invalid::new(cause).within("on"));
            }
            let unknown = quantity.shapes().map(|shape| self.shapes[shape].kind == SketchElementKind::Unknown);
            footing = footing.max(match unknown {
                [false, false, false] => Footing::Known,
                [true, true, true] => Footing::Held,
                _ => Footing::Lacking,
            });
        }
        Ok(footing)
    }

    /// What a sum of 1 is in the sketch's own terms.
    pub(in crate::sketch) fn scale_of(&self, gauge: &Condition) -> f64 {
        if gauge.period.is_some() { 1.0_f64.to_degrees() } else { self.unit }
    }

    /// The value of a dimension. Of the angles that are the same, it is the one nearest to the value that it has.
    pub(in crate::sketch) fn reading(&self, constraint: &SketchConstraint, gauge: &Condition, view: View) -> f64 {
        let scale = self.scale_of(gauge);
        let is_sweep = matches!(gauge.terms[..], [(_, Quantity::Sweep(_))]);
        let near = if is_sweep { 180.0 } else { constraint.value.filter(|_| gauge.period.is_some()).unwrap_or(0.0) };
        let value = near + scale * gauge.clone().equal_to(gauge.target + near / scale).excess(view).value;
        if constraint.kind.magnitude() == Some(Magnitude::Length) { value.abs() } else { value }
    }
}

/// Zero where there is none.
fn checked_value(constraint: &SketchConstraint) -> Result<f64, Invalid> {
    let (noun, refuse) = (constraint.kind.noun(), |key: &str, cause: String| Err(Invalid::new(cause).within(key)));
    match (constraint.kind.magnitude(), constraint.value) {
        (None, Some(_)) => refuse("value", format!("this {noun} takes no value")),
        (None, None) if constraint.reference => refuse("reference", format!("this {noun} has nothing to measure")),
        (Some(_), None) if !constraint.reference => Err(Invalid::new(format!("this {noun} needs the key 'value'"))),
        (_, Some(value)) if !(-FARTHEST..=FARTHEST).contains(&value) => {
            refuse("value", format!("expected a number no larger than {FARTHEST:e}"))
        }
        (Some(Magnitude::Length | Magnitude::Ratio), Some(value)) if value < 0.0 => {
            refuse("value", format!("this {noun} cannot be negative"))
        }
        (_, value) => Ok(value.unwrap_or(0.0)),
    }
}

/// The mean reach of the curves, or among points alone the mean step from each to the next.
fn typical_size<'a>(shapes: impl Iterator<Item = &'a Shape> + Clone) -> f64 {
    fn mean(sizes: impl Iterator<Item = f64>) -> Option<f64> {
        let (sum, count) =
            sizes.filter(|&size| size > VANISHING).fold((0.0, 0.0), |(sum, n), size| (sum + size, n + 1.0));
        (count > 0.0).then(|| sum / count)
    }
    let places = shapes.clone().map(|shape| glam::DVec2::from_slice(&shape.numbers));
    let steps = || mean(places.clone().zip(places.clone().skip(1)).map(|(from, to)| from.distance(to)));
    mean(shapes.map(|shape| shape.reach)).or_else(steps).unwrap_or(1.0)
}
