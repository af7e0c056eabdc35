//! A linkage at its actual geometry: settling, redundancy, rigid groups, motions, and the reasons for special positions.

mod actuation;
mod binding;
mod cause;
mod construction;
mod coupled;
mod feature;
mod finite;
mod freedom;
mod groups;
mod mobility;
mod place;
mod placement;
mod reading;
mod settle;
mod spacing;
mod stress;
mod stroke;
#[cfg(test)]
mod tests;
mod trains;
mod vanishing;

pub(crate) use construction::{Construction, Mood};
pub(crate) use feature::{Feature, Stance};
pub(crate) use freedom::{Freedom, Gauge};
pub(crate) use mobility::{Mobility, Mode, mobility};
pub(crate) use place::place;
pub(crate) use placement::{
    Binding, Cause, Fault, Gap, LockedTrain, Miss, Near, Placement, Reason, RigidGroup, Shaky, State, Subject,
    TurnedOver,
};
pub(crate) use reading::{Give, MarkRole, Member, Pattern, Slip, Strain};
pub(crate) use settle::{put_back, stands_assembled};
pub(crate) use spacing::{Spacing, spacings};
pub(crate) use stress::{Dimension, Quantity, Relief, dimensions};
pub(crate) use stroke::{Excess, Halt, HaltCause, Input, Loosening, Stroke, StrokeFrame, Tour, drag, sweep};
#[cfg(feature = "cli")]
pub(crate) use vanishing::Relation;
pub(crate) use vanishing::{Bundle, Unmeasured, Vanishing, distances, predict};
