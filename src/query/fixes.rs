//! What could be done about a redundancy or a conflict. Each choice is tried on a copy of its block.

use std::cmp::Reverse;

use itertools::Itertools;

use super::corrections::{self, Idea};
use super::fix::{Action, Fix};
use super::fix_search::{Changes, Figures, FixSearch, Motion};
use super::fix_wording::Choice;
use super::weaker::weaker;
use crate::design::{Design, Edit};
use crate::graph::EdgeIndex;
use crate::kinematics::{Fault, State};
use crate::model::{Linkage, Role};
use crate::progress::Cancelled;
use crate::report::Depth;
use crate::report::words::{names, quoted, sentence, titled};
use crate::tuning::fixes::{MOST_CHOICES, MOST_COMBINATIONS, MOST_CORRECTED};

impl FixSearch<'_> {
    /// Choices that keep every freedom as it is, with less repeated, and whether there may be more.
    /// The first of the `suspects` is the constraint asked about, and the rest are its circuit.
    pub(super) fn mend_redundancy(
        mut self,
        linkage: &Linkage,
        suspects: &[usize],
    ) -> Result<(Vec<Fix>, bool), Cancelled> {
        let before = self.before.clone();
        let first_sum = self.design.constraints.len();
        let (constraints, sums): (Vec<_>, Vec<_>) = suspects.iter().partition(|&&suspect| suspect < first_sum);
        let mut fixes = self.sum_removals(sums.iter().map(|sum| sum - first_sum))?;
        // The joints in the circuit of a coupling or a drive only bear it.
        if suspects[0] >= first_sum {
            return Ok((fixes, self.truncated));
        }
        let suspects = &constraints;
        let removals = self.removals(suspects, |after| after.is_leaner_than(&before))?;
        let removes_asked = |edit: &Edit| matches!(edit, Edit::RemoveConstraint { id } if *id == self.design.constraints[suspects[0]].id());
        let can_go = removals.first().is_some_and(|choice| choice.edits.iter().any(removes_asked));
        fixes.splice(..0, removals.into_iter().map(|choice| self.easing(choice)));
        if self.depth == Depth::Placed {
            let singles = self.weakenings(suspects, |after| after.is_leaner_than(&before))?;
            let combined = self.combinations(&singles, suspects)?;
            let all =
                singles.into_iter().chain(combined).sorted_by_key(|(changes, after)| (after.repeated, changes.len()));
            let weakened = all.map(|changed| self.easing(weakening(changed))).collect_vec();
            let [unlocking, easing] = self.idioms(linkage, suspects)?;
            let is_new = |fix: &Fix| unlocking.iter().chain(&easing).all(|idiom| idiom.edits != fix.edits);
            fixes.extend(weakened.into_iter().filter(is_new));
            // A constraint that removes no freedom still does not once it is weaker, so only its removal ends the warning.
            let place = usize::from(can_go);
            fixes.splice(place..place, easing);
            fixes.splice(..0, unlocking);
            self.check_through_stroke(&mut fixes)?;
        }
        Ok((fixes, self.truncated))
    }

    /// The weaker joints that have names of their own: hinges in place of welds, which free something, and the rest.
    fn idioms(&mut self, linkage: &Linkage, suspects: &[usize]) -> Result<[Vec<Fix>; 2], Cancelled> {
        let (before, edges) =
            (self.before.clone(), suspects.iter().map(|&suspect| EdgeIndex::new(suspect)).collect_vec());
        let (asked, circuit) = (edges[0], &edges[1..]);
        let unlocks = |after: &Figures| before.dof == 0 && after.dof > 0 && after.state <= before.state;
        let hinges = edges.iter().filter_map(|&edge| corrections::hinge_for_weld(linkage, edge, &edges));
        let unlocking = self.tried(Action::Weaken, hinges.take(MOST_CORRECTED), unlocks)?;
        let ideas =
            [corrections::floating_bearing, corrections::slot_towards].map(|idea| idea(linkage, asked, circuit));
        let easing = self.tried(Action::Weaken, ideas.into_iter().flatten(), |after| after.is_leaner_than(&before))?;
        Ok([unlocking, easing].map(|choices| choices.into_iter().map(|choice| self.easing(choice)).collect()))
    }

    /// Choices that end a fault, the likeliest first, and whether there may be more. A culprit that was `asked` about
    /// comes before the others.
    ///
    /// A conflict also ends when its error is copied onto the sound part, which may jam the machine. So the correction
    /// that keeps the most motion stands for the design as it was meant, and what keeps less comes last.
    pub(super) fn mend_conflict(
        mut self,
        linkage: &Linkage,
        fault: &Fault,
        asked: EdgeIndex,
    ) -> Result<(Vec<Fix>, bool), Cancelled> {
        let before = self.before.clone();
        let ends_it = |after: &Figures| after.conflicts < before.conflicts && after.state != State::Unsolved;
        let mends_it = |after: &Figures| ends_it(after) && after.dof <= before.dof && after.doubts <= before.doubts;
        let culprits = fault.culprits.iter().sorted_by_key(|culprit| culprit.edge != asked).collect_vec();
        let Some(first) = culprits.first() else {
            let removal = self.removal_of_all(&fault.left_out, ends_it)?;
            return Ok((removal.into_iter().map(|choice| self.ending(choice, &before)).collect(), self.truncated));
        };

        let measured = || culprits.iter().filter_map(|culprit| Some((culprit.edge, culprit.gap?))).take(MOST_CORRECTED);
        let mut ideas = measured().map(|(edge, gap)| corrections::corrections(linkage, edge, &gap));
        let mut choices = self.tried(Action::Correct, ideas.next().into_iter().flatten(), mends_it)?;
        for ideas in ideas {
            let most = choices.iter().map(|choice| choice.after.motion()).max();
            choices.extend(self.first_to_keep(most, ideas, mends_it)?);
        }
        let corrected = choices.iter().map(|choice| &choice.after).rev().max_by_key(|after| after.motion());
        let meant = corrected.unwrap_or(&before).clone();

        let slot = first.gap.and_then(|gap| corrections::slot(linkage, first.edge, gap.slides[1]));
        choices.extend(self.tried(Action::Weaken, slot, mends_it)?);
        let clearance = first.gap.and_then(|gap| corrections::clearance(linkage, first.edge, &gap));
        choices.extend(self.tried(Action::Correct, clearance, ends_it)?);
        let weakened = self.weaken(&Changes::new(), first.edge.index(), 1, &mends_it)?;
        choices.extend(weakened.into_iter().map(weakening));
        choices.extend(self.removals(&culprits.iter().map(|culprit| culprit.edge.index()).collect_vec(), ends_it)?);
        choices.sort_by_key(|choice| Reverse(choice.after.motion().min(meant.motion())));
        Ok((choices.into_iter().map(|choice| self.ending(choice, &meant)).collect(), self.truncated))
    }

    /// The first of some corrections that works and keeps so much motion, or else the one that keeps most.
    fn first_to_keep(
        &mut self,
        motion: Option<Motion>,
        ideas: Vec<Idea>,
        works: impl Fn(&Figures) -> bool,
    ) -> Result<Option<Choice>, Cancelled> {
        let mut choices = Vec::new();
        for idea in ideas {
            choices.extend(self.tried(Action::Correct, [idea], &works)?);
            if choices.last().is_some_and(|choice| motion.is_some_and(|motion| choice.after.motion() >= motion)) {
                break;
            }
        }
        Ok(choices.into_iter().rev().max_by_key(|choice| choice.after.motion()))
    }

    /// The first way of each idea that works.
    fn tried(
        &mut self,
        action: Action,
        ideas: impl IntoIterator<Item = Idea>,
        works: impl Fn(&Figures) -> bool,
    ) -> Result<Vec<Choice>, Cancelled> {
        let mut choices = Vec::new();
        for Idea { edge, ways } in ideas {
            for (step, constraint) in ways {
                let changes = vec![(edge.index(), constraint)];
                if let Some(after) = self.trial_of(&changes)?.filter(&works) {
                    choices.push(Choice { action, step, edits: updates(changes), after });
                    break;
                }
            }
        }
        Ok(choices)
    }

    fn removal_of_all(
        &mut self,
        edges: &[EdgeIndex],
        works: impl Fn(&Figures) -> bool,
    ) -> Result<Option<Choice>, Cancelled> {
        let gone = edges.iter().map(|&edge| self.design.constraints[edge].clone()).collect_vec();
        let after = self.trial(|constraints| constraints.retain(|kept| gone.iter().all(|it| it.id != kept.id)))?;
        let edits = gone.iter().map(|constraint| Edit::RemoveConstraint { id: constraint.id.to_string() }).collect();
        let step = format!("remove {}", names(gone.len(), gone.iter().map(|constraint| constraint.name())));
        Ok(after.filter(works).map(|after| Choice { action: Action::Remove, step, edits, after }))
    }

    fn removals(&mut self, suspects: &[usize], works: impl Fn(&Figures) -> bool) -> Result<Vec<Choice>, Cancelled> {
        // Half the trials are kept for other actions.
        let (mut choices, trials) = (Vec::new(), self.trials_left.div_ceil(2));
        for (tried, &suspect) in suspects.iter().enumerate() {
            if choices.len() == MOST_CHOICES || tried == trials {
                self.truncated = true;
                break;
            }
            if let Some(after) = self.trial(|constraints| _ = constraints.remove(suspect))?.filter(&works) {
                let constraint = &self.design.constraints[suspect];
                let edits = vec![Edit::RemoveConstraint { id: constraint.id.to_string() }];
                let step = format!("remove {}", titled(constraint));
                choices.push(Choice { action: Action::Remove, step, edits, after });
            }
        }
        Ok(choices)
    }

    /// Those of some couplings and drives that could each go, with the same freedoms and as many of them driven.
    fn sum_removals(&mut self, sums: impl ExactSizeIterator<Item = usize>) -> Result<Vec<Fix>, Cancelled> {
        self.truncated |= sums.len() > MOST_CHOICES;
        let is_drive = |&sum: &usize| self.sums[sum].0 == Role::Drive;
        let (drives, couplings): (Vec<_>, Vec<_>) = sums.take(MOST_CHOICES).partition(is_drive);
        let mut fixes = Vec::new();
        for (role, sum) in
            if drives.is_empty() { couplings } else { drives }.iter().map(|&sum| self.sums[sum].clone()).collect_vec()
        {
            let without = |design: &mut Design| {
                design.couplings.retain(|other| other.id != sum.id);
                design.drives.retain(|other| other.id != sum.id);
            };
            let Some(after) = self.trial_of_design(without)? else { continue };
            let (step, id) = (format!("remove {} {}", role.noun(), quoted(sum.name())), sum.id.to_string());
            match role {
                Role::Coupling if after.dof == self.before.dof => {
                    let edits = vec![Edit::RemoveCoupling { id }];
                    fixes.push(self.easing(Choice { action: Action::Remove, step, edits, after }));
                }
                Role::Drive if after.driven == self.before.driven => fixes.push(Fix {
                    action: Action::Remove,
                    description: sentence!("{step}: as many freedoms are driven without it."),
                    edits: vec![Edit::RemoveDrive { id }],
                    repeated: after.repeated,
                }),
                _ => {}
            }
        }
        Ok(fixes)
    }

    /// Every weaker kind that works for the first suspect, and the first that works for each of the others.
    fn weakenings(
        &mut self,
        suspects: &[usize],
        works: impl Fn(&Figures) -> bool,
    ) -> Result<Vec<(Changes, Figures)>, Cancelled> {
        let mut found = Vec::new();
        for &suspect in suspects {
            if found.len() >= MOST_CHOICES {
                self.truncated = true;
                break;
            }
            let most = if suspect == suspects[0] { usize::MAX } else { 1 };
            found.extend(self.weaken(&Changes::new(), suspect, most, &works)?);
        }
        Ok(found)
    }

    /// Goes on from the best single changes, greedily, for as long as that leaves less repeated.
    fn combinations(
        &mut self,
        singles: &[(Changes, Figures)],
        suspects: &[usize],
    ) -> Result<Vec<(Changes, Figures)>, Cancelled> {
        // The play is best put in a link that is not on the ground, as rod ends are.
        let order = |&suspect: &usize| (self.on_ground[suspect], suspect);
        let suspects = suspects.iter().copied().sorted_by_key(order).collect_vec();
        let starts = singles.iter().sorted_by_key(|(changes, after)| (after.repeated, order(&changes[0].0)));
        let mut found = Vec::new();
        for start in starts.take(MOST_COMBINATIONS).cloned().collect_vec() {
            let (mut changes, mut figures) = start;
            for &suspect in &suspects {
                if figures.repeated > 0 && changes.iter().all(|&(changed, _)| changed != suspect) {
                    let further = self.weaken(&changes, suspect, 1, &|after| after.is_leaner_than(&figures))?.pop();
                    (changes, figures) = further.unwrap_or((changes, figures));
                }
            }
            changes.sort_by_key(|&(index, _)| index);
            if changes.len() > 1 && found.iter().all(|(other, _)| *other != changes) {
                found.push((changes, figures));
            }
        }
        Ok(found)
    }

    /// Up to `most` weaker kinds for one constraint that work on top of the `earlier` changes.
    fn weaken(
        &mut self,
        earlier: &Changes,
        suspect: usize,
        most: usize,
        works: &impl Fn(&Figures) -> bool,
    ) -> Result<Vec<(Changes, Figures)>, Cancelled> {
        // An axis that turns with the link between two weakened joints goes on working as the linkage moves.
        let constraint = &self.design.constraints[suspect];
        let side = usize::from(earlier.iter().any(|(_, other)| other.bodies.contains(&constraint.bodies[1])));
        let mut found = Vec::new();
        for ways in weaker(constraint, side, &Default::default(), self.space) {
            for way in ways {
                let changes = earlier.iter().cloned().chain([(suspect, way)]).collect_vec();
                if let Some(after) = self.trial_of(&changes)?.filter(works) {
                    found.push((changes, after));
                    break;
                }
            }
            if found.len() == most {
                break;
            }
        }
        Ok(found)
    }
}

fn weakening((changes, after): (Changes, Figures)) -> Choice {
    let mut steps =
        changes.iter().map(|(_, new)| format!("{} a {}", quoted(new.name()), new.kind.full_noun())).collect_vec();
    let last = steps.pop().unwrap_or_default();
    let step = if steps.is_empty() { format!("make {last}") } else { format!("make {} and {last}", steps.join(", ")) };
    Choice { action: Action::Weaken, step, edits: updates(changes), after }
}

fn updates(changes: Changes) -> Vec<Edit> {
    changes.into_iter().map(|(_, constraint)| Edit::UpdateConstraint { constraint }).collect()
}
