//! The whole analysis of one linkage: settle it, take its rank, and explain what the count got wrong.

use super::{
    actuation::actuation,
    binding::{binding, binding_as_given},
    cause::causes,
    coupled::{couple, with_no_joints},
    finite::freedoms,
    groups::sample_motions,
    placement::{Cause, Near, Placement, Reason, RigidGroup},
    settle::{Settled, settle},
    trains::locked_trains,
};
use crate::{
    design::Kind,
    graph::{EdgeIndex, VertexIndex},
    linalg::Echelon,
    model::{Linkage, Mechanism},
    progress::{Cancelled, Monitor},
    system::{Circuits, Jacobian, Level, Repeat, Repeats},
    tuning::{
        motion::{LOOSENESS, MOST_IN_WEAKNESS, NEAR},
        stress::LEAST_LOAD,
    },
};

/// Analyses a linkage at its actual geometry. `counted` says how many of each constraint's rows the pebble game accepts.
pub(crate) fn place(
    linkage: &Linkage,
    counted: &[usize],
    circuits: Circuits,
    monitor: &Monitor,
) -> Result<Placement, Cancelled> {
    if linkage.edges.is_empty() {
        return Ok(with_no_joints(linkage));
    }
    if let ([edge], 2) = (linkage.edges.as_slice(), linkage.vertices)
        && edge.constraint.geometry.is_none()
    {
        let mut placement = Placement::default();
        lone_edge(linkage, &mut placement);
        return Ok(placement);
    }
    let Settled { mechanism, mut placement, misfit, nearly_assembled } = settle(linkage, monitor)?;
    let is_lone = linkage.edges.len() == 1 && linkage.vertices == 2 && mechanism.sums.is_empty() && !is_mesh(linkage);
    match (is_lone, placement.faults.is_empty()) {
        (true, true) => lone_edge(linkage, &mut placement),
        (_, is_whole) => measure(&mechanism, is_whole.then_some(counted), circuits, misfit, &mut placement, monitor)?,
    }
    if let Some(given) = nearly_assembled.filter(|_| !is_lone && placement.binding.is_none()) {
        placement.binding = binding_as_given(&given, placement.rank - placement.coupled_rank, misfit, monitor)?;
    }
    Ok(placement)
}

/// Gears on one axis have no teeth in common, so a mesh is the one constraint that can hold nothing.
fn is_mesh(linkage: &Linkage) -> bool {
    linkage.edges[0].constraint.kind == Kind::Gear
}

/// The rows of one constraint are independent wherever it stands.
fn lone_edge(linkage: &Linkage, placement: &mut Placement) {
    let (angular, blind) = linkage.edges[0].constraint.rows(linkage.space);
    let (turns, slides) = linkage.space.frame();
    placement.rank = angular + blind;
    let row = linkage.edges[0].constraint.row.as_deref();
    let stops_a_turn = row.is_some_and(|row| row[turns..].iter().all(|&x| x == 0.0));
    if angular == turns || (turns == 1 && stops_a_turn) {
        placement.angular.push(VertexIndex::all(2).collect());
    }
    if placement.rank == turns + slides {
        placement.rigid.push(RigidGroup { vertices: VertexIndex::all(2).collect(), contextual: false });
    }
}

/// `misfit` is the greatest error, as the parts stood, of a constraint that nearly held.
fn measure(
    mechanism: &Mechanism,
    counted: Option<&[usize]>,
    circuits: Circuits,
    misfit: f64,
    placement: &mut Placement,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let standing = mechanism.standing();
    let jacobian = Jacobian::of(mechanism, mechanism.constraint_edges(), &standing, Level::Velocity);
    let echelon = Echelon::new(&jacobian.matrix, mechanism.tolerance, counted, monitor)?;
    let repeats = Repeats::new(&echelon);
    let is_coupled = mechanism.holding_edges().len() > mechanism.constraints.len();
    placement.rank = echelon.rank();
    let of_stresses = || {
        let removable = if is_coupled { Vec::new() } else { repeats.removable() };
        (repeats.redundancies(circuits), removable)
    };
    let mut of_motions = || {
        let motions = sample_motions(&echelon);
        placement.alignments = alignments(&jacobian, &repeats, monitor)?;
        placement.special = causes(mechanism, &echelon, &repeats, &motions, counted, LOOSENESS * mechanism.tolerance);
        // A fine thread or a ratio that is slightly out is weak too, and neither is a matter of where parts stand.
        if let Some(disengaged) = &mechanism.disengaged() {
            let matrix = disengaged.matrix(disengaged.constraint_edges());
            let echelon = Echelon::new(&matrix, mechanism.tolerance, counted, monitor)?;
            weaknesses(disengaged, &echelon, counted, misfit, placement, monitor)?;
        } else {
            weaknesses(mechanism, &echelon, counted, misfit, placement, monitor)?;
        }
        if is_coupled { Ok(()) } else { freedoms(mechanism, &jacobian, &repeats, &motions, placement, monitor) }
    };
    let mut lists = Default::default();
    if jacobian.matrix.is_large() {
        // A search may take seconds, and must not hold up the threads that all documents share.
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| lists = of_stresses());
            of_motions()
        })?;
    } else {
        lists = of_stresses();
        of_motions()?;
    }
    (placement.redundant, placement.removable) = lists;
    if is_coupled {
        couple(placement, mechanism, circuits, monitor)?;
    }
    placement.locked = locked_trains(mechanism, monitor)?;
    placement.actuation = actuation(mechanism, placement, circuits, monitor)?;
    Ok(())
}

