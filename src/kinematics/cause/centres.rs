//! Reading a flat mechanism: find the factor that vanishes, factorise it, and carry the construction out.

use glam::DVec3;
use itertools::Itertools;
use smallvec::SmallVec;

use super::{evidence::Evidence, feature::Locus, window::Window};
use crate::{
    factor::{Incidence, Minor, Step, factors},
    graph::EdgeIndex,
    kinematics::{
        construction::{Construction, Origin},
        placement::{Cause, Reason, Subject},
        reading::{Mark, MarkRole, Pattern, Reading},
    },
    linalg::reduce_rows,
    model::Mechanism,
    pebble::{Game, Row},
    progress::Monitor,
    tuning::reading::{MOST_FACTORED, MOST_LOADED},
};

/// The construction that holds among `suspects`, which are ascending, as the mechanism is seen along `axis`.
pub(super) fn construct(evidence: &Evidence, suspects: Vec<EdgeIndex>, axis: DVec3, slack: f64) -> Option<Cause> {
    let loaded = evidence.loaded().take(MOST_LOADED + 1).collect_vec();
    if suspects.len() > MOST_FACTORED || loaded.len() > MOST_LOADED {
        return None;
    }
    let (mechanism, across) = (evidence.mechanism, axis.any_orthonormal_vector());
    let window = Window::round(mechanism, &suspects, slack);
    let plane = Plane { window, axes: [across, axis.cross(across), axis], slack };
    let rows = loaded.iter().flat_map(|&edge| plane.rows(mechanism, edge)).collect_vec();

    let minor = factor_of(&rows, &suspects)?;
    let own = minor.rows.iter().map(|row| rows[row.index()]).collect_vec();
    let mut construction = Construction::of(&minor, own.iter().map(|row| row.origin).collect())?;
    let values = plane.carry_out(&construction.cayley.steps, &own)?;
    let incidence = construction.cayley.incidence;
    let common = plane.common(incidence, &values)?;

    let is_far = |&step: &usize| plane.point(values[step]).is_none();
    construction.at_infinity = (0..values.len()).filter(is_far).collect();
    construction.meets_at_infinity = plane.point(common).is_none();
    let reason = match (construction.is_square(), incidence) {
        (Some(true), _) => Reason::Perpendicular,
        (Some(false), _) => Reason::Parallel,
        (None, Incidence::Concurrent(_)) if construction.meets_at_infinity => Reason::Parallel,
        (None, Incidence::Concurrent(_)) => Reason::Concurrent,
        (None, _) => Reason::Collinear,
    };
    let marks = plane.marks(&construction, &values, common);
    let reading = Reading { construction: Some(construction), ..Reading::new(Pattern::Construction, marks) };
    Some(Cause { reading: Some(Box::new(reading)), ..Cause::new(reason, suspects, Subject::InstantCentres) })
}

/// A row as it acts in the plane.
#[derive(Clone, Copy)]
struct Flat {
    origin: Origin,
    /// Its ends are vertices of the mechanism.
    row: Row,
    /// In homogeneous coordinates, of length 1.
    line: DVec3,
}

/// The irreducible factor that has a blind row of each suspect. Only those of a vanishing factor can restore rank.
fn factor_of(rows: &[Flat], suspects: &[EdgeIndex]) -> Option<Minor> {
    let vertices = rows.iter().flat_map(|flat| flat.row.ends).sorted_unstable().dedup().collect_vec();
    let renumbered = |&Flat { row, .. }: &Flat| Row {
        ends: row.ends.map(|end| vertices.partition_point(|&other| other < end) as u32),
        ..row
    };
    let game = Game::play(1, 2, vertices.len(), rows.iter().map(renumbered));
    let has = |minor: &Minor, edge| {
        minor.rows.iter().map(|row| rows[row.index()]).any(|flat| flat.origin.edge == edge && !flat.row.angular)
    };
    let mut minors = factors(&game, &Monitor::default()).ok()?.into_iter().map(|factor| factor.minor);
    minors.find(|minor| suspects.iter().all(|&edge| has(minor, edge)))
}

/// The projective plane across the last of `axes`. Its points and lines are vectors of length 1.
struct Plane {
    window: Window,
    axes: [DVec3; 3],
    slack: f64,
}

