//! What the targets in `fuzz/` call. Only `cargo fuzz` builds this.

use std::{
    env, fs,
    io::{Cursor, Write},
    mem,
    path::Path,
    process,
};

use serde_json::{Value, json};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{
    design::{Design, Limits},
    formats::{self, Span},
    progress::Monitor,
    report::{self, Failure},
    server::FuzzClient,
};

const LIMITS: Limits = Limits { bodies: 200, rows: 1000, frame: 64 };
const OPEN_LINKAGE: &str = include_str!("../fuzz/seeds/open.urdf");

/// Any bytes can be read as frames of JSON-RPC.
pub fn frames(input: &[u8]) {
    crate::server::fuzz_frames(input);
}

/// The input is a list of pairs of a method and its params, all on one design or sketch. Each call is answered, a
/// refusal changes nothing, no number is lost, and the last report is that of a fresh check.
pub fn calls(input: &[u8]) {
    let Ok(calls) = serde_json::from_slice::<Vec<(String, serde_json::Map<String, Value>)>>(input) else { return };
    let Some(sort) = calls.first().and_then(|(method, _)| method.strip_suffix("/open")) else { return };
    let limits = Limits { rows: 200, ..LIMITS };
    let mut client = FuzzClient::new(formats::Options { limits, ..formats::Options::default() });
    let (uri, mut exported) = (json!({"uri": "fuzzed"}), None);
    for (method, params) in calls.iter().filter(|(method, _)| method.starts_with(sort)) {
        let mut params = Value::Object(params.clone());
        params["uri"] = uri["uri"].clone();
        let answer = client.call(method, &params);
        let before = mem::replace(&mut exported, client.call(&format!("{sort}/export"), &uri).ok());
        match answer {
            Ok(result) => assert!(!has_lost_a_number(&result), "{method} gave {result}"),
            Err(error) => assert_eq!(exported, before, "{method} was refused with {error}"),
        }
    }
    let Some(exported) = exported else { return };
    let mut live = client.call(&format!("{sort}/report"), &uri).unwrap();
    live.as_object_mut().unwrap().remove("revision");
    assert_eq!(Ok(live), client.call(&format!("{sort}/check"), &json!({sort: exported[sort]})));
}

/// JSON has null for a number that is not finite.
fn has_lost_a_number(result: &Value) -> bool {
    let mut pending = vec![result];
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(items) if items.contains(&Value::Null) => return true,
            Value::Object(fields)
                if ["at", "distance", "w"].iter().any(|&key| fields.get(key) == Some(&Value::Null)) =>
            {
                return true;
            }
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => {
                pending.extend(fields.iter().filter(|(key, _)| *key != "meta").map(|(_, value)| value))
            }
            _ => {}
        }
    }
    false
}

/// A design is refused, or it can be written, read back the same, and analysed.
pub fn design(input: &[u8]) {
    let Some(design) = str::from_utf8(input).ok().and_then(|text| Design::from_json(text).ok()) else { return };
    let options = report::Options { generic_only: false, limits: LIMITS };
    match report::check_with(&design, options, &Monitor::default()) {
        Ok(_) => assert_round_trip(&design),
        Err(failure) => assert!(matches!(failure, Failure::Invalid(_))),
    }
}

/// A sketch, in JSON or in FreeCAD's XML, is refused, or it can be written, read back the same, analysed and drawn.
pub fn sketch(input: &[u8]) {
    let options = formats::Options { limits: LIMITS, max_file_bytes: 1 << 20, ..formats::Options::default() };
    for sketch in formats::read_sketches(input, &options).into_iter().flatten().flat_map(|named| named.sketch) {
        let Ok(valid) = crate::sketch::Valid::new(sketch, &Limits { rows: 60, ..LIMITS }) else { continue };
        assert_eq!(
            serde_json::from_value(serde_json::to_value(valid.sketch()).unwrap()).ok().as_ref(),
            Some(valid.sketch())
        );
        let report = valid.report(&Monitor::default()).unwrap();
        valid.outlines(&report);
        valid.advice(&report, &Monitor::default()).unwrap();
    }
}

/// A file is refused, or it gives a valid design. Either way, every span lies in its text.
pub fn file(input: &[u8]) {
    read(input);
    // A mutated archive fails its checksum, so FreeCAD's XML is mutated first and packed afterwards.
    if input.windows(9).any(|bytes| bytes == b"<Document") {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        // A seed holds its shape in a comment, and so serves as both files.
        for name in ["Document.xml", "Shape.brp"] {
            archive
                .start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
                .unwrap();
            archive.write_all(input).unwrap();
        }
        read(archive.finish().unwrap().get_ref());
    }
}

/// As [`file`], with the input inside Simscape's root element, so that every mutation reaches that reader.
pub fn simscape(input: &[u8]) {
    read(&[b"<SimscapeMultibodyImportXML>", input, b"</SimscapeMultibodyImportXML>"].concat());
}

/// As [`file`], with the input inside the URDF of an open four-bar linkage.
pub fn urdf_loops(input: &[u8]) {
    read(&[OPEN_LINKAGE.trim_end().trim_end_matches("</robot>").as_bytes(), input, b"</robot>"].concat());
}

/// As [`file`], with the input as the `robot.yaml` beside that linkage.
pub fn robot_yaml(input: &[u8]) {
    let folder = env::temp_dir().join(format!("isostat-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("robot.yaml"), input).unwrap();
    read_in(Some(&folder), OPEN_LINKAGE.as_bytes());
    fs::remove_dir_all(&folder).unwrap();
}

fn read(bytes: &[u8]) {
    read_in(None, bytes);
}

fn read_in(directory: Option<&Path>, bytes: &[u8]) {
    let options =
        formats::Options { limits: LIMITS, max_file_bytes: 1 << 20, directory, ..formats::Options::default() };
    let assert_in = |text: Option<&str>, span: Span| assert!(text.is_none_or(|text| text.get(span).is_some()));
    match formats::read("file", bytes, &options) {
        Ok(formats::Source { design, format, map, .. }) => {
            let bodies = design.bodies.iter().filter_map(|body| map.body(&body.id));
            for location in bodies.chain(design.constraints.iter().filter_map(|item| map.constraint(&item.id))) {
                assert_in(map.text(), location.whole);
                assert_in(map.text(), location.name);
            }
            match design.resolve(&Limits::default()) {
                Ok(_) => assert_round_trip(&design),
                Err(invalid) if format.is_design() => {
                    map.locate(&invalid).into_iter().for_each(|span| assert_in(map.text(), span))
                }
                Err(invalid) => panic!("the {} reader made an invalid design: {invalid}", format.name()),
            }
        }
        Err(error) => {
            error.span.clone().into_iter().for_each(|span| assert_in(error.text.as_deref(), span));
            assert!(!error.to_string().is_empty());
        }
    }
}

fn assert_round_trip(design: &Design) {
    assert_eq!(Design::from_json(&serde_json::to_string(design).unwrap()).as_ref(), Ok(design));
}
