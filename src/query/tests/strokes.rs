//! Finite motion, against linkages whose positions have a closed form.

use std::f64::consts::TAU;

use glam::{DMat4, DVec3};
use serde_json::json;

use crate::design::{Body, Constraint, Coordinates, Design, Limits};
use crate::kinematics::{HaltCause, State};
use crate::progress::Monitor;
use crate::query::sweep::sweep_within;
use crate::query::{Drag, Sweep, SweepOptions, drag, sweep};
use crate::report::SettledPose;
use crate::report::fixtures::*;
use crate::solve::Budget;
use crate::space::Isometry;

fn ask(design: &Design, id: &str, [from, to]: [Option<f64>; 2]) -> Result<Sweep, String> {
    let options = SweepOptions { coordinate: None, from, to };
    sweep(design, id, options, &Limits::default(), &Monitor::default()).map_err(|failure| failure.to_string())
}

fn swept(design: &Design, id: &str) -> Sweep {
    ask(design, id, [None; 2]).unwrap()
}

fn dragged(design: &Design, body: &str, point: [f64; 3], target: [f64; 3]) -> Drag {
    drag(design, body, [point, target].map(Coordinates::Spatial), &Limits::default(), &Monitor::default()).unwrap()
}

fn posed(design: &Design, poses: &[SettledPose]) -> Design {
    let pose = |body: &Body| poses.iter().find(|moved| moved.body == body.id).map(|moved| Box::new(moved.pose));
    Design {
        bodies: design.bodies.iter().map(|body| Body { pose: pose(body), ..body.clone() }).collect(),
        ..design.clone()
    }
}

/// Where a point of a body is among these poses.
fn place(poses: &[SettledPose], body: &str, point: [f64; 3]) -> DVec3 {
    let pose = poses.iter().find(|moved| moved.body == body).map_or(Isometry::IDENTITY, |moved| (&moved.pose).into());
    pose.point(point.into())
}

fn trace<'a>(sweep: &'a Sweep, joint: &str) -> &'a [f64] {
    &sweep.joints.iter().find(|trace| trace.joint == joint).unwrap().values
}

fn ring(corners: [[i32; 2]; 4]) -> Design {
    let links = ["ground", "crank", "coupler", "rocker", "ground"];
    let hinge =
        |n: usize| mate(&format!("j{n} revolute {} {}", links[n], links[n + 1]), [corners[n][0], corners[n][1], 0], Z);
    design(3, (0..4).map(hinge))
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], within: f64) {
    let agree = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(agree, "{found:?} is not {expected:?}");
}

#[test]
fn a_grashof_crank_goes_round_on_its_own_branch() {
    let found = swept(&ring([[0, 0], [0, 20], [70, 60], [80, 0]]), "j0");
    assert_eq!((found.range, &*found.message, found.frames.len()), (None, "'j0' goes all the way round.", 37));
    for frame in &found.frames {
        let [knee, wrist] = [[0.0, 20.0, 0.0], [70.0, 60.0, 0.0]].map(|point| place(&frame.poses, "coupler", point));
        assert!(knee.distance(DVec3::Y.rotate_z(frame.at.to_radians()) * 20.0) < 1e-6);
        assert!((wrist - knee).cross(DVec3::X * 80.0 - wrist).z < 0.0, "it has jumped at {}", frame.at);
    }
}

#[test]
fn another_crank_locks_where_the_coupler_and_the_rocker_are_in_line() {
    let found = swept(&ring([[0, 0], [0, 60], [40, 30], [80, 0]]), "j0");
    // At the start they are: 50 and 50 span the diagonal of 100.
    assert_near(&found.range.unwrap(), &[-180.0, 0.0], 0.01);
    let found = swept(&ring([[0, 0], [30, 40], [70, 40], [70, 10]]), "j0");
    let (base, start) = (70_f64.hypot(10.0), (40_f64.atan2(30.0) - 10_f64.atan2(70.0)).to_degrees());
    let lock = ((50.0 * 50.0 + base * base - 70.0 * 70.0) / (2.0 * 50.0 * base)).acos().to_degrees();
    assert_near(&found.range.unwrap(), &[-lock - start, lock - start], 0.01);
    assert!(found.stops.iter().all(|stop| stop.cause == HaltCause::Lock && stop.constraints.len() == 4));
}

