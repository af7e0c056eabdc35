//! A linkage as a system of equations. Each vertex's unknown is its displacement from where it stands.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::{
    bound::BoundConstraint,
    equation::Row,
    linkage::{Edge, Linkage},
    scale::{Rescaling, Scale},
    sum::{BoundSum, BoundTerm},
};
use crate::{
    design::{Accuracy, Coordinate, Space},
    graph::{EdgeIndex, VertexIndex},
    linalg::{Chunk, Matrix, WIDTH},
    space::{Isometry, Twist, Wrench, from_columns, to_columns},
    system::{Equation, Errors, Jacobian, Level, Play, System, evaluate},
    tuning::scale::{LEAST_SLACK, SLACK_IN_CLEARANCE},
};

/// Its edges are the constraints, then the couplings, and then the drives, whose equations hold the motors still.
#[derive(Clone, Debug)]
pub(crate) struct Mechanism {
    pub(crate) space: Space,
    pub(crate) tolerance: f64,
    pub(crate) constraints: Vec<BoundConstraint>,
    /// The couplings, and then the drives.
    pub(crate) sums: Vec<BoundSum>,
    couplings: usize,
    /// For each vertex, the middle of its constraints: the point about which its columns turn it.
    pub(crate) centres: Vec<DVec3>,
    pub(crate) scale: Scale,
}

impl Mechanism {
    pub(crate) fn new(linkage: &Linkage) -> Self {
        let &Linkage { space, accuracy, vertices, ref edges, ref couplings, ref drives } = linkage;
        let elements = edges.iter().flat_map(|edge| edge.constraint.geometry.as_deref()).flatten();
        let arm = elements.filter_map(|element| element.point).map(|p| p.vector().length_squared()).fold(0.0, f64::max);
        let constraints = edges.iter().map(|edge| BoundConstraint::new(edge, space, accuracy)).collect_vec();
        let sums = couplings.iter().chain(drives).map(|sum| BoundSum::of(sum, &constraints)).collect();
        let (tolerance, centres, scale) = (accuracy.tolerance, Vec::new(), Scale::world(arm.sqrt()));
        Self { space, tolerance, constraints, sums, couplings: couplings.len(), centres, scale }.normalised(vertices)
    }

    /// The same with each vertex displaced, and with threads, teeth and couplings engaged as they then stand.
    pub(crate) fn moved(mut self, poses: &[Isometry]) -> Self {
        self.constraints.iter_mut().for_each(|constraint| constraint.frames = constraint.frames_at(poses));
        self.normalised(poses.len())
    }

    fn normalised(mut self, vertices: usize) -> Self {
        let Rescaling { origin, unit, mut centres } = self.scale.fit(&self.constraints, vertices, self.tolerance);
        centres.iter_mut().for_each(|centre| *centre = (*centre - origin) / unit);
        self.centres = centres;
        for constraint in &mut self.constraints {
            constraint.rescale(origin, unit);
            if !constraint.anchored {
                // Where it acts is ours to choose, and next to its bodies keeps its numbers small.
                let offset = self.centres[constraint.ends[0]] - constraint.frames[0].point;
                constraint.frames.iter_mut().for_each(|frame| frame.point += offset);
            }
            constraint.engage(self.space);
        }
        for sum in &mut self.sums {
            sum.rescale(unit);
            sum.held = sum.measure(&self.constraints, &vec![Isometry::IDENTITY; sum.ends.len()], self.space).0;
        }
        self
    }

    /// Some edges, ascending, with their vertices, which are renumbered. Also returns each vertex's number here.
    /// A coupling's joints must be among them.
    pub(crate) fn part(&self, edges: &[EdgeIndex]) -> (Self, Vec<VertexIndex>) {
        let (own, sums) = edges.split_at(edges.partition_point(|edge| edge.index() < self.constraints.len()));
        let mut constraints = own.iter().map(|&edge| self.constraints[edge].clone()).collect_vec();
        let vertices =
            constraints.iter().flat_map(|constraint| constraint.ends).sorted_unstable().dedup().collect_vec();
        for constraint in &mut constraints {
            constraint.ends =
                constraint.ends.map(|end| VertexIndex::new(vertices.partition_point(|&other| other < end)));
        }
        let renumbered = |sum: &BoundSum| {
            let joint = |term: &BoundTerm| EdgeIndex::new(own.partition_point(|&other| other < term.joint));
            let terms = sum.terms.iter().map(|term| BoundTerm { joint: joint(term), ..*term }).collect();
            BoundSum { held: sum.held, ..BoundSum::new(terms, &constraints) }
        };
        let sums = sums.iter().filter_map(|&edge| self.sum(edge)).map(renumbered).collect_vec();
        let centres = vertices.iter().map(|&vertex| self.centres[vertex]).collect();
        (Self { constraints, couplings: sums.len(), sums, centres, ..*self }, vertices)
    }

