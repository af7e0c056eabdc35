//! One client that adds and removes the constraints of a sketch, some of which conflict, and drags its corners.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, by_id};

const PLATE: &str = include_str!("../../examples/plate.sketch.json");
const EDITS_A_DRAG: u32 = 10;

/// Fails if the pushes or the last report differ from those of a fresh check.
pub fn sketch(address: &str, seed: u64, edits: u64) {
    let (mut client, mut rng) = (Client::connect(address), Rng::with_seed(seed));
    let plate: Value = serde_json::from_str(PLATE).expect("the example is JSON");
    client.call("sketch/open", json!({"uri": "plate", "sketch": plate}));
    let mut constraints: Vec<_> = plate["constraints"].as_array().into_iter().flatten().map(|it| (it, true)).collect();
    for _ in 0..edits {
        let (constraint, is_held) = rng.choice(&mut constraints).expect("the example has constraints");
        *is_held = !*is_held;
        let edit = match is_held {
            true => json!({"op": "addConstraint", "constraint": constraint}),
            false => json!({"op": "removeConstraint", "id": constraint["id"]}),
        };
        client.call("sketch/edit", json!({"uri": "plate", "edits": [edit]}));
        if rng.u32(..EDITS_A_DRAG) == 0 {
            let to = [rng.u8(..80), rng.u8(..50)];
            client.call("sketch/drag", json!({"uri": "plate", "point": "top.end", "to": to}));
        }
    }
    client.await_push(edits);
    let exported = client.call("sketch/export", json!({"uri": "plate"}));
    let mut fresh = client.call("sketch/check", json!({"sketch": exported["sketch"]}));
    fresh["revision"] = edits.into();
    assert_eq!(client.call("sketch/report", json!({"uri": "plate"})), fresh);
    let found: BTreeMap<_, _> = fresh["diagnostics"].as_array().into_iter().flatten().cloned().map(by_id).collect();
    assert!(client.diagnostics.keys().eq(found.keys()), "the pushes do not add up to the report");
}
