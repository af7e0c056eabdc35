//! What a sketch is, as it is written and edited.

mod constraint;
mod edit;
mod element;

use std::collections::HashMap;

pub(crate) use constraint::{Magnitude, SketchConstraint, SketchConstraintKind};
pub(crate) use edit::SketchEdit;
pub(crate) use element::{SketchElement, SketchElementKind, Xy};
use schemars::JsonSchema;
use serde::Serialize;

use crate::design::{FORMAT_VERSION, Note, Unit, object::object};

object! {
    expecting "a sketch as an object";
    /// Points and curves in a plane, and the relations and dimensions between them.
    #[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
    #[serde(rename_all = "camelCase", deny_unknown_fields)]
    pub(crate) struct Sketch {
        /// Where an editor finds this schema.
        #[serde(rename = "$schema", default, skip_serializing_if = "Option::is_none")]
        pub(crate) schema: Option<String>,
        /// The format version: 1.
        pub(crate) version: u32,
        /// What the sketch is, for people.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) description: Option<String>,
        /// The unit of every length, which messages then give.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) unit: Option<Unit>,
        /// What counts as zero, relative to the mean size of an element. The default is 1e-6.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub(crate) tolerance: Option<f64>,
        /// The points and curves, as they stand.
        pub(crate) elements: Vec<SketchElement>,
        /// The relations and dimensions. Of two that repeat each other, the later is the one called redundant.
        pub(crate) constraints: Vec<SketchConstraint>,
        /// What the file that this sketch was read from holds, and the sketch does not.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        pub(crate) not_modelled: Vec<Note>,
    }
}

impl Sketch {
    pub(crate) fn new(elements: Vec<SketchElement>, constraints: Vec<SketchConstraint>) -> Self {
        let (schema, description, unit, tolerance, not_modelled) = Default::default();
        Self { schema, version: FORMAT_VERSION, description, unit, tolerance, elements, constraints, not_modelled }
    }

    /// What it counts for against a limit on rows: one for each element, pole and constraint. A `fix` of a spline
    /// holds every pole, so they count again.
    pub(crate) fn rows(&self) -> usize {
        let splines = self.elements.iter().filter_map(|element| Some((&element.id, element.poles.as_ref()?.len())));
        let poles: HashMap<_, _> = splines.clone().collect();
        let fixes = self.constraints.iter().filter(|constraint| constraint.kind == SketchConstraintKind::Fix);
        let fixed: usize = fixes.filter_map(|fix| poles.get(fix.on.first()?)).sum();
        self.elements.len() + splines.map(|(_, poles)| poles).sum::<usize>() + self.constraints.len() + fixed
    }
}
