//! From a sketch to its report.

mod bars;
mod diagnostics;
mod freedom;
mod rank;
mod report;
mod solution;

pub(super) use diagnostics::Writer;
pub(super) use freedom::Motions;
use itertools::Itertools;
pub(super) use rank::Rank;
pub(crate) use report::{ElementState, SketchDiagnostic, SketchReport, SketchState};
use report::{ElementVerdict, Measurement};
pub(super) use solution::Solution;

use super::{
    document::{Sketch, SketchConstraint, SketchConstraintKind, SketchEdit, SketchElement},
    model::{Footing, Model},
};
use crate::{
    design::{Invalid, Limits},
    linalg::{Chunk, WIDTH},
    progress::{Cancelled, Monitor},
    report::{
        Code,
        words::{amount, freedoms, sentence},
    },
    system::System,
    tuning::sketch::MOTION_SAMPLES,
};

/// A sketch that has been validated, with its equations.
pub(crate) struct Valid {
    pub(super) sketch: Sketch,
    pub(super) model: Model,
}

impl Sketch {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        Model::new(self).map(drop)
    }
}

impl Valid {
    pub(crate) fn new(sketch: Sketch, limits: &Limits) -> Result<Self, Invalid> {
        limits.admit_rows(sketch.rows())?;
        Ok(Self { model: Model::new(&sketch)?, sketch })
    }

    pub(crate) fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    /// A dimension's value with its unit.
    pub(crate) fn sized(&self, constraint: &SketchConstraint, value: f64) -> String {
        self.writer().sized(constraint, value)
    }

    /// The sketch after all of these edits. Only the end result has to be valid.
    pub(crate) fn edited(&self, edits: &[SketchEdit], limits: &Limits) -> Result<Self, Invalid> {
        let sketch = self.sketch.edited(edits)?;
        limits.admit_rows(sketch.rows())?;
        Ok(Self { model: Model::new(&sketch).map_err(|invalid| sketch.blame(invalid, edits))?, sketch })
    }

