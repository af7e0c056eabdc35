//! Freedoms in plain terms.

use glam::DVec3;
use itertools::Itertools;

use super::result::{Freedom, FreedomKind};
use crate::design::Space;
use crate::kinematics::Freedom::{Slide, Turn};
use crate::kinematics::{self, Gauge};
use crate::report::words::{coordinates, movement};

pub(super) fn freedom(freedom: kinematics::Freedom, space: Space, gauge: Gauge) -> Freedom {
    let (kind, point, direction, lead) = match freedom {
        Slide { direction } => (FreedomKind::Slide, None, direction, None),
        Turn { point, direction, lead: 0.0 } => (FreedomKind::Turn, Some(point), direction, None),
        Turn { point, direction, lead } => (FreedomKind::Screw, Some(point), direction, Some(lead)),
    };
    let description = movement(freedom, space, gauge.unit * gauge.negligible);
    Freedom { kind, point: point.map(Into::into), direction: direction.into(), lead, description }
}

/// "turns about …, and slides along X", with the three turns of a ball or all the slides said as one.
pub(super) fn all_of(freedoms: &[kinematics::Freedom], space: Space, gauge: Gauge) -> String {
    if freedoms.len() == space.freedoms() {
        return "moves in every way".into();
    }
    let each =
        |some: &[kinematics::Freedom]| some.iter().map(|&one| freedom(one, space, gauge).description).collect_vec();
    let (slides, turns): (Vec<_>, Vec<_>) = freedoms.iter().partition(|one| matches!(one, Slide { .. }));
    let centre = |one: &kinematics::Freedom| match *one {
        Turn { point, lead: 0.0, .. } => Some(location(point, space, gauge)),
        _ => None,
    };
    let turning = match turns.iter().map(centre).all_equal_value() {
        Ok(Some(centre)) if turns.len() == 3 => vec![format!("turns every way about {centre}")],
        _ => each(&turns),
    };
    let sliding = if Some(slides.len()) == space.dimension() { vec!["slides every way".into()] } else { each(&slides) };
    match [turning, sliding].concat().split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{}, and {last}", others.join(", ")),
        None => "cannot move".into(),
    }
}

fn location(point: DVec3, space: Space, gauge: Gauge) -> String {
    coordinates(point, space, gauge.unit * gauge.negligible)
}
