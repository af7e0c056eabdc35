//! Graphs whose edges may have any number of ends, and the typed indices into them.

mod blocks;
mod buckets;
mod index;

pub(crate) use blocks::{Block, Blocks};
pub(crate) use buckets::Buckets;
pub(crate) use index::{BodyIndex, ConstraintIndex, EdgeIndex, VertexIndex};
