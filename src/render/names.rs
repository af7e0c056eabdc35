//! What the user calls the bodies and constraints that results give by id.

use std::collections::HashMap;

use super::text::clipped;
use crate::design::Design;

/// The labels of a design, by id.
pub(crate) struct Names<'a> {
    bodies: HashMap<&'a str, &'a str>,
    constraints: HashMap<&'a str, &'a str>,
}

impl<'a> Names<'a> {
    pub(crate) fn of(design: &'a Design) -> Self {
        let bodies = design.bodies.iter().filter_map(|body| Some((body.id.as_str(), body.label.as_deref()?)));
        let constraints = design.constraints.iter().filter_map(|c| Some((c.id.as_str(), c.label.as_deref()?)));
        Self { bodies: bodies.collect(), constraints: constraints.collect() }
    }

    /// Its label or else its id, quoted and printable.
    pub(crate) fn body(&self, id: &str) -> String {
        format!("'{}'", clipped(self.bodies.get(id).unwrap_or(&id)))
    }

    /// Its label or else its id, quoted and printable.
    pub(crate) fn constraint(&self, id: &str) -> String {
        format!("'{}'", clipped(self.constraints.get(id).unwrap_or(&id)))
    }
}
