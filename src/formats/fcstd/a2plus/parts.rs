//! The parts of an A2plus assembly, and the features that constraints pick on them.

use std::collections::HashMap;

use smol_str::SmolStr;

use crate::formats::{
    ReadError,
    assembly::{Assembly, BodyIndex},
    fcstd::{
        brep::Feature,
        document::Object,
        library::{Library, NoShape},
    },
};

#[derive(Default)]
pub(super) struct Parts {
    bodies: HashMap<SmolStr, BodyIndex>,
}

/// Why a constraint has no feature at one of its ends.
pub(super) enum Absent {
    /// The shape has no such element.
    Lost,
    /// The file does not hold the shape as text.
    NotStored,
}

impl Parts {
    /// The part's body, which is added when first asked for.
    pub(super) fn body(&mut self, part: &Object, assembly: &mut Assembly) -> Result<BodyIndex, ReadError> {
        if let Some(&body) = self.bodies.get(&part.name) {
            return Ok(body);
        }
        let body = assembly.add_body(&part.item(), part.placement("Placement"))?;
        if part.text("fixedPosition") == Some("true") {
            assembly.ground(body);
        }
        self.bodies.insert(part.name.clone(), body);
        Ok(body)
    }
}

pub(super) fn feature(
    part: &Object,
    element: &str,
    library: &mut Library,
) -> Result<Result<Feature, Absent>, ReadError> {
    match library.shape(part)? {
        Ok(shape) => Ok(shape.feature(element, library.files)?.ok_or(Absent::Lost)),
        Err(NoShape::Empty) => Ok(Err(Absent::Lost)),
        Err(NoShape::NotText) => Ok(Err(Absent::NotStored)),
        Err(NoShape::Damaged(why)) => Err(ReadError::new(format!("the shape of '{}' {why}", part.item().title()))),
    }
}
