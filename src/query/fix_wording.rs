//! What comes of a change that has been tried, in words.

use std::cmp::Ordering;

use super::fix::{Action, Fix};
use super::fix_search::{Figures, FixSearch};
use crate::design::Edit;
use crate::report::words::{agree, amount, freedoms, names, sentence};

/// A change that works, and what its trial showed.
pub(super) struct Choice {
    pub(super) action: Action,
    /// What to do, in words.
    pub(super) step: String,
    pub(super) edits: Vec<Edit>,
    pub(super) after: Figures,
}

impl FixSearch<'_> {
    /// A fix for a conflict. It says how its motion differs from that of the design as it was `meant`.
    pub(super) fn ending(&self, Choice { action, step, edits, after }: Choice, meant: &Figures) -> Fix {
        let difference = freedoms(after.lasting().abs_diff(meant.lasting()));
        let price = match after.lasting().cmp(&meant.lasting()) {
            Ordering::Greater => format!(", and frees {difference}"),
            Ordering::Less => format!(", but takes away {difference} that another choice keeps"),
            Ordering::Equal if after.motion() < meant.motion() => {
                let locked = after.locked.iter().filter(|index| meant.locked.binary_search(index).is_err());
                let locked = locked.map(|&index| self.design.constraints[index].name());
                format!(", but locks {}, which another choice lets move", names(locked.clone().count(), locked))
            }
            Ordering::Equal => String::new(),
        };
        Fix {
            action,
            description: sentence!("{step}: that ends the conflict{price}."),
            edits,
            repeated: after.repeated,
        }
    }

    /// A fix for a redundancy.
    pub(super) fn easing(&self, choice: Choice) -> Fix {
        if choice.after.conflicts < self.before.conflicts {
            return self.ending(choice, &self.before);
        }
        let Choice { action, step, edits, after } = choice;
        let (before, repeated) = (&self.before, after.repeated);
        let description = if after.dof > before.dof {
            sentence!("{step}: that frees {}, so that the linkage moves.", freedoms(after.dof - before.dof))
        } else if after.finite_dof > before.finite_dof {
            sentence!(
                "{step}: the same freedoms at this pose, but the parts could then travel where they are now held."
            )
        } else if repeated == 0 {
            sentence!("{step}: the same freedoms, with nothing repeated.")
        } else {
            let (left, repeat) = (amount(repeated, "condition"), agree(repeated, "repeats", "repeat"));
            sentence!("{step}: the same freedoms, and {left} {repeat} in place of {}.", before.repeated)
        };
        Fix { action, description, edits, repeated }
    }
}
