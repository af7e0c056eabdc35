//! A program written against version 0.2, which uses all that it added. Never edit it: add another.

use std::{error, fmt::Debug, hash::Hash};

use isostat::Coordinate::{Slide, Turn};
use isostat::{
    Actuation, Analyser, Body, BodyMotion, Code, Constraint, Coordinate, Coupling, Design, Document, Drag, Edit,
    Effect, Element, Error, Explanation, Factor, Factors, Fix, Kind, Motion, Motions, Placed, Plan, Pose, Probe, Sense,
    Side, State, Sweep, Twist, Unit, check,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{json, to_value};

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

fn joint(id: &str, kind: Kind, body: &str, y: f64) -> Constraint {
    let axis = Element::line([0.0, y, 0.0], X);
    Constraint::between(id, kind, ["base", body]).with_geometry(axis, axis)
}

/// A carriage that goes 4 for each turn of a screw.
fn stage() -> Design {
    Design::spatial()
        .with_bodies([Body::grounded("base"), Body::free("screw"), Body::free("carriage")])
        .with_constraints([
            joint("bearing", Kind::Revolute, "screw", 0.0),
            joint("rail", Kind::Slider, "carriage", 30.0),
        ])
        .with_couplings([Coupling::sum("nut", [("bearing", Turn, 4.0), ("rail", Slide, 360.0)])])
        .with_drives([Coupling::sum("motor", [("bearing", Turn, 1.0)])])
}

/// The same, with the screw on a second bearing.
fn steadied() -> Design {
    stage().with_constraints([joint("steady", Kind::Cylindrical, "screw", 0.0)])
}

/// A carriage alone, which can go 2 back and 3 on.
fn rail() -> Design {
    Design::spatial().with_bodies([Body::grounded("base"), Body::free("carriage")]).with_constraints([joint(
        "rail",
        Kind::Slider,
        "carriage",
        0.0,
    )
    .with_limits(Slide, -2.0, 3.0)])
}

fn is_near(found: f64, wanted: f64) -> bool {
    (found - wanted).abs() < 1e-3
}

fn gap(id: &str, value: f64) -> Constraint {
    let face = Element::plane([0.0; 3], Z);
    Constraint::between(id, Kind::PlanePlaneDistance, ["base", "plate"])
        .with_geometry(face, face)
        .with_value(value)
        .with_side(Side::Front)
        .with_sense(Sense::Aligned)
}

fn plate(gaps: impl IntoIterator<Item = Constraint>) -> Design {
    Design::spatial().with_bodies([Body::grounded("base"), Body::free("plate")]).with_constraints(gaps)
}

#[test]
fn each_builder_sets_its_own_key() {
    let pose = Pose::planar([1.0, 2.0], 90.0);
    let pin = Constraint::between("pin", Kind::Revolute, ["a", "b"])
        .with_geometry(Element::point([0.0, 1.0]), Element::line([2.0, 3.0], [1.0, 0.0]))
        .with_label("P")
        .with_clearance(0.5)
        .with_limits(Turn, -5.0, 5.0)
        .with_intended(true)
        .with_suppressed(true);
    let design = Design::planar()
        .with_unit(Unit::Inch)
        .with_tolerance(1e-4)
        .with_clearance(0.1)
        .with_bodies([Body::grounded("a").with_label("A"), Body::free("b").with_pose(pose).with_intended(true)])
        .with_constraints([pin])
        .with_drives([Coupling::sum("m", [("pin", Turn, 2.0)])
            .with_label("M")
            .with_intended(true)
            .with_suppressed(true)]);
    let expected = json!({
        "version": 1, "dimension": 2, "unit": "in", "tolerance": 1e-4, "clearance": 0.1,
        "bodies": [
            {"id": "a", "label": "A", "grounded": true},
            {"id": "b", "pose": {"position": [1.0, 2.0], "angle": 90.0}, "intended": true},
        ],
        "constraints": [{
            "id": "pin", "label": "P", "kind": "revolute", "bodies": ["a", "b"], "clearance": 0.5,
            "geometry": [{"point": [0.0, 1.0]}, {"point": [2.0, 3.0], "direction": [1.0, 0.0]}],
            "limits": {"turn": [-5.0, 5.0]}, "intended": true, "suppressed": true,
        }],
        "drives": [{
            "id": "m", "label": "M", "terms": [{"joint": "pin", "coordinate": "turn", "factor": 2.0}],
            "intended": true, "suppressed": true,
        }],
    });
    assert_eq!(to_value(&design).unwrap(), expected);
    assert_eq!(Pose::spatial([1.0, 2.0, 3.0], [0.0, 2.0, 0.0, 0.0]).wxyz(), [0.0, 1.0, 0.0, 0.0]);
}

#[test]
fn a_mistake_is_found_when_the_design_is_analysed() {
    let design = stage().with_drives([Coupling::sum("second", [("rail", Turn, 1.0)])]);
    assert_eq!(check(&design).unwrap_err().place(), "drives[1].terms[0].coordinate");
    let refusal = Analyser::new().explain(&stage(), "screw").unwrap_err();
    assert!(matches!(&refusal, Error::Invalid(invalid) if invalid.to_string().contains("screw")));
}

#[test]
fn a_machine_gives_its_actuation_and_its_ratios() {
    let actuation = check(&stage()).unwrap().placed().unwrap().actuation().unwrap();
    assert_eq!((actuation.driven(), actuation.undriven(), actuation.surplus()), (1, 0, 0));
    let motions = Analyser::new().motions(&stage()).unwrap();
    let motion = motions.basis().next().unwrap();
    assert_eq!(motion.ratios().collect::<Vec<_>>(), [("screw", Turn, 1.0), ("carriage", Slide, 4.0)]);
    assert_eq!(motions.bodies().map(|body| body.dof()).collect::<Vec<_>>(), [0, 1, 1]);
}

#[test]
fn the_placed_verdict_gives_poses_and_conflicts() {
    let report = check(&plate([gap("near", 10.0)])).unwrap();
    let (body, pose) = report.placed().unwrap().poses().next().unwrap();
    assert!(body == "plate" && (pose.position()[2] - 10.0).abs() < 1e-6, "{pose:?}");

    let report = check(&plate([gap("near", 10.0), gap("far", 12.0)])).unwrap();
    let placed = report.placed().unwrap();
    assert_eq!(placed.state(), State::Conflicting);
    assert_eq!(placed.conflicts().map(Vec::from_iter).collect::<Vec<_>>(), [["near", "far"]]);
    let conflict = report.diagnostics().find(|found| found.code() == Code::Conflict).unwrap();
    assert!(conflict.culprits().len() == 2 && conflict.culprits().any(|id| id == "far"));
}

#[test]
fn what_was_built_is_read_back() {
    let body = Body::free("b").with_label("B").with_grounded(true).with_pose(Pose::planar([1.0, 2.0], 0.0));
    assert_eq!((body.label(), body.is_grounded(), body.pose().position()), (Some("B"), true, [1.0, 2.0, 0.0]));
    let gap = gap("gap", 5.0).with_label("G");
    assert_eq!((gap.label(), gap.bodies(), gap.value()), (Some("G"), ["base", "plate"], Some(5.0)));
    assert!(stage().couplings().map(Coupling::id).eq(["nut"]) && stage().drives().map(Coupling::id).eq(["motor"]));
    let frame = Element::line([0.0; 3], Z).with_reference(X);
    assert_eq!(to_value(gap.with_geometry(frame, frame)).unwrap()["geometry"][0]["reference"], json!(X));
}

#[test]
fn a_motion_gives_its_twists() {
    let motions = Analyser::new().motions(&rail()).unwrap();
    assert_eq!((motions.state(), motions.truncated(), motions.basis().len()), (State::Assembled, false, 1));
    let motion: Motion<'_> = motions.basis().next().unwrap();
    assert!(motion.base().is_none() && !motion.is_instantaneous() && motion.constraints().eq(["rail"]));
    let twist: Twist<'_> = motion.twists().next().unwrap();
    assert!(
        twist.body() == "carriage" && twist.linear()[0] != 0.0 && twist.angular().iter().all(|&it| is_near(it, 0.0))
    );
    let body: BodyMotion<'_> = motions.bodies().last().unwrap();
    assert_eq!((body.id(), body.base()), ("carriage", None));
    assert!(!motion.description().is_empty() && !body.summary().is_empty());
}

#[test]
fn a_repeat_is_listed_explained_and_fixed() {
    let design = steadied().with_couplings([Coupling::sum("again", [("bearing", Turn, 8.0), ("rail", Slide, 720.0)])]);
    let report = Analyser::new().check(&design).unwrap();
    let placed: Placed<'_> = report.placed().unwrap();
    assert!(placed.redundant().eq([("steady", 4)]) && placed.redundant_couplings().eq(["again"]));
    assert!(placed.removable().any(|id| id == "steady") && report.count().dof() <= report.dof());
    assert_eq!((placed.finite_dof(), placed.rigid().flatten().count()), (Some(1), 0));

    let explanation = Analyser::new().explain(&steadied(), "steady").unwrap();
    assert_eq!((explanation.effect(), explanation.repeated(), explanation.truncated()), (Effect::Redundant, 4, false));
    assert!(explanation.circuit().eq(["bearing"]) && explanation.message().contains("steady"));
    let fix: Fix<'_> = explanation.fixes().next().unwrap();
    assert!(!fix.description().is_empty());
    Document::open(steadied()).unwrap().apply(fix.edits().to_vec()).unwrap();
}

#[test]
fn a_plan_leaves_nothing_repeated() {
    let design = rail().with_constraints([joint("second", Kind::Slider, "carriage", 30.0)]);
    let plan = Analyser::new().plan(&design).unwrap();
    assert!(plan.repeated() == 0 && !plan.message().is_empty());
    let mut document = Document::open(design).unwrap();
    document.apply(plan.edits().to_vec()).unwrap();
    let report = document.report();
    assert_eq!((report.dof(), report.placed().unwrap().redundant().len()), (1, 0));
}

#[test]
fn a_sweep_and_a_drag_end_at_the_limits() {
    let sweep = Analyser::new().sweep(&rail(), "rail", Some(Slide)).unwrap();
    let [low, high] = sweep.range().unwrap();
    assert!(is_near(low, -2.0) && is_near(high, 3.0) && sweep.message().contains("rail") && sweep.frames().len() > 1);
    let (at, mut poses) = sweep.frames().last().unwrap();
    assert!(is_near(at, 3.0) && poses.any(|(body, pose)| body == "carriage" && is_near(pose.position()[0], 3.0)));
    assert_eq!(to_value(&sweep).unwrap()["stops"][1]["cause"], "limit");

    let drag = Analyser::new().drag(&rail(), "carriage", [0.0; 3], [10.0, 0.0, 0.0]).unwrap();
    let (body, pose) = drag.poses().next().unwrap();
    assert!(body == "carriage" && is_near(pose.position()[0], 3.0) && is_near(drag.distance(), 7.0));
}

#[test]
fn couplings_and_drives_are_edited() {
    let sum = |id, factor| Coupling::sum(id, [("rail", Slide, factor)]);
    let mut document = Document::open(rail()).unwrap();
    let mut dof_after = |edits| document.apply(edits).map(|()| document.report().dof()).unwrap();
    assert_eq!(
        dof_after(vec![Edit::AddCoupling { coupling: sum("c", 1.0) }, Edit::AddDrive { drive: sum("d", 1.0) }]),
        0
    );
    let coupling = sum("c", 1.0).with_suppressed(true);
    assert_eq!(dof_after(vec![Edit::UpdateCoupling { coupling }, Edit::UpdateDrive { drive: sum("d", 2.0) }]), 1);
    assert_eq!(dof_after(vec![Edit::RemoveCoupling { id: "c".into() }, Edit::RemoveDrive { id: "d".into() }]), 1);
    assert_eq!(document.design(), rail());
}

#[test]
fn each_variant_keeps_its_name() {
    use {Code::*, Kind::*};
    let codes = [TurnedOver, Binding, LockedTrain, RedundantCoupling, SurplusDrive, Undriven, Shaky, DeadPoint];
    let spelt = "turned-over binding locked-train redundant-coupling surplus-drive undriven shaky dead-point";
    assert_eq!(json!(codes), json!(Vec::from_iter(spelt.split(' '))));
    let kinds = [
        Fixed,
        Revolute,
        Slider,
        Cylindrical,
        Ball,
        Planar,
        Universal,
        Screw,
        PinSlot,
        PointPointCoincidence,
        PointPointDistance,
        PointLineCoincidence,
        PointLineDistance,
        PointPlaneCoincidence,
        PointPlaneDistance,
        LineLineCoincidence,
        LineLineDistance,
        LineLineParallel,
        LineLinePerpendicular,
        LineLineAngle,
        LinePlaneCoincidence,
        LinePlaneDistance,
        LinePlaneParallel,
        LinePlanePerpendicular,
        LinePlaneAngle,
        PlanePlaneCoincidence,
        PlanePlaneDistance,
        PlanePlaneParallel,
        PlanePlanePerpendicular,
        PlanePlaneAngle,
        Angular,
        Blind,
        Gear,
        Rack,
    ];
    let spelt = "fixed revolute slider cylindrical ball planar universal screw pin-slot point-point-coincidence \
        point-point-distance point-line-coincidence point-line-distance point-plane-coincidence \
        point-plane-distance line-line-coincidence line-line-distance line-line-parallel \
        line-line-perpendicular line-line-angle line-plane-coincidence line-plane-distance \
        line-plane-parallel line-plane-perpendicular line-plane-angle plane-plane-coincidence \
        plane-plane-distance plane-plane-parallel plane-plane-perpendicular plane-plane-angle angular blind \
        gear rack";
    let name = |kind| json!(Constraint::between("c", kind, ["a", "b"]))["kind"].clone();
    assert_eq!(Vec::from(kinds.map(name)), Vec::from_iter(spelt.split(' ')));
    assert_eq!(json!([Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch]), json!(["mm", "cm", "m", "in"]));
    assert_eq!(json!([Sense::Opposed, Sense::Aligned]), json!(["opposed", "aligned"]));
    assert_eq!(json!([Side::Front, Side::Back]), json!(["front", "back"]));
    let _ = [Effect::Needed, Effect::Conflicting, Effect::Unsolved, Effect::Suppressed];
    let _ = [State::Settled, State::Unsolved];
}

/// This holds by compiling.
const _: fn() = || {
    fn answer<T: Clone + Debug + PartialEq + Serialize + Send + Sync + 'static>() {}
    fn view<T: Copy + Debug + Send + Sync>() {}
    fn word<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
    fn saved<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned>() {}
    fn error<T: error::Error + Clone + Eq + From<isostat::Invalid> + Send + Sync + 'static>() {}
    fn shared<T: Debug + Default + Send + Sync>() {}
    let _ = [answer::<Explanation>, answer::<Probe>, answer::<Motions>, answer::<Factors>];
    let _ = [answer::<Plan>, answer::<Sweep>, answer::<Drag>];
    let _ = [view::<Placed>, view::<Actuation>, view::<Fix>, view::<Factor>, view::<Element>, view::<Pose>];
    let _ = [view::<Motion>, view::<BodyMotion>, view::<Twist>];
    let _ = [word::<Kind>, word::<Effect>, word::<State>, error::<Error>, shared::<Analyser>];
    let _ = [saved::<Coupling>, saved::<Coordinate>, saved::<Sense>, saved::<Side>, saved::<Unit>];
};

#[test]
fn a_probe_changes_nothing() {
    let document = Document::open(stage()).unwrap();
    let probe = Analyser::new().probe(&document, joint("brake", Kind::Fixed, "screw", 0.0)).unwrap();
    assert_eq!((probe.effect(), probe.removes(), probe.repeated()), (Effect::PartlyRedundant, 1, 5));
    assert!(probe.circuit().eq(["bearing"]) && probe.message().contains("brake"));
    assert_eq!(document.design(), stage());
}

#[test]
fn a_factor_says_where_a_triangle_gives_way() {
    let pin = |(id, bodies, at): (_, _, [f64; 2])| {
        Constraint::between(id, Kind::Revolute, bodies).with_geometry(Element::point(at), Element::point(at))
    };
    let pins = [("p", ["a", "b"], [0.0, 0.0]), ("q", ["b", "c"], [1.0, 1.0]), ("r", ["c", "a"], [3.0, 0.0])];
    let design = Design::planar().with_bodies(["a", "b", "c"].map(Body::free)).with_constraints(pins.map(pin));
    let factors = Analyser::new().factors(&design).unwrap();
    let factor = factors.irreducible().next().unwrap();
    assert_eq!((factor.vanishes().is_some(), factor.rows().len()), (true, 6));
    assert!(factor.rows().any(|row| row == ("q", 1)) && factor.distance().unwrap() > 0.1);
    assert!(!factors.pure_condition().is_empty());
}

#[test]
fn a_document_outlives_a_cancelled_report() {
    let (mut document, analyser) = (Document::open(stage()).unwrap(), Analyser::new());
    document.apply(vec![Edit::RemoveCoupling { id: "nut".into() }]).unwrap();
    analyser.cancel();
    assert_eq!(analyser.report(&mut document), Err(Error::Cancelled));
    assert_eq!(Analyser::new().report(&mut document).unwrap().dof(), 2);
}

#[cfg(feature = "formats")]
#[test]
fn files_are_read_from_memory_and_from_disk() {
    let urdf = r#"<robot name="arm"><link name="base"/><link name="arm"/>
        <joint name="elbow" type="continuous"><parent link="base"/><child link="arm"/></joint></robot>"#;
    let design = Design::from_bytes("", urdf.as_bytes()).unwrap();
    assert!(design.constraints().any(|joint| (joint.id(), joint.kind()) == ("elbow", Kind::Revolute)));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("arm.urdf");
    assert!(Design::from_file(&path).unwrap_err().to_string().contains("arm.urdf"));
    std::fs::write(&path, urdf).unwrap();
    assert_eq!(Design::from_file(&path).unwrap(), design);

    let broken: isostat::ReadError =
        Design::from_bytes("arm.urdf", urdf.replace("</joint>", "</jont>").as_bytes()).unwrap_err();
    let _: &(dyn error::Error + Send + Sync) = &broken;
    assert_eq!(broken.position().map(|(line, _)| line), Some(2));
}
