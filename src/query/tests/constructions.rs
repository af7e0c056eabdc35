//! Frames built from random Cayley expressions: the reading is the expression, and without it the freedom goes.

use std::f64::consts::PI;

use fastrand::Rng;
use glam::{DVec2, DVec3};
use itertools::Itertools;
use serde_json::json;

use crate::design::{Constraint, Design, Limits};
use crate::kinematics::{MarkRole, Pattern};
use crate::progress::Monitor;
use crate::query::{FactorOptions, Factors, factors};
use crate::report::fixtures::*;
use crate::report::{Code, Reading};

/// A point, or the line through it in a direction, and the constraints that make it.
struct Element {
    point: DVec2,
    along: Option<DVec2>,
    constraints: Vec<String>,
}

/// Makes a point as a pin or as the crossing of two lines, and a line as a bar or as a part between two points.
struct Builder {
    random: Rng,
    /// In space there are hinges alone, all along Z.
    spatial: bool,
    constraints: Vec<Constraint>,
    elements: Vec<Element>,
    bodies: usize,
}

impl Builder {
    /// Three parts whose instant centres are in line, but for `offset`.
    fn frame(seed: u64, spatial: bool, offset: f64) -> Self {
        let (constraints, elements) = Default::default();
        let mut builder = Self { random: Rng::with_seed(seed), spatial, constraints, elements, bodies: 3 };
        let along = DVec2::from_angle(PI * builder.random.f64());
        builder.elements.push(Element { point: DVec2::ZERO, along: Some(along), constraints: Vec::new() });
        let centres = [-along * builder.step(), along.perp() * offset, along * builder.step()];
        for (index, centre) in centres.into_iter().enumerate() {
            let depth = builder.random.usize(..if spatial { 2 } else { 3 });
            builder.point([index, (index + 1) % 3], centre, along, depth);
        }
        builder
    }

    fn step(&mut self) -> f64 {
        10.0 + 20.0 * self.random.f64()
    }

    fn add(&mut self, kind: &str, [u, v]: [usize; 2], points: [DVec2; 2], along: DVec2) {
        let element = |point: DVec2| match self.spatial {
            true => json!({"point": [point.x, point.y, 0], "direction": Z}),
            false => json!({"point": point.to_array(), "direction": along.to_array()}),
        };
        let bare = bare(&format!("c{} {kind} b{u} b{v}", self.constraints.len()));
        self.constraints.push(Constraint { geometry: from(json!(points.map(element))), ..bare });
    }

    fn record(&mut self, first: usize, point: DVec2, along: Option<DVec2>) {
        let constraints = self.constraints[first..].iter().map(|constraint| constraint.id.to_string()).collect();
        self.elements.push(Element { point, along, constraints });
    }

    /// Its own lines keep clear of the one that it is on.
    fn point(&mut self, ends: [usize; 2], point: DVec2, on: DVec2, depth: usize) {
        let first = self.constraints.len();
        match depth {
            0 => self.add("revolute", ends, [point; 2], on),
            _ => {
                for (turn, depth) in [(0.6, depth - 1), (1.9, 0)] {
                    let along = on.rotate(DVec2::from_angle(turn + 0.6 * self.random.f64()));
                    self.line(ends, point, along, depth);
                }
            }
        }
        self.record(first, point, None);
    }

    fn line(&mut self, [u, v]: [usize; 2], through: DVec2, along: DVec2, depth: usize) {
        let (first, near) = (self.constraints.len(), through + along * self.step());
        let (far, link) = (near + along * self.step(), self.bodies);
        match self.random.usize(..4) {
            0 | 1 if depth == 0 && !self.spatial => self.add("point-point-distance", [u, v], [near, far], along),
            sort => {
                self.bodies += 1;
                self.point([u, link], near, along, depth);
                match sort == 2 && !self.spatial {
                    true => self.add("slider", [link, v], [far; 2], along.perp()),
                    false => self.point([link, v], far, along, 0),
                }
            }
        }
        self.record(first, through, Some(along));
    }

    fn design(&self) -> Design {
        design(2 + u32::from(self.spatial), self.constraints.clone())
    }

    /// Every mark is a point or a line of the expression, and the very one that its constraints make.
    fn bears_out(&self, reading: &Reading) -> bool {
        let flat = |vector: [f64; 3]| DVec3::from(vector).truncate();
        let points = reading.points.iter().map(|it| (it.role, flat(it.point), None, &it.constraints));
        let lines = reading.lines.iter().map(|it| (it.role, flat(it.point), Some(flat(it.direction)), &it.constraints));
        points.chain(lines).filter(|mark| mark.0 != MarkRole::Motion).all(|(_, point, along, constraints)| {
            let is_it = |element: &Element| match (element.along, along) {
                (None, None) => element.point.distance(point) < 1e-6,
                (Some(a), Some(b)) => a.perp_dot(b).abs() + a.perp_dot(point - element.point).abs() < 1e-6,
                _ => false,
            };
            let own = self.elements[1..].iter().find(|element| element.constraints == *constraints);
            own.map_or_else(|| self.elements.iter().any(is_it), is_it)
        })
    }
}

