//! What is tried before a set of constraints that one descent cannot meet is called a conflict.
//!
//! The better the parts stand, the likelier a misfit is a slip, and the less is needed to believe it. Among scattered
//! parts only a complete search will do, and without one there is no verdict.

use itertools::Itertools;

use super::{
    build::build,
    gathering::gathered,
    search::Search,
    stack::Stack,
    standing::{Fit, Standing},
};
use crate::{
    graph::EdgeIndex,
    model::Mechanism,
    solve::{Elsewhere, Reach, Solver, Stop, Stuck},
    space::Isometry,
    system::System,
    tuning::settle::*,
};

pub(super) struct Restarts<'a> {
    standing: &'a Standing,
    /// How often the search has gone on from poses that were not known to be better.
    jumps: usize,
    seed: u64,
}

impl<'a> Restarts<'a> {
    pub(super) fn new(standing: &'a Standing) -> Self {
        Self { standing, jumps: 0, seed: 0 }
    }

    pub(super) fn elsewhere(
        &mut self,
        solver: &mut Solver<Mechanism>,
        stuck: Stuck<Isometry>,
    ) -> Result<Elsewhere<Isometry>, Stop> {
        let is_in_place = self.standing.is_in_place(stuck.edges);
        let unmet = stuck.edges.iter().map(|&edge| self.standing.fits[edge]).filter(|&fit| fit != Fit::Holds);
        let is_slip = is_in_place && matches!(unmet.at_most_one(), Ok(None | Some(Fit::Near)));
        let poses = match self.alone(solver, &stuck, is_in_place, is_slip) {
            Ok(Elsewhere::Found(poses)) => poses,
            Err(Stop::GaveUp) => return self.jump(solver, stuck.compromise, stuck.start),
            other => return other,
        };
        let ends = stuck.edges.iter().flat_map(|&edge| solver.system.ends(edge)).copied().unique().collect_vec();
        let wanted = solver.active().filter(|edge| stuck.edges.contains(edge) || solver.holds(*edge, stuck.start));
        let wanted = wanted.collect_vec();
        let mut built = poses.clone();
        for _ in 0..if is_slip { 1 } else { BUILDS } {
            built = build(solver, poses.clone(), &ends, self.next_seed())?.poses;
            if wanted.iter().all(|&edge| solver.holds(edge, &built))
                && solver.attempt(&wanted, |_| false, built.clone())?.is_met
            {
                return Ok(Elsewhere::Found(built));
            }
            let attempt = solver.attempt_alone(&wanted, &built)?;
            if attempt.is_met {
                return Ok(Elsewhere::Found(attempt.landing.values));
            }
        }
        let is_among = |edge: &&EdgeIndex| solver.system.ends(**edge).iter().all(|end| ends.contains(end));
        let broken = wanted.iter().filter(is_among).find(|&&edge| !solver.holds(edge, &poses));
        // A set that held as the parts stood is no conflict alone: some other constraint has pulled it apart.
        let has_held = stuck.edges.iter().all(|&edge| self.standing.fits[edge] == Fit::Holds);
        if let Some(&broken) = broken.filter(|broken| (has_held || !is_slip) && !stuck.edges.contains(broken)) {
            let edges = stuck.edges.iter().copied().merge([broken]).collect_vec();
            match self.alone(solver, &Stuck { edges: &edges, ..stuck }, is_in_place, is_slip) {
                Ok(Elsewhere::Nowhere(reach)) => return Ok(Elsewhere::Forbidden(broken, reach)),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                _ => {}
            }
        }
        if is_slip || (is_in_place && self.jumps == EFFORTS.len()) {
            return Ok(Elsewhere::Nowhere(Reach::Nearby));
        }
        self.jump(solver, &built, stuck.start)
    }

    /// Looks for poses that meet the set alone.
    fn alone(
        &mut self,
        solver: &mut Solver<Mechanism>,
        &Stuck { edges, start, compromise }: &Stuck<Isometry>,
        is_in_place: bool,
        is_slip: bool,
    ) -> Result<Elsewhere<Isometry>, Stop> {
        let (mechanism, anchor) = (solver.system, solver.anchor);
        let or_nowhere = |poses: Option<_>, reach| poses.map_or(Elsewhere::Nowhere(reach), Elsewhere::Found);
        if mechanism.vertices() == 1 {
            return Ok(Elsewhere::Nowhere(Reach::Everywhere));
        }
        if let Some(stack) = Stack::of(mechanism, edges, start).or_else(|| Stack::of(mechanism, edges, compromise)) {
            return Ok(or_nowhere(stack.closed(start, anchor), Reach::Everywhere));
        }
        let home = if is_in_place { start.to_vec() } else { gathered(mechanism, start, anchor.unwrap_or_default()) };
        let (mut search, budget) =
            (Search::new(mechanism, edges, &home, anchor, self.next_seed())?, &mut solver.budget);
        let found = match (is_slip, is_in_place) {
            (true, _) => budget.within(WORK_IN_PLACE, |budget| search.turning_over(start, budget))?.flatten(),
            (_, true) => budget.within(WORK_NEARLY_IN_PLACE, |budget| search.everywhere(start, budget))?.flatten(),
            _ => search.everywhere(start, budget)?,
        };
        let found = match found {
            None => budget.within(WORK_NEARLY_IN_PLACE, |budget| search.along_a_wedge(start, budget))?.flatten(),
            found => found,
        };
        Ok(or_nowhere(found, Reach::Starts(search.starts)))
    }

    /// Goes on from the best that ever more starts make of the whole. Parts are thrown from where they were at `start`.
    fn jump(
        &mut self,
        solver: &mut Solver<Mechanism>,
        from: &[Isometry],
        start: &[Isometry],
    ) -> Result<Elsewhere<Isometry>, Stop> {
        let &starts = EFFORTS.get(self.jumps).ok_or(Stop::GaveUp)?;
        self.jumps += 1;
        let (mechanism, anchor) = (solver.system, solver.anchor);
        if mechanism.vertices() > MOST_REBUILT {
            return Ok(Elsewhere::Found(from.to_vec()));
        }
        let home = gathered(mechanism, start, anchor.unwrap_or_default());
        let mut search = Search::new(mechanism, &solver.active().collect_vec(), &home, anchor, self.next_seed())?;
        search.near(from, starts, &mut solver.budget).map(Elsewhere::Found)
    }

    fn next_seed(&mut self) -> u64 {
        self.seed += 1;
        self.seed
    }
}
