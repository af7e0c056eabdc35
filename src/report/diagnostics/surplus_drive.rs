//! A drive that fights others, or that cannot move at all.

use itertools::Itertools;
use smol_str::format_smolstr;

use super::site::{Draft, Site};
use crate::design::Coordinate;
use crate::graph::EdgeIndex;
use crate::kinematics::LockedTrain;
use crate::model::{Linkage, Role};
use crate::report::diagnostic::{Code, Diagnostic};
use crate::report::words::{agree, edge_names, quoted, sentence};
use crate::system::Redundancy;

/// A drive may be meant to share a load with others, but not to be stuck. One that a `locked` train holds is part of that fault.
pub(super) fn diagnose(site: &Site, surplus: &Redundancy, locked: &[LockedTrain]) -> Option<Draft> {
    let (linkage, circuit) = (site.linkage, surplus.circuit.as_deref());
    let name = quoted(linkage.name(surplus.edge));
    let rivals = circuit.into_iter().flatten().copied().filter(|&edge| linkage.role(edge) == Some(Role::Drive));
    let (message, gist) = match (circuit, rivals.collect_vec().as_slice()) {
        (Some([]), _) => (
            sentence!("drive {name} cannot move: no motion of the parts changes what it drives."),
            format_smolstr!("{name} cannot move"),
        ),
        (Some(circuit), []) if locked.iter().any(|train| circuit.contains(&train.edge)) => return None,
        (Some(circuit), []) => (held_still(linkage, surplus.edge, circuit), format_smolstr!("{name} cannot move")),
        _ if linkage.is_intended(surplus.edge) => return None,
        (Some(_), rivals) => {
            let (all, are) = (edge_names(linkage, rivals), agree(rivals.len(), "is", "are"));
            let message = sentence!(
                "drive {name} fights {all}: it cannot move while {all} {are} held, so they must keep exactly in step. \
                 Remove one, or mark {name} as intended."
            );
            (message, format_smolstr!("{name} fights {all}"))
        }
        (None, _) => (
            sentence!("drive {name} cannot move while the drives before it are held."),
            format_smolstr!("{name} moves nothing of its own"),
        ),
    };
    Some(site.repeating(Diagnostic { gist, ..Diagnostic::new(Code::SurplusDrive, message) }, surplus))
}

/// Says that a `circuit` with no other drive in it holds a drive. Locked joints are named first, and then the
/// transmissions that lead to them.
pub(crate) fn held_still(linkage: &Linkage, drive: EdgeIndex, circuit: &[EdgeIndex]) -> String {
    let is_locked = |edge: &EdgeIndex| {
        let limits = |coordinate| linkage.edges.get(edge.index())?.constraint.limits_of(coordinate);
        Coordinate::BOTH.into_iter().filter_map(limits).any(|[low, high]| low == high)
    };
    let holders = circuit.iter().copied().sorted_by_key(|edge| (!is_locked(edge), !linkage.is_transmission(*edge)));
    let holders = holders.collect_vec();
    let (name, all) = (quoted(linkage.name(drive)), edge_names(linkage, &holders));
    let locks = match &holders[..holders.partition_point(is_locked)] {
        [] => String::new(),
        locks => format!(" {} {} locked by equal limits.", edge_names(linkage, locks), agree(locks.len(), "is", "are")),
    };
    let hold = agree(holders.len(), "holds", "hold");
    sentence!("drive {name} cannot move as the parts stand: {all} {hold} it still.{locks}")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::design::Design;
    use crate::report::diagnostic::Code;
    use crate::report::fixtures::*;

    #[test]
    fn two_motors_on_one_belt_fight_unless_that_is_meant() {
        let (couplings, drives) = (vec![sum("belt A turn 1 B turn -2")], ["m A turn 1", "n B turn 1"].map(sum).into());
        let mut design = Design { couplings, drives, ..wheels(&[[0, 0, 0], [9, 0, 0]]) };
        let expected = "surplus-drive:n [n belt m] [ground a b] Drive 'n' fights 'm': it cannot move while 'm' is held, so \
            they must keep exactly in step. Remove one, or mark 'n' as intended.";
        expect(&design, Code::SurplusDrive, &[expected]);
        design.drives[1].intended = true;
        expect(&design, Code::SurplusDrive, &[]);
    }

    #[test]
    fn a_locked_joint_is_named_before_the_belt_that_leads_to_it() {
        let (couplings, drives) = (vec![sum("belt A turn 1 B turn -2")], vec![sum("m A turn 1")]);
        let mut design = Design { couplings, drives, ..wheels(&[[0, 0, 0], [9, 0, 0]]) };
        design.constraints[1].limits = from(json!({"turn": [0, 0]}));
        let expected = "surplus-drive:m [m B belt] [ground a b] Drive 'm' cannot move as the parts stand: 'B' and 'belt' \
            hold it still. 'B' is locked by equal limits.";
        expect(&design, Code::SurplusDrive, &[expected]);
    }

    #[test]
    fn a_motor_that_is_held_still_is_told_by_what() {
        let mut design = Design { drives: vec![sum("m A turn 1")], ..wheels(&[[0, 0, 0]]) };
        design.constraints.push(mate("pin ball ground a", [5, 0, 0], Z));
        let held = "surplus-drive:m [m A pin] [ground a] Drive 'm' cannot move as the parts stand: 'A' and 'pin' hold it still.";
        expect(&design, Code::SurplusDrive, &[held]);
        design.bodies[1].grounded = true;
        let grounded = "surplus-drive:m [m] [] Drive 'm' cannot move: no motion of the parts changes what it drives.";
        expect(&design, Code::SurplusDrive, &[grounded]);
    }
}
