//! What a design is: bodies, the constraints between them, edits, and what makes each valid.

mod coordinates;
mod edit;
mod invalid;
mod json;
mod kind;
mod limits;
mod model;
mod object;
mod validate;

pub(crate) use coordinates::{Coordinates, Element, Pose, Quaternion};
pub use edit::Edit;
pub use invalid::Invalid;
pub(crate) use invalid::{Place, Step, nearest};
pub(crate) use json::from_json;
pub(crate) use kind::{Condition, Family, Kind, Measure};
pub(crate) use limits::Limits;
pub use model::{Body, Constraint, Design};
pub(crate) use model::{FORMAT_VERSION, Note, Space};

/// The name by which a body or a constraint is referred to. Short ones are stored inline, and any is cheap to clone.
pub(crate) type Id = smol_str::SmolStr;