fn factored(design: &Design) -> Factors {
    factors(design, FactorOptions { trees: false, max_terms: 1 }, &Limits::default(), &Monitor::default()).unwrap()
}

#[test]
fn the_reading_holds_of_the_geometry_and_the_freedom_goes_without_it() {
    let mut constructed = [0, 0];
    for (seed, spatial) in (0..48).map(|seed| (seed, seed % 4 == 3)) {
        let frame = Builder::frame(seed, spatial, 0.0);
        let readings = |design: &Design| {
            let report = report(design);
            let special = report.diagnostics().filter(|found| found.code == Code::SpecialPosition);
            (report.dof, special.filter(|found| found.reading.is_some()).cloned().collect_vec())
        };
        let (dof, found) = readings(&frame.design());
        let [found] = &found[..] else { panic!("seed {seed}: {found:#?}") };
        let reading = found.reading.as_ref().unwrap();
        assert_eq!((dof, found.constraints.len()), (1, frame.constraints.len()), "seed {seed}: {found:#?}");
        let common = reading.points.iter().map(|it| it.role).chain(reading.lines.iter().map(|it| it.role));
        assert!(common.into_iter().contains(&MarkRole::Common) && frame.bears_out(reading), "seed {seed}: {found:#?}");
        constructed[usize::from(spatial)] += usize::from(reading.pattern == Pattern::Construction);

        assert_eq!(readings(&Builder::frame(seed, spatial, 3.0).design()), (0, vec![]), "seed {seed}");
    }
    assert!(constructed[0] > 24 && constructed[1] > 2, "{constructed:?}");
}

#[test]
fn the_factor_of_an_expression_is_read_with_no_geometry_and_has_its_cause_where_it_vanishes() {
    for seed in 0..16 {
        let [special, sound] = [0.0, 3.0].map(|offset| factored(&Builder::frame(seed, false, offset).design()).factors);
        let (special, sound) = (special.last().unwrap(), sound.last().unwrap());
        assert!(special.vanishes.is_some() && special.vanishes == sound.vanishes, "seed {seed}");
        assert!(special.cause.is_some() && special.reading.is_some() && sound.cause.is_none(), "seed {seed}");
    }
}

/// Three parts are pinned to a fourth, and barred to each other in a ring. No construction uses each of those once.
#[test]
fn a_factor_with_no_construction_is_told_by_its_motion_and_its_stress() {
    let turned = |index: usize, point: DVec2| point.rotate(DVec2::from_angle(2.0 * PI * index as f64 / 3.0)).to_array();
    let ring = |lift: f64| {
        let pin = |index| {
            let point = turned(index, DVec2::new(30.0, 0.0));
            bar(&format!("pin{index} revolute ground arm{index}"), point, point)
        };
        let tie = |index| {
            let [from, to] = [DVec2::new(50.0, 0.0), DVec2::new(-25.0, 25.0 * 3.0_f64.sqrt() + lift)];
            let spelt = format!("tie{index} point-point-distance arm{index} arm{}", (index + 1) % 3);
            bar(&spelt, turned(index, from), turned(index, to))
        };
        design(2, (0..3).map(pin).chain((0..3).map(tie)))
    };
    assert_eq!((report(&ring(0.0)).dof, report(&ring(9.0)).dof), (1, 0));
    let [factor] = &factored(&ring(0.0)).factors[..] else { panic!() };
    assert_eq!((&factor.vanishes, factor.reading.as_ref().unwrap().pattern), (&None, Pattern::None));
    let cause = factor.cause.as_deref().unwrap();
    assert!(cause.contains("'arm0' turns about (30, 0), relative to 'ground'."), "{cause}");
    assert!(cause.ends_with("'pin0' then carries a force along X through (30, 0)."), "{cause}");
}

#[test]
fn a_reading_follows_its_body() {
    let frame = (0..).map(|seed| Builder::frame(seed, false, 0.0)).find(|frame| frame.constraints.len() > 6).unwrap();
    let mut design = frame.design();
    for body in &mut design.bodies {
        body.pose = from(json!({"position": [500, -70], "angle": 30}));
    }
    let report = report(&design);
    let reading = report.diagnostics().find_map(|found| found.reading.as_ref()).unwrap();
    assert!(frame.bears_out(reading), "{reading:#?}");
}
