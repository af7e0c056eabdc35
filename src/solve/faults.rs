//! From a system that cannot be met to one fault for each mistake in it.
//!
//! One wrong constraint conflicts with every sound one that it meets, in many minimal sets. Sets that overlap are one
//! fault. The fewest constraints that break all the sets found so far are left out, and the rest are tried again, until
//! they hold. What is then left out is a smallest set that ends the fault, and so the mistake itself where there is one.

use std::cmp::Reverse;

use itertools::Itertools;

use super::{budget::Stop, hitting::smallest_hitting_set, repair::Misfit, solver::Solver};
use crate::{
    graph::EdgeIndex,
    progress::Cancelled,
    system::System,
    tuning::faults::{LONG_SET, MEASURED_CULPRITS, MEASURED_IN_LONG_SET, MOST_SETS},
};

/// What is found of a system.
pub(crate) struct Verdict<V> {
    /// Values that meet all but what the faults leave out. Nothing if the search gave up.
    pub(crate) values: Option<Vec<V>>,
    pub(crate) faults: Vec<Fault<V>>,
}

/// Conflicts that overlap.
pub(crate) struct Fault<V> {
    /// Minimal sets that cannot all hold, each ascending. There may be more.
    pub(crate) sets: Vec<Vec<EdgeIndex>>,
    /// The least of what was done to find values for those sets.
    pub(crate) reach: Reach,
    /// Without these the fault ends. They are the likeliest culprit, if there is any.
    pub(crate) left_out: Vec<EdgeIndex>,
    /// Whether no fewer would end it.
    pub(crate) is_smallest: bool,
    /// Each constraint whose removal alone ends the fault, the likeliest first. The first few have values at which
    /// all the others hold.
    pub(crate) culprits: Vec<(EdgeIndex, Option<Vec<V>>)>,
}

/// How far a search went before it called a set conflicting. The least sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// The set alone can be met far from here, but no way was found to meet the other constraints there too.
    Nearby,
    /// So many other starts were tried.
    Starts(usize),
    /// Every possibility was.
    Everywhere,
}

/// A minimal set that a descent from `start` cannot meet.
pub(crate) struct Stuck<'a, V> {
    pub(crate) edges: &'a [EdgeIndex],
    pub(crate) start: &'a [V],
    /// Where that descent ended.
    pub(crate) compromise: &'a [V],
}

/// What a model's own restarts make of such a set.
pub(crate) enum Elsewhere<V> {
    /// These values are a better start. A model must not say so for ever, unless the budget is to end the search.
    Found(Vec<V>),
    Nowhere(Reach),
    /// The set can be met, but only in ways that this other constraint forbids. So the two together are the conflict.
    Forbidden(EdgeIndex, Reach),
}

/// Meets the constraints from `start`, leaving out as few as it must. `elsewhere` tries the model's own restarts.
///
/// `miss` says how far the values given are from meeting a constraint, and is zero if they do. The one that they miss
/// most is the likeliest culprit, and of equals the latest.
pub(crate) fn faults<'a, S: System>(
    solver: &mut Solver<'a, S>,
    start: Vec<S::Value>,
    miss: impl Fn(EdgeIndex) -> f64,
    mut elsewhere: impl FnMut(&mut Solver<'a, S>, Stuck<S::Value>) -> Result<Elsewhere<S::Value>, Stop>,
) -> Result<Verdict<S::Value>, Cancelled> {
    // In single precision, misses that differ only by rounding are equal. None is negative, so their bits sort as they do.
    let likelihood = |&edge: &EdgeIndex| Reverse(((miss(edge) as f32).to_bits(), edge));
    let by_likelihood = |edges: &[EdgeIndex]| edges.iter().copied().sorted_by_key(likelihood).collect_vec();
    let (mut values, mut faults) = (start, Vec::new());
    let mut search = || {
        while let Some(misfit) = solver.repair(&mut values)? {
            let Misfit { edges, compromise } = solver.isolate(misfit, &values)?;
            match elsewhere(solver, Stuck { edges: &edges, start: &values, compromise: &compromise })? {
                Elsewhere::Found(better) => values = better,
                Elsewhere::Nowhere(reach) => solver.take_in(&mut faults, edges, reach, by_likelihood),
                Elsewhere::Forbidden(by, reach) => {
                    solver.take_in(&mut faults, edges.into_iter().merge([by]).collect(), reach, by_likelihood);
                }
            }
        }
        Ok(())
    };
    let is_solved = finished(search())?;
    for fault in faults.iter_mut().filter(|fault| is_solved && fault.left_out.len() == 1) {
        finished(solver.find_culprits(fault, &values, by_likelihood))?;
    }
    faults.sort_by_key(|fault| fault.left_out[0]);
    Ok(Verdict { values: is_solved.then_some(values), faults })
}

fn finished(outcome: Result<(), Stop>) -> Result<bool, Cancelled> {
    match outcome {
        Err(Stop::Cancelled) => Err(Cancelled),
        outcome => Ok(outcome.is_ok()),
    }
}

