//! Constraint analysis for CAD assemblies: what can move, what repeats or conflicts, and why.
//!
//! [`check`] analyses a [`Design`] once, and a [`Document`] keeps one analysed as it is edited. Designs, their parts
//! and edits are read and written with serde, in the JSON of the design format; so is the whole of a [`Report`].
//! [`pebble`] is the underlying game on plain indices, and can be used alone.
//!
//! The default feature `cli` builds the `isostat` command and its server. A library user can turn it off.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "much of the analysis is reached only by the commands and the server")
)]

mod analysis;
#[cfg(feature = "cli")]
mod cli;
mod design;
mod factor;
#[cfg(feature = "cli")]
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
pub use design::{Body, Constraint, Design, Edit, Invalid};
