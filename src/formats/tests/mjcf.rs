use super::*;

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
    assert_eq!(figures(&source.design), (1 + 2, 1));
    assert_near(axis(&source.design, "pin"), [[0.0, 0.0, 1.0], [-1.0, 0.0, 0.0]]);
    assert_near(axis(&source.design, "track1"), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    assert_eq!(source.design.constraints.iter().filter(|constraint| constraint.suppressed).count(), 2);
    assert_eq!(messages(&source.design.not_modelled), ["'joint(track0, input)' couples two joints, and is left out"]);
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
fn a_weld_whose_frames_stand_reversed_is_noted() {
    let notes = |euler: &str, equality: &str| {
        let world = format!(r#"<site name="a"/><body name="lid"><joint/><site name="b" euler="{euler}"/></body>"#);
        import(model(&world, &format!(r#"<equality><{equality} name="w" site1="a" site2="b"/></equality>"#))).assumed
    };
    for euler in ["180 0 0", "0 180 0", "0 0 180"] {
        let said = "'w' has frames that stand reversed, and is taken to hold them that way round";
        assert_eq!(messages(&notes(euler, "weld")), [said]);
        assert!(notes(euler, "connect").is_empty() && notes(euler, r#"weld active="false""#).is_empty());
    }
    assert!(notes("0 0 0", "weld").is_empty() && notes("0 0 90", "weld").is_empty());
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
