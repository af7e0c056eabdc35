//! A TCP client that adds up the diagnostics pushed to it.

use std::{
    collections::BTreeMap,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    time::Duration,
};

use serde::Deserialize;
use serde_json::{Value, json, value::RawValue};

/// A reply that takes longer is lost.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    stream: BufReader<TcpStream>,
    last_id: u64,
    pub pushed_revision: Option<u64>,
    pub diagnostics: BTreeMap<String, Value>,
}

#[derive(Deserialize)]
struct Message<'a> {
    id: Option<u64>,
    method: Option<&'a str>,
    #[serde(borrow)]
    params: Option<&'a RawValue>,
    result: Option<Value>,
    error: Option<Value>,
}

#[derive(Deserialize)]
struct Push {
    revision: u64,
    added: Vec<Value>,
    removed: Vec<String>,
}

impl Client {
    pub fn connect(address: &str) -> Self {
        let stream = TcpStream::connect(address).expect("the server listens");
        stream.set_nodelay(true).and(stream.set_read_timeout(Some(PATIENCE))).expect("the socket is open");
        let mut client =
            Self { stream: BufReader::new(stream), last_id: 0, pushed_revision: None, diagnostics: BTreeMap::new() };
        client.call("initialize", json!({"capabilities": {}}));
        client
    }

    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        let frame = self.frame(method, params);
        self.stream.get_mut().write_all(frame.as_bytes()).expect("the server reads");
        self.last_id
    }

    /// Sends half of a request, and hangs up with whatever is unread.
    pub fn break_off(mut self, method: &str, params: Value) {
        let frame = self.frame(method, params);
        self.stream.get_mut().write_all(&frame.as_bytes()[..frame.len() / 2]).expect("the server reads");
    }

    /// Finds out without reading. An empty line between frames means nothing.
    pub fn was_cut_off(&mut self) -> bool {
        self.stream.get_mut().write_all(b"\r\n").is_err()
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.reply(id).unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    /// The next reply, which must be to `id`.
    pub fn reply(&mut self, id: u64) -> Result<Value, Value> {
        loop {
            if let Some((answered, reply)) = self.receive() {
                assert_eq!(answered, id, "a reply was lost or repeated");
                return reply;
            }
        }
    }

    pub fn await_push(&mut self, revision: u64) {
        while self.pushed_revision != Some(revision) {
            assert!(self.receive().is_none(), "a reply to nothing");
        }
    }

    /// Reads one message, and gives it if it is a reply.
    fn receive(&mut self) -> Option<(u64, Result<Value, Value>)> {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.stream.read_line(&mut header).expect("a reply was lost") > 0, "the server hung up");
        }
        let length = header.trim().rsplit(' ').next().and_then(|length| length.parse().ok());
        let mut body = vec![0; length.expect("a frame has a length")];
        self.stream.read_exact(&mut body).expect("a frame is whole");
        let message: Message = serde_json::from_slice(&body).expect("the server writes JSON");
        if let (Some("design/diagnostics"), Some(params)) = (message.method, message.params) {
            let push: Push = serde_json::from_str(params.get()).expect("a push has these keys");
            assert!(push.removed.iter().all(|id| self.diagnostics.remove(id).is_some()), "removed, but never sent");
            self.diagnostics.extend(push.added.into_iter().map(by_id));
            self.pushed_revision = Some(push.revision);
        }
        Some((message.id?, message.error.map_or(Ok(message.result.unwrap_or_default()), Err)))
    }

    fn frame(&mut self, method: &str, params: Value) -> String {
        self.last_id += 1;
        let body = format!(r#"{{"jsonrpc":"2.0","id":{},"method":"{method}","params":{params}}}"#, self.last_id);
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    }
}

pub fn by_id(item: Value) -> (String, Value) {
    (item["id"].as_str().expect("it has an id").into(), item)
}
