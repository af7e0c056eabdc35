//! FreeCAD documents made with the A2plus workbench. Each part carries a copy of its shape, so no other file is needed.

mod constraint;
mod parts;

use constraint::Outcome;
use parts::Parts;

use super::{
    document::{Document, Object},
    library::Library,
};
use crate::formats::{
    Import, ReadError,
    assembly::{Assembly, Facing},
};

/// Whether the document is of A2plus, and has no joint of the built-in workbench.
pub(super) fn recognises(document: &Document) -> bool {
    // Assembly 2, which A2plus grew out of, has neither property.
    document.objects().any(|object| object.has("a2p_Version") || object.has("Toponame1"))
        && !document.objects().any(|object| object.has("JointType"))
}

pub(super) fn read(mut library: Library, assembly: Assembly) -> Result<Import, ReadError> {
    let mut assembly = assembly.facing(Facing::Aligned);
    let document = library.main().clone();
    let mut parts = Parts::default();
    for part in document.objects().filter(|object| object.has("fixedPosition")) {
        parts.body(part, &mut assembly)?;
    }
    let outcomes = constraints(&document).map(|it| constraint::add(it, &mut parts, &mut library, &mut assembly));
    let outcomes: Vec<_> = outcomes.collect::<Result<_, _>>()?;
    if outcomes.contains(&Outcome::NeedsKernel) && !outcomes.contains(&Outcome::Read) {
        return Err(ReadError::new(
            "the geometry of this A2plus assembly's constraints cannot be had from the file; \
             open it in FreeCAD, where the isostat add-on reads it",
        ));
    }
    if assembly.body_count() == 0 {
        return Err(ReadError::new("the A2plus assembly in this FreeCAD document has no parts"));
    }
    assembly.finish()
}

/// Notes the A2plus constraints of a document whose built-in assembly is read in their place.
pub(super) fn leave_out(document: &Document, assembly: &mut Assembly) {
    for constraint in constraints(document).filter(|constraint| !constraint.is_suppressed()) {
        assembly.leave_out(&constraint.item(), "is an A2plus constraint beside a built-in assembly", &[]);
    }
}

/// Each has a mirror, which is only a copy for the tree.
fn constraints(document: &Document) -> impl Iterator<Item = &Object> {
    let is_constraint = |object: &&Object| object.has("SubElement1") && !object.name.contains("_mirror");
    document.objects().map(AsRef::as_ref).filter(is_constraint)
}
