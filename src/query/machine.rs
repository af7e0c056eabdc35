//! What an explanation says of a gear, a coupling or a drive.

use itertools::Itertools;

use super::cut::cut;
use super::effect::{Assessment, Effect};
use super::motions::motions;
use crate::design::{Coupling, Design, Limits};
use crate::graph::EdgeIndex;
use crate::model::{Linkage, Role};
use crate::progress::{Cancelled, Monitor};
use crate::report::diagnostics::surplus_drive::held_still;
use crate::report::words::{agree, edge_names, quoted, sentence, train};
use crate::report::{BlockRef, Code, Decomposition, Failure, Options, check_with};

/// For one that does nothing, or that `is_active` in a design that is only counted.
pub(super) fn unassessed(design: &Design, role: Role, sum: &Coupling, is_active: bool) -> (Effect, String) {
    let (noun, name) = (role.noun(), quoted(sum.name()));
    if is_active {
        return (
            Effect::Unsolved,
            sentence!("what {noun} {name} does depends on the geometry, and the design was only counted."),
        );
    }
    let mut joints = design.constraints.iter().filter(|joint| joint.suppressed && !sum.suppressed);
    let message = match joints.find(|joint| sum.terms.iter().any(|term| term.joint == joint.id)) {
        Some(joint) => {
            sentence!("{noun} {name} does nothing, because its joint {} is suppressed.", quoted(joint.name()))
        }
        None => sentence!("{noun} {name} is suppressed, so it does nothing."),
    };
    (Effect::Suppressed, message)
}

pub(super) fn message(linkage: &Linkage, edge: EdgeIndex, role: Role, assessment: &Assessment) -> String {
    let Assessment { effect, circuit, .. } = assessment;
    let rivals = circuit.iter().copied().filter(|&other| linkage.role(other) == Some(Role::Drive)).collect_vec();
    let (name, holders) = (quoted(linkage.name(edge)), train(linkage, circuit));
    let (others, hold) = (edge_names(linkage, &holders), agree(holders.len(), "holds", "together hold"));
    match (role, *effect == Effect::Needed, circuit.is_empty()) {
        (Role::Coupling, true, _) => {
            sentence!("coupling {name} is needed: it removes 1 degree of freedom, and nothing else repeats it.")
        }
        (Role::Coupling, false, true) => sentence!("coupling {name} removes no freedom: no motion changes its sum."),
        (Role::Coupling, false, false) => {
            sentence!("coupling {name} removes no freedom as the parts stand: {others} {hold} all that it does.")
        }
        (Role::Drive, true, _) => sentence!("drive {name} is needed: it moves a freedom that no other drive does."),
        (Role::Drive, false, true) => sentence!("drive {name} cannot move: no motion changes what it drives."),
        (Role::Drive, false, false) if rivals.is_empty() => held_still(linkage, edge, circuit),
        (Role::Drive, false, false) => {
            let (all, are) = (edge_names(linkage, &rivals), agree(rivals.len(), "is", "are"));
            sentence!("drive {name} fights {all}: it cannot move while {all} {are} held.")
        }
    }
}

/// A sentence to add, after a space: how the parts move through a transmission or under a drive, or why they are locked.
pub(super) fn motion(
    whole: &Decomposition,
    block: BlockRef,
    linkage: &Linkage,
    edge: EdgeIndex,
    monitor: &Monitor,
) -> Result<Option<String>, Cancelled> {
    if linkage.edges.is_empty() || (linkage.role(edge).is_none() && !linkage.is_transmission(edge)) {
        return Ok(None);
    }
    match of_block(cut(whole, block), linkage, edge, monitor) {
        Ok(sentence) => Ok(sentence.map(|sentence| format!(" {sentence}"))),
        Err(Failure::Cancelled) => Err(Cancelled),
        Err(Failure::Invalid(invalid)) => unreachable!("a block of a placed design is valid and placed: {invalid}"),
    }
}

