//! Naming the coincidence among the constraints whose placing matters, most specific first.

use std::cell::OnceCell;

use glam::DVec3;
use itertools::Itertools;
use smallvec::smallvec;

use super::{
    centres::construct,
    clue::{self, Clue, Clues, cause, directions, loci},
    coincidence::{carrier, coplanar, in_one_plane, meeting, parallel},
    evidence::{Evidence, Suspect},
    feature::{Feature, Locus},
    give::give,
    lines::family,
};
use crate::{
    design::Space,
    kinematics::{
        freedom::Freedom,
        placement::{Cause, Reason, Subject},
        reading::{MarkRole, Pattern, Reading},
    },
    model::Mechanism,
    tuning::{motion::MOST_DIRECTIONS, reading::MOST_DRAWN},
};

struct Reader<'a> {
    evidence: &'a Evidence<'a>,
    mechanism: &'a Mechanism,
    slack: f64,
}

pub(super) fn read(evidence: &Evidence, suspects: &[Suspect], slack: f64, emit: &mut impl FnMut(Cause)) {
    let mechanism = evidence.mechanism;
    let reader = Reader { evidence, mechanism, slack };
    let clue = |&Suspect { edge, tilt, shift }: &Suspect| Clue {
        edges: smallvec![edge],
        side: 0,
        feature: Feature::of(&mechanism.constraints[edge], mechanism),
        tilt,
        shift,
    };
    let clues: Clues = suspects.iter().map(clue).collect();
    let planar = mechanism.space == Space::Planar;
    let linked = OnceCell::new();
    let linked = || linked.get_or_init(|| reader.linked(&clues));
    let found = reader.of_all(&clues, planar).or_else(|| reader.of_links(linked(), planar));
    let found = found.or_else(|| match planar {
        true => construct(evidence, suspects.iter().map(|suspect| suspect.edge).collect(), DVec3::Z, slack),
        false => family(mechanism, linked(), slack),
    });
    let found = found.or_else(|| reader.of_some(&clues)).unwrap_or_else(|| unread(linked()));
    // Directions that are just parallel may be half of the story.
    let is_plain = found.reading.as_ref().is_none_or(|reading| reading.pattern == Pattern::Coincidence);
    if found.reason == Reason::Parallel && is_plain {
        let rest: Clues = clues.iter().filter(|clue| !found.edges.contains(&clue.edges[0])).cloned().collect();
        let second = match reader.largest_parallel_class(&rest) {
            class if class.len() > 1 => Some(cause(Reason::Parallel, &class)),
            _ if rest.is_empty() && !planar => reader.seen_along_axes(&clues),
            _ => None,
        };
        second.into_iter().for_each(|second| emit(reader.complete(second, linked)));
    }
    emit(reader.complete(found, linked));
}

/// A cause that only its motion and its stress can describe.
fn unread(clues: &[Clue]) -> Cause {
    Cause { reading: Some(Box::new(Reading::new(Pattern::None, Vec::new()))), ..cause(Reason::Other, clues) }
}

/// A coincidence with its points and lines, and the one that they have in common.
fn drawn(reason: Reason, clues: &[Clue], pattern: Pattern, common: Option<Locus>) -> Cause {
    let marks = || clue::marks(clues).chain(common.map(|locus| locus.mark(MarkRole::Common))).collect();
    let found = cause(reason, clues);
    // Axes that are parallel or in line are in every machine, and are their own picture.
    let is_plain = matches!(reason, Reason::Parallel | Reason::Collinear)
        && clues.iter().any(|clue| clue.feature.subject != Subject::Points && !clue.feature.pushes());
    let reading = (!is_plain && clues.len() <= MOST_DRAWN).then(|| Box::new(Reading::new(pattern, marks())));
    // A guide in the plane shows its own line, but it is the line along which it pushes that meets others.
    let is_of_guides = reason != Reason::Parallel && found.subject == Subject::Axes && clues[0].feature.pushes();
    Cause { reading, subject: if is_of_guides { Subject::Lines } else { found.subject }, ..found }
}

