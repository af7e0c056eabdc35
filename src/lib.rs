//! Constraint analysis for CAD assemblies.

mod analysis;
#[cfg(feature = "cli")]
mod cli;
mod design;
mod factor;
mod formats;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod geometry;
pub mod pebble;
mod progress;
#[cfg(feature = "cli")]
mod render;
#[cfg(feature = "cli")]
mod server;

pub use analysis::{Code, Count, Diagnostic, Document, Report, Severity, check};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use design::{Body, Constraint, Design, Edit, Invalid, Limits};
