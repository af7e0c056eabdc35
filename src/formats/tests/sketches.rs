use std::io::{Cursor, Write};

use serde_json::json;

use crate::{
    design::Limits,
    formats::{Options, read_sketches},
    sketch::{SketchReport, Valid},
};

const CAM: &str = include_str!("../../../fuzz/seeds/sketch.xml");

/// These `<Properties>`, saved as the sketches of one document.
fn document(sketches: &[String]) -> Vec<u8> {
    let (mut declared, mut data) = (String::new(), String::new());
    for (n, properties) in sketches.iter().enumerate() {
        declared += &format!(r#"<Object type="Sketcher::SketchObject" name="Sketch{n}"/>"#);
        data += &format!(r#"<Object name="Sketch{n}">{properties}</Object>"#);
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("Document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<Document><Objects>{declared}</Objects><ObjectData>{data}</ObjectData></Document>").unwrap();
    archive.finish().unwrap().into_inner()
}

fn reports(sketches: &[String]) -> Vec<Result<SketchReport, String>> {
    let (options, bytes) = (Options::default(), document(sketches));
    let report = |sketch| Valid::new(sketch, &options.limits).unwrap().report(&Default::default()).unwrap();
    read_sketches(&bytes, &options).unwrap().into_iter().map(|named| named.sketch.map(report)).collect()
}

#[test]
fn an_arc_is_the_same_however_its_axes_are_stored() {
    let stored = r#"NormalY="0" NormalZ="1" AngleXU="0" Radius="5" StartAngle="-1.5707963267948966" EndAngle="0""#;
    let turned = r#"NormalY="0" NormalZ="1" AngleXU="-1.5707963267948966" Radius="5" StartAngle="0" EndAngle="1.5707963267948966""#;
    let flipped =
        r#"NormalY="0" NormalZ="-1" AngleXU="0" Radius="5" StartAngle="3.141592653589793" EndAngle="4.71238898038469""#;
    let noisy = stored.replace(r#"Y="0""#, r#"Y="2e-16""#).replace(r#"XU="0""#, r#"XU="-1.5707963267948966""#);
    assert!(CAM.contains(stored));
    for report in reports(&[stored, turned, flipped, &noisy].map(|axes| CAM.replace(stored, axes))) {
        assert_eq!(report.map(|report| (report.summary, report.moved)), Ok(("Fully defined".into(), Vec::new())));
    }
}

#[test]
fn what_is_malformed_or_not_stored_is_said_and_hides_nothing_else() {
    let slips = [
        (r#"EndX="10""#, ""),
        (r#"Type="11" Value="5" First="1""#, r#"Type="11" Value="5" First="0""#),
        (r#"Second="-1""#, r#"Second="-3""#),
        ("", ""),
    ];
    let told = reports(&slips.map(|(from, to)| CAM.replace(from, to))).into_iter().map(|report| match report {
        Ok(report) => report.diagnostics.first().map_or(report.summary, |found| found.message.clone()),
        Err(error) => error,
    });
    let expected = [
        "Edge1: ",
        "'Constraint5' is left out, because this radius",
        "1 constraint ('Constraint1') is on external",
        "Fully defined",
    ];
    itertools::zip_eq(told, expected).for_each(|(told, expected)| assert!(told.starts_with(expected), "{told}"));
}

fn within(rows: usize, bytes: &[u8]) -> Result<usize, String> {
    let options = Options { limits: Limits { rows, ..Limits::default() }, ..Options::default() };
    read_sketches(bytes, &options).map(|sketches| sketches.len()).map_err(|error| error.message)
}

#[test]
fn the_sketches_of_a_file_share_the_limit_on_rows() {
    let with_external_edges = CAM.replace(r#"Second="-1""#, r#"Second="-1002""#);
    let bytes = document(&vec![with_external_edges; 3]);
    assert_eq!(within(3100, &bytes), Ok(3));
    let refusal = within(2000, &bytes).unwrap_err();
    assert!(refusal.contains("up to 'Sketch1'") && refusal.ends_with("limit of 2000 (--max-rows)"), "{refusal}");
}

#[test]
fn each_fix_of_a_spline_counts_its_poles() {
    let spline = json!({"id": "cam", "kind": "spline", "degree": 1, "poles": [[0, 0], [1, 1], [2, 0]]});
    let fixes = ["a", "b"].map(|id| json!({"id": id, "kind": "fix", "on": ["cam"]}));
    let text = json!({"version": 1, "elements": [spline], "constraints": fixes}).to_string();
    assert_eq!(within(12, text.as_bytes()), Ok(1));
    assert_eq!(within(11, text.as_bytes()), Err("12 rows are past the limit of 11 (--max-rows)".into()));
}
