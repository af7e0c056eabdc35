//! Constraint analysis for CAD assemblies.

mod design;
mod geometry;
mod progress;

pub use design::{Body, Constraint, Design, Edit, Invalid, Limits};
