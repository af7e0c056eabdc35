//! Ordinary slips in sound machines, so that the right verdict is known by construction.

use fastrand::Rng;
use glam::{DQuat, DVec3};
use itertools::Itertools;
use serde_json::json;

use super::machines::{machine, state};
use crate::design::{Constraint, Coordinates, Design, Id, Pose, Sense, Side, Space, Unit};
use crate::engine::Document;
use crate::kinematics::State;
use crate::progress::Monitor;
use crate::query::{Explanation, explain};
use crate::report::fixtures::*;
use crate::report::{Code, Diagnostic, Options, Report, settled};

fn conflicts(report: &Report) -> Vec<&Diagnostic> {
    report.diagnostics().filter(|found| found.code == Code::Conflict).collect()
}

fn without(design: &Design, ids: &[Id]) -> Design {
    let constraints = design.constraints.iter().filter(|constraint| !ids.contains(&constraint.id)).cloned().collect();
    Design { constraints, ..design.clone() }
}

fn shift(constraint: &mut Constraint, by: DVec3) {
    let point = &mut constraint.geometry.as_mut().unwrap()[1].point;
    *point = Some(Coordinates::from(point.unwrap().vector() + by));
}

fn vector(rng: &mut Rng) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| 2.0 * rng.f64() - 1.0))
}

fn throw(design: &mut Design, body: usize, rng: &mut Rng) {
    let pose = Pose::new(vector(rng) * 50.0, DQuat::from_scaled_axis(vector(rng) * 3.0), Space::Spatial);
    design.bodies[body].pose = Some(Box::new(pose));
}

fn fixes(design: &Design, id: &str) -> Vec<String> {
    let Explanation::Constraint(found) = explain(design, id, Options::default(), &Monitor::default()).unwrap() else {
        panic!("{id} is a constraint")
    };
    for fix in &found.fixes {
        let mut document = Document::open(design.clone()).unwrap();
        document.apply(fix.edits.clone()).unwrap();
        assert!(conflicts(&document.report()).is_empty(), "{}", fix.description);
    }
    found.fixes.into_iter().map(|fix| fix.description).collect()
}

#[test]
fn one_spoilt_feature_is_one_conflict_with_true_claims() {
    let mut spoilt = 0;
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut design = machine(&mut rng, 4);
        let wrong = rng.usize(..design.constraints.len());
        shift(&mut design.constraints[wrong], vector(&mut rng).normalize() * 0.4);
        let found = report(&design);
        let placed = found.placed.as_ref().unwrap();
        assert_ne!(placed.state, State::Unsolved, "seed {seed}");
        if placed.state == State::Conflicting {
            let [conflict] = conflicts(&found)[..] else { panic!("seed {seed}: {found:?}") };
            assert!(conflict.culprits().contains(design.constraints[wrong].id()), "seed {seed}: {conflict:?}");
            for culprit in conflict.culprits() {
                assert!(state(&without(&design, &[culprit.into()])) <= State::Settled, "seed {seed}: {culprit}");
            }
            assert_eq!(state(&without(&settled(&design, &found), &placed.left_out)), State::Assembled, "seed {seed}");
            spoilt += 1;
        }
    }
    assert!(spoilt >= 10, "{spoilt}");
}

#[test]
fn scattered_parts_are_put_together_again() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut design = machine(&mut rng, 4);
        design.constraints.iter_mut().for_each(|mate| mate.sense = (seed % 2 == 0).then_some(Sense::Aligned));
        (0..design.bodies.len()).for_each(|body| throw(&mut design, body, &mut rng));
        let found = report(&design);
        assert_eq!(found.placed.as_ref().unwrap().state, State::Settled, "seed {seed}: {}", found.summary);
        assert_eq!(state(&settled(&design, &found)), State::Assembled, "seed {seed}");
    }
}

#[test]
fn a_scattered_scissor_is_not_folded_onto_itself() {
    let stage = |n: i32| {
        let [left, right] =
            if n == 0 { ["ground".into(), "shoe".into()] } else { ["down", "up"].map(|bar| format!("{bar}{}", n - 1)) };
        [
            mate(&format!("left{n} revolute {left} up{n}"), [0, 0, 60 * n], Y),
            mate(&format!("right{n} revolute {right} down{n}"), [80, 0, 60 * n], Y),
            mate(&format!("cross{n} revolute up{n} down{n}"), [40, 0, 60 * n + 30], Y),
        ]
    };
    let rail = mate("rail slider ground shoe", [80, 0, 0], X);
    let mut rng = Rng::with_seed(1);
    for stages in [2, 2, 10] {
        let mut lift = design(3, [rail.clone()].into_iter().chain((0..stages).flat_map(stage)));
        let across = Some(DVec3::Y.into());
        lift.constraints[0].geometry.as_mut().unwrap().iter_mut().for_each(|element| element.reference = across);
        (1..lift.bodies.len()).for_each(|body| throw(&mut lift, body, &mut rng));
        let placed = report(&lift).placed.unwrap();
        assert_eq!((placed.state, placed.dof), (State::Settled, 1));
    }
}

