//! What the drives of a linkage can move.

use super::{
    coupled::bounds,
    groups::{groups, sample_motions},
    placement::{Actuation, Placement},
};
use crate::{
    graph::EdgeIndex,
    linalg::Echelon,
    model::Mechanism,
    progress::{Cancelled, Monitor},
    system::{Circuits, Repeats},
};

/// A drive moves a freedom just when holding it still would remove one. `placement` is without the drives.
pub(super) fn actuation(
    mechanism: &Mechanism,
    placement: &Placement,
    circuits: Circuits,
    monitor: &Monitor,
) -> Result<Actuation, Cancelled> {
    let (holding, all) = (mechanism.holding_edges().len(), mechanism.constraints.len() + mechanism.sums.len());
    if all == holding {
        return Ok(Actuation::default());
    }
    let matrix = mechanism.matrix(EdgeIndex::all(all));
    let echelon = Echelon::new(&matrix, mechanism.tolerance, Some(&bounds(&matrix, placement)), monitor)?;
    let mut repeats = Repeats::new(&echelon);
    repeats.edges.retain(|repeat| repeat.edge.index() >= holding);
    let surplus = repeats.redundancies(circuits);
    let (held, _) = groups(mechanism, &echelon, &sample_motions(&echelon), monitor)?;
    Ok(Actuation { driven: echelon.rank().saturating_sub(placement.rank), surplus, held })
}
