//! The two rates that a gear mesh, a rack or a coupling of two terms keeps in ratio.

use std::f64::consts::TAU;

use super::{bound::BoundConstraint, equation::Row, mechanism::Mechanism, sum::BoundTerm};
use crate::{
    design::{Condition, Coordinate},
    graph::{EdgeIndex, VertexIndex},
    linalg::Chunk,
    space::Isometry,
};

/// How fast one body turns or slides against another, as a row.
pub(crate) struct Rate {
    pub(crate) coordinate: Coordinate,
    pub(crate) ends: [VertexIndex; 2],
    pub(crate) slopes: [Chunk; 2],
    /// The turns, or the design's lengths, in one unit of the row.
    pub(crate) unit: f64,
}

/// A mesh's two gears, a pinion and then its rack, or a coupling's two joints.
pub(crate) struct Transmission {
    pub(crate) rates: [Rate; 2],
    /// The second over the first, in the units of their rows.
    pub(crate) ratio: f64,
}

impl Mechanism {
    /// Whether an edge passes motion on in a ratio. `edge` is no drive.
    pub(crate) fn is_transmission(&self, edge: EdgeIndex) -> bool {
        self.sum(edge).is_some() || matches!(self.constraints[edge].conditions[..], [Condition::Mesh | Condition::Roll])
    }

    /// The same with its threads and teeth out of mesh. Nothing if it has none. A locked slide keeps its own.
    pub(crate) fn disengaged(&self) -> Option<Self> {
        let mut disengaged = None;
        for (index, constraint) in self.constraints.iter().enumerate() {
            if let [bearing @ .., Condition::Thread | Condition::Mesh | Condition::Roll] = &constraint.conditions[..] {
                disengaged.get_or_insert_with(|| self.clone()).constraints[index] = constraint.only(bearing);
            }
        }
        disengaged
    }

    /// Nothing for any other edge, or for a coupling of more or fewer terms.
    pub(crate) fn transmission(&self, edge: EdgeIndex) -> Option<Transmission> {
        let of_joint = |joint: &BoundConstraint, coordinate| {
            self.rate(joint, coordinate, joint.coordinate(coordinate, &joint.frames, self.space))
        };
        if let Some(sum) = self.sum(edge) {
            let terms: [BoundTerm; 2] = sum.terms[..].try_into().ok()?;
            let rates = terms.map(|term| of_joint(&self.constraints[term.joint], term.coordinate));
            return Some(Transmission { rates, ratio: -terms[0].weight / terms[1].weight });
        }
        let mesh = &self.constraints[edge];
        let of_gear = |side| self.rate(mesh, Coordinate::Turn, mesh.bearing(side, &mesh.frames, self.space));
        match mesh.conditions[..] {
            [Condition::Mesh] => Some(Transmission { rates: [0, 1].map(of_gear), ratio: -mesh.target.recip() }),
            [Condition::Roll] => {
                Some(Transmission { rates: Coordinate::BOTH.map(|each| of_joint(mesh, each)), ratio: -mesh.target })
            }
            _ => None,
        }
    }

    fn rate(&self, constraint: &BoundConstraint, coordinate: Coordinate, row: Row) -> Rate {
        let (ends, wrench) = (constraint.ends, row.wrench(0));
        let slopes =
            [(0, 1.0), (1, -1.0)].map(|(side, sign)| self.slopes(wrench * sign, ends[side], Isometry::IDENTITY));
        let unit = if coordinate == Coordinate::Turn { TAU.recip() } else { self.scale.unit };
        Rate { coordinate, ends, slopes, unit }
    }
}
