//! One change to a design.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, de};

use super::{Body, Constraint, Id, object};

/// One change to a design. An added item goes last, and an updated one keeps its place.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "op", rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Edit {
    /// Adds a body.
    AddBody {
        /// The new body.
        body: Body,
    },
    /// Replaces the body of the same id.
    UpdateBody {
        /// The whole body as it is to be.
        body: Body,
    },
    /// Removes a body with its constraints.
    RemoveBody {
        /// The body's id.
        id: String,
    },
    /// Adds a constraint.
    AddConstraint {
        /// The new constraint.
        constraint: Constraint,
    },
    /// Replaces the constraint of the same id.
    UpdateConstraint {
        /// The whole constraint as it is to be.
        constraint: Constraint,
    },
    /// Removes a constraint.
    RemoveConstraint {
        /// The constraint's id.
        id: String,
    },
}

/// An edit as a plain struct: serde buffers a tagged enum, and loses the place of an error inside it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Fields {
    op: Op,
    body: Option<Body>,
    constraint: Option<Constraint>,
    id: Option<Id>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(variant_identifier, rename_all = "camelCase", expecting = "the name of an op, such as \"addBody\"")]
enum Op {
    AddBody,
    UpdateBody,
    RemoveBody,
    AddConstraint,
    UpdateConstraint,
    RemoveConstraint,
}

impl<'de> Deserialize<'de> for Edit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { op, body, constraint, id } = object::read(deserializer, "an edit as an object")?;
        let takes = |key| Err(de::Error::custom(format_args!("this op takes the key '{key}' and no other")));
        match (op, body, constraint, id) {
            (Op::AddBody, Some(body), None, None) => Ok(Self::AddBody { body }),
            (Op::UpdateBody, Some(body), None, None) => Ok(Self::UpdateBody { body }),
            (Op::RemoveBody, None, None, Some(id)) => Ok(Self::RemoveBody { id: id.into() }),
            (Op::AddConstraint, None, Some(constraint), None) => Ok(Self::AddConstraint { constraint }),
            (Op::UpdateConstraint, None, Some(constraint), None) => Ok(Self::UpdateConstraint { constraint }),
            (Op::RemoveConstraint, None, None, Some(id)) => Ok(Self::RemoveConstraint { id: id.into() }),
            (Op::AddBody | Op::UpdateBody, ..) => takes("body"),
            (Op::AddConstraint | Op::UpdateConstraint, ..) => takes("constraint"),
            (Op::RemoveBody | Op::RemoveConstraint, ..) => takes("id"),
        }
    }
}
