//! FreeCAD documents made with the built-in Assembly workbench, in each layout from 0.22 on.

mod a2plus;
mod brep;
mod coupling;
mod distance;
mod document;
mod joint;
mod library;
mod members;
mod side;
#[cfg(feature = "cli")]
pub(super) mod sketch;
#[cfg(feature = "cli")]
mod sketch_constraint;
#[cfg(feature = "cli")]
mod sketch_geometry;
mod workbenches;

use std::rc::Rc;

use document::Object;
use library::Library;
use members::Members;

use super::{
    Content, Files, Format, Import, ReadError, Reader,
    assembly::{Assembly, Item},
    is_zip,
};
use crate::design::Unit;

pub(super) const READER: Reader = Reader { format: Format("FCStd"), endings: &[".fcstd"], recognises, read };

fn recognises(content: Content) -> bool {
    is_zip(content.bytes)
}

fn read(content: Content, files: &mut Files) -> Result<Import, ReadError> {
    let mut assembly = Assembly::new(files.options.limits).in_unit(Unit::Millimetre);
    let mut library = Library::new(content.bytes, files)?;
    if a2plus::recognises(library.main()) {
        return a2plus::read(library, assembly);
    }
    let roots = outermost_assemblies(&library)?;
    a2plus::leave_out(library.main(), &mut assembly);
    for root in &roots {
        let members = Members::new(root, &mut library, &mut assembly)?;
        joint::add_all(&members, &mut library, &mut assembly)?;
        if roots.len() > 1 {
            let what = format!("is one of {} assemblies in the file; their freedoms are counted together", roots.len());
            assembly.assume(&root.item(), &what, &[]);
        }
    }
    if assembly.body_count() == 0 {
        return Err(ReadError::new("the assembly in this FreeCAD document has no parts"));
    }
    if !assembly.has_ground() {
        assembly.world(&roots[0].item())?;
    }
    for (file, why) in library.unavailable() {
        assembly.leave_out(&Item::new(file, None), &format!("is a linked file that {why}"), &[]);
    }
    assembly.finish()
}

/// The assemblies that have parts and are not themselves parts of another.
fn outermost_assemblies(library: &Library) -> Result<Vec<Rc<Object>>, ReadError> {
    let main = library.main();
    let assemblies: Vec<_> = main.objects().filter(|object| object.sort == "Assembly::AssemblyObject").collect();
    if assemblies.is_empty() {
        return Err(workbenches::refusal(main));
    }
    let inner = members::inside(&assemblies, main);
    let has_parts = |assembly: &Object| {
        main.listed(assembly, "Group").any(|member| !member.sort.ends_with("Group") || member.is_folder())
    };
    Ok(assemblies
        .into_iter()
        .filter(|assembly| !inner.contains(&assembly.name) && has_parts(assembly))
        .cloned()
        .collect())
}
