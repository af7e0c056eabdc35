//! A linkage in its own coordinates, so that no answer depends on the unit or on the distance from the origin.

use std::{collections::VecDeque, mem};

use glam::DVec3;

use super::{
    Isometry, Linkage, Miss, Twist,
    equation::Equation,
    mate::{Frame, Mate},
    rank::Matrix,
    screw::{Wrench, from_columns, to_columns},
};
use crate::design::Space;

/// The unit is the linkage's radius, but no more than this many radii of its bodies: in a large sheet of small parts,
/// it is the parts' lever arms that must stand clear of the tolerance.
const UNIT_IN_BODY_RADII: f64 = 4.0;

/// Points that differ by less than this share of their distance from the world's origin differ by rounding alone.
const ROUNDING: f64 = 1e-11;

/// At the origin itself there is nothing to be relative to, but no part is this small in any unit.
const DUST: f64 = 1e-14;

#[derive(Clone, Debug)]
pub(super) struct Mechanism<'a> {
    pub(super) space: Space,
    pub(super) tolerance: f64,
    pub(super) mates: Vec<Mate<'a>>,
    /// For each vertex, the middle of its mates: the point about which its columns turn it.
    pub(super) centres: Vec<DVec3>,
    /// The origin in the world, and the unit of length in the design's.
    origin: DVec3,
    unit: f64,
    /// How far a mate may be open, in `unit`s.
    slack: f64,
    /// The largest coordinates that a body gives an element, in the design's unit. Files round relative to these.
    arm: f64,
}

impl<'a> Mechanism<'a> {
    pub(super) fn new(linkage: &Linkage<'a>) -> Self {
        let &Linkage { space, tolerance, vertices, ref joints } = linkage;
        let elements = joints.iter().flat_map(|joint| joint.constraint.geometry.as_deref()).flatten();
        let arm = elements.filter_map(|element| element.point).map(|p| p.vector().length_squared()).fold(0.0, f64::max);
        let mates = joints.iter().map(|joint| Mate::bind(joint, space, tolerance)).collect();
        let (centres, origin) = (vec![DVec3::ZERO; vertices], DVec3::ZERO);
        Self { space, tolerance, mates, centres, origin, unit: 1.0, slack: tolerance, arm: arm.sqrt() }.normalised()
    }

    /// The same with each vertex displaced.
    pub(super) fn moved(mut self, poses: &[Isometry]) -> Self {
        self.mates.iter_mut().for_each(|mate| mate.frames = mate.frames_at(poses));
        self.normalised()
    }

    /// Some of the mates with their vertices, which are renumbered. Also returns each vertex's number here.
    pub(super) fn part(&self, mates: impl IntoIterator<Item = usize>) -> (Self, Vec<usize>) {
        let mut mates: Vec<_> = mates.into_iter().map(|index| self.mates[index]).collect();
        let mut vertices: Vec<_> = mates.iter().flat_map(|mate| mate.ends).collect();
        vertices.sort_unstable();
        vertices.dedup();
        for mate in &mut mates {
            mate.ends = mate.ends.map(|end| vertices.partition_point(|&vertex| vertex < end));
        }
        let centres = vertices.iter().map(|&vertex| self.centres[vertex]).collect();
        (Self { mates, centres, ..*self }, vertices)
    }

    pub(super) fn vertices(&self) -> usize {
        self.centres.len()
    }

    /// The length that the tolerance is relative to, in `unit`s.
    pub(super) fn size(&self) -> f64 {
        self.slack / self.tolerance
    }

    /// What `size` would be with each vertex displaced, in the present `unit`s.
    pub(super) fn size_at(&self, poses: &[Isometry]) -> f64 {
        let moved = self.clone().moved(poses);
        moved.size() * moved.unit / self.unit
    }

    pub(super) fn resize(&mut self, size: f64) {
        self.slack = self.tolerance * size;
    }

    /// The length that the design's numbers are rounded against, in `unit`s.
    pub(super) fn arm(&self) -> f64 {
        self.arm / self.unit
    }

