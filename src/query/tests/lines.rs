//! Platforms whose legs are drawn from each family of dependent lines: the family is named, and its marks are true.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DQuat, DVec3};
use itertools::Itertools;
use serde_json::json;

use crate::design::{Constraint, Design};
use crate::kinematics::{MarkRole, Pattern, Reason};
use crate::report::fixtures::*;
use crate::report::{Code, Diagnostic};

/// Two points of a line.
type Leg = [DVec3; 2];

fn point(random: &mut Rng) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| 2.0 * random.f64() - 1.0))
}

/// The `index`th line of a family. The lines are spread round the Z axis, so that no fewer of them are dependent.
fn leg(family: (Pattern, Reason), index: usize, count: usize, random: &mut Rng) -> Leg {
    let angle = TAU * (index as f64 + 0.4 * random.f64()) / (count as f64 + 0.5);
    let (out, any) = (DVec3::new(angle.cos(), angle.sin(), 0.0), point(random));
    let (round, height) = (DVec3::Z.cross(out), (index * index % 7) as f64 / 3.0 - 1.0 + 0.1 * any.z);
    let (from, along) = match family {
        (Pattern::FlatPencil, Reason::Parallel) => (DVec3::X * (index as f64 + 0.3 * any.x), DVec3::Y),
        (Pattern::FlatPencil, _) => (DVec3::ZERO, DVec3::new(index as f64 - 1.0 + 0.3 * any.x, 1.0, 0.0)),
        (Pattern::Coincidence, Reason::Concurrent) => (DVec3::ZERO, out + DVec3::Z * (1.5 + height)),
        (Pattern::Coincidence, Reason::Parallel) => (out, DVec3::Z),
        (Pattern::Coincidence, _) => (out, round),
        (Pattern::TwoPencils, _) => {
            let (end, way) = if index < 2 { (1.0, DVec3::X) } else { (-1.0, DVec3::Y) };
            (DVec3::Z * end, way + DVec3::Z * ((index % 2) as f64 * 1.5 - 0.5 + 0.2 * any.x))
        }
        (Pattern::Regulus, _) => (out, round + DVec3::Z),
        (Pattern::PlaneOrPoint, _) if index < 3 => (out, round),
        (Pattern::PlaneOrPoint, _) => (DVec3::ZERO, out + DVec3::Z),
        (Pattern::TwoTransversals, _) => (DVec3::new(out.x, 0.0, -1.0), DVec3::new(-out.x, height, 2.0)),
        (Pattern::TransversalAndPlane, _) => (DVec3::Z * height, out),
        (Pattern::Congruence, _) => (out * (1.5 + height), round * (1.5 + height) + DVec3::Z),
        (Pattern::Transversal, _) => (DVec3::Z * height, out + DVec3::Z * any.x),
        (Pattern::ParallelToPlane, _) => (any + DVec3::Z * height, out),
        _ => (any + out, (DVec3::Z.cross(any + out) + DVec3::Z * 0.7).cross(point(random))),
    };
    [0.3 + 0.2 * random.f64(), 1.2 + 0.5 * random.f64()].map(|step| from + along.normalize() * step)
}

/// On bars; or on rods that each have a universal joint and a ball.
fn platform(legs: &[Leg], rods: bool) -> Design {
    let leg = |(index, &[foot, head]): (usize, &Leg)| {
        let joint = |spelt: String, ends: [(DVec3, DVec3); 2]| {
            let elements = ends.map(|(point, way)| json!({"point": point.to_array(), "direction": way.to_array()}));
            Constraint { geometry: from(json!(elements)), ..bare(&spelt) }
        };
        let (first, second) = (head - foot).normalize().any_orthonormal_pair();
        match rods {
            false => vec![joint(format!("leg{index} point-point-distance ground top"), [(foot, first), (head, first)])],
            true => vec![
                joint(format!("foot{index} universal ground rod{index}"), [(foot, first), (foot, second)]),
                joint(format!("head{index} ball rod{index} top"), [(head, first); 2]),
            ],
        }
    };
    design(3, legs.iter().enumerate().flat_map(leg))
}

fn special(design: &Design) -> (usize, Vec<Diagnostic>) {
    let report = report(design);
    (report.dof, report.diagnostics().filter(|found| found.code == Code::SpecialPosition).cloned().collect())
}

/// With how many lines make a dependent set, and how many points and lines each of those must meet.
const FAMILIES: [((Pattern, Reason), usize, usize); 14] = [
    ((Pattern::FlatPencil, Reason::Concurrent), 3, 1),
    ((Pattern::FlatPencil, Reason::Parallel), 3, 0),
    ((Pattern::Coincidence, Reason::Concurrent), 4, 1),
    ((Pattern::Coincidence, Reason::Parallel), 4, 0),
    ((Pattern::Coincidence, Reason::Coplanar), 4, 0),
    ((Pattern::TwoPencils, Reason::Other), 4, 1),
    ((Pattern::Regulus, Reason::Other), 4, 7),
    ((Pattern::PlaneOrPoint, Reason::Other), 5, 0),
    ((Pattern::TwoTransversals, Reason::Other), 5, 2),
    ((Pattern::TransversalAndPlane, Reason::Other), 5, 1),
    ((Pattern::Congruence, Reason::Other), 5, 0),
    ((Pattern::Transversal, Reason::Other), 6, 1),
    ((Pattern::ParallelToPlane, Reason::Other), 6, 0),
    ((Pattern::Complex, Reason::Other), 6, 0),
];

