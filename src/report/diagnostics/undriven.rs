//! Freedoms that no drive moves, in a design that has drives.

use itertools::Itertools;
use smol_str::format_smolstr;

use super::site::{Draft, Site};
use crate::design::Coordinate;
use crate::graph::{EdgeIndex, VertexIndex};
use crate::kinematics::Placement;
use crate::report::diagnostic::{Code, Diagnostic};
use crate::report::words::{agree, all_titled, freedoms, names, quoted, sentence};

/// Nothing if the block has no such freedom, or only bodies that are meant to spin have one.
pub(super) fn diagnose(site: &Site, placement: &Placement) -> Option<Draft> {
    let (linkage, actuation) = (site.linkage, &placement.actuation);
    let undriven = linkage.space.freedoms() * (linkage.vertices - 1) - placement.rank - actuation.driven;
    if undriven == 0 {
        return None;
    }
    let mut leaders = VertexIndex::all(linkage.vertices).collect_vec();
    for group in if linkage.drives.is_empty() { &placement.rigid } else { &actuation.held } {
        group.vertices.iter().for_each(|&vertex| leaders[vertex] = group.vertices[0]);
    }
    let sides = || EdgeIndex::all(linkage.edges.len()).cartesian_product(0..2);
    let body = |(edge, side): (EdgeIndex, usize)| linkage.edges[edge].bodies[side];
    let leader = |(edge, side): (EdgeIndex, usize)| leaders[linkage.edges[edge].ends[side]];
    // Motion is told against the ground, or else against the first body that is not meant to spin.
    let base = sides().min_by_key(|&side| (!body(side).grounded, body(side).intended))?;
    let moving = site.bodies(sides().filter(|&side| leader(side) != leader(base)));
    if moving.iter().all(|(_, body)| body.intended) {
        return None;
    }
    let slips = |&edge: &EdgeIndex| leader((edge, 0)) != leader((edge, 1));
    let joints = EdgeIndex::all(linkage.edges.len()).filter(slips).collect_vec();
    let verb = match (undriven, joints.as_slice()) {
        (1, &[only]) => site.constraint(only).coordinates(linkage.space).exactly_one().map_or("move", Coordinate::name),
        _ => "move",
    };
    let at = if joints.is_empty() { String::new() } else { format!(", at {}", all_titled(linkage, &joints)) };
    let parts = names(moving.len(), moving.iter().map(|(_, body)| body.name()));
    let caveat = if placement.faults.is_empty() { "" } else { " That is without the constraints in conflict." };
    let message = sentence!(
        "{} {} no drive: while every drive is held, {parts} can still {verb} relative to {}{at}.{caveat}",
        freedoms(undriven),
        agree(undriven, "has", "have"),
        quoted(body(base).name())
    );
    let gist = format_smolstr!("{} can {verb} with no drive", quoted(moving[0].1.name()));
    let diagnostic = Diagnostic { gist, ..Diagnostic::new(Code::Undriven, message) }
        .with_constraints(joints.iter().map(|&joint| linkage.id(joint)))
        .with_bodies(moving.iter().map(|(_, body)| &body.id));
    Some((joints.first().copied().unwrap_or_default(), diagnostic))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::design::Design;
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn a_joint_with_no_motor_is_named_once_any_has_one() {
        let mut design = wheels(&[[0, 0, 0], [9, 0, 0]]);
        expect(&design, Code::Undriven, &[]);
        design.drives.push(sum("m A turn 1"));
        let expected = "undriven:B [B] [b] 1 degree of freedom has no drive: while every drive is held, 'b' can still turn \
            relative to 'ground', at hinge 'B'.";
        expect(&design, Code::Undriven, &[expected]);
        assert_eq!(report(&design).summary, "2 degrees of freedom; 'b' can turn with no drive");
        design.bodies[2].intended = true;
        expect(&design, Code::Undriven, &[]);
    }

    #[test]
    fn a_freedom_that_is_left_by_a_conflict_is_no_headline() {
        let mut design = Design { drives: vec![sum("m A turn 1")], ..wheels(&[[0, 0, 0], [90, 0, 0]]) };
        design.constraints.push(mate("bolt fixed ground b", [90, 20, 0], Z));
        design.constraints[2].geometry.as_mut().unwrap()[1].point = from(json!([90, 20, 0.2]));
        let report = report(&design);
        assert!(report.summary.starts_with("conflict") && !report.summary.contains("drive"), "{}", report.summary);
        let undriven = report.diagnostics().find(|found| found.code == Code::Undriven).unwrap();
        assert!(undriven.message.ends_with("That is without the constraints in conflict."), "{undriven:?}");
    }

    #[test]
    fn one_motor_leaves_a_differential_a_freedom() {
        let (couplings, drives) = (vec![sum("diff A turn 2 B turn -1 C turn -1")], vec![sum("engine A turn 1")]);
        let design = Design { couplings, drives, ..wheels(&[[0, 0, 0], [9, 0, 0], [0, 9, 0]]) };
        let expected = "undriven:B [B C] [b c] 1 degree of freedom has no drive: while every drive is held, 'b' and 'c' can \
            still move relative to 'ground', at hinges 'B' and 'C'.";
        expect(&design, Code::Undriven, &[expected]);
    }
}
