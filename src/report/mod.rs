//! From a design to its report: the blocks, what is found of each, and the words for it.

mod builder;
pub(crate) mod cold;
mod counted;
mod decomposition;
mod diagnostic;
pub(crate) mod diagnostics;
mod findings;
#[cfg(test)]
pub(crate) mod fixtures;
mod groups;
mod poses;
mod reading;
mod result;
mod strays;
mod summary;
pub(crate) mod words;

pub(crate) use crate::progress::unwatched;
pub use cold::check;
pub(crate) use cold::{Failure, Options, check_with};
pub(crate) use counted::{Counted, RankBound, ordered_rows, origin, play, rows_of};
pub(crate) use decomposition::{BlockRef, Decomposition};
pub use diagnostic::{Code, Diagnostic, Severity};
pub(crate) use findings::{Depth, Findings, Scope};
pub(crate) use poses::{carried, settled};
pub(crate) use reading::Reading;
pub(crate) use result::{Actuation, Placed, SettledPose};
pub use result::{Count, Report};
#[cfg(feature = "cli")]
pub(crate) use result::{Generic, Redundant, Rigid};
pub(crate) use summary::{Tally, summary};
