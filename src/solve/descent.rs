//! Damped least squares (Levenberg and Marquardt), from one start.
//!
//! Some contradictions have a solution at infinity: any gap between parallel faces is closed by a tilt too small to
//! notice, if a part slides far enough. So errors count for more on a long lever, and a descent on that road is ended.

use super::{
    budget::{Budget, Stop},
    normal::{Normal, Pattern, Weights},
};
use crate::{
    graph::{EdgeIndex, VertexIndex},
    system::{Level, System},
    tuning::{budget::PER_LINEARISATION, descent::*},
};

/// What a descent minimises, and how patiently.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) weights: Weights,
    /// A step that gains less than this share of the cost is no progress.
    pub(crate) least_gain: f64,
}

impl Aim {
    pub(crate) const ASSEMBLE: Self = Self {
        weights: Weights { level: Level::Position, eased: None, frozen: None, uses_clearance: false },
        least_gain: LEAST_GAIN,
    };

    pub(crate) const WITHIN_CLEARANCE: Self =
        Self { weights: Weights { uses_clearance: true, ..Self::ASSEMBLE.weights }, ..Self::ASSEMBLE };

    /// Keeps all the equations, as a motion must.
    pub(crate) const MOVE: Self =
        Self { weights: Weights { level: Level::Velocity, ..Self::ASSEMBLE.weights }, ..Self::ASSEMBLE };

    /// The same, with one unknown of one group left as it starts.
    pub(crate) fn freezing(self, vertex: VertexIndex, unknown: usize) -> Self {
        Self { weights: Weights { frozen: Some((vertex, unknown)), ..self.weights }, ..self }
    }

    /// The same, with one constraint's residuals multiplied by `weight`.
    pub(crate) fn easing(self, edge: EdgeIndex, weight: f64) -> Self {
        Self { weights: Weights { eased: Some((edge, weight)), ..self.weights }, ..self }
    }

    /// The same, to the last digits.
    pub(crate) fn patiently(self) -> Self {
        Self { least_gain: LEAST_PATIENT_GAIN, ..self }
    }
}

/// Where a descent ended.
#[derive(Clone, Debug)]
pub(crate) struct Landing<V> {
    pub(crate) values: Vec<V>,
    /// The sum of the squared residuals, or infinity if they fell only as a lever grew.
    pub(crate) cost: f64,
    /// How many times its longest lever magnifies errors; at least 1.
    pub(crate) leverage: f64,
    /// Whether no step helps any more, as against having run out of steps.
    pub(crate) at_rest: bool,
}

/// Some constraints of a system and the groups that may move, ready for any number of descents.
pub(crate) struct Descent {
    pattern: Pattern,
    work: usize,
}

impl Descent {
    pub(crate) fn new(
        system: &impl System,
        edges: Vec<EdgeIndex>,
        moves: impl Fn(VertexIndex) -> bool,
    ) -> Result<Self, Stop> {
        let pattern = Pattern::new(system, edges, moves)?;
        Ok(Self { work: pattern.cholesky.work() + PER_LINEARISATION * pattern.edges.len(), pattern })
    }

    pub(crate) fn edges(&self) -> &[EdgeIndex] {
        &self.pattern.edges
    }

