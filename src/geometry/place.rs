//! The whole analysis of one linkage: settle it, take its rank, and explain what the count got wrong.

use super::{
    Cause, Circuits, Linkage, Near, Placement, Reason, Redundancy, RigidGroup,
    cause::causes,
    groups::{groups, sample_motions},
    mechanism::Mechanism,
    mobility::locks,
    rank::{Echelon, Matrix},
    redundancy::Repeats,
    settle::settle,
};
use crate::progress::{Cancelled, Monitor};

/// Closer than this to a special position is worth a warning. Sound assemblies stay beyond 4e-3.
const NEAR: f64 = 1e-3;

/// A coincidence can be a few times looser than the dependency that it causes.
const LOOSENESS: f64 = 20.0;

/// Analyses a linkage at its actual geometry. `counted` says how many of each joint's rows the pebble game accepts.
pub(crate) fn place(
    linkage: &Linkage,
    counted: &[usize],
    circuits: Circuits,
    monitor: &Monitor,
) -> Result<Placement, Cancelled> {
    if let ([joint], 2) = (linkage.joints.as_slice(), linkage.vertices)
        && joint.constraint.geometry.is_none()
    {
        return Ok(lone_joint(linkage));
    }
    let settled = settle(linkage, monitor)?;
    let mut placement = match (linkage.joints.len(), linkage.vertices, &settled.kept) {
        (1, 2, None) => lone_joint(linkage),
        (.., None) => measure(&settled.mechanism, Some(counted), circuits, monitor)?,
        (.., Some(kept)) => {
            let circuits = match circuits {
                Circuits::Of(joint) => {
                    kept.binary_search(&joint).map_or(Circuits::Last(0), |at| Circuits::Of(at as u32))
                }
                last => last,
            };
            let mut placement = measure(&settled.mechanism, None, circuits, monitor)?;
            placement.renumber_joints(kept);
            placement
        }
    };
    (placement.state, placement.shifts) = (settled.state, settled.shifts);
    (placement.conflicts, placement.unmet) = (settled.conflicts, settled.unmet);
    Ok(placement)
}

/// The rows of one joint are independent wherever it stands.
fn lone_joint(linkage: &Linkage) -> Placement {
    let (angular, blind) = linkage.joints[0].constraint.rows(linkage.space);
    let (turns, slides) = linkage.space.frame();
    let mut placement = Placement { rank: angular + blind, ..Placement::default() };
    let row = linkage.joints[0].constraint.row.as_deref();
    let stops_a_turn = row.is_some_and(|row| row[turns..].iter().all(|&x| x == 0.0));
    if angular == turns || (turns == 1 && stops_a_turn) {
        placement.angular.push(vec![0, 1]);
    }
    if placement.rank == turns + slides {
        placement.rigid.push(RigidGroup { vertices: vec![0, 1], contextual: false });
    }
    placement
}

fn measure(
    mechanism: &Mechanism,
    counted: Option<&[usize]>,
    circuits: Circuits,
    monitor: &Monitor,
) -> Result<Placement, Cancelled> {
    let matrix = mechanism.matrix();
    let echelon = Echelon::new(&matrix, mechanism.tolerance, counted, monitor)?;
    let repeats = Repeats::new(&echelon);
    let motions = sample_motions(&echelon);
    let (rigid, angular) = groups(mechanism, &motions, monitor)?;
    let mut placement = Placement {
        rank: echelon.rank(),
        redundant: repeats.redundancies(circuits),
        removable: repeats.removable(),
        rigid,
        angular,
        special: causes(mechanism, &echelon, &repeats, &motions, counted, LOOSENESS * mechanism.tolerance),
        ..Placement::default()
    };
    if echelon.dof() > 0 && mechanism.space.dimension().is_some() {
        let is_whole = |repeat: &&Redundancy| repeat.rows == matrix.rows_of(repeat.joint as usize).len();
        let explained = placement.redundant.iter().filter(is_whole).filter(|repeat| repeat.circuit.is_some());
        placement.locking = explained.map(|r| r.joint).filter(|&j| locks(mechanism, &echelon, j as usize)).collect();
    }
    if echelon.weakest < NEAR {
        placement.near = near_causes(mechanism, &matrix, &echelon, counted, monitor)?;
        placement.near.retain(|near| !placement.special.contains(&near.cause));
    }
    Ok(placement)
}

/// A linkage is near the special positions that it would be in if the tolerance were coarser.
fn near_causes(
    mechanism: &Mechanism,
    matrix: &Matrix,
    exact: &Echelon,
    counted: Option<&[usize]>,
    monitor: &Monitor,
) -> Result<Vec<Near>, Cancelled> {
    let coarse = Echelon::new(matrix, NEAR, counted, monitor)?;
    if coarse.rank() >= exact.rank() {
        return Ok(Vec::new());
    }
    // Measured against the exact rank and not the count, only what the coarser tolerance adds is a loss.
    let accepted = |joint| matrix.rows_of(joint).len() - exact.rejected(joint).count();
    let accepted: Vec<_> = (0..matrix.joints()).map(accepted).collect();
    let (repeats, motions) = (Repeats::new(&coarse), sample_motions(&coarse));
    let [found, met] = [LOOSENESS * NEAR, mechanism.tolerance]
        .map(|slack| causes(mechanism, &coarse, &repeats, &motions, Some(&accepted), slack));
    // A coincidence that is met exactly is not what is near.
    let is_open = |cause: &Cause| cause.reason == Reason::Other || !met.contains(cause);
    // A long, slender structure is weak with no coincidence to blame.
    let is_local = |cause: &Cause| cause.reason != Reason::Other || cause.joints.len() <= 32;
    Ok(found
        .into_iter()
        .filter(is_open)
        .filter(is_local)
        .map(|cause| Near { cause, distance: exact.weakest })
        .collect())
}

impl Placement {
    /// Replaces each joint in the figures by its entry in `numbers`.
    fn renumber_joints(&mut self, numbers: &[u32]) {
        let repeats = self.redundant.iter_mut().flat_map(|r| r.circuit.iter_mut().flatten().chain([&mut r.joint]));
        let causes = self.special.iter_mut().chain(self.near.iter_mut().map(|near| &mut near.cause));
        for joint in repeats
            .chain(&mut self.removable)
            .chain(&mut self.locking)
            .chain(causes.flat_map(|cause| &mut cause.joints))
        {
            *joint = numbers[*joint as usize];
        }
    }
}
