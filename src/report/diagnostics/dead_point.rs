//! Parts that are still for an instant only, as a ram is at the end of its stroke.

use super::site::{Draft, Site};
use crate::graph::{EdgeIndex, VertexIndex};
use crate::kinematics::RigidGroup;
use crate::report::diagnostic::{Code, Diagnostic};
use crate::report::words::{agree, names, quoted, sentence};

/// The `leaving` vertices move away from the rest of the `group` as soon as the linkage moves.
pub(super) fn diagnose(site: &Site, group: &RigidGroup, leaving: &[VertexIndex]) -> Draft {
    let edges = &site.linkage.edges;
    let sides = || EdgeIndex::all(edges.len()).flat_map(|edge| [(edge, 0), (edge, 1)]);
    let is_among = |vertices: &[VertexIndex], (edge, side): (EdgeIndex, usize)| {
        vertices.binary_search(&edges[edge].ends[side]).is_ok()
    };
    let parts = site.bodies(sides().filter(|&side| is_among(leaving, side)));
    let rest = sides().find(|&side| is_among(&group.vertices, side) && !is_among(leaving, side));
    let (still, are) = (names(parts.len(), parts.iter().map(|(_, body)| body.name())), agree(parts.len(), "is", "are"));
    let base = rest.map(|(edge, side)| edges[edge].bodies[side]);
    let name = quoted(base.map_or("", |body| body.name()));
    // A ram is still relative to its rod in the middle of its stroke, which nobody calls a dead point.
    let message = match base.is_some_and(|body| body.grounded) {
        true => sentence!(
            "{still} {are} at a dead point: still relative to {name} for this instant only, and moving again as soon as \
             the linkage does."
        ),
        false => sentence!("{still} {are} still relative to {name}, but only for this instant of the motion."),
    };
    let is_between = |&edge: &EdgeIndex| {
        [0, 1].iter().all(|&side| is_among(&group.vertices, (edge, side)))
            && is_among(leaving, (edge, 0)) != is_among(leaving, (edge, 1))
    };
    let diagnostic = Diagnostic::new(Code::DeadPoint, message)
        .with_constraints(EdgeIndex::all(edges.len()).filter(is_between).map(|edge| site.linkage.id(edge)))
        .with_bodies(parts.iter().map(|(_, body)| &body.id));
    (sides().find(|&side| is_among(leaving, side)).unwrap_or_default().0, diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn a_ram_at_the_end_of_its_stroke_is_not_called_rigid() {
        let expected = "dead-point:wrist [guide] [ram] 'ram' is at a dead point: still relative to 'ground' for this \
            instant only, and moving again as soon as the linkage does.";
        expect(&slider_crank([30, 0], 100), Code::DeadPoint, &[expected]);
        expect(&slider_crank([30, 0], 100), Code::ContextuallyRigid, &[]);
        expect(&slider_crank([20, 20], 80), Code::DeadPoint, &[]);
    }

    #[test]
    fn a_ram_in_the_middle_of_its_stroke_is_still_only_relative_to_its_rod() {
        let report = report(&slider_crank([0, 30], 80));
        let found = report.diagnostics().find(|found| found.code == Code::DeadPoint).unwrap();
        assert_eq!(found.message, "'ram' is still relative to 'rod', but only for this instant of the motion.");
    }
}
