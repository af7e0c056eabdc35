//! Constraints that cannot all hold: one diagnostic for each fault, laid to its culprits.

use itertools::Itertools;
use smol_str::format_smolstr;

use super::site::{Draft, Site};
use crate::graph::EdgeIndex;
use crate::kinematics::{Fault, Gap, Spacing, spacings};
use crate::model::Linkage;
use crate::report::diagnostic::Code;
use crate::report::words::{all_titled, amount, edge_names, lengths, quoted, sentence, shortfall, titled, way};
use crate::solve::Reach;
use crate::tuning::report::{LONGEST_LIST, MOST_NAMES};

pub(super) fn diagnose(site: &Site, fault: &Fault) -> Draft {
    let (linkage, first) = (site.linkage, fault.left_out[0]);
    let (_, mut diagnostic) = site.draft(Code::Conflict, &fault.edges(), message(linkage, fault));
    let (name, by) = (quoted(linkage.name(first)), shortfall(fault.gap.miss, linkage.accuracy.unit));
    diagnostic.gist = match fault.left_out.len() {
        1 => format_smolstr!("conflict: {name} misses by {by}"),
        _ => format_smolstr!("conflict: {} do not fit", edge_names(linkage, &fault.left_out)),
    };
    let culprits = fault.culprits.iter().take(LONGEST_LIST).map(|culprit| linkage.id(culprit.edge).clone());
    (diagnostic.miss, diagnostic.culprits) = (Some(fault.gap.miss), Some(culprits.collect()));
    diagnostic.truncated |= fault.culprits.len() > LONGEST_LIST;
    (first, diagnostic)
}

pub(crate) fn message(linkage: &Linkage, fault: &Fault) -> String {
    let first = fault.left_out[0];
    let (edge, by) = (&linkage.edges[first], missing(linkage, first, &fault.gap));
    let (it, others) =
        (titled(edge.constraint), fault.edges().into_iter().filter(|&other| other != first).collect_vec());
    if others.is_empty() && edge.ends[0] == edge.ends[1] {
        let [first, second] = edge.bodies.map(|body| quoted(body.name()));
        return sentence!(
            "{it} misses by {by}, and cannot be met because {first} and {second} are both grounded. \
             Move or unground one of them, or remove it."
        );
    }
    let finding = match fault.left_out.len() {
        1 if others.is_empty() => sentence!("{it} cannot hold: it misses by {by}."),
        1 => sentence!("{it} misses by {by}, so it cannot hold together with {}.", edge_names(linkage, &others)),
        _ => sentence!("{} cannot all hold, and more than one of them is out.", all_titled(linkage, &fault.edges())),
    };
    let set = fault.sets.iter().filter(|set| set.contains(&first)).min_by_key(|set| set.len());
    let sentences = [Some(finding), set.and_then(|set| dimensions(linkage, set)), remedy(linkage, fault), reach(fault)];
    sentences.into_iter().flatten().join(" ")
}

/// "0.5 mm along X".
fn missing(linkage: &Linkage, edge: EdgeIndex, gap: &Gap) -> String {
    let by = shortfall(gap.miss, linkage.accuracy.unit);
    let side = usize::from(linkage.edges[edge].bodies[1].grounded);
    match gap.slides[side].try_normalize().filter(|_| gap.miss.length > 0.0 && gap.miss.degrees == 0.0) {
        Some(along) => format!("{by} along {}", way(along, linkage.space)),
        None => by.to_string(),
    }
}

/// The lengths that a loop asks to agree, where there are few enough to read.
pub(crate) fn dimensions(linkage: &Linkage, set: &[EdgeIndex]) -> Option<String> {
    let spacings = spacings(linkage, set).filter(|all| (1..=MOST_NAMES / 2).contains(&all.len()))?;
    let shown = lengths(&spacings.iter().map(|spacing| spacing.length).collect_vec(), linkage.accuracy.unit);
    let place = |&Spacing { between: [(from, side), (to, _)], .. }: &Spacing| {
        (quoted(linkage.edges[from].bodies[side].name()), quoted(linkage.name(from)), quoted(linkage.name(to)))
    };
    let pair = |spacing: &Spacing| spacing.between.map(|(edge, _)| edge);
    Some(match &spacings[..] {
        [first, second] if pair(first) == pair(second) => {
            let ((one, from, to), (other, ..)) = (place(first), place(second));
            format!("From {from} to {to} is {} on {one}, and {} on {other}.", shown[0], shown[1])
        }
        _ => {
            let each = spacings.iter().map(place).zip(&shown);
            let each = each.map(|((body, from, to), length)| format!("on {body}, {from} is {length} from {to}"));
            sentence!("{}.", each.format("; "))
        }
    })
}

