//! The live server: documents and their clients, the method table, LSP, and the transports.
//!
//! A message flows one way: a `transport` hands it to its `connection`, which calls one of the `methods` in order; that
//! changes a `document` and leaves the reply in the connection's outbox. The document is then analysed in the
//! background, and the result goes to the outbox of each of its clients.
//!
//! Imports go one way too. Each of these uses only those before it: `wire`, `document`, `host`, `session`, `call`, the
//! handlers in `methods` and `lsp`, `connection`, `transport`, `run`.

mod access;
mod call;
mod config;
mod connection;
mod document;
#[cfg(fuzzing)]
mod fuzz;
mod host;
mod lsp;
mod methods;
mod metrics;
mod parent;
mod run;
mod session;
mod sync;
mod transport;
mod wire;

pub(crate) use access::{Access, Token};
pub(crate) use config::{Config, ServerLimits};
#[cfg(fuzzing)]
pub(crate) use fuzz::{FuzzClient, fuzz_frames};
pub(crate) use host::Stop;
pub(crate) use run::run;
