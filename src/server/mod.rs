//! The live server: documents and their clients, the method table, LSP, and the transports.
//!
//! A message flows one way: a `transport` hands it to its `connection`, which calls one of the `methods` in order; that
//! changes a `document` and leaves the reply in the connection's `outbox`. The document is then analysed in the
//! background, and the result goes to the outbox of each of its clients.

mod access;
mod budget;
mod config;
mod connection;
mod document;
mod fault;
mod host;
mod lsp;
mod methods;
mod metrics;
mod notification;
mod outbox;
mod run;
mod transport;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use access::{Access, Token};
pub(crate) use config::{Config, ServerLimits};
#[cfg(fuzzing)]
pub(crate) use connection::fuzz_frames;
pub(crate) use run::run;

/// The name by which clients refer to a document.
type Uri = smol_str::SmolStr;

/// Panics are caught and reported where they happen, so one must not spread to everyone who shares a lock.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
