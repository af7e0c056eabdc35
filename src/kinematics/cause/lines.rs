//! Reading dependent lines in space, by Grassmann's line geometry.
//!
//! A line is six numbers, and the family that some lines span is told by its rank and by the screws that do no work
//! on it. Such a screw with no lead is a line that meets them all.

use glam::DVec3;
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::{
    clue::{self, Clue},
    coincidence::{coplanar, meeting, parallel},
    feature::Locus,
    window::Window,
};
use crate::{
    kinematics::{
        placement::{Cause, Reason, Subject},
        reading::{MarkRole, Pattern, Reading},
    },
    model::Mechanism,
    space::Twist,
    tuning::reading::{MOST_DRAWN, RULINGS},
};

/// The family of the clues, if they are lines of one sort and each depends on the others. A ball is all its lines.
pub(super) fn family(mechanism: &Mechanism, clues: &[Clue], slack: f64) -> Option<Cause> {
    let mut features = clues.iter().map(|clue| clue.feature).filter(|feature| feature.subject != Subject::Points);
    // The axes of a loop carry its motion, and lines of action carry its load. Nothing comes of mixing them.
    let pushes = features.next()?.pushes();
    if clues.len() > MOST_DRAWN || features.any(|feature| feature.pushes() != pushes) {
        return None;
    }
    let mut cause = clue::cause(Reason::Other, clues);
    let window = Window::round(mechanism, &cause.edges, slack);
    let loci: Vec<_> = clues.iter().map(|clue| Some(window.inward(clue.feature.locus?))).collect::<Option<_>>()?;
    let lines = Lines { loci: &loci, slack, tolerance: mechanism.tolerance };
    // Where shifting a line would not restore rank, only a family of directions can be the cause.
    let has_places = clues.iter().any(|clue| clue.shift);
    let is_cause = |found: &Found| has_places || (pushes && found.pattern == Pattern::ParallelToPlane);
    let Found { pattern, common } = lines.classify().filter(is_cause)?;

    let is_parallel =
        |line: &Locus, other: &Locus| line.along.zip(other.along).is_some_and(|(a, b)| parallel(a, b, slack));
    let has_parallels = common.iter().any(|line| loci.iter().any(|other| is_parallel(line, other)));
    let role = if pattern == Pattern::Regulus { MarkRole::Constructed } else { MarkRole::Common };
    let marks = clue::marks(clues).chain(common.into_iter().map(|locus| window.outward(locus).mark(role))).collect();
    cause.reason = if pattern == Pattern::Coincidence { Reason::Coplanar } else { Reason::Other };
    cause.reading = Some(Box::new(Reading { has_parallels, ..Reading::new(pattern, marks) }));
    Some(cause)
}

struct Found {
    pattern: Pattern,
    /// The points and lines that show it.
    common: SmallVec<[Locus; 2]>,
}

struct Lines<'a> {
    loci: &'a [Locus],
    slack: f64,
    tolerance: f64,
}

