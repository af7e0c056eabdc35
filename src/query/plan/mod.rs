//! One list of changes that leaves nothing repeated in a whole design, and keeps its motion.

mod block;
mod choices;
mod outcome;
mod wording;

use std::collections::HashMap;

use itertools::Itertools;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use super::applied::applied;
use super::fix::Action;
use super::standing::Standing;
use crate::design::{Design, Edit, Id, Limits};
use crate::progress::Monitor;
use crate::report::{BlockRef, Decomposition, Failure, Options, Report, check_with};

/// Changes that together leave nothing repeated. The document is not changed.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Plan {
    /// What the plan achieves, how it was checked, and what it leaves, for people.
    pub(crate) message: String,
    /// In document order.
    pub(crate) changes: Vec<Change>,
    /// One edit for each change, to be sent as one batch.
    pub(crate) edits: Vec<Edit>,
    /// How many conditions repeat now, apart from those that are intended.
    pub(crate) repeated_before: usize,
    /// How many would with the edits made.
    pub(crate) repeated: usize,
    /// The degrees of freedom, which the edits leave as they are.
    pub(crate) dof: usize,
}

/// One step of a plan.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Change {
    /// The constraint or the coupling.
    pub(crate) id: Id,
    /// What sort of change it is.
    pub(crate) action: Action,
    /// What to do, for people.
    pub(crate) description: String,
    /// How many conditions it gives up.
    pub(crate) conditions: usize,
}

pub(crate) fn plan(design: &Design, limits: &Limits, monitor: &Monitor) -> Result<Plan, Failure> {
    let check = |design: &Design| check_with(design, Options { generic_only: false, limits: *limits }, monitor);
    let before = check(design)?;
    let standing = Standing::from(design, &before, "planned")?;
    let decomposition = Decomposition::of(&standing.design, limits)?;

    let terms = design.couplings.iter().chain(&design.drives).flat_map(|sum| &sum.terms);
    let named = terms.map(|term| (&term.joint, term.coordinate)).into_group_map();
    let repeats = unmeant_repeats(design, &before);
    let repeated = |block: &BlockRef| -> usize {
        block.constraints.iter().chain(block.sums).filter_map(|&index| repeats.get(decomposition.id(index))).sum()
    };
    let blocks =
        decomposition.blocks().filter(|block| !block.constraints.is_empty() && repeated(block) > 0).collect_vec();
    let of_block = |&block: &BlockRef| block::plan(&decomposition, block, &named, monitor);
    let outcomes = blocks.par_iter().map(of_block).collect::<Result<Vec<_>, _>>()?;

    let steps = outcomes.iter().flat_map(|outcome| &outcome.steps).sorted_by_key(|step| step.index);
    let (changes, edits): (Vec<_>, Vec<_>) = steps.map(|step| (step.change.clone(), step.edit.clone())).unzip();
    let changed = applied(design, &edits);
    let after = if edits.is_empty() { before.clone() } else { check(&changed)? };
    let mut plan = Plan {
        message: String::new(),
        changes,
        edits,
        repeated_before: repeats.values().sum(),
        repeated: unmeant_repeats(&changed, &after).values().sum(),
        dof: before.dof,
    };
    // Each block was tried where it stands assembled. The whole may still settle otherwise from the poses given.
    let motion = |report: &Report| report.placed.as_ref().map(|it| (report.dof, it.finite_dof, it.state.is_met()));
    if motion(&after) == motion(&before) {
        plan.message = wording::message(&plan, &outcomes);
    } else {
        let message = wording::SETTLES_OTHERWISE.into();
        plan = Plan { message, changes: Vec::new(), edits: Vec::new(), repeated: plan.repeated_before, ..plan };
    }
    Ok(plan)
}

/// How many conditions of each constraint and coupling repeat, where that is not intended.
fn unmeant_repeats<'a>(design: &'a Design, report: &Report) -> HashMap<&'a Id, usize> {
    let Some(placed) = &report.placed else { return HashMap::new() };
    let of_couplings = placed.redundant_couplings.iter().flatten().map(|id| (id, 1));
    let rows: HashMap<_, _> = placed.redundant.iter().map(|it| (&it.constraint, it.rows)).chain(of_couplings).collect();
    let constraints = design.constraints.iter().filter(|it| !it.intended).map(|it| &it.id);
    let couplings = design.couplings.iter().filter(|it| !it.intended).map(|it| &it.id);
    constraints.chain(couplings).filter_map(|id| Some((id, *rows.get(id)?))).collect()
}
