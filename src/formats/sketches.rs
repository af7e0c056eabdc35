//! Bytes to sketches: all those of a FreeCAD document, or one in isostat's JSON or in FreeCAD's XML.

use super::{Files, JsonNode, NamedSketch, Options, ReadError, admit_json_depth, decode, fcstd, is_zip, json, xml};
use crate::{design::from_json, sketch::Sketch};

/// A file of one sketch gives it this id.
const ONLY: &str = "sketch";

pub(crate) fn read_sketches(bytes: &[u8], options: &Options) -> Result<Vec<NamedSketch>, ReadError> {
    let mut files = Files::new(options, bytes.len())?;
    if is_zip(bytes) {
        return fcstd::sketch::sketches(bytes, &mut files);
    }
    Ok(vec![NamedSketch { id: ONLY.into(), label: None, sketch: Ok(read_sketch(&decode::decode(bytes)?, options)?) }])
}

/// The XML is that in which FreeCAD saves one sketch object. JSON is validated here, where a fault can be
/// pointed at.
fn read_sketch(text: &str, options: &Options) -> Result<Sketch, ReadError> {
    const END: &str = "</Properties>";
    let files = Files::new(options, text.len())?;
    let outcome = match text.find("<Properties").zip(text.rfind(END)) {
        _ if is_sketch(text) => admit_json_depth(text, options.max_json_depth).and_then(|()| {
            json::parse(text, |text| {
                let sketch: Sketch = from_json(text)?;
                options.limits.admit_rows(sketch.rows())?;
                sketch.validate().map(|()| sketch)
            })
        }),
        Some((start, end)) if start < end && text.contains("<ConstraintList") => {
            let properties = &text[start..end + END.len()];
            let read = xml::Tree::parse(properties, &files).and_then(|tree| fcstd::sketch::sketch(tree.root()));
            return read.map_err(|error| error.in_text(Some(properties.into())));
        }
        _ => Err(ReadError::foreign("this is neither a FreeCAD document nor a sketch, which is JSON with 'elements'")),
    };
    outcome.map_err(|error| error.in_text(Some(text.into())))
}

/// Whether `check` should read a file as sketches, now that reading it as an assembly has failed. A FreeCAD document
/// `is_foreign` if it has no assembly, as against a broken one.
pub(crate) fn holds_only_sketches(bytes: &[u8], options: &Options, is_foreign: bool) -> bool {
    match is_zip(bytes) {
        true => is_foreign && read_sketches(bytes, options).is_ok_and(|sketches| !sketches.is_empty()),
        false => decode::decode(bytes).is_ok_and(|text| is_sketch(&text)),
    }
}

fn is_sketch(text: &str) -> bool {
    let root = JsonNode::root(text);
    root.get("elements").is_some() && root.get("bodies").is_none()
}
