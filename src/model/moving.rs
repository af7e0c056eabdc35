//! A mechanism in motion: its joints keep within their limits, and a drive or a hand moves it.

use glam::DVec3;

use super::{
    mechanism::Mechanism,
    sum::{BoundSum, BoundTerm},
};
use crate::{
    design::Coordinate,
    graph::{EdgeIndex, VertexIndex},
    space::{Isometry, Wrench},
    system::{Equation, Level, Play, System},
};

/// Its edges are the mechanism's constraints and couplings, and last of all what moves it.
#[derive(Clone, Debug)]
pub(crate) struct Moving {
    pub(crate) mechanism: Mechanism,
    pub(crate) mover: Mover,
    /// The vertex that stays.
    pub(crate) still: VertexIndex,
}

#[derive(Clone, Debug)]
pub(crate) enum Mover {
    /// It holds this sum to its value at the start, plus `at` times the sum's scale.
    Drive { sum: BoundSum, start: f64, at: f64 },
    /// It draws a point of a vertex, given as that stands, to a target.
    Hand { vertex: [VertexIndex; 1], point: DVec3, target: DVec3 },
}

impl Mover {
    /// The drive of this index among the mechanism's edges.
    pub(crate) fn drive(mechanism: &Mechanism, edge: EdgeIndex) -> Option<Self> {
        mechanism.sum(edge).map(|sum| Self::Drive { sum: sum.clone(), start: sum.held, at: 0.0 })
    }

    /// A drive on one coordinate, in degrees or in the design's lengths.
    pub(crate) fn joint(mechanism: &Mechanism, joint: EdgeIndex, coordinate: Coordinate) -> Self {
        let weight = if coordinate == Coordinate::Turn { 1.0_f64.to_degrees() } else { mechanism.scale.unit };
        let sum = BoundSum::new(vec![BoundTerm { joint, coordinate, weight }], &mechanism.constraints);
        let start = weight * mechanism.coordinate(joint, coordinate, &mechanism.standing());
        Self::Drive { sum, start, at: 0.0 }
    }
}

impl Moving {
    /// A joint that starts outside its limits may come back, but go no further out.
    pub(crate) fn new(mut mechanism: Mechanism, mover: Mover, still: VertexIndex) -> Self {
        let standing = mechanism.standing();
        for (edge, coordinate) in itertools::iproduct!(mechanism.constraint_edges(), Coordinate::BOTH) {
            let start = mechanism.coordinate(edge, coordinate, &standing);
            if let Some([low, high]) = &mut mechanism.constraints[edge].limits[coordinate as usize] {
                (*low, *high) = (low.min(start), high.max(start));
            }
        }
        Self { mechanism, mover, still }
    }

    pub(crate) fn edges(&self) -> Vec<EdgeIndex> {
        EdgeIndex::all(self.mover_edge().index() + 1).collect()
    }

    pub(crate) fn mover_edge(&self) -> EdgeIndex {
        EdgeIndex::new(self.mechanism.holding_edges().len())
    }

    /// How far past its limits a constraint is at `poses`.
    pub(crate) fn overrun(&self, edge: EdgeIndex, poses: &[Isometry]) -> f64 {
        let (mut most, own) = (0.0_f64, self.mechanism.constraints[edge].ends.map(|end| poses[end]));
        self.limit_equations(edge, &own, &mut |equation| most = most.max(equation.residual.abs()));
        most
    }

    /// How far its drive has gone at `poses`, in radians or units. Nothing if a hand moves it.
    pub(crate) fn travel(&self, poses: &[Isometry]) -> Option<f64> {
        let Mover::Drive { sum, start, .. } = &self.mover else { return None };
        let own: Vec<_> = sum.ends.iter().map(|&end| poses[end]).collect();
        Some((sum.measure(&self.mechanism.constraints, &own, self.mechanism.space).0 - start) / sum.scale())
    }

