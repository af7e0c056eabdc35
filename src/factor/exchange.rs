//! The exchange graph: an arc from each accepted row to every row whose place it could take in another forest.
//!
//! The rows that one row can replace in a forest are a path, and a path can be as long as the design. So a few extra
//! nodes each stand for a stretch of the way to the root (Myers's jump pointers), and a path is O(log n) of those.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::pebble::{Frame, Game, RowId, Tree};

pub(super) struct Exchange {
    /// A node is a row, or else a stretch or `room`.
    pub(super) graph: DiGraph<Option<RowId>, ()>,
    /// What a row leads to when some forest would take it as it stands.
    pub(super) room: NodeIndex,
}

/// A vertex in one forest.
#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    parent: Hop,
    jump: Hop,
}

/// An ancestor, and the node that stands for the rows on the way to it.
#[derive(Clone, Copy)]
struct Hop {
    to: usize,
    node: NodeIndex,
}

impl Exchange {
    /// Takes O(m log n) time and memory.
    pub(super) fn of(game: &Game) -> Self {
        let (a, b) = game.frame();
        let mut graph = DiGraph::with_capacity(2 * game.rank(), 8 * game.rank());
        let mut exchange = Self { room: graph.add_node(None), graph };
        let trees = game.certificate();
        let places: Vec<_> = trees.iter().map(|tree| exchange.add_forest(tree, game.vertices())).collect();
        for (index, tree) in trees.iter().enumerate() {
            for edge in &tree.edges {
                let row = places[index][edge.tail as usize].parent.node;
                for next in (Frame { a, b }).next_trees(game.row(edge.row).angular, Some(index)) {
                    exchange.add_path(row, [edge.tail as usize, edge.head as usize], &places[next]);
                }
            }
        }
        exchange
    }

    fn add_forest(&mut self, tree: &Tree, vertices: usize) -> Vec<Place> {
        let stay = |to| Hop { to, node: self.room };
        let mut places: Vec<_> = (0..vertices).map(|to| Place { depth: 0, parent: stay(to), jump: stay(to) }).collect();
        let mut waiting = vec![None; vertices];
        tree.edges.iter().for_each(|edge| waiting[edge.tail as usize] = Some(edge));
        let mut descent = Vec::new();
        for start in &tree.edges {
            let mut vertex = start.tail as usize;
            while let Some(edge) = waiting[vertex].take() {
                descent.push(edge);
                vertex = edge.head as usize;
            }
            while let Some(edge) = descent.pop() {
                let parent = Hop { to: edge.head as usize, node: self.graph.add_node(Some(edge.row)) };
                places[edge.tail as usize] = self.place_below(parent, &places);
            }
        }
        places
    }

    /// A vertex jumps to its parent, unless the two jumps above that are equally long. Then it jumps over both.
    fn place_below(&mut self, parent: Hop, places: &[Place]) -> Place {
        let first = places[parent.to];
        let second = places[first.jump.to];
        let mut jump = parent;
        if second.depth > 0 && first.depth - second.depth == second.depth - places[second.jump.to].depth {
            jump = Hop { to: second.jump.to, node: self.graph.add_node(None) };
            for part in [parent, first.jump, second.jump] {
                self.graph.add_edge(jump.node, part.node, ());
            }
        }
        Place { depth: first.depth + 1, parent, jump }
    }

    fn add_path(&mut self, row: NodeIndex, [mut low, mut high]: [usize; 2], places: &[Place]) {
        let mut take = |hop: Hop| {
            self.graph.add_edge(row, hop.node, ());
            hop.to
        };
        if places[low].depth < places[high].depth {
            (low, high) = (high, low);
        }
        while places[low].depth > places[high].depth {
            let Place { parent, jump, .. } = places[low];
            low = take(if places[jump.to].depth >= places[high].depth { jump } else { parent });
        }
        while low != high {
            let (u, v) = (places[low], places[high]);
            (low, high) = match u.jump.to == v.jump.to {
                true => (take(u.parent), take(v.parent)),
                false => (take(u.jump), take(v.jump)),
            };
            // Two roots: their hops lead to `room`.
            if u.depth == 0 {
                break;
            }
        }
    }
}
