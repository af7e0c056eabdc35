//! A train of gears or couplings that cannot move, because its ratios disagree round a loop.

use smol_str::format_smolstr;

use super::site::{Draft, Site};
use crate::design::Kind;
use crate::kinematics::LockedTrain;
use crate::report::diagnostic::{Code, Diagnostic};
use crate::report::words::{edge_names, quoted, sentence, train, travel};

pub(super) fn diagnose(site: &Site, &LockedTrain { edge, ref others, coordinates, ratios }: &LockedTrain) -> Draft {
    let (linkage, unit) = (site.linkage, site.linkage.accuracy.unit);
    let (sides, caveat) = match linkage.edges.get(edge.index()) {
        Some(rack) if rack.constraint.kind == Kind::Rack => ([1, 0].map(|side| rack.bodies[side].name()), ""),
        Some(mesh) => (mesh.bodies.map(|body| body.name()), " Turns count from the line between the two centres."),
        None => {
            let mut joints = linkage.joints(edge).map(|joint| linkage.name(joint));
            ([(); 2].map(|()| joints.next().unwrap_or_default()), "")
        }
    };
    let ([input, output], name) = (sides.map(quoted), quoted(linkage.name(edge)));
    let are_opposed = ratios[0] * ratios[1] < 0.0;
    let way = |ratio: f64| if are_opposed && ratio > 0.0 { " the same way" } else { "" };
    let [own, round] = ratios.map(|ratio| format!("{}{}", travel(coordinates[1], ratio, unit), way(ratio)));
    let (step, others) = (travel(coordinates[0], 1.0, unit), train(linkage, others));
    let rest = edge_names(linkage, &others);
    let message = sentence!(
        "{input} and {output} are locked, because the ratios round a loop disagree. When {input} {step}, \
         {output} {own} through {name}, but it {round} through {rest}.{caveat} Change a ratio, or open the loop."
    );
    let gist = format_smolstr!("{name} locks a loop whose ratios disagree");
    let diagnostic = Diagnostic { gist, ..Diagnostic::new(Code::LockedTrain, message) };
    (edge, site.naming(diagnostic, std::iter::once(edge).chain(others.iter().copied())))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::design::Constraint;
    use crate::design::Design;
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    const CENTRES: [[i32; 3]; 3] = [[0, 0, 0], [30, 0, 0], [0, 40, 0]];

    #[test]
    fn three_gears_in_a_ring_are_locked() {
        let mut design = wheels(&CENTRES);
        for (spelt, ends, ratio) in
            [("ab gear a b", [0, 1], 2.0), ("bc gear b c", [1, 2], 1.5), ("ac gear a c", [0, 2], 3.0)]
        {
            let geometry = from(json!(ends.map(|end| json!({"point": CENTRES[end], "direction": Z}))));
            design.constraints.push(Constraint { geometry, value: Some(ratio), ..bare(spelt) });
        }
        let expected = "locked-train:ac [ac ab bc] [a b c] 'a' and 'c' are locked, because the ratios round a loop disagree. \
            When 'a' makes 1 turn, 'c' makes 0.3333 turns the other way through 'ac', but it makes 0.3333 turns \
            the same way through 'ab' and 'bc'. Turns count from the line between the two centres. Change a ratio, or open the loop.";
        expect(&design, Code::LockedTrain, &[expected]);
    }

    #[test]
    fn a_ratio_that_is_slightly_out_is_one_fault() {
        let centres = [[0, 0, 0], [30, 0, 0], [30, 40, 0], [0, 40, 0]];
        let mut design = Design { drives: vec![sum("m A turn 1")], ..wheels(&centres) };
        for (spelt, ends, ratio) in [
            ("ab gear a b", [0, 1], 2.0),
            ("bc gear b c", [1, 2], 3.0),
            ("ad gear a d", [0, 3], 3.0),
            ("dc gear d c", [3, 2], 2.01),
        ] {
            let geometry = from(json!(ends.map(|end| json!({"point": centres[end], "direction": Z}))));
            design.constraints.push(Constraint { geometry, value: Some(ratio), ..bare(spelt) });
        }
        let report = report(&design);
        assert_eq!(report.summary, "'dc' locks a loop whose ratios disagree; fully defined");
        assert_eq!(report.diagnostics().map(|found| found.code).collect::<Vec<_>>(), [Code::LockedTrain]);
    }

    #[test]
    fn couplings_lock_only_when_their_ratios_disagree() {
        let with = |last| Design {
            couplings: ["p A turn 1 B turn -2", "q B turn 1 C turn -3", last].map(sum).into(),
            ..wheels(&CENTRES)
        };
        let expected = "locked-train:r [r p q] [ground a b c] 'C' and 'A' are locked, because the ratios round a loop disagree. \
            When 'C' makes 1 turn, 'A' makes 5 turns through 'r', but it makes 6 turns through 'p' and 'q'. \
            Change a ratio, or open the loop.";
        expect(&with("r C turn 5 A turn -1"), Code::LockedTrain, &[expected]);
        expect(&with("r C turn 6 A turn -1"), Code::LockedTrain, &[]);
        // A brake stops the train too, and no ratio is to blame.
        expect(&with("r C turn 1"), Code::LockedTrain, &[]);
    }
}
