//! The geometry against its definitions, on seeded random linkages.

mod causes;
mod chains;
mod rank;
mod rows;
pub(super) mod sample;
mod settling;
