//! Geometry that leaves freedom where counting predicts none.

use super::cause::Told;
use super::site::{Draft, Site};
use crate::kinematics::{Cause, Placement};
use crate::report::diagnostic::Code;
use crate::report::reading::Reading;
use crate::report::words::{agree, freedoms, quoted, sentence};

pub(super) fn diagnose(site: &Site, cause: &Cause, placement: &Placement, generic_rank: usize) -> Draft {
    let linkage = site.linkage;
    let told = Told { linkage, placement, cause, exact: true };
    let coincidence = told.coincidence();
    let unconstrained = linkage.space.freedoms() * (linkage.vertices - 1);
    let (kept, counted) = (freedoms(unconstrained - placement.rank), unconstrained - generic_rank);
    // The block's figures belong to a cause only when nothing else has a share in them.
    let message = if placement.special.len() > 1 || !placement.faults.is_empty() || !linkage.couplings.is_empty() {
        sentence!("{coincidence}, which leaves more freedom than counting gives.")
    } else if linkage.vertices == 2 {
        let [first, second] = linkage.edges[0].bodies.map(|body| quoted(body.name()));
        sentence!("{coincidence}, which leaves {kept} between {first} and {second} where counting gives {counted}.")
    } else {
        let repeated: usize = placement.redundant.iter().map(|redundancy| redundancy.rows).sum();
        let repeat = agree(repeated, "repeats", "repeat");
        sentence!(
            "{coincidence}, so the linkage has {kept} where counting gives {counted}, and {repeated} of its conditions {repeat}."
        )
    };
    let (edge, mut diagnostic) = site.draft(Code::SpecialPosition, &cause.edges, message + &told.details());
    diagnostic.reading = Reading::of(linkage, cause, placement);
    diagnostic.reason = Some(cause.reason);
    (edge, diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn a_loop_is_told_why_it_moves() {
        let expected = "special-position/parallel:j4 [j1 j2 j3 j4] [ground crank coupler rocker] \
        Hinges 'j1', 'j2', 'j3' and 'j4' have parallel axes, \
        so the linkage has 1 degree of freedom where counting gives 0, and 3 of its conditions repeat.";
        expect(&four_bar(), Code::SpecialPosition, &[expected]);
    }

    #[test]
    fn three_instant_centres_in_line_are_named_by_their_bars() {
        let pairs = [("ab", "a b", [0.0, 0.0]), ("bc", "b c", [10.0, 5.0]), ("ca", "c a", [24.0, 12.0])];
        let bars = pairs.into_iter().zip([1.0, 2.0, 3.5]).flat_map(|((id, bodies, [x, y]), tilt)| {
            [(1, [tilt, 4.0]), (2, [-3.0, tilt])].map(|(number, [dx, dy])| {
                bar(
                    &format!("{id}{number} point-point-distance {bodies}"),
                    [x + dx, y + dy],
                    [x + 2.0 * dx, y + 2.0 * dy],
                )
            })
        });
        let report = report(&design(2, bars));
        let found = report.diagnostics().find(|found| found.code == Code::SpecialPosition).unwrap();
        let expected = "Three instant centres, P1, P2 and P3, lie on one line, so the linkage has 1 degree of freedom \
            where counting gives 0, and 1 of its conditions repeats. P1 is where the lines of 'ab1' and 'ab2' cross. \
            P2 is where the lines of 'bc1' and 'bc2' cross. P3 is where the lines of 'ca1' and 'ca2' cross. \
            As the parts start to move, 'b' turns about (0, 0), relative to 'a'.";
        assert!(found.message.starts_with(expected), "{}", found.message);
    }

    #[test]
    fn two_bodies_are_named() {
        let expected = "special-position/collinear:upper [lower upper] [ground door] Hinges 'lower' and 'upper' have axes \
        on one line, which leaves 1 degree of freedom between 'ground' and 'door' where counting gives 0.";
        expect(&door(), Code::SpecialPosition, &[expected]);
    }
}
