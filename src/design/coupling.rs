//! Sums of joint coordinates, which a coupling holds and a drive moves.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Id, object::object};

/// What a joint with an axis can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Coordinate {
    /// In degrees about the first element's direction, from its reference to the second's. Without references it is
    /// measured from where the parts stand.
    Turn,
    /// How far the second element's point is along the first's direction.
    Slide,
}

impl Coordinate {
    pub(crate) const BOTH: [Self; 2] = [Self::Turn, Self::Slide];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Turn => "turn",
            Self::Slide => "slide",
        }
    }
}

object! {
    expecting "a coupling or a drive as an object";
    /// A sum of joint coordinates. Among the `couplings` it is held as it stands, and among the `drives` a motor moves it.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(deny_unknown_fields)]
    pub struct Coupling {
        /// Unique among the constraints, couplings and drives.
        pub(crate) id: Id,
        /// The name to use in messages, in place of the id.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) label: Option<Box<str>>,
        /// What is summed.
        pub(crate) terms: Vec<Term>,
        /// Whether it keeps its place and does nothing. It also does nothing while one of its joints is suppressed.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub(crate) suppressed: bool,
        /// Whether it is meant to repeat others, so that this draws no warning.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub(crate) intended: bool,
        /// The client's own data, kept and never read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) meta: Option<Box<Value>>,
    }
}

impl Coupling {
    /// Unique among the constraints, couplings and drives of a design.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    /// What its sum is measured in, where that is just one coordinate of one joint.
    pub(crate) fn sole_coordinate(&self) -> Option<Coordinate> {
        match &self.terms[..] {
            [term] if term.factor.abs() == 1.0 => Some(term.coordinate),
            _ => None,
        }
    }
}

object! {
    expecting "a term as an object";
    /// A multiple of one joint's coordinate.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(deny_unknown_fields)]
    #[schemars(rename = "CouplingTerm")]
    pub(crate) struct Term {
        /// The id of a constraint that has this coordinate.
        pub(crate) joint: Id,
        /// Which of its coordinates.
        pub(crate) coordinate: Coordinate,
        /// What the coordinate is multiplied by. The default is 1.
        #[serde(default = "one")]
        pub(crate) factor: f64,
    }
}

fn one() -> f64 {
    1.0
}
