//! A design that is kept analysed as it is edited, at a cost that depends on the blocks touched.
//!
//! An edit flows through three layers. The `Store` validates it and holds the design. The `Forest` follows with the
//! blocks and their games, which is enough to answer the edit. The `Ledger` follows with the findings of each block,
//! as `Job`s bring them in.

mod block;
mod components;
mod difference;
mod document;
mod forest;
mod job;
mod ledger;
mod prospect;
mod store;
#[cfg(test)]
mod tests;

pub use document::Document;
pub(crate) use document::{Added, Replaced};
pub(crate) use job::Snapshot;
pub(super) use prospect::Prospect;

/// Where a body or a constraint stands in document order. None is ever used twice.
type Place = u64;

/// A free body's place, or `GROUND`.
type Vertex = u64;

/// All grounded bodies. It is a vertex even when there are none.
const GROUND: Vertex = 0;
