//! Geometry that is close to a special position.

use super::special_position::coincidence;
use super::{Draft, Site};
use crate::analysis::Code;
use crate::analysis::words::{measure, rounded, sentence};
use crate::geometry::Near;

pub(super) fn diagnose(site: &Site, &Near { ref cause, distance }: &Near) -> Draft {
    let (coincidence, degrees) =
        (coincidence(site.linkage, cause, "nearly "), measure(rounded(distance.to_degrees(), 2)));
    let message = sentence!(
        "{coincidence} (about {degrees}° off), so the parts are barely held and small errors grow large. \
         Make it exact if it is meant, or move further from it."
    );
    let (joint, mut diagnostic) = site.draft(Code::NearSingular, &cause.joints, message);
    diagnostic.reason = Some(cause.reason);
    diagnostic.distance = Some(distance);
    (joint, diagnostic)
}
