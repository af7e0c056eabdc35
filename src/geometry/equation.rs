//! The equations of each condition, with their slopes.
//!
//! Residuals are angles and distances themselves, never cosines or squares. So none is flat where it is unmet, and a
//! search can start from faces at right angles or from an angle asked of parallel lines.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DQuat, DVec3};

use super::{
    mate::{Frame, Mate, Side},
    screw::Wrench,
};
use crate::design::{Condition, Space};

/// Shorter than this, a vector has no direction to speak of.
const VANISHING: f64 = 1e-12;

/// One row. The residual grows as the first body turns along `couple` or moves `points[0]` along `force`, and shrinks
/// as the second body does the same with `points[1]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Equation {
    pub(super) residual: f64,
    pub(super) couple: DVec3,
    pub(super) force: DVec3,
    pub(super) points: [DVec3; 2],
}

impl Equation {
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

    pub(super) fn wrench(&self, side: usize) -> Wrench {
        Wrench { moment: self.couple + self.points[side].cross(self.force), force: self.force }
    }
}

impl Condition {
    /// Whether poses can miss it. A bare row has no equation behind it, and a thread may start anywhere.
    pub(super) fn binds_poses(self) -> bool {
        !matches!(self, Self::Thread | Self::AngularRow | Self::BlindRow)
    }
}

impl Mate<'_> {
    /// Emits the equations of one of its conditions, with its elements at `frames`.
    pub(super) fn state(
        &self,
        condition: Condition,
        frames: &[Frame; 2],
        space: Space,
        emit: &mut impl FnMut(Equation),
    ) {
        let [e, f] = frames;
        let planar = space == Space::Planar;
        let points = [e.point, f.point];
        let beside_line = &[f.across, f.third()][..if planar { 1 } else { 2 }];
        let fallback = if planar { DVec3::Z } else { f.across };
        let mut turn_about = |error: DVec3, axes: &[DVec3]| {
            let axes = if planar { &[DVec3::Z] } else { axes };
            axes.iter().for_each(|&axis| emit(Equation::turn(error.dot(axis), axis)));
        };
        match condition {
            Condition::Parallel => {
                let nearer = f.axis * e.axis.dot(f.axis).signum();
                let (angle, normal) = angle_between(nearer, e.axis, fallback);
                turn_about(normal * angle, beside_line);
            }
            Condition::NoTurn => turn_about(self.misalignment(e, f), &DVec3::AXES),
            Condition::Square | Condition::Incline => {
                let (angle, normal) = angle_between(e.axis, f.axis, fallback);
                let incline = Equation::turn(PI / 2.0 - angle, normal);
                emit(if condition == Condition::Square { incline } else { self.to_side(incline) });
            }
            Condition::Angle if planar => {
                let angle = f.axis.cross(e.axis).z.atan2(f.axis.dot(e.axis));
                let equation = self.to_side(Equation::turn(angle, DVec3::Z));
                let residual = equation.residual - TAU * (equation.residual / TAU).round_ties_even();
                emit(Equation { residual, ..equation });
            }
            Condition::Angle => {
                let (angle, normal) = angle_between(f.axis, e.axis, fallback);
                emit(Equation::turn(angle - self.target, normal));
            }
            Condition::SamePoint => {
                let axes = &DVec3::AXES[..if planar { 2 } else { 3 }];
                axes.iter().for_each(|&axis| emit(Equation::push(axis.dot(e.point - f.point), axis, points)));
            }
            Condition::OnLine => {
                beside_line.iter().for_each(|&normal| emit(Equation::offset(e.point, f.point, normal)))
            }
            Condition::OnPlane | Condition::PlaneGap => emit(self.to_side(Equation::offset(e.point, f.point, f.axis))),
            Condition::PointGap => {
                let (length, along) = length_and_direction(e.point - f.point, f.across);
                emit(Equation::push(length - self.target, along, points));
            }
            Condition::LineGap if planar => emit(self.to_side(Equation::offset(e.point, f.point, f.across))),
            Condition::SkewGap if e.axis.cross(f.axis).length() >= self.parallel_below => emit(self.skew_gap(e, f)),
            Condition::LineGap | Condition::SkewGap => {
                let (length, away) = length_and_direction((e.point - f.point).reject_from_normalized(f.axis), f.across);
                emit(Equation::push(length - self.target, away, [e.point; 2]));
            }
            Condition::Thread => {
                emit(Equation { couple: e.axis * -self.target / TAU, ..Equation::push(0.0, e.axis, [e.point; 2]) });
            }
            Condition::InSlot => {
                for normal in [e.third(), e.axis] {
                    emit(Equation::push(normal.dot(e.point - f.point), normal, [f.point; 2]));
                }
            }
            Condition::AngularRow | Condition::BlindRow => {
                let Wrench { moment, force } = self.wrench;
                let scale = (self.wrench.moment_about(e.point).length_squared() + force.length_squared()).sqrt();
                emit(Equation {
                    residual: 0.0,
                    couple: moment / scale,
                    force: force / scale,
                    points: [DVec3::ZERO; 2],
                });
            }
        }
    }

    /// Turns a signed measure into its distance from the target on the mate's side.
    fn to_side(self, measured: Equation) -> Equation {
        let negative = self.side == Side::Negative || (self.side == Side::Nearer && measured.residual < 0.0);
        Equation { residual: measured.residual - if negative { -self.target } else { self.target }, ..measured }
    }

    /// The shortest rotation that takes the second frame, reversed where that is allowed, to the first.
    fn misalignment(&self, e: &Frame, f: &Frame) -> DVec3 {
        let agreement = DVec3::new(e.axis.dot(f.axis), e.across.dot(f.across), e.third().dot(f.third()));
        let signs = |reversible: bool| &[1.0, -1.0][..1 + usize::from(reversible)];
        let sense = itertools::iproduct!(signs(self.reversible[0]), signs(self.reversible[1]))
            .map(|(&axis, &across)| DVec3::new(axis, across, axis * across))
            .fold(DVec3::ONE, |best, sense| if sense.dot(agreement) > best.dot(agreement) { sense } else { best });
        let from = DMat3::from_cols(f.axis * sense.x, f.across * sense.y, f.third() * sense.z);
        let rotation = DQuat::from_mat3(&(DMat3::from_cols(e.axis, e.across, e.third()) * from.transpose()));
        let (sine, axis) = length_and_direction(rotation.xyz() * rotation.w.signum(), DVec3::ZERO);
        axis * 2.0 * sine.atan2(rotation.w.abs())
    }

    /// Lines that are not parallel push on each other along their common perpendicular.
    fn skew_gap(&self, e: &Frame, f: &Frame) -> Equation {
        let (normal, apart) = (e.axis.cross(f.axis), e.point - f.point);
        let foot = e.point - e.axis * apart.cross(f.axis).dot(normal) / normal.length_squared();
        let away = normal.normalize() * normal.dot(apart).signum();
        Equation::push(away.dot(apart) - self.target, away, [foot; 2])
    }
}

/// The angle from one unit vector to another, and the axis of that turn.
fn angle_between(from: DVec3, to: DVec3, fallback: DVec3) -> (f64, DVec3) {
    let (sine, normal) = length_and_direction(from.cross(to), fallback);
    (sine.atan2(from.dot(to)), normal)
}

fn length_and_direction(vector: DVec3, fallback: DVec3) -> (f64, DVec3) {
    let length = vector.length();
    (length, if length > VANISHING { vector / length } else { fallback })
}
