//! Following a drive by predictor and corrector.
//!
//! Each step goes on as the last one went, and a descent corrects it. A step is taken only if that correction is
//! small, so the path never jumps to another assembly, and it goes straight on where two branches cross. Where the
//! drive can go no further the steps shrink to nothing, which finds the stop.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    graph::{EdgeIndex, VertexIndex},
    kinematics::finite::stepped,
    linalg::{Chunk, Echelon, weight},
    model::{Mechanism, Mover, Moving},
    solve::{Aim, Budget, Descent, Landing, Stop},
    space::{Isometry, to_columns},
    system::{Errors, Level, System, evaluate},
    tuning::{budget::PER_LINEARISATION, finite::LEAST_NAMED, scale::UNMOVED, stroke::*},
};

/// A place on the way, from which it can go on.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) system: Moving,
    pub(super) poses: Vec<Isometry>,
    /// How far the drive has gone, in radians or units.
    pub(super) at: f64,
    /// How fast each vertex moved with the drive in the last step. Empty at the start.
    rates: Vec<Chunk>,
    step: f64,
    /// How far any part may go in the next step. It grows while the predictions need next to no correction.
    stride: f64,
    /// The residual that the equations may keep: the tolerance, and what rounding and clearances left at the start.
    allowed: f64,
}

/// Why a drive can go no further.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Halt {
    pub(crate) cause: HaltCause,
    pub(crate) edges: Vec<EdgeIndex>,
}

/// What ends a stroke.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "StopCause")]
pub(crate) enum HaltCause {
    /// The linkage can go no further.
    Lock,
    /// A joint is at one of its `limits`.
    Limit,
}

/// The residual that a motion of this mechanism may keep.
pub(super) fn allowed_residual(mechanism: &Mechanism) -> f64 {
    let squares = mechanism.constraint_edges().map(|edge| mechanism.standing_errors(edge).strain().powi(2));
    mechanism.tolerance + DRIFT_IN_START_ERRORS * squares.sum::<f64>().sqrt()
}

/// The step of each vertex from one set of poses to another.
pub(super) fn steps_between(mechanism: &Mechanism, from: &[Isometry], to: &[Isometry]) -> Vec<Chunk> {
    let step = |(from, to, &centre): (&Isometry, &Isometry, _)| {
        let turn = to.rotation * from.rotation.inverse();
        let turn = if turn.w < 0.0 { -turn } else { turn };
        to_columns(
            turn.xyz().normalize_or_zero() * 2.0 * turn.xyz().length().atan2(turn.w),
            to.point(centre) - from.point(centre),
            mechanism.space,
        )
    };
    itertools::izip!(from, to, &mechanism.centres).map(step).collect()
}

pub(super) fn longest(steps: &[Chunk]) -> f64 {
    steps.as_flattened().iter().fold(0.0, |most, step| most.max(step.abs()))
}

impl Path {
    pub(super) fn new(system: Moving) -> Self {
        let (poses, allowed) = (system.mechanism.standing(), allowed_residual(&system.mechanism));
        Self { system, poses, at: 0.0, rates: Vec::new(), step: FIRST_STEP, stride: LONGEST_STEP, allowed }
    }

    /// Goes to `to`, and says whether it got there. `passing` sees each place on the way.
    pub(super) fn go(
        &mut self,
        to: f64,
        descent: &mut Descent,
        budget: &mut Budget,
        mut passing: impl FnMut(&Self, &mut Descent, &mut Budget) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let mut has_failed = false;
        while self.at != to {
            self.step = self.step.min(self.stride / longest(&self.rates).max(1.0));
            let next = if (to - self.at).abs() <= self.step { to } else { self.at + self.step.copysign(to - self.at) };
            if self.step_to(next, descent, budget)? {
                self.step *= if std::mem::take(&mut has_failed) { 1.0 } else { 2.0 };
                passing(self, descent, budget)?;
            } else if self.step < SHORTEST_STEP {
                self.step = FIRST_STEP;
                return Ok(false);
            } else {
                (self.step, has_failed) = (self.step.min((next - self.at).abs()) / 2.0, true);
            }
        }
        Ok(true)
    }

