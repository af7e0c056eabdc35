//! Why a constraint is redundant or in conflict and what could be done, or how a body can move.

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;

use super::effect::{Assessment, Effect};
use super::fix::Fix;
use super::fix_search::FixSearch;
use super::machine;
use super::matching::{self, MustMatch};
use super::mates::mates;
use crate::design::{Design, Id, Invalid, Limits};
use crate::graph::{ConstraintIndex, EdgeIndex};
use crate::kinematics::{self, Dimension, Fault, Miss};
use crate::model::Linkage;
use crate::progress::{Cancelled, Monitor};
use crate::query::motions::{Motions, motions};
use crate::report::diagnostics::conflict;
use crate::report::words::{agree, all_titled, amount, edge_names, freedoms, sentence, titled, train};
use crate::report::{Decomposition, Depth, Failure, Options};
use crate::tuning::report::LONGEST_LIST;

/// What there is to say of one constraint, coupling, drive or body.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "subject", rename_all = "kebab-case")]
pub(crate) enum Explanation {
    /// What a constraint does, and the choices.
    Constraint(ConstraintExplanation),
    /// How a body can move.
    Body(BodyExplanation),
}

/// How a body can move, and what would hold it.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct BodyExplanation {
    #[serde(flatten)]
    pub(crate) motions: Motions,
    /// Mates that would hold it, from features that already line up. Each has been probed.
    pub(crate) fixes: Vec<Fix>,
    /// Whether the search for those was cut short, so that there may be more.
    pub(crate) fixes_truncated: bool,
}

impl From<Motions> for BodyExplanation {
    fn from(motions: Motions) -> Self {
        Self { motions, fixes: Vec::new(), fixes_truncated: false }
    }
}

/// What a constraint, a coupling or a drive does, given all the others, and what could be done about it.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct ConstraintExplanation {
    /// The constraint's id.
    pub(crate) id: Id,
    /// In a word.
    pub(crate) effect: Effect,
    /// In a sentence or two.
    pub(crate) message: String,
    /// How many conditions it has.
    pub(crate) conditions: usize,
    /// How many of them earlier constraints imply; or, if those imply none, how many later ones do.
    pub(crate) repeated: usize,
    /// All the other constraints that it repeats, is repeated by or conflicts with, in document order.
    pub(crate) circuit: Vec<Id>,
    /// For a conflict: how far it is from holding if it is a culprit, and else how far the likeliest culprit is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) miss: Option<Miss>,
    /// For a redundancy: the dimensions that the real parts must meet, each with its share of the misfit.
    #[serde(rename = "mustMatch", skip_serializing_if = "Vec::is_empty")]
    pub(crate) must_match: Vec<MustMatch>,
    /// Alternatives, each of which has been tried. None is ever applied unasked.
    pub(crate) fixes: Vec<Fix>,
    /// Whether the search for fixes was cut short, so that there may be more.
    pub(crate) truncated: bool,
}

/// A coupling or a drive is explained as a constraint is, and any of those comes before a body of the same id.
pub(crate) fn explain(design: &Design, id: &str, options: Options, monitor: &Monitor) -> Result<Explanation, Failure> {
    let decomposition = Decomposition::of(design, &options.limits)?;
    let Ok(index) = decomposition.find_constraint(id) else {
        let bodies = design.bodies.iter().map(|body| body.id.as_str());
        if !bodies.clone().contains(id) {
            let known = decomposition.ids().chain(bodies);
            return Err(Invalid::unknown("constraint or body", id, known).into());
        }
        return explain_body(design, id, &options.limits, monitor).map(Explanation::Body);
    };
    let depth = options.depth(&decomposition);
    Ok(Explanation::Constraint(of_constraint(&decomposition, index, depth, Fixes::Sought, monitor)?))
}