impl Lines<'_> {
    fn classify(&self) -> Option<Found> {
        let basis = self.basis(self.loci.iter());
        let without = |left_out: usize| self.loci[..left_out].iter().chain(&self.loci[left_out + 1..]);
        let is_implied = |index: usize| self.basis(without(index)).len() >= basis.len();
        let lines = self.loci.iter().positions(|locus| locus.along.is_some()).collect_vec();
        if basis.len() == 6 || !lines.iter().copied().all(is_implied) {
            return None;
        }
        let only_lines = lines.len() == self.loci.len();
        match reciprocal(&basis)[..] {
            [screw] => self.complex(screw).filter(|found| only_lines || found.pattern == Pattern::Transversal),
            [first, second] if only_lines => Some(self.congruence(first, second)),
            [_, _, _] if only_lines => self.of_rank_three(),
            _ => None,
        }
    }

    /// An orthonormal basis of their span. Of the ranks that the slack allows, it has the one that stands out most.
    fn basis<'a>(&self, loci: impl Iterator<Item = &'a Locus>) -> Vec<Twist> {
        let mut pivots = orthonormal(loci.flat_map(|&locus| screws(locus)).collect());
        let size = |rank: usize| pivots.get(rank).map_or(0.0, |&(size, _)| size);
        let fall = |&rank: &usize| size(rank - 1) / size(rank).max(self.tolerance);
        let allowed = (1..pivots.len()).filter(|&rank| size(rank) <= self.slack);
        let rank = allowed.max_by(|a, b| fall(a).total_cmp(&fall(b))).unwrap_or(pivots.len());
        pivots.truncate(rank);
        pivots.into_iter().map(|(_, screw)| screw).collect()
    }

    /// The axis of a screw, if it is not at infinity, and every line meets it or is parallel to it.
    fn transversal(&self, screw: Twist) -> Option<Locus> {
        let line = self.axis(screw)?;
        let (own, reach) = (screws(line)[0], line.point.length().max(1.0));
        let mut all = self.loci.iter().flat_map(|&locus| screws(locus));
        all.all(|other| work(own, other).abs() <= self.slack * reach).then_some(line)
    }

    fn axis(&self, screw: Twist) -> Option<Locus> {
        let point = screw.angular.cross(screw.linear) / screw.angular.length_squared();
        let is_finite = screw.angular.length() > self.slack * screw.magnitude();
        is_finite.then(|| Locus { point, along: Some(screw.angular.normalize()) })
    }

    /// Whether a screw is a slide at right angles to every line.
    fn is_across(&self, screw: Twist) -> bool {
        let normal = screw.linear.normalize_or_zero();
        let is_square = |locus: &Locus| locus.along.is_some_and(|along| along.dot(normal).abs() <= self.slack);
        self.axis(screw).is_none() && self.loci.iter().all(is_square)
    }

    fn complex(&self, screw: Twist) -> Option<Found> {
        Some(match self.transversal(screw) {
            Some(line) => Found { pattern: Pattern::Transversal, common: smallvec![line] },
            None if self.is_across(screw) => Found { pattern: Pattern::ParallelToPlane, common: smallvec![] },
            None => Found { pattern: Pattern::Complex, common: smallvec![self.axis(screw)?] },
        })
    }

    /// The screws with no lead in a pencil are the roots of a quadratic: two, one, none, or all of them.
    fn congruence(&self, first: Twist, second: Twist) -> Found {
        let (a, b, c) = (work(first, first), work(first, second), work(second, second));
        let (sine, cosine) = ((2.0 * b).atan2(a - c) / 2.0).sin_cos();
        let [high, low] = [first * cosine + second * sine, second * cosine - first * sine];
        let [most, least] = [high, low].map(|screw| work(screw, screw));
        let found = if most.max(-least) <= self.slack {
            let pencil = [first, second, first + second, first - second];
            let centre =
                meeting(&pencil.into_iter().filter_map(|screw| self.transversal(screw)).collect_vec(), self.slack);
            centre
                .map(|point| Found { pattern: Pattern::PlaneOrPoint, common: smallvec![Locus { point, along: None }] })
        } else if most.min(-least) > self.slack {
            let roots = [1.0, -1.0].map(|sign| high * (-least).sqrt() + low * (sign * most.sqrt()));
            let common: SmallVec<_> = roots.iter().filter_map(|&root| self.transversal(root)).collect();
            match (common.len(), roots.iter().any(|&root| self.is_across(root))) {
                (2, _) => Some(Found { pattern: Pattern::TwoTransversals, common }),
                (1, true) => Some(Found { pattern: Pattern::TransversalAndPlane, common }),
                _ => None,
            }
        } else {
            None
        };
        found.unwrap_or(Found { pattern: Pattern::Congruence, common: smallvec![] })
    }

    /// Lines through one point have been ruled out. Of the rest, those in a plane all meet, and those of a regulus never do.
    fn of_rank_three(&self) -> Option<Found> {
        if coplanar(self.loci, self.slack) {
            return Some(Found { pattern: Pattern::Coincidence, common: smallvec![] });
        }
        let lines = self.loci.iter().map(|&locus| screws(locus)[0]).collect_vec();
        let meet = |a: Twist, b: Twist| work(a, b).abs() <= self.slack;
        let Some([a, b]) = lines.iter().copied().array_combinations().find(|&[a, b]| meet(a, b)) else {
            return Some(Found { pattern: Pattern::Regulus, common: self.rulings() });
        };
        // The pencil of two lines that meet has one line that meets a third, and that is the one to be shared.
        let third = *lines.iter().find(|&&line| !meet(a, line) && !meet(b, line))?;
        let shared = self.transversal(a * work(b, third) - b * work(a, third))?;
        Some(Found { pattern: Pattern::TwoPencils, common: smallvec![shared] })
    }

    /// Lines of the surface's other family, through points along the first line.
    fn rulings(&self) -> SmallVec<[Locus; 2]> {
        let [first, second, third] = [0, 1, 2].map(|index| screws(self.loci[index])[0]);
        let ruling = |index: usize| {
            let point =
                first.angular.cross(first.linear) + first.angular * (2.0 * index as f64 / (RULINGS - 1) as f64 - 1.0);
            // A line's velocity at a point is normal to the plane through both.
            let along = second.velocity_at(point).cross(third.velocity_at(point)).try_normalize()?;
            self.transversal(Twist::through(point, along, DVec3::ZERO)).map(|line| Locus { point, ..line })
        };
        (0..RULINGS).filter_map(ruling).collect()
    }
}

/// A line as a turn about it, or three lines through a point.
fn screws(Locus { point, along }: Locus) -> SmallVec<[Twist; 3]> {
    let directions = along.as_ref().map_or(&DVec3::AXES[..], std::slice::from_ref);
    directions.iter().map(|&direction| Twist::through(point, direction, DVec3::ZERO)).collect()
}

/// The work of one screw, as a load, on the other. For two lines it is zero just when they are in one plane.
fn work(a: Twist, b: Twist) -> f64 {
    a.angular.dot(b.linear) + a.linear.dot(b.angular)
}

fn without(screw: Twist, unit: Twist) -> Twist {
    screw - unit * (screw.angular.dot(unit.angular) + screw.linear.dot(unit.linear))
}

/// Gram–Schmidt, largest first: up to six screws of magnitude 1, each with the size that it had.
fn orthonormal(mut screws: Vec<Twist>) -> Vec<(f64, Twist)> {
    let mut pivots = Vec::new();
    while pivots.len() < 6
        && let Some(largest) = screws.iter().position_max_by(|a, b| a.magnitude().total_cmp(&b.magnitude()))
    {
        let screw = screws.swap_remove(largest);
        let unit = screw * screw.magnitude().max(f64::MIN_POSITIVE).recip();
        screws.iter_mut().for_each(|other| *other = without(*other, unit));
        pivots.push((screw.magnitude(), unit));
    }
    pivots
}

/// An orthonormal basis of the screws that do no work on those of an orthonormal basis.
fn reciprocal(basis: &[Twist]) -> Vec<Twist> {
    let swapped = |screw: Twist| Twist { angular: screw.linear, linear: screw.angular };
    let turns = DVec3::AXES.map(|angular| Twist { angular, linear: DVec3::ZERO });
    let rests = turns.into_iter().chain(turns.map(swapped)).map(|screw| basis.iter().copied().fold(screw, without));
    orthonormal(rests.collect()).into_iter().take(6 - basis.len()).map(|(_, screw)| swapped(screw)).collect()
}