    fn step_to(&mut self, next: f64, descent: &mut Descent, budget: &mut Budget) -> Result<bool, Stop> {
        let length = next - self.at;
        let mut predicted = self.poses.clone();
        for (vertex, rate) in VertexIndex::all(predicted.len()).zip(&self.rates) {
            predicted[vertex] = self.system.stepped(vertex, predicted[vertex], &rate.map(|rate| rate * length));
        }
        let mut landing = self.corrected(predicted.clone(), next, descent, budget)?;
        if self.rates.is_empty() && landing.cost.sqrt() > self.allowed {
            landing = self.corrected(self.off_centre(budget)?, next, descent, budget)?;
        }
        let mechanism = &mut self.system.mechanism;
        let travel = longest(&self.rates) * length.abs();
        let most = match self.rates.is_empty() {
            true => LONGEST_STEP,
            false if travel > 2.0 * LONGEST_STEP => SMALL_CORRECTION,
            false => SMALL_CORRECTION.max(MOST_CORRECTION * travel),
        };
        // A correction grows with the square of the step.
        let correction = longest(&steps_between(mechanism, &predicted, &landing.values));
        let room = (SMALL_CORRECTION / 2.0 / correction.max(f64::MIN_POSITIVE)).sqrt().min(2.0);
        self.stride = (travel * room).clamp(LONGEST_STEP, LONGEST_STRIDE);
        if landing.cost.sqrt() > self.allowed || correction > most {
            return Ok(false);
        }
        // A step as short as rounding says nothing of the rates.
        if length.abs() >= SHORTEST_STEP / 2.0 {
            self.rates = steps_between(mechanism, &self.poses, &landing.values);
            self.rates.as_flattened_mut().iter_mut().for_each(|step| *step /= length);
        }
        mechanism.wind(&landing.values);
        (self.poses, self.at) = (landing.values, next);
        Ok(true)
    }

    fn corrected(
        &mut self,
        poses: Vec<Isometry>,
        to: f64,
        descent: &mut Descent,
        budget: &mut Budget,
    ) -> Result<Landing<Isometry>, Stop> {
        if let Mover::Drive { at, .. } = &mut self.system.mover {
            *at = to;
        }
        // Gears and screws go on just as predicted, and a descent would take many steps to find only rounding left.
        budget.spend(PER_LINEARISATION * self.system.mover_edge().index())?;
        let mut cost = 0.0;
        for edge in self.system.edges() {
            evaluate(&self.system, edge, &poses, Level::Velocity, |equation| cost += equation.residual.powi(2));
        }
        if cost.sqrt() <= UNMOVED {
            return Ok(Landing { values: poses, cost, leverage: 1.0, at_rest: true });
        }
        descent.run(&self.system, poses, Aim::MOVE, budget)
    }

    /// The tolerance lets a path run a little past a limit, and gearing magnifies that. So the joint is put exactly on
    /// its limit, and the drive follows.
    pub(super) fn land_on_limit(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Some(held) = self.system.held_at_limit(&self.poses) else { return Ok(()) };
        let mut descent = Descent::new(&held, held.edges(), |vertex| vertex != held.still)?;
        let Landing { values, cost, .. } = descent.run(&held, self.poses.clone(), Aim::MOVE, budget)?;
        if let Some(at) = self.system.travel(&values).filter(|_| cost.sqrt() <= self.allowed) {
            (self.poses, self.at) = (values, at);
        }
        Ok(())
    }

    /// A drive that starts at a dead centre has no slope to follow, so the linkage is first moved a little off it.
    fn off_centre(&self, budget: &Budget) -> Result<Vec<Isometry>, Stop> {
        let (mechanism, mut random) = (&self.system.mechanism, fastrand::Rng::with_seed(8));
        let matrix = mechanism.matrix(mechanism.holding_edges());
        let motion = Echelon::new(&matrix, mechanism.tolerance, None, budget.monitor)?.motion(|| weight(&mut random));
        let poses = stepped(mechanism, &motion, OFF_CENTRE);
        Ok(poses.iter().map(|&pose| poses[self.system.still].inverse() * pose).collect())
    }

    /// What is strained when the drive is forced on a little, the way that `sign` says.
    pub(super) fn halt(&self, sign: f64, descent: &mut Descent, budget: &mut Budget) -> Result<Halt, Stop> {
        let poses = self.clone().corrected(self.poses.clone(), self.at + sign * FORCED_STEP, descent, budget)?.values;
        let mechanism = &self.system.mechanism;
        let strain = |edge| {
            let mut residuals = Vec::new();
            evaluate(&self.system, edge, &poses, Level::Velocity, |equation| {
                residuals.push((equation.residual, false))
            });
            Errors::of(residuals).length
        };
        let least = LEAST_NAMED * mechanism.holding_edges().map(strain).fold(0.0, f64::max);
        let limits: Vec<_> =
            mechanism.constraint_edges().filter(|&edge| self.system.overrun(edge, &poses) > least).collect();
        Ok(match limits.is_empty() {
            true => Halt {
                cause: HaltCause::Lock,
                edges: mechanism.holding_edges().filter(|&edge| strain(edge) > least).collect(),
            },
            false => Halt { cause: HaltCause::Limit, edges: limits },
        })
    }
}