#[test]
fn a_part_with_many_faces_is_put_back_from_any_attitude() {
    let faces = [(X, 0), (Y, 0), (Z, 0), (X, 30), (Y, 20), (Z, 10)].into_iter().enumerate();
    let faces =
        faces.map(|(n, (normal, at))| mate(&format!("f{n} plane-plane-coincidence ground block"), [at; 3], normal));
    let (mut block, mut rng) = (design(3, faces), Rng::with_seed(2));
    for _ in 0..20 {
        throw(&mut block, 1, &mut rng);
        assert_eq!(state(&block), State::Settled);
    }
}

#[test]
fn one_part_astray_is_the_only_one_moved() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut design = machine(&mut rng, 8);
        let astray = design.bodies.iter().position(|body| body.id == "p1").unwrap();
        throw(&mut design, astray, &mut rng);
        let poses = report(&design).placed.unwrap().poses;
        assert_eq!(poses.iter().map(|pose| pose.body.as_str()).collect_vec(), ["p1"], "seed {seed}");
    }
}

#[test]
fn flipped_spacers_are_turned_back() {
    let heights = [0, 7, 30, 33, 81, 94, 150, 152, 190];
    let part =
        |number: usize| if number.is_multiple_of(heights.len()) { "ground".into() } else { format!("s{number}") };
    let face = |(n, &z): (usize, &i32)| {
        mate(&format!("f{n} plane-plane-coincidence {} {}", part(n), part(n + 1)), [0, 0, z], Z)
    };
    let mut design = design(3, heights.iter().enumerate().map(face));
    for body in [2, 3, 7] {
        design.bodies[body].pose =
            from(json!({"position": [0, 0, 11], "quaternion": {"w": 0, "x": 1, "y": 0, "z": 0}}));
    }
    assert_eq!(state(&design), State::Settled);
}

fn welded_ring(beams: i32) -> Design {
    let weld = |n: i32| {
        let (sin, cos) = (f64::from(n) * std::f64::consts::TAU / f64::from(beams)).sin_cos();
        mate(&format!("w{n} fixed b{n} b{}", (n + 1) % beams), [(2500.0 * cos) as i32, (2500.0 * sin) as i32, 0], Z)
    };
    design(3, (0..beams).map(weld))
}

#[test]
fn sharing_an_error_out_among_the_joints_does_not_hide_it() {
    let (mut at_one, mut shared) = (welded_ring(30), welded_ring(30));
    shift(&mut at_one.constraints[1], DVec3::X * 0.3);
    shared.constraints.iter_mut().for_each(|weld| shift(weld, DVec3::X * 0.01));
    for design in [at_one, shared] {
        let found = report(&design);
        let [conflict] = conflicts(&found)[..] else { panic!("{}", found.summary) };
        assert!((conflict.miss.unwrap().length - 0.3).abs() < 0.01 && conflict.culprits().len() == 30, "{conflict:?}");
    }
}

fn dowelled(error: f64) -> Design {
    let pin = |(id, x)| mate(&format!("{id} line-line-coincidence ground beam"), [x, 0, 0], Z);
    let mut design = design(
        3,
        [mate("face plane-plane-coincidence ground beam", [0, 0, 0], Z), pin(("near", 0)), pin(("far", 5000))],
    );
    shift(&mut design.constraints[2], DVec3::X * error);
    Design { unit: Some(Unit::Millimetre), ..design }
}

#[test]
fn the_clearances_of_a_loop_add_up_and_replace_the_tolerance() {
    for (error, clearance, expected) in [
        (0.05, None, State::Conflicting),
        (0.05, Some(0.06), State::Assembled),
        (0.05, Some(0.03), State::Settled),
        (0.05, Some(0.02), State::Conflicting),
        (0.01, None, State::Assembled),
        (0.01, Some(0.001), State::Conflicting),
    ] {
        assert_eq!(state(&Design { clearance, ..dowelled(error) }), expected, "{error} within {clearance:?}");
    }
}

#[test]
fn a_bolt_in_a_clearance_hole_still_spins() {
    let pin = |(id, host)| mate(&format!("{id} line-line-coincidence {host} bolt"), [40, 0, 0], Z);
    let seat =
        [mate("weld fixed ground cover", [0, 0, 0], Z), mate("head plane-plane-coincidence cover bolt", [40, 0, 9], Z)];
    let mut design = design(3, seat.into_iter().chain([("thread", "ground"), ("hole", "cover")].map(pin)));
    design.constraints[3].geometry.as_mut().unwrap()[0].point = from(json!([40.2, 0, 0]));
    design.constraints[3].clearance = Some(0.25);
    assert_eq!((state(&design), report(&design).dof), (State::Assembled, 1));
}

