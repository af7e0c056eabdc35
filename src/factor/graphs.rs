//! The paper's factor graphs: its Algorithms 3, 4 and 5, mended as `docs/method.md` describes.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use schemars::JsonSchema;
use serde::Serialize;

use super::irreducible::minors;
use crate::pebble::{Frame, Game, Row, RowId};
use crate::progress::{Cancelled, Monitor};

/// Rows that support a factor of the pure condition, though not always an irreducible one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FactorGraph {
    /// By order.
    pub(crate) rows: Vec<RowId>,
    pub(crate) kind: GraphKind,
}

/// How a factor graph comes about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum GraphKind {
    /// Bodies that these rows hold rigid by themselves.
    RigidBlock,
    /// The same, once smaller rigid groups count as single bodies.
    Quotient,
    /// Angular rows that leave their bodies no relative rotation.
    Angular,
    /// Blind rows that leave no relative translation, among bodies that other rows keep from turning.
    Contextual,
    /// The rest of a graph whose angular rows were taken out. It is the pure condition of no graph.
    Improper,
}

/// The factor graphs of a game that has no freedom left. Each accepted row is in one.
pub(crate) fn factor_graphs(game: &Game, monitor: &Monitor) -> Result<Vec<FactorGraph>, Cancelled> {
    let (a, b) = game.frame();
    let ids = game.accepted().sorted_by_key(|&id| game.order(id));
    let edges = ids.map(|id| Edge { id, row: game.row(id), listed: false, contracted: false }).collect();
    let mut run = Run { frame: Frame { a, b }, found: Vec::new(), pending: vec![Graph::compacted(edges)] };
    // Algorithm 4, with a list of graphs still to do in place of its recursion.
    while let Some(graph) = run.pending.pop() {
        for piece in graph.uncoloured_factors(a + b) {
            monitor.proceed()?;
            run.split_by_colour(piece);
        }
    }
    Ok(run.found)
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    id: RowId,
    row: Row,
    /// Whether it is in a factor graph already, and only stays to keep its graph tight.
    listed: bool,
    /// Whether its graph has had vertices merged.
    contracted: bool,
}

#[derive(Clone, Debug)]
struct Graph {
    vertices: usize,
    edges: Vec<Edge>,
}

impl Graph {
    /// The edges, on just the vertices that they touch.
    fn compacted(mut edges: Vec<Edge>) -> Self {
        let names = edges.iter().flat_map(|edge| edge.row.ends).sorted_unstable().dedup().collect_vec();
        for end in edges.iter_mut().flat_map(|edge| &mut edge.row.ends) {
            *end = names.partition_point(|name| name < end) as u32;
        }
        Self { vertices: names.len(), edges }
    }

    fn only(&self, keep: impl Fn(Row) -> bool) -> Self {
        Self { vertices: self.vertices, edges: self.edges.iter().copied().filter(|edge| keep(edge.row)).collect() }
    }

    /// The (k,k)-game, which sees no colours.
    fn play(&self, k: usize) -> Game {
        Game::play(k, 0, self.vertices, self.edges.iter().map(|edge| edge.row))
    }

    /// Algorithm 3: the smallest (k,k)-blocks, then the smallest once those are contracted, and so on. These are the
    /// irreducible factors of the uncoloured game, so one pass finds them all, for k = 1 too.
    fn uncoloured_factors(&self, k: usize) -> Vec<Self> {
        let graph = |minor: super::Minor| {
            let edges = minor.rows.iter().map(|id| self.edges[id.index()]);
            let contracted = edges.clone().flat_map(|edge| edge.row.ends).unique().count() > minor.aqua.vertices;
            let moved = |(edge, ends): (Edge, &[usize; 2])| {
                let row = Row { ends: ends.map(|end| end as u32), ..edge.row };
                Edge { row, contracted: contracted || edge.contracted, ..edge }
            };
            Self {
                vertices: minor.aqua.vertices,
                edges: edges.zip(minor.aqua.ends.iter().flatten()).map(moved).collect(),
            }
        };
        minors(&self.play(k)).into_iter().map(graph).collect()
    }

    /// For each vertex, a name for its (k,k)-component.
    fn components(&self, k: usize) -> Vec<u32> {
        let mut joined = UnionFind::new(self.vertices);
        for group in self.play(k).groups().angular {
            group.iter().for_each(|&vertex| _ = joined.union(group[0], vertex));
        }
        joined.into_labeling()
    }
}

fn inside(components: &[u32], row: Row) -> bool {
    components[row.ends[0] as usize] == components[row.ends[1] as usize]
}

struct Run {
    frame: Frame,
    found: Vec<FactorGraph>,
    pending: Vec<Graph>,
}

impl Run {
    /// Algorithm 5, on a tight graph with no smaller rigid block. It takes every H and every J at once.
    fn split_by_colour(&mut self, graph: Graph) {
        let Frame { a, b } = self.frame;
        let red = graph.only(|row| row.angular && b > 0).components(a);
        let in_h = |row: Row| row.angular && inside(&red, row);
        let h = graph.only(in_h);
        if h.edges.is_empty() {
            let contracted = graph.edges.iter().any(|edge| edge.contracted);
            return self.list(&graph, if contracted { GraphKind::Quotient } else { GraphKind::RigidBlock });
        }
        h.uncoloured_factors(a).iter().for_each(|factor| self.list(factor, GraphKind::Angular));

        let black = graph.only(|row| !row.angular && inside(&red, row)).components(b);
        let j = graph.only(|row| !row.angular && inside(&black, row));
        if j.edges.is_empty() {
            return self.list(&graph.only(|row| !in_h(row)), GraphKind::Improper);
        }
        j.uncoloured_factors(b).iter().for_each(|factor| self.list(factor, GraphKind::Contextual));

        // Contract J. Of H, a basis of what is left must stay: the edges whose tails, in some fan, are outside J.
        let contract = |edge: Edge| {
            let row = Row { ends: edge.row.ends.map(|end| black[end as usize]), ..edge.row };
            Edge { row, listed: edge.listed || in_h(edge.row), contracted: true, ..edge }
        };
        let h = Graph { edges: h.edges.into_iter().map(contract).collect(), ..h };
        let rest = graph.only(|row| !in_h(row) && !inside(&black, row)).edges.into_iter().map(contract);
        let game = h.play(a);
        self.pending.push(Graph::compacted(rest.chain(game.accepted().map(|id| h.edges[id.index()])).collect()));
    }

    fn list(&mut self, graph: &Graph, kind: GraphKind) {
        let rows = graph.edges.iter().filter(|edge| !edge.listed).map(|edge| edge.id).collect_vec();
        if !rows.is_empty() {
            self.found.push(FactorGraph { rows, kind });
        }
    }
}
