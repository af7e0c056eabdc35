//! Geometry that is close to a special position.

use super::cause::Told;
use super::site::{Draft, Site};
use crate::kinematics::{Near, Placement};
use crate::report::diagnostic::Code;
use crate::report::reading::Reading;
use crate::report::words::{measure, rounded, sentence};

pub(super) fn diagnose(site: &Site, &Near { ref cause, distance }: &Near, placement: &Placement) -> Draft {
    let told = Told { linkage: site.linkage, placement, cause, exact: false };
    let (coincidence, details, degrees) =
        (told.coincidence(), told.details(), measure(rounded(distance.to_degrees(), 2)));
    let message = sentence!(
        "{coincidence} (about {degrees}° off), so the parts are barely held and small errors grow large.{details} \
         Make it exact if it is meant, or move further from it."
    );
    let (edge, mut diagnostic) = site.draft(Code::NearSingular, &cause.edges, message);
    diagnostic.reason = Some(cause.reason);
    diagnostic.reading = Reading::of(site.linkage, cause, placement);
    diagnostic.distance = Some(distance);
    (edge, diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn bars_that_are_nearly_parallel_are_a_warning() {
        let bars = [("p", 0.0, [0.0, 10.0]), ("q", 5.0, [5.001, 4.0]), ("r", 10.0, [10.0, 10.0])];
        let bars = bars.map(|(id, from, to)| bar(&format!("{id} point-point-distance ground plate"), [from, 0.0], to));
        let report = report(&design(2, bars));
        let [found] = &report.diagnostics[..] else { panic!("{report:?}") };
        assert_eq!((found.code, found.constraints.len()), (Code::NearSingular, 3));
        assert!(found.distance.is_some_and(|distance| (1e-5..1e-3).contains(&distance)), "{found:?}");
        assert!(
            found.message.starts_with("Bars 'p', 'q' and 'r' have nearly parallel lines of action (about 0.01"),
            "{found:?}"
        );
        assert_eq!(report.summary, "fully defined; close to a special position");
    }
}