impl Plane {
    /// A basis of what a constraint holds in the plane, with its angular row first.
    fn rows(&self, mechanism: &Mechanism, edge: EdgeIndex) -> SmallVec<[Flat; 3]> {
        let (constraint, mut numbers) = (&mechanism.constraints[edge], SmallVec::<[f64; 18]>::new());
        mechanism.wrenches(constraint, |wrench| {
            let (wrench, [x, y, z]) = (self.window.wrench(wrench), self.axes);
            let size = wrench.magnitude_about(DVec3::ZERO).max(f64::MIN_POSITIVE);
            numbers.extend([wrench.force.dot(y), -wrench.force.dot(x), -wrench.moment.dot(z)].map(|n| n / size));
        });
        let blind = reduce_rows(&mut numbers, 3, 0, 0..2, self.slack);
        let all = reduce_rows(&mut numbers, 3, blind, 2..3, self.slack);
        let origin = Origin::new(edge, blind, &constraint.conditions, mechanism.space);
        let flat = |index: usize| Flat {
            origin,
            row: Row { ends: constraint.ends.map(|end| end.index() as u32), angular: index >= blind },
            line: DVec3::from_slice(&numbers[3 * index..]).normalize(),
        };
        (0..all).rev().map(flat).collect()
    }

    /// The point on two lines, or the line through two points, unless the two are one.
    fn cross(&self, a: DVec3, b: DVec3) -> Option<DVec3> {
        Some(a.cross(b)).filter(|cross| cross.length() > self.slack).map(DVec3::normalize)
    }

    fn carry_out(&self, steps: &[Step], rows: &[Flat]) -> Option<Vec<DVec3>> {
        let mut values = Vec::<DVec3>::new();
        for &step in steps {
            values.push(match step {
                Step::Line(row) => rows[row].line,
                Step::Pin(row) => rows[row].line.cross(rows[row + 1].line).try_normalize()?,
                Step::Direction(line) => self.cross(values[line], DVec3::Z)?,
                Step::Crossing(a, b) | Step::Join(a, b) => self.cross(values[a], values[b])?,
            });
        }
        Some(values)
    }

    /// The line or the point that the last steps have in common, if the incidence holds.
    fn common(&self, incidence: Incidence, values: &[DVec3]) -> Option<DVec3> {
        let (common, gap) = match incidence {
            Incidence::On([point, line]) => (values[line], values[point].dot(values[line])),
            Incidence::Parallel([a, b]) => (DVec3::Z, values[a].cross(values[b]).length()),
            Incidence::Collinear(steps) | Incidence::Concurrent(steps) => {
                let [a, b, c] = steps.map(|step| values[step]);
                let crosses = [a.cross(b), b.cross(c), c.cross(a)].into_iter();
                let common = crosses.max_by(|x, y| x.length().total_cmp(&y.length()))?.try_normalize()?;
                (common, [a, b, c].map(|value| value.dot(common).abs()).into_iter().fold(0.0, f64::max))
            }
        };
        (gap.abs() <= self.slack).then_some(common)
    }

    fn spatial(&self, vector: DVec3) -> DVec3 {
        self.axes[0] * vector.x + self.axes[1] * vector.y
    }

    /// Nothing for a point at infinity.
    fn point(&self, point: DVec3) -> Option<Locus> {
        let locus = Locus { point: self.spatial(point / point.z), along: None };
        (point.z.abs() > self.slack).then(|| self.window.outward(locus))
    }

    /// Nothing for the line at infinity.
    fn line(&self, line: DVec3) -> Option<Locus> {
        let (normal, size) = (self.spatial(line), line.truncate().length());
        let locus = Locus { point: normal * -line.z / (size * size), along: Some(self.axes[2].cross(normal) / size) };
        (size > self.slack).then(|| self.window.outward(locus))
    }

    fn marks(&self, construction: &Construction, values: &[DVec3], common: DVec3) -> Vec<Mark> {
        let steps = &construction.cayley.steps;
        let mark = |(index, (&step, &value)): (usize, (&Step, &DVec3))| {
            let (role, locus) = match step {
                // Where such a line is does not matter.
                _ if steps.contains(&Step::Direction(index)) && matches!(step, Step::Line(_)) => return None,
                Step::Line(_) => (MarkRole::Given, self.line(value)),
                Step::Pin(_) => (MarkRole::Given, self.point(value)),
                Step::Join(..) => (MarkRole::Constructed, self.line(value)),
                Step::Crossing(..) | Step::Direction(_) => (MarkRole::Constructed, self.point(value)),
            };
            let label = matches!(step, Step::Crossing(..)).then(|| construction.label(index));
            Some(Mark { label, edges: construction.behind(index), ..locus?.mark(role) })
        };
        let common = match construction.cayley.incidence {
            Incidence::Concurrent(_) => self.point(common),
            _ => self.line(common),
        };
        let marks = steps.iter().zip(values).enumerate().filter_map(mark);
        marks.chain(common.map(|locus| locus.mark(MarkRole::Common))).collect()
    }
}
