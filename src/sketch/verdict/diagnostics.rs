//! The findings about a sketch, in words.

use std::fmt::Display;

use itertools::Itertools;
use smol_str::format_smolstr;

use super::{
    rank::Repetition,
    report::{Culprit, SketchDiagnostic},
};
use crate::{
    design::Note,
    graph::EdgeIndex,
    linalg::Chunk,
    report::{
        Code,
        words::{agree, amount, freedoms, names, quoted, rounded, sentence},
    },
    sketch::{
        document::{Magnitude, Sketch, SketchConstraint},
        model::{Footing, Model},
    },
    solve::Fault,
    system::System,
    tuning::report::LONGEST_LIST,
};

/// The culprits that a message names after the first.
const OTHER_CULPRITS: usize = 2;

#[derive(Clone, Copy)]
pub(in crate::sketch) struct Writer<'a> {
    pub(in crate::sketch) sketch: &'a Sketch,
    pub(in crate::sketch) model: &'a Model,
}

impl<'a> Writer<'a> {
    /// What a dimension measures at these values, without the rounding of the arithmetic.
    pub(in crate::sketch) fn reading(self, constraint: usize, values: &[Chunk]) -> Option<f64> {
        let (gauge, scene) = (self.model.members[constraint].gauge.as_ref()?, &self.model.scene);
        let value = self.model.look(values, |view| scene.reading(&self.sketch.constraints[constraint], gauge, view));
        Some(if value.abs() <= self.model.tolerance() * scene.scale_of(gauge) { 0.0 } else { rounded(value, 10) })
    }

    /// "length 'width'".
    pub(in crate::sketch) fn titled(constraint: &SketchConstraint) -> String {
        format!("{} {}", constraint.kind.noun(), quoted(constraint.name()))
    }

    /// "40 mm", "30°".
    pub(in crate::sketch) fn sized(self, constraint: &SketchConstraint, value: f64) -> String {
        match (constraint.kind.magnitude(), self.sketch.unit, rounded(value, 8)) {
            (Some(Magnitude::Angle), _, value) => format!("{value}°"),
            (Some(Magnitude::Length | Magnitude::Offset), Some(unit), value) => format!("{value} {}", unit.symbol()),
            (.., value) => value.to_string(),
        }
    }

    fn constraints(self, edges: impl IntoIterator<Item = EdgeIndex>) -> impl Iterator<Item = usize> {
        edges.into_iter().map(move |edge| self.model.edges[edge].constraint).unique()
    }

