//! An element as numbers, one for each of its freedoms. All are lengths, so that all slopes are of about size 1.
//!
//! | Kind | Numbers |
//! |---|---|
//! | Point, line | The point; the start and the end |
//! | Circle | The centre and the radius |
//! | Ellipse, hyperbola | The centre, the vertex and half the minor axis |
//! | Parabola | The vertex and the focus |
//! | Any arc | Those of its curve, and then the parameter of each end, times the reach |
//! | Spline | Each pole, with its weight if it has one |

use std::f64::consts::TAU;

use glam::DVec2;

use super::basis::Basis;
use crate::{
    design::Invalid,
    sketch::document::{SketchElement, SketchElementKind as Kind, Xy},
    tuning::sketch::{FARTHEST, VANISHING},
};

#[derive(Clone, Debug)]
pub(in crate::sketch) struct Shape {
    pub(in crate::sketch) kind: Kind,
    /// As it was drawn.
    pub(in crate::sketch) numbers: Vec<f64>,
    /// The column of its first number, unless it cannot move.
    pub(in crate::sketch) column: Option<usize>,
    /// Its length or its radius as it was drawn; zero for a point.
    pub(super) reach: f64,
    pub(in crate::sketch) basis: Option<Box<Basis>>,
}

impl Shape {
    pub(super) fn fixed(kind: Kind, numbers: &[f64], reach: f64) -> Self {
        Self { kind, numbers: numbers.to_vec(), column: None, reach, basis: None }
    }

    pub(super) fn new(element: &SketchElement) -> Result<Self, Invalid> {
        check_keys(element)?;
        let SketchElement { kind, at, centre, vertex, focus, start, end, .. } = *element;
        let [at, centre, vertex, focus, start, end] =
            [at, centre, vertex, focus, start, end].map(|place| DVec2::from(place.unwrap_or_default()));
        let radius = element.radius.unwrap_or_default();
        let apart = |key: &str, from: &str, offset: DVec2| match offset.length() {
            length if length > VANISHING => Ok(length),
            _ => Err(Invalid::new(format!("the {key} cannot be at the {from}")).within(key)),
        };
        let shape = |points: &[DVec2], rest: &[f64], reach| {
            let numbers = points.iter().flat_map(DVec2::to_array).chain(rest.iter().copied()).collect();
            Self { kind, numbers, column: None, reach, basis: None }
        };
        let anticlockwise = |[from, to]: [f64; 2]| [from, from + TAU - (from - to).rem_euclid(TAU)];
        Ok(match kind {
            Kind::Unknown => shape(&[], &[], 0.0),
            Kind::Point => shape(&[at], &[], 0.0),
            Kind::Line => shape(&[start, end], &[], start.distance(end)),
            Kind::Circle => shape(&[centre], &[radius], radius),
            Kind::Arc => {
                let radius = apart("start", "centre", start - centre)?;
                apart("end", "centre", end - centre)?;
                let [from, to] = anticlockwise([start, end].map(|end| (end - centre).to_angle()));
                shape(&[centre], &[radius, from * radius, to * radius], radius)
            }
            Kind::Ellipse => shape(&[centre, vertex], &[radius], apart("vertex", "centre", vertex - centre)?),
            Kind::EllipseArc | Kind::HyperbolaArc => {
                let (major, axis) = (apart("vertex", "centre", vertex - centre)?, (vertex - centre).normalize());
                let ends = [start, end].map(|end| end - centre);
                let ends = ends.map(|end| DVec2::new(axis.dot(end) / major, axis.perp_dot(end) / radius));
                let [from, to] = match kind {
                    Kind::EllipseArc => anticlockwise(ends.map(DVec2::to_angle)),
                    _ => ends.map(|end| end.y.asinh()),
                };
                shape(&[centre, vertex], &[radius, from * major, to * major], major)
            }
            Kind::ParabolaArc => {
                let focal = apart("focus", "vertex", focus - vertex)?;
                shape(&[vertex, focus], &[start, end].map(|end| (focus - vertex).perp_dot(end - vertex) / focal), focal)
            }
            Kind::Spline => {
                let (basis, poles) = (Basis::new(element)?, element.poles.as_deref().unwrap_or_default());
                let weight = |pole: usize| element.weights.as_ref().map(|weights| weights[pole]);
                let numbers = poles.iter().enumerate().flat_map(|(pole, &at)| at.into_iter().chain(weight(pole)));
                let leg = |leg: &[Xy]| DVec2::from(leg[0]).distance(leg[1].into());
                let reach = poles.windows(2).map(leg).sum::<f64>() / (poles.len() - 1) as f64;
                Self { kind, numbers: numbers.collect(), column: None, reach, basis: Some(Box::new(basis)) }
            }
        })
    }

    pub(super) fn scale(&mut self, unit: f64) {
        self.numbers.iter_mut().chain([&mut self.reach]).for_each(|length| *length /= unit);
    }

    /// Whether it was drawn with no size, and so with no direction.
    pub(super) fn is_collapsed(&self) -> bool {
        self.reach <= crate::tuning::sketch::COLLAPSED
    }

    /// Whether it has shrunk to within `tolerance` of nothing, where it has these `numbers`.
    pub(super) fn vanishes(&self, numbers: &[f64], tolerance: f64) -> bool {
        let size = match self.kind {
            Kind::Unknown | Kind::Point | Kind::Spline => return false,
            Kind::Circle | Kind::Arc => numbers[2].abs(),
            _ => DVec2::from_slice(numbers).distance(DVec2::from_slice(&numbers[2..])),
        };
        size <= tolerance
    }

    pub(in crate::sketch) fn basis(&self) -> &Basis {
        self.basis.as_ref().expect("only a spline is asked for its basis")
    }
}

fn check_keys(element: &SketchElement) -> Result<(), Invalid> {
    let ((needed, optional), noun) = (element.kind.keys(), element.kind.noun());
    for (key, numbers) in element.given() {
        let cause = if !needed.contains(&key) && !optional.contains(&key) {
            format!("this {noun} takes no '{key}'")
        } else if !numbers.iter().all(|number| number.abs() <= FARTHEST) {
            format!("expected numbers no larger than {FARTHEST:e}")
        } else if key == "radius" && numbers[0] <= VANISHING {
            "expected a positive radius".to_owned()
        } else {
            continue;
        };
        return Err(Invalid::new(cause).within(key));
    }
    match needed.iter().find(|&&key| element.given().all(|(given, _)| given != key)) {
        Some(key) => Err(Invalid::new(format!("this {noun} needs the key '{key}'"))),
        None => Ok(()),
    }
}
