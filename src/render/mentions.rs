//! The places in a file that a diagnostic is about, for a terminal and an editor alike.

use crate::design::Id;
use crate::formats::{Location, SourceMap, Span};
use crate::report::{Code, Diagnostic};

/// A body, a constraint or a note where the file has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mention<'a> {
    pub(crate) span: Span,
    /// A note has none that a user would know.
    pub(crate) id: Option<&'a Id>,
    /// Its part in the finding, as a phrase to follow its name.
    pub(crate) role: &'static str,
}

impl Mention<'_> {
    /// Its id and its role.
    pub(crate) fn sentence(&self) -> String {
        self.id.map_or_else(|| self.role.into(), |id| format!("'{id}' {}", self.role))
    }
}

/// The constraint that a conflict or a redundancy is laid to.
pub(crate) fn culprit(diagnostic: &Diagnostic) -> Option<&Id> {
    match diagnostic.code {
        // A conflict is named after the constraint that the figures leave out.
        Code::Conflict => {
            let named =
                diagnostic.id.split_once(':').and_then(|(_, id)| diagnostic.constraints.iter().find(|it| *it == id));
            diagnostic.culprits.iter().flatten().next().or(named).or(diagnostic.constraints.last())
        }
        Code::OverDefined | Code::PartlyRedundant => diagnostic.constraints.first(),
        _ => None,
    }
}

/// What is to blame, then the rest. Whatever the text does not hold, such as an item of a linked file, is left out.
pub(crate) fn mentions<'a>(diagnostic: &'a Diagnostic, map: &'a SourceMap) -> impl Iterator<Item = Mention<'a>> + 'a {
    let Diagnostic { id, code, constraints, bodies, .. } = diagnostic;
    let note = id.split_once(':').filter(|_| matches!(code, Code::NotModelled | Code::Assumed));
    let note = note.map(|(_, id)| (None, map.note(id)));
    let (constraints, bodies): (&[Id], &[Id]) =
        if *code == Code::Floating || constraints.is_empty() { (&[], bodies) } else { (constraints, &[]) };
    let culprit = culprit(diagnostic);
    let constraints = culprit.into_iter().chain(constraints.iter().filter(move |&id| Some(id) != culprit));
    let constraints = constraints.map(|id| (Some(id), map.constraint(id)));
    let items = note.into_iter().chain(constraints).chain(bodies.iter().map(|id| (Some(id), map.body(id))));
    located(items, roles(*code))
}

/// The first item takes the first role, and the rest the second.
pub(super) fn located<'a>(
    items: impl Iterator<Item = (Option<&'a Id>, Option<Location>)>,
    (first, rest): (&'static str, &'static str),
) -> impl Iterator<Item = Mention<'a>> {
    items.enumerate().filter_map(move |(rank, (id, location))| {
        Some(Mention { span: location?.name, id, role: if rank == 0 { first } else { rest } })
    })
}

fn roles(code: Code) -> (&'static str, &'static str) {
    let alike = |role| (role, role);
    match code {
        Code::Conflict => ("cannot hold with the rest", "is in the conflict"),
        Code::OverDefined => ("removes no freedom", "is repeated"),
        Code::PartlyRedundant => ("partly repeats the rest", "is partly repeated"),
        Code::LockedTrain => ("closes the loop", "is in the loop"),
        Code::RedundantCoupling => ("removes no freedom", "is repeated"),
        Code::SurplusDrive => ("moves no freedom of its own", "holds it"),
        Code::Undriven => alike("can move while the drives are held"),
        Code::TurnedOver => alike("is reversed"),
        Code::Binding => alike("is strained as it moves"),
        Code::Shaky => alike("gives way for an instant"),
        Code::DeadPoint => alike("is still for an instant"),
        Code::Unsolved => alike("is in the loop that was not assembled"),
        Code::NearSingular => alike("is close to a special position"),
        Code::SpecialPosition => alike("is in a special position"),
        Code::ContextuallyRigid | Code::AnalysisFailed => alike("is involved"),
        Code::Floating => ("is not connected to the ground", "floats with it"),
        Code::GenericOnly => alike("can only be counted"),
        Code::NotModelled => ("may make the count too high", "is affected"),
        Code::Assumed => ("is guessed", "is affected"),
    }
}
