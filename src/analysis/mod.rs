//! From a design to its report, at once or edit by edit, and the questions that can be asked of a design.

mod blocks;
mod cold;
mod counted;
mod decomposition;
mod diagnostic;
mod diagnostics;
mod factors;
mod findings;
#[cfg(test)]
mod fixtures;
mod gathered;
mod groups;
mod live;
mod motions;
mod poses;
mod queries;
mod report;
mod summary;
mod words;

pub(crate) use blocks::BlockRef;
pub use cold::check;
pub(crate) use cold::{Failure, Options, check_with};
pub(crate) use decomposition::Decomposition;
pub use diagnostic::{Code, Diagnostic, Severity};
pub(crate) use factors::{Expansion, Factor, FactorOptions, Factors, Holds, factors};
pub use live::Document;
pub(crate) use live::{Added, Replaced, Snapshot};
pub(crate) use motions::{BodyMotion, Motions, Status, motions};
pub(crate) use poses::settled;
pub(crate) use queries::*;
pub use report::{Count, Report};
pub(crate) use report::{Generic, Placed, Redundant, Rigid, SettledPose};
