//! The motion and the stress of a special position, in words.

use itertools::Itertools;

use crate::design::Space;
use crate::graph::EdgeIndex;
use crate::kinematics::{Freedom, Give, Member, Placement, Slip, Strain};
use crate::model::Linkage;
use crate::report::reading::{grounded, unsettling};
use crate::report::words::{agree, coordinates, movement, names, quoted, way};
use crate::space::Isometry;

/// Sentences that each start with a space. Points are in the world as the ground stands, or else as the constraint
/// `near` has its first body.
pub(super) fn sentences(linkage: &Linkage, give: &Give, placement: &Placement, near: EdgeIndex, exact: bool) -> String {
    let (edge, side) = grounded(linkage, EdgeIndex::all(linkage.edges.len())).unwrap_or((near, 0));
    let to_world = unsettling(placement, linkage.edges[edge].ends[side]);
    let teller = Teller { linkage, to_world, resolution: give.resolution, exact };
    give.slip.iter().map(|slip| teller.motion(slip)).chain([teller.stress(&give.strain)]).collect()
}

struct Teller<'a> {
    linkage: &'a Linkage<'a>,
    to_world: Isometry,
    resolution: f64,
    /// Whether the position is special, or only near to it.
    exact: bool,
}

impl Teller<'_> {
    fn motion(&self, Slip { parts, freedoms }: &Slip) -> String {
        let mut bodies = parts.map(|(edge, side)| self.linkage.edges[edge].bodies[side]);
        bodies.sort_by_key(|body| body.grounded);
        let [moves, stays] = bodies.map(|body| quoted(body.name()));
        let how = freedoms.iter().map(|&freedom| movement(self.moved(freedom), self.linkage.space, self.resolution));
        let when = if self.exact { "As the parts start to move" } else { "In the weakest motion" };
        format!(" {when}, {moves} {}, relative to {stays}.", how.format(", or "))
    }

    fn stress(&self, strain: &Strain) -> String {
        match (strain, self.exact) {
            (Strain::Axial([pulled, pushed]), exact) => {
                let (tension, compression) = (self.members(pulled), self.members(pushed));
                let are = agree(pushed.len(), "is", "are");
                match (exact, pushed.is_empty()) {
                    (true, true) => format!(" With no outside load, {tension} can be in tension."),
                    (true, false) => format!(
                        " With no outside load, {tension} can be in tension while {compression} {are} in compression."
                    ),
                    (false, true) => format!(" A small load can put {tension} in high tension or compression."),
                    (false, false) => {
                        format!(" A small load can put {tension} in high tension, and {compression} in compression.")
                    }
                }
            }
            (&Strain::Greatest(edge, load), exact) => {
                let can = match exact {
                    true => "With no outside load these constraints can strain against each other",
                    false => "A small load can strain these constraints hard",
                };
                format!(" {can}, and {} then carries {}.", quoted(self.linkage.name(edge)), self.load(load))
            }
        }
    }

    fn members(&self, members: &[Member]) -> String {
        let name = |member: &Member| match *member {
            Member::Bar(edge) => self.linkage.name(edge),
            Member::Link(edge, side) => self.linkage.edges[edge].bodies[side].name(),
        };
        names(members.len(), members.iter().map(name)).to_string()
    }

    fn load(&self, load: Freedom) -> String {
        let space = self.linkage.space;
        match self.moved(load) {
            Freedom::Slide { .. } if space == Space::Planar => "a torque".into(),
            Freedom::Slide { direction } => format!("a torque about {}", way(direction, space)),
            Freedom::Turn { point, direction, lead } => {
                let (way, point) = (way(direction, space), coordinates(point, space, self.resolution));
                let torque = if lead == 0.0 { "" } else { ", with a torque about that line" };
                format!("a force along {way} through {point}{torque}")
            }
        }
    }

    fn moved(&self, freedom: Freedom) -> Freedom {
        match freedom {
            Freedom::Slide { direction } => Freedom::Slide { direction: self.to_world.direction(direction) },
            Freedom::Turn { point, direction, lead } => {
                Freedom::Turn { point: self.to_world.point(point), direction: self.to_world.direction(direction), lead }
            }
        }
    }
}
