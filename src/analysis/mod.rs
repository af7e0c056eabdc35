//! From a design to its report, at once or edit by edit.

mod diagnostic;
mod report;

pub use diagnostic::{Code, Diagnostic, Severity};
pub use report::{Count, Report};
pub(crate) use report::{Generic, Placed, Redundant, Rigid, SettledPose, Sparsity};
