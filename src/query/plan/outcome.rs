//! What planning one block comes to.

use super::Change;
use crate::design::Edit;
use crate::graph::ConstraintIndex;

pub(super) struct Outcome {
    pub(super) steps: Vec<Step>,
    /// What keeps it from being a whole plan, with the name of a constraint to find the place by.
    pub(super) shortfalls: Vec<(Shortfall, String)>,
}

pub(super) struct Step {
    pub(super) index: ConstraintIndex,
    pub(super) change: Change,
    pub(super) edit: Edit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Shortfall {
    /// The block has freedoms for an instant only, which its repeats keep from being real.
    Singular,
    TooLarge,
    /// No weaker kind was found for some repeats.
    Stuck,
    /// Somewhere in the stroke of this joint, the changed linkage gains a freedom.
    Loose,
    /// Some of its motions were not followed.
    Unfollowed,
}