    /// `poses` with every vertex but `still` slid, so that the two points of each mate in a spanning tree are one.
    pub(super) fn gathered(&self, poses: &[Isometry], still: usize) -> Vec<Isometry> {
        let mut incident = vec![Vec::new(); self.vertices()];
        for mate in &self.mates {
            (0..2).for_each(|side| incident[mate.ends[side]].push((mate, side)));
        }
        let (mut poses, mut reached) = (poses.to_vec(), vec![false; self.vertices()]);
        reached[still] = true;
        let mut queue = VecDeque::from([still]);
        while let Some(vertex) = queue.pop_front() {
            for &(mate, side) in &incident[vertex] {
                let other = mate.ends[1 - side];
                if !mem::replace(&mut reached[other], true) {
                    let at = if mate.anchored { points(mate) } else { mate.ends.map(|end| self.centres[end]) };
                    let gap = poses[vertex].point(at[side]) - poses[other].point(at[1 - side]);
                    poses[other].translation += gap;
                    queue.push_back(other);
                }
            }
        }
        poses
    }

    fn normalised(mut self) -> Self {
        let any_anchored = self.mates.iter().any(|mate| mate.anchored);
        let located = || self.mates.iter().filter(|mate| mate.anchored || !any_anchored);
        let origin = located().flat_map(points).sum::<DVec3>() / (2 * located().count()).max(1) as f64;

        let mut sums = vec![(DVec3::ZERO, 0.0); self.vertices()];
        for (end, point) in self.anchors() {
            sums[end] = (sums[end].0 + point, sums[end].1 + 1.0);
        }
        let centre = |end: usize| if sums[end].1 > 0.0 { sums[end].0 / sums[end].1 } else { origin };
        let (unit, size) = self.extent(origin, centre);

        for (end, slot) in self.centres.iter_mut().enumerate() {
            *slot = (centre(end) - origin) / unit;
        }
        for mate in &mut self.mates {
            mate.rescale(origin, unit);
            if !mate.anchored {
                // Where it acts is ours to choose, and next to its bodies keeps its numbers small.
                let offset = self.centres[mate.ends[0]] - mate.frames[0].point;
                mate.frames.iter_mut().for_each(|frame| frame.point += offset);
            }
        }
        self.slack = self.tolerance * size / unit;
        self.origin += origin * self.unit;
        self.unit *= unit;
        self
    }

    fn anchors(&self) -> impl Iterator<Item = (usize, DVec3)> {
        self.mates.iter().filter(|mate| mate.anchored).flat_map(|mate| mate.ends.into_iter().zip(points(mate)))
    }

    /// The new unit of length, and the size against which an open mate is measured.
    fn extent(&self, origin: DVec3, centre: impl Fn(usize) -> DVec3) -> (f64, f64) {
        let (mut radius, mut body_squares, mut count) = (0.0_f64, 0.0, 0.0);
        for (end, point) in self.anchors() {
            radius = radius.max(point.distance_squared(origin));
            (body_squares, count) = (body_squares + point.distance_squared(centre(end)), count + 1.0);
        }
        for half in self.mates.iter().filter_map(Mate::length).map(|length| length / 2.0) {
            (radius, body_squares) = (radius.max(half * half), body_squares + half * half);
        }
        let (radius, body_radius) = (radius.sqrt(), (body_squares / count).sqrt());

        let arm = self.arm();
        let reach = (self.origin / self.unit + origin).length();
        let noise = (arm * self.tolerance / 3.0).max(reach * ROUNDING).max(DUST / self.unit);
        if radius <= noise {
            // The points are one, and their differences must not be scaled up into geometry.
            let size = if arm > noise {
                3.0 * noise / self.tolerance
            } else {
                self.unit.recip().max(3.0 * noise / self.tolerance)
            };
            return (size, size);
        }
        let unit =
            if body_radius > noise { (UNIT_IN_BODY_RADII * body_radius).clamp(radius * 1e-3, radius) } else { radius };
        // A lone mate is in no loop, and so is measured against its bodies.
        (unit, if self.mates.len() == 1 { radius.max(arm) } else { radius })
    }

