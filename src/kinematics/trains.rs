//! Gear trains that are locked, because the ratios round a loop disagree.
//!
//! The joints are eliminated first, and then the transmissions in document order. A transmission locks a loop when each
//! of its two sides could move before it, and neither can after. The row of such a side is then a combination of
//! earlier rows that ends with the transmission's own, and the two multipliers give the ratio that the loop had.

use itertools::Itertools;

use super::{groups::sample_motions, placement::LockedTrain};
use crate::{
    graph::EdgeIndex,
    linalg::{Echelon, dot},
    model::{Mechanism, Rate, Transmission},
    progress::{Cancelled, Monitor},
    system::Repeats,
    tuning::motion::{MOST_EXAMINED, NEGLIGIBLE},
};

/// Those that are closed by one of the last few hundred transmissions that stand still.
pub(super) fn locked_trains(mechanism: &Mechanism, monitor: &Monitor) -> Result<Vec<LockedTrain>, Cancelled> {
    if !mechanism.holding_edges().any(|edge| mechanism.is_transmission(edge)) {
        return Ok(Vec::new());
    }
    let order = mechanism.holding_edges().sorted_by_key(|&edge| mechanism.is_transmission(edge)).collect_vec();
    let mut matrix = mechanism.matrix(order.iter().copied());
    let still = still_transmissions(mechanism, &order, &Echelon::new(&matrix, mechanism.tolerance, None, monitor)?);
    if still.is_empty() {
        return Ok(Vec::new());
    }
    for rate in still.iter().flat_map(|(_, transmission)| &transmission.rates) {
        matrix.begin_edge(&rate.ends);
        matrix.push_row(&rate.slopes);
    }
    let echelon = Echelon::new(&matrix, mechanism.tolerance, None, monitor)?;
    let repeats = Repeats::new(&echelon);

    let locked = |(index, (position, Transmission { rates, ratio })): (usize, &(EdgeIndex, Transmission))| {
        let side = |side: usize| {
            let row = EdgeIndex::new(order.len() + 2 * index + side);
            let repeat = repeats.of(row)?;
            let mut circuit = repeats.circuit(repeat);
            circuit.pop_if(|last| last == position)?;
            Some((repeats.stresses(repeat)[0][matrix.rows_of(*position).start], circuit))
        };
        let ((first, circuit), (second, _)) = (side(0)?, side(1)?);
        Some(LockedTrain {
            edge: order[*position],
            others: circuit.into_iter().map(|other| order[other]).sorted_unstable().collect(),
            coordinates: rates.each_ref().map(|rate| rate.coordinate),
            ratios: [*ratio, second / first].map(|ratio| ratio * rates[1].unit / rates[0].unit),
        })
    };
    Ok(still.iter().enumerate().filter_map(locked).collect())
}

/// Those that remove a freedom, and neither side of which can move, by their position in `order`.
fn still_transmissions(
    mechanism: &Mechanism,
    order: &[EdgeIndex],
    echelon: &Echelon,
) -> Vec<(EdgeIndex, Transmission)> {
    let motions = sample_motions(echelon);
    let is_still = |rate: &Rate| {
        motions.iter().all(|motion| {
            let speed: f64 = rate.ends.iter().zip(&rate.slopes).map(|(&end, row)| dot(row, motion.of(end))).sum();
            speed.abs() <= NEGLIGIBLE * mechanism.tolerance
        })
    };
    let needed = echelon.matrix.edges().rev().filter(|&position| echelon.rejected(position).next().is_none());
    let transmissions = needed.filter_map(|position| Some((position, mechanism.transmission(order[position])?)));
    let still = transmissions.filter(|(_, it)| it.ratio.is_normal() && it.rates.iter().all(is_still));
    let mut still = still.take(MOST_EXAMINED).collect_vec();
    still.reverse();
    still
}