    /// The same with all its points brought together, so that only its directions are left.
    pub(crate) fn without_lengths(mut self) -> Self {
        self.constraints.iter_mut().flat_map(|it| &mut it.frames).for_each(|frame| frame.point = DVec3::ZERO);
        self.centres.fill(DVec3::ZERO);
        self
    }

    /// Another constraint between its bodies, as they stood when it was made, in its scale.
    pub(crate) fn bind(&self, edge: &Edge, accuracy: Accuracy) -> BoundConstraint {
        let mut constraint = BoundConstraint::new(edge, self.space, accuracy);
        constraint.rescale(self.scale.origin, self.scale.unit);
        constraint
    }

    /// Takes away a constraint's equations. It keeps its index.
    pub(crate) fn leave_out(&mut self, edge: EdgeIndex) {
        self.constraints[edge] = self.constraints[edge].only(&[]);
    }

    pub(crate) fn sum(&self, edge: EdgeIndex) -> Option<&BoundSum> {
        self.sums.get(edge.index().checked_sub(self.constraints.len())?)
    }

    pub(crate) fn constraint_edges(
        &self,
    ) -> impl DoubleEndedIterator<Item = EdgeIndex> + ExactSizeIterator + Clone + use<> {
        EdgeIndex::all(self.constraints.len())
    }

    /// The constraints and the couplings: all that removes freedom.
    pub(crate) fn holding_edges(&self) -> impl ExactSizeIterator<Item = EdgeIndex> + Clone + use<> {
        EdgeIndex::all(self.constraints.len() + self.couplings)
    }

    /// No vertex displaced.
    pub(crate) fn standing(&self) -> Vec<Isometry> {
        vec![Isometry::IDENTITY; self.centres.len()]
    }

    /// The rigidity matrix of these edges as the bodies stand.
    pub(crate) fn matrix(&self, edges: impl ExactSizeIterator<Item = EdgeIndex>) -> Matrix {
        Jacobian::of(self, edges, &self.standing(), Level::Velocity).matrix
    }

    /// How far a constraint is from holding as the bodies stand.
    pub(crate) fn standing_errors(&self, edge: EdgeIndex) -> Errors {
        let constraint = &self.constraints[edge];
        let mut residuals = SmallVec::<[_; 6]>::new();
        for &condition in constraint.conditions.iter().filter(|condition| condition.binds_poses()) {
            let mut add = |row: Row| residuals.push((row.residual, condition.is_angular()));
            constraint.state(condition, &constraint.frames, self.space, &mut add);
        }
        Errors::of(residuals)
    }

    /// Emits the residual of each of an edge's rows in [`Self::matrix`], with the vertices at `poses`.
    pub(crate) fn residuals(&self, edge: EdgeIndex, poses: &[Isometry], mut emit: impl FnMut(f64)) {
        let Some(constraint) = self.constraints.get(edge.index()) else {
            return evaluate(self, edge, poses, Level::Velocity, |equation| emit(equation.residual));
        };
        let frames = constraint.frames_at(poses);
        for &condition in constraint.conditions.iter() {
            constraint.state(condition, &frames, self.space, &mut |row| emit(row.residual));
        }
    }

    /// A constraint's turn in radians, or its slide, with the vertices at `poses`.
    pub(crate) fn coordinate(&self, edge: EdgeIndex, coordinate: Coordinate, poses: &[Isometry]) -> f64 {
        let constraint = &self.constraints[edge];
        constraint.coordinate(coordinate, &constraint.frames_at(poses), self.space).residual
    }

    /// Notes every angle at `poses`, so that a motion from there counts whole turns.
    pub(crate) fn wind(&mut self, poses: &[Isometry]) {
        self.constraints.iter_mut().for_each(|constraint| constraint.wind(constraint.frames_at(poses), self.space));
    }

    /// Whether a joint with limits has made whole turns since the mechanism was as `earlier`.
    pub(crate) fn has_wound_a_limit(&self, earlier: &Self) -> bool {
        let mut pairs = self.constraints.iter().zip(&earlier.constraints);
        pairs.any(|(now, then)| now.limits[0].is_some() && (now.windings[0] - then.windings[0]).abs() > PI)
    }

    /// Emits a constraint's rows as the bodies stand.
    pub(crate) fn wrenches(&self, constraint: &BoundConstraint, mut emit: impl FnMut(Wrench)) {
        for &condition in constraint.conditions.iter() {
            constraint.state(condition, &constraint.frames, self.space, &mut |row| emit(row.wrench(0)));
        }
    }

    /// What a vertex's columns of a motion say of it.
    pub(crate) fn twist(&self, vertex: VertexIndex, columns: &[f64]) -> Twist {
        let (angular, velocity) = from_columns(columns, self.space);
        Twist::through(self.centres[vertex], angular, velocity)
    }

