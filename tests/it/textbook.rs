//! Mechanisms from the textbooks, sound and broken, against the freedoms and redundancy that they are known to have.

use glam::{DQuat, DVec3};
use serde_json::{Value, json};

const X: DVec3 = DVec3::X;
const Y: DVec3 = DVec3::Y;
const Z: DVec3 = DVec3::Z;

fn at(x: impl Into<f64>, y: impl Into<f64>, z: impl Into<f64>) -> DVec3 {
    DVec3::new(x.into(), y.into(), z.into())
}

fn flat(x: impl Into<f64>, y: impl Into<f64>) -> DVec3 {
    at(x, y, 0)
}

/// Geometry is given in the world. The body called "frame" is grounded.
#[derive(Clone)]
struct Mechanism {
    dimension: usize,
    constraints: Vec<Value>,
}

fn mechanism(dimension: usize) -> Mechanism {
    Mechanism { dimension, constraints: Vec::new() }
}

impl Mechanism {
    /// `pair` is two names with a dash between them, and also the constraint's id.
    fn mate(mut self, kind: &str, pair: &str, elements: [(DVec3, DVec3); 2]) -> Self {
        let coordinates = |vector: DVec3| vector.to_array()[..self.dimension].to_vec();
        let direction = |vector| coordinates(if self.dimension == 2 && vector == Z { X } else { vector });
        let geometry = elements.map(|(point, axis)| json!({"point": coordinates(point), "direction": direction(axis)}));
        let bodies: Vec<_> = pair.split('-').take(2).collect();
        self.constraints.push(json!({"id": pair, "kind": kind, "bodies": bodies, "geometry": geometry}));
        self
    }

    fn joint(self, kind: &str, pair: &str, point: DVec3, axis: DVec3) -> Self {
        self.mate(kind, pair, [(point, axis); 2])
    }

    fn hinge(self, pair: &str, point: DVec3, axis: DVec3) -> Self {
        self.joint("revolute", pair, point, axis)
    }

    fn pin(self, pair: &str, point: DVec3) -> Self {
        self.hinge(pair, point, Z)
    }

    fn ball(self, pair: &str, point: DVec3) -> Self {
        self.joint("ball", pair, point, Z)
    }

    fn bar(self, pair: &str, from: DVec3, to: DVec3) -> Self {
        self.mate("point-point-distance", pair, [(from, Z), (to, Z)])
    }

    fn valued(mut self, value: f64) -> Self {
        self.constraints.last_mut().unwrap()["value"] = value.into();
        self
    }

    /// Hinges from the frame through one link after another, and back to the frame.
    fn ring(self, axes: &[(DVec3, DVec3)]) -> Self {
        let name =
            |index: usize| if index.is_multiple_of(axes.len()) { "frame".into() } else { format!("link{index}") };
        let hinge = |ring: Self, (i, &(point, axis))| ring.hinge(&format!("{}-{}", name(i), name(i + 1)), point, axis);
        axes.iter().enumerate().fold(self, hinge)
    }

    fn report(&self) -> Value {
        let ids = self.constraints.iter().flat_map(|c| c["bodies"].as_array().unwrap()).map(|id| id.as_str().unwrap());
        let bodies: Vec<_> =
            itertools::Itertools::unique(ids).map(|id| json!({"id": id, "grounded": id == "frame"})).collect();
        let design =
            json!({"version": 1, "dimension": self.dimension, "bodies": bodies, "constraints": self.constraints});
        let report = isostat::check(&isostat::Design::from_json(&design.to_string()).unwrap()).unwrap();
        println!("{}", report.summary());
        report.diagnostics().for_each(|diagnostic| println!("    {}", diagnostic.message()));
        serde_json::to_value(report).unwrap()
    }

    /// Its degrees of freedom, its repeated conditions, and the reasons for its special positions.
    #[track_caller]
    fn has(&self, dof: u64, repeated: u64, reasons: &[&str]) {
        let report = self.report();
        let list = |value: &Value| value.as_array().unwrap().clone();
        let found: u64 = list(&report["placed"]["redundant"]).iter().map(|r| r["rows"].as_u64().unwrap()).sum();
        let named: Vec<_> = list(&report["diagnostics"]).iter().filter_map(|d| d.get("reason").cloned()).collect();
        assert_eq!(
            json!([report["placed"]["state"], report["dof"], found, named]),
            json!(["assembled", dof, repeated, reasons])
        );
    }

