//! The plan for one block.
//!
//! The changes are chosen to be firm at poses from all over the stroke. The changed linkage is then watched along the
//! whole stroke, and a pose at which it gains a freedom joins the others for the next attempt.

use itertools::Itertools;

use super::choices::{Choice, Chooser, Named};
use super::outcome::{Outcome, Shortfall, Step};
use super::wording;
use crate::design::Kind;
use crate::graph::EdgeIndex;
use crate::kinematics::{Loosening, Relief, Tour};
use crate::model::{Linkage, Mechanism};
use crate::progress::{Cancelled, Monitor};
use crate::query::applied::applied;
use crate::query::fix_search::{Figures, FixSearch};
use crate::report::{BlockRef, Decomposition, Depth};
use crate::solve::{Budget, Stop};
use crate::tuning::plan::*;

pub(super) fn plan(
    whole: &Decomposition,
    block: BlockRef,
    named: &Named,
    monitor: &Monitor,
) -> Result<Outcome, Cancelled> {
    let linkage = whole.linkage(block);
    let name = |edge: EdgeIndex| linkage.name(edge).to_owned();
    let last = EdgeIndex::new(linkage.edges.len() - 1);
    let left_alone = |why| Ok(Outcome { steps: Vec::new(), shortfalls: vec![(why, name(last))] });
    let mut trials = FixSearch::new(whole, block, Depth::Placed, monitor)?;
    let before = trials.before.clone();
    if before.finite_dof != Some(before.dof) {
        return left_alone(Shortfall::Singular);
    }
    let attempt = match search(&linkage, named, &mut Budget::of(WORK, monitor)) {
        Ok(attempt) => attempt,
        Err(Stop::GaveUp) => return left_alone(Shortfall::TooLarge),
        Err(Stop::Cancelled) => return Err(Cancelled),
    };
    let step = |choice: &Choice| {
        let (change, edit) = wording::change(&linkage, choice);
        Step { index: block.index_of(choice.edge), change, edit }
    };
    let steps = attempt.choices.iter().map(step).collect_vec();
    let edits = steps.iter().map(|step| step.edit.clone()).collect_vec();
    let holds = |after: &Figures| after.is_leaner_than(&before) && after.finite_dof == before.finite_dof;
    if trials.trial_of_design(|design| *design = applied(design, &edits))?.filter(holds).is_none() {
        return left_alone(Shortfall::Stuck);
    }
    let shortfalls = [
        attempt.stuck.map(|edge| (Shortfall::Stuck, name(edge))),
        attempt.loose.first().map(|loose| (Shortfall::Loose, name(loose.joint))),
        (!attempt.is_followed).then(|| (Shortfall::Unfollowed, name(last))),
    ];
    Ok(Outcome { steps, shortfalls: shortfalls.into_iter().flatten().collect() })
}

struct Attempt {
    choices: Vec<Choice>,
    /// How many repeats are left, and the last edge that they load.
    left: usize,
    stuck: Option<EdgeIndex>,
    loose: Vec<Loosening>,
    is_followed: bool,
}

fn search(linkage: &Linkage, named: &Named, budget: &mut Budget) -> Result<Attempt, Stop> {
    let mechanism = Mechanism::new(linkage);
    let meant = mechanism.holding_edges().map(|edge| linkage.is_intended(edge)).collect_vec();
    let mut tour = budget.within(WORK / 2, |budget| Tour::of(linkage, &mechanism, budget))?.unwrap_or_default();
    let mut start = Relief::new(&mechanism, &meant, budget)?;
    tour.poses(POSES_A_STROKE).try_for_each(|poses| start.also_at(poses, budget))?;

    // A late constraint goes before an early one, as in the report, and a repeated gear before the bearing that holds it.
    let edges = mechanism.holding_edges().filter(|&edge| !meant[edge]);
    let mut edges = edges.sorted_by_key(|&edge| (linkage.is_transmission(edge), edge)).rev().collect_vec();
    let (chooser, mut best) =
        (Chooser { linkage, mechanism: &mechanism, named, inputs: tour.joints() }, None::<Attempt>);
    let (mut random, mut most) = (fastrand::Rng::with_seed(10), Kind::MOST_ROWS);
    for _ in 0..MOST_ATTEMPTS {
        let mut relief = start.clone();
        let Some(choices) = budget.within(WORK, |budget| chooser.choose(&mut relief, edges.clone(), most, budget))?
        else {
            break;
        };
        let (left, stuck) = (relief.left(), mechanism.holding_edges().filter(|&edge| relief.spare(edge) > 0).last());
        let changes = choices.iter().map(|choice| (choice.edge, choice.bound()));
        let loose = budget.within(WORK, |budget| tour.loosenings(changes, budget))?;
        let is_followed = tour.is_whole && loose.is_some();
        let attempt = Attempt { choices, left, stuck, loose: loose.unwrap_or_default(), is_followed };
        if attempt.left > 0 {
            random.shuffle(&mut edges);
            most = random.usize(1..=Kind::MOST_ROWS);
        }
        let mut poses = attempt.loose.iter().map(|loose| loose.poses.clone());
        let has_work_left =
            budget.within(WORK, |budget| poses.try_for_each(|poses| start.also_at(poses, budget)))?.is_some();
        let is_last = !has_work_left || (attempt.left == 0 && attempt.loose.is_empty());
        best = best.into_iter().chain([attempt]).min_by_key(|it| (it.left, !it.is_followed, it.loose.len()));
        if is_last {
            break;
        }
    }
    best.ok_or(Stop::GaveUp)
}
