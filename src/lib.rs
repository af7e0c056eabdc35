//! Constraint analysis for CAD assemblies.

#[cfg(feature = "cli")]
mod cli;
mod analysis;
mod design;
mod formats;
mod geometry;
pub mod pebble;
mod progress;
#[cfg(feature = "cli")]
mod render;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use analysis::{Code, Count, Diagnostic, Report, Severity};
pub use design::{Body, Constraint, Design, Edit, Invalid, Limits};
