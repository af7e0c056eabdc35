//! What a Rust program sees beyond the design, the document and the report themselves.
//!
//! All of it is frozen once released. So results are wrapped and enums are copied, and the modules below stay free to
//! change.

mod analyser;
mod builders;
mod explanation;
mod factors;
mod geometry;
mod motions;
mod placed;
mod plan;
#[cfg(feature = "formats")]
mod read;
mod stroke;
#[cfg(test)]
mod tests;

pub use analyser::{Analyser, Error};
pub use explanation::{Effect, Explanation, Fix, Probe};
pub use factors::{Factor, Factors};
pub use geometry::{Element, Pose};
pub use motions::{BodyMotion, Motion, Motions, Twist};
pub use placed::{Actuation, Placed, State};
pub use plan::Plan;
#[cfg(feature = "formats")]
pub use read::ReadError;
pub use stroke::{Drag, Sweep};
