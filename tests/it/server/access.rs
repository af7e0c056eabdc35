//! Who gets in.

use serde_json::json;

use super::{
    assert_refused,
    client::request,
    process::{Server, serve},
};

const TOKEN: &str = "open-sesame";
const BEARER: &str = "Authorization: Bearer open-sesame";

fn guarded(flags: &[&str]) -> Server {
    Server::spawn(serve(&["--stdio", "--tcp", "0", "--http", "0"]).args(flags).env("ISOSTAT_TOKEN", TOKEN))
}

#[test]
fn an_address_beyond_loopback_needs_a_token_that_is_not_empty() {
    let folder = tempfile::tempdir().unwrap();
    let (empty, missing) = (folder.path().join("empty"), folder.path().join("missing"));
    std::fs::write(&empty, "\n").unwrap();
    for (flags, words) in [
        (["--tcp", "0.0.0.0:0"].as_slice(), "needs a token"),
        (&["--http", "[::]:0"], "needs a token"),
        (&["--tcp", "0", "--token-file", empty.to_str().unwrap()], "is empty"),
        (&["--tcp", "0", "--token-file", missing.to_str().unwrap()], "cannot read the token"),
    ] {
        let output = serve(flags).arg("--stdio").output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{output:?}");
    }
}

#[test]
fn listeners_are_on_loopback_and_read_the_token_from_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("{TOKEN}\n")).unwrap();
    let server = Server::start(&["--token-file", file.path().to_str().unwrap()]);
    assert!(server.http.starts_with("127.0.0.1:"));
    assert_eq!([&[BEARER][..], &[]].map(|headers| server.request("GET /metrics", headers, "").status), [200, 401]);
}

#[test]
fn on_tcp_nothing_is_answered_before_the_token_and_it_is_never_logged() {
    let server = guarded(&["--log-level", "debug"]);
    let initialize = |token| json!({"capabilities": {}, "initializationOptions": {"token": token}});
    for first in [
        request(1, "initialize", initialize("open-sesame-seed")).to_string(),
        request(1, "initialize", json!({"capabilities": {}})).to_string(),
        request(1, "server/ping", initialize(TOKEN)).to_string(),
        "not JSON".into(),
    ] {
        let mut client = server.stranger();
        client.send_text(&first);
        client.send("server/ping", json!({}));
        assert_refused(&client.next_reply()["error"], -32001, "token");
        client.await_end();
    }
    let mut client = server.stranger();
    client.write(b"Content-Length: 1000000\r\n\r\n");
    assert_refused(&client.next_reply()["error"], -32001, "token");

    let mut client = server.stranger();
    client.call("initialize", initialize(TOKEN));
    client.call("server/ping", json!({}));
    drop(client);
    let (_, log) = server.finish();
    assert!(log.contains("without the token") && !log.contains(TOKEN), "{log}");
}

#[test]
fn on_http_only_the_health_check_is_answered_before_the_token() {
    let mut server = guarded(&[]);
    assert_eq!(server.request("GET /healthz", &[], "").status, 200);
    for line in ["GET /", "POST /", "GET /metrics", "GET /elsewhere", "OPTIONS /"] {
        for headers in [&[][..], &["Authorization: Bearer open"], &["Authorization: Basic b3Blbi1zZXNhbWU6"]] {
            let response = server.request(line, headers, "");
            assert!(response.status == 401 && response.head.contains("www-authenticate: basic"), "{line}");
        }
    }
    assert_eq!(server.upgrade(&[]).err(), Some(401));
    assert_eq!(server.upgrade(&[("sec-websocket-protocol", "isostat, bearer.b3Blbg")]).err(), Some(401));

    assert_eq!(server.request("POST /", &[BEARER], &request(1, "server/ping", json!({})).to_string()).status, 200);
    assert_eq!(server.request("GET /", &["Authorization: Basic bWU6b3Blbi1zZXNhbWU="], "").status, 200);
    assert!(server.upgrade(&[("authorization", "bearer open-sesame")]).is_ok());
    assert!(server.upgrade(&[("sec-websocket-protocol", "isostat, bearer.b3Blbi1zZXNhbWU")]).is_ok());
    server.stdio().call("server/ping", json!({}));
}

#[test]
fn a_page_from_elsewhere_cannot_drive_a_local_server() {
    let server = Server::start(&["--allow-origin", "https://cad.example", "--allow-host", "isostat.example"]);
    let ping = request(1, "server/ping", json!({})).to_string();
    let own = format!("http://{}", server.http);
    for (origin, allowed) in [
        (own.as_str(), true),
        ("https://cad.example", true),
        ("https://cad.example.other.example", false),
        ("http://127.0.0.1:1", false),
        ("null", false),
    ] {
        assert_eq!(server.upgrade(&[("origin", origin)]).err(), (!allowed).then_some(403), "{origin}");
        assert_eq!(server.request("POST /", &[&format!("Origin: {origin}")], &ping).status == 200, allowed, "{origin}");
    }
    for (host, status) in [("localhost:1", 200), ("[::1]:1", 200), ("isostat.example", 200), ("other.example", 403)] {
        let headers = [format!("Host: {host}"), format!("Origin: http://{host}")];
        assert_eq!(server.request("POST /", &[&headers[0], &headers[1]], &ping).status, status, "{host}");
    }
}

#[test]
fn an_http_request_is_not_taken_for_a_frame() {
    let server = Server::start(&[]);
    let mut client = server.stranger();
    let body = request(1, "initialize", json!({"capabilities": {}})).to_string();
    client.write(
        format!("POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes(),
    );
    assert_refused(&client.next_reply()["error"], -32600, "HTTP");
    client.await_end();
}
