//! What must match, tried by spoiling each dimension alone.

use fastrand::Rng;
use glam::{DQuat, DVec3};
use itertools::Itertools;

use super::machines::{machine, state};
use crate::design::{Design, Unit};
use crate::kinematics::State;
use crate::progress::Monitor;
use crate::query::explain::{ConstraintExplanation, Explanation, explain};
use crate::query::matching::{Measured, MustMatch};
use crate::report::Options;
use crate::report::fixtures::*;

fn explained(design: &Design, id: &str) -> ConstraintExplanation {
    match explain(design, id, Options::default(), &Monitor::default()).unwrap() {
        Explanation::Constraint(explanation) => explanation,
        other => panic!("{other:?}"),
    }
}

/// With the feature of a constraint on a body moved by 0.1, or tilted by 0.1°. Every body stands at the origin.
fn spoilt(design: &Design, constraint: &str, body: &str, measure: Measured, way: DVec3) -> Design {
    let mut design = design.clone();
    let constraint = design.constraints.iter_mut().find(|it| it.id == constraint).unwrap();
    let element = &mut constraint.geometry.as_mut().unwrap()[usize::from(constraint.bodies[1] == body)];
    match measure {
        Measured::Place => element.point = Some((element.point.unwrap().vector() + 0.1 * way).into()),
        _ => {
            let turn = DQuat::from_axis_angle(way, 0.1_f64.to_radians());
            element.direction = Some((turn * element.direction.unwrap().vector()).into());
        }
    }
    design
}

#[test]
fn the_spacing_of_two_holes_must_match_on_both_parts() {
    let holes = [("a line-line-coincidence ground plate", 0), ("b line-line-coincidence ground plate", 80)];
    let plate = Design { unit: Some(Unit::Millimetre), ..design(3, holes.map(|(spelt, x)| mate(spelt, [x, 0, 0], Z))) };
    let found = explained(&plate, "b");
    let ending = "must be made accurately in the spacing of 'a' and 'b' on 'ground' and 'plate'; \
        the parallelism of 'a' and 'b' on 'ground' and 'plate'.";
    assert!(found.message.ends_with(ending), "{}", found.message);
    let MustMatch { description, share, .. } = &found.must_match[0];
    assert_eq!(description, "the spacing of 'a' and 'b' on 'ground', 80 mm along X");
    assert!((share.length - 1.0).abs() < 1e-9 && share.degrees == 0.0, "{share:?}");
}

#[test]
fn the_hinges_of_a_door_must_be_coaxial() {
    let message = explained(&door(), "upper").message;
    assert!(message.contains("the coaxiality of 'lower' and 'upper' on 'ground' and 'door'"), "{message}");
}

#[test]
fn a_share_is_what_the_constraint_then_misses_by() {
    let rests = [("a", 0), ("b", 20), ("c", 100)];
    let rests = rests.map(|(id, x)| mate(&format!("{id} point-plane-coincidence ground beam"), [x, 0, 0], Z));
    let beam = design(3, rests);
    for dimension in explained(&beam, "c").must_match.iter().filter(|it| it.measure == Measured::Place) {
        let (body, way) = (dimension.body.as_ref().unwrap(), dimension.direction.unwrap().into());
        let lever = if dimension.constraint == "b" { 5.0 } else { 1.0 };
        assert!((dimension.share.length - lever).abs() < 1e-6, "{dimension:?}");
        assert_ne!(state(&spoilt(&beam, &dimension.constraint, body, Measured::Place, way)), State::Assembled);
    }
}

#[test]
fn a_dimension_gives_a_conflict_just_when_it_is_named() {
    let (mut rng, mut tried) = (Rng::with_seed(3), [0, 0]);
    // A part that spins could turn to take up an error.
    for design in (0..).map(|_| machine(&mut rng, 2)).filter(|design| report(design).dof == 0).take(3).collect_vec() {
        let repeats = report(&design).placed.unwrap().redundant;
        let named = repeats.iter().flat_map(|it| explained(&design, &it.constraint).must_match).collect_vec();
        for it in rng.choose_multiple(named.iter(), 4) {
            let design =
                spoilt(&design, &it.constraint, it.body.as_ref().unwrap(), it.measure, it.direction.unwrap().into());
            assert_eq!(state(&design), State::Conflicting, "{it:?}");
            tried[0] += 1;
        }
        let all = itertools::iproduct!(&design.constraints, 0..2, [Measured::Place, Measured::Tilt], DVec3::AXES);
        let unnamed = all.filter(|&(constraint, side, measure, way)| {
            let is_of_it = |it: &&MustMatch| {
                (it.constraint == constraint.id || it.datum.as_ref() == Some(&constraint.id))
                    && it.body.as_ref() == Some(&constraint.bodies[side])
                    && it.measure == measure
            };
            named.iter().filter(is_of_it).all(|it| DVec3::from(it.direction.unwrap()).dot(way).abs() < 1e-9)
        });
        for (constraint, side, measure, way) in rng.choose_multiple(unnamed, 12) {
            let design = spoilt(&design, &constraint.id, &constraint.bodies[side], measure, way);
            assert!(state(&design).is_met(), "{} {side} {measure:?} {way}", constraint.id);
            tried[1] += 1;
        }
    }
    assert!(tried[0] >= 9 && tried[1] >= 30, "{tried:?}");
}
