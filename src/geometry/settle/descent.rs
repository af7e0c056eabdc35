//! Damped least squares (Levenberg and Marquardt) on the poses, from one start.
//!
//! Some contradictions have a solution at infinity: any gap between parallel faces is closed by a tilt too small to
//! notice, if a part slides far enough. So errors count for more on a long lever, and a descent on that road is ended.

use glam::DQuat;

use super::budget::{Budget, Stop};
use crate::geometry::{
    Isometry,
    cholesky::Cholesky,
    mate::Mate,
    mechanism::Mechanism,
    rank::elimination_order,
    screw::{from_columns, to_columns},
};

const MOST_STEPS: usize = 150;

/// A larger factor would use up the budget in one step.
const MOST_FILL: usize = 30_000_000;

/// Far below any tolerance, since at a singular pose the error in the pose is the root of that in the equations.
const EXACT: f64 = 1e-13;

/// A lever longer than this, in radii of the linkage, magnifies errors.
const LONG_LEVER: f64 = 3.0;

/// What a descent minimises, and how patiently.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// How much the last mate's residuals count.
    pub(super) last_weight: f64,
    /// A step that gains less than this share of the cost is no progress.
    pub(super) least_gain: f64,
}

impl Aim {
    pub(super) const ASSEMBLE: Self = Self { last_weight: 1.0, least_gain: 5e-4 };
}

/// Where a descent ended.
#[derive(Clone, Debug)]
pub(super) struct Landing {
    pub(super) poses: Vec<Isometry>,
    /// The sum of the squared residuals, or infinity if they fell only as a lever grew.
    pub(super) cost: f64,
    /// How many times its longest lever magnifies errors; at least 1.
    pub(super) leverage: f64,
    /// Whether no step helps any more, as against having run out of steps.
    pub(super) at_rest: bool,
}

/// The normal equations of one arrangement of mates. Their pattern is analysed once, for any number of descents.
pub(super) struct Descent {
    freedoms: usize,
    /// Each vertex's place among the unknowns; nothing for the one that stays.
    places: Vec<Option<usize>>,
    /// For each place, the earlier ones that share a mate with it, and then itself.
    neighbours: Vec<Vec<usize>>,
    cholesky: Cholesky,
    work: usize,
}

/// The cost, the upper triangle of JᵀJ, and −Jᵀr.
struct Normal {
    cost: f64,
    leverage: f64,
    entries: Vec<f64>,
    downhill: Vec<f64>,
}

/// A mate's share of the same, over the six columns of each of its ends.
#[derive(Default)]
struct Share {
    cost: f64,
    steepest: f64,
    entries: [[f64; 12]; 12],
    downhill: [f64; 12],
}

