//! One request while it is being answered.

use std::{
    pin::pin,
    sync::{Arc, Mutex},
    task::Poll,
};

use futures_util::poll;
use jsonrpsee::types::Id;
use tokio::{
    sync::{OwnedSemaphorePermit, SetOnce},
    task::yield_now,
};

use super::Session;
use crate::{
    progress::Monitor,
    server::{
        Uri,
        document::{Live, Locked},
        fault::Fault,
        lock,
    },
};

/// Calls in the same lane take effect in the order sent, however long each takes.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Lane {
    Document(Uri),
    Editor,
}

/// How a call is run. It only ever moves down this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pace {
    /// On the connection's task, which reads nothing more until it is answered.
    InLine,
    /// On a task of its own, while the connection goes on.
    Aside,
    /// The same, and off the runtime's threads.
    Heavy,
}

pub(in crate::server) struct Call {
    pub(in crate::server) session: Arc<Session>,
    pub(in crate::server) monitor: Monitor,
    pub(super) id: Option<Id<'static>>,
    pub(super) lane: Option<Lane>,
    /// The length of its params.
    pub(super) bytes: usize,
    pub(super) left_lane: SetOnce<()>,
    cancelled: SetOnce<()>,
    pace: Mutex<Pace>,
    held: Mutex<Option<Locked>>,
    turn: Mutex<Option<OwnedSemaphorePermit>>,
}

impl Call {
    pub(super) fn new(session: Arc<Session>, id: Option<Id<'static>>, lane: Option<Lane>, bytes: usize) -> Arc<Self> {
        Arc::new(Self {
            session,
            monitor: Monitor::default(),
            id,
            lane,
            bytes,
            left_lane: SetOnce::new(),
            cancelled: SetOnce::new(),
            pace: Mutex::new(Pace::InLine),
            held: Mutex::default(),
            turn: Mutex::default(),
        })
    }

    pub(super) fn pace(&self) -> Pace {
        *lock(&self.pace)
    }

    /// Should the call have to wait from here on, the connection goes on without it.
    pub(super) fn step_aside(&self) {
        let mut pace = lock(&self.pace);
        *pace = Pace::Aside.max(*pace);
    }

    /// The rest of the call, the writing of its result included, may block its thread.
    pub(in crate::server) async fn go_heavy(&self) {
        if self.pace() < Pace::Heavy {
            *lock(&self.pace) = Pace::Heavy;
            yield_now().await;
        }
    }

    /// Locks a document. A large one may be held for long, and the connection does not wait for that.
    pub(in crate::server) async fn lock(&self, document: &Arc<Live>) -> Result<Locked, Fault> {
        let mut locking = pin!(document.lock());
        if let Poll::Ready(locked) = poll!(&mut locking) {
            return locked;
        }
        if document.is_large() {
            self.step_aside();
        }
        locking.await
    }

    /// Locks a document in order to go through all of it.
    pub(in crate::server) async fn lock_whole(&self, document: &Arc<Live>) -> Result<Locked, Fault> {
        let locked = self.lock(document).await?;
        if document.is_large() {
            self.go_heavy().await;
        }
        Ok(locked)
    }

    /// The call has taken effect, or has seen what it needs to, and those after it may go ahead.
    pub(in crate::server) fn leave_lane(&self) {
        let _ = self.left_lane.set(());
    }

    /// Waits until a call that changes nothing may make its answer. An answer's length is not known before it is made,
    /// so only a few are made at once, and none while the client is behind.
    pub(in crate::server) async fn start_reading(&self) -> Result<(), Fault> {
        self.step_aside();
        self.unless_cancelled(async {
            let turn = self.session.reads.clone().acquire_owned().await;
            self.session.outbox.room().await;
            *lock(&self.turn) = turn.ok();
        })
        .await
    }

    pub(super) fn is_reading(&self) -> bool {
        lock(&self.turn).is_some()
    }

    /// Keeps a document locked until the reply is posted, so that nothing about a later revision comes before it.
    pub(in crate::server) fn hold_until_replied(&self, document: Locked) {
        *lock(&self.held) = Some(document);
    }

    pub(super) async fn replied(&self) {
        let analysis = lock(&self.held).take().and_then(|mut document| document.due());
        self.leave_lane();
        lock(&self.turn).take();
        // Waking the analyser's thread costs about as much as the edit did, so the reply is written first.
        if analysis.is_some() {
            yield_now().await;
        }
    }

    pub(super) fn cancel(&self) {
        self.monitor.cancel();
        let _ = self.cancelled.set(());
    }

    /// Only what is run through this can be cancelled: an edit never is.
    pub(in crate::server) async fn unless_cancelled<T>(&self, work: impl Future<Output = T>) -> Result<T, Fault> {
        tokio::select! {
            biased;
            _ = self.cancelled.wait() => Err(Fault::Cancelled),
            result = work => Ok(result),
        }
    }
}
