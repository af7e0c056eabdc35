//! The equations of each condition, with their slopes.
//!
//! Residuals are angles and distances themselves, never cosines or squares. So none is flat where it is unmet, and a
//! search can start from faces at right angles or from an angle asked of parallel lines.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec3};

use super::{
    bound::{BoundConstraint, Branch},
    frame::Frame,
};
use crate::{
    design::{Condition, Coordinate, Space},
    space::Wrench,
    tuning::scale::VANISHING,
};

/// One row. The residual grows as the first body turns along `couple` or moves `points[0]` along `force`, and shrinks
/// as the second body does the same with `points[1]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) residual: f64,
    pub(crate) couple: DVec3,
    pub(crate) force: DVec3,
    pub(crate) points: [DVec3; 2],
}

impl Row {
    fn turn(residual: f64, couple: DVec3) -> Self {
        Self { residual, couple, force: DVec3::ZERO, points: [DVec3::ZERO; 2] }
    }

    fn push(residual: f64, force: DVec3, points: [DVec3; 2]) -> Self {
        Self { residual, couple: DVec3::ZERO, force, points }
    }

    /// How far `point`, on the first body, is along the second body's `normal` from that body's `base`.
    fn offset(point: DVec3, base: DVec3, normal: DVec3) -> Self {
        Self::push(normal.dot(point - base), normal, [point; 2])
    }

    /// The sum of two rows, each of which acts at one point.
    fn plus(self, factor: f64, other: Self) -> Self {
        let Wrench { moment, force } = self.wrench(0) + other.wrench(0) * factor;
        Self { residual: self.residual + factor * other.residual, couple: moment, force, points: [DVec3::ZERO; 2] }
    }

    /// The same with its residual counted from `zero`, and all of it multiplied by `factor`.
    fn from(self, zero: f64, factor: f64) -> Self {
        let (couple, force) = (self.couple * factor, self.force * factor);
        Self { residual: (self.residual - zero) * factor, couple, force, ..self }
    }

    pub(crate) fn wrench(&self, side: usize) -> Wrench {
        Wrench { moment: self.couple + self.points[side].cross(self.force), force: self.force }
    }
}

impl Condition {
    /// Whether poses can miss it. A bare row has no equation behind it, and threads and teeth may start anywhere.
    pub(crate) fn binds_poses(self) -> bool {
        !matches!(self, Self::Thread | Self::Mesh | Self::Roll | Self::AngularRow | Self::BlindRow)
    }
}

