//! The sketches of a FreeCAD document. Ids are the names that FreeCAD selects by, such as `Edge3` and `Constraint7`.

use std::{collections::HashSet, io::Cursor};

use smol_str::format_smolstr;

use super::{
    library::read_document,
    sketch_constraint::{Geometry, constraint, operands},
    sketch_geometry::element,
};
use crate::{
    design::{Id, Note, Unit},
    formats::{Files, ReadError, xml::Element},
    sketch::{Scene, Sketch, SketchElement, SketchElementKind},
};

/// One sketch of a file.
#[derive(Debug)]
pub(crate) struct NamedSketch {
    pub(crate) id: Id,
    pub(crate) label: Option<Id>,
    /// Or why it cannot be read, which does not affect the others.
    pub(crate) sketch: Result<Sketch, String>,
}

pub(in crate::formats) fn sketches(bytes: &[u8], files: &mut Files) -> Result<Vec<NamedSketch>, ReadError> {
    let limits = files.options.limits;
    let (_, sketches) = read_document(Cursor::new(bytes), files, |root| {
        let objects = |section| root.child(section).into_iter().flat_map(|list| list.children_named("Object"));
        let is_sketch =
            |object: &Element| object.word("type").is_some_and(|sort| sort.starts_with("Sketcher::SketchObject"));
        let names: HashSet<_> = objects("Objects").filter(is_sketch).filter_map(|object| object.word("name")).collect();
        let named = |object: Element| {
            let (id, properties) = (*names.get(object.word("name")?)?, object.child("Properties").unwrap_or(object));
            let label =
                property(properties, "Label").and_then(|label| label.word("value")).filter(|&label| label != id);
            Some(NamedSketch {
                id: id.into(),
                label: label.map(Into::into),
                sketch: sketch(properties).map_err(|e| e.message),
            })
        };
        // A few bytes can stand for thousands of external elements, so the limit is on all the sketches together.
        let mut rows = 0;
        let admitted = |named: NamedSketch| {
            rows += named.sketch.as_ref().map_or(0, Sketch::rows);
            limits.admit_rows(rows).map_err(|past| ReadError::new(format!("up to '{}', {}", named.id, past.cause)))?;
            Ok(named)
        };
        objects("ObjectData").filter_map(named).map(admitted).collect()
    })?;
    Ok(sketches)
}

fn property<'t>(properties: Element<'t>, name: &str) -> Option<Element<'t>> {
    properties.children_named("Property").find(|property| property.word("name") == Some(name))?.children().next()
}

/// From the `<Properties>` of a sketch object.
pub(in crate::formats) fn sketch(properties: Element) -> Result<Sketch, ReadError> {
    let list = |name, tag| property(properties, name).into_iter().flat_map(move |list| list.children_named(tag));
    if let Some(name) = ["Geometry", "Constraints"].into_iter().find(|name| property(properties, name).is_none()) {
        return Err(properties.error(format!("the property '{name}' is missing")));
    }
    let own = list("Geometry", "Geometry").zip(1..).map(|(geometry, number)| {
        let id = format_smolstr!("Edge{number}");
        element(id.clone(), geometry)
            .map_err(|error| ReadError { message: format!("{id}: {}", error.message), ..error })
    });
    let mut elements: Vec<_> = own.collect::<Result<_, _>>()?;

    let used = list("Constraints", "Constrain").flat_map(operands).map(|operand| -2 - operand.geometry.max(-2000));
    let mut stored = list("ExternalGeo", "Geometry").skip(2);
    let count = usize::try_from(used.max().unwrap_or(0)).unwrap_or(0);
    let external = (1..=count).map(|number| {
        let id = format_smolstr!("ExternalEdge{number}");
        let known = stored.next().and_then(|geometry| element(id.clone(), geometry).ok());
        let known = known.filter(|known| Scene::new(std::slice::from_ref(known)).is_ok());
        let unknown = SketchElement { id, kind: SketchElementKind::Unknown, ..SketchElement::default() };
        SketchElement { external: true, ..known.unwrap_or(unknown) }
    });
    let own = elements.len();
    elements.extend(external);

    let scene = Scene::new(&elements).map_err(|invalid| match invalid.place.0.get(1) {
        Some(&crate::design::Step::Index(index)) => {
            ReadError::new(format!("{}: {}", elements[index].id, invalid.cause))
        }
        _ => invalid.into(),
    })?;
    let geometry = Geometry { own: &elements[..own], external: &elements[own..] };
    let (mut constraints, mut not_modelled) = (Vec::new(), Vec::new());
    for (xml, number) in list("Constraints", "Constrain").zip(1..) {
        let id = format_smolstr!("Constraint{number}");
        let admitted = |read| scene.admits(&read).map(|()| read).map_err(|invalid| invalid.cause);
        match constraint(id.clone(), xml, geometry).and_then(|read| read.map(admitted).transpose()) {
            Ok(read) => constraints.extend(read),
            Err(why) => {
                let message = format!("'{id}' is left out, because {why}.");
                not_modelled.push(Note { id: id.clone(), message, constraints: vec![id], bodies: Vec::new() });
            }
        }
    }
    Ok(Sketch { unit: Some(Unit::Millimetre), not_modelled, ..Sketch::new(elements, constraints) })
}
