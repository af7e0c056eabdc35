//! Where the answer to a call goes.

use std::{
    mem,
    sync::{Arc, Mutex},
};

use jsonrpsee::MethodResponse;

use crate::server::{
    lock,
    notification::{LogMessage, Notification},
    outbox::Outbox,
};

/// The right to answer one call, once.
pub(super) struct Reply {
    outbox: Arc<Outbox>,
    to: Addressee,
}

enum Addressee {
    Request,
    Batch(Arc<Batch>, usize),
    /// It gets no answer, but a failure must not pass in silence.
    Notification(String),
}

impl Reply {
    pub(super) fn to_request(outbox: &Arc<Outbox>, batch: Option<&Arc<Batch>>) -> Self {
        let to = batch.map_or(Addressee::Request, |batch| Addressee::Batch(batch.clone(), batch.reserve()));
        Self { outbox: outbox.clone(), to }
    }

    pub(super) fn to_notification(outbox: &Arc<Outbox>, method: &str) -> Self {
        Self { outbox: outbox.clone(), to: Addressee::Notification(method.into()) }
    }

    pub(super) fn send(self, response: MethodResponse) {
        let failed = response.is_error();
        let text = String::from(Box::<str>::from(response.into_json()));
        match self.to {
            Addressee::Request => self.outbox.reply(text),
            Addressee::Batch(batch, place) => batch.fill(place, text),
            Addressee::Notification(method) if failed => {
                let response: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
                let cause = response["error"]["message"].as_str().unwrap_or_default();
                self.outbox.notify(LogMessage::error(format!("{method}: {cause}")).message());
            }
            Addressee::Notification(_) => {}
        }
    }
}

/// The answers to one batch, in the order of its calls. They are posted when the last has come, and this is dropped.
pub(super) struct Batch {
    outbox: Arc<Outbox>,
    answers: Mutex<Answers>,
}

#[derive(Default)]
struct Answers {
    texts: Vec<String>,
    bytes: usize,
}

impl Batch {
    pub(super) fn new(outbox: &Arc<Outbox>) -> Arc<Self> {
        Arc::new(Self { outbox: outbox.clone(), answers: Mutex::default() })
    }

    /// The length of the answers so far.
    pub(super) fn bytes(&self) -> usize {
        lock(&self.answers).bytes
    }

    fn reserve(&self) -> usize {
        let texts = &mut lock(&self.answers).texts;
        texts.push(String::new());
        texts.len() - 1
    }

    fn fill(&self, place: usize, text: String) {
        let mut answers = lock(&self.answers);
        answers.bytes += text.len();
        answers.texts[place] = text;
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let mut texts = mem::take(&mut lock(&self.answers).texts);
        // A call is left unanswered only when its connection is being torn down.
        texts.retain(|text| !text.is_empty());
        if !texts.is_empty() {
            self.outbox.reply(format!("[{}]", texts.join(",")));
        }
    }
}
