//! Strict JSON to typed values, with errors that name the place.

use serde::Deserialize;
use serde_path_to_error::Segment;

use super::{Invalid, Place, Step, nearest};

/// What serde says, and what a writer of JSON would.
const JSON_WORDS: [(&str, &str); 6] = [
    ("expected f64", "expected a number"),
    ("expected u32", "expected a whole number"),
    ("expected u64", "expected a whole number"),
    ("expected a sequence", "expected a list"),
    ("invalid type: sequence", "invalid type: list"),
    ("invalid type: map", "invalid type: object"),
];

/// Tracking the path is slow, so only text that has already failed pays for it.
pub(crate) fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Invalid> {
    serde_json::from_str(text).map_err(|error| {
        let tracked = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
        let place = tracked.err().map(|tracked| tracked.path().iter().filter_map(step).collect());
        let position = Some((error.line(), error.column()));
        Invalid { place: Place(place.unwrap_or_default()), cause: cause(&error), position, rows_wanted: None }
    })
}

fn step(segment: &Segment) -> Option<Step> {
    match segment {
        Segment::Seq { index } => Some(Step::Index(*index)),
        Segment::Map { key } => Some(key.as_str().into()),
        Segment::Enum { .. } | Segment::Unknown => None,
    }
}

/// Serde's message in the words of JSON, with a suggestion for a misspelt name.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let mut quoted = message.split('`').skip(1).step_by(2);
    let unknown = [("unknown field", "key"), ("unknown variant", "value")];
    match (unknown.iter().find(|(prefix, _)| message.starts_with(prefix)), quoted.next()) {
        (Some((_, what)), Some(name)) => match (nearest(name, quoted.clone()), quoted.collect::<Vec<_>>()) {
            (Some(near), _) => format!("unknown {what} '{name}'; did you mean '{near}'?"),
            (None, known) if known.is_empty() => format!("unknown {what} '{name}'; none is expected here"),
            (None, known) => format!("unknown {what} '{name}'; expected one of {}", known.join(", ")),
        },
        (None, Some(name)) if message.starts_with("missing field") => format!("the key '{name}' is missing"),
        (None, Some(name)) if message.starts_with("duplicate field") => format!("the key '{name}' is given twice"),
        _ if error.is_eof() => "the text ends before the JSON does".into(),
        _ if message == "recursion limit exceeded" => "JSON is nested past the limit of 128 (--max-json-depth)".into(),
        _ => JSON_WORDS.iter().fold(message.into(), |text, (rust, json)| text.replace(rust, json)),
    }
}