impl Reader<'_> {
    /// Takes a reading's marks to the world, and adds the motion and the stress where the reason is not plain.
    fn complete<'c>(&self, mut cause: Cause, linked: impl Fn() -> &'c Clues) -> Cause {
        let (Some(reading), scale) = (&mut cause.reading, &self.mechanism.scale) else { return cause };
        reading.marks.iter_mut().for_each(|mark| mark.point = scale.origin + mark.point * scale.unit);
        if !matches!(reading.pattern, Pattern::Coincidence | Pattern::FlatPencil) {
            let is_own = |clue: &&Clue| cause.edges.binary_search(&clue.edges[0]).is_ok();
            reading.give = give(self.evidence, &linked().iter().filter(is_own).cloned().collect_vec());
        }
        for freedom in reading.give.iter().flat_map(|give| &give.slip).flat_map(|slip| &slip.freedoms) {
            if let &Freedom::Turn { point, direction, .. } = freedom {
                let along = (self.mechanism.space == Space::Spatial).then_some(direction);
                reading.marks.push(Locus { point, along }.mark(MarkRole::Motion));
            }
        }
        cause
    }

    /// A coincidence that every clue meets.
    fn of_all(&self, clues: &[Clue], planar: bool) -> Option<Cause> {
        if clues.len() < 2 {
            return None;
        }
        let loci = loci(clues);
        if let Some(line) = loci.as_ref().and_then(|loci| carrier(loci, self.slack)) {
            return Some(drawn(Reason::Collinear, clues, Pattern::Coincidence, Some(line)));
        }
        // In space it takes four lines through a point to depend on each other, or three that are in a plane too.
        let pattern = || {
            let lines: Option<Vec<_>> =
                clues.iter().map(|clue| clue.feature.locus.filter(|_| clue.feature.pushes())).collect();
            let is_flat = !planar && lines.is_some_and(|lines| lines.len() > 2 && coplanar(&lines, self.slack));
            if is_flat { Pattern::FlatPencil } else { Pattern::Coincidence }
        };
        if self.largest_parallel_class(clues).len() == clues.len() {
            return Some(drawn(Reason::Parallel, clues, pattern(), None));
        }
        // Any two lines of a plane meet.
        let loci = loci.filter(|loci| loci.len() > 2 || !planar || loci.iter().any(|locus| locus.along.is_none()))?;
        let point = meeting(&loci, self.slack)?;
        Some(drawn(Reason::Concurrent, clues, pattern(), Some(Locus { point, along: None })))
    }

    /// The same among clues of which some are links.
    fn of_links(&self, linked: &[Clue], planar: bool) -> Option<Cause> {
        let has_links = linked.iter().any(|clue| clue.edges.len() > 1);
        has_links.then(|| self.of_all(linked, planar).or_else(|| self.perpendicular(linked)))?
    }

    /// The clues, with each part that hangs between just two of them taken as a bar.
    fn linked(&self, clues: &[Clue]) -> Clues {
        let parts = self.evidence.parts();
        let part = |index: usize, side: usize| {
            parts.find(self.mechanism.constraints[clues[index].edges[0]].ends[side].index())
        };
        let sides = (0..clues.len()).cartesian_product(0..2).map(|(index, side)| (part(index, side), index, side));
        let (mut linked, mut is_used) = (Clues::new(), vec![false; clues.len()]);
        for on_part in sides.sorted_unstable().collect_vec().chunk_by(|a, b| a.0 == b.0) {
            if let &[(_, i, side), (_, j, _)] = on_part
                && !(is_used[i] || is_used[j])
                && let Some(feature) = self.link(clues[i].feature, clues[j].feature)
            {
                let edges = smallvec![clues[i].edges[0], clues[j].edges[0]];
                linked.push(Clue { edges, side, feature, tilt: true, shift: true });
                (is_used[i], is_used[j]) = (true, true);
            }
        }
        linked.extend(clues.iter().zip(is_used).filter(|(_, used)| !used).map(|(clue, _)| clue.clone()));
        linked
    }

    /// The line along which a body pushes, if it is between two pins or, in 2D, between a pin and a slide.
    fn link(&self, a: Feature, b: Feature) -> Option<Feature> {
        let pin = |feature: Feature| feature.locus.filter(|locus| locus.along.is_none()).map(|locus| locus.point);
        let slide = |feature: Feature| {
            feature.direction.filter(|_| feature.locus.is_none() && self.mechanism.space == Space::Planar)
        };
        let (point, along) = match (pin(a), pin(b)) {
            (Some(from), Some(to)) => (from, to - from),
            (from, to) => (from.or(to)?, slide(a).or(slide(b))?.cross(DVec3::Z)),
        };
        (along.length() > self.slack).then(|| Feature::line(point, along.normalize(), Subject::Links))
    }

    /// Weaker coincidences, and those that only some of the clues meet.
    fn of_some(&self, clues: &[Clue]) -> Option<Cause> {
        let class = self.largest_parallel_class(clues);
        let by_direction = clues.iter().all(|clue| !clue.shift);
        let in_a_plane = match loci(clues) {
            _ if self.mechanism.space == Space::Planar => false,
            Some(loci) => coplanar(&loci, self.slack),
            None => directions(clues)
                .is_some_and(|all| by_direction && all.len() > 2 && in_one_plane(all.iter().copied(), self.slack)),
        };
        match class.len() {
            3.. if by_direction => Some(cause(Reason::Parallel, &class)),
            ..2 if in_a_plane && by_direction => {
                Some(Cause { subject: Subject::Directions, ..cause(Reason::Coplanar, clues) })
            }
            _ if in_a_plane && !by_direction => Some(drawn(Reason::Coplanar, clues, Pattern::Coincidence, None)),
            2.. if by_direction => Some(cause(Reason::Parallel, &class)),
            _ => self.perpendicular(clues).filter(|_| by_direction || clues.len() == 2),
        }
    }

    /// One direction is at right angles to all that are not parallel to it.
    fn perpendicular(&self, clues: &[Clue]) -> Option<Cause> {
        let all = directions(clues).filter(|_| clues.iter().any(|clue| clue.tilt))?;
        let is_square = |a: DVec3, b: DVec3| a.dot(b).abs() <= self.slack;
        let is_axis = |&a: &DVec3| {
            all.iter().any(|&b| is_square(a, b)) && all.iter().all(|&b| is_square(a, b) || parallel(a, b, self.slack))
        };
        all.iter().any(is_axis).then(|| cause(Reason::Perpendicular, clues))
    }

    /// Parallel axes make a flat mechanism, which may be in a special position of its own.
    fn seen_along_axes(&self, clues: &[Clue]) -> Option<Cause> {
        let axis = clues[0].feature.direction?;
        let level = clues.iter().find_map(|clue| clue.feature.locus)?.point;
        let flatten = |clue: &Clue| {
            let Locus { point, along } = clue.feature.locus?;
            let point = level + (point - level).reject_from_normalized(along?);
            Some(Clue { feature: Feature::point(point), ..clue.clone() })
        };
        let flat: Clues = clues.iter().filter(|clue| clue.shift).map(flatten).collect::<Option<_>>()?;
        if flat.is_empty() {
            return None;
        }
        let subject = cause(Reason::Other, clues).subject;
        Some(match self.of_all(&flat, true).or_else(|| self.of_links(&self.linked(&flat), true)) {
            Some(found @ Cause { reason: Reason::Collinear, .. }) => {
                Cause { reason: Reason::Coplanar, subject, ..found }
            }
            Some(Cause { edges, subject: Subject::Points, .. }) => Cause::new(Reason::Collinear, edges, subject),
            Some(of_links) => of_links,
            None => {
                let edges = flat.iter().map(|clue| clue.edges[0]).collect();
                construct(self.evidence, edges, axis, self.slack).unwrap_or_else(|| unread(&flat))
            }
        })
    }

    /// The most clues that point one way, if tilting one of them would restore rank.
    fn largest_parallel_class(&self, clues: &[Clue]) -> Clues {
        let along = |way: DVec3| {
            clues.iter().filter(move |c| c.feature.direction.is_some_and(|d| parallel(d, way, self.slack)))
        };
        let mut best = (0, None);
        for way in clues.iter().filter(|clue| clue.tilt).filter_map(|clue| clue.feature.direction).take(MOST_DIRECTIONS)
        {
            best = std::cmp::max_by_key((along(way).count(), Some(way)), best, |&(count, _)| count);
            if 2 * best.0 >= clues.len() {
                break;
            }
        }
        best.1.into_iter().flat_map(along).cloned().collect()
    }
}
