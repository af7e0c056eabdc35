//! Why a design was only counted.

use crate::analysis::words::{agree, names, sentence};
use crate::analysis::{Code, Diagnostic};
use crate::design::Constraint;

/// `bare` are the constraints with no geometry, in document order. With none, counting alone was asked for.
pub(in crate::analysis) fn diagnose<'a>(bare: impl ExactSizeIterator<Item = &'a Constraint> + Clone) -> Diagnostic {
    const CAVEAT: &str = "The degrees of freedom are a lower bound: parallel axes and the like can leave more.";
    let (all, have) = (names(bare.len(), bare.clone().map(Constraint::name)), agree(bare.len(), "has", "have"));
    let message = match bare.len() {
        0 => sentence!("the design was only counted, as asked. {CAVEAT}"),
        _ => sentence!("{all} {have} no geometry, so the design was only counted. {CAVEAT}"),
    };
    Diagnostic::new(Code::GenericOnly, message).with_constraints(bare.map(|constraint| &constraint.id))
}