    /// A wrench as the slopes in the unknowns of a vertex at `pose`.
    pub(super) fn slopes(&self, wrench: Wrench, vertex: VertexIndex, pose: Isometry) -> Chunk {
        to_columns(wrench.moment_about(self.centre(vertex, pose)), wrench.force, self.space)
    }

    fn centre(&self, vertex: VertexIndex, pose: Isometry) -> DVec3 {
        if pose == Isometry::IDENTITY { self.centres[vertex] } else { pose.point(self.centres[vertex]) }
    }

    fn constraint_equations(
        &self,
        constraint: &BoundConstraint,
        poses: &[Isometry],
        level: Level,
        emit: &mut impl FnMut(Equation),
    ) {
        let frames = [constraint.frames[0].moved(poses[0]), constraint.frames[1].moved(poses[1])];
        let centres = [self.centre(constraint.ends[0], poses[0]), self.centre(constraint.ends[1], poses[1])];
        for &condition in constraint.conditions.iter().filter(|c| level == Level::Velocity || c.binds_poses()) {
            constraint.state(condition, &frames, self.space, &mut |row| {
                // Once it holds, a constraint acts at one point on both bodies, and so sees no motion of the two as one.
                let wrenches = [row.wrench(0), row.wrench(usize::from(level == Level::Position)) * -1.0];
                let slopes = |side: usize| {
                    to_columns(wrenches[side].moment_about(centres[side]), wrenches[side].force, self.space)
                };
                let slopes = [slopes(0), slopes(1)];
                emit(Equation { residual: row.residual, is_angle: condition.is_angular(), slopes: &slopes });
            });
        }
    }

    pub(super) fn sum_equation(&self, sum: &BoundSum, held: f64, poses: &[Isometry], emit: &mut impl FnMut(Equation)) {
        let ((value, wrenches), scale) = (sum.measure(&self.constraints, poses, self.space), sum.scale());
        let slopes = |(wrench, &end, &pose): (Wrench, _, _)| self.slopes(wrench * scale.recip(), end, pose);
        let slopes: SmallVec<[Chunk; 4]> = itertools::izip!(wrenches, &sum.ends, poses).map(slopes).collect();
        let is_angle = sum.terms.iter().all(|term| term.coordinate == Coordinate::Turn);
        emit(Equation { residual: (value - held) / scale, is_angle, slopes: &slopes });
    }
}

/// In an abstract design a constraint is its row, on the first body less on the second.
fn bare_equation(constraint: &BoundConstraint, emit: &mut impl FnMut(Equation)) {
    let Some(row) = &constraint.row else { return };
    let (largest, nodes) = (row.iter().fold(0.0, |largest: f64, x| largest.max(x.abs())), row.len().div_ceil(WIDTH));
    let mut slopes: SmallVec<[Chunk; 2]> = smallvec![[0.0; WIDTH]; 2 * nodes];
    for (own, sign) in slopes.chunks_mut(nodes).zip([1.0, -1.0]) {
        own.as_flattened_mut().iter_mut().zip(row.iter()).for_each(|(slope, number)| *slope = sign * number / largest);
    }
    emit(Equation { residual: 0.0, is_angle: constraint.conditions[0].is_angular(), slopes: &slopes });
}

impl System for Mechanism {
    type Value = Isometry;

    const IS_RELATIVE: bool = true;

    fn vertices(&self) -> usize {
        self.centres.len()
    }

    fn unknowns(&self, _: VertexIndex) -> usize {
        self.space.freedoms()
    }

    fn stepped(&self, vertex: VertexIndex, pose: Isometry, step: &[f64]) -> Isometry {
        let (turn, slide) = from_columns(step, self.space);
        Isometry::about(pose.point(self.centres[vertex]), DQuat::from_scaled_axis(turn), slide) * pose
    }

    fn ends(&self, edge: EdgeIndex) -> &[VertexIndex] {
        match self.sum(edge) {
            Some(sum) => &sum.ends,
            None => &self.constraints[edge].ends,
        }
    }

    fn equations(&self, edge: EdgeIndex, poses: &[Isometry], level: Level, emit: &mut impl FnMut(Equation)) {
        match (self.sum(edge), self.space, level) {
            (Some(_), ..) | (_, Space::Abstract { .. }, _) if level != Level::Velocity => {}
            (Some(sum), ..) => self.sum_equation(sum, sum.held, poses, emit),
            (None, Space::Abstract { .. }, _) => bare_equation(&self.constraints[edge], emit),
            (None, ..) => self.constraint_equations(&self.constraints[edge], poses, level, emit),
        }
    }

    fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn play(&self, edge: EdgeIndex) -> Play {
        match self.constraints.get(edge.index()).and_then(|constraint| constraint.clearance) {
            Some(clearance) => Play { clearance, slack: (SLACK_IN_CLEARANCE * clearance).max(LEAST_SLACK) },
            None => Play { clearance: 0.0, slack: self.tolerance * self.scale.size },
        }
    }

    fn size(&self) -> f64 {
        self.scale.size
    }
}