impl<S: System> Solver<'_, S> {
    /// Merges a new set with the faults that it overlaps, and chooses again what to leave out of them.
    fn take_in(
        &mut self,
        faults: &mut Vec<Fault<S::Value>>,
        set: Vec<EdgeIndex>,
        mut reach: Reach,
        by_likelihood: impl Fn(&[EdgeIndex]) -> Vec<EdgeIndex>,
    ) {
        let (mut sets, mut left_out) = (Vec::new(), Vec::new());
        let overlaps = |fault: &mut Fault<_>| fault.sets.iter().flatten().any(|edge| set.binary_search(edge).is_ok());
        for fault in faults.extract_if(.., overlaps) {
            reach = reach.min(fault.reach);
            sets.extend(fault.sets);
            left_out.extend(fault.left_out);
        }
        left_out.iter().for_each(|&edge| self.is_active[edge] = true);
        left_out.push(by_likelihood(&set)[0]);
        sets.push(set);
        let ranked = sets.iter().map(|set| by_likelihood(set)).collect_vec();
        let smallest = if sets.len() <= MOST_SETS { smallest_hitting_set(&ranked) } else { None };
        let (is_smallest, left_out) = (smallest.is_some(), by_likelihood(&smallest.unwrap_or(left_out)));
        left_out.iter().for_each(|&edge| self.is_active[edge] = false);
        faults.push(Fault { sets, reach, left_out, is_smallest, culprits: Vec::new() });
    }

    /// Tries leaving out, in place of the one that is, each other constraint that is in all of a fault's sets.
    fn find_culprits(
        &mut self,
        fault: &mut Fault<S::Value>,
        values: &[S::Value],
        by_likelihood: impl Fn(&[EdgeIndex]) -> Vec<EdgeIndex>,
    ) -> Result<(), Stop> {
        let first = fault.left_out[0];
        fault.culprits.push((first, Some(values.to_vec())));
        let is_in_all = |edge: &EdgeIndex| fault.sets.iter().all(|set| set.binary_search(edge).is_ok());
        let mut candidates = by_likelihood(&fault.sets[0]);
        candidates.retain(|edge| *edge != first && is_in_all(edge));
        // Constraints in series leave the same loops, so each is a culprit if one is.
        let mut in_loops = self.in_loops(&self.active().collect_vec());
        let mut measured = MEASURED_CULPRITS;
        if fault.sets[0].len() >= LONG_SET
            && let Some(foreseen) = self.foresee(&self.active().merge([first]).collect_vec(), values)?
        {
            candidates.retain(|edge| foreseen.culprits.binary_search(edge).is_ok());
            (in_loops, measured) = (Vec::new(), MEASURED_IN_LONG_SET);
        }
        candidates.reverse();
        while let Some(candidate) = candidates.pop() {
            let is_in_series = in_loops.binary_search(&candidate).is_err();
            if is_in_series && fault.culprits.len() >= measured {
                fault.culprits.push((candidate, None));
                continue;
            }
            let mut values = values.to_vec();
            (self.is_active[first], self.is_active[candidate]) = (true, false);
            let (misfit, rest) = (self.repair(&mut values), self.active().collect_vec());
            (self.is_active[first], self.is_active[candidate]) = (false, true);
            match misfit? {
                None => {
                    fault.culprits.push((candidate, (fault.culprits.len() < measured).then_some(values)));
                    let rest = self.in_loops(&rest);
                    in_loops.retain(|edge| rest.binary_search(edge).is_ok());
                }
                Some(_) if is_in_series => fault.culprits.push((candidate, None)),
                Some(misfit) => candidates.retain(|edge| misfit.edges.binary_search(edge).is_ok()),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{progress::Monitor, solve::Budget, system::tests::Products};

    /// Each fault's culprits, and what it leaves out.
    fn blamed(system: &Products, start: &[f64]) -> Vec<(Vec<usize>, Vec<usize>)> {
        let (monitor, edges) = (Monitor::default(), system.edges().len());
        let mut solver = Solver::new(system, edges, None, Budget::new(edges, &monitor));
        let verdict = faults(&mut solver, start.to_vec(), |_| 0.0, |_, _| Ok(Elsewhere::Nowhere(Reach::Starts(0))));
        let Verdict { values, faults } = verdict.unwrap();
        assert!(solver.active().all(|edge| solver.holds(edge, values.as_ref().unwrap())));
        let numbers = |fault: &Fault<f64>| {
            let culprits = fault.culprits.iter().map(|(edge, _)| edge.index()).collect();
            (culprits, fault.left_out.iter().map(|edge| edge.index()).collect())
        };
        faults.iter().map(numbers).collect()
    }

    #[test]
    fn the_one_that_disagrees_with_all_is_the_culprit_though_it_comes_first() {
        let system = Products::new(2, &[(&[0, 1], 7.0), (&[0, 1], 6.0), (&[0], 2.0), (&[1], 3.0), (&[0, 1], 6.0)]);
        assert_eq!(blamed(&system, &[1.0, 7.0]), [(vec![0], vec![0])]);
    }

    #[test]
    fn a_long_conflict_blames_all_of_its_chain_but_a_link_that_is_said_twice() {
        let links: Vec<_> = (0..40).map(|n| [n, n + 1]).collect();
        let mut equations = vec![(&[0][..], 1.0)];
        equations.extend(links.iter().chain([&links[7]]).map(|link| (&link[..], 1.0)));
        equations.push((&[40], 1.1));
        let culprits = [42].into_iter().chain((0..=40).rev().filter(|&edge| edge != 8)).collect();
        assert_eq!(blamed(&Products::new(41, &equations), &[1.0; 41]), [(culprits, vec![42])]);
    }

    #[test]
    fn separate_mistakes_are_separate_faults() {
        let system = Products::new(2, &[(&[0], 1.0), (&[1], 1.0), (&[0], 2.0), (&[1], 2.0)]);
        assert_eq!(blamed(&system, &[1.0, 1.0]), [(vec![2, 0], vec![2]), (vec![3, 1], vec![3])]);
    }

    #[test]
    fn where_no_one_removal_helps_the_fewest_are_left_out() {
        let system = Products::new(1, &[(&[0], 1.0), (&[0], 2.0), (&[0], 3.0), (&[0], 3.0)]);
        assert_eq!(blamed(&system, &[1.0]), [(vec![], vec![1, 0])]);
    }
}