#[test]
fn a_ram_travels_twice_the_crank_from_anywhere() {
    assert_near(&swept(&slider_crank([30, 0], 100), "guide").range.unwrap(), &[-60.0, 0.0], 0.01);
    assert_near(&swept(&slider_crank([0, 30], 40), "guide").range.unwrap(), &[-20.0, 40.0], 0.01);
}

#[test]
fn a_limit_on_the_ram_stops_the_crank() {
    let mut design = slider_crank([0, 30], 40);
    design.constraints[3].limits = from(json!({"slide": [-5, 8]}));
    let found = swept(&design, "pivot");
    let crank = |ram: f64| ((30.0 * 30.0 + ram * ram - 50.0 * 50.0) / (60.0 * ram)).acos().to_degrees() - 90.0;
    assert_near(&found.range.unwrap(), &[crank(48.0), crank(35.0)], 0.01);
    assert!(found.stops.iter().all(|stop| stop.cause == HaltCause::Limit && stop.constraints == ["guide"]));
}

#[test]
fn a_parallelogram_goes_straight_through_its_singular_poses() {
    let found = swept(&ring([[0, 0], [0, 30], [80, 30], [80, 0]]), "j0");
    assert_near(&found.singular, &[90.0, 270.0], 0.1);
    assert_near(&trace(&found, "j3").iter().map(|turn| -turn).collect::<Vec<_>>(), trace(&found, "j0"), 0.01);
}

#[test]
fn hookes_joint_turns_unevenly() {
    let (sin, cos) = 30_f64.to_radians().sin_cos();
    let cross = from(json!([{"point": [0, 0, 0], "direction": Z}, {"point": [0, 0, 0], "direction": [-sin, cos, 0]}]));
    let cross = Constraint { geometry: cross, ..bare("cross universal input output") };
    let shafts = [
        mate("in revolute ground input", [0, 0, 0], X),
        mate("out revolute ground output", [0, 0, 0], [cos, sin, 0.0]),
    ];
    let found = ask(&design(3, shafts.into_iter().chain([cross])), "in", [Some(0.0), Some(80.0)]).unwrap();
    let expected = |frame: &crate::query::sweep::SweepFrame| (frame.at.to_radians().tan() * cos).atan().to_degrees();
    assert_near(trace(&found, "out"), &found.frames.iter().map(expected).collect::<Vec<_>>(), 1e-4);
}

#[test]
fn bennetts_linkage_makes_a_full_turn_with_its_loop_closed() {
    let ([alpha, beta], first) = ([0.5_f64, 1.1], 1.0_f64);
    let second = 2.0 * (((beta + alpha) / 2.0).sin() / ((beta - alpha) / 2.0).sin() / (first / 2.0).tan()).atan();
    let (mut frame, mut hinges) = (DMat4::IDENTITY, Vec::new());
    for (n, (turn, twist)) in
        [(first, alpha), (second, beta), (TAU - first, alpha), (TAU - second, beta)].into_iter().enumerate()
    {
        let element =
            json!({"point": frame.w_axis.truncate().to_array(), "direction": frame.z_axis.truncate().to_array()});
        hinges.push(Constraint {
            geometry: from(json!([element, element])),
            ..bare(&format!("j{n} revolute l{n} l{}", (n + 1) % 4))
        });
        frame *= DMat4::from_rotation_z(turn)
            * DMat4::from_translation(DVec3::X * 100.0 * twist.sin())
            * DMat4::from_rotation_x(twist);
    }
    let design = design(3, hinges);
    let found = swept(&design, "j0");
    assert_eq!((found.range, found.frames.last().map(|frame| frame.at.round())), (None, Some(360.0)));
    for frame in &found.frames {
        let placed = report(&posed(&design, &frame.poses)).placed.unwrap();
        assert_eq!((placed.state, placed.dof), (State::Assembled, 1), "at {}", frame.at);
    }
}

