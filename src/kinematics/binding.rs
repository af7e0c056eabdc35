//! A freedom that a small misfit takes away.
//!
//! The linkage then resists some motion only weakly. So does one that is near a toggle, but only for the first part of
//! a step. The two are told apart by forcing a long step, and seeing whether the strain stays small.
//!
//! A short lever is weak as well, so lengths are called a misfit only when they are very close. Directions have no
//! scale, and may be further apart.

use itertools::Itertools;

use super::{finite::stepped, placement::Binding};
use crate::{
    graph::{EdgeIndex, VertexIndex},
    linalg::{Echelon, dot, weight},
    model::Mechanism,
    progress::{Cancelled, Monitor},
    solve::{Aim, Budget, Descent, Stop, holds, open_loop},
    system::{Jacobian, Level, System, errors},
    tuning::{finite::*, rank::MANY_VERTICES, settle::COARSEST},
};

/// `exact` is the elimination of the constraints, and `misfit` how far they were from holding as the parts stood.
pub(super) fn binding(
    mechanism: &Mechanism,
    exact: &Echelon,
    misfit: f64,
    monitor: &Monitor,
) -> Result<Option<Binding>, Cancelled> {
    let weak = weakness(misfit);
    if mechanism.space.dimension().is_none() {
        return Ok(None);
    }
    let most_strain = MOST_BINDING * exact.weakest.min(weak);
    let found = weaker_than(weak, most_strain, mechanism, exact, monitor)?;
    if found.is_some() || exact.matrix.is_large() {
        return Ok(found);
    }
    match weaker_than(COARSEST, most_strain, mechanism, exact, monitor)? {
        Some(found) if are_askew(mechanism, &found.edges, monitor)? => Ok(Some(found)),
        _ => Ok(None),
    }
}

/// The same as the parts stood. Settling can carry a jammed linkage far, to a toggle at which it is simply rigid.
/// `rank` is that of its constraints there.
pub(super) fn binding_as_given(
    given: &Mechanism,
    rank: usize,
    misfit: f64,
    monitor: &Monitor,
) -> Result<Option<Binding>, Cancelled> {
    if given.vertices() > MANY_VERTICES {
        return Ok(None);
    }
    let jacobian = Jacobian::of(given, given.constraint_edges(), &given.standing(), Level::Velocity);
    let coarse = Echelon::new(&jacobian.matrix, weakness(misfit), None, monitor)?;
    if coarse.rank() >= rank {
        return Ok(None);
    }
    // The misfit shows as a weakness only once the parts have taken up what they can of it.
    let step = coarse.correction(&jacobian.residuals);
    let strained = given.clone().moved(&stepped(given, &step, step.largest()));
    let strained = strained.disengaged().unwrap_or(strained);
    let matrix = strained.matrix(strained.constraint_edges());
    binding(&strained, &Echelon::new(&matrix, given.tolerance, None, monitor)?, misfit, monitor)
}

/// The greatest resistance that may be due to a `misfit`.
fn weakness(misfit: f64) -> f64 {
    WEAK.max(WEAK_IN_MISFITS * misfit).min(COARSEST)
}

/// Whether some constraints nearly repeat each other by their directions alone.
fn are_askew(mechanism: &Mechanism, edges: &[EdgeIndex], monitor: &Monitor) -> Result<bool, Cancelled> {
    let directions = mechanism.part(edges).0.without_lengths();
    let matrix = directions.matrix(directions.constraint_edges());
    let rank = |tolerance| Echelon::new(&matrix, tolerance, None, monitor).map(|echelon| echelon.rank());
    Ok(rank(COARSEST)? < rank(mechanism.tolerance)?)
}

/// The binding of a motion whose resistance is less than `weak`.
fn weaker_than(
    weak: f64,
    most_strain: f64,
    mechanism: &Mechanism,
    exact: &Echelon,
    monitor: &Monitor,
) -> Result<Option<Binding>, Cancelled> {
    if exact.weakest >= weak {
        return Ok(None);
    }
    let coarse = Echelon::new(exact.matrix, weak, None, monitor)?;
    if coarse.rank() >= exact.rank() {
        return Ok(None);
    }
    let mut budget = Budget::new(mechanism.constraints.len(), monitor);
    let found = budget.within(BRANCH_WORK, |budget| forced(mechanism, exact, &coarse, most_strain, budget));
    Ok(found.map_err(|_| Cancelled)?.flatten())
}

fn forced(
    mechanism: &Mechanism,
    exact: &Echelon,
    coarse: &Echelon,
    most_strain: f64,
    budget: &mut Budget,
) -> Result<Option<Binding>, Stop> {
    // What must be undone of a near motion to make it a real one is the part that is only near.
    let (matrix, mut random) = (exact.matrix, fastrand::Rng::with_seed(7));
    let near = coarse.motion(|| weight(&mut random));
    let rates = matrix.edges().flat_map(|edge| matrix.rows_of(edge).map(move |row| (edge, row)));
    let motion = exact.correction(&rates.map(|(edge, row)| matrix.times(edge, row, &near)).collect_vec());

    let vertices = VertexIndex::all(mechanism.vertices());
    let speed = |&(vertex, unknown): &(VertexIndex, usize)| motion.of(vertex)[unknown].abs();
    let unknowns = vertices.clone().cartesian_product(0..mechanism.space.freedoms());
    let Some((vertex, unknown)) = unknowns.max_by(|a, b| speed(a).total_cmp(&speed(b))) else { return Ok(None) };
    let still = vertices.min_by(|&a, &b| dot(motion.of(a), motion.of(a)).total_cmp(&dot(motion.of(b), motion.of(b))));

    let edges = mechanism.constraint_edges().collect_vec();
    let mut descent = Descent::new(mechanism, edges.clone(), |vertex| Some(vertex) != still)?;
    let mut force = |length| -> Result<_, Stop> {
        let start = stepped(mechanism, &motion, length);
        let landing = descent.run(mechanism, start, Aim::ASSEMBLE.freezing(vertex, unknown), budget)?;
        let is_free = edges.iter().all(|&edge| holds(mechanism, edge, &landing.values, 1.0))
            && open_loop(mechanism, &edges, &landing.values, budget.monitor)?.is_none();
        Ok((!is_free).then_some(landing))
    };
    // The parts may stand to one side of the pose where they close, and then have more room that way.
    let resisted = [BINDING_STEP, -BINDING_STEP].into_iter().find_map(|length| force(length).transpose());
    let Some(landing) = resisted.transpose()? else { return Ok(None) };
    let (poses, is_slight) = (landing.values, landing.cost.sqrt() <= most_strain);
    let strain = |&edge: &_| errors(mechanism, edge, &poses).strain();
    let greatest = edges.iter().map(strain).fold(0.0, f64::max);
    let edges = edges.iter().copied().filter(|edge| strain(edge) >= LEAST_NAMED * greatest).collect_vec();
    let mut burdens = vec![0.0; mechanism.vertices()];
    for edge in &edges {
        for &end in mechanism.ends(*edge) {
            burdens[end] += strain(edge) * dot(motion.of(end), motion.of(end)).sqrt();
        }
    }
    let vertex = burdens.into_iter().position_max_by(f64::total_cmp).map_or(vertex, VertexIndex::new);
    Ok(is_slight.then_some(Binding { edges, vertex }))
}