    /// `values` are those of all the groups. `system` may be another with the same graph.
    pub(crate) fn run<S: System>(
        &mut self,
        system: &S,
        mut values: Vec<S::Value>,
        aim: Aim,
        budget: &mut Budget,
    ) -> Result<Landing<S::Value>, Stop> {
        let leverage = |normal: &Normal| (normal.steepest / (LONG_LEVER * system.size())).max(1.0);
        let mut here = self.pattern.linearise(system, &values, aim.weights);
        let mut damping = (FIRST_DAMPING_A_COST * here.cost).clamp(*FIRST_DAMPING.start(), *FIRST_DAMPING.end());
        let (mut stagnant, mut escaping) = (0, 0);
        for _ in 0..MOST_STEPS {
            let cost = here.cost;
            if escaping >= PATIENCE {
                return Ok(Landing { values, cost: f64::INFINITY, leverage: leverage(&here), at_rest: true });
            }
            if cost <= EXACT * EXACT || stagnant >= PATIENCE || damping > *DAMPING.end() || here.downhill.is_empty() {
                return Ok(Landing { values, cost, leverage: leverage(&here), at_rest: true });
            }
            budget.spend(self.work)?;
            let before: Vec<_> = self.pattern.groups.iter().map(|group| values[group.vertex]).collect();
            match self
                .step(system, &mut values, &here, damping, f64::INFINITY)
                .map(|()| self.pattern.linearise(system, &values, aim.weights))
            {
                Some(there) if there.cost <= cost => {
                    // Towards a real solution the cost soon falls faster than the square of the leverage grows.
                    let is_escaping =
                        ESCAPE_POWERS.contains(&(cost / there.cost).log(leverage(&there) / leverage(&here)));
                    stagnant = if cost - there.cost < aim.least_gain * cost { stagnant + 1 } else { 0 };
                    escaping = if is_escaping { escaping + 1 } else { 0 };
                    (here, damping) = (there, (damping / DAMPING_FALL).max(*DAMPING.start()));
                    continue;
                }
                Some(there) if there.cost - cost < ROUNDING * cost => stagnant += 1,
                _ => damping = (damping * DAMPING_RISE).max(LEAST_DAMPING_AFTER_FAILURE * cost.min(1.0)),
            }
            self.pattern.groups.iter().zip(before).for_each(|(group, value)| values[group.vertex] = value);
        }
        Ok(Landing { values, cost: here.cost, leverage: leverage(&here), at_rest: false })
    }

    /// Values that meet the constraints exactly, if Newton's steps come to any when the cost may rise on the way.
    ///
    /// A slight misfit leaves a shallow valley that curves, and a descent that must never climb only creeps along it.
    pub(super) fn leap<S: System>(
        &mut self,
        system: &S,
        mut values: Vec<S::Value>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<S::Value>>, Stop> {
        let mut cost = f64::INFINITY;
        for _ in 0..MOST_LEAPS {
            let here = self.pattern.linearise(system, &values, Aim::ASSEMBLE.weights);
            if here.cost <= EXACT * EXACT {
                return Ok(Some(values));
            }
            budget.spend(self.work)?;
            let is_at_rest = (std::mem::replace(&mut cost, here.cost) - here.cost).abs() < LEAST_GAIN * here.cost;
            if is_at_rest || self.step(system, &mut values, &here, *DAMPING.start(), LONGEST_LEAP).is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// No unknown changes by more than `longest`. Nothing, and no change, if rounding leaves the equations indefinite.
    fn step<S: System>(
        &mut self,
        system: &S,
        values: &mut [S::Value],
        here: &Normal,
        damping: f64,
        longest: f64,
    ) -> Option<()> {
        let mut step = self.pattern.cholesky.factor(&here.entries, damping)?.solve(here.downhill.clone());
        let length = step.iter().fold(0.0, |length: f64, change| length.max(change.abs()));
        if length > longest {
            step.iter_mut().for_each(|change| *change *= longest / length);
        }
        for group in &self.pattern.groups {
            values[group.vertex] = system.stepped(group.vertex, values[group.vertex], &step[group.columns.clone()]);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{progress::Monitor, system::tests::Products};

    #[test]
    fn a_system_with_no_bodies_is_solved_in_the_groups_that_may_move() {
        let (system, monitor) = (Products::new(3, &[(&[0, 1], 6.0), (&[0, 1, 2], 24.0)]), Monitor::default());
        let mut descent = Descent::new(&system, system.edges().collect(), |vertex| vertex.index() > 0).unwrap();
        let landing = descent.run(&system, vec![2.0, 1.0, 1.0], Aim::ASSEMBLE, &mut Budget::new(2, &monitor)).unwrap();
        assert!(landing.values.iter().zip([2.0, 3.0, 4.0]).all(|(x, y)| (x - y).abs() < 1e-10), "{landing:?}");
    }
}