    /// By how much `frames` miss a mate: the square of an angle in radians, and of a length in `unit`s.
    fn squared_errors(&self, mate: &Mate, frames: &[Frame; 2]) -> (f64, f64) {
        let (mut angle, mut length) = (0.0, 0.0);
        for &condition in mate.conditions.iter().filter(|condition| condition.binds_poses()) {
            let sum = if condition.is_angular() { &mut angle } else { &mut length };
            mate.state(condition, frames, self.space, &mut |equation| *sum += equation.residual.powi(2));
        }
        (angle, length)
    }

    /// One number for how far `poses` are from meeting a mate.
    pub(super) fn strain(&self, mate: &Mate, poses: &[Isometry]) -> f64 {
        let (angle, length) = self.squared_errors(mate, &mate.frames_at(poses));
        (angle + length).sqrt()
    }

    pub(super) fn miss(&self, mate: &Mate, frames: &[Frame; 2]) -> Miss {
        let (angle, length) = self.squared_errors(mate, frames);
        let beyond = |squared: f64, allowed: f64| if squared <= allowed * allowed { 0.0 } else { squared.sqrt() };
        Miss { length: beyond(length, self.slack) * self.unit, degrees: beyond(angle, self.tolerance).to_degrees() }
    }

    /// Whether a mate's errors are within the tolerance, once multiplied by `leverage`.
    pub(super) fn holds(&self, mate: &Mate, frames: &[Frame; 2], leverage: f64) -> bool {
        let (angle, length) = self.squared_errors(mate, frames);
        angle <= (self.tolerance / leverage).powi(2) && length <= (self.slack / leverage).powi(2)
    }

    /// Whether a mate holds as the bodies stand.
    pub(super) fn stands(&self, mate: &Mate) -> bool {
        self.holds(mate, &mate.frames, 1.0)
    }

    pub(super) fn is_assembled(&self) -> bool {
        self.mates.iter().all(|mate| self.stands(mate))
    }

    /// Emits a mate's rows as the bodies stand.
    pub(super) fn wrenches(&self, mate: &Mate, mut emit: impl FnMut(Wrench)) {
        for &condition in mate.conditions {
            mate.state(condition, &mate.frames, self.space, &mut |equation: Equation| emit(equation.wrench(0)));
        }
    }

    /// The rigidity matrix as the bodies stand.
    pub(super) fn matrix(&self) -> Matrix {
        let mut matrix = Matrix::new(self.space.freedoms(), self.vertices(), self.mates.len());
        for mate in &self.mates {
            matrix.begin_joint(mate.ends);
            if let Space::Abstract { .. } = self.space {
                let largest = mate.row.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
                let row: Vec<_> = mate.row.iter().map(|x| x / largest).collect();
                matrix.push_row([&row, &row]);
                continue;
            }
            self.wrenches(mate, |wrench| {
                let on = |end: usize| to_columns(wrench.moment_about(self.centres[end]), wrench.force, self.space);
                matrix.push_row([&on(mate.ends[0]), &on(mate.ends[1])]);
            });
        }
        matrix
    }

    /// What a vertex's columns of a motion say of it.
    pub(super) fn twist(&self, vertex: usize, columns: &[f64]) -> Twist {
        let (angular, velocity) = from_columns(columns, self.space);
        Twist::through(self.centres[vertex], angular, velocity)
    }

    pub(super) fn twist_in_world(&self, twist: Twist) -> Twist {
        Twist::through(self.origin, twist.angular, twist.linear * self.unit)
    }

    pub(super) fn shift_in_world(&self, shift: Isometry) -> Isometry {
        Isometry::about(self.origin, shift.rotation, shift.translation * self.unit)
    }

    /// The origin in the world, and the unit of length in the design's.
    pub(super) fn scale(&self) -> (DVec3, f64) {
        (self.origin, self.unit)
    }
}

fn points(mate: &Mate) -> [DVec3; 2] {
    mate.frames.map(|frame| frame.point)
}