#[test]
fn a_mistyped_total_is_a_conflict_once_the_sides_are_told() {
    let gap = |(spelt, low, high, value): (&str, i32, i32, f64)| {
        let geometry = from(json!([{"point": [0, 0, low], "direction": Z}, {"point": [0, 0, high], "direction": Z}]));
        Constraint { geometry, value: Some(value), ..bare(&spelt.replacen(' ', " plane-plane-distance ", 1)) }
    };
    let gaps = [("a ground gear", 0, 30, 30.0), ("b gear collar", 30, 35, 5.0), ("total ground collar", 0, 35, 25.0)];
    let mut design = design(3, gaps.map(gap));
    assert_eq!(report(&design).diagnostics[0].code, Code::TurnedOver);
    design.constraints.iter_mut().for_each(|gap| (gap.side, gap.sense) = (Some(Side::Front), Some(Sense::Aligned)));
    assert_eq!(conflicts(&report(&design))[0].miss.unwrap().length, 10.0);
}

#[test]
fn the_fixes_for_a_misplaced_dowel_are_an_engineers() {
    let expected = [
        "Move the feature of 'far' on 'beam' by 0.5 mm towards -X: that ends the conflict.",
        "Move the feature of 'far' on 'ground' by 0.5 mm towards +X: that ends the conflict.",
        "Move the feature of 'near' on 'beam' by 0.5 mm towards +X: that ends the conflict.",
        "Make 'far' a slot along X, or a diamond pin: that ends the conflict.",
        "Give 'far' a clearance of 0.51 mm: that ends the conflict.",
    ];
    assert_eq!(fixes(&dowelled(0.5), "far")[..5], expected);
    assert!(
        fixes(&dowelled(0.0), "far")[0].starts_with("Make 'far' a slot along X, or a diamond pin: the same freedoms")
    );
}

fn tilted(mut constraint: Constraint, side: usize, direction: [f64; 3]) -> Constraint {
    constraint.geometry.as_mut().unwrap()[side].direction = from(json!(direction));
    constraint
}

#[test]
fn a_fix_that_copies_the_error_onto_the_sound_part_comes_last_and_says_its_price() {
    for (side, wrong, sound) in [(0, "ground", "door"), (1, "door", "ground")] {
        let mut door = door();
        door.constraints[1] = tilted(door.constraints[1].clone(), side, [0.07, 0.0, 1.0]);
        let fixes = fixes(&door, "upper");
        let tilt = |body, axis| format!("Tilt the feature of 'upper' on '{body}' by 4.004° about {axis}: that ends");
        assert_eq!(fixes[0], tilt(wrong, "-Y") + " the conflict.");
        let price = " the conflict, but takes away 1 degree of freedom that another choice keeps.";
        assert_eq!(fixes[fixes.len() - 1], tilt(sound, "+Y") + price);
    }
}

#[test]
fn a_fix_that_would_only_turn_a_conflict_into_a_jam_is_not_offered() {
    let stage = design(
        3,
        [
            mate("left slider ground table", [0, -50, 0], X),
            tilted(mate("right slider ground table", [0, 50, 0], X), 0, [1.0, 0.002, 0.0]),
            mate("bearing revolute ground screw", [-350, 0, 0], X),
            Constraint { value: Some(5.0), ..mate("thread screw screw table", [40, 0, 0], X) },
        ],
    );
    let fixes = fixes(&stage, "right");
    assert_eq!(fixes[0], "Tilt the feature of 'right' on 'ground' by 0.1146° about -Z: that ends the conflict.");
    assert!(fixes.iter().all(|fix| !fix.contains("'right' on 'table'")), "{fixes:#?}");
}

/// A cover on a face, with two dowels on the X axis and a bolt beside it.
fn cover(sense: Option<Sense>) -> Design {
    let pin = |(pin, at): (&str, [i32; 3])| {
        [
            mate(&format!("{pin}-base line-line-coincidence ground {pin}"), at, Z),
            mate(&format!("{pin}-seat plane-plane-coincidence ground {pin}"), [at[0], at[1], -10], Z),
            mate(&format!("{pin}-cover line-line-coincidence cover {pin}"), at, Z),
        ]
    };
    let face = Constraint { sense, ..mate("face plane-plane-coincidence ground cover", [0, 0, 0], Z) };
    let pins = [("left", [60, 0, 0]), ("right", [-60, 0, 0]), ("bolt", [50, 50, 0])];
    design(3, [face].into_iter().chain(pins.into_iter().flat_map(pin)))
}

