//! Taking a linkage through a finite motion, on the branch where it stands.

mod drag;
mod excess;
mod path;
mod singular;
mod sweep;
mod tour;

pub(crate) use drag::drag;
pub(crate) use excess::Excess;
pub(crate) use path::{Halt, HaltCause};
pub(crate) use sweep::{Input, Stroke, StrokeFrame, sweep};
pub(crate) use tour::{Loosening, Tour};
