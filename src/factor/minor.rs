//! A factor as a square matrix: some rows, on a graph in which what comes before them is contracted.

use std::cmp::Reverse;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::pebble::{Frame, Game, RowId};

/// Rows whose determinant divides the pure condition.
///
/// Bodies that cannot turn against each other may still slide, so the rotations and the translations each have a
/// graph of their own. The matrix has `a` columns for each free vertex of `aqua`, and `b` for each of `tan`.
#[derive(Clone, Debug)]
pub(crate) struct Minor {
    pub(crate) frame: Frame,
    /// By order.
    pub(crate) rows: Vec<RowId>,
    pub(crate) angular: Vec<bool>,
    pub(crate) aqua: Quotient,
    pub(crate) tan: Quotient,
}

/// A graph with one vertex of each connected part tied down. The free vertices are numbered first.
#[derive(Clone, Debug)]
pub(crate) struct Quotient {
    /// For each row; but an angular row is not in the tan graph. Only the aqua graph has loops.
    pub(crate) ends: Vec<Option<[usize; 2]>>,
    pub(crate) free: usize,
    pub(crate) vertices: usize,
}

impl Minor {
    /// All the accepted rows of a game that has no freedom left: the pure condition itself.
    pub(crate) fn whole(game: &Game) -> Self {
        let rows = game.accepted().sorted_by_key(|&id| game.order(id)).collect();
        Self::new(game, rows, |vertex| vertex, |vertex| vertex)
    }

    /// `aqua` and `tan` say what each vertex has been contracted into.
    pub(super) fn new(
        game: &Game,
        rows: Vec<RowId>,
        mut aqua: impl FnMut(u32) -> u32,
        mut tan: impl FnMut(u32) -> u32,
    ) -> Self {
        let (a, b) = game.frame();
        let given = || rows.iter().map(|&id| game.row(id));
        let aqua = Quotient::of(given().map(|row| Some(row.ends.map(&mut aqua))));
        let tan = Quotient::of(given().map(|row| (!row.angular && b > 0).then(|| row.ends.map(&mut tan))));
        Self { frame: Frame { a, b }, angular: given().map(|row| row.angular).collect(), aqua, tan, rows }
    }

    /// Whether one graph serves for both, which makes it the pure condition of an \[a,b\]-graph.
    ///
    /// The aqua graph is a contraction of the tan one, so they agree on the blind rows if their ranks there do.
    pub(super) fn is_one_graph(&self) -> bool {
        let mut joined = UnionFind::new(self.aqua.vertices);
        let blind = self.aqua.ends.iter().zip(&self.angular).filter_map(|(ends, angular)| ends.filter(|_| !angular));
        self.tan.free == self.aqua.free && blind.filter(|&[u, v]| joined.union(u, v)).count() == self.tan.free
    }
}

impl Quotient {
    /// Ties down the vertices with the most rows, since that leaves the fewest fans.
    fn of(ends: impl Iterator<Item = Option<[u32; 2]>>) -> Self {
        let ends = ends.collect_vec();
        let names = ends.iter().flatten().flatten().copied().sorted_unstable().dedup().collect_vec();
        let local = |name| names.partition_point(|&other| other < name);
        let mut ends = ends.into_iter().map(|ends| ends.map(|ends| ends.map(local))).collect_vec();

        let (mut parts, mut degrees) = (UnionFind::new(names.len()), vec![0; names.len()]);
        let mut free = 0;
        for &[u, v] in ends.iter().flatten().filter(|[u, v]| u != v) {
            free += usize::from(parts.union(u, v));
            degrees[u] += 1;
            degrees[v] += 1;
        }
        let (mut is_tied, mut part_is_tied) = (vec![false; names.len()], vec![false; names.len()]);
        for vertex in (0..names.len()).sorted_by_key(|&vertex| Reverse(degrees[vertex])) {
            is_tied[vertex] = !std::mem::replace(&mut part_is_tied[parts.find_mut(vertex)], true);
        }
        let mut next = [0..free, free..names.len()];
        let numbers = is_tied.into_iter().filter_map(|tied| next[usize::from(tied)].next()).collect_vec();
        ends.iter_mut().flatten().flatten().for_each(|end| *end = numbers[*end]);
        Self { ends, free, vertices: names.len() }
    }

    /// The free ends of a row, each with the sign of its entries there.
    pub(super) fn entries(&self, row: usize) -> impl Iterator<Item = (usize, i32)> {
        self.ends[row]
            .filter(|[u, v]| u != v)
            .into_iter()
            .flatten()
            .zip([1, -1])
            .filter(|&(vertex, _)| vertex < self.free)
    }
}