    fn names(self, constraints: &[usize]) -> impl Display + use<'a> {
        names(constraints.len(), constraints.iter().map(|&index| self.sketch.constraints[index].name()))
    }

    fn diagnostic(self, code: Code, message: String, constraints: &[usize]) -> SketchDiagnostic {
        let (Sketch { elements, constraints: all, .. }, kept) = (self.sketch, constraints.len().min(LONGEST_LIST));
        let shapes = constraints[..kept].iter().flat_map(|&index| &self.model.members[index].on).map(|on| on.shape);
        let key = constraints.first().map_or("", |&first| &all[first].id);
        SketchDiagnostic {
            id: format_smolstr!("{code}:{key}"),
            code,
            severity: code.severity(),
            message,
            constraints: constraints[..kept].iter().map(|&index| all[index].id.clone()).collect(),
            elements: shapes.unique().filter_map(|shape| Some(elements.get(shape)?.id.clone())).collect(),
            culprits: Vec::new(),
            together: Vec::new(),
            repeated: None,
            truncated: kept < constraints.len(),
        }
    }

    pub(super) fn conflict(self, fault: &Fault<Chunk>, is_forced: bool) -> SketchDiagnostic {
        let all = &self.sketch.constraints;
        let mut culprits = fault
            .culprits
            .iter()
            .map(|(edge, values)| (self.model.edges[*edge].constraint, values))
            .unique_by(|c| c.0)
            .collect_vec();
        // A number is mistyped far more often than a relation is wrong.
        if let Some(others) = culprits.get_mut(1..) {
            others.sort_by_key(|&(culprit, _)| all[culprit].value.is_none());
        }
        let needs = |&(culprit, values): &(usize, &Option<Vec<Chunk>>)| self.reading(culprit, values.as_ref()?);
        let left_out = self.constraints(fault.left_out.iter().copied()).collect_vec();
        let in_sets = self.constraints(fault.sets.iter().flatten().copied());
        let in_sets = in_sets.sorted_by_key(|&index| (all[index].value.is_none(), index));
        let members = left_out.iter().copied().chain(in_sets).unique().collect_vec();
        let (first, others) = (&all[members[0]], self.names(&members[1..]));
        let title = Self::titled(first);
        let needed = culprits.first().map(needs);
        let mut message = match (needed, first.value) {
            (None, _) => {
                let (members, left_out) = (self.names(&members), self.names(&left_out));
                sentence!(
                    "{members} cannot all hold. No one of them is at fault alone; without {left_out} the rest can."
                )
            }
            (Some(Some(needed)), Some(value)) => {
                let (value, needed) = (self.sized(first, value), self.sized(first, needed));
                match (is_forced, members.len()) {
                    (true, 1) => sentence!("{title} is {value}, but would have to be {needed} as it is."),
                    (true, _) => sentence!("{title} is {value}, but would have to be {needed} to agree with {others}."),
                    (false, 1) => sentence!("{title} cannot be {value}. It could be {needed}."),
                    (false, _) => {
                        sentence!("{title} is {value}, and cannot agree with {others}. It could be {needed}.")
                    }
                }
            }
            _ if members.len() == 1 => sentence!("{title} cannot hold."),
            _ => sentence!("{title} cannot hold together with {others}."),
        };
        let (opening, verb, or) = match needed.flatten() {
            Some(_) => ("Or else", "could be", ", or "),
            None => ("It could hold if", "were", ", or if "),
        };
        let alternatives = culprits.iter().skip(1).take(OTHER_CULPRITS).filter_map(|culprit| {
            let constraint = &all[culprit.0];
            Some(format!("{} {verb} {}", quoted(constraint.name()), self.sized(constraint, needs(culprit)?)))
        });
        let alternatives = alternatives.collect_vec();
        if !alternatives.is_empty() {
            message += &format!(" {opening} {}.", alternatives.join(or));
        }
        let together = left_out.iter().filter(|_| culprits.is_empty()).map(|&index| all[index].id.clone()).collect();
        let listed = culprits.iter().take(LONGEST_LIST).map(|c| Culprit { id: all[c.0].id.clone(), needs: needs(c) });
        SketchDiagnostic { culprits: listed.collect(), together, ..self.diagnostic(Code::Conflict, message, &members) }
    }

    pub(super) fn repetition(self, repetition: &Repetition) -> SketchDiagnostic {
        let circuit = repetition.circuit.iter().flatten().copied();
        let members = self.constraints([repetition.edge].into_iter().chain(circuit)).collect_vec();
        let (title, rows) = (Self::titled(&self.sketch.constraints[members[0]]), repetition.rows);
        let cause = match (&repetition.circuit, members.len() - 1) {
            (None, _) => "earlier constraints already imply".to_owned(),
            (_, 0) => "the elements themselves imply".to_owned(),
            (_, count) => format!("{} already {}", self.names(&members[1..]), agree(count, "implies", "imply")),
        };
        let (code, message) = match repetition.is_whole {
            true => (Code::OverDefined, sentence!("{title} is redundant: {cause} it.")),
            false => {
                (Code::PartlyRedundant, sentence!("{title} is partly redundant: {cause} {rows} of its conditions."))
            }
        };
        let diagnostic = self.diagnostic(code, message, &members);
        let truncated = diagnostic.truncated || repetition.circuit.is_none();
        SketchDiagnostic { repeated: Some(rows), truncated, ..diagnostic }
    }

    pub(super) fn unsolved(self) -> SketchDiagnostic {
        let message = "The search for a solution was given up, so there may be a conflict that is not listed. \
                       The freedoms are counted as the sketch is drawn.";
        self.diagnostic(Code::Unsolved, message.to_owned(), &[])
    }

    pub(super) fn special_position(self, dof: usize, generic: usize) -> SketchDiagnostic {
        let message = format!(
            "The points are in a special position: elsewhere they would have {}, and not {dof}.",
            freedoms(generic)
        );
        self.diagnostic(Code::SpecialPosition, message, &[])
    }

    /// For the driving constraints that have this footing, if there are any.
    pub(super) fn unknown_geometry(self, footing: Footing) -> Option<SketchDiagnostic> {
        let all = self.sketch.constraints.iter().zip(&self.model.members);
        let found =
            all.positions(|(constraint, member)| constraint.drives() && member.footing == footing).collect_vec();
        let (count, names) = (found.len(), self.names(&found));
        let (is, it) = (agree(count, "is", "are"), agree(count, "it", "they"));
        let (code, upshot) = match footing {
            Footing::Lacking => (Code::NotModelled, format!("{it} {is} left out, so there may be fewer freedoms")),
            _ => (Code::Assumed, format!("{it} {is} counted, and taken to hold as the sketch stands")),
        };
        let subject = amount(count, "constraint");
        let message = format!("{subject} ({names}) {is} on external geometry whose place is not stored; {upshot}.");
        (count > 0).then(|| self.diagnostic(code, message, &found))
    }

    pub(super) fn note(self, note: &Note) -> SketchDiagnostic {
        let diagnostic = self.diagnostic(Code::NotModelled, note.message.clone(), &[]);
        let (constraints, elements) = (note.constraints.clone(), note.bodies.clone());
        SketchDiagnostic {
            id: format_smolstr!("{}/note:{}", diagnostic.code, note.id),
            constraints,
            elements,
            ..diagnostic
        }
    }
}
