//! Each limit holds, and its refusal names it.

use serde_json::{Value, json};

use super::{assert_refused, chain, client::request, door, hinge, process::Server};

#[test]
fn a_long_message_is_refused_and_the_connection_goes_on() {
    let mut server = Server::start(&["--max-message-size", "1KiB"]);
    for mut client in server.clients() {
        client.send_text(&" ".repeat(1025));
        assert_refused(&client.next_reply()["error"], -32013, "1024 bytes a message (--max-message-size)");
        client.send_text(&format!("{:1024}", request("fits", "server/ping", json!({})).to_string()));
        assert_eq!(client.next_reply()["result"], json!({}));
    }
}

#[test]
fn a_message_that_is_announced_as_huge_is_refused_before_it_is_sent() {
    let server = Server::start(&[]);
    let (mut tcp, mut websocket) = (server.tcp(), server.websocket());
    tcp.write(b"Content-Length: 67108865\r\n\r\n");
    // The head of a masked text frame of 2^32 bytes.
    websocket.write(&[0x81, 0xff, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2, 3, 4]);
    for client in [&mut tcp, &mut websocket] {
        assert_refused(&client.next_reply()["error"], -32013, "67108864 bytes");
    }
    let response = server.request("POST /", &["Content-Length: 67108865"], "");
    assert!(response.status == 413 && response.body.contains("--max-message-size"));
}

#[test]
fn the_limits_on_a_design_hold_when_it_is_opened_checked_and_edited() {
    let server =
        Server::start(&["--max-bodies", "2", "--max-rows", "10", "--max-frame", "8", "--max-file-size", "1KiB"]);
    let mut client = server.tcp();
    let deep = (0..200).fold(json!(0), |inner, _| json!([inner]));
    for (mut params, words) in [
        (json!({"design": chain(2)}), "--max-bodies"),
        (json!({"design": door(&["a", "b", "c"])}), "--max-rows"),
        (json!({"design": {"version": 1, "frame": [5, 4], "bodies": [], "constraints": []}}), "--max-frame"),
        (json!({"design": {"bodies": [{"id": "a", "meta": deep}]}}), "limit of 128"),
        (json!({"file": {"name": "a.isostat.json", "text": " ".repeat(1025)}}), "--max-file-size"),
    ] {
        assert_refused(&client.refused("design/check", params.clone()), -32602, words);
        params["uri"] = json!("d");
        assert_refused(&client.refused("design/open", params), -32602, words);
    }
    client.call("design/open", json!({"uri": "d", "design": door(&["a", "b"])}));
    let add_body = json!({"uri": "d", "edits": [{"op": "addBody", "body": {"id": "knob"}}]});
    assert_refused(&client.refused("design/edit", add_body), -32602, "--max-bodies");
    let add_hinge = json!({"uri": "d", "constraint": hinge("c", 3.0)});
    assert_refused(&client.refused("design/addConstraint", add_hinge), -32602, "--max-rows");
}

#[test]
fn a_lower_limit_on_nesting_holds_in_messages_and_in_files() {
    let server = Server::start(&["--max-json-depth", "9"]);
    let mut client = server.tcp();
    let nested = |depth: usize| {
        let meta = (3..depth).fold(json!("[["), |inner, _| json!([inner]));
        json!({"version": 1, "dimension": 2, "bodies": [{"id": "a", "meta": meta}], "constraints": []})
    };
    let file = |depth| json!({"file": {"name": "a.json", "text": nested(depth).to_string()}});
    client.call("design/check", file(9));
    assert_refused(&client.refused("design/check", file(10)), -32602, "limit of 9 (--max-json-depth)");
    // The request and its params are two more levels.
    client.call("design/check", json!({"design": nested(7)}));
    assert_refused(&client.refused("design/check", json!({"design": nested(8)})), -32013, "--max-json-depth");
}

#[test]
fn the_total_of_rows_holds_over_all_clients_and_is_given_back() {
    let server = Server::start(&["--max-total-rows", "15"]);
    let (mut first, mut second) = (server.tcp(), server.tcp());
    let refusal = "15 rows over all documents (--max-total-rows)";
    let (two, three) =
        (json!({"uri": "d", "design": door(&["a", "b"])}), json!({"uri": "d", "design": door(&["a", "b", "c"])}));
    first.call("design/open", two.clone());
    assert_refused(&second.refused("design/open", two), -32013, refusal);
    second.call("design/open", json!({"uri": "d", "design": door(&["a"])}));

    let add = json!({"uri": "d", "constraint": hinge("c", 3.0)});
    assert_refused(&first.refused("design/addConstraint", add.clone()), -32013, refusal);
    assert_refused(&first.refused("design/replace", three), -32013, refusal);
    first
        .call("design/edit", json!({"uri": "d", "edits": [{"op": "updateConstraint", "constraint": hinge("a", 7.0)}]}));
    second.call("design/close", json!({"uri": "d"}));
    first.call("design/addConstraint", add);
}

