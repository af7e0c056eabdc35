//! The changes that an engineer would think of first, each still to be tried.

use glam::{DQuat, DVec3};

use super::weaker::{as_kind, tidy};
use crate::design::{Constraint, Kind, Measure, Sense, Side, Space};
use crate::graph::EdgeIndex;
use crate::kinematics::{Gap, spacings};
use crate::model::{Edge, Linkage};
use crate::report::words::{heading, length, measure, quoted, rounded, way};
use crate::space::Isometry;

/// One change in words, and the constraints that would make it, to be tried in turn.
pub(super) struct Idea {
    pub(super) edge: EdgeIndex,
    pub(super) ways: Vec<(String, Constraint)>,
}

impl Idea {
    fn new(edge: EdgeIndex, step: String, constraint: Constraint) -> Self {
        Self { edge, ways: vec![(step, constraint)] }
    }
}

/// What would close a culprit's gap: the other way round; then a new value if it has one, and else a moved feature or
/// a shim.
pub(super) fn corrections(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> Vec<Idea> {
    let reversal = reversal(linkage, edge, gap).into_iter();
    if let Some(idea) = new_value(linkage, edge, gap) {
        return reversal.chain([idea]).collect();
    }
    // The part that is not grounded is the likelier to be remade.
    let first = usize::from(!linkage.edges[edge].bodies[1].grounded);
    let moves = [first, 1 - first].map(|side| moved_feature(linkage, edge, side, gap));
    reversal.chain(moves.into_iter().flatten()).chain(shim(linkage, edge, gap)).collect()
}

/// The other `sense`, the other `side` or both, where that may be the nearer: as the parts stand, or at the gap.
fn reversal(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> Option<Idea> {
    let Edge { constraint, bodies, .. } = linkage.edges[edge];
    let (elements, name) = (constraint.geometry.as_deref()?, quoted(constraint.name()));
    let direction = |side: usize| Some(Isometry::of(bodies[side]).direction(elements[side].direction?.unit()));
    let stood =
        direction(0).zip(direction(1)).map(|(e, f)| if e.dot(f) > 0.0 { Sense::Aligned } else { Sense::Opposed });
    let is_turned = constraint.sense.is_some() && (gap.miss.degrees > 90.0 || stood != constraint.sense);
    let is_across = is_turned || gap.miss.length > constraint.value.unwrap_or(0.0);
    let sense = constraint.sense.filter(|_| is_turned).map(|sense| match sense {
        Sense::Aligned => (Some(Sense::Opposed), "opposed"),
        Sense::Opposed => (Some(Sense::Aligned), "aligned"),
    });
    let side = constraint.side.filter(|_| is_across).map(|side| match side {
        Side::Front => (Some(Side::Back), "back"),
        Side::Back => (Some(Side::Front), "front"),
    });
    let of_sense = sense.map(|(sense, word)| {
        (format!("change the sense of {name} to '{word}'"), Constraint { sense, ..constraint.clone() })
    });
    let of_side = side.map(|(side, word)| {
        (format!("change the side of {name} to '{word}'"), Constraint { side, ..constraint.clone() })
    });
    let of_both = of_sense.clone().zip(side).map(|((step, turned), (side, word))| {
        (format!("{step}, and its side to '{word}'"), Constraint { side, ..turned })
    });
    let ways: Vec<_> = [of_sense, of_side, of_both].into_iter().flatten().collect();
    (!ways.is_empty()).then_some(Idea { edge, ways })
}

fn new_value(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> Option<Idea> {
    let (constraint, unit) = (linkage.edges[edge].constraint, linkage.accuracy.unit);
    let (miss, what, unit) = match constraint.kind.measure(linkage.space)? {
        Measure::Distance if gap.miss.degrees == 0.0 => {
            (gap.slides[0].length(), "distance", unit.map(|unit| format!(" {}", unit.symbol())))
        }
        Measure::Degrees { .. } => (gap.turns[0].length().to_degrees(), "angle", Some("°".into())),
        _ => return None,
    };
    let (value, unit, name) = (constraint.value?, unit.unwrap_or_default(), quoted(constraint.name()));
    let exact = [value - miss, value + miss, miss - value].map(|new| if new.abs() < 1e-6 * miss { 0.0 } else { new });
    let values = [6, 12].into_iter().flat_map(|digits| exact.map(|new| [value, new].map(|it| rounded(it, digits))));
    let way = |[old, new]: [f64; 2]| {
        let step = format!("change the {what} of {name} from {old}{unit} to {new}{unit}");
        (step, Constraint { value: Some(new), ..constraint.clone() })
    };
    Some(Idea { edge, ways: values.filter(|&[_, new]| new >= 0.0).map(way).collect() })
}

fn moved_feature(linkage: &Linkage, edge: EdgeIndex, side: usize, gap: &Gap) -> Option<Idea> {
    let (Edge { constraint, bodies, .. }, space) = (linkage.edges[edge], linkage.space);
    let (mut elements, to_body) = (*constraint.geometry.as_deref()?, Isometry::of(bodies[side]).inverse());
    let (element, mut steps) = (&mut elements[side], Vec::new());
    if gap.miss.length > 0.0 {
        element.point = Some(tidy(element.point?.vector() + to_body.direction(gap.slides[side]), space));
        let (far, along) = (gap.slides[side].length(), gap.slides[side].try_normalize()?);
        steps.push(format!("by {} towards {}", length(far, linkage.accuracy.unit), heading(along, space)));
    }
    if gap.miss.degrees > 0.0 {
        let turn = DQuat::from_scaled_axis(to_body.direction(gap.turns[side]));
        element
            .direction
            .iter_mut()
            .chain(&mut element.reference)
            .for_each(|way| *way = tidy(turn * way.vector(), space));
        let way_round = match (gap.turns[side].try_normalize()?, space) {
            (axis, Space::Planar) => if axis.z > 0.0 { "anticlockwise" } else { "clockwise" }.to_owned(),
            (axis, _) => format!("about {}", heading(axis, space)),
        };
        steps.push(format!("by {}° {way_round}", measure(gap.turns[side].length().to_degrees())));
    }
    let verb = if gap.miss.length > 0.0 { "move" } else { "tilt" };
    let (name, body) = (quoted(constraint.name()), quoted(bodies[side].name()));
    let step = format!("{verb} the feature of {name} on {body} {}", steps.join(", and tilt it "));
    (!steps.is_empty())
        .then(|| Idea::new(edge, step, Constraint { geometry: Some(elements.into()), ..constraint.clone() }))
}

/// Faces that point at each other and do not touch have room for a shim.
fn shim(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> Option<Idea> {
    let Edge { constraint, bodies, .. } = linkage.edges[edge];
    let elements = constraint.geometry.as_deref().filter(|_| constraint.kind == Kind::PlanePlaneCoincidence)?;
    let faces_gap = |side: usize| {
        Some(Isometry::of(bodies[side]).direction(elements[side].direction?.unit()).dot(gap.slides[side]) > 0.0)
    };
    let thickness = rounded(gap.slides[0].length(), 6);
    let step = format!(
        "put a shim of {} between the faces of {}",
        length(thickness, linkage.accuracy.unit),
        quoted(constraint.name())
    );
    let shimmed = Constraint { kind: Kind::PlanePlaneDistance, value: Some(thickness), ..constraint.clone() };
    (faces_gap(0)? && faces_gap(1)? && gap.miss.degrees == 0.0).then(|| Idea::new(edge, step, shimmed))
}

/// Enough play to take up a gap in length.
pub(super) fn clearance(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> Option<Idea> {
    let (constraint, exact) = (linkage.edges[edge].constraint, gap.miss.length);
    let step = 10_f64.powf(exact.log10().floor() - 1.0);
    let play = rounded((exact / step).floor() * step + step, 2);
    let words = format!("give {} a clearance of {}", quoted(constraint.name()), length(play, linkage.accuracy.unit));
    (exact > 0.0 && gap.miss.degrees == 0.0)
        .then(|| Idea::new(edge, words, Constraint { clearance: Some(play), ..constraint.clone() }))
}

/// A round hole drawn out `along` a direction of the world, so that it locates its pin only across that.
pub(super) fn slot(linkage: &Linkage, edge: EdgeIndex, along: DVec3) -> Option<Idea> {
    let Edge { constraint, bodies, .. } = linkage.edges[edge];
    let is_round =
        matches!(constraint.kind, Kind::LineLineCoincidence | Kind::Cylindrical) && linkage.space == Space::Spatial;
    let (mut elements, pose) = (*constraint.geometry.as_deref().filter(|_| is_round)?, Isometry::of(bodies[1]));
    let axis = pose.direction(elements[1].direction?.unit());
    let (normal, along) = (axis.cross(along).try_normalize()?, along.reject_from_normalized(axis).try_normalize()?);
    (elements[1].direction, elements[1].reference) =
        (Some(tidy(pose.inverse().direction(normal), linkage.space)), None);
    let step =
        format!("make {} a slot along {}, or a diamond pin", quoted(constraint.name()), way(along, linkage.space));
    let slotted = Constraint { geometry: Some(elements.into()), ..constraint.clone() };
    Some(Idea::new(edge, step, as_kind(&slotted, Kind::LinePlaneCoincidence, linkage.space)))
}

/// A second pin's slot points at the pin that it repeats.
pub(super) fn slot_towards(linkage: &Linkage, edge: EdgeIndex, circuit: &[EdgeIndex]) -> Option<Idea> {
    let point = |edge: EdgeIndex| {
        let Edge { constraint, bodies, .. } = linkage.edges.get(edge.index())?;
        let is_pin = matches!(constraint.kind, Kind::LineLineCoincidence | Kind::Cylindrical | Kind::Revolute);
        Some(Isometry::of(bodies[1]).point(constraint.geometry.as_deref().filter(|_| is_pin)?[1].point?.vector()))
    };
    let (own, pose) = (point(edge)?, Isometry::of(linkage.edges[edge].bodies[1]));
    let axis = pose.direction(linkage.edges[edge].constraint.geometry.as_deref()?[1].direction?.unit());
    let ways = circuit.iter().filter_map(|&other| point(other)).map(|other| (other - own).reject_from_normalized(axis));
    let farthest = ways.max_by(|a, b| a.length().total_cmp(&b.length()))?;
    slot(linkage, edge, farthest).filter(|_| farthest.length() > linkage.accuracy.tolerance * own.length())
}

/// Of two bearings on one axis, only one need hold the shaft lengthwise.
pub(super) fn floating_bearing(linkage: &Linkage, edge: EdgeIndex, circuit: &[EdgeIndex]) -> Option<Idea> {
    let constraint = linkage.edges[edge].constraint;
    let is_coaxial = || spacings(linkage, &[circuit, &[edge]].concat()).is_some_and(|all| all.is_empty());
    let step = format!("make {} a floating bearing, which may slide along its axis", quoted(constraint.name()));
    (constraint.kind == Kind::Revolute && linkage.space == Space::Spatial && is_coaxial())
        .then(|| Idea::new(edge, step, as_kind(constraint, Kind::Cylindrical, linkage.space)))
}

/// A weld in a loop of hinges, made one more of them.
pub(super) fn hinge_for_weld(linkage: &Linkage, edge: EdgeIndex, circuit: &[EdgeIndex]) -> Option<Idea> {
    let Edge { constraint, bodies, .. } = linkage.edges[edge];
    let mut elements = *constraint.geometry.as_deref().filter(|_| constraint.kind == Kind::Fixed)?;
    let hinge = circuit
        .iter()
        .filter_map(|other| linkage.edges.get(other.index()))
        .find(|it| it.constraint.kind == Kind::Revolute)?;
    if let Some(direction) =
        hinge.constraint.geometry.as_deref()?[0].direction.filter(|_| linkage.space == Space::Spatial)
    {
        let axis = Isometry::of(hinge.bodies[0]).direction(direction.unit());
        for (element, body) in elements.iter_mut().zip(bodies) {
            (element.direction, element.reference) =
                (Some(tidy(Isometry::of(body).inverse().direction(axis), linkage.space)), None);
        }
    }
    let hinged = Constraint { geometry: Some(elements.into()), sense: None, ..constraint.clone() };
    let step = format!("make {} a hinge, like {}", quoted(constraint.name()), quoted(hinge.constraint.name()));
    Some(Idea::new(edge, step, as_kind(&hinged, Kind::Revolute, linkage.space)))
}
