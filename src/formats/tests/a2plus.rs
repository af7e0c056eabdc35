use super::{
    damage::survives,
    fcstd::{Object, archive, document, placement, solid, text},
    *,
};

/// A hinge, with the shape of both its parts in a comment.
///
/// Face1 is the plane z = 4, Face2 a cylinder about Z, Face3 a sphere about (0, 0, 9), and Face4 a copy of Face1
/// turned to x = 4. Edge1 runs along Z through Vertex1 at (10, 0, 4), Edge2 is a circle about (0, 0, 4), and Edge3 is
/// a spline. The whole has a location, which is the part's placement over again.
const SEED: &str = include_str!("../../../fuzz/seeds/a2plus.xml");

fn shape() -> &'static str {
    SEED.split_once("<!--").unwrap().1.trim_end_matches("-->\n")
}

fn part(name: &'static str, is_fixed: bool, at: [f64; 4]) -> Object {
    let (name, sort, properties) = solid(name, at);
    (name, sort, properties + &text("a2p_Version", "0.4") + &text("fixedPosition", is_fixed))
}

/// From an element of `Arm` to one of `Base`, with more properties as `key=value`.
fn mate(name: &'static str, sort: &str, [first, second]: [&str; 2], more: &str) -> Object {
    let fixed =
        [("Type", sort), ("Object1", "Arm"), ("SubElement1", first), ("Object2", "Base"), ("SubElement2", second)];
    let more = more.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    (name, "App::FeaturePython", fixed.into_iter().chain(more).map(|(key, value)| text(key, value)).collect())
}

fn assembly(arm: [f64; 4], mates: &[Object]) -> String {
    document(&[&[part("Base", true, [0.0; 4]), part("Arm", false, arm)], mates].concat())
}

fn file(arm: [f64; 4], mates: &[Object]) -> Vec<u8> {
    archive(assembly(arm, mates).as_bytes(), shape().as_bytes())
}

fn hinge() -> Object {
    mate("Hinge", "circularEdge", ["Edge2", "Edge2"], "")
}

#[test]
fn each_constraint_holds_where_a2plus_leaves_the_part() {
    let opposed = |more: &str| format!("directionConstraint=opposed {more}");
    for (sort, elements, more, arm, dof) in [
        ("pointIdentity", ["Vertex1", "Face3"], String::new(), [-4.0, 0.0, 19.0, 90.0], 3),
        ("sphereCenterIdent", ["Face3", "Edge2"], String::new(), [0.0, 0.0, -5.0, 0.0], 3),
        ("pointOnLine", ["Edge2", "Edge1"], String::new(), [6.0, 0.0, 33.0, 90.0], 4),
        ("pointOnPlane", ["Vertex1", "Face1"], "offset=-3".into(), [5.0, 6.0, -3.0, 0.0], 5),
        ("circularEdge", ["Edge2", "Edge2"], "offset=2".into(), [0.0, 0.0, 2.0, 0.0], 1),
        ("circularEdge", ["Edge2", "Edge2"], opposed("offset=2 lockRotation=true"), [0.0, 0.0, 6.0, 180.0], 0),
        ("axial", ["Face2", "Edge1"], String::new(), [10.0, 0.0, 3.0, 0.0], 2),
        ("axial", ["Face2", "Face2"], opposed("lockRotation=true"), [0.0, 0.0, 3.0, 180.0], 1),
        ("axisParallel", ["Edge1", "Face2"], String::new(), [1.0, 2.0, 3.0, 0.0], 4),
        ("axisPlaneParallel", ["Face2", "Face4"], String::new(), [1.0, 2.0, 3.0, 0.0], 5),
        ("axisPlaneNormal", ["Face2", "Face4"], String::new(), [1.0, 2.0, 3.0, 90.0], 4),
        ("axisPlaneAngle", ["Face2", "Face1"], "angle=20".into(), [1.0, 2.0, 3.0, 110.0], 5),
        ("axisPlaneAngle", ["Face2", "Face1"], opposed("angle=20"), [1.0, 2.0, 3.0, 70.0], 5),
        ("planesParallel", ["Face1", "Face4"], String::new(), [1.0, 2.0, 3.0, 90.0], 4),
        ("plane", ["Face1", "Face4"], "offset=2".into(), [2.0, 2.0, 3.0, 90.0], 3),
        ("plane", ["Face1", "Face1"], opposed("offset=2"), [1.0, 2.0, 6.0, 180.0], 3),
        ("angledPlanes", ["Face1", "Face1"], "angle=180".into(), [1.0, 2.0, 3.0, 180.0], 4),
        ("planesParallel", ["Face1", "Face1"], "directionConstraint=none".into(), [1.0, 2.0, 3.0, 180.0], 4),
        ("angledPlanes", ["Face1", "Face1"], "angle=-35".into(), [1.0, 2.0, 3.0, 35.0], 5),
    ] {
        println!("{sort} {more}");
        let design = import(file(arm, &[mate("Mate", sort, elements, &more)]));
        assert_eq!((figures(&design), design.not_modelled.len()), ((dof, 0), 0));
    }
}