    pub(super) fn writer(&self) -> Writer<'_> {
        Writer { sketch: &self.sketch, model: &self.model }
    }

    pub(crate) fn report(&self, monitor: &Monitor) -> Result<SketchReport, Cancelled> {
        self.report_at(&Solution::of(&self.model, monitor)?, monitor)
    }

    pub(super) fn report_at(&self, solution: &Solution, monitor: &Monitor) -> Result<SketchReport, Cancelled> {
        let (Self { sketch, model }, writer) = (self, self.writer());
        let mut rank = Rank::of(model, solution, MOTION_SAMPLES, monitor)?;
        let is_fix = |edge: crate::graph::EdgeIndex| {
            sketch.constraints[model.edges[edge].constraint].kind == SketchConstraintKind::Fix
        };
        rank.repetitions.retain(|repetition| solution.is_found && !is_fix(repetition.edge));
        let generic_dof = bars::generic_dof(sketch, model, solution);

        let faults = solution.faults.iter().zip(solution.forced(model, monitor)?);
        let mut diagnostics = faults.map(|(fault, is_forced)| writer.conflict(fault, is_forced)).collect_vec();
        diagnostics.extend((!solution.is_found).then(|| writer.unsolved()));
        diagnostics.extend(rank.repetitions.iter().map(|repetition| writer.repetition(repetition)));
        diagnostics.extend([Footing::Lacking, Footing::Held].into_iter().filter_map(|f| writer.unknown_geometry(f)));
        diagnostics.extend(sketch.not_modelled.iter().map(|note| writer.note(note)));
        let special = generic_dof.filter(|&generic| solution.is_found && generic != rank.dof);
        diagnostics.extend(special.map(|generic| writer.special_position(rank.dof, generic)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.code);

        let measures = |&index: &usize| sketch.constraints[index].reference && !sketch.constraints[index].suppressed;
        let measured = (0..sketch.constraints.len()).filter(measures).filter_map(|index| {
            Some(Measurement {
                id: sketch.constraints[index].id.clone(),
                value: writer.reading(index, &solution.values)?,
            })
        });
        let mut report = SketchReport {
            summary: String::new(),
            state: SketchState::Unsolved,
            dof: rank.dof,
            generic_dof,
            elements: self.element_verdicts(solution, &rank),
            diagnostics,
            measured: measured.collect(),
            moved: self.moved(&solution.values),
        };
        (report.state, report.summary) = summary(&report);
        Ok(report)
    }

    fn element_verdicts(&self, solution: &Solution, rank: &Rank) -> Vec<ElementVerdict> {
        let (model, mut states) = (&self.model, vec![None; self.model.scene.shapes.len()]);
        let redundant = rank.repetitions.iter().filter(|r| r.is_whole).map(|r| (r.edge, ElementState::Redundant));
        let conflicting = solution.faults.iter().flat_map(|fault| fault.sets.iter().flatten());
        for (edge, state) in redundant.chain(conflicting.map(|&edge| (edge, ElementState::Conflicting))) {
            model.members[model.edges[edge].constraint].on.iter().for_each(|on| states[on.shape] = Some(state));
        }
        let motions = Motions { model, values: &solution.values, motions: &rank.motions };
        let verdict = |(shape, element): (usize, &SketchElement)| {
            let state = states[shape].or(motions.moves(shape).then_some(ElementState::Free))?;
            let free = motions.freedoms(shape);
            Some(ElementVerdict { id: element.id.clone(), state, how: freedom::in_words(&free), free })
        };
        self.sketch.elements.iter().enumerate().filter_map(verdict).collect()
    }

    /// The elements that these values put elsewhere than they were drawn.
    pub(super) fn moved(&self, values: &[Chunk]) -> Vec<SketchElement> {
        let (model, scene) = (&self.model, &self.model.scene);
        let has_moved = |&(shape, _): &(usize, &SketchElement)| {
            let now = scene.shapes[shape].column.map_or(&[][..], |first| values[first / WIDTH..].as_flattened());
            now.iter().zip(&scene.shapes[shape].numbers).any(|(now, drawn)| (now - drawn).abs() > model.tolerance())
        };
        let moved = self.sketch.elements.iter().enumerate().filter(has_moved);
        model.look(values, |view| moved.map(|(shape, element)| scene.element(shape, element, view)).collect())
    }
}

fn summary(report: &SketchReport) -> (SketchState, String) {
    let codes = [Code::Conflict, Code::Unsolved, Code::NotModelled, Code::Assumed, Code::OverDefined];
    let [conflicts, unsolved, left_out, assumed, redundant] = codes.map(|code| report.count(code));
    let bound = if left_out > 0 && report.dof > 0 { "at most " } else { "" };
    let mut facts = vec![format!("{bound}{}", freedoms(report.dof))];
    facts.extend((redundant > 0).then(|| amount(redundant, "redundant constraint").to_string()));
    facts.extend((left_out > 0).then(|| "something is left out".to_owned()));
    facts.extend((assumed > 0 && left_out == 0).then(|| "external geometry is taken on trust".to_owned()));
    let (state, headline) = match () {
        () if conflicts > 0 => {
            facts[0] = format!("otherwise {}", facts[0]);
            (SketchState::Conflicting, amount(conflicts, "conflict").to_string())
        }
        () if unsolved > 0 => (SketchState::Unsolved, "not solved".to_owned()),
        () if left_out + assumed > 0 => (SketchState::Unchecked, "not fully checked".to_owned()),
        () if redundant > 0 => (SketchState::OverDefined, "over-defined".to_owned()),
        () if report.dof > 0 => (SketchState::UnderDefined, "under-defined".to_owned()),
        () => return (SketchState::FullyDefined, "Fully defined".to_owned()),
    };
    (state, sentence!("{headline}: {}", facts.join("; ")))
}
