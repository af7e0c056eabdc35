//! Finding poses that meet the constraints, or else the faults that keep any from doing so.
//!
//! Parts that are far from their places are first fitted one by one. What misfit is left is repaired where it is, or
//! cut down to a minimal set and tried from other starts. Every claim that constraints *can* hold has poses to show.

mod approach;
mod build;
mod gathering;
mod miss;
mod restarts;
mod search;
mod stack;
mod standing;
mod throw;

use itertools::Itertools;

use build::{Built, build};
use restarts::Restarts;
use standing::{Fit, Standing};

use super::placement::{Placement, State, TurnedOver};
use crate::{
    graph::VertexIndex,
    linalg::Echelon,
    model::{Branch, Linkage, Mechanism},
    progress::{Cancelled, Monitor},
    solve::{Budget, Solver, Stop, faults, open_loop},
    space::Isometry,
    system::System,
    tuning::settle::*,
};

pub(super) struct Settled {
    /// At the new poses, and without what the faults leave out.
    pub(super) mechanism: Mechanism,
    /// What settling says. The figures are still to be filled in.
    pub(super) placement: Placement,
    /// The greatest error, as the parts stood, of a constraint that nearly held.
    pub(super) misfit: f64,
    /// As the parts stood, if every constraint then nearly held, and they had to move before all did.
    pub(super) nearly_assembled: Option<Mechanism>,
}

pub(super) fn settle(linkage: &Linkage, monitor: &Monitor) -> Result<Settled, Cancelled> {
    let mechanism = Mechanism::new(linkage);
    let mut settled = match is_assembled(&mechanism, monitor)? {
        true => Settled { mechanism, placement: Placement::default(), misfit: 0.0, nearly_assembled: None },
        false => {
            let mut ends = linkage.edges.iter().flat_map(|edge| edge.bodies.iter().zip(edge.ends));
            let ground = ends.find(|(body, _)| body.grounded).map(|(_, vertex)| vertex);
            assemble(mechanism, ground, monitor)?
        }
    };
    allow_for_clearances(&mut settled.mechanism);
    Ok(settled)
}

/// Whether a linkage meets its constraints as its parts stand. This costs much less than placing it.
pub(crate) fn stands_assembled(linkage: &Linkage, monitor: &Monitor) -> Result<bool, Cancelled> {
    Ok(linkage.edges.is_empty() || is_assembled(&Mechanism::new(linkage), monitor)?)
}

fn is_assembled(mechanism: &Mechanism, monitor: &Monitor) -> Result<bool, Cancelled> {
    if mechanism.space.dimension().is_none() {
        return Ok(true);
    }
    let shares = mechanism.constraint_edges().map(|edge| mechanism.standing_errors(edge).share(mechanism, edge));
    let (sum, most) = shares.fold((0.0, 0.0), |(sum, most), share| (sum + share, share.max(most)));
    let is_open = || open_loop(mechanism, &mechanism.constraint_edges().collect_vec(), &mechanism.standing(), monitor);
    Ok(sum <= 1.0 || (most <= 1.0 && is_open()?.is_none()))
}

/// A gap that a clearance leaves open puts the rows off by as much, so the rank is taken more coarsely.
fn allow_for_clearances(mechanism: &mut Mechanism) {
    let loose = mechanism.constraint_edges().filter(|&edge| mechanism.constraints[edge].clearance.is_some());
    let widest = loose
        .map(|edge| mechanism.standing_errors(edge).length.min(mechanism.play(edge).clearance))
        .fold(0.0, f64::max);
    mechanism.tolerance = mechanism.tolerance.max((GAP_IN_RANK * widest).min(COARSEST));
}

fn assemble(mut given: Mechanism, ground: Option<VertexIndex>, monitor: &Monitor) -> Result<Settled, Cancelled> {
    gathering::tighten(&mut given);
    let standing = Standing::of(&given);
    let kept = standing.largest_group(&given, ground.unwrap_or_default());
    let anchor = ground.unwrap_or(kept[0]);
    let (mut mechanism, mut moved, mut budget) =
        (given.clone(), Vec::new(), Budget::new(given.constraints.len(), monitor));
    if kept.len() < given.vertices() {
        let mut solver = Solver::new(&given, given.constraints.len(), Some(kept[0]), budget);
        let poses = match best_build(&mut solver, &kept) {
            Err(Stop::Cancelled) => return Err(Cancelled),
            outcome => outcome.unwrap_or_else(|_| given.standing()),
        };
        (moved, budget) = (poses.iter().map(|&pose| given.scale.shift_in_world(pose)).collect(), solver.budget);
        mechanism = mechanism.moved(&poses);
        gathering::tighten(&mut mechanism);
    }
    // A distance that the poses do not meet may stand on the wrong side by accident, which is no conflict.
    let unmet = standing.edges(|fit| fit != Fit::Holds).collect_vec();
    for &edge in &unmet {
        let branch = &mut mechanism.constraints[edge].branch;
        if matches!(branch, Branch::Standing(_)) {
            *branch = Branch::Nearer;
        }
    }

    let mut solver = Solver::new(&mechanism, mechanism.constraints.len(), Some(anchor), budget);
    let (mut restarts, miss) = (Restarts::new(&standing), |edge| standing.misses[edge]);
    let verdict = faults(&mut solver, mechanism.standing(), miss, |solver, stuck| restarts.elsewhere(solver, stuck))?;
    let mut poses = verdict.values.clone().unwrap_or_else(|| mechanism.standing());
    if verdict.values.is_some() {
        match turned_back(&mut solver, &standing, &poses, anchor) {
            Ok(Some(upright)) => poses = upright,
            Err(Stop::Cancelled) => return Err(Cancelled),
            _ => {}
        }
    }
    poses.iter_mut().for_each(|pose| *pose = pose.without_tremor());
    let measure = |fault| miss::measured(fault, &mut solver, &poses, &moved, &standing);
    let faults: Vec<_> = verdict.faults.into_iter().map(measure).try_collect()?;

    let state = match (faults.is_empty(), &verdict.values) {
        (false, _) => State::Conflicting,
        (true, None) => State::Unsolved,
        (true, Some(_)) => State::Settled,
    };
    let mut placement =
        Placement { state, faults, is_unsolved: verdict.values.is_none(), unmet, ..Placement::default() };
    let mut nearly_assembled = None;
    if placement.is_unsolved {
        (mechanism, moved) = (given, Vec::new());
    } else if state == State::Settled && !standing.fits.contains(&Fit::Far) {
        nearly_assembled = Some(given);
    }
    placement.left_out().for_each(|edge| mechanism.leave_out(edge));
    let first = |vertex: usize| moved.get(vertex).copied().unwrap_or(Isometry::IDENTITY);
    let shifts = poses.iter().enumerate().map(|(vertex, &pose)| mechanism.scale.shift_in_world(pose) * first(vertex));
    placement.shifts = shifts.collect();
    let mechanism = mechanism.moved(&poses);
    placement.turned_over = standing.turned_over(&mechanism, &placement.shifts, anchor);
    if placement.shifts.iter().all_equal() {
        placement.shifts.clear();
    }
    Ok(Settled { mechanism, placement, misfit: standing.misfit, nearly_assembled })
}