#[test]
fn each_family_is_named_and_the_freedom_goes_when_a_leg_leaves_it() {
    for ((family, count, met), seed) in FAMILIES.into_iter().cartesian_product(0..2) {
        let (mut random, rods) = (Rng::with_seed(seed), seed % 2 == 1);
        let mut legs = (0..count).map(|index| leg(family, index, count, &mut random)).collect_vec();
        legs.resize_with(6, || [point(&mut random), point(&mut random)]);
        let (turn, shift) = (DQuat::from_scaled_axis(point(&mut random)), point(&mut random) * 900.0);
        legs.as_flattened_mut().iter_mut().for_each(|end| *end = turn * *end * 100.0 + shift);

        let (dof, found) = special(&platform(&legs, rods));
        let [found] = &found[..] else { panic!("{family:?}, seed {seed}: {found:#?}") };
        let Some(reading) = &found.reading else { panic!("{family:?}, seed {seed}: {found:#?}") };
        let told = (dof, (reading.pattern, found.reason.unwrap()), found.constraints.len());
        assert_eq!(told, (1, family, count * (1 + usize::from(rods))), "seed {seed}: {found:#?}");

        let is_shown = |role| matches!(role, MarkRole::Common | MarkRole::Constructed);
        let all =
            |meets: &dyn Fn(DVec3, DVec3) -> bool| legs[..count].iter().all(|&[a, b]| meets(a, (b - a).normalize()));
        let points = reading.points.iter().filter(|it| {
            is_shown(it.role) && all(&|on, along| (DVec3::from(it.point) - on).cross(along).length() < 1e-6)
        });
        let lines = reading.lines.iter().filter(|it| {
            is_shown(it.role)
                && all(&|on, along| (DVec3::from(it.point) - on).dot(along.cross(it.direction.into())).abs() < 1e-6)
        });
        assert_eq!(points.count() + lines.count(), met, "seed {seed}: {found:#?}");
        if family.0 == Pattern::PlaneOrPoint {
            assert!(DVec3::from(reading.points[0].point).distance(shift) < 1e-6);
        }

        legs[0] = legs[0].map(|end| end + point(&mut random) * 40.0);
        assert_eq!(special(&platform(&legs, rods)), (0, vec![]), "{family:?}, seed {seed}");
    }
}

#[test]
fn the_motion_and_the_stress_that_are_told_are_those_of_the_platform() {
    let mut random = Rng::with_seed(1);
    let legs = (0..6).map(|index| leg((Pattern::Transversal, Reason::Other), index, 6, &mut random)).collect_vec();
    // The tensions that balance are the alternating minors of the five coordinates that are not zero.
    let coordinates = |&[foot, head]: &Leg| {
        let (force, moment) = ((head - foot).normalize(), foot.cross((head - foot).normalize()));
        vec![force.x, force.y, force.z, moment.x, moment.y]
    };
    let minor = |left_out: usize| {
        let rows = (0..6).filter(|&index| index != left_out).map(|index| coordinates(&legs[index])).collect_vec();
        let sign = |order: &[usize]| {
            order.iter().array_combinations().map(|[a, b]| if a < b { 1.0 } else { -1.0 }).product::<f64>()
        };
        let term =
            |order: Vec<usize>| sign(&order) * order.iter().zip(&rows).map(|(&at, row)| row[at]).product::<f64>();
        (0..5).permutations(5).map(term).sum::<f64>() * (-1.0_f64).powi(left_out as i32)
    };
    for (rods, noun) in [(false, "leg"), (true, "rod")] {
        let message = special(&platform(&legs, rods)).1.remove(0).message;
        assert!(message.contains("that all meet one line"), "{message}");
        assert!(message.contains("'top' turns about the axis along Z through (0, 0, "), "{message}");
        let (pulled, pushed) = message.split_once("With no outside load").unwrap().1.split_once("while").unwrap();
        for index in 0..6 {
            let side = if minor(index) * minor(0) > 0.0 { pulled } else { pushed };
            assert!(side.contains(&format!("'{noun}{index}'")), "{message}");
        }
    }
}

/// Four axes of one regulus can start to move. Those of Bennett's linkage are such.
#[test]
fn the_axes_of_a_loop_are_read_as_lines_too() {
    let mut random = Rng::with_seed(0);
    let hinge = |index: usize| {
        let [foot, head] = leg((Pattern::Regulus, Reason::Other), index, 4, &mut random);
        let element = json!({"point": foot.to_array(), "direction": (head - foot).to_array()});
        let bare = bare(&format!("j{index} revolute link{index} link{}", (index + 1) % 4));
        Constraint { geometry: from(json!([element, element])), ..bare }
    };
    let message = special(&design(3, (0..4).map(hinge))).1.remove(0).message;
    assert!(
        message.starts_with("Hinges 'j0', 'j1', 'j2' and 'j3' have axes that lie on one ruled surface,"),
        "{message}"
    );
}
