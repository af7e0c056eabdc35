//! The places in a file that a diagnostic is about, for a terminal and an editor alike.

use crate::analysis::{Code, Diagnostic};
use crate::design::Id;
use crate::formats::{SourceMap, Span};

/// A body, a constraint or a note where the file names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) span: Span,
    /// Its part in the finding, as a phrase that follows its name.
    pub(crate) role: &'static str,
}

/// What is to blame, then the rest. Whatever the text does not hold, such as an item of a linked file, is left out.
pub(crate) fn mentions<'a>(diagnostic: &'a Diagnostic, map: &'a SourceMap) -> impl Iterator<Item = Mention> + 'a {
    let Diagnostic { id, code, constraints, bodies, .. } = diagnostic;
    let (blamed, others) = roles(*code);
    let note = id.split_once(':').filter(|_| matches!(code, Code::NotModelled | Code::Assumed));
    let note = note.and_then(|(_, id)| map.note(id));
    let (constraints, bodies): (&[Id], &[Id]) = match code {
        Code::Floating => (&[], bodies),
        _ if constraints.is_empty() => (&[], bodies),
        _ => (constraints, &[]),
    };
    // Of a conflict it is the last constraint that the others leave no room for.
    let culprit = if *code == Code::Conflict { constraints.len().saturating_sub(1) } else { 0 };
    let constraints = constraints[culprit..].iter().chain(&constraints[..culprit]).map(|id| map.constraint(id));
    let locations = note.map(Some).into_iter().chain(constraints).chain(bodies.iter().map(|id| map.body(id)));
    locations.enumerate().filter_map(move |(rank, location)| {
        Some(Mention { span: location?.name, role: if rank == 0 { blamed } else { others } })
    })
}

/// The part of the first item that a diagnostic names, and that of the others.
fn roles(code: Code) -> (&'static str, &'static str) {
    let alike = |role| (role, role);
    match code {
        Code::Conflict => ("cannot hold with the rest", "is in the conflict"),
        Code::OverDefined => ("removes no freedom", "is repeated"),
        Code::PartlyRedundant => ("partly repeats the rest", "is partly repeated"),
        Code::Unsolved => alike("is in the loop that was not assembled"),
        Code::NearSingular => alike("is close to a special position"),
        Code::SpecialPosition => alike("is in a special position"),
        Code::ContextuallyRigid | Code::AnalysisFailed => alike("is involved"),
        Code::Floating => alike("is not connected to the ground"),
        Code::GenericOnly => alike("can only be counted"),
        Code::NotModelled => ("is left out", "is affected"),
        Code::Assumed => ("is guessed", "is affected"),
    }
}
