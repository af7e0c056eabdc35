//! What must be made to match for a redundancy to assemble, in an engineer's words.

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;

use crate::design::{Id, Measure};
use crate::kinematics::{Dimension, Miss, Quantity, Stance};
use crate::model::Linkage;
use crate::report::words::{length, names, quoted, way};
use crate::tuning::report::MOST_NAMES;

/// A dimension of the real parts on which it depends whether a redundancy assembles.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct MustMatch {
    /// What it is, for people.
    pub(crate) description: String,
    /// What sort of dimension it is.
    pub(crate) measure: Measured,
    /// The constraint whose feature or value it is.
    pub(crate) constraint: Id,
    /// The part that the feature is on. A value has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) body: Option<Id>,
    /// The constraint whose feature on the same part it is measured from, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) datum: Option<Id>,
    /// In the world: the way along which a place matters, or the axis about which a tilt does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) direction: Option<[f64; 3]>,
    /// Its share of the misfit: what the redundant constraint misses by, for an error of one length or one degree.
    pub(crate) share: Miss,
}

/// A sort of dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Measured {
    /// Where a feature is on its part.
    Place,
    /// Which way a feature points.
    Tilt,
    /// A constraint's own distance.
    Distance,
    /// A constraint's own angle.
    Angle,
}

impl MustMatch {
    pub(super) fn of(linkage: &Linkage, dimension: &Dimension) -> Self {
        let &Dimension { feature: (edge, side), datum, quantity, miss } = dimension;
        let (what, body, space) = (what(linkage, dimension), linkage.edges[edge].bodies[side], linkage.space);
        let on = quoted(body.name());
        let (measure, direction, description) = match quantity {
            Quantity::Place { along, length: 0.0 } => {
                (Measured::Place, Some(along), format!("{what} on {on}, along {}", way(along, space)))
            }
            Quantity::Place { along, length: far } => {
                let far = length(far, linkage.accuracy.unit);
                (Measured::Place, Some(along), format!("{what} on {on}, {far} along {}", way(along, space)))
            }
            Quantity::Tilt { about } => {
                (Measured::Tilt, Some(about), format!("{what} on {on}, about {}", way(about, space)))
            }
            Quantity::Value if is_distance(linkage, dimension) => (Measured::Distance, None, what),
            Quantity::Value => (Measured::Angle, None, what),
        };
        Self {
            description,
            measure,
            constraint: linkage.id(edge).clone(),
            body: direction.map(|_| body.id.clone()),
            datum: datum.map(|(datum, _)| linkage.id(datum).clone()),
            direction: direction.map(|direction| (direction + 0.0).into()),
            share: miss,
        }
    }
}

/// A sentence, after a space, that names the first few.
pub(super) fn sentence(linkage: &Linkage, dimensions: &[Dimension]) -> String {
    let all = dimensions.iter().map(|dimension| (what(linkage, dimension), dimension)).collect_vec();
    let distinct = all.iter().map(|(what, _)| what).unique().collect_vec();
    let phrase = |what: &&String| {
        let alike = all.iter().filter(|(other, it)| other == *what && it.quantity != Quantity::Value);
        let bodies =
            alike.map(|&(_, &Dimension { feature: (edge, side), .. })| linkage.edges[edge].bodies[side].name());
        match bodies.unique().collect_vec() {
            bodies if bodies.is_empty() => what.to_string(),
            bodies => format!("{what} on {}", names(bodies.len(), bodies.into_iter())),
        }
    };
    let shown = distinct.iter().take(MOST_NAMES / 2).map(phrase).join("; ");
    match distinct.len().saturating_sub(MOST_NAMES / 2) {
        _ if shown.is_empty() => String::new(),
        0 => format!(" Unless the real parts can flex, they must be made accurately in {shown}."),
        more => format!(" Unless the real parts can flex, they must be made accurately in {shown}; and {more} more."),
    }
}

/// "the spacing of 'a' and 'b'", without the part.
fn what(linkage: &Linkage, dimension: &Dimension) -> String {
    let name = quoted(linkage.name(dimension.feature.0));
    let noun = match (dimension.quantity, dimension.datum.map(|(_, stance)| stance)) {
        (Quantity::Value, _) if is_distance(linkage, dimension) => "distance",
        (Quantity::Value, _) => "angle",
        (Quantity::Place { .. }, None) => "position",
        (Quantity::Tilt { .. }, None) => "tilt",
        (Quantity::Place { length: 0.0, .. } | Quantity::Tilt { .. }, Some(Stance::Coaxial)) => "coaxiality",
        (Quantity::Place { length: 0.0, .. }, _) => "alignment",
        (Quantity::Place { .. }, _) => "spacing",
        (Quantity::Tilt { .. }, Some(Stance::Parallel)) => "parallelism",
        (Quantity::Tilt { .. }, Some(Stance::Square)) => "squareness",
        (Quantity::Tilt { .. }, Some(Stance::Other)) => "relative angle",
    };
    match dimension.datum {
        Some((datum, _)) => format!("the {noun} of {} and {name}", quoted(linkage.name(datum))),
        None => format!("the {noun} of {name}"),
    }
}

fn is_distance(linkage: &Linkage, dimension: &Dimension) -> bool {
    linkage.edges[dimension.feature.0].constraint.kind.measure(linkage.space) == Some(Measure::Distance)
}
