//! A mechanism that a small misfit jams.

use smol_str::format_smolstr;

use super::site::{Draft, Site};
use crate::kinematics::Binding;
use crate::report::diagnostic::Code;
use crate::report::words::{all_titled, quoted, sentence};

pub(super) fn diagnose(site: &Site, Binding { edges, vertex }: &Binding) -> Draft {
    let mut ends = site.linkage.edges.iter().flat_map(|edge| edge.ends.into_iter().zip(edge.bodies));
    let part = quoted(ends.find(|(end, _)| end == vertex).map_or("", |(_, body)| body.name()));
    let message = sentence!(
        "the mechanism jams: {part} could nearly move, but {} are slightly out with each other, and close only in \
         some poses. If it is meant to move, make their lengths and directions agree, or give one of them play.",
        all_titled(site.linkage, edges)
    );
    let (edge, mut diagnostic) = site.draft(Code::Binding, edges, message);
    diagnostic.gist = format_smolstr!("a slight misfit jams {part}");
    (edge, diagnostic)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::design::{Constraint, Design};
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn a_rod_that_is_slightly_out_jams_the_wheels() {
        for (error, is_jammed) in [(0.0, false), (0.05, true), (0.3, true)] {
            let mut design = coupled_wheels([20, 30], [20, 30]);
            design.constraints[5].geometry.as_mut().unwrap()[1].point = from(json!([220.0 + error, 30, 0]));
            let report = report(&design);
            assert_eq!(report.diagnostics().any(|found| found.code == Code::Binding), is_jammed, "{report:?}");
        }
    }

    #[test]
    fn it_does_so_in_any_order_and_wherever_the_cranks_stand() {
        let mut random = fastrand::Rng::with_seed(0);
        for (pin, error) in
            itertools::iproduct!([[-21, 28], [-30, 31], [-28, 23], [9, 25], [6, 33]], [0.035, 0.06, 0.09])
        {
            let mut design = coupled_wheels(pin, pin);
            let point = json!([f64::from(200 + pin[0]) + error, pin[1], 0]);
            design.constraints[5].geometry.as_mut().unwrap()[1].point = from(point);
            random.shuffle(&mut design.constraints);
            assert!(is_jammed(&design), "{pin:?} {error}");
        }
    }

    fn is_jammed(design: &Design) -> bool {
        report(design).diagnostics().any(|found| found.code == Code::Binding)
    }

    #[test]
    fn rails_that_are_out_of_parallel_jam_a_table_that_a_screw_drives() {
        for skew in [0.0, 0.002, 0.005, 0.02] {
            let joints = [
                mate("left slider ground table", [0, -50, 0], X),
                mate("right slider ground table", [0, 50, 0], [1.0, skew, 0.0]),
                mate("bearing revolute ground screw", [-350, 0, 0], X),
                Constraint { value: Some(5.0), ..mate("thread screw screw table", [40, 0, 0], X) },
            ];
            assert_eq!(is_jammed(&design(3, joints)), skew > 0.0, "{skew}");
        }
    }

    #[test]
    fn a_fine_thread_does_not_lever_a_jammed_table_loose() {
        for (skew, freedoms) in [(0.0, 1), (0.002, 0), (0.005, 0)] {
            let carriages = [(-60, -50), (60, -50), (-60, 50), (60, 50)].into_iter().enumerate();
            let guides = carriages.flat_map(|(index, (x, y))| {
                let way = [1.0, if y > 0 { skew } else { 0.0 }, 0.0];
                let bolts = mate(&format!("bolts{index} fixed carriage{index} table"), [x, y, 10], Z);
                [mate(&format!("rail{index} slider ground carriage{index}"), [x, y, 0], way), bolts]
            });
            let drive = [
                mate("bearing revolute ground screw", [-350, 0, 0], X),
                Constraint { value: Some(5.0), ..mate("thread screw screw nut", [0, 0, 0], X) },
                mate("flange fixed nut table", [0, 0, 10], Z),
            ];
            assert_eq!(report(&design(3, guides.chain(drive))).dof, freedoms, "{skew}");
        }
    }

    #[test]
    fn hinges_half_a_degree_apart_jam_a_lid_but_dowels_close_together_are_sound() {
        let hinges = [("left", -200, [1.0, 0.01, 0.0]), ("right", 200, X)];
        assert!(is_jammed(&design(
            3,
            hinges.map(|(id, x, to)| mate(&format!("{id} revolute ground lid"), [x, 0, 0], to))
        )));
        let dowel = |id, x| mate(&format!("{id} line-line-coincidence ground plate"), [x, 0, 0], Z);
        let face = mate("face plane-plane-coincidence ground plate", [400, 0, 0], Z);
        assert!(!is_jammed(&design(3, [face, dowel("first", 0), dowel("second", 5)])));
    }

    #[test]
    fn a_rod_that_fits_either_way_up_is_not_called_turned_over() {
        for [x, y] in [[10, 17], [14, 14], [5, 19], [20, 30]] {
            let mut design = coupled_wheels([x, y], [x, y]);
            design.constraints[5].geometry.as_mut().unwrap()[1].point = from(json!([200.05 + f64::from(x), y, 0]));
            expect(&design, Code::TurnedOver, &[]);
        }
    }

    #[test]
    fn a_linkage_that_is_near_a_toggle_does_not() {
        let corners = [("a revolute ground left", [0, 0, 0]), ("b revolute left right", [2000, 1, 0])];
        let hinges = corners.into_iter().chain([("c revolute right ground", [4000, 0, 0])]);
        let report = report(&design(3, hinges.map(|(spelt, point)| mate(spelt, point, Z))));
        assert_eq!(report.diagnostics[0].code, Code::NearSingular);
    }
}
