//! Trying changes on a copy of one block, within a budget.

use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;

use super::cut::cut;
use crate::design::{Constraint, Coupling, Design, Limits, Space};
use crate::graph::ConstraintIndex;
use crate::kinematics::State;
use crate::model::Role;
use crate::progress::{Cancelled, Monitor};
use crate::report::{BlockRef, Code, Decomposition, Depth, Placed, cold};
use crate::tuning::fixes::{ARITHMETIC, FEWEST_TRIALS, MOST_TRIALS, WORK};

/// What a trial shows.
#[derive(Clone, Debug, Default)]
pub(super) struct Figures {
    pub(super) dof: usize,
    pub(super) repeated: usize,
    pub(super) conflicts: usize,
    /// The freedoms that drives move.
    pub(super) driven: usize,
    /// The loops that are unsolved, turned over or jammed, and the special positions that are near.
    pub(super) doubts: usize,
    pub(super) finite_dof: Option<usize>,
    /// The constraints, by their index before the change, whose bodies cannot move relative to each other. Ascending.
    pub(super) locked: Vec<usize>,
    pub(super) state: State,
}

/// Orders trials by the motion that they keep: by their lasting freedoms, and then by how few joints are locked.
pub(super) type Motion = (usize, Reverse<usize>);

/// New versions of some of a block's constraints, by index.
pub(super) type Changes = Vec<(usize, Constraint)>;

/// A block as a design of its own, on which to try changes.
pub(super) struct FixSearch<'a> {
    pub(super) design: Design,
    pub(super) space: Space,
    pub(super) depth: Depth,
    /// Whether each constraint has a grounded body.
    pub(super) on_ground: Vec<bool>,
    /// The couplings and drives of the block, whose indices follow those of the constraints.
    pub(super) sums: Vec<(Role, Coupling)>,
    pub(super) before: Figures,
    pub(super) trials_left: usize,
    pub(super) truncated: bool,
    arithmetic_left: usize,
    pub(super) monitor: &'a Monitor,
}

impl<'a> FixSearch<'a> {
    pub(super) fn new(
        whole: &Decomposition,
        block: BlockRef,
        depth: Depth,
        monitor: &'a Monitor,
    ) -> Result<Self, Cancelled> {
        let design = cut(whole, block);
        let is_grounded =
            |&index: &ConstraintIndex| whole.ends[index].iter().any(|&body| whole.design.bodies[body].grounded);
        let on_ground = block.constraints.iter().map(is_grounded).collect();
        let sums =
            block.sums.iter().filter_map(|&index| whole.sum(index)).map(|(role, sum)| (role, sum.clone())).collect();
        let trials_left = 1 + (WORK / (block.constraints.len() + block.sums.len())).clamp(FEWEST_TRIALS, MOST_TRIALS);
        let (space, before) = (whole.space, Figures::default());
        let mut search = Self {
            design,
            space,
            depth,
            on_ground,
            sums,
            before,
            trials_left,
            truncated: false,
            arithmetic_left: ARITHMETIC,
            monitor,
        };
        search.before = search.trial(|_| ())?.unwrap_or_default();
        Ok(search)
    }

    pub(super) fn trial_of(&mut self, changes: &Changes) -> Result<Option<Figures>, Cancelled> {
        self.trial(|constraints| changes.iter().for_each(|(index, new)| constraints[*index] = new.clone()))
    }

    /// Nothing if the trials have run out, or the change is not valid.
    pub(super) fn trial(&mut self, change: impl FnOnce(&mut Vec<Constraint>)) -> Result<Option<Figures>, Cancelled> {
        self.trial_of_design(|design| change(&mut design.constraints))
    }

    pub(super) fn trial_of_design(&mut self, change: impl FnOnce(&mut Design)) -> Result<Option<Figures>, Cancelled> {
        let Some(trials_left) = self.trials_left.checked_sub(1).filter(|_| self.arithmetic_left > 0) else {
            self.truncated = true;
            return Ok(None);
        };
        self.trials_left = trials_left;
        let mut design = self.design.clone();
        change(&mut design);
        let Ok(decomposition) = Decomposition::of(&design, &Limits::NONE) else { return Ok(None) };
        let spent = self.monitor.spent();
        let report = cold::report(&decomposition, self.depth, |_| None, self.monitor)?;
        self.arithmetic_left = self.arithmetic_left.saturating_sub(self.monitor.spent().wrapping_sub(spent));

        let coded = |code| report.diagnostics().filter(move |diagnostic| diagnostic.code == code);
        let placed = report.placed.as_ref();
        // Not from the diagnostics, which leave out what is intended.
        let rows = placed.map_or(&report.generic.redundant, |placed| &placed.redundant).iter().map(|it| it.rows);
        let couplings = placed.and_then(|placed| placed.redundant_couplings.as_ref()).map_or(0, Vec::len);
        Ok(Some(Figures {
            driven: placed.and_then(|placed| placed.actuation).map_or(0, |actuation| actuation.driven),
            dof: report.dof,
            repeated: rows.sum::<usize>() + couplings,
            conflicts: coded(Code::Conflict).count(),
            doubts: [Code::Unsolved, Code::NearSingular, Code::TurnedOver, Code::Binding]
                .into_iter()
                .flat_map(coded)
                .count(),
            finite_dof: placed.and_then(|placed| placed.finite_dof),
            locked: placed.map(|placed| self.locked(placed)).unwrap_or_default(),
            state: report.placed.as_ref().map(|placed| placed.state).unwrap_or_default(),
        }))
    }

    /// Where every freedom lasts only for an instant, all is locked.
    fn locked(&self, placed: &Placed) -> Vec<usize> {
        let groups = placed.rigid.iter().enumerate();
        let group: HashMap<_, _> = groups.flat_map(|(n, it)| it.bodies.iter().map(move |body| (body, n))).collect();
        let is_locked = |constraint: &Constraint| {
            let [first, second] = constraint.bodies.each_ref().map(|body| group.get(body));
            placed.finite_dof == Some(0) || (first.is_some() && first == second)
        };
        self.design.constraints.iter().positions(is_locked).collect()
    }
}

impl Figures {
    /// The freedoms, less those that are known to last only for an instant.
    pub(super) fn lasting(&self) -> usize {
        self.finite_dof.unwrap_or(self.dof)
    }

    pub(super) fn motion(&self) -> Motion {
        (self.lasting(), Reverse(self.locked.len()))
    }

    /// Whether less repeats, and nothing else is any worse. As a change only takes conditions away, the same number
    /// of freedoms means the same freedoms.
    pub(super) fn is_leaner_than(&self, other: &Self) -> bool {
        let same = self.dof == other.dof && self.driven == other.driven && self.conflicts == other.conflicts;
        same && self.repeated < other.repeated && self.doubts <= other.doubts && self.state <= other.state
    }
}
