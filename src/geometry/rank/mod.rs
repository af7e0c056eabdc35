//! The rank of a rigidity matrix, row by row in document order, with its stresses and motions.

mod echelon;
mod matrix;
mod order;
mod pivoting;
mod reducer;
mod small;

pub(super) use echelon::{Echelon, Motion};
pub(super) use matrix::Matrix;
pub(super) use order::elimination_order;
pub(super) use small::{reduce_rows, weight};