impl BoundConstraint {
    /// Emits the equations of one of its conditions, with its elements at `frames`.
    pub(crate) fn state(&self, condition: Condition, frames: &[Frame; 2], space: Space, emit: &mut impl FnMut(Row)) {
        let [e, f] = frames;
        let planar = space == Space::Planar;
        let points = [e.point, f.point];
        let beside_line = &[f.across, f.third()][..if planar { 1 } else { 2 }];
        let fallback = if planar { DVec3::Z } else { f.across };
        let mut turn_about = |error: DVec3, axes: &[DVec3]| {
            let axes = if planar { &[DVec3::Z] } else { axes };
            axes.iter().for_each(|&axis| emit(Row::turn(error.dot(axis), axis)));
        };
        match condition {
            Condition::Parallel => {
                let wanted = f.axis * self.sense.unwrap_or_else(|| e.axis.dot(f.axis).signum());
                let (angle, normal) = angle_between(wanted, e.axis, fallback);
                turn_about(normal * angle, beside_line);
            }
            Condition::NoTurn => turn_about(self.misalignment(e, f, planar), &DVec3::AXES),
            Condition::Square | Condition::Incline => {
                let (angle, normal) = angle_between(e.axis, f.axis, fallback);
                let incline = Row::turn(PI / 2.0 - angle, normal);
                emit(if condition == Condition::Square { incline } else { self.on_branch(incline, frames) });
            }
            Condition::Angle if planar => {
                let angle = f.axis.cross(e.axis).z.atan2(f.axis.dot(e.axis));
                let equation = self.on_branch(Row::turn(angle, DVec3::Z), frames);
                let residual = unwrapped(equation.residual, 0.0);
                emit(Row { residual, ..equation });
            }
            Condition::Angle => {
                let (angle, normal) = angle_between(f.axis, e.axis, fallback);
                emit(Row::turn(angle - self.target, normal));
            }
            Condition::SamePoint => {
                let axes = &DVec3::AXES[..if planar { 2 } else { 3 }];
                axes.iter().for_each(|&axis| emit(Row::push(axis.dot(e.point - f.point), axis, points)));
            }
            Condition::OnLine => beside_line.iter().for_each(|&normal| emit(Row::offset(e.point, f.point, normal))),
            Condition::OnPlane | Condition::PlaneGap => {
                emit(self.on_branch(Row::offset(e.point, f.point, f.axis), frames))
            }
            Condition::PointGap => {
                let (length, along) = length_and_direction(e.point - f.point, f.across);
                emit(Row::push(length - self.target, along, points));
            }
            Condition::LineGap if planar => emit(self.on_branch(Row::offset(e.point, f.point, f.across), frames)),
            Condition::SkewGap if e.axis.cross(f.axis).length() >= self.parallel_below => emit(self.skew_gap(e, f)),
            Condition::LineGap | Condition::SkewGap => {
                let (length, away) = length_and_direction((e.point - f.point).reject_from_normalized(f.axis), f.across);
                emit(Row::push(length - self.target, away, [e.point; 2]));
            }
            Condition::Thread => emit(self.transmission(condition, frames, space).from(self.held, -1.0)),
            Condition::Mesh | Condition::Roll => {
                let row = self.transmission(condition, frames, space);
                let size = row.wrench(0).magnitude_about(e.point.midpoint(f.point));
                emit(row.from(self.held, if size > VANISHING { size.recip() } else { 0.0 }));
            }
            Condition::LockedTurn | Condition::LockedSlide => {
                let coordinate = if condition == Condition::LockedTurn { Coordinate::Turn } else { Coordinate::Slide };
                let lock = self.limits[coordinate as usize].map_or(0.0, |[low, _]| low);
                emit(self.coordinate(coordinate, frames, space).from(lock, 1.0));
            }
            Condition::InSlot => {
                for normal in [e.third(), e.axis] {
                    emit(Row::push(normal.dot(e.point - f.point), normal, [f.point; 2]));
                }
            }
            Condition::AngularRow | Condition::BlindRow => {
                let Wrench { moment, force } = self.wrench;
                let scale = self.wrench.magnitude_about(e.point);
                emit(Row { residual: 0.0, couple: moment / scale, force: force / scale, points: [DVec3::ZERO; 2] });
            }
        }
    }

    /// Turns a signed measure into its distance from the target, on the constraint's branch.
    fn on_branch(&self, measured: Row, [e, f]: &[Frame; 2]) -> Row {
        let sign = match self.branch {
            Branch::Standing(sign) | Branch::FromSecond(sign) => sign,
            Branch::FromFirst(sign) => -sign * self.sense.unwrap_or_else(|| e.axis.dot(f.axis).signum()),
            Branch::Nearer if measured.residual < 0.0 => -1.0,
            Branch::Nearer => 1.0,
        };
        measured.from(sign * self.target, 1.0)
    }

    /// A row whose residual is the coordinate itself: a turn in radians, or a slide.
    pub(crate) fn coordinate(&self, coordinate: Coordinate, [e, f]: &[Frame; 2], space: Space) -> Row {
        if coordinate == Coordinate::Slide {
            let is_across = self.conditions.iter().any(|c| matches!(c, Condition::InSlot | Condition::Roll));
            let way = if is_across && space == Space::Spatial { e.across } else { e.axis };
            return Row::push(way.dot(f.point - e.point), -way, [f.point; 2]);
        }
        let axis = e.pivot(space);
        Row::turn(unwrapped(angle_about(axis, e.across, f.across) - self.zero, self.windings[0]), -axis)
    }

    /// A row whose residual is the bearing of one element's point about the axis of the element on `side`.
    pub(super) fn bearing(&self, side: usize, frames: &[Frame; 2], space: Space) -> Row {
        let (own, other) = (&frames[side], &frames[1 - side]);
        let (axis, apart) = (own.pivot(space), other.point - own.point);
        let tangent = axis.cross(apart);
        let squared = tangent.length_squared();
        let force = if squared > VANISHING * VANISHING { tangent / squared } else { DVec3::ZERO };
        let angle = unwrapped(angle_about(axis, own.across, apart), self.windings[side]);
        Row::push(angle, if side == 0 { -force } else { force }, [other.point; 2])
    }

