//! A constraint that removes no freedom.

use smol_str::format_smolstr;

use crate::analysis::words::{joint_names, sentence, titled};
use crate::analysis::{Code, Diagnostic};
use crate::geometry::Linkage;

pub(super) fn diagnose(linkage: &Linkage, joint: u32, circuit: Option<&[u32]>) -> Diagnostic {
    const ADVICE: &str = "It can be removed without freeing anything.";
    let joint = &linkage.joints[joint as usize];
    let (it, name) = (titled(joint.constraint), joint.constraint.name());
    let (message, gist) = match circuit {
        _ if joint.ends[0] == joint.ends[1] => {
            let [first, second] = joint.bodies.map(|body| body.name());
            let message = sentence!("{it} removes no freedom: '{first}' and '{second}' are both grounded. {ADVICE}");
            (message, format_smolstr!("'{name}' joins two grounded bodies"))
        }
        Some([]) => (sentence!("{it} removes no freedom as it stands."), format_smolstr!("'{name}' holds nothing")),
        Some(circuit) => {
            let others = joint_names(linkage, circuit);
            let message = sentence!("{it} removes no freedom: it repeats {others}. {ADVICE}");
            (message, format_smolstr!("'{name}' repeats {others}"))
        }
        None => {
            let message = sentence!("{it} removes no freedom: it repeats earlier constraints. {ADVICE}");
            (message, format_smolstr!("'{name}' is redundant"))
        }
    };
    Diagnostic { gist, ..Diagnostic::new(Code::OverDefined, message) }
}
