//! Whether directions, points and lines meet a coincidence, to within `slack`.

use glam::{DMat3, DVec3};

use super::feature::Locus;

pub(super) fn parallel(a: DVec3, b: DVec3, slack: f64) -> bool {
    a.cross(b).length_squared() <= slack * slack
}

impl Locus {
    fn distance_to(self, point: DVec3) -> f64 {
        let apart = point - self.point;
        self.along.map_or(apart, |along| apart.reject_from_normalized(along)).length()
    }
}

/// The directions of the lines, and the steps from the first locus to the others.
fn spanning(loci: &[Locus]) -> impl Iterator<Item = DVec3> + Clone {
    let steps = loci.iter().map(|locus| locus.point - loci[0].point);
    loci.iter().filter_map(|locus| locus.along).chain(steps)
}

fn longest(vectors: impl Iterator<Item = DVec3>) -> DVec3 {
    vectors
        .fold(DVec3::ZERO, |best, vector| if vector.length_squared() > best.length_squared() { vector } else { best })
}

/// The line that they are all on. Any two points are on a line, which is no coincidence.
pub(super) fn carrier(loci: &[Locus], slack: f64) -> Option<Locus> {
    let span = longest(spanning(loci));
    let needed = if loci.iter().any(|locus| locus.along.is_some()) { 2 } else { 3 };
    (loci.len() >= needed && span.length() > slack && spanning(loci).all(|v| parallel(v, span.normalize(), slack)))
        .then(|| Locus { point: loci[0].point, along: Some(span.normalize()) })
}

/// The point nearest to all of them, if it is on each.
pub(super) fn meeting(loci: &[Locus], slack: f64) -> Option<DVec3> {
    let (mut normal, mut target) = (DMat3::ZERO, DVec3::ZERO);
    for locus in loci {
        let along = locus.along.unwrap_or(DVec3::ZERO);
        let across = DMat3::IDENTITY - DMat3::from_cols(along * along.x, along * along.y, along * along.z);
        (normal, target) = (normal + across, target + across * locus.point);
    }
    let point = (normal.determinant() > slack * slack).then(|| normal.inverse() * target)?;
    loci.iter().all(|locus| locus.distance_to(point) <= slack * point.distance(locus.point).max(1.0)).then_some(point)
}

pub(super) fn coplanar(loci: &[Locus], slack: f64) -> bool {
    let points = loci.iter().map(|locus| 1 + usize::from(locus.along.is_some())).sum::<usize>();
    points > 3 && in_one_plane(spanning(loci), slack)
}

pub(super) fn in_one_plane(mut vectors: impl Iterator<Item = DVec3> + Clone, slack: f64) -> bool {
    let first = longest(vectors.clone());
    let normal = longest(vectors.clone().map(|vector| vector.cross(first))).normalize_or_zero();
    vectors.all(|vector| vector.dot(normal).abs() <= slack)
}
