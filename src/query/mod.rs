//! The questions that can be asked of a design, beyond its report.

mod applied;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the commands and the server ask"))]
mod circuits;
mod corrections;
mod cut;
mod drag;
mod effect;
mod explain;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the commands and the server ask"))]
mod extract;
mod factors;
mod fix;
mod fix_search;
mod fix_stroke;
mod fix_wording;
mod fixes;
mod machine;
mod matching;
mod mates;
mod motions;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the commands and the server ask"))]
mod pebbles;
mod plan;
mod probe;
mod rows;
mod standing;
mod sweep;
#[cfg(test)]
mod tests;
mod weaker;

pub(crate) use drag::{Drag, drag};
pub(crate) use effect::Effect;
pub(crate) use explain::{ConstraintExplanation, Explanation, explain};
pub(crate) use factors::{Factor, FactorOptions, Factors, factors};
pub(crate) use fix::Fix;
pub(crate) use motions::{BodyMotion, BodyTwist, Motion, Motions, motions};
pub(crate) use plan::{Plan, plan};
pub(crate) use probe::Probe;
pub(crate) use sweep::{Sweep, SweepOptions, sweep};
#[cfg(feature = "cli")]
pub(crate) use {
    applied::applied,
    circuits::{Circuits, circuits},
    explain::{BodyExplanation, describe, explain_body},
    extract::{Extraction, extract},
    factors::{Expansion, Holds},
    matching::{Measured, MustMatch},
    motions::Status,
    pebbles::{Pebbles, pebbles},
    rows::RowId,
    sweep::{SweepStop, Trace, sweep_within},
};