#[test]
fn a_feature_is_taken_at_its_face_and_not_at_its_surface_s_origin() {
    let design = import(archive(SEED.as_bytes(), SEED.as_bytes()));
    assert_eq!(figures(&design), (1, 2));
    assert_near(axis(&design, "bore"), [[0.0, 0.0, 4.0], [0.0, 0.0, 1.0]]);
    assert_near(axis(&design, "seat"), [[6.0, 0.0, 4.0], [0.0, 0.0, 1.0]]);
}

#[test]
fn constraints_of_opposite_directions_conflict() {
    let level = mate("Level", "planesParallel", ["Face1", "Face1"], "directionConstraint=opposed");
    let design = import(file([0.0; 4], &[hinge(), level]));
    assert_eq!(crate::check(&design).unwrap().placed.unwrap().conflicts, [["Hinge", "Level"]]);
}

#[test]
fn a_mirror_and_a_suppressed_constraint_do_nothing() {
    let mirror = ("Hinge_mirror", hinge().1, hinge().2);
    let weld = mate("Weld", "circularEdge", ["Edge2", "Edge2"], "lockRotation=true Suppressed=true");
    let lost = mate("Lost", "plane", ["Face9", "Face1"], "Suppressed=true");
    let design = import(file([0.0; 4], &[hinge(), mirror, weld, lost]));
    assert_eq!((figures(&design), design.constraints.len(), design.not_modelled.len()), ((1, 0), 2, 0));
}

#[test]
fn nothing_is_left_out_in_silence() {
    let mates = [
        hinge(),
        mate("Lost", "plane", ["Face9", "Face1"], ""),
        mate("Renumbered", "plane", ["Face1", "Face2"], ""),
        mate("Orphan", "plane", ["Face1", "Face1"], "Object2=Deleted"),
        mate("New", "tangent", ["Face1", "Face2"], ""),
        mate("Spline", "axial", ["Edge3", "Face2"], ""),
        mate("Centred", "CenterOfMass", ["Face1", "Face1"], ""),
    ];
    let add_on = "which only the isostat add-on reads, inside FreeCAD, and is left out";
    assert_eq!(
        messages(&import(file([0.0; 4], &mates)).not_modelled),
        [
            "'Lost' is made on Face9 of 'Arm', which is gone, and is left out",
            "'Renumbered' is made on Face2 of 'Base', which is not flat, and is left out",
            "'Orphan' does not have a part at each end, and is left out",
            "'New' is of the unknown type 'tangent', and is left out",
            &format!("'Spline' is made on Edge3 of 'Arm', a spline or the like, {add_on}"),
            &format!("'Centred' joins the centres of area of two faces, {add_on}"),
        ]
    );
}