    #[track_caller]
    fn conflicts(&self, constraints: &[&str]) {
        assert_eq!(self.report()["placed"]["conflicts"], json!([constraints]));
    }
}

fn slider_crank(dimension: usize) -> Mechanism {
    let crank = mechanism(dimension).pin("frame-crank", flat(0, 0)).pin("crank-rod", flat(20, 30));
    crank.pin("rod-piston", flat(120, 0)).joint("slider", "piston-frame", flat(120, 0), X)
}

#[test]
fn slider_cranks() {
    slider_crank(2).has(1, 0, &[]);
    slider_crank(3).has(1, 3, &["parallel"]);
}

#[test]
fn an_offset_slider_crank_whose_rod_cannot_reach() {
    let short =
        mechanism(2).pin("frame-crank", flat(0, 0)).pin("crank-rod", flat(0, 10)).pin("rod-piston", flat(20, 20));
    let short = short.mate("slider", "piston-frame", [(flat(20, 20), X), (flat(20, 60), X)]);
    short.conflicts(&["frame-crank", "crank-rod", "rod-piston", "piston-frame"]);
}

#[test]
fn scotch_yoke() {
    let crank = mechanism(2).pin("frame-crank", flat(0, 0)).pin("crank-block", flat(3, 4));
    crank.joint("slider", "block-yoke", flat(3, 4), Y).joint("slider", "yoke-frame", flat(9, 0), X).has(1, 0, &[]);
}

#[test]
fn an_elliptic_trammel_still_moves_with_a_crank_to_its_midpoint() {
    let slots = mechanism(2).joint("slider", "frame-a", flat(8, 0), X).joint("slider", "frame-b", flat(0, 6), Y);
    let trammel = slots.pin("a-rod", flat(8, 0)).pin("b-rod", flat(0, 6));
    trammel.has(1, 0, &[]);
    trammel.clone().bar("frame-rod", flat(0, 0), flat(4, 3)).has(1, 1, &["concurrent"]);
    trammel.bar("frame-rod", flat(0, 0), flat(2, 4.5)).has(0, 0, &[]);
}

#[test]
fn oldham_coupling() {
    let shafts = mechanism(3).pin("frame-input", at(0, 0, -5)).pin("frame-output", at(1, 2, 5));
    shafts.joint("slider", "input-disc", at(0, 0, -1), X).joint("slider", "disc-output", at(1, 2, 1), Y).has(
        1,
        3,
        &["parallel"],
    );
}

#[test]
fn hookes_joint() {
    let output = at(3, 1, 0).normalize();
    let axes = [(X * -40.0, X), (Y * 9.0, Y), (Z * 9.0, Z), (output * 40.0, output)];
    mechanism(3).ring(&axes).has(1, 3, &["concurrent"]);
}

/// Hinges at the corners of a skew isogram, each square to the two sides that meet there.
fn bennett(corners: [DVec3; 4]) -> Mechanism {
    let axis = |i: usize| (corners[i], (corners[(i + 1) % 4] - corners[i]).cross(corners[(i + 3) % 4] - corners[i]));
    mechanism(3).ring(&[0, 1, 2, 3].map(axis))
}

#[test]
fn bennetts_linkage_moves_only_if_opposite_links_are_equal() {
    bennett([at(5, 0, 0), at(1, 3, 2), at(-5, 0, 0), at(-1, -3, 2)]).has(1, 3, &["other"]);
    bennett([at(5, 0, 0), at(1, 3, 2), at(-5, 0, 0), at(-1, -4, 3)]).has(0, 2, &[]);
}

#[test]
fn sarrus_linkage() {
    let axes =
        [(at(0, 5, 0), X), (at(0, 8, 4), X), (at(0, 5, 8), X), (at(5, 0, 8), Y), (at(8, 0, 4), Y), (at(5, 0, 0), Y)];
    mechanism(3).ring(&axes).has(1, 1, &["parallel", "parallel"]);
}

#[test]
fn bricards_line_symmetric_linkage() {
    let half = [(at(4, 1, 0), at(1, 2, 3)), (at(2, 4, 3), at(3, -1, 1)), (at(-1, 3, -2), at(0, 2, -1))];
    let turned = half.map(|(point, axis)| (point * at(-1, -1, 1), axis * at(-1, -1, 1)));
    mechanism(3).ring(&[half, turned].concat()).has(1, 1, &["other"]);
}

