//! An exchange recorded with version 0.1, which every later version must keep to. Never record it anew: add another.

use serde_json::Value;

use super::process::Server;

/// Text for people, which may be reworded.
const PROSE: [&str; 3] = ["message", "summary", "description"];

/// Whether `found` says all that `recorded` did. It may have more keys, and other prose.
fn keeps_to(found: &Value, recorded: &Value) -> bool {
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => recorded.iter().all(|(key, recorded)| {
            let reworded = |found: &Value| PROSE.contains(&key.as_str()) && found.is_string();
            found.get(key).is_some_and(|found| reworded(found) || keeps_to(found, recorded))
        }),
        (Value::Array(found), Value::Array(recorded)) => {
            found.len() == recorded.len()
                && found.iter().zip(recorded).all(|(found, recorded)| keeps_to(found, recorded))
        }
        (Value::Number(found), Value::Number(recorded)) => {
            (found.as_f64().unwrap() - recorded.as_f64().unwrap()).abs() < 1e-6
        }
        _ => found == recorded,
    }
}

/// Each line is a message that one of two clients sent or received, in the order of that client.
#[test]
fn the_first_release_s_exchange_still_holds() {
    let server = Server::start(&[]);
    let mut clients = [server.stranger(), server.stranger()];
    for (line, number) in include_str!("exchange-0.1.jsonl").lines().zip(1..) {
        let line: Value = serde_json::from_str(line).unwrap();
        let client = &mut clients[line["client"].as_u64().unwrap() as usize];
        if let Some(message) = line.get("sent") {
            client.send_text(&message.to_string());
            continue;
        }
        let recorded = &line["received"];
        // Clients ignore notifications that they do not know, so new ones are no break.
        let found =
            std::iter::from_fn(|| client.receive()).find(|found| found["method"] == recorded["method"]).unwrap();
        if found.get("method").is_none() {
            client.next_reply();
        }
        assert!(keeps_to(&found, recorded), "line {number}\n   found: {found}\nrecorded: {recorded}");
    }
}

#[test]
fn only_more_keys_and_other_prose_are_no_break() {
    let recorded = serde_json::json!({"dof": 1, "added": [{"id": "a", "message": "old"}]});
    let kept = |found: &str| keeps_to(&serde_json::from_str(found).unwrap(), &recorded);
    assert!(kept(r#"{"dof": 1.0, "new": 0, "added": [{"id": "a", "message": "new"}]}"#));
    assert!(!kept(r#"{"dof": 2, "added": [{"id": "a", "message": "old"}]}"#));
    assert!(!kept(r#"{"dof": 1, "added": [{"id": "a"}]}"#));
    assert!(!kept(r#"{"dof": 1, "added": []}"#));
}