impl Descent {
    /// The `pinned` vertex stays where it starts.
    pub(super) fn new(mechanism: &Mechanism, pinned: usize) -> Result<Self, Stop> {
        let (freedoms, ends) = (mechanism.space.freedoms(), || mechanism.mates.iter().map(|mate| mate.ends));
        let mut places = vec![None; mechanism.vertices()];
        let order = elimination_order(mechanism.vertices(), ends()).into_iter().filter(|&vertex| vertex != pinned);
        order.enumerate().for_each(|(place, vertex)| places[vertex] = Some(place));

        let mut neighbours: Vec<_> = (0..mechanism.vertices() - 1).map(|place| vec![place]).collect();
        for (a, b) in ends().filter_map(|[u, v]| places[u].zip(places[v])) {
            neighbours[a.max(b)].push(a.min(b));
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let cholesky = Cholesky::new(
            (0..neighbours.len() * freedoms).map(|column| {
                let rows = neighbours[column / freedoms]
                    .iter()
                    .flat_map(move |place| place * freedoms..(place + 1) * freedoms);
                rows.take_while(move |&row| row <= column)
            }),
            MOST_FILL,
        )
        .ok_or(Stop::GaveUp)?;
        Ok(Self { freedoms, places, neighbours, work: cholesky.work() + 1000 * mechanism.mates.len(), cholesky })
    }

    pub(super) fn run(
        &mut self,
        mechanism: &Mechanism,
        mut poses: Vec<Isometry>,
        aim: Aim,
        budget: &mut Budget,
    ) -> Result<Landing, Stop> {
        let mut here = self.linearise(mechanism, &poses, aim);
        let mut damping = (1e-2 * here.cost).clamp(1e-9, 1e-2);
        let (mut stagnant, mut escaping) = (0, 0);
        for _ in 0..MOST_STEPS {
            let Normal { cost, leverage, .. } = here;
            if escaping >= 3 {
                return Ok(Landing { poses, cost: f64::INFINITY, leverage, at_rest: true });
            }
            if cost <= EXACT * EXACT || stagnant >= 3 || damping > 1e6 || here.downhill.is_empty() {
                return Ok(Landing { poses, cost, leverage, at_rest: true });
            }
            budget.spend(self.work)?;
            let step = self.cholesky.factor(&here.entries, damping).map(|factor| factor.solve(here.downhill.clone()));
            let trial = step.map(|step| self.stepped(mechanism, &poses, &step));
            match trial.map(|trial| (self.linearise(mechanism, &trial, aim), trial)) {
                Some((there, trial)) if there.cost <= cost => {
                    stagnant = if cost - there.cost < aim.least_gain * cost { stagnant + 1 } else { 0 };
                    escaping = if here.escapes_to(&there) { escaping + 1 } else { 0 };
                    (poses, here) = (trial, there);
                    damping = (damping / 5.0).max(1e-13);
                }
                Some((there, _)) if there.cost - cost < 1e-9 * cost => stagnant += 1,
                _ => damping = (damping * 8.0).max(1e-3 * cost.min(1.0)),
            }
        }
        Ok(Landing { poses, cost: here.cost, leverage: here.leverage, at_rest: false })
    }

    fn linearise(&self, mechanism: &Mechanism, poses: &[Isometry], aim: Aim) -> Normal {
        let k = self.freedoms;
        let (entries, downhill) = (vec![0.0; self.cholesky.entries()], vec![0.0; k * self.neighbours.len()]);
        let mut normal = Normal { cost: 0.0, leverage: 1.0, entries, downhill };
        for (index, mate) in mechanism.mates.iter().enumerate() {
            let weight = if index + 1 == mechanism.mates.len() { aim.last_weight } else { 1.0 };
            let share = Share::of(mate, mechanism, poses, weight);
            normal.cost += share.cost;
            normal.leverage = normal.leverage.max(share.steepest / (LONG_LEVER * mechanism.size()));
            let moving = || (0..2).filter_map(|side| Some((6 * side, self.places[mate.ends[side]]?)));
            for (across, place) in moving() {
                (0..k).for_each(|i| normal.downhill[k * place + i] += share.downhill[across + i]);
                for (down, other) in moving().filter(|&(_, other)| other <= place) {
                    let above = k * self.neighbours[place].partition_point(|&earlier| earlier < other);
                    for i in 0..k {
                        let column = &mut normal.entries[self.cholesky.start(k * place + i) + above..];
                        let rows = &share.entries[across + i][down..][..if other == place { i + 1 } else { k }];
                        column.iter_mut().zip(rows).for_each(|(sum, entry)| *sum += entry);
                    }
                }
            }
        }
        normal
    }

    fn stepped(&self, mechanism: &Mechanism, poses: &[Isometry], step: &[f64]) -> Vec<Isometry> {
        let moved = |(vertex, &pose): (usize, &Isometry)| {
            let Some(place) = self.places[vertex] else { return pose };
            let (turn, slide) = from_columns(&step[place * self.freedoms..], mechanism.space);
            Isometry::about(pose.point(mechanism.centres[vertex]), DQuat::from_scaled_axis(turn), slide) * pose
        };
        poses.iter().enumerate().map(moved).collect()
    }
}

impl Normal {
    /// Whether the cost falls with about the square of the leverage. Towards a real solution it soon falls faster.
    fn escapes_to(&self, next: &Self) -> bool {
        (1.0..3.0).contains(&(self.cost / next.cost).log(next.leverage / self.leverage))
    }
}

impl Share {
    fn of(mate: &Mate, mechanism: &Mechanism, poses: &[Isometry], weight: f64) -> Self {
        let (mut share, frames) = (Self::default(), mate.frames_at(poses));
        let centres = mate.ends.map(|end| poses[end].point(mechanism.centres[end]));
        for &condition in mate.conditions.iter().filter(|condition| condition.binds_poses()) {
            mate.state(condition, &frames, mechanism.space, &mut |equation| {
                let slopes = [(0, weight), (1, -weight)].map(|(side, factor)| {
                    let wrench = equation.wrench(side) * factor;
                    to_columns(wrench.moment_about(centres[side]), wrench.force, mechanism.space)
                });
                let (slopes, residual) = (slopes.as_flattened(), equation.residual * weight);
                share.cost += residual * residual;
                for (i, &slope) in slopes.iter().enumerate().filter(|&(_, &slope)| slope != 0.0) {
                    share.steepest = share.steepest.max(slope.abs());
                    share.downhill[i] -= slope * residual;
                    share.entries[i].iter_mut().zip(slopes).for_each(|(sum, other)| *sum += slope * other);
                }
            });
        }
        share
    }
}
