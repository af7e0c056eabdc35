//! Edits that end a conflict or a redundancy. Each is made on a copy, and kept only if it works.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    design::{Id, Limits},
    progress::{Cancelled, Monitor},
    report::{Code, words::names},
    sketch::{
        document::{SketchConstraint, SketchEdit},
        verdict::{SketchDiagnostic, SketchReport, Solution, Valid, Writer},
    },
    tuning::sketch::{MOST_FIXED, MOST_SUSPECTS},
};

/// A way to end one finding.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct SketchFix {
    /// The id of the diagnostic that it ends.
    pub(crate) diagnostic: Id,
    /// What to do, for people.
    pub(crate) title: String,
    /// The edits that do it.
    pub(crate) edits: Vec<SketchEdit>,
    /// The summary of the sketch afterwards.
    pub(crate) summary: String,
    /// Its degrees of freedom afterwards.
    pub(crate) dof: usize,
}

impl Valid {
    pub(super) fn fixes(&self, before: &SketchReport, monitor: &Monitor) -> Result<Vec<SketchFix>, Cancelled> {
        let repeated = |report: &SketchReport| report.diagnostics.iter().filter_map(|d| d.repeated).sum::<usize>();
        let is_fixable = |d: &&SketchDiagnostic| d.code == Code::Conflict || d.repeated.is_some();
        let vanished = match before.count(Code::Conflict) {
            0 => 0,
            _ => self.model.vanished(&Solution::of(&self.model, monitor)?.values),
        };
        let mut fixes = Vec::new();
        for diagnostic in before.diagnostics.iter().filter(is_fixable).take(MOST_FIXED) {
            for (title, edits) in self.candidates(diagnostic) {
                let Ok(fixed) = self.edited(&edits, &Limits::NONE) else { continue };
                let solution = Solution::of(&fixed.model, monitor)?;
                let after = fixed.report_at(&solution, monitor)?;
                let works = match diagnostic.code {
                    Code::Conflict => {
                        after.count(Code::Conflict) < before.count(Code::Conflict)
                            && fixed.model.vanished(&solution.values) <= vanished
                    }
                    _ => repeated(&after) < repeated(before) && after.dof == before.dof,
                };
                if works && after.count(Code::Unsolved) == 0 {
                    let SketchReport { summary, dof, .. } = after;
                    fixes.push(SketchFix { diagnostic: diagnostic.id.clone(), title, edits, summary, dof });
                }
            }
        }
        Ok(fixes)
    }

    fn candidates(&self, diagnostic: &SketchDiagnostic) -> Vec<(String, Vec<SketchEdit>)> {
        let find = |id: &Id| self.sketch.constraints.iter().find(|constraint| constraint.id == *id);
        let update = |constraint| vec![SketchEdit::UpdateConstraint { constraint }];
        let remove = |id: &Id| SketchEdit::RemoveConstraint { id: id.clone() };
        if let together @ [_, ..] = &diagnostic.together[..] {
            let names = names(together.len(), together.iter().filter_map(find).map(SketchConstraint::name));
            return vec![(format!("Remove {names}"), together.iter().map(remove).collect())];
        }
        let suspects: Vec<_> = match diagnostic.constraints.split_first() {
            Some((first, rest)) if diagnostic.culprits.is_empty() => {
                [first].into_iter().chain(rest.iter().rev()).map(|id| (id, None)).collect()
            }
            _ => diagnostic.culprits.iter().map(|culprit| (&culprit.id, culprit.needs)).collect(),
        };
        let mut candidates = Vec::new();
        for (constraint, needs) in suspects.into_iter().take(MOST_SUSPECTS).filter_map(|(id, n)| Some((find(id)?, n))) {
            let title = Writer::titled(constraint);
            candidates.push(match constraint.value {
                Some(_) => {
                    let reference = SketchConstraint { reference: true, ..constraint.clone() };
                    (format!("Make {title} a reference"), update(reference))
                }
                None => (format!("Remove {title}"), vec![remove(&constraint.id)]),
            });
            candidates.extend(needs.map(|value| {
                let title = format!("Set {title} to {}", self.writer().sized(constraint, value));
                (title, update(SketchConstraint { value: Some(value), ..constraint.clone() }))
            }));
        }
        candidates
    }
}
