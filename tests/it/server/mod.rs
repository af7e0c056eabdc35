//! `isostat serve`: the real binary, over real pipes and sockets.

mod access;
mod capabilities;
mod client;
mod compatibility;
mod compatibility_0_2;
mod documents;
mod editor;
mod file;
mod lifecycle;
mod limits;
mod process;
#[cfg(debug_assertions)]
mod races;
mod sharing;
mod transports;

use serde_json::{Value, json};

/// A hinge on the z axis between the bodies of `door`.
fn hinge(id: &str, z: f64) -> Value {
    let axis = json!({"point": [0, 0, z], "direction": [0, 0, 1]});
    json!({"id": id, "kind": "revolute", "bodies": ["frame", "door"], "geometry": [axis, axis]})
}

/// A door on these hinges. One leaves it a freedom, and each other is over-defined.
fn door(hinges: &[&str]) -> Value {
    let hinges: Vec<_> = hinges.iter().zip(1..).map(|(id, z)| hinge(id, f64::from(z))).collect();
    let bodies = json!([{"id": "frame", "grounded": true}, {"id": "door"}]);
    json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": hinges})
}

/// A chain of `links` bodies on the ground, each welded twice to the one before: a block and a diagnostic a link.
fn chain(links: usize) -> Value {
    let bodies: Vec<_> = (0..=links).map(|i| json!({"id": format!("b{i}"), "grounded": i == 0})).collect();
    let weld = |i: usize| {
        let bodies = [i / 2, i / 2 + 1].map(|body| format!("b{body}"));
        json!({"id": format!("c{i}"), "kind": "fixed", "bodies": bodies})
    };
    json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": (0..2 * links).map(weld).collect::<Vec<_>>()})
}

#[track_caller]
fn assert_refused(error: &Value, code: i64, words: &str) {
    assert!(error["code"] == code && error["message"].as_str().unwrap().contains(words), "{error}");
}
