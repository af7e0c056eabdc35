//! A design that is kept analysed as it is edited, at a cost that depends on the blocks touched.
//!
//! An edit flows through three layers. The `Store` validates it and holds the design. The `Forest` follows with the
//! blocks and their games, which is enough to answer the edit. The `DiagnosticIndex` follows with the findings of each
//! block, as `Job`s bring them in.

mod active;
mod block;
mod components;
mod diagnostic_index;
mod difference;
mod document;
mod forest;
mod job;
mod offcuts;
mod probe_input;
mod serial;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the server asks for these"))]
mod serving;
mod store;
mod sums;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub use document::Document;
pub(crate) use probe_input::ProbeInput;
#[cfg(feature = "cli")]
pub(crate) use {
    job::Snapshot,
    serving::{Added, Replaced},
};
