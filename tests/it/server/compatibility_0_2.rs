//! An exchange and a sketch of version 0.2, which every later version must keep to. Never edit them: add others.
//!
//! The exchange was recorded, and then pruned to what is promised. Wording, the order of fixes and the number of frames
//! are not, so in their place stand `"<string>"`, `"<number>"` and `{"<includes>": [...]}`.

use serde_json::{Value, json};

use super::process::Server;

/// Whether `found` says all that `promised` does.
fn keeps_to(found: &Value, promised: &Value) -> bool {
    match (found, promised) {
        (Value::String(_), _) if promised == "<string>" => true,
        (Value::Number(_), _) if promised == "<number>" => true,
        (Value::Number(found), Value::Number(promised)) => {
            (found.as_f64().unwrap() - promised.as_f64().unwrap()).abs() < 1e-3
        }
        (Value::Object(found), Value::Object(promised)) => {
            promised.iter().all(|(key, promised)| found.get(key).is_some_and(|found| keeps_to(found, promised)))
        }
        (Value::Array(found), Value::Array(promised)) => {
            found.len() == promised.len() && found.iter().zip(promised).all(|(found, it)| keeps_to(found, it))
        }
        (Value::Array(found), Value::Object(_)) => promised["<includes>"]
            .as_array()
            .is_some_and(|some| some.iter().all(|promised| found.iter().any(|found| keeps_to(found, promised)))),
        _ => found == promised,
    }
}

/// Each line is a message that one of two clients sent or received, in the order of that client.
#[test]
fn the_second_release_s_exchange_still_holds() {
    let server = Server::start(&[]);
    let mut clients = [server.stranger(), server.stranger()];
    for line in include_str!("exchange-0.2.jsonl").lines() {
        let line: Value = serde_json::from_str(line).unwrap();
        let client = &mut clients[line["client"].as_u64().unwrap() as usize];
        let Some(promised) = line.get("received") else {
            client.send_text(&line["sent"].to_string());
            continue;
        };
        let mut messages = std::iter::from_fn(|| client.receive());
        let found = messages.find(|found| found["method"] == promised["method"]).unwrap();
        if found.get("method").is_none() {
            client.next_reply();
        }
        assert!(keeps_to(&found, promised), "   found: {found}\npromised: {promised}");
    }
}

#[test]
fn a_saved_sketch_opens_whole() {
    let saved: Value = serde_json::from_str(include_str!("../release-0.2/every-kind.sketch.json")).unwrap();
    let server = Server::start(&[]);
    let mut client = server.tcp();
    client.call("sketch/open", json!({"uri": "saved", "sketch": saved}));
    assert_eq!(client.call("sketch/export", json!({"uri": "saved"}))["sketch"], saved);
    let report = client.call("sketch/report", json!({"uri": "saved"}));
    assert!(keeps_to(&report, &json!({"dof": 65, "moved": [], "diagnostics": [{"code": "not-modelled"}]})), "{report}");
}

#[test]
fn a_stand_in_still_needs_its_type_and_its_members() {
    let promised = json!({"message": "<string>", "frames": {"<includes>": [{"at": "<number>"}, {"at": 2}]}});
    assert!(keeps_to(&json!({"message": "any", "frames": [{"at": 1}, {"at": 2.0}], "new": 0}), &promised));
    assert!(!keeps_to(&json!({"message": 0, "frames": [{"at": 2}]}), &promised));
    assert!(!keeps_to(&json!({"message": "any", "frames": [{"at": 1}]}), &promised));
    assert!(!keeps_to(&json!({"message": "any"}), &promised));
}