    /// The same, but driven by the joint that is furthest past a limit at `poses`, and to just that limit.
    pub(crate) fn held_at_limit(&self, poses: &[Isometry]) -> Option<Self> {
        let Self { mechanism, still, .. } = self;
        let past = |(joint, coordinate): (EdgeIndex, Coordinate)| {
            let [low, high] = mechanism.constraints[joint].limits[coordinate as usize]?;
            let value = mechanism.coordinate(joint, coordinate, poses);
            let limit = value.clamp(low, high);
            (limit != value).then_some(((value - limit).abs(), limit, BoundTerm { joint, coordinate, weight: 1.0 }))
        };
        let all = itertools::iproduct!(mechanism.constraint_edges(), Coordinate::BOTH).filter_map(past);
        let (_, limit, term) = all.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let mover = Mover::Drive { sum: BoundSum::new(vec![term], &mechanism.constraints), start: limit, at: 0.0 };
        Some(Self { mechanism: mechanism.clone(), mover, still: *still })
    }

    /// A limit is an equation only while the joint is past it.
    fn limit_equations(&self, edge: EdgeIndex, poses: &[Isometry], emit: &mut impl FnMut(Equation)) {
        let Some(constraint) = self.mechanism.constraints.get(edge.index()) else { return };
        for (coordinate, limits) in Coordinate::BOTH.into_iter().zip(constraint.limits) {
            let Some([low, high]) = limits else { continue };
            let frames = [0, 1].map(|side| constraint.frames[side].moved(poses[side]));
            let row = constraint.coordinate(coordinate, &frames, self.mechanism.space);
            if !(low..=high).contains(&row.residual) {
                let wrenches = [row.wrench(0), row.wrench(0) * -1.0];
                let slopes =
                    [0, 1].map(|side| self.mechanism.slopes(wrenches[side], constraint.ends[side], poses[side]));
                let residual = row.residual - row.residual.clamp(low, high);
                emit(Equation { residual, is_angle: coordinate == Coordinate::Turn, slopes: &slopes });
            }
        }
    }
}

impl System for Moving {
    type Value = Isometry;

    const IS_RELATIVE: bool = true;

    fn vertices(&self) -> usize {
        self.mechanism.vertices()
    }

    fn unknowns(&self, vertex: VertexIndex) -> usize {
        self.mechanism.unknowns(vertex)
    }

    fn stepped(&self, vertex: VertexIndex, pose: Isometry, step: &[f64]) -> Isometry {
        self.mechanism.stepped(vertex, pose, step)
    }

    fn ends(&self, edge: EdgeIndex) -> &[VertexIndex] {
        match &self.mover {
            _ if edge != self.mover_edge() => self.mechanism.ends(edge),
            Mover::Drive { sum, .. } => &sum.ends,
            Mover::Hand { vertex, .. } => vertex,
        }
    }

    fn equations(&self, edge: EdgeIndex, poses: &[Isometry], level: Level, emit: &mut impl FnMut(Equation)) {
        match self.mover {
            _ if edge != self.mover_edge() => {
                self.mechanism.equations(edge, poses, level, emit);
                self.limit_equations(edge, poses, emit);
            }
            Mover::Drive { ref sum, start, at } => {
                self.mechanism.sum_equation(sum, start + at * sum.scale(), poses, emit)
            }
            Mover::Hand { vertex: [vertex], point, target } => {
                let point = poses[0].point(point);
                for force in DVec3::AXES {
                    let slopes =
                        [self.mechanism.slopes(Wrench { moment: point.cross(force), force }, vertex, poses[0])];
                    emit(Equation { residual: force.dot(point - target), is_angle: false, slopes: &slopes });
                }
            }
        }
    }

    fn tolerance(&self) -> f64 {
        self.mechanism.tolerance
    }

    fn play(&self, edge: EdgeIndex) -> Play {
        self.mechanism.play(edge)
    }

    /// Parts may travel far, and no motion is a solution at infinity.
    fn size(&self) -> f64 {
        f64::INFINITY
    }
}
