//! What the fuzzer calls.

use std::{
    sync::{Arc, LazyLock},
    time::Duration,
};

use serde_json::{Value, json};
use tokio::{
    runtime::Runtime,
    sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel},
};

use super::{
    Access, Config, ServerLimits,
    connection::{self, MessageSource, Transport},
    host::Host,
    transport::Frames,
    wire::{Fault, Message, Outbox},
};
use crate::formats;

/// Reads `input` as a stream of frames, and each of those as JSON-RPC.
pub(crate) fn fuzz_frames(input: &[u8]) {
    const LIMIT: usize = 512;
    let mut frames = Frames::new(input);
    while let Some(next) = futures_util::FutureExt::now_or_never(frames.next(LIMIT)).expect("a slice never waits") {
        match next {
            Ok(body) => {
                assert!(body.len() <= LIMIT);
                Message::parse(&body, 4, 8);
            }
            Err(fault) => assert!(serde_json::from_str::<Value>(&fault.refusal()).is_ok()),
        }
    }
    // Few mutations keep a frame's length right, so the input is tried as one message too.
    Message::parse(input, 4, 8);
}

/// The one client of a server that has no listeners.
pub(crate) struct FuzzClient {
    requests: UnboundedSender<Vec<u8>>,
    replies: UnboundedReceiver<String>,
}

impl FuzzClient {
    pub(crate) fn new(reading: formats::Options<'static>) -> Self {
        static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());
        let (size, drain) = (16 << 20, Duration::ZERO);
        let total_rows = reading.limits.rows;
        let limits = ServerLimits { message: size, batch: 1, backlog: size, connections: 1, documents: 2, total_rows };
        let access = Access::default();
        let config = Config { stdio: false, parent: None, tcp: None, http: None, access, limits, reading, drain };
        let ((requests, mut source), (sink, replies)) = (unbounded_channel(), unbounded_channel());
        let write = async move |outbox: Arc<Outbox>| {
            while let Some(messages) = outbox.take().await {
                messages.into_iter().for_each(|message| _ = sink.send(message));
            }
        };
        // As a POST it is sent replies alone.
        RUNTIME.spawn(async move { connection::serve(&Host::new(config), Transport::Post, &mut source, write).await });
        Self { requests, replies }
    }

    /// The result, or else the error.
    pub(crate) fn call(&mut self, method: &str, params: &Value) -> Result<Value, Value> {
        let request = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params});
        self.requests.send(request.to_string().into_bytes()).unwrap();
        let mut reply: Value = serde_json::from_str(&self.replies.blocking_recv().unwrap()).unwrap();
        reply.get_mut("result").map(Value::take).ok_or_else(|| reply["error"].take())
    }
}

impl MessageSource for UnboundedReceiver<Vec<u8>> {
    async fn next(&mut self, _: usize) -> Option<Result<Vec<u8>, Fault>> {
        self.recv().await.map(Ok)
    }
}
