//! One descent on a part of a system, and whether it met that part.

use itertools::Itertools;

use super::{
    budget::{Budget, Stop},
    closing::{holds, open_loop},
    descent::{Aim, Descent, Landing},
};
use crate::{
    graph::{EdgeIndex, VertexIndex},
    system::System,
    tuning::descent::SHALLOW,
};

/// A system with its graph, and what may still be spent on it.
pub(crate) struct Solver<'a, S> {
    pub(crate) system: &'a S,
    /// The group that stays, in a system of relative motion.
    pub(crate) anchor: Option<VertexIndex>,
    pub(crate) budget: Budget<'a>,
    /// Whether each constraint counts. Those that do not are left out of a conflict.
    pub(crate) is_active: Vec<bool>,
    incident: Vec<Vec<EdgeIndex>>,
}

/// Where a descent ended, and whether the constraints hold there.
pub(crate) struct Attempt<V> {
    pub(crate) landing: Landing<V>,
    pub(crate) is_met: bool,
}

impl<'a, S: System> Solver<'a, S> {
    /// It solves the system's first `edges` constraints.
    pub(crate) fn new(system: &'a S, edges: usize, anchor: Option<VertexIndex>, budget: Budget<'a>) -> Self {
        let mut incident = vec![Vec::new(); system.vertices()];
        for edge in EdgeIndex::all(edges) {
            system.ends(edge).iter().unique().for_each(|&end| incident[end].push(edge));
        }
        Self { system, anchor, budget, is_active: vec![true; edges], incident }
    }

    pub(crate) fn active(&self) -> impl Iterator<Item = EdgeIndex> + Clone {
        EdgeIndex::all(self.is_active.len()).filter(|&edge| self.is_active[edge])
    }

    /// The active constraints on a group.
    pub(crate) fn incident(&self, vertex: VertexIndex) -> impl Iterator<Item = EdgeIndex> + Clone {
        self.incident[vertex].iter().copied().filter(|&edge| self.is_active[edge])
    }

    pub(crate) fn holds(&self, edge: EdgeIndex, values: &[S::Value]) -> bool {
        holds(self.system, edge, values, 1.0)
    }

    /// Descends on `edges` from `start`, moving only the groups that `moves` allows.
    pub(crate) fn attempt(
        &mut self,
        edges: &[EdgeIndex],
        moves: impl Fn(VertexIndex) -> bool,
        start: Vec<S::Value>,
    ) -> Result<Attempt<S::Value>, Stop> {
        let mut descent = Descent::new(self.system, edges.to_vec(), moves)?;
        let landing = descent.assemble(self.system, start, &mut self.budget)?;
        let is_met = edges.iter().all(|&edge| holds(self.system, edge, &landing.values, landing.leverage))
            && open_loop(self.system, edges, &landing.values, self.budget.monitor)?.is_none();
        Ok(Attempt { landing, is_met })
    }

    /// The same as if these were the only constraints.
    pub(crate) fn attempt_alone(&mut self, edges: &[EdgeIndex], start: &[S::Value]) -> Result<Attempt<S::Value>, Stop> {
        let mut ends = edges.iter().flat_map(|&edge| self.system.ends(edge)).copied();
        let pinned =
            self.anchor.filter(|anchor| ends.clone().contains(anchor)).or(ends.next()).filter(|_| S::IS_RELATIVE);
        self.attempt(edges, |vertex| Some(vertex) != pinned, start.to_vec())
    }

    /// `edges` without the trees that hang from their loops. Bodies on a tree can always be put where it holds.
    pub(super) fn in_loops(&self, edges: &[EdgeIndex]) -> Vec<EdgeIndex> {
        if !S::IS_RELATIVE {
            return edges.to_vec();
        }
        let ends =
            edges.iter().enumerate().flat_map(|(at, &edge)| self.system.ends(edge).iter().map(move |&end| (end, at)));
        let ends = ends.sorted_unstable().collect_vec();
        let mut is_kept = vec![true; edges.len()];
        let mut pending = ends.iter().map(|&(end, _)| end).dedup().collect_vec();
        while let Some(vertex) = pending.pop() {
            let own =
                ends[ends.partition_point(|&(end, _)| end < vertex)..].iter().take_while(|&&(end, _)| end == vertex);
            if let Ok(&(_, at)) = own.filter(|&&(_, at)| is_kept[at]).exactly_one() {
                is_kept[at] = false;
                pending.extend(self.system.ends(edges[at]));
            }
        }
        edges.iter().zip(is_kept).filter_map(|(&edge, is_kept)| is_kept.then_some(edge)).collect()
    }
}

impl Descent {
    /// Descends towards meeting the constraints exactly, and failing that, within their clearances.
    pub(crate) fn assemble<S: System>(
        &mut self,
        system: &S,
        start: Vec<S::Value>,
        budget: &mut Budget,
    ) -> Result<Landing<S::Value>, Stop> {
        let has_clearance = self.edges().iter().any(|&edge| system.play(edge).clearance > 0.0);
        let from = has_clearance.then(|| start.clone());
        let mut landing = self.run(system, start, Aim::ASSEMBLE, budget)?;
        let is_unmet = |descent: &Self, landing: &Landing<S::Value>| {
            descent.edges().iter().any(|&edge| !holds(system, edge, &landing.values, landing.leverage))
        };
        if landing.cost.sqrt() <= SHALLOW
            && is_unmet(self, &landing)
            && let Some(values) = self.leap(system, landing.values.clone(), budget)?
        {
            landing = self.run(system, values, Aim::ASSEMBLE, budget)?;
        }
        match from.filter(|_| is_unmet(self, &landing)) {
            // A descent that ran off along a lever is no place to go on from.
            Some(from) if landing.cost.is_infinite() => self.run(system, from, Aim::WITHIN_CLEARANCE, budget),
            Some(_) => self.run(system, landing.values, Aim::WITHIN_CLEARANCE, budget),
            None => Ok(landing),
        }
    }
}
