//! Watching long work from another thread, and calling it off.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Shared between an analysis and whoever waits for it.
#[derive(Debug, Default)]
pub(crate) struct Monitor {
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
    arithmetic: AtomicUsize,
}

/// The work was called off, and has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the analysis was cancelled")]
pub(crate) struct Cancelled;

impl Monitor {
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Long loops call this, and give up when it fails.
    pub(crate) fn proceed(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Announces more steps of work.
    pub(crate) fn expect(&self, steps: usize) {
        self.total.fetch_add(steps, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.done.fetch_add(steps, Relaxed);
    }

    /// Records multiplications spent on searching for poses.
    pub(crate) fn spend(&self, multiplications: usize) {
        self.arithmetic.fetch_add(multiplications, Relaxed);
    }

    pub(crate) fn spent(&self) -> usize {
        self.arithmetic.load(Relaxed)
    }

    /// The steps done, and the steps announced so far.
    #[cfg(feature = "cli")]
    pub(crate) fn progress(&self) -> (usize, usize) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}

/// Does work that nobody can cancel.
pub(crate) fn unwatched<T>(work: impl FnOnce(&Monitor) -> Result<T, Cancelled>) -> T {
    work(&Monitor::default()).expect("nobody else holds the monitor")
}
