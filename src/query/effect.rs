//! What one constraint does in its block.

use schemars::JsonSchema;
use serde::Serialize;

use crate::design::Id;
use crate::graph::EdgeIndex;
use crate::kinematics::{Fault, Miss, Placement, State};
use crate::model::{Linkage, Role};
use crate::progress::{Cancelled, Monitor};
use crate::report::diagnostics::{Told, over_defined::ONLY_HERE};
use crate::report::{Counted, Depth};
use crate::system::{Circuits, Redundancy};

/// What a constraint does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Effect {
    /// Each of its conditions removes a freedom.
    Needed,
    /// Some of its conditions remove a freedom, and the others repeat.
    PartlyRedundant,
    /// It removes no freedom.
    Redundant,
    /// It cannot hold together with some others.
    Conflicting,
    /// No position was found in which its loop is assembled, so what it does is uncertain.
    Unsolved,
    /// It is suppressed, and does nothing.
    Suppressed,
}

/// What a joint does, given the joints before it.
pub(super) struct Assessment {
    pub(super) effect: Effect,
    pub(super) conditions: usize,
    pub(super) repeated: usize,
    /// The other joints that it repeats or conflicts with, ascending.
    pub(super) circuit: Vec<EdgeIndex>,
    pub(super) miss: Option<Miss>,
    pub(super) fault: Option<Fault>,
    /// Whether it is redundant at this geometry alone, and wholly needed in general position.
    pub(super) only_here: bool,
    /// The special position that it has a part in, or is near, if that has a reading.
    pub(super) reading: Option<String>,
    /// The block's, if it was placed.
    pub(super) state: Option<State>,
}

impl Assessment {
    /// `counted` must have this joint's circuit, if the depth is that of counting.
    pub(super) fn of(
        linkage: &Linkage,
        counted: &Counted,
        edge: EdgeIndex,
        depth: Depth,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        if depth == Depth::Counted {
            return Ok(Self::by(&counted.redundant, linkage, edge));
        }
        let placement = counted.place(linkage, Circuits::Of(edge), monitor)?;
        let assessment = Self {
            state: Some(placement.state),
            reading: Told::all(linkage, &placement).find(|told| told.reads(edge)).map(Told::sentences),
            ..Self::by(redundancies(&placement, linkage, edge), linkage, edge)
        };
        Ok(match placement.faults.iter().find(|fault| fault.involves(edge)) {
            Some(fault) => Self {
                effect: Effect::Conflicting,
                repeated: 0,
                circuit: fault.edges().into_iter().filter(|&other| other != edge).collect(),
                miss: Some(fault.gap_of(edge).unwrap_or(fault.gap).miss),
                fault: Some(fault.clone()),
                ..assessment
            },
            None if placement.is_unsolved => Self { effect: Effect::Unsolved, ..assessment },
            None if assessment.effect == Effect::Redundant && placement.redundant.iter().any(|it| it.edge == edge) => {
                Self { only_here: counted.needs(edge, &placement), ..assessment }
            }
            None => assessment,
        })
    }

    /// As the report has it, unless that blames only later edges for what this one repeats: then as if it came last.
    pub(super) fn among_all(
        linkage: &Linkage,
        edge: EdgeIndex,
        depth: Depth,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let assess = |linkage: &Linkage, edge| {
            let counted = Counted::of(linkage, Self::circuits(edge, depth), monitor)?;
            Self::of(linkage, &counted, edge, depth, monitor)
        };
        let in_order = assess(linkage, edge)?;
        let moved = (in_order.effect == Effect::Needed).then(|| moved_last(linkage, edge)).flatten();
        let Some((reordered, last)) = moved else { return Ok(in_order) };
        let mut as_last = assess(&reordered, last)?;
        for other in as_last.circuit.iter_mut().filter(|other| (edge..last).contains(other)) {
            *other = EdgeIndex::new(other.index() + 1);
        }
        Ok(if matches!(as_last.effect, Effect::Redundant | Effect::PartlyRedundant) { as_last } else { in_order })
    }

    /// The circuit that `of` needs from the pebble game.
    pub(super) fn circuits(edge: EdgeIndex, depth: Depth) -> Circuits {
        if depth == Depth::Counted { Circuits::Of(edge) } else { Circuits::Last(0) }
    }

    fn by(redundant: &[Redundancy], linkage: &Linkage, edge: EdgeIndex) -> Self {
        let conditions = linkage.edges.get(edge.index()).map_or(1, |edge| edge.constraint.row_count(linkage.space));
        let redundancy = redundant.iter().find(|redundancy| redundancy.edge == edge);
        let repeated = redundancy.map_or(0, |redundancy| redundancy.rows);
        let effect = match repeated {
            0 => Effect::Needed,
            _ if repeated < conditions => Effect::PartlyRedundant,
            _ => Effect::Redundant,
        };
        let circuit = redundancy.and_then(|redundancy| redundancy.circuit.clone()).unwrap_or_default();
        Self {
            effect,
            conditions,
            repeated,
            circuit,
            miss: None,
            fault: None,
            only_here: false,
            reading: None,
            state: None,
        }
    }

    /// Adds to a message whatever limits the truth of it.
    pub(super) fn qualify(&self, message: String) -> String {
        match (self.state, self.only_here) {
            (None, _) => message + " This is by counting alone, which takes no account of the geometry.",
            (_, true) => format!("{message} {ONLY_HERE}"),
            (_, false) => message,
        }
    }

    pub(super) fn circuit_ids(&self, linkage: &Linkage) -> Vec<Id> {
        self.circuit.iter().map(|&edge| linkage.id(edge).clone()).collect()
    }
}

/// The list that would hold `edge` if it repeated anything. A constraint is held against the couplings too, if it is
/// the last or repeats no earlier one.
fn redundancies<'a>(placement: &'a Placement, linkage: &Linkage, edge: EdgeIndex) -> &'a [Redundancy] {
    let is_last = edge.index() + 1 == linkage.edges.len();
    match (linkage.role(edge), &placement.after_couplings) {
        (Some(Role::Coupling), _) => &placement.redundant_couplings,
        (Some(Role::Drive), _) => &placement.actuation.surplus,
        (None, Some(repeat)) if is_last || placement.redundant.iter().all(|it| it.edge != edge) => {
            std::slice::from_ref(repeat)
        }
        (None, _) => &placement.redundant,
    }
}

/// The linkage with `edge` at the end of its own list, and its index there. Nothing if it is there already.
fn moved_last<'a>(linkage: &Linkage<'a>, edge: EdgeIndex) -> Option<(Linkage<'a>, EdgeIndex)> {
    let (constraints, holding) = (linkage.edges.len(), linkage.edges.len() + linkage.couplings.len());
    let last = EdgeIndex::new(match linkage.role(edge) {
        None => constraints - 1,
        Some(Role::Coupling) => holding - 1,
        Some(Role::Drive) => holding + linkage.drives.len() - 1,
    });
    let mut moved = (edge != last).then(|| linkage.clone())?;
    match linkage.role(edge) {
        Some(Role::Coupling) => moved.couplings[edge.index() - constraints..].rotate_left(1),
        Some(Role::Drive) => moved.drives[edge.index() - holding..].rotate_left(1),
        None => {
            moved.edges[edge.index()..].rotate_left(1);
            let joints = moved.couplings.iter_mut().chain(&mut moved.drives).flat_map(|sum| &mut sum.joints).flatten();
            for joint in joints.filter(|joint| **joint >= edge) {
                *joint = if *joint == edge { last } else { EdgeIndex::new(joint.index() - 1) };
            }
        }
    }
    Some((moved, last))
}
