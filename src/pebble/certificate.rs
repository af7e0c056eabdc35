//! The configuration, read out as a proof that the accepted rows are independent.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Game, RowId, forests::Link};

/// The two kinds of pebble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Colour {
    /// A rotational freedom. It can cover any row.
    Aqua,
    /// A translational freedom. It can cover only a blind row.
    Tan,
}

/// One of the `a + b` edge-disjoint forests. When no freedom is left, each is a spanning tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// The colour of its pebbles. Every vertex has one pebble for each forest.
    pub colour: Colour,
    /// Its rows, by tail. Each points towards a root.
    pub edges: Vec<Edge>,
    /// The vertices whose pebble lies free, ascending: one in each connected part.
    pub roots: Vec<u32>,
}

/// An accepted row, with its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The row.
    pub row: RowId,
    /// The end whose pebble covers it.
    pub tail: u32,
    /// The other end.
    pub head: u32,
}

impl Game {
    /// The accepted rows as `a` aqua forests followed by `b` tan ones, which hold no angular row.
    ///
    /// There are many such splits, and which one this is depends on the moves that led here.
    pub fn certificate(&self) -> Vec<Tree> {
        let (forests, vertices) = (&self.forests, 0..self.vertices() as u32);
        let edge = |Link { id, tail, head, .. }| Edge { row: id, tail, head };
        let read = |tree| Tree {
            colour: forests.frame.colour(tree),
            edges: vertices.clone().filter_map(|vertex| forests.up(tree, vertex)).map(edge).collect(),
            roots: vertices.clone().filter(|&vertex| forests.up(tree, vertex).is_none()).collect(),
        };
        (0..forests.frame.trees()).map(read).collect()
    }
}
