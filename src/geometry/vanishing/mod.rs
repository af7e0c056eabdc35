//! The factors of the pure condition as geometry: what would make one vanish, and how far it is from that.

mod distance;
mod prediction;
mod singular;

pub(crate) use distance::{Unmeasured, distances};
pub(crate) use prediction::{Relation, Vanishing, predict};

/// A joint's angular rows, or its blind ones. Those that the game accepts are twins, and so always share a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bundle {
    pub(crate) joint: usize,
    pub(crate) angular: bool,
    /// One of them, as an index into the factor's rows.
    pub(crate) row: usize,
}