/// Only what has been tried is claimed.
fn remedy(linkage: &Linkage, fault: &Fault) -> Option<String> {
    let others = fault.culprits.iter().skip(1).map(|culprit| culprit.edge).collect_vec();
    let (left_out, names) = (edge_names(linkage, &fault.left_out), edge_names(linkage, &others));
    Some(match (fault.culprits.len(), fault.left_out.len()) {
        (0, 1) => return None,
        (0, _) if fault.is_smallest => format!("The fewest whose removal ends the conflict are {left_out}."),
        (0, _) => format!("Removing {left_out} ends the conflict."),
        (1, _) => "Correct it or remove it.".into(),
        (2, _) => format!("Correct or remove either it or {names}."),
        _ => format!("Correct or remove it, or else one of {names}."),
    })
}

fn reach(fault: &Fault) -> Option<String> {
    Some(match fault.reach {
        Reach::Everywhere => return None,
        Reach::Starts(0 | 1) => "Only poses near these were searched.".into(),
        Reach::Starts(count) => format!("No other way to assemble them was found in {}.", amount(count, "start")),
        Reach::Nearby => "They can be assembled another way, but no way was found that suits the other parts.".into(),
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::design::{Design, Unit};
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    fn plate(errors: [f64; 4]) -> Design {
        let holes =
            [[0, 0], [80, 0], [70, 50], [-10, 40]].into_iter().zip(errors).enumerate().map(|(n, ([x, y], error))| {
                let mut hole = mate(&format!("hole{n} line-line-coincidence ground plate"), [x, y, 0], Z);
                hole.geometry.as_mut().unwrap()[1].point = from(json!([f64::from(x) + error, y, 0]));
                hole
            });
        Design { unit: Some(Unit::Millimetre), ..design(3, holes) }
    }

    #[test]
    fn the_one_wrong_hole_is_named_with_both_dimensions() {
        let report = report(&plate([-0.5, 0.0, 0.0, 0.0]));
        let [conflict] = report.diagnostics().filter(|found| found.code == Code::Conflict).collect::<Vec<_>>()[..]
        else {
            panic!("{report:?}")
        };
        let expected = "Line mate 'hole0' misses by 0.5 mm along X, so it cannot hold together with 'hole1'. \
            From 'hole0' to 'hole1' is 80 mm on 'ground', and 80.5 mm on 'plate'. Correct it or remove it.";
        assert!(conflict.message.starts_with(expected), "{}", conflict.message);
        assert_eq!(conflict.culprits, Some(vec!["hole0".into()]));
        assert!(report.summary.starts_with("conflict: 'hole0' misses by 0.5 mm; 1 degree of freedom apart from that"));
    }

    #[test]
    fn two_wrong_holes_are_both_left_out() {
        let placed = report(&plate([-0.5, 0.0, 0.8, 0.0])).placed.unwrap();
        assert_eq!(placed.left_out, ["hole0", "hole2"]);
    }

    #[test]
    fn either_of_two_distances_may_be_the_wrong_one() {
        let design = design(3, [gap("near", 10.0), gap("far", 12.0)]);
        let expected = "conflict:far [near far] [ground plate] Distance mate 'far' misses by a distance of 2 along Z, \
            so it cannot hold together with 'near'. Correct or remove either it or 'near'.";
        expect(&design, Code::Conflict, &[expected]);
    }

    #[test]
    fn grounded_bodies_cannot_move_to_meet_a_mate() {
        let mut design = design(3, [gap("far", 12.0)]);
        design.bodies[1].grounded = true;
        let expected = "conflict:far [far] [ground plate] Distance mate 'far' misses by a distance of 2 along Z, and \
        cannot be met because 'ground' and 'plate' are both grounded. Move or unground one of them, or remove it.";
        expect(&design, Code::Conflict, &[expected]);
    }
}
