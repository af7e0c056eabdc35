//! A design together with where its items stand in the file.

use std::{borrow::Cow, collections::HashMap, ops::Range, path::PathBuf, sync::OnceLock};

use super::{JsonNode, native};
use crate::design::{Design, Id, Invalid, Step};

/// Bytes of the decoded text.
pub(crate) type Span = Range<usize>;

/// A file that has been read.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    pub(crate) design: Design,
    pub(crate) format: Format,
    pub(crate) map: SourceMap<'a>,
    /// The other files that were read for it, and where others were looked for in vain.
    pub(crate) linked: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format(pub(super) &'static str);

impl Format {
    pub(crate) fn name(self) -> &'static str {
        self.0
    }

    /// Whether the text is the design itself, and can be edited as one.
    pub(crate) fn is_design(self) -> bool {
        self == native::READER.format
    }
}

/// Where a body, a constraint or a note is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) whole: Span,
    /// The part to point at: an id, a start tag or a first line.
    pub(crate) name: Span,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Locations {
    pub(super) bodies: HashMap<Id, Location>,
    pub(super) constraints: HashMap<Id, Location>,
    pub(super) notes: HashMap<Id, Location>,
}

/// A file's text and the places in it. Those of a design are found when the first is asked for.
#[derive(Clone, Debug)]
pub(crate) struct SourceMap<'a> {
    text: Option<Cow<'a, str>>,
    is_design: bool,
    locations: OnceLock<Locations>,
}

impl<'a> SourceMap<'a> {
    pub(super) fn new(text: Option<Cow<'a, str>>, imported: Option<Locations>) -> Self {
        Self { text, is_design: imported.is_none(), locations: imported.map_or_else(OnceLock::new, OnceLock::from) }
    }

    /// The decoded text, unless the file is an archive.
    pub(crate) fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    pub(crate) fn body(&self, id: &str) -> Option<Location> {
        self.locations()?.bodies.get(id).cloned()
    }

    pub(crate) fn constraint(&self, id: &str) -> Option<Location> {
        self.locations()?.constraints.get(id).cloned()
    }

    /// Of something not modelled, or assumed.
    pub(crate) fn note(&self, id: &str) -> Option<Location> {
        self.locations()?.notes.get(id).cloned()
    }

    /// As much of the fault's place as the text has. An imported design is valid, so it has no such faults.
    pub(crate) fn locate(&self, invalid: &Invalid) -> Option<Span> {
        let mut node = JsonNode::root(self.text().filter(|_| self.is_design)?);
        for step in &invalid.place.0 {
            match (node.child(step), step) {
                (Some(child), _) => node = child,
                (None, Step::Key(_)) => return Some(node.get("id").unwrap_or(node).headline()),
                (None, Step::Index(_)) => break,
            }
        }
        Some(node.headline())
    }

    pub(crate) fn into_owned(self) -> SourceMap<'static> {
        let text = self.text.map(|text| text.into_owned().into());
        SourceMap { text, is_design: self.is_design, locations: self.locations }
    }

    fn locations(&self) -> Option<&Locations> {
        self.text().map(|text| self.locations.get_or_init(|| native::locations(text)))
    }
}
