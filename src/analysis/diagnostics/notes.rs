//! What was left out of an imported file, and what was guessed in reading it.

use crate::analysis::{Code, Diagnostic};
use crate::design::Design;

pub(in crate::analysis) fn diagnose(design: &Design) -> impl Iterator<Item = Diagnostic> {
    let lists = [(Code::NotModelled, &design.not_modelled), (Code::Assumed, &design.assumed)];
    lists.into_iter().flat_map(|(code, notes)| {
        notes.iter().map(move |note| {
            let diagnostic = Diagnostic::new(code, note.message.clone()).keyed(&note.id, 1);
            diagnostic.with_constraints(&note.constraints).with_bodies(&note.bodies)
        })
    })
}
