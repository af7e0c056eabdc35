//! A constraint of which only some conditions repeat. This is how people mate parts, so it must not alarm.

use crate::analysis::words::{agree, joint_names, sentence, titled};
use crate::analysis::{Code, Diagnostic};
use crate::geometry::{Linkage, Redundancy};

pub(super) fn diagnose(linkage: &Linkage, redundancy: &Redundancy, conditions: usize) -> Diagnostic {
    let &Redundancy { joint, rows, ref circuit } = redundancy;
    let constraint = linkage.joints[joint as usize].constraint;
    let (it, repeat) = (titled(constraint), agree(rows, "repeats", "repeat"));
    let message = match circuit.as_deref() {
        None | Some([]) => sentence!("{it} removes freedom, though {rows} of its {conditions} conditions {repeat}."),
        Some(circuit) => {
            let others = joint_names(linkage, circuit);
            sentence!("{it} removes freedom, though {rows} of its {conditions} conditions {repeat} {others}.")
        }
    };
    Diagnostic { gist: constraint.name().into(), ..Diagnostic::new(Code::PartlyRedundant, message) }
}
