//! SDFormat: models of links and joints, which may nest and include each other.

mod extension;
mod frames;
mod include;
mod joint;
mod pose;

pub(super) use extension::{note_extension, note_plugin};
use frames::{Graph, Role};
pub(super) use joint::Joint;
pub(super) use pose::written_pose;

use super::{
    Content, Files, Format, Import, ReadError, Reader,
    assembly::{Assembly, BodyIndex},
    xml::{Element, Tree, root_name},
};

pub(super) const READER: Reader = Reader { format: Format("SDFormat"), endings: &[], recognises, read };

fn recognises(content: Content) -> bool {
    matches!(root_name(content.text), Some("sdf" | "gazebo"))
}

fn read(content: Content, files: &mut Files) -> Result<Import, ReadError> {
    let xml = Tree::with_includes(content.text, files, include::paths_of)?;
    xml.refuse_macros()?;
    if version(xml.root()) < (1, 2) {
        return Err(xml.root().error("SDFormat is read from version 1.2 on; convert this file with `gz sdf -p`"));
    }
    let mut assembly = Assembly::new(files.options.limits);
    let graph = Graph::new(xml.root(), &mut assembly, files)?;
    let poses = graph.poses(&mut assembly)?;

    let mut bodies: Vec<Option<BodyIndex>> = vec![None; graph.frames.len()];
    for (index, frame) in graph.frames.iter().enumerate().filter(|(_, frame)| frame.role == Role::Link) {
        let body = assembly.add_body(&frame.item, poses[index])?;
        if graph.scopes[frame.scope].is_static {
            assembly.ground(body);
        }
        bodies[index] = Some(body);
    }
    if assembly.body_count() == 0 && graph.is_whole {
        return Err(ReadError::foreign("this SDFormat file has no <link> in a <model>"));
    }

    let carriers = graph.carriers()?;
    for (index, frame) in graph.frames.iter().enumerate().filter(|(_, frame)| frame.role == Role::Joint) {
        let ends = [graph.end(frame, "parent")?, graph.end(frame, "child")?].map(|end| carriers[end?]);
        let [Some(parent), Some(child)] = ends else {
            assembly.leave_out(&frame.item, "joins a link that is missing", &[]);
            continue;
        };
        let mut body = |link: usize| bodies[link].map_or_else(|| assembly.world(&xml.root().item("world")), Ok);
        let (bodies, scope) = ([body(parent)?, body(child)?], &graph.scopes[frame.scope]);
        let joint =
            Joint { element: frame.element, item: &frame.item, bodies, pose: poses[index], version: scope.version };
        joint.add(&mut assembly, |name| Some(poses[graph.find(frame.scope, name)?]))?;
    }
    for element in xml.elements() {
        note_plugin(element, &mut assembly);
        note_extension(element, "SDFormat", &mut assembly);
    }
    assembly.finish()
}

/// A file's major and minor version.
pub(super) type Version = (u32, u32);

fn version(root: Element) -> Version {
    let given = || {
        let mut parts = root.word("version")?.split('.').map(|part| part.parse().ok());
        Some((parts.next()??, parts.next()??))
    };
    given().unwrap_or((u32::MAX, 0))
}

pub(super) fn is_true(word: Option<&str>) -> bool {
    word.is_some_and(|word| word == "1" || word.eq_ignore_ascii_case("true"))
}
