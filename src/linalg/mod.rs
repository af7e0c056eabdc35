//! Sparse linear algebra that knows nothing of CAD: rank in a given order of rows, Cholesky factors and orderings.

mod cholesky;
mod doubt;
mod echelon;
mod elimination;
mod factors;
mod matrix;
mod neighbourhood;
#[cfg(test)]
pub(crate) mod oracle;
mod order;
mod pivoting;
mod reducer;
mod singular;
mod small;
mod worklist;

pub(crate) use cholesky::Cholesky;
pub(crate) use echelon::Echelon;
pub(crate) use factors::Loads;
pub(crate) use matrix::{Chunk, Matrix, Motion, WIDTH};
pub(crate) use order::elimination_order;
pub(crate) use singular::Entries;
pub(crate) use small::{dot, reduce_rows, weight};