#[test]
fn constraints_beside_a_built_in_assembly_are_noted() {
    let members = r#"<Property name="Group"><LinkList><Link value="Arm"/></LinkList></Property>"#;
    let built_in = [("Assembly", "Assembly::AssemblyObject", members.into()), ("Joint", "", text("JointType", 0))];
    let design = import(file([0.0; 4], &[&built_in[..], &[hinge()]].concat()));
    assert!(messages(&design.not_modelled)[0].starts_with("'Hinge' is an A2plus constraint beside a built-in"));
}

#[test]
fn binary_shapes_are_left_to_the_add_on() {
    let document = assembly([0.0; 4], &[hinge()]).replace("Shape.brp", "Shape.bin");
    assert!(refusal(archive(document.as_bytes(), b"")).ends_with("in FreeCAD, where the isostat add-on reads it"));
}

#[test]
fn a_damaged_shape_is_refused_by_name() {
    let document = assembly([0.0; 4], &[hinge()]);
    let cut = archive(document.as_bytes(), &shape().as_bytes()[..shape().len() - 30]);
    assert_eq!(refusal(cut), "the shape of 'Arm' (Shape.brp) is not a sound BRep");
    let missing = archive(document.replace("Shape.brp", "Other.brp").as_bytes(), b"");
    assert!(refusal(missing).starts_with("the shape of 'Arm' (Other.brp) cannot be unpacked"));
    let holds_itself = archive(document.as_bytes(), shape().replace("-4 1 *", "+1 2 *").as_bytes());
    assert!(refusal(holds_itself).ends_with("is not a sound BRep"));
}

/// The arm is `copies` times `copies` of one shape, each moved by a location of its own.
fn patterned(copies: usize) -> Vec<u8> {
    let moves: String = (0..2 * copies).map(|step| format!("1\n1 0 0 {step}\n0 1 0 0\n0 0 1 0\n")).collect();
    let group = |record, first| {
        let members: String = (first..first + copies).map(|location| format!("+{record} {location} ")).collect();
        format!("Co\n\n1100000\n{members}*\n")
    };
    let shape = format!(
        "\nLocations {}\n{moves}Curves 1\n2 0 0 4 0 0 1 1 0 0 0 1 0 2\nSurfaces 0\n\nTShapes 3\n\
         Ed\n 1e-07 1 1 0\n1  1 0 0 1\n0\n\n0101000\n*\n{}{}\n+1 0",
        2 * copies,
        group(3, 1),
        group(2, copies + 1)
    );
    archive(assembly([0.0; 4], &[hinge()]).as_bytes(), shape.as_bytes())
}

#[test]
fn the_copies_in_a_shape_count_towards_the_size_of_the_file() {
    assert_eq!(import(patterned(100)).constraints.len(), 1);
    let options = Options { max_file_bytes: 100_000, ..Options::default() };
    let refused = crate::formats::read("file", &patterned(100), &options).err().unwrap();
    assert_eq!(refused.message, "the file expands past the limit of 100000 bytes (--max-file-size)");
}

#[test]
fn a_shape_reads_alike_with_either_line_ending() {
    let crlf = SEED.replace('\n', "\r\n");
    assert_eq!(import(archive(crlf.as_bytes(), crlf.as_bytes())), import(archive(SEED.as_bytes(), SEED.as_bytes())));
}

#[test]
fn a_document_and_its_shape_survive_damage() {
    survives(SEED, |document| archive(&document, shape().as_bytes()));
    survives(shape(), |shape| archive(SEED.as_bytes(), &shape));
}

#[test]
fn other_workbenches_are_refused_by_name() {
    for (workbench, properties) in [
        ("Assembly3", text("Freeze", false) + &text("BuildShape", "None")),
        ("Assembly4", text("SolverId", "Asm4EE") + &placement("Placement", [0.0; 4])),
        ("Assembly4", text("Type", "Assembly4 Model")),
        ("Assembly 2", hinge().2),
    ] {
        let file = archive(document(&[("Model", "App::Part", properties)]).as_bytes(), b"");
        assert!(refusal(file).starts_with(&format!("this assembly was made with {workbench}, and is not read")));
    }
}
