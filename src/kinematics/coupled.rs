//! The figures that couplings have a share in. The pebble game has not counted their rows, and says nothing of them.

use itertools::Itertools;

use super::{finite::freedoms, groups::sample_motions, placement::Placement};
use crate::{
    graph::EdgeIndex,
    linalg::{Echelon, Matrix},
    model::{Linkage, Mechanism},
    progress::{Cancelled, Monitor},
    system::{Circuits, Jacobian, Level, Redundancy, Repeats},
};

/// Completes a `placement` of the constraints alone.
pub(super) fn couple(
    placement: &mut Placement,
    mechanism: &Mechanism,
    circuits: Circuits,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let jacobian = Jacobian::of(mechanism, mechanism.holding_edges(), &mechanism.standing(), Level::Velocity);
    let matrix = &jacobian.matrix;
    let echelon = Echelon::new(matrix, mechanism.tolerance, Some(&bounds(matrix, placement)), monitor)?;
    let mut repeats = Repeats::new(&echelon);

    // A joint that a coupling or a drive names cannot go alone.
    let mut can_go = vec![true; mechanism.constraints.len()];
    mechanism.sums.iter().flat_map(|sum| &sum.terms).for_each(|term| can_go[term.joint] = false);
    placement.removable = repeats.removable();
    placement.removable.retain(|edge| can_go.get(edge.index()) == Some(&true));

    placement.coupled_rank = echelon.rank().saturating_sub(placement.rank);
    freedoms(mechanism, &jacobian, &repeats, &sample_motions(&echelon), placement, monitor)?;
    repeats.edges.retain(|repeat| mechanism.sum(repeat.edge).is_some());
    placement.redundant_couplings = repeats.redundancies(circuits);
    if let Circuits::Of(edge) = circuits
        && mechanism.sum(edge).is_none()
    {
        placement.after_couplings = as_last(mechanism, edge, monitor)?;
    }
    Ok(())
}

/// For each edge of `matrix`, its rows less those that are known to repeat.
pub(super) fn bounds(matrix: &Matrix, placement: &Placement) -> Vec<usize> {
    let mut bounds = matrix.edges().map(|edge| matrix.rows_of(edge).len()).collect_vec();
    for repeat in placement.redundant.iter().chain(&placement.redundant_couplings) {
        bounds[repeat.edge] -= repeat.rows;
    }
    bounds
}

fn as_last(mechanism: &Mechanism, edge: EdgeIndex, monitor: &Monitor) -> Result<Option<Redundancy>, Cancelled> {
    let mut order = mechanism.holding_edges().collect_vec();
    order[edge.index()..].rotate_left(1);
    let matrix = mechanism.matrix(order.iter().copied());
    let echelon = Echelon::new(&matrix, mechanism.tolerance, None, monitor)?;
    let repeats = Repeats::new(&echelon);
    Ok(repeats.edges.last().filter(|repeat| order[repeat.edge] == edge).map(|repeat| {
        let circuit = repeats.circuit(repeat).into_iter().map(|other| order[other]).collect();
        Redundancy { edge, rows: repeat.rows, circuit: Some(circuit) }
    }))
}

/// A coupling or a drive whose joints are all between grounded bodies is a linkage by itself, and does nothing.
pub(super) fn with_no_joints(linkage: &Linkage) -> Placement {
    let idle = |count| EdgeIndex::all(count).map(|edge| Redundancy { edge, rows: 1, circuit: Some(Vec::new()) });
    let mut placement = Placement::default();
    placement.redundant_couplings.extend(idle(linkage.couplings.len()));
    placement.actuation.surplus.extend(idle(linkage.drives.len()));
    placement
}