fn of_block(
    mut design: Design,
    linkage: &Linkage,
    edge: EdgeIndex,
    monitor: &Monitor,
) -> Result<Option<String>, Failure> {
    let (id, is_drive) = (linkage.id(edge), linkage.role(edge) == Some(Role::Drive));
    let report = check_with(&design, Options { generic_only: false, limits: Limits::NONE }, monitor)?;
    if let Some(lock) = report.diagnostics().find(|it| it.code == Code::LockedTrain && it.constraints.contains(id)) {
        return Ok(Some(lock.message.clone()));
    }
    if is_drive {
        // A drive that is held still is a coupling.
        design.couplings.extend(design.drives.extract_if(.., |other| other.id != *id));
    }
    let joints = linkage.joints(edge).map(|joint| linkage.id(joint)).collect_vec();
    let mut all = motions(&design, None, &Limits::NONE, monitor)?.motions.into_iter();
    let Some(motion) = all.find(|motion| joints.iter().any(|joint| motion.constraints.contains(joint))) else {
        return Ok(None);
    };
    Ok(match (is_drive, linkage.drives.len()) {
        (true, 1) => Some(sentence!("as it runs, {}.", motion.description)),
        (true, _) => Some(sentence!("while the other drives are held, {}.", motion.description)),
        (false, _) => motion.gearing.map(|gearing| sentence!("{}.", gearing.description)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::Edit;
    use crate::engine::Document;
    use crate::query::explain::{ConstraintExplanation, Explanation, explain};
    use crate::report::fixtures::*;

    fn explained(design: &Design, id: &str) -> ConstraintExplanation {
        match explain(design, id, Options::default(), &Monitor::default()).unwrap() {
            Explanation::Constraint(explanation) => explanation,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_carrier_of_a_planetary_gearbox_turns_as_willis_says() {
        let gearbox = example(include_str!("../../examples/planetary.isostat.json"));
        let motions = motions(&gearbox, None, &Limits::NONE, &Monitor::default()).unwrap().motions;
        let gearing = motions.into_iter().exactly_one().unwrap().gearing.unwrap();
        let (carrier, planet) = (24.0 / (24.0 + 96.0), -24.0 / (2.0 * 36.0));
        assert_eq!(gearing.input.body, "sun");
        for (output, wanted) in gearing.outputs.iter().zip_eq([carrier, planet, planet, planet]) {
            assert!((output.amount - wanted).abs() < 1e-8, "{output:?}");
        }
        assert!(explained(&gearbox, "sun/planet1").message.contains("'carrier' makes 0.2 turns"));
    }

    #[test]
    fn a_coupling_and_a_drive_say_how_far_the_stage_goes() {
        let stage = example(include_str!("../../examples/lead-screw.isostat.json"));
        let ratios =
            "the ratios of this pose, when 'pulley' makes 1 turn, 'screw' makes 0.5 turns and 'carriage' slides 2 mm.";
        let needed = "Coupling 'nut' is needed: it removes 1 degree of freedom, and nothing else repeats it.";
        assert_eq!(explained(&stage, "nut").message, format!("{needed} At {ratios}"));
        assert!(explained(&stage, "motor").message.ends_with(ratios));
    }

    #[test]
    fn either_of_two_belts_or_of_two_motors_could_go() {
        let couplings = ["left A turn 1 B turn -2", "right B turn 4 A turn -2"].map(sum).into();
        let drives = ["m A turn 1", "n B turn 1"].map(sum).into();
        let design = Design { couplings, drives, ..wheels(&[[0, 0, 0], [9, 0, 0]]) };
        let edits = |id| explained(&design, id).fixes.into_iter().flat_map(|fix| fix.edits).collect_vec();
        assert_eq!(edits("left"), ["left", "right"].map(|id| Edit::RemoveCoupling { id: id.into() }));
        assert_eq!(edits("m"), ["m", "n"].map(|id| Edit::RemoveDrive { id: id.into() }));
    }

    #[test]
    fn no_fix_takes_a_joint_from_a_coupling_even_a_suppressed_one() {
        let mut design = Design { drives: vec![sum("motor upper turn 1")], ..door() };
        design.drives[0].suppressed = true;
        let fixes = explained(&design, "upper").fixes;
        assert_eq!(fixes[1].edits, [Edit::RemoveConstraint { id: "lower".into() }]);
        for fix in fixes {
            Document::open(design.clone()).unwrap().apply(fix.edits).unwrap();
        }
    }

    #[test]
    fn a_probe_sees_what_the_couplings_hold() {
        let design = Design { couplings: vec![sum("belt A turn 1 B turn -1")], ..wheels(&[[0, 0, 0], [9, 0, 0]]) };
        let parallel = mate("level line-line-parallel a b", [0, 0, 0], X);
        let probe = Document::open(design).unwrap().probe(parallel).unwrap().run(&Monitor::default()).unwrap();
        assert_eq!((probe.effect, probe.removes), (Effect::Redundant, 0));
        assert_eq!(probe.circuit, ["A", "B", "belt"]);
    }
}