/// The same assembly with each part turned back that also fits its neighbours the way round that it stood. A straight
/// rod or a dowel does, so a search may have turned it over by chance. They are tried all together, and then one by one.
fn turned_back(
    solver: &mut Solver<Mechanism>,
    standing: &Standing,
    poses: &[Isometry],
    anchor: VertexIndex,
) -> Result<Option<Vec<Isometry>>, Stop> {
    let mechanism = solver.system;
    let turned_in = |poses: &[Isometry]| standing.turned_over(&mechanism.clone().moved(poses), poses, anchor);
    let Some(TurnedOver { vertices, .. }) = turned_in(poses) else { return Ok(None) };
    let stood = mechanism.standing();
    let mut upright = |parts: &[VertexIndex], poses: &[Isometry]| -> Result<_, Stop> {
        let mut start = poses.to_vec();
        parts.iter().for_each(|&part| start[part] = stood[part]);
        let own = solver.touching(&parts.iter().copied().collect());
        let attempt = solver.attempt(&own, |vertex| parts.binary_search(&vertex).is_ok(), start)?;
        Ok(attempt.is_met.then_some(attempt.landing.values))
    };
    let poses = match upright(&vertices, poses)?.filter(|poses| turned_in(poses).is_none()) {
        Some(poses) => poses,
        None => vertices.iter().try_fold(poses.to_vec(), |poses, &part| {
            upright(&[part], &poses).map(|turned_back| turned_back.unwrap_or(poses))
        })?,
    };
    let is_closed = open_loop(mechanism, &solver.active().collect_vec(), &poses, solver.budget.monitor)?.is_none();
    Ok(is_closed.then_some(poses))
}

/// Among assemblies the one of highest rank is best: a lower rank means coincidences that nobody asked for.
fn best_build(solver: &mut Solver<Mechanism>, kept: &[VertexIndex]) -> Result<Vec<Isometry>, Stop> {
    let (mechanism, mut builds) = (solver.system, Vec::new());
    for seed in 0..BUILDS as u64 {
        let Built { poses, is_by_chance } = build(solver, mechanism.standing(), kept, seed)?;
        if builds.is_empty() && (!is_by_chance || mechanism.vertices() > MOST_REBUILT) {
            return Ok(poses);
        }
        let met = solver.active().filter(|&edge| solver.holds(edge, &poses)).count();
        let built = mechanism.clone().moved(&poses);
        let rank =
            Echelon::new(&built.matrix(built.constraint_edges()), built.tolerance, None, solver.budget.monitor)?.rank();
        builds.push(((met, rank), poses));
    }
    Ok(builds
        .into_iter()
        .rev()
        .max_by_key(|&(merit, _)| merit)
        .map_or_else(|| mechanism.standing(), |(_, poses)| poses))
}

/// The displacement of one vertex that meets all of a linkage's constraints while the others stay, if there is one.
pub(crate) fn put_back(
    linkage: &Linkage,
    vertex: VertexIndex,
    monitor: &Monitor,
) -> Result<Option<Isometry>, Cancelled> {
    let mut mechanism = Mechanism::new(linkage);
    gathering::tighten(&mut mechanism);
    let others = VertexIndex::all(mechanism.vertices()).filter(|&other| other != vertex).collect_vec();
    let edges = mechanism.constraints.len();
    let mut solver = Solver::new(&mechanism, edges, others.first().copied(), Budget::new(edges, monitor));
    for seed in 0..STARTS_A_PART as u64 {
        match build(&mut solver, mechanism.standing(), &others, seed) {
            Ok(Built { poses, .. }) if solver.active().all(|edge| solver.holds(edge, &poses)) => {
                return Ok(Some(mechanism.scale.shift_in_world(poses[vertex])));
            }
            Err(Stop::Cancelled) => return Err(Cancelled),
            _ => {}
        }
    }
    Ok(None)
}