/// A pinion, and a wheel three times its size that may make half a turn either way.
fn geared() -> Design {
    let centres = from(json!([{"point": [0, 0, 0], "direction": Z}, {"point": [40, 0, 0], "direction": Z}]));
    let mesh = Constraint { geometry: centres, value: Some(3.0), ..bare("mesh gear pinion wheel") };
    let limited =
        Constraint { limits: from(json!({"turn": [-180, 180]})), ..mate("b revolute ground wheel", [40, 0, 0], Z) };
    design(3, [mate("a revolute ground pinion", [0, 0, 0], Z), limited, mesh])
}

#[test]
fn gears_count_whole_turns_up_to_a_limit_and_a_drive_is_swept_as_its_sum() {
    let mut design = geared();
    assert_near(&swept(&design, "a").range.unwrap(), &[-540.0, 540.0], 0.05);
    design.drives = from(json!([{"id": "motor", "terms": [{"joint": "a", "coordinate": "turn", "factor": 2}]}]));
    assert_near(&swept(&design, "motor").range.unwrap(), &[-1080.0, 1080.0], 0.1);
}

#[test]
fn a_drive_of_one_joint_is_told_in_that_joint_s_unit() {
    let mut design = geared();
    design.drives = from(json!([{"id": "motor", "terms": [{"joint": "b", "coordinate": "turn"}]}]));
    design.constraints[1].limits = from(json!({"turn": [-10, 20]}));
    assert_eq!(swept(&design, "motor").message, "'motor' can turn from -10° to 20°. At each end, 'b' is at its limit.");
}

#[test]
fn limits_that_shut_each_other_out_are_named() {
    let mut design = geared();
    design.constraints[..2].iter_mut().for_each(|hinge| hinge.limits = from(json!({"turn": [0, 90]})));
    assert_eq!(swept(&design, "a").message, "'a' cannot turn either way: the limits of 'a' and 'b' leave it no room.");
}

/// A table that a screw moves by 2 for each turn.
fn stage(limits: [i32; 2]) -> Design {
    let rail = Constraint { limits: from(json!({"slide": limits})), ..mate("rail slider ground table", [0, 50, 0], X) };
    let thread = Constraint { value: Some(2.0), ..mate("thread screw screw table", [0, 0, 0], X) };
    design(3, [rail, mate("bearing revolute ground screw", [-300, 0, 0], X), thread])
}

#[test]
fn a_stop_lands_on_its_limit_however_fine_the_gearing() {
    assert_near(&swept(&stage([-1, 1]), "rail").range.unwrap(), &[-1.0, 1.0], 1e-9);
    assert_near(&swept(&stage([-1, 1]), "bearing").range.unwrap(), &[-180.0, 180.0], 1e-6);
    assert_eq!(swept(&stage([0, 0]), "bearing").message, "'bearing' cannot turn either way: it is held by 'rail'.");
}

#[test]
fn a_long_screw_is_swept_with_little_work() {
    let monitor = Monitor::default();
    let (design, budget) = (stage([0, 100]), Budget::of(20_000_000, &monitor));
    let found = sweep_within(&design, "rail", SweepOptions::default(), &Limits::default(), budget).unwrap();
    assert_near(&found.range.unwrap(), &[0.0, 100.0], 1e-6);
}

