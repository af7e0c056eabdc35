use super::*;

pub(super) const FOUR_BAR: &str = r#"<robot name="linkage">
  <link name="coupler"/><link name="base"/><link name="crank"/><link name="rocker"/>
  <joint name="pin" type="continuous"><parent link="crank"/><child link="coupler"/><origin xyz="0 0 1"/></joint>
  <joint name="input" type="revolute">
    <parent link="base"/><child link="crank"/><origin rpy="1.5707963267948966 0 1.5707963267948966"/>
  </joint>
  <joint name="output" type="revolute">
    <parent link="base"/><child link="rocker"/><origin xyz="0 0 2"/><axis xyz="0 -1 0"/><mimic joint="input"/>
  </joint>
  <transmission><joint name="input"/></transmission>
  <gazebo><sensor:camera/>
    <joint name="closure" type="revolute">
      <parent>coupler</parent><child>rocker</child><pose>1.5 0 0 0 0 0</pose><axis><xyz>0 1 0</xyz></axis>
    </joint>
  </gazebo>
</robot>"#;

#[test]
fn a_loop_closed_for_gazebo() {
    let design = import(FOUR_BAR);
    assert_eq!(figures(&design), (1, 3));
    assert_near(axis(&design, "pin"), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    assert_near(axis(&design, "closure"), [[1.5, 0.0, 2.0], [0.0, 1.0, 0.0]]);
    assert!(design.bodies.iter().all(|body| body.grounded == (body.id == "base")));
    assert_eq!(messages(&design.not_modelled), ["'output (mimic)' couples the joint to 'input', and is left out"]);
}

#[test]
fn each_joint_leaves_its_freedoms() {
    for (kind, dof) in [("fixed", 0), ("prismatic", 1), ("planar", 3), ("floating", 6)] {
        let joint = format!(r#"<joint name="j" type="{kind}"><parent link="a"/><child link="b"/></joint>"#);
        assert_eq!(figures(&import(format!(r#"<robot><link name="a"/><link name="b"/>{joint}</robot>"#))), (dof, 0));
    }
}

#[test]
fn xacro_is_recognised() {
    assert!(refusal(FOUR_BAR.replace("<gazebo>", "<xacro:leg/><gazebo>")).ends_with("run `xacro` on it first"));
    assert!(refusal(FOUR_BAR.replace("0 0 2", "0 0 ${height}")).ends_with("run xacro first"));
}

#[test]
fn faults_are_named() {
    assert!(refusal(FOUR_BAR.replacen(r#"link="base""#, r#"link="coupler""#, 1)).ends_with("go round in a circle"));
    assert!(refusal(FOUR_BAR.replace("0 0 2", "0 0 2,5")).contains("use a decimal point"));
}

/// A mast with a boom hinged 1 above it, and `more`.
fn crane(more: &str) -> String {
    format!(
        r#"<robot><link name="mast"/><link name="boom"/>
        <joint name="luff" type="continuous"><parent link="mast"/><child link="boom"/><origin xyz="0 0 1"/></joint>
        {more}</robot>"#
    )
}

#[test]
fn other_tools_ties_are_noted() {
    for name in ["loop_joint", "constraint", "drake:joint", "drake:distance_constraint", "drake:tendon_constraint"] {
        let design = import(crane(&format!(r#"<{name} name="stay"><{name}_joint/></{name}><drake:linear_spring/>"#)));
        let expected = format!("'stay' is a <{name}>, which is not part of URDF, and is left out");
        assert_eq!(messages(&design.not_modelled), [expected]);
    }
}

fn for_gazebo(kind: &str, parent: &str, child: &str, inside: &str) -> String {
    let ends = format!("<parent>{parent}</parent><child>{child}</child>");
    format!(r#"<gazebo><joint name="{child}_mount" type="{kind}">{ends}{inside}</joint></gazebo>"#)
}

#[test]
fn a_root_that_is_tied_to_the_world_is_not_grounded() {
    let truck = r#"<link name="truck"/>"#.to_owned() + &for_gazebo("prismatic", "world", "truck", "");
    for (more, dof, is_grounded) in [
        (for_gazebo("revolute", "world", "mast", ""), 2, false),
        (for_gazebo("fixed", "world", "boom", ""), 1, false),
        (truck.clone() + &for_gazebo("revolute", "truck", "mast", ""), 3, false),
        (truck, 2, true),
        (for_gazebo("fixed", "world", "elsewhere", ""), 1, true),
    ] {
        let design = import(crane(&more));
        assert_eq!((figures(&design), design.bodies[0].grounded), ((dof, 0), is_grounded), "{more}");
    }
}

#[test]
fn the_world_need_not_be_declared() {
    let slew = r#"<joint name="slew" type="continuous"><parent link="world"/><child link="mast"/></joint>"#;
    let design = import(crane(slew));
    assert_eq!(figures(&design), (2, 0));
    assert!(design.bodies.iter().all(|body| body.grounded == (body.id == "world")));
    assert!(refusal(crane(&slew.replace("world", "earth"))).contains("there is no link 'earth'"));
    assert!(refusal(crane(&slew.replace("mast", "world"))).ends_with("cannot be a joint's child"));
}

#[test]
fn frames_for_gazebo_are_read_in_any_order() {
    let frames = r#"<gazebo><frame name="hook"><pose relative_to="tip">0 0 -0.5 0 0 0</pose></frame>
        <frame name="tip" attached_to="boom"><pose>2 0 0 0 0 0</pose></frame>
        <frame name="knot" attached_to="knot"/></gazebo>"#;
    let stay = |inside| crane(&(for_gazebo("revolute", "mast", "boom", inside) + frames));
    assert_near(axis(&import(stay(r#"<pose relative_to="hook"/>"#)), "boom_mount"), [[2.0, 0.0, 0.5], [0.0, 0.0, 1.0]]);
    for inside in [r#"<pose relative_to="knot"/>"#, r#"<axis><xyz expressed_in="knot">1 0 0</xyz></axis>"#] {
        let expected = "'boom_mount' uses the frame 'knot', whose pose is not known, and is left out";
        assert_eq!(messages(&import(stay(inside)).not_modelled), [expected]);
    }
    assert!(refusal(stay(r#"<pose relative_to="hok"/>"#)).ends_with("there is no frame 'hok'"));
}

#[test]
fn a_static_robot_is_grounded() {
    for (reference, word, dof) in [("", "true", 0), ("", "0", 1), ("boom", "true", 1)] {
        let design = import(crane(&format!(r#"<gazebo reference="{reference}"><static>{word}</static></gazebo>"#)));
        assert_eq!(figures(&design).0, dof);
    }
}
