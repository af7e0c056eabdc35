//! The \[a,b\]-pebble game: which rows of a body-and-cad framework are independent in general position.
//!
//! A vertex is a body with `a` rotational and `b` translational freedoms. A row between two vertices takes one
//! freedom away: an *angular* row a rotational one, and a *blind* row any. Rows are independent exactly when they
//! split into `a + b` forests with the angular rows in the first `a`, and a [`Game`] keeps such a split.
//!
//! ```
//! use isostat::pebble::{Game, Row, Sparsity};
//!
//! // In the plane, bodies 1 and 2 stay parallel to body 0, and two bars join them.
//! let rows = [Row::angular(0, 1), Row::angular(0, 2), Row::blind(1, 2), Row::blind(1, 2)];
//! let mut game = Game::play(1, 2, 3, rows);
//! assert_eq!((game.sparsity(), game.dof()), (Sparsity::Sparse, 2));
//!
//! // They move as one, although the two bars alone would not hold them.
//! let group = &game.groups().rigid[0];
//! assert!(group.vertices == [1, 2] && group.contextual);
//!
//! // So a third bar depends on all four rows, and takes over when one of them goes.
//! let third = game.insert(Row::blind(1, 2), 4);
//! let circuit = game.circuit(third).unwrap();
//! assert_eq!(circuit.len(), 4);
//! assert_eq!(game.remove(circuit[0]), Some(third));
//! ```

mod bulk;
mod certificate;
mod circuits;
mod closure;
mod forests;
mod game;
mod groups;
mod partitions;
#[cfg(test)]
mod printed;
mod row;
mod search;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod vacancy;

pub(crate) use bulk::heaviest_first;
pub use certificate::{Colour, Edge, Tree};
pub(crate) use forests::Frame;
pub use game::{Game, Sparsity};
pub use groups::{Groups, RigidGroup};
pub use row::{Row, RowId};
