//! Findings in words: a file for each sort.

mod binding;
mod block;
mod cause;
pub(crate) mod conflict;
mod contextually_rigid;
mod dead_point;
pub(crate) mod floating;
pub(crate) mod generic_only;
mod give;
mod locked_train;
mod near_singular;
pub(crate) mod notes;
pub(crate) mod over_defined;
mod partly_redundant;
mod redundant_coupling;
mod shaky;
mod site;
mod special_position;
pub(crate) mod surplus_drive;
mod turned_over;
mod undriven;
mod unsolved;

pub(super) use block::Remarks;
pub(crate) use cause::Told;
pub(super) use site::Site;
