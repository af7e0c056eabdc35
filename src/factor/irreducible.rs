//! The irreducible factors of the pure condition, and their order.
//!
//! A twin of an accepted row depends on just the rows that it leads to in the exchange graph, unless it leads to room.
//! Two rows share a factor exactly when their twins depend on the same rows, so the factors are the strong components
//! of that graph from which no room is reached.

use petgraph::{algo::kosaraju_scc, unionfind::UnionFind};

use super::{Minor, exchange::Exchange};
use crate::pebble::{Game, RowId};
use crate::progress::{Cancelled, Monitor};

#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub(crate) minor: Minor,
    /// The earlier factors that must be solved first, leaving out those that another of them already waits for.
    pub(crate) after: Vec<usize>,
    /// The length of the longest chain of factors that it waits for.
    pub(crate) stage: usize,
}

/// The factors of a game's accepted rows, each after those that it waits for.
///
/// Takes O(m log n) time for each 64 factors.
pub(crate) fn factors(game: &Game, monitor: &Monitor) -> Result<Vec<Factor>, Cancelled> {
    let parts = Parts::of(game);
    let mut factors: Vec<Factor> = Vec::new();
    for (after, minor) in parts.direct_needs(monitor)?.into_iter().zip(parts.minors(game)) {
        let stage = after.iter().map(|&earlier| factors[earlier].stage + 1).max().unwrap_or(0);
        factors.push(Factor { minor, after, stage });
    }
    Ok(factors)
}

/// The same in O(m log n) time, without the order itself.
pub(super) fn minors(game: &Game) -> Vec<Minor> {
    Parts::of(game).minors(game).collect()
}

/// The strong components that reach no room, each after those that it has arcs to.
struct Parts {
    parts: Vec<Part>,
    /// The rows of each factor, by order.
    rows: Vec<Vec<RowId>>,
}

struct Part {
    /// Its number as a factor, unless it only stands for a stretch of a forest.
    factor: Option<usize>,
    needs: Vec<usize>,
}

impl Parts {
    fn of(game: &Game) -> Self {
        let Exchange { graph, room } = Exchange::of(game);
        let mut found = Self { parts: Vec::new(), rows: Vec::new() };
        let mut part_of = vec![None; graph.node_count()];
        // Components come in reverse topological order. Unlike petgraph's `tarjan_scc`, this does not recurse.
        for nodes in kosaraju_scc(&graph).into_iter().filter(|nodes| nodes[0] != room) {
            let own = found.parts.len();
            nodes.iter().for_each(|node| part_of[node.index()] = Some(own));
            let targets = nodes.iter().flat_map(|&node| graph.neighbors(node)).map(|node| part_of[node.index()]);
            let Some(mut needs) = targets.filter(|&part| part != Some(own)).collect::<Option<Vec<_>>>() else {
                nodes.iter().for_each(|node| part_of[node.index()] = None);
                continue;
            };
            needs.sort_unstable();
            needs.dedup();
            let mut rows: Vec<_> = nodes.iter().filter_map(|&node| graph[node]).collect();
            rows.sort_unstable_by_key(|&id| game.order(id));
            found.parts.push(Part { factor: (!rows.is_empty()).then_some(found.rows.len()), needs });
            found.rows.extend((!rows.is_empty()).then_some(rows));
        }
        found
    }

    /// Contracts each factor before the next: all its rows for the rotations, and its blind rows for the translations.
    fn minors(self, game: &Game) -> impl Iterator<Item = Minor> {
        let (mut aqua, mut tan) = (UnionFind::new(game.vertices()), UnionFind::new(game.vertices()));
        self.rows.into_iter().map(move |rows| {
            let minor = Minor::new(game, rows, |vertex| aqua.find_mut(vertex), |vertex| tan.find_mut(vertex));
            for row in minor.rows.iter().map(|&id| game.row(id)) {
                aqua.union(row.ends[0], row.ends[1]);
                if !row.angular {
                    tan.union(row.ends[0], row.ends[1]);
                }
            }
            minor
        })
    }

    /// The transitive reduction, found for 64 factors at a time so that it needs no table of all pairs.
    fn direct_needs(&self, monitor: &Monitor) -> Result<Vec<Vec<usize>>, Cancelled> {
        let mut direct = vec![Vec::new(); self.rows.len()];
        // For each part: which of the 64 it leads to, and which it leads to by way of another factor.
        let mut leads = vec![(0_u64, 0_u64); self.parts.len()];
        for first in (0..self.rows.len()).step_by(64) {
            monitor.proceed()?;
            for (index, part) in self.parts.iter().enumerate() {
                let gather = |(all, far), &need: &usize| (all | leads[need].0, far | leads[need].1);
                let (all, far) = part.needs.iter().fold((0, 0), gather);
                leads[index] = match part.factor {
                    None => (all, far),
                    Some(factor) => {
                        direct[factor].extend(ones(all & !far).map(|bit| first + bit));
                        (all | if (first..first + 64).contains(&factor) { 1 << (factor - first) } else { 0 }, all)
                    }
                };
            }
        }
        Ok(direct)
    }
}

/// The places of the bits that are set.
fn ones(bits: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