/// Says why some motion is only weakly resisted: a special position is near, or a misfit binds.
fn weaknesses(
    mechanism: &Mechanism,
    echelon: &Echelon,
    counted: Option<&[usize]>,
    misfit: f64,
    placement: &mut Placement,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    if echelon.weakest < NEAR {
        placement.near = near_causes(mechanism, echelon, counted, monitor)?;
        placement.near.retain(|near| !placement.special.contains(&near.cause));
    }
    if !placement.is_unsolved {
        placement.binding = binding(mechanism, echelon, misfit, monitor)?;
    }
    Ok(())
}

/// The redundant constraints for which the angular rows alone account for all that repeats.
fn alignments(jacobian: &Jacobian, repeats: &Repeats, monitor: &Monitor) -> Result<Vec<EdgeIndex>, Cancelled> {
    let (Jacobian { matrix, is_angle, .. }, tolerance) = (jacobian, repeats.echelon.tolerance);
    let angular_rows = |edge| matrix.rows_of(edge).filter(|&row| is_angle[row]).count();
    let candidates = repeats.edges.iter().filter(|repeat| repeat.rows <= angular_rows(repeat.edge));
    // In a small linkage the stresses are at hand, and as a rule they show it.
    let loads_angles_alone = |repeat: &Repeat| {
        let stresses = repeats.fundamental(repeat);
        let mut loads = stresses.iter().flat_map(|stress| stresses.by_row(stress, matrix));
        loads.all(|(row, load)| is_angle[row] || load.abs() <= LEAST_LOAD)
    };
    if candidates.clone().all(|repeat| !matrix.is_large() && loads_angles_alone(repeat)) {
        return Ok(candidates.map(|repeat| repeat.edge).collect());
    }
    let angular = matrix.with_rows(|row| is_angle[row]);
    let echelon = Echelon::new(&angular, tolerance, None, monitor)?;
    let aligned = candidates.filter(|repeat| echelon.rejected(repeat.edge).count() == repeat.rows);
    Ok(aligned.map(|repeat| repeat.edge).collect())
}

/// A linkage is near the special positions that it would be in if the tolerance were coarser.
fn near_causes(
    mechanism: &Mechanism,
    exact: &Echelon,
    counted: Option<&[usize]>,
    monitor: &Monitor,
) -> Result<Vec<Near>, Cancelled> {
    let matrix = exact.matrix;
    let coarse = Echelon::new(matrix, NEAR, counted, monitor)?;
    if coarse.rank() >= exact.rank() {
        return Ok(Vec::new());
    }
    // Measured against the exact rank and not the count, only what the coarser tolerance adds is a loss.
    let accepted = |edge| matrix.rows_of(edge).len() - exact.rejected(edge).count();
    let accepted: Vec<_> = matrix.edges().map(accepted).collect();
    let (repeats, motions) = (Repeats::new(&coarse), sample_motions(&coarse));
    let [found, met] = [LOOSENESS * NEAR, mechanism.tolerance]
        .map(|slack| causes(mechanism, &coarse, &repeats, &motions, Some(&accepted), slack));
    // A coincidence that is met exactly is not what is near.
    let is_open = |cause: &Cause| cause.reason == Reason::Other || !met.contains(cause);
    // A long, slender structure is weak with no coincidence to blame.
    let is_local = |cause: &Cause| cause.reason != Reason::Other || cause.edges.len() <= MOST_IN_WEAKNESS;
    Ok(found
        .into_iter()
        .filter(is_open)
        .filter(is_local)
        .map(|cause| Near { cause, distance: exact.weakest })
        .collect())
}
