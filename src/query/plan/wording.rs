//! A plan in words.

use std::fmt::Write;

use itertools::Itertools;

use super::choices::Choice;
use super::outcome::{Outcome, Shortfall};
use super::{Change, Plan};
use crate::design::{Constraint, Edit, Shape, Space};
use crate::model::{Edge, Linkage};
use crate::query::fix::Action;
use crate::report::words::{agree, amount, freedoms, names, quoted, sentence, titled, way};
use crate::space::Isometry;

pub(super) const SETTLES_OTHERWISE: &str =
    "No plan was found that holds from the poses given. Move the parts to where they assemble, and ask again.";

pub(super) fn change(linkage: &Linkage, choice: &Choice) -> (Change, Edit) {
    let id = linkage.id(choice.edge);
    let (action, description, edit) = match (linkage.edges.get(choice.edge.index()), &choice.weaker) {
        (None, _) => {
            let name = quoted(linkage.name(choice.edge));
            (Action::Remove, sentence!("remove coupling {name}."), Edit::RemoveCoupling { id: id.to_string() })
        }
        (Some(edge), None) => (
            Action::Remove,
            sentence!("remove {}.", titled(edge.constraint)),
            Edit::RemoveConstraint { id: id.to_string() },
        ),
        (Some(edge), Some((new, _))) => {
            let (it, noun, turned) =
                (titled(edge.constraint), new.kind.full_noun(), new_directions(edge, new, linkage.space));
            (
                Action::Weaken,
                sentence!("make {it} a {noun}{turned}."),
                Edit::UpdateConstraint { constraint: new.clone() },
            )
        }
    };
    (Change { id: id.clone(), action, description, conditions: choice.conditions }, edit)
}

/// ", with a face square to Y on 'cover'", for each element whose direction is new and counts.
fn new_directions(old: &Edge, new: &Constraint, space: Space) -> String {
    let phrase = |side: usize| {
        let [from, to] = [old.constraint, new].map(|it| it.geometry.as_ref().and_then(|pair| pair[side].direction));
        let is_read = new.conditions(space).iter().any(|condition| condition.needs_direction(space)[side]);
        let direction = Isometry::of(old.bodies[side]).direction(to.filter(|_| from != to && is_read)?.unit());
        let is_face = new.kind.shapes(space).is_some_and(|shapes| shapes[side] == Shape::Plane);
        let (feature, body) =
            (if is_face { "a face square to" } else { "an axis along" }, quoted(old.bodies[side].name()));
        Some(format!("{feature} {} on {body}", way(direction, space)))
    };
    let phrases = (0..2).filter_map(phrase).join(" and ");
    if phrases.is_empty() { phrases } else { format!(", with {phrases}") }
}

pub(super) fn message(plan: &Plan, outcomes: &[Outcome]) -> String {
    let (changes, repeats) = (plan.changes.len(), amount(plan.repeated_before, "repeated condition"));
    let (steps, take) = (amount(changes, "change"), agree(changes, "takes", "take"));
    let motion = match plan.dof {
        0 => "Nothing comes loose.".into(),
        dof => format!("The same {} {}.", freedoms(dof), agree(dof, "stays", "stay")),
    };
    let mut message = match (plan.repeated_before, changes, plan.repeated) {
        (0, ..) => return "Nothing repeats that is not intended, so there is nothing to change.".into(),
        (_, 0, _) => format!("No change was found for the {repeats}."),
        (1, _, 0) => format!("{steps} {take} away the one repeated condition. {motion}"),
        (_, _, 0) => format!("{steps} {take} away all {repeats}. {motion}"),
        (_, _, left) => format!("{steps} {take} away all but {left} of the {repeats}. {motion}"),
    };
    let shortfalls = outcomes.iter().flat_map(|outcome| &outcome.shortfalls).map(|(why, name)| (*why, name.as_str()));
    let shortfalls = shortfalls.into_group_map().into_iter().sorted().collect_vec();
    if changes > 0 {
        let is_followed = shortfalls.iter().all(|&(why, _)| why < Shortfall::Loose);
        let stroke =
            if is_followed && plan.dof > 0 { ", and through the stroke of each loop that it changes" } else { "" };
        _ = write!(message, " The plan was checked by trying it{stroke}.");
    }
    for (why, places) in shortfalls {
        let (all, loops) = (names(places.len(), places.iter().copied()), agree(places.len(), "loop", "loops"));
        _ = match why {
            Shortfall::Singular => write!(
                message,
                " It leaves the {loops} of {all} alone: the pose is singular, and what repeats here holds something elsewhere."
            ),
            Shortfall::TooLarge => write!(message, " It leaves the {loops} of {all} alone, as too large to plan."),
            Shortfall::Stuck => {
                write!(message, " No weaker kind was found for what still repeats in the {loops} of {all}.")
            }
            Shortfall::Loose => {
                write!(message, " At some pose in the stroke of {all}, the changed linkage gains a freedom.")
            }
            Shortfall::Unfollowed => {
                write!(message, " Not every motion of the {loops} of {all} was followed through its stroke.")
            }
        };
    }
    message
}