#[test]
fn a_wrong_sense_is_blamed_before_the_holes_that_it_spoils_and_is_offered_the_other() {
    let face =
        Constraint { sense: Some(Sense::Opposed), ..mate("face plane-plane-coincidence ground cover", [0, 0, 0], Z) };
    let holes = [[60, 0, 0], [-60, 0, 0], [50, 50, 0], [-50, 50, 0]].into_iter().enumerate();
    let holes = holes.map(|(n, at)| mate(&format!("hole{n} line-line-coincidence ground cover"), at, Z));
    let design = design(3, [face].into_iter().chain(holes));
    assert_eq!(report(&design).placed.unwrap().left_out, ["face"]);
    assert_eq!(fixes(&design, "face")[0], "Change the sense of 'face' to 'aligned': that ends the conflict.");
}

#[test]
fn a_wrong_side_is_offered_the_other() {
    let spacer = Constraint { side: Some(Side::Back), ..gap("spacer", 10.0) };
    let design = design(
        3,
        [mate("weld fixed ground plate", [5, 0, 0], Z), spacer]
            .map(|mate| Constraint { sense: Some(Sense::Aligned), ..mate }),
    );
    assert_eq!(fixes(&design, "spacer")[0], "Change the side of 'spacer' to 'front': that ends the conflict.");
}

#[test]
fn a_part_upside_down_is_alone_turned_over_and_that_is_no_news_if_a_sense_asks_for_it() {
    for (sense, warned) in [(Some(Sense::Aligned), &[][..]), (None, &["cover"])] {
        let mut design = cover(sense);
        design.bodies[1].pose = from(json!({"position": [0, 0, 0], "quaternion": {"w": 0, "x": 1, "y": 0, "z": 0}}));
        let found = report(&design);
        let turned = found.diagnostics().filter(|found| found.code == Code::TurnedOver).flat_map(|it| &it.bodies);
        assert_eq!(turned.collect_vec(), warned);
        assert_eq!(found.placed.unwrap().poses.iter().map(|pose| &pose.body).collect_vec(), ["cover"]);
    }
}

#[test]
fn the_culprit_that_the_poses_miss_most_is_the_likeliest() {
    let bars = [(0.0, 100.0, 22.360_679_775), (300.0, 250.0, 200.0), (600.0, 400.0, 80_000_f64.sqrt())];
    let bars = bars.into_iter().enumerate().map(|(n, (foot, head, value))| Constraint {
        value: Some(value),
        ..bar(&format!("bar{n} point-point-distance ground deck"), [foot, 0.0], [head, 200.0])
    });
    let frame = design(2, bars);
    assert_eq!(conflicts(&report(&frame))[0].culprits.clone().unwrap(), ["bar0", "bar1", "bar2"]);
    assert!(fixes(&frame, "bar0")[0].starts_with("Change the distance of 'bar0' from 22.3607 to "));
}

#[test]
fn faces_that_do_not_touch_are_offered_a_shim() {
    let faces = from(json!([{"point": [0, 0, 0], "direction": Z}, {"point": [0, 0, 0.4], "direction": [0, 0, -1]}]));
    let face = Constraint { geometry: faces, ..bare("seat plane-plane-coincidence ground cover") };
    let design = design(3, [mate("pin revolute ground cover", [50, 0, 9], Z), face]);
    assert!(fixes(&design, "seat").iter().any(|fix| fix.starts_with("Put a shim of 0.4 between the faces of 'seat'")));
}

#[test]
fn a_weld_that_locks_a_linkage_is_offered_a_hinge() {
    let mut design = four_bar();
    design.constraints[2] = mate("j3 fixed coupler rocker", [70, 50, 0], X);
    let expected = "Make 'j3' a hinge, like 'j4': that frees 1 degree of freedom, so that the linkage moves.";
    assert_eq!(fixes(&design, "j4")[0], expected);
}

#[test]
fn no_member_of_a_circuit_is_innocent() {
    for seed in 0..6 {
        let design = machine(&mut Rng::with_seed(seed), 6);
        for found in report(&design).diagnostics().filter(|found| found.repeated.is_some()) {
            let repeated = |others: &[&Id]| {
                let of = |id: &Id| design.constraints.iter().find(|constraint| constraint.id == *id).unwrap().clone();
                let constraints = others.iter().copied().chain([&found.constraints[0]]).map(of).collect();
                let redundant = report(&Design { constraints, ..design.clone() }).placed.unwrap().redundant;
                redundant.iter().find(|repeat| repeat.constraint == found.constraints[0]).map(|repeat| repeat.rows)
            };
            let others = found.constraints[1..].iter().collect_vec();
            assert_eq!(repeated(&others), found.repeated, "seed {seed}: {found:?}");
            for fewer in others.iter().copied().combinations(others.len() - 1) {
                assert!(repeated(&fewer) < found.repeated, "seed {seed}: {found:?}");
            }
        }
    }
}
