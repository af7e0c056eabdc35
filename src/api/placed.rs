//! The verdict at the actual geometry.

use super::geometry::Pose;
use crate::design::Id;
use crate::kinematics;
use crate::report::{self, Count, Report};

impl Report {
    /// The figures at the actual geometry. There are none if a constraint has no geometry.
    pub fn placed(&self) -> Option<Placed<'_>> {
        self.placed.as_ref().map(Placed)
    }

    /// What counting alone says.
    pub fn count(&self) -> Count {
        Count { sparsity: self.generic.sparsity, rank: self.generic.rank, dof: self.generic.dof }
    }
}

/// A report's figures at the actual geometry. Every list holds ids, in document order.
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a>(&'a report::Placed);

impl<'a> Placed<'a> {
    /// How the poses given meet the constraints.
    pub fn state(&self) -> State {
        State::of(self.0.state)
    }

    /// The constraints with conditions that earlier ones imply, each with how many.
    pub fn redundant(&self) -> impl ExactSizeIterator<Item = (&'a str, usize)> + use<'a> {
        self.0.redundant.iter().map(|it| (it.constraint.as_str(), it.rows))
    }

    /// The couplings that the constraints and the earlier couplings imply.
    pub fn redundant_couplings(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        self.0.redundant_couplings.as_deref().unwrap_or_default().iter().map(Id::as_str)
    }

    /// The constraints that could each go alone without freeing anything.
    pub fn removable(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        self.0.removable.iter().map(Id::as_str)
    }

    /// The maximal groups of two or more bodies with no relative motion.
    pub fn rigid(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &'a str> + use<'a>> + use<'a> {
        self.0.rigid.iter().map(|group| group.bodies.iter().map(Id::as_str))
    }

    /// Minimal sets of constraints that cannot all hold.
    pub fn conflicts(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = &'a str> + use<'a>> + use<'a> {
        self.0.conflicts.iter().map(|set| set.iter().map(Id::as_str))
    }

    /// The freedoms of a real motion from this pose. Nothing if a bounded effort did not settle it.
    pub fn finite_dof(&self) -> Option<usize> {
        self.0.finite_dof
    }

    /// The bodies that have to move to meet the constraints, each with its new pose.
    pub fn poses(&self) -> impl ExactSizeIterator<Item = (&'a str, Pose)> + use<'a> {
        self.0.poses.iter().map(|settled| (settled.body.as_str(), Pose(settled.pose)))
    }

    /// What the drives move, if there are any that are not suppressed.
    pub fn actuation(&self) -> Option<Actuation> {
        self.0.actuation.map(Actuation)
    }
}

/// How the poses given meet the constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// They meet them.
    Assembled,
    /// They do not, and the figures are for other poses that do.
    Settled,
    /// The search for such poses gave up, which is no conflict.
    Unsolved,
    /// Some constraints cannot all hold, as far as a bounded search can tell.
    Conflicting,
}

impl State {
    pub(super) fn of(state: kinematics::State) -> Self {
        match state {
            kinematics::State::Assembled => Self::Assembled,
            kinematics::State::Settled => Self::Settled,
            kinematics::State::Unsolved => Self::Unsolved,
            kinematics::State::Conflicting => Self::Conflicting,
        }
    }
}

/// How the drives of a design meet its freedoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Actuation(report::Actuation);

impl Actuation {
    /// How many freedoms the drives move.
    pub fn driven(&self) -> usize {
        self.0.driven
    }

    /// How many freedoms are left while every drive is held.
    pub fn undriven(&self) -> usize {
        self.0.undriven
    }

    /// How many drives move no freedom of their own.
    pub fn surplus(&self) -> usize {
        self.0.surplus
    }
}
