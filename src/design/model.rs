//! The design format, field for field.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use super::{Condition, Element, Id, Invalid, Kind, Pose, from_json, object::object};

/// The newest format that this build reads, and the one that it writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

const DEFAULT_TOLERANCE: f64 = 1e-5;

object! {
    expecting "a design as an object";
    /// Rigid bodies and the mates and joints between them.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(rename_all = "camelCase", deny_unknown_fields)]
    pub struct Design {
        /// Where an editor finds this schema.
        #[serde(rename = "$schema", default, skip_serializing_if = "Option::is_none")]
        pub(crate) schema: Option<String>,
        /// The format version: 1.
        pub(crate) version: u32,
        /// What the design is, for people.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) description: Option<String>,
        /// 2 or 3. Give this or `frame`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        #[schemars(range(min = 2, max = 3))]
        pub(crate) dimension: Option<u32>,
        /// `[a, b]`: the rotational and translational freedoms of a body in an abstract bi-coloured graph.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) frame: Option<[u32; 2]>,
        /// What counts as zero, relative to the size of the loop in question. The default is 1e-5.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) tolerance: Option<f64>,
        /// The parts.
        pub(crate) bodies: Vec<Body>,
        /// The mates and joints. Of two that repeat each other, the later is the one called redundant.
        pub(crate) constraints: Vec<Constraint>,
        /// What the file that this design was read from holds, and the design does not.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(crate) not_modelled: Vec<Note>,
        /// What had to be guessed in reading that file.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(crate) assumed: Vec<Note>,
    }
}

impl Design {
    /// Reads a design from strict JSON. Its ids and geometry are validated when it is analysed.
    pub fn from_json(text: &str) -> Result<Self, Invalid> {
        object! {
            expecting "a design as an object";
            struct Versioned {
                version: u32,
            }
        }
        // A newer format may have keys that this one lacks, and then the version is the real cause.
        from_json(text).map_err(|error| {
            let versioned = serde_json::from_str::<Versioned>(text).ok();
            versioned.and_then(|v| super::validate::version(v.version).err()).unwrap_or(error)
        })
    }

    /// Its bodies, in document order.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = &Body> {
        self.bodies.iter()
    }

    /// Its constraints, in document order.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = &Constraint> {
        self.constraints.iter()
    }

    /// A design with no bodies yet.
    pub(crate) fn empty(dimension: u32) -> Self {
        Self {
            schema: None,
            version: FORMAT_VERSION,
            description: None,
            dimension: Some(dimension),
            frame: None,
            tolerance: None,
            bodies: Vec::new(),
            constraints: Vec::new(),
            not_modelled: Vec::new(),
            assumed: Vec::new(),
        }
    }

    pub(crate) fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(DEFAULT_TOLERANCE)
    }
}

/// Where a design's bodies move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Planar,
    Spatial,
    Abstract { a: usize, b: usize },
}

impl Space {
    /// `(a, b)`: the rotational and the translational freedoms of one body.
    pub(crate) fn frame(self) -> (usize, usize) {
        match self {
            Self::Planar => (1, 2),
            Self::Spatial => (3, 3),
            Self::Abstract { a, b } => (a, b),
        }
    }

    /// All the freedoms of one body.
    pub(crate) fn freedoms(self) -> usize {
        let (a, b) = self.frame();
        a + b
    }

    pub(crate) fn dimension(self) -> Option<usize> {
        match self {
            Self::Planar => Some(2),
            Self::Spatial => Some(3),
            Self::Abstract { .. } => None,
        }
    }
}

object! {
    expecting "a body as an object";
    /// A rigid part.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(deny_unknown_fields)]
    pub struct Body {
        /// Unique among the bodies.
        pub(crate) id: Id,
        /// The name to use in messages, in place of the id.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) label: Option<Box<str>>,
        /// Whether the body is held where it stands.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub(crate) grounded: bool,
        /// Takes the body's coordinates to the world's. The default is the identity.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) pose: Option<Box<Pose>>,
        /// The client's own data, kept and never read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) meta: Option<Box<Value>>,
    }
}

impl Body {
    /// Unique among the bodies of a design.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// A free body at the origin.
    pub(crate) fn new(id: impl Into<Id>) -> Self {
        Self { id: id.into(), label: None, grounded: false, pose: None, meta: None }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

object! {
    expecting "a constraint as an object";
    /// A mate or a joint between two bodies.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(deny_unknown_fields)]
    pub struct Constraint {
        /// Unique among the constraints.
        pub(crate) id: Id,
        /// The name to use in messages, in place of the id.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) label: Option<Box<str>>,
        /// What it holds.
        pub(crate) kind: Kind,
        /// The ids of two different bodies.
        pub(crate) bodies: [Id; 2],
        /// An element on each body, in that body's coordinates. Without it the constraint can only be counted, but for
        /// `fixed`, which then holds the bodies as they stand.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) geometry: Option<Box<[Element; 2]>>,
        /// A distance, an angle in degrees, or a screw's advance per turn. Without it, what stands is held.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) value: Option<f64>,
        /// For `angular` and `blind`: the row's a+b numbers in world coordinates, rotation first.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) row: Option<Box<[f64]>>,
        /// Whether it keeps its place and does nothing.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub(crate) suppressed: bool,
        /// The client's own data, kept and never read.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) meta: Option<Box<Value>>,
    }
}

impl Constraint {
    /// Unique among the constraints of a design.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// A constraint with no geometry yet.
    pub(crate) fn new(id: impl Into<Id>, kind: Kind, bodies: [Id; 2]) -> Self {
        let id = id.into();
        Self { id, label: None, kind, bodies, geometry: None, value: None, row: None, suppressed: false, meta: None }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }

    /// The kind that it acts as: a distance of 0 may be a coincidence, and an angle of 0 a parallel.
    pub(crate) fn effective_kind(&self) -> Kind {
        self.kind.at_value(self.value)
    }

    /// What it holds, angular conditions first.
    pub(crate) fn conditions(&self, space: Space) -> &'static [Condition] {
        self.effective_kind().conditions(space)
    }

    /// How many `(angular, blind)` rows it has.
    pub(crate) fn rows(&self, space: Space) -> (usize, usize) {
        self.conditions(space).iter().fold((0, 0), |(angular, blind), condition| match condition.is_angular() {
            true => (angular + condition.rows(space), blind),
            false => (angular, blind + condition.rows(space)),
        })
    }

    pub(crate) fn row_count(&self, space: Space) -> usize {
        let (angular, blind) = self.rows(space);
        angular + blind
    }

    /// Whether it can be analysed at its actual geometry, and not only counted.
    pub(crate) fn has_geometry(&self) -> bool {
        match self.kind {
            Kind::Angular | Kind::Blind => self.row.is_some(),
            Kind::Fixed => true,
            _ => self.geometry.is_some(),
        }
    }
}

object! {
    expecting "a note as an object";
    /// A remark on how a design differs from the file that it was read from.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(deny_unknown_fields)]
    pub(crate) struct Note {
        /// Unique in its list.
        pub(crate) id: Id,
        /// The remark, for people.
        pub(crate) message: String,
        /// The constraints that it concerns.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(crate) constraints: Vec<Id>,
        /// The bodies that it concerns.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(crate) bodies: Vec<Id>,
    }
}