#[test]
fn watts_and_stephensons_six_bars() {
    for (carrier, (dimension, repeated, reasons)) in
        itertools::iproduct!(["link3", "link2"], [(2, 0, &[][..]), (3, 6, &["parallel"])])
    {
        let four_bar =
            mechanism(dimension).ring(&[flat(0, 0), flat(1, 4), flat(7, 6), flat(8, 0)].map(|point| (point, Z)));
        let dyad = four_bar.pin(&format!("{carrier}-rod"), flat(9, 8)).pin("rod-output", flat(15, 7));
        dyad.pin("output-frame", flat(14, 0)).has(1, repeated, reasons);
    }
}

#[test]
fn peaucelliers_cell() {
    let (pivot, near, far, upper, lower) = (flat(0, 0), flat(4, 2), flat(8, 4), flat(5, 5), flat(7, 1));
    let arms = mechanism(2).pin("frame-upper", pivot).pin("frame-lower", pivot).pin("frame-crank", flat(2.5, 0));
    let inner = arms.pin("crank-a", near).pin("crank-b", near).pin("a-upper", upper).pin("b-lower", lower);
    inner.pin("upper-c", upper).pin("lower-d", lower).pin("c-d", far).has(1, 0, &[]);
}

#[test]
fn coupled_wheels_turn_only_on_equal_cranks() {
    let wheels = |last_throw: DVec3| {
        let throws = [(flat(0, 0), flat(1, 2)), (flat(10, 0), flat(1, 2)), (flat(20, 0), last_throw)];
        let wheel = |all: Mechanism, (i, (hub, throw))| {
            all.pin(&format!("frame-wheel{i}"), hub).pin(&format!("wheel{i}-rod"), hub + throw)
        };
        throws.into_iter().enumerate().fold(mechanism(2), wheel)
    };
    wheels(flat(1, 2)).has(1, 1, &["parallel"]);
    wheels(flat(1.5, 2)).has(0, 0, &[]);
}

fn thirds() -> impl Iterator<Item = (usize, DQuat)> {
    (0..3).map(|i| (i, DQuat::from_rotation_z(i as f64 * std::f64::consts::TAU / 3.0)))
}

#[test]
fn a_delta_robot_has_three_freedoms_and_six_rods_that_spin() {
    let leg = |robot: Mechanism, (i, turn): (usize, DQuat)| {
        [-2, 2].into_iter().fold(robot.hinge(&format!("frame-arm{i}"), turn * at(10, 0, 0), turn * Y), |robot, side| {
            let rod = format!("rod{i}{}", if side < 0 { "a" } else { "b" });
            robot
                .ball(&format!("arm{i}-{rod}"), turn * at(22, side, -5))
                .ball(&format!("{rod}-hand"), turn * at(4, side, -35))
        })
    };
    thirds().fold(mechanism(3), leg).has(9, 0, &[]);
}

#[test]
fn the_agile_eye() {
    let leg = |eye: Mechanism, (i, turn): (usize, DQuat)| {
        let joints = [
            (format!("frame-lower{i}"), at(3, 0, -2)),
            (format!("lower{i}-upper{i}"), at(2, 3, 0)),
            (format!("upper{i}-eye"), at(1, 1, 3)),
        ];
        joints.into_iter().fold(eye, |eye, (pair, axis)| eye.hinge(&pair, turn * axis, turn * axis))
    };
    thirds().fold(mechanism(3), leg).has(3, 6, &["concurrent"]);
}

#[test]
fn a_maxwell_coupling_needs_its_grooves_at_an_angle() {
    let coupling = |radial: bool| {
        let groove = |all: Mechanism, (i, turn): (usize, DQuat)| {
            let across = if radial { turn * Y } else { Y };
            let face = |all: Mechanism, side: f64| {
                all.joint(
                    "point-plane-coincidence",
                    &format!("top-frame-{i}{side:+}"),
                    turn * X * 50.0,
                    Z + across * side,
                )
            };
            [1.0, -1.0].into_iter().fold(all, face)
        };
        thirds().fold(mechanism(3), groove)
    };
    coupling(true).has(0, 0, &[]);
    coupling(false).has(1, 1, &["parallel", "parallel"]);
}

