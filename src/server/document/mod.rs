//! A design that the server keeps live, for one client or for several.

mod analyser;
mod audience;
mod live;
mod locked;
mod stamps;
#[cfg(debug_assertions)]
mod traps;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use dashmap::Entry;

pub(super) use audience::{Audience, Verdict};
pub(super) use live::Live;
pub(super) use locked::{Change, Locked, Terms};
pub(super) use stamps::{Stamp, Stamps};
#[cfg(debug_assertions)]
pub(super) use traps::Trap;

use super::{
    Uri,
    budget::{RowShare, rows_of},
    fault::Fault,
    host::Host,
    lock,
    metrics::Counted,
};
use crate::{
    analysis::{self, Added},
    design::{Design, Limits},
};

/// Its clients own it together, and it ends when the last lets go. Work in progress holds only the `Live` inside.
pub(super) struct Document {
    live: Arc<Live>,
    rows: Mutex<RowShare>,
    shared_as: OnceLock<Uri>,
    _counted: Counted,
}

impl Document {
    pub(super) fn open(host: &Arc<Host>, design: Design) -> Result<Arc<Self>, Fault> {
        Ok(Self::resume(host, design, 0, Stamps::default())?.0)
    }

    /// Opens a document that goes on from an earlier life. Its analysis starts when the lock is let go.
    pub(super) fn resume(
        host: &Arc<Host>,
        design: Design,
        revision: u64,
        stamps: Stamps,
    ) -> Result<(Arc<Self>, Locked), Fault> {
        let mut rows = host.rows.share();
        let model = rows.admit(rows_of(&design), |most| {
            let model = analysis::Document::open_within(design, Limits { rows: most, ..host.reading.limits })?;
            let rows = model.rows();
            Ok((model, rows))
        })?;
        let locked = Live::start(host, model, revision, stamps);
        let _counted = Counted::on(&host.metrics.documents);
        let document =
            Self { live: locked.live().clone(), rows: Mutex::new(rows), shared_as: OnceLock::new(), _counted };
        Ok((Arc::new(document), locked))
    }

    /// Lets other clients join it.
    pub(super) fn share(self: &Arc<Self>, uri: &Uri) -> Result<(), Fault> {
        match self.live.host.shared.entry(uri.clone()) {
            Entry::Occupied(other) if other.get().strong_count() > 0 => return Err(Fault::AlreadyShared(uri.clone())),
            entry => drop(entry.insert(Arc::downgrade(self))),
        }
        self.shared_as.get_or_init(|| uri.clone());
        Ok(())
    }

    pub(super) fn live(&self) -> Arc<Live> {
        self.live.clone()
    }

    pub(super) fn audience(&self) -> MutexGuard<'_, Audience> {
        lock(&self.live.audience)
    }

    /// Makes a change, all of it or none, and tells the other clients. None if its stamp shows it already made.
    pub(super) fn change(&self, locked: &mut Locked, change: Change, terms: Terms) -> Result<Option<Added>, Fault> {
        locked.change(&mut lock(&self.rows), change, terms)
    }

    /// Applies the difference, and gives the new revision.
    pub(super) async fn replace(&self, design: Design) -> Result<u64, Fault> {
        let mut locked = self.live.lock().await?;
        self.change(&mut locked, Change::Replace(design), Terms::default())?;
        Ok(locked.revision())
    }

    /// Waits for the analysis of `revision`. None as soon as there is a newer one.
    pub(super) async fn verdict(&self, revision: u64) -> Option<Verdict> {
        self.live.analysed(revision).await;
        self.audience().verdict(revision)
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        if let Some(uri) = self.shared_as.get() {
            // Someone may already have shared a new document under the name.
            self.live.host.shared.remove_if(uri, |_, document| document.strong_count() == 0);
        }
        self.live.end();
    }
}