#[test]
fn a_joint_that_stands_outside_its_limits_is_told_by_how_much() {
    let mut design = geared();
    design.constraints[0].limits = from(json!({"turn": [60, 110]}));
    let start = "'a' stands 60° outside its limits of 60° to 110°. 'a' can turn from 0° to";
    let low = "At 0°, 'a' would go further outside its limits.";
    assert_eq!(swept(&design, "a").message, format!("{start} 110°. {low} At 110°, 'a' is at its limit."));
    design.constraints[1].limits = from(json!({"turn": [-15, 15]}));
    let high = "At 45°, 'b' is at its limit, and 'a' is still 15° outside its limits.";
    assert_eq!(swept(&design, "a").message, format!("{start} 45°. {low} {high}"));
}

#[test]
fn the_frames_cover_a_whole_period() {
    let mut design = geared();
    (design.constraints[1].limits, design.constraints[2].value) = (None, Some(11.0));
    assert_near(&[trace(&swept(&design, "a"), "b").last().unwrap().abs()], &[360.0], 0.01);
}

#[test]
fn what_cannot_be_swept_gets_a_plain_answer() {
    let mut locked = four_bar();
    locked.constraints.push(bare("weld fixed ground rocker"));
    assert!(swept(&locked, "j1").message.starts_with("'j1' cannot turn either way: it is held by 'j2'"));
    let refusal = |design: &Design, id| ask(design, id, [None; 2]).unwrap_err();
    assert_eq!(
        refusal(&locked, "weld"),
        "fixed joint 'weld' has no 'turn': it has no axis to turn about or slide along"
    );
    assert_eq!(refusal(&locked, "wald"), "there is no joint or drive 'wald'; did you mean 'weld'?");
    let too_far = ask(&locked, "weld", [None, Some(2e6)]).unwrap_err();
    assert_eq!(too_far, "'to' is past the limit of ±1e6; leave it out to go to the stop");
    let conflicting = design(3, [gap("near", 10.0), gap("far", 12.0)]);
    assert!(refusal(&conflicting, "near").starts_with("the design must assemble before it can be moved: conflict"));
    let beyond = ask(&geared(), "b", [Some(200.0), Some(300.0)]).unwrap();
    assert!(
        beyond.frames.is_empty() && beyond.message.starts_with("'b' cannot reach the range asked for."),
        "{beyond:?}"
    );
}

#[test]
fn a_dragged_crank_comes_nearest_the_target_and_keeps_its_branch() {
    let design = ring([[0, 0], [0, 20], [70, 60], [80, 0]]);
    let found = dragged(&design, "crank", [0.0, 20.0, 0.0], [-60.0, -80.0, 0.0]);
    assert_near(found.point.as_slice(), &[-12.0, -16.0, 0.0], 0.01);
    assert!(place(&found.poses, "rocker", [70.0, 60.0, 0.0]).y > 0.0);
    assert_eq!(report(&posed(&design, &found.poses)).placed.unwrap().state, State::Assembled);
}

#[test]
fn a_drag_turns_gears_and_stops_at_limits() {
    let mut design = geared();
    design.constraints[1].limits = from(json!({"turn": [-20, 20]}));
    let found = dragged(&design, "wheel", [70.0, 0.0, 0.0], [40.0, 90.0, 0.0]);
    let turned = |degrees: f64| DVec3::X.rotate_z(degrees.to_radians());
    assert!(found.point.vector().distance(DVec3::X * 40.0 + turned(20.0) * 30.0) < 0.01, "{found:?}");
    assert!(place(&found.poses, "pinion", X).distance(turned(-60.0)) < 1e-3);
}

#[test]
fn an_arm_of_several_blocks_reaches_a_target_within_its_range() {
    let arm =
        design(3, [mate("a revolute ground upper", [0, 0, 0], Z), mate("b revolute upper lower", [50, 20, 0], Z)]);
    let found = dragged(&arm, "lower", [90.0, 0.0, 0.0], [10.0, 70.0, 0.0]);
    assert!(
        found.distance < 1e-3 && place(&found.poses, "lower", [90.0, 0.0, 0.0]).distance(found.point.vector()) < 1e-9
    );
}
