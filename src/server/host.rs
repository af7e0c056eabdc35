//! What all the connections of one server share.

use std::{
    sync::{Arc, Weak},
    time::Duration,
};

use dashmap::DashMap;
use jsonrpsee::Methods;
use tokio::{
    runtime::Handle,
    sync::{OwnedSemaphorePermit, RwLock, Semaphore, SetOnce},
};

use super::{
    Access, Config, ServerLimits, Uri, budget::RowBudget, document::Document, fault::Fault, methods, metrics::Metrics,
};
use crate::formats;

pub(super) struct Host {
    pub(super) access: Access,
    pub(super) limits: ServerLimits,
    pub(super) reading: formats::Options<'static>,
    pub(super) drain: Duration,
    pub(super) methods: Methods,
    pub(super) metrics: Metrics,
    pub(super) rows: RowBudget,
    /// The shared documents. Their clients own them, so each ends when its last client leaves.
    pub(super) shared: DashMap<Uri, Weak<Document>>,
    /// Set when the server is to finish what it has and exit.
    pub(super) stopping: SetOnce<()>,
    /// Read by each HTTP connection while it lasts: a POST's answer is written after its seat is given up.
    pub(super) http_clients: RwLock<()>,
    pub(super) runtime: Handle,
    seats: Arc<Semaphore>,
}

/// A place among the connections that the server admits.
pub(super) type Seat = OwnedSemaphorePermit;

impl Host {
    pub(super) fn new(config: Config) -> Arc<Self> {
        let Config { access, limits, reading, drain, .. } = config;
        let metrics = Metrics::new();
        Arc::new(Self {
            access,
            limits,
            reading,
            drain,
            methods: methods::table(),
            rows: RowBudget::new(limits.total_rows, reading.limits.rows, metrics.rows.clone()),
            metrics,
            shared: DashMap::new(),
            stopping: SetOnce::new(),
            http_clients: RwLock::new(()),
            runtime: Handle::current(),
            seats: Arc::new(Semaphore::new(limits.connections)),
        })
    }

    pub(super) fn seat(&self) -> Result<Seat, Fault> {
        let full = |_| Fault::limit(self.limits.connections, "connections", "--max-connections");
        self.seats.clone().try_acquire_owned().map_err(full)
    }

    /// Waits until no connection is left.
    pub(super) async fn emptied(&self) {
        drop(self.http_clients.write().await);
        let all = u32::try_from(self.limits.connections).unwrap_or(u32::MAX);
        drop(self.seats.acquire_many(all).await);
    }
}
