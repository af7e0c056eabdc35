//! What a document's clients and its analyser share.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use tokio::sync::{Mutex as FairMutex, watch};

use super::{Audience, Locked, Stamps, analyser::Running};
use crate::{
    analysis,
    server::{fault::Fault, host::Host, lock},
};

/// With more bodies and constraints than this, going through a whole document is heavy work.
pub(super) const LARGE: usize = 1000;

pub(in crate::server) struct Live {
    pub(super) host: Arc<Host>,
    /// Held for an edit, and never for long by the analyser. Taken before any other lock here.
    pub(super) state: Arc<FairMutex<State>>,
    pub(super) audience: Mutex<Audience>,
    pub(super) status: watch::Sender<Status>,
    pub(super) running: Mutex<Running>,
    /// Its bodies and constraints, for those who must know before they have the lock.
    pub(super) size: AtomicUsize,
    #[cfg(debug_assertions)]
    pub(in crate::server) traps: super::traps::Traps,
}

pub(super) struct State {
    /// None once the document has ended, or could not be rebuilt after a panic.
    pub(super) model: Option<analysis::Document>,
    pub(super) revision: u64,
    pub(super) stamps: Stamps,
    /// Whether an analyser is at work, which will not stop until it has caught up.
    pub(super) analysing: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Status {
    pub(super) revision: u64,
    /// The newest revision that has had its last word, be that a failure.
    pub(super) analysed: Option<u64>,
    pub(super) ended: bool,
}

impl Live {
    pub(super) fn start(host: &Arc<Host>, model: analysis::Document, revision: u64, stamps: Stamps) -> Locked {
        let size = AtomicUsize::new(model.size());
        let state = Arc::new(FairMutex::new(State { model: Some(model), revision, stamps, analysing: false }));
        let guard = state.clone().try_lock_owned().expect("nobody else has seen it");
        let live = Self {
            host: host.clone(),
            state,
            audience: Mutex::default(),
            status: watch::Sender::new(Status { revision, analysed: None, ended: false }),
            running: Mutex::default(),
            size,
            #[cfg(debug_assertions)]
            traps: Default::default(),
        };
        Locked::new(Arc::new(live), guard)
    }

    pub(in crate::server) async fn lock(self: &Arc<Self>) -> Result<Locked, Fault> {
        let state = self.state.clone().lock_owned().await;
        match state.model {
            Some(_) => Ok(Locked::new(self.clone(), state)),
            None => Err(Fault::Panicked("the document is lost; close it and open it again".into())),
        }
    }

    pub(in crate::server) fn is_large(&self) -> bool {
        self.size.load(Relaxed) > LARGE
    }

    /// The steps done and announced by the analysis now running.
    pub(in crate::server) fn progress(&self) -> (usize, usize) {
        lock(&self.running).monitor.progress()
    }

    /// Waits until `revision` is analysed or overtaken.
    pub(in crate::server) async fn analysed(&self, revision: u64) {
        self.wait(|status| status.analysed == Some(revision) || status.revision > revision).await;
    }

    /// Waits until the present revision, or a later one, is analysed.
    pub(in crate::server) async fn caught_up(&self) {
        let revision = self.status.borrow().revision;
        self.wait(|status| status.analysed >= Some(revision)).await;
    }

    async fn wait(&self, ready: impl Fn(&Status) -> bool) {
        let _ = self.status.subscribe().wait_for(|status| status.ended || ready(status)).await;
    }

    /// Calls off the analysis, and frees the design where that holds up nobody.
    pub(super) fn end(self: &Arc<Self>) {
        self.status.send_modify(|status| status.ended = true);
        lock(&self.running).monitor.cancel();
        #[cfg(debug_assertions)]
        self.traps.set(super::Trap::Release);
        if self.is_large() {
            let live = self.clone();
            self.host.runtime.spawn_blocking(move || {
                let model = live.state.blocking_lock().model.take();
                let audience = std::mem::take(&mut *lock(&live.audience));
                drop((model, audience));
            });
        }
    }
}