#[test]
fn a_table_with_four_legs_and_one_with_a_short_leg() {
    let table = |short: f64| {
        let feet = [at(0, 0, 0), at(120, 0, 0), at(120, 70, 0), at(0, 70, short)];
        let foot = |table: Mechanism, (i, foot)| {
            table.mate("point-plane-coincidence", &format!("table-frame-{i}"), [(foot, Z), (DVec3::ZERO, Z)])
        };
        feet.into_iter().enumerate().fold(mechanism(3), foot)
    };
    table(0.0).has(3, 1, &["parallel"]);
    table(0.5).conflicts(&["table-frame-0", "table-frame-1", "table-frame-2", "table-frame-3"]);
}

#[test]
fn a_lead_screw_with_its_guide() {
    let screw =
        mechanism(3).hinge("frame-screw", at(0, 0, 0), X).joint("screw", "screw-nut", at(80, 0, 0), X).valued(4.0);
    screw.clone().joint("slider", "nut-frame", at(80, 30, 0), X).has(1, 4, &["collinear", "parallel"]);
    screw.joint("slider", "nut-frame", at(80, 30, 0), at(20, 1, 0)).has(0, 3, &[]);
}

#[test]
fn three_wedges() {
    let wedges = mechanism(2).joint("slider", "frame-driver", flat(0, 0), X).joint(
        "slider",
        "driver-lifter",
        flat(4, 2),
        flat(3, 1),
    );
    wedges.joint("slider", "lifter-frame", flat(6, 5), Y).has(1, 1, &[]);
}

#[test]
fn double_wishbone_suspension() {
    let arms = mechanism(3).hinge("frame-lower", at(0, 30, 15), X).hinge("frame-upper", at(0, 38, 42), at(20, 0, 1));
    let upright = arms.ball("lower-upright", at(1, 70, 13)).ball("upper-upright", at(-2, 66, 45));
    upright.has(2, 0, &[]);
    upright.bar("frame-upright", at(-14, 33, 25), at(-13, 68, 24)).has(1, 0, &[]);
}

#[test]
fn a_shaft_in_its_bearings() {
    let located = mechanism(3).ball("frame-shaft", at(0, 0, 0));
    located.clone().joint("point-line-coincidence", "shaft-frame-far", at(400, 0, 0), X).has(1, 0, &[]);
    let offset = [(at(400, 0, 0), X), (at(400, 0.2, 0), X)];
    let rigid = mechanism(3).hinge("frame-shaft", at(0, 0, 0), X).mate("cylindrical", "shaft-frame-far", offset);
    rigid.conflicts(&["frame-shaft", "shaft-frame-far"]);
}

#[test]
fn a_scissor_lift() {
    let base = mechanism(2).pin("frame-a", flat(0, 0)).joint("point-line-coincidence", "b-frame", flat(8, 0), X);
    let first = base.pin("a-b", flat(4, 3)).pin("a-c", flat(8, 6)).pin("b-d", flat(0, 6)).pin("c-d", flat(4, 9));
    let lift = first.pin("c-deck", flat(0, 12)).joint("point-line-coincidence", "d-deck", flat(8, 12), X);
    lift.has(1, 0, &[]);
    lift.bar("frame-a-ram", flat(7, 0), flat(6, 4.5)).has(0, 0, &[]);
}

#[test]
fn a_three_hinged_arch_fails_when_it_is_flat() {
    let arch = |rise: f64| mechanism(2).ring(&[flat(0, 0), flat(10, rise), flat(20, 0)].map(|point| (point, Z)));
    arch(4.0).has(0, 0, &[]);
    arch(0.0).has(1, 1, &["collinear"]);
    assert_eq!(arch(0.002).report()["diagnostics"][0]["code"], "near-singular");
}

#[test]
fn a_five_bar_with_a_pantograph_arm() {
    let five_bar =
        mechanism(2).ring(&[flat(0, 0), flat(-2, 5), flat(3, 9), flat(8, 5), flat(6, 0)].map(|point| (point, Z)));
    five_bar.has(2, 0, &[]);
    five_bar.pin("link1-strut", flat(-1, 2.5)).pin("strut-arm", flat(4, 6.5)).pin("arm-link2", flat(3, 9)).has(
        2,
        0,
        &[],
    );
}