#[test]
fn connections_and_their_documents_are_counted() {
    let server = Server::start(&["--max-connections", "2", "--max-documents", "1"]);
    let (mut first, _second) = (server.tcp(), server.websocket());
    assert_refused(&server.stranger().next_reply()["error"], -32013, "2 connections (--max-connections)");
    assert_eq!(server.upgrade(&[]).err(), Some(503));
    assert_eq!(["POST /", "GET /healthz"].map(|line| server.request(line, &[], "").status), [503, 200]);

    let open = |uri| json!({"uri": uri, "design": door(&[])});
    first.call("design/open", open("a"));
    assert_refused(&first.refused("design/open", open("b")), -32013, "--max-documents");
    first.call("design/close", json!({"uri": "a"}));
    first.call("design/open", open("b"));
}

#[test]
fn a_batch_is_bounded_in_calls_and_in_the_length_of_its_answers() {
    let server = Server::start(&["--max-batch", "100", "--max-message-size", "8KiB"]);
    let mut client = server.tcp();
    let batch = |calls: u64, method| (0..calls).map(|id| request(id, method, json!({}))).collect::<Value>().to_string();
    client.send_text(&batch(101, "server/ping"));
    assert_refused(&client.next_reply()["error"], -32013, "--max-batch");
    client.send_text(&batch(100, "rpc.discover"));
    assert_refused(&client.next_reply()[99]["error"], -32013, "answers to a batch");
}

#[test]
fn reads_that_start_together_keep_to_the_length_of_a_batch() {
    let server = Server::start(&["--max-message-size", "200KiB"]);
    let mut client = server.tcp();
    client.call("design/open", json!({"uri": "d", "design": chain(700)}));
    let exports: Value = (0..20).map(|id| request(id, "design/export", json!({"uri": "d"}))).collect();
    client.send_text(&exports.to_string());
    let answers = client.next_reply();
    assert!(answers.to_string().len() <= 200 << 10);
    let refused: Vec<_> = answers.as_array().unwrap().iter().filter_map(|answer| answer.get("error")).collect();
    assert_eq!(refused.len(), 18);
    refused.iter().for_each(|error| assert_refused(error, -32013, "answers to a batch"));
}

#[test]
fn reads_are_not_answered_far_ahead_of_their_client() {
    let mut server = Server::start(&["--max-backlog", "64KiB"]);
    // A pipe holds less than one answer.
    let (mut late, mut other) = (server.stdio(), server.tcp());
    late.call("design/open", json!({"uri": "d", "design": chain(700), "shared": true}));
    late.pushed("d", 0);
    let sent: Vec<_> = (0..40).map(|_| late.send("design/export", json!({"uri": "d"}))).collect();
    other.call("design/join", json!({"uri": "d"}));
    (0..20).for_each(|_| drop(other.call("design/export", json!({"uri": "d"}))));

    let metrics = server.request("GET /metrics", &[], "").body;
    let count = |line: &str| line.strip_prefix(r#"isostat_call_seconds_count{method="design/export"} "#)?.parse().ok();
    let answered: usize = metrics.lines().find_map(count).unwrap();
    // Four may be with the writer, and four more waiting for it.
    assert!(answered <= 20 + 8, "{answered}");
    sent.into_iter().for_each(|id| drop(late.result(id)));
}

#[test]
fn a_client_that_stops_reading_holds_up_nobody_and_is_cut_off() {
    let server = Server::start(&["--max-backlog", "64KiB"]);
    let (mut author, mut stalled) = (server.tcp(), server.tcp());
    author.call("design/open", json!({"uri": "d", "design": door(&["lower"]), "shared": true}));
    stalled.call("design/join", json!({"uri": "d"}));
    // More than the system's own buffers hold.
    let edit =
        json!({"uri": "d", "edits": [{"op": "updateBody", "body": {"id": "door", "meta": "x".repeat(1 << 18)}}]});
    (0..64).for_each(|_| drop(author.call("design/edit", edit.clone())));
    server.await_metric("isostat_dropped_clients_total 1");
    server.await_metric(r#"isostat_connections{transport="tcp"} 1"#);
    stalled.await_end();
    author.assert_in_step("d");
}

#[test]
fn a_client_that_asks_for_much_and_reads_late_loses_nothing() {
    let server = Server::start(&["--max-backlog", "64KiB"]);
    let (mut late, mut other) = (server.tcp(), server.tcp());
    let mut design = door(&["lower"]);
    design["description"] = json!("x".repeat(1 << 18));
    late.call("design/open", json!({"uri": "d", "design": design}));
    let mut sent = Vec::new();
    for step in 0..32 {
        sent.push(late.send("design/export", json!({"uri": "d"})));
        sent.push(late.send("design/addConstraint", json!({"uri": "d", "constraint": hinge("upper", step.into())})));
        sent.push(late.send("design/removeConstraint", json!({"uri": "d", "id": "upper"})));
    }
    other.call("server/ping", json!({}));
    sent.into_iter().for_each(|id| drop(late.result(id)));
    late.assert_in_step("d");
}
