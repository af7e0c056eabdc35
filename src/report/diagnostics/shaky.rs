//! Freedoms that last only for an instant.

use itertools::Itertools;

use super::site::{Draft, Site};
use crate::kinematics::Placement;
use crate::report::diagnostic::Code;
use crate::report::words::{agree, all_titled, freedoms, sentence};

pub(super) fn diagnose(site: &Site, placement: &Placement, count: usize) -> Draft {
    let repeats = placement.redundant.iter().chain(&placement.redundant_couplings);
    let locking = repeats.filter(|repeat| placement.locking.contains(&repeat.edge));
    let edges = locking.flat_map(|repeat| repeat.circuit.iter().flatten().chain([&repeat.edge])).copied();
    let edges = edges.sorted_unstable().dedup().collect_vec();
    let message = sentence!(
        "{} {} only for an instant: {} let the parts start to move from this pose, and then hold them. \
         The real parts will have a little play there, and no travel.",
        freedoms(count),
        agree(count, "lasts", "last"),
        all_titled(site.linkage, &edges),
    );
    let (edge, mut diagnostic) = site.draft(Code::Shaky, &edges, message);
    diagnostic.lost = count;
    (edge, diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::report::fixtures::*;

    #[test]
    fn parallel_cranks_move_only_if_they_are_equally_long() {
        let figures = |middle| {
            let report = report(&coupled_wheels([20, 30], middle));
            (report.dof, report.placed.unwrap().finite_dof, report.summary.contains("freedom, but only for an instant"))
        };
        assert_eq!([figures([20, 30]), figures([30, 45])], [(1, Some(1), false), (1, Some(0), true)]);
    }

    #[test]
    fn a_flat_parallelogram_has_one_freedom_on_each_branch() {
        let corners = [("a ground crank", 0), ("b crank rod", 30), ("c rod rocker", 130), ("d rocker ground", 100)];
        let hinge = |(ends, x): (&str, i32)| mate(&ends.replacen(' ', " revolute ", 1), [x, 0, 0], Z);
        let placed = report(&design(3, corners.map(hinge))).placed.unwrap();
        assert_eq!((placed.dof, placed.finite_dof), (2, Some(1)));
    }
}
