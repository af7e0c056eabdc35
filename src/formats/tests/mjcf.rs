use super::*;
use crate::design::{Sense, Unit};

pub(super) const FOUR_BAR: &str = r#"<mujoco>
  <default><joint axis="0 1 0"/><default class="rail"><joint type="slide"/></default></default>
  <worldbody>
    <body name="crank" euler="0 0 90">
      <joint name="input"/>
      <frame pos="0 0 1"><body name="coupler"><joint name="pin"/><site name="end" pos="2 0 0.5"/></body></frame>
    </body>
    <body name="rocker" pos="0 2 0" xyaxes="0 1 0 -1 0 0"><joint name="output"/><site name="top" pos="0 0 1.5"/></body>
    <replicate count="2" offset="1 0 0"><body name="cart" childclass="rail"><joint name="track"/></body></replicate>
  </worldbody>
  <equality>
    <connect name="closure" site1="end" site2="top"/>
    <joint joint1="track0" joint2="input"/>
    <weld body1="cart" active="false"/>
  </equality>
</mujoco>"#;

fn model(world: &str, rest: &str) -> String {
    format!("<mujoco>{rest}<worldbody>{world}</worldbody></mujoco>")
}

#[test]
fn a_four_bar_with_classes_frames_and_replicas() {
    let source = read("", FOUR_BAR.as_bytes(), &Options::default()).unwrap();
    assert_eq!(figures(&source.design), (1 + 1, 1));
    assert_near(axis(&source.design, "pin"), [[0.0, 0.0, 1.0], [-1.0, 0.0, 0.0]]);
    assert_near(axis(&source.design, "track1"), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    assert_eq!(source.design.constraints.iter().filter(|constraint| constraint.suppressed).count(), 2);
    assert_eq!(sums(&source.design.couplings), ["1 track0.slide -0.0175 input.turn"]);
    assert_eq!(&FOUR_BAR[source.map.constraint("pin").unwrap().name], r#"<joint name="pin"/>"#);
}

#[test]
fn every_spelling_of_an_orientation_agrees() {
    for (orientation, compiler) in [
        (r#"quat="1 1 1 1""#, ""),
        (r#"axisangle="2 2 2 120""#, ""),
        (r#"euler="90 90 0""#, ""),
        (r#"euler="90 0 90""#, r#"eulerseq="XYZ""#),
        (r#"euler="1.5707963267948966 1.5707963267948966 0""#, r#"angle="radian""#),
        (r#"xyaxes="0 3 0 0 1 1""#, ""),
    ] {
        let design = import(model(&format!(r#"<body name="b" {orientation}/>"#), &format!("<compiler {compiler}/>")));
        let pose = pose(&design, "b");
        assert_near([DVec3::X, DVec3::Z].map(|axis| pose.direction(axis)), [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]);
    }
}

#[test]
fn joints_in_series_free_joints_and_no_joint() {
    let design = import(model(r#"<body><freejoint/><body><joint/><joint type="slide"/><body/></body></body>"#, ""));
    assert_eq!((kinds(&design), figures(&design)), (vec!["revolute", "slider", "fixed"], (8, 0)));
    assert!(is_quiet_on_floating(&design));
}

#[test]
fn a_weld_takes_its_anchor_from_the_second_body() {
    let bodies = r#"<body name="a"><freejoint/></body><body name="b" pos="1 0 0" euler="0 0 180"><freejoint/></body>"#;
    let weld = |extra| format!(r#"<equality><weld name="w" body1="a" body2="b" anchor="0 2 0" {extra}/></equality>"#);
    for (extra, dof) in [("", 12 - 6), (r#"relpose="1 -2 0 0 0 0 1""#, 12 - 6), (r#"torquescale="0""#, 12 - 3)] {
        let design = import(model(bodies, &weld(extra)));
        assert_eq!(figures(&design), (dof, 0));
        assert_near([design.constraints[0].geometry.as_ref().unwrap()[0].point.unwrap().vector()], [[1.0, -2.0, 0.0]]);
    }
}

#[test]
fn includes_and_attachments_are_followed_only_for_a_local_file() {
    let attach = |prefix| format!(r#"<attach model="arm" body="upper" prefix="{prefix}"/>"#);
    let world = format!(r#"<include file="parts/base.xml"/>{}{}"#, attach("left/"), attach("right/"));
    let text = model(&world, r#"<asset><model name="arm" file="arm.xml"/></asset>"#);
    let arm = model(
        r#"<body name="upper"><joint type="ball"/></body>"#,
        r#"<equality><connect body1="upper" anchor="0 0 1"/></equality>"#,
    );
    let others: [(_, &[u8]); 3] = [
        ("parts/base.xml", br#"<mujocoinclude><include file="wheel.xml"/></mujocoinclude>"#),
        ("parts/wheel.xml", br#"<mujoco><body name="wheel"><joint/></body></mujoco>"#),
        ("arm.xml", arm.as_bytes()),
    ];
    let design = import_beside(&text, &others).unwrap();
    assert_eq!((figures(&design), design.not_modelled.len()), ((3, 2), 0));
    let remote = "'arm.xml' is not opened, as only a local file's links are followed, and is left out";
    assert_eq!(import(&text).not_modelled[0].message, remote);
}

#[test]
fn a_weld_turns_its_frames_to_face_the_same_way() {
    let world = r#"<site name="a"/><body name="lid"><joint axis="1 0 0"/><site name="b" euler="180 0 0"/></body>"#;
    let design = import(model(world, r#"<equality><weld site1="a" site2="b"/></equality>"#));
    assert_eq!(design.constraints[1].sense, Some(Sense::Aligned));
    assert_ne!(report::check(&design).unwrap().placed.unwrap().state, State::Assembled);
}

#[test]
fn a_frame_and_a_replica_pass_on_their_class() {
    let classes = r#"<default><default class="b"><joint type="ball"/></default></default>"#;
    for (open, close) in [(r#"<frame class="b">"#, "</frame>"), (r#"<replicate count="1" class="b">"#, "</replicate>")]
    {
        assert_eq!(kinds(&import(model(&format!("{open}<body><joint/></body>{close}"), classes))), ["ball"]);
    }
}

#[test]
fn only_the_main_model_s_flags_count() {
    let flag = r#"<option><flag equality="disable"/></option>"#;
    for (in_main, in_child, dof) in [("", flag, 0), (flag, "", 1)] {
        let child =
            model(r#"<body name="a"><joint/></body>"#, &format!(r#"{in_child}<equality><weld body1="a"/></equality>"#));
        let assets = format!(r#"{in_main}<asset><model name="c" file="c.xml"/></asset>"#);
        let main = model(r#"<attach model="c" body="a" prefix="c/"/>"#, &assets);
        assert_eq!(figures(&import_beside(main, &[("c.xml", child.as_bytes())]).unwrap()).0, dof);
    }
}

#[test]
fn an_equality_is_copied_only_with_all_that_it_names() {
    let replica =
        |name| format!(r#"<replicate count="2" offset="0 1 0"><body name="{name}"><freejoint/></body></replicate>"#);
    let world = [replica("a"), replica("b"), r#"<body name="o"/><body name="o1"/>"#.into()].concat();
    for (ends, copies, notes) in [
        (r#"body1="a""#, 2, 0),
        (r#"body1="o""#, 1, 0),
        (r#"body1="a0" body2="b1""#, 1, 0),
        (r#"body1="a" body2="b""#, 0, 1),
        (r#"body1="o" body2="b""#, 0, 1),
    ] {
        let design = import(model(&world, &format!(r#"<equality><connect {ends} anchor="0 0 0"/></equality>"#)));
        let balls = kinds(&design).into_iter().filter(|kind| *kind == "ball").count();
        assert_eq!((balls, design.not_modelled.len()), (copies, notes), "{ends}");
    }
    let astray = import(model(&world.replacen("</replicate>", "<connect/></replicate>", 1), ""));
    assert_eq!(astray.not_modelled.len(), 2);
}

#[test]
fn a_joint_that_repeats_the_one_before_it_is_noted() {
    for (first, second, notes) in [
        ("", r#"pos="0 0 1" axis="0 0 -1""#, 1),
        ("", r#"pos="1 0 0""#, 0),
        ("", r#"type="slide""#, 0),
        (r#"type="slide""#, r#"type="slide" pos="1 0 0""#, 1),
    ] {
        let design = import(model(&format!("<body><joint {first}/><joint {second}/></body>"), ""));
        assert_eq!((figures(&design).0, design.not_modelled.len()), (2, notes), "{second}");
    }
}

/// Two hinged fingers with tendons.
fn hand(rest: &str) -> Design {
    let fingers = r#"<site name="palm"/><body><joint name="a"/></body>
        <body pos="0 1 0"><joint name="b"/><site name="tip" pos="1 0 0"/></body>"#;
    let tendons = r#"<tendon><fixed name="both"><joint joint="a" coef="2"/><joint joint="b" coef="3"/></fixed>
        <fixed name="one"><joint joint="a" coef="1"/></fixed>
        <spatial name="rod"><site site="palm"/><site site="tip"/></spatial>
        <spatial name="cord"><site site="palm"/><geom geom="pulley"/><site site="tip"/></spatial></tendon>"#;
    import(model(fingers, &format!("{tendons}{rest}")))
}

#[test]
fn equalities_couple_joints_and_tendons() {
    for (equality, sum, dof, notes) in [
        (r#"joint joint1="a" joint2="b" polycoef="0 4""#, "1 a.turn -4 b.turn", 1, (0, 0)),
        (r#"joint joint1="a" joint2="b" polycoef="1 4 2""#, "1 a.turn -4 b.turn", 1, (0, 2)),
        (r#"joint joint1="a""#, "1 a.turn", 1, (0, 0)),
        (r#"joint joint1="a" active="false""#, "1 a.turn", 2, (0, 0)),
        (r#"tendon tendon1="both" tendon2="one""#, "1 a.turn 3 b.turn", 1, (0, 0)),
        (r#"tendon tendon1="rod""#, "", 1, (0, 0)),
        (r#"tendon tendon1="cord""#, "", 2, (1, 0)),
    ] {
        let design = hand(&format!("<equality><{equality}/></equality>"));
        assert_eq!((sums(&design.couplings).concat(), figures(&design).0), (sum.into(), dof), "{equality}");
        assert_eq!((design.not_modelled.len(), design.assumed.len()), notes, "{equality}");
    }
}

#[test]
fn actuators_on_one_joint_are_one_drive() {
    let design = hand(
        r#"<actuator><position joint="a"/><velocity joint="a"/><motor tendon="both"/><motor tendon="cord"/></actuator>"#,
    );
    assert_eq!(sums(&design.drives), ["1 a.turn", "2 a.turn 3 b.turn"]);
    let skipped =
        "'cord' is an actuator that moves no hinge, slide or fixed tendon, and is not counted among the drives";
    assert_eq!(messages(&design.assumed), [skipped]);
}

#[test]
fn a_range_is_measured_from_the_written_pose() {
    let class = r#"<default><joint range="-30 60"/></default>"#;
    for (own, rest, expected) in [
        (r#"ref="10""#, class, Some([-40.0, 50.0])),
        (r#"limited="false""#, class, None),
        (r#"range="1 1""#, class, None),
        (r#"range="0 3.141592653589793""#, r#"<compiler angle="radian"/>"#, Some([0.0, 180.0])),
        (r#"range="0 1""#, r#"<option><flag limit="disable"/></option>"#, None),
    ] {
        let design = import(model(&format!(r#"<body><joint name="j" {own}/></body>"#), rest));
        assert_eq!(limits(&design, "j", Coordinate::Turn), expected, "{own}");
    }
}

#[test]
fn gravity_tells_whether_lengths_are_in_metres() {
    let unit = |gravity| import(model("<body/>", &format!(r#"<option gravity="0 0 {gravity}"/>"#))).unit;
    assert_eq!([unit(-9.81), unit(-981.0)], [Some(Unit::Metre), None]);
}

#[test]
fn expansion_is_bounded() {
    let circle = model(r#"<include file="a.xml"/>"#, "");
    let error = import_beside(&circle, &[("a.xml", circle.as_bytes())]).unwrap_err();
    assert!(error.message.ends_with("'a.xml' includes itself"), "{error}");

    let nested = format!("{}<body/>{}", r#"<replicate count="200">"#.repeat(5), "</replicate>".repeat(5));
    assert!(refusal(model(&nested, "")).ends_with("replicas are past the limit of 1000000 (--max-bodies)"));

    let endless = model(r#"<frame name="f"><attach frame="f" prefix="x"/></frame>"#, "");
    let error = read("", endless.as_bytes(), &Options { max_file_bytes: 1 << 16, ..Options::default() }).unwrap_err();
    assert_eq!(error.message, "the file expands past the limit of 65536 bytes (--max-file-size)");
}

#[test]
fn faults_are_named() {
    let refused = |from, to| refusal(FOUR_BAR.replacen(from, to, 1));
    assert_eq!(
        refused(r#"site2="top""#, r#"site2="tip""#),
        "line 12, column 5: there is no site 'tip'; did you mean 'top'?"
    );
    assert_eq!(refused("0 0 90", "0 90"), "line 4, column 5: 'euler' needs 3 numbers, not 2");
    assert!(refused(r#"childclass="rail""#, r#"childclass="road""#).ends_with("there is no default class 'road'"));
}

#[test]
fn a_coupling_has_at_most_a_thousand_terms() {
    let model = |joints: usize| {
        let bodies: String = (0..joints).map(|n| format!(r#"<body name="b{n}"><joint name="j{n}"/></body>"#)).collect();
        let terms: String = (0..joints).map(|n| format!(r#"<joint joint="j{n}" coef="1"/>"#)).collect();
        format!(
            r#"<mujoco><worldbody>{bodies}</worldbody><tendon><fixed name="cable">{terms}</fixed></tendon>
            <equality><tendon name="taut" tendon1="cable"/></equality></mujoco>"#
        )
    };
    assert_eq!(import(model(1000)).couplings[0].terms.len(), 1000);
    assert!(refusal(model(1001)).ends_with("'taut': 1001 terms are past the limit of 1000"));
}