pub(crate) fn explain_body(
    design: &Design,
    id: &str,
    limits: &Limits,
    monitor: &Monitor,
) -> Result<BodyExplanation, Failure> {
    let motions = motions(design, Some(id), limits, monitor)?;
    let is_loose = motions.bodies[0].dof > 0 && motions.state.is_met();
    let (fixes, fixes_truncated) = if is_loose { mates(design, id, limits, monitor)? } else { Default::default() };
    Ok(BodyExplanation { motions, fixes, fixes_truncated })
}

/// The message of a constraint's explanation, without the cost of trying fixes.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only an editor asks"))]
pub(crate) fn describe(design: &Design, id: &str, options: Options, monitor: &Monitor) -> Result<String, Failure> {
    let decomposition = Decomposition::of(design, &options.limits)?;
    let (index, depth) = (decomposition.find_constraint(id)?, options.depth(&decomposition));
    Ok(of_constraint(&decomposition, index, depth, Fixes::Skipped, monitor)?.message)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixes {
    Sought,
    Skipped,
}

fn of_constraint(
    decomposition: &Decomposition,
    index: ConstraintIndex,
    depth: Depth,
    fixes: Fixes,
    monitor: &Monitor,
) -> Result<ConstraintExplanation, Cancelled> {
    let (id, sum) = (decomposition.id(index).clone(), decomposition.sum(index));
    let constraint = || &decomposition.design.constraints[index];
    let conditions = if sum.is_some() { 1 } else { constraint().row_count(decomposition.space) };
    let located = decomposition.locate(index);
    let Some((block, edge)) = located.filter(|_| sum.is_none() || depth == Depth::Placed) else {
        let (effect, message) = match sum {
            Some((role, sum)) => machine::unassessed(decomposition.design, role, sum, located.is_some()),
            None => (Effect::Suppressed, sentence!("{} is suppressed, so it does nothing.", titled(constraint()))),
        };
        let (repeated, circuit, miss, must_match, fixes, truncated) = Default::default();
        return Ok(ConstraintExplanation {
            id,
            effect,
            message,
            conditions,
            repeated,
            circuit,
            miss,
            must_match,
            fixes,
            truncated,
        });
    };
    let linkage = decomposition.linkage(block);
    let assessment = Assessment::among_all(&linkage, edge, depth, monitor)?;
    let Assessment { effect, repeated, miss, .. } = assessment;

    let suspects = [edge].into_iter().chain(assessment.circuit.iter().copied()).map(EdgeIndex::index).collect_vec();
    let (fixes, truncated) = match effect {
        Effect::Needed | Effect::Unsolved | Effect::Suppressed => (Vec::new(), false),
        _ if fixes == Fixes::Skipped => (Vec::new(), true),
        _ => {
            let search = FixSearch::new(decomposition, block, depth, monitor)?;
            match &assessment.fault {
                Some(fault) => search.mend_conflict(&linkage, fault, edge)?,
                None => search.mend_redundancy(&linkage, &suspects)?,
            }
        }
    };
    let dimensions = dimensions(&linkage, edge, &assessment, monitor)?;
    let must_match = dimensions.iter().take(LONGEST_LIST).map(|it| MustMatch::of(&linkage, it)).collect();
    let mut message = assessment.qualify(match sum {
        Some((role, _)) if effect != Effect::Unsolved => machine::message(&linkage, edge, role, &assessment),
        _ => message(&linkage, edge, &assessment) + &matching::sentence(&linkage, &dimensions),
    });
    message.extend(assessment.reading.iter().map(|reading| format!(" {reading}")));
    if depth == Depth::Placed && matches!(effect, Effect::Needed | Effect::Redundant) {
        message.extend(machine::motion(decomposition, block, &linkage, edge, monitor)?);
    }
    let circuit = assessment.circuit_ids(&linkage);
    Ok(ConstraintExplanation { id, effect, message, conditions, repeated, circuit, miss, must_match, fixes, truncated })
}

/// None for a train of gears, of which it is the ratios that must match.
fn dimensions(
    linkage: &Linkage,
    edge: EdgeIndex,
    assessment: &Assessment,
    monitor: &Monitor,
) -> Result<Vec<Dimension>, Cancelled> {
    let Assessment { effect, circuit, state, .. } = assessment;
    let is_repeat = matches!(effect, Effect::Redundant | Effect::PartlyRedundant) && !circuit.is_empty();
    let is_mate = |&edge: &EdgeIndex| linkage.role(edge).is_none() && !linkage.is_transmission(edge);
    match is_repeat
        && state.is_some()
        && linkage.space.dimension().is_some()
        && circuit.iter().chain([&edge]).all(is_mate)
    {
        true => kinematics::dimensions(linkage, edge, circuit, monitor),
        false => Ok(Vec::new()),
    }
}

fn message(linkage: &Linkage, edge: EdgeIndex, assessment: &Assessment) -> String {
    let &Assessment { effect, conditions, repeated, ref circuit, .. } = assessment;
    if let Some(fault) = &assessment.fault {
        return in_conflict(linkage, edge, fault);
    }
    let own = [edge];
    let is_in_train = effect == Effect::Redundant && linkage.is_transmission(edge);
    let circuit = if is_in_train { &train(linkage, circuit) } else { circuit };
    let (it, others) = (all_titled(linkage, &own), edge_names(linkage, circuit));
    let removes = freedoms(conditions - repeated);
    let hold = agree(circuit.len(), "holds", "together hold");
    match (effect, circuit.last()) {
        (Effect::Unsolved, _) => sentence!(
            "no assembled position was found for the loop of {it}, so what it does is uncertain. \
             Move the parts closer to where they belong."
        ),
        (Effect::Redundant, None) if linkage.vertices == 1 => {
            sentence!("{it} removes no freedom, as both its bodies are grounded.")
        }
        (Effect::Redundant, None) => sentence!("{it} removes no freedom as it stands."),
        (Effect::Redundant, Some(_)) => {
            sentence!("{it} removes no freedom: {others} {hold} all that it does.")
        }
        (Effect::PartlyRedundant, Some(_)) => {
            sentence!("{it} removes {removes}, and {others} {hold} its other {}.", amount(repeated, "condition"))
        }
        _ => sentence!("{it} is needed: it removes {removes}, and no other constraint repeats it."),
    }
}

/// The verdict on the fault, led by this constraint's part in it unless that is the verdict.
fn in_conflict(linkage: &Linkage, edge: EdgeIndex, fault: &Fault) -> String {
    let (it, verdict) = (titled(linkage.edges[edge].constraint), conflict::message(linkage, fault));
    match fault.culprits.iter().position(|culprit| culprit.edge == edge) {
        Some(0) => verdict,
        Some(_) => sentence!("{it} is in a conflict, and removing it would end that. {verdict}"),
        None if fault.culprits.is_empty() => verdict,
        None => sentence!("{it} is in a conflict, but is not found to be its cause. {verdict}"),
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::design::Constraint;
    use crate::engine::Document;
    use crate::report::fixtures::*;
    use crate::report::{Code, Report};

    fn explained(design: &Design, id: &str) -> ConstraintExplanation {
        let decomposition = Decomposition::of(design, &Options::default().limits).unwrap();
        let (index, depth) = (decomposition.find_constraint(id).unwrap(), Options::default().depth(&decomposition));
        of_constraint(&decomposition, index, depth, Fixes::Sought, &Monitor::default()).unwrap()
    }

    fn descriptions(design: &Design, id: &str) -> Vec<String> {
        explained(design, id).fixes.into_iter().map(|fix| fix.description).collect()
    }

    #[test]
    fn either_hinge_of_a_door_could_go() {
        let lower = explained(&door(), "lower");
        assert!(lower.message.starts_with("Hinge 'lower' removes no freedom: 'upper' holds all that it does."));
        assert_eq!((lower.effect, lower.repeated, lower.circuit), (Effect::Redundant, 5, vec!["upper".into()]));
        let removals = ["Remove hinge 'upper'", "Remove hinge 'lower'"];
        let expected = removals.map(|step| format!("{step}: the same freedoms, with nothing repeated."));
        let mut fixes = descriptions(&door(), "upper");
        assert!(fixes.remove(1).starts_with("Make 'upper' a floating bearing"));
        assert_eq!(fixes[..2], expected);
    }

    #[test]
    fn a_four_bar_is_offered_a_ball_and_a_universal_edge_on_its_coupler() {
        let expected = "Make 'j2' a ball joint and 'j3' a universal joint: the same freedoms, with nothing repeated.";
        assert_eq!(descriptions(&four_bar(), "j4")[0], expected);
    }

    #[test]
    fn a_conflict_is_offered_the_value_that_fits() {
        let expected = [
            "Change the distance of 'far' from 12 to 10: that ends the conflict.",
            "Change the distance of 'near' from 10 to 12: that ends the conflict.",
        ];
        assert_eq!(descriptions(&design(3, [gap("near", 10.0), gap("far", 12.0)]), "far")[..2], expected);
    }

    #[test]
    fn the_value_that_fits_may_have_many_figures() {
        let expected = "Change the distance of 'far' from 25 to 12.345: that ends the conflict.";
        assert_eq!(descriptions(&design(3, [gap("near", 12.345), gap("far", 25.0)]), "far")[0], expected);
    }

    #[test]
    fn a_weaker_kind_is_named_so_that_it_differs_from_the_old() {
        let fixes = descriptions(&design(3, [gap("one", 10.0), gap("two", 10.0)]), "two");
        assert!(fixes.iter().any(|fix| fix.starts_with("Make 'two' a point-plane distance mate:")), "{fixes:?}");
    }

    #[test]
    fn a_needed_or_suppressed_constraint_has_nothing_to_fix() {
        let mut door = door();
        door.constraints[1].suppressed = true;
        let found = ["lower", "upper"].map(|id| explained(&door, id)).map(|found| (found.effect, found.fixes.len()));
        assert_eq!(found, [(Effect::Needed, 0), (Effect::Suppressed, 0)]);
    }

    #[test]
    fn every_fix_offered_does_what_it_says() {
        let repeated =
            |report: &Report| report.diagnostics().filter_map(|diagnostic| diagnostic.repeated).sum::<usize>();
        let conflicts = |report: &Report| report.diagnostics().filter(|found| found.code == Code::Conflict).count();
        let (mut rng, mut tried) = (Rng::with_seed(0), [0, 0]);
        for round in 0..24 {
            // Proving a conflict is slow in a debug build, so those designs are few and small.
            let planted = round % 8 == 7;
            let mut design = random_design(&mut rng, Design::empty(2 + round % 2), 3, if planted { 1 } else { 3 });
            if planted {
                let bodies = design.constraints[0].bodies.clone();
                design.constraints.extend(
                    [gap("near", 10.0), gap("far", 12.0)].map(|gap| Constraint { bodies: bodies.clone(), ..gap }),
                );
            }
            let (before, asked) = (report(&design), explained(&design, &design.constraints.last().unwrap().id));
            for fix in asked.fixes {
                let mut document = Document::open(design.clone()).unwrap();
                document.apply(fix.edits).unwrap();
                let (after, conflicting) = (document.report(), asked.effect == Effect::Conflicting);
                if conflicting {
                    assert!(conflicts(&after) < conflicts(&before), "{}", fix.description);
                } else {
                    let groups = |report: &Report| {
                        let placed = report.placed.clone().unwrap();
                        (placed.dof, placed.rigid.into_iter().map(|group| group.bodies).collect_vec(), placed.angular)
                    };
                    assert_eq!(groups(&after), groups(&before), "{}", fix.description);
                    assert!(
                        fix.repeated <= repeated(&after) && repeated(&after) < repeated(&before),
                        "{}",
                        fix.description
                    );
                }
                tried[usize::from(conflicting)] += 1;
            }
        }
        assert!(tried.iter().all(|&count| count >= 10), "{tried:?}");
    }
}