    /// A row whose residual is what a thread, a mesh or a rack holds constant.
    fn transmission(&self, condition: Condition, frames: &[Frame; 2], space: Space) -> Row {
        let [turn, slide] = Coordinate::BOTH.map(|coordinate| self.coordinate(coordinate, frames, space));
        match condition {
            Condition::Mesh => self.bearing(0, frames, space).plus(self.target, self.bearing(1, frames, space)),
            Condition::Roll => slide.plus(self.target, turn),
            _ => slide.plus(-self.target / TAU, turn),
        }
    }

    /// Makes its thread or its teeth engage as the bodies stand.
    pub(super) fn engage(&mut self, space: Space) {
        let is_transmission = |c: &&Condition| matches!(c, Condition::Thread | Condition::Mesh | Condition::Roll);
        if let Some(&condition) = self.conditions.iter().find(is_transmission) {
            self.wind(self.frames, space);
            self.held = self.transmission(condition, &self.frames, space).residual;
        }
    }

    /// Notes its angles at `frames`, so that those up to half a turn further on are read without a jump.
    pub(super) fn wind(&mut self, frames: [Frame; 2], space: Space) {
        self.windings = match self.conditions[..] {
            [Condition::Mesh] => [0, 1].map(|side| self.bearing(side, &frames, space).residual),
            _ => [self.coordinate(Coordinate::Turn, &frames, space).residual, 0.0],
        };
    }

    /// The shortest rotation that takes the second frame, reversed where that is allowed, to the first.
    fn misalignment(&self, e: &Frame, f: &Frame, planar: bool) -> DVec3 {
        let agreement = DVec3::new(e.axis.dot(f.axis), e.across.dot(f.across), e.third().dot(f.third()));
        let signs = |reversible: bool| &[1.0, -1.0][..1 + usize::from(reversible)];
        let sense = itertools::iproduct!(signs(self.reversible[0]), signs(self.reversible[1]))
            .map(|(&axis, &across)| DVec3::new(axis, across, axis * across))
            .map(|sense| {
                sense
                    * self.sense.map_or(DVec3::ONE, |sign| {
                        if planar { DVec3::new(sign, sign, 1.0) } else { DVec3::new(sign, 1.0, sign) }
                    })
            })
            .reduce(|best, sense| if sense.dot(agreement) > best.dot(agreement) { sense } else { best })
            .unwrap_or(DVec3::ONE);
        let from = DMat3::from_cols(f.axis * sense.x, f.across * sense.y, f.third() * sense.z);
        let rotation = DQuat::from_mat3(&(DMat3::from_cols(e.axis, e.across, e.third()) * from.transpose()));
        let (sine, axis) = length_and_direction(rotation.xyz() * rotation.w.signum(), DVec3::ZERO);
        axis * 2.0 * angle_of(sine, rotation.w.abs())
    }

    /// Lines that are not parallel push on each other along their common perpendicular.
    fn skew_gap(&self, e: &Frame, f: &Frame) -> Row {
        let (normal, apart) = (e.axis.cross(f.axis), e.point - f.point);
        let foot = e.point - e.axis * apart.cross(f.axis).dot(normal) / normal.length_squared();
        let away = normal.normalize() * normal.dot(apart).signum();
        Row::push(away.dot(apart) - self.target, away, [foot; 2])
    }
}

/// The angle about a unit `axis` from a vector across it to any other.
fn angle_about(axis: DVec3, from: DVec3, to: DVec3) -> f64 {
    angle_of(axis.dot(from.cross(to)), from.dot(to))
}

/// `angle` and as many whole turns as bring it nearest to `near`.
fn unwrapped(angle: f64, near: f64) -> f64 {
    angle + TAU * ((near - angle) / TAU).round_ties_even()
}

/// The angle from one unit vector to another, and the axis of that turn.
fn angle_between(from: DVec3, to: DVec3, fallback: DVec3) -> (f64, DVec3) {
    let (sine, normal) = length_and_direction(from.cross(to), fallback);
    (angle_of(sine, from.dot(to)), normal)
}

/// `atan2`, which is slow, but for the small angles of parts that are in place. There its series is as exact.
fn angle_of(sine: f64, cosine: f64) -> f64 {
    if sine.abs() >= 5e-3 * cosine {
        return sine.atan2(cosine);
    }
    let tangent = sine / cosine;
    let square = tangent * tangent;
    tangent * (1.0 - square * (1.0 / 3.0 - square * (1.0 / 5.0 - square / 7.0)))
}

fn length_and_direction(vector: DVec3, fallback: DVec3) -> (f64, DVec3) {
    let length = vector.length();
    (length, if length > VANISHING { vector / length } else { fallback })
}
