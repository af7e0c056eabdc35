//! Values that meet a sketch's constraints, or all but the culprits of its conflicts.

use itertools::Itertools;

use crate::{
    graph::EdgeIndex,
    linalg::{Chunk, weight},
    progress::{Cancelled, Monitor},
    sketch::model::Model,
    solve::{Budget, Elsewhere, Fault, Reach, Solver, Stop, Stuck, faults},
    system::{System, errors},
    tuning::sketch::{EXACT_IN_TOLERANCES, LARGEST_SHAKEN, MOST_ESCAPES, SHAKES},
};

pub(in crate::sketch) struct Solution {
    /// As they were drawn, if the search gave up.
    pub(in crate::sketch) values: Vec<Chunk>,
    pub(in crate::sketch) is_found: bool,
    pub(in crate::sketch) faults: Vec<Fault<Chunk>>,
    /// The edges that hold there, ascending.
    pub(in crate::sketch) edges: Vec<EdgeIndex>,
}

impl Solution {
    pub(in crate::sketch) fn of(model: &Model, monitor: &Monitor) -> Result<Self, Cancelled> {
        let shares =
            model.edge_indices().map(|edge| errors(model, edge, &model.drawn).share(model, edge)).collect_vec();
        if shares.iter().all(|&share| share <= EXACT_IN_TOLERANCES) {
            let edges = model.edge_indices().collect();
            return Ok(Self { values: model.drawn.clone(), is_found: true, faults: Vec::new(), edges });
        }
        let mut solver = Solver::new(model, shares.len(), None, Budget::new(shares.len(), monitor));
        let mut escapes = 0;
        // A sketcher leaves the geometry as it was when a constraint cannot be met, so that one stands out.
        let miss = |edge: EdgeIndex| if shares[edge] > 1.0 { shares[edge] } else { 0.0 };
        let verdict = faults(&mut solver, model.drawn.clone(), miss, |solver, stuck| {
            let found = if escapes < MOST_ESCAPES { shake(solver, &stuck)? } else { Elsewhere::Nowhere(Reach::Nearby) };
            escapes += usize::from(matches!(found, Elsewhere::Found(_)));
            Ok(found)
        })?;
        let (edges, is_found) = (solver.active().collect_vec(), verdict.values.is_some());
        let mut values = verdict.values.unwrap_or_else(|| model.drawn.clone());
        // The rank is taken at the tolerance, so it needs the constraints to hold far more exactly than that.
        if is_found && edges.iter().any(|&edge| errors(model, edge, &values).share(model, edge) > EXACT_IN_TOLERANCES) {
            match solver.attempt_alone(&edges, &values) {
                Ok(attempt) if attempt.is_met => values = attempt.landing.values,
                Err(Stop::Cancelled) => return Err(Cancelled),
                _ => {}
            }
        }
        // A constraint is no culprit if the rest can do without it only by shrinking a curve to nothing.
        let (mut faults, vanished) = (verdict.faults, model.vanished(&values));
        for Fault { culprits, left_out, .. } in &mut faults {
            culprits.retain(|(edge, values)| {
                *edge == left_out[0] || values.as_ref().is_none_or(|values| model.vanished(values) <= vanished)
            });
        }
        Ok(Self { values, is_found, faults, edges })
    }

    /// For each fault, whether its likeliest culprit is a dimension to which the rest leave only one value. It then
    /// measures the same once the fault's elements are shaken and the sketch is solved again. Slopes would not tell,
    /// since a length that is at its greatest has none.
    pub(super) fn forced(&self, model: &Model, monitor: &Monitor) -> Result<Vec<bool>, Cancelled> {
        let gauge =
            |fault: &Fault<Chunk>| model.members[model.edges[fault.culprits.first()?.0].constraint].gauge.as_ref();
        let of_dimensions = self.faults.iter().filter(|fault| gauge(fault).is_some());
        let edges = of_dimensions.flat_map(|fault| fault.sets.iter().flatten()).copied().collect_vec();
        let mut elsewhere = Some(shaken(model, &edges, &self.values, SHAKES[0], &mut fastrand::Rng::with_seed(1)));
        if let Some(start) = elsewhere.take_if(|_| !edges.is_empty() && !self.edges.is_empty()) {
            let count = model.edges.len();
            match Solver::new(model, count, None, Budget::new(count, monitor)).attempt_alone(&self.edges, &start) {
                Ok(attempt) if attempt.is_met => elsewhere = Some(attempt.landing.values),
                Err(Stop::Cancelled) => return Err(Cancelled),
                _ => {}
            }
        }
        let is_forced = |fault| {
            gauge(fault).zip(elsewhere.as_ref()).is_some_and(|(gauge, elsewhere)| {
                (model.excess(gauge, &self.values) - model.excess(gauge, elsewhere)).abs() <= model.tolerance()
            })
        };
        Ok(self.faults.iter().map(is_forced).collect())
    }
}

/// The values with each number that these edges read changed at random, by about `size`.
fn shaken(model: &Model, edges: &[EdgeIndex], values: &[Chunk], size: f64, random: &mut fastrand::Rng) -> Vec<Chunk> {
    let mut values = values.to_vec();
    for &vertex in edges.iter().flat_map(|&edge| model.ends(edge)).unique() {
        values[vertex][..model.unknowns(vertex)].iter_mut().for_each(|number| *number += size * weight(random));
    }
    values
}

/// A descent cannot leave a symmetric drawing, such as a triangle drawn flat, so it is started again a little way off.
fn shake(solver: &mut Solver<Model>, stuck: &Stuck<Chunk>) -> Result<Elsewhere<Chunk>, Stop> {
    if stuck.edges.len() > LARGEST_SHAKEN {
        return Ok(Elsewhere::Nowhere(Reach::Starts(0)));
    }
    let mut random = fastrand::Rng::with_seed(1);
    for size in SHAKES {
        let start = shaken(solver.system, stuck.edges, stuck.start, size, &mut random);
        let attempt = solver.attempt_alone(stuck.edges, &start)?;
        if attempt.is_met {
            return Ok(Elsewhere::Found(attempt.landing.values));
        }
    }
    Ok(Elsewhere::Nowhere(Reach::Starts(SHAKES.len())))
}
