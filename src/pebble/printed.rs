//! Algorithms 1 and 2 of the paper, step by step as printed: slow, and a second opinion for the tests.
//!
//! The one change is in step 5(c), where F′ holds the edges of the last, failed search alone.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{Colour, Row, Sparsity, testing::Graph};

/// The outcome, and the circuit of each rejected edge.
pub(super) fn play(graph: &Graph) -> (Sparsity, Vec<Option<Vec<usize>>>) {
    let free = vec![[graph.a, graph.b]; graph.vertices];
    let mut board = Board { graph, free, covers: BTreeMap::new() };
    let circuits: Vec<_> = (0..graph.rows.len()).map(|edge| board.insert(edge)).collect();
    let pebbles: usize = board.free.iter().flatten().sum();
    (Sparsity::of(circuits.iter().any(Option::is_some), pebbles - graph.a - graph.b), circuits)
}

#[derive(Clone, Copy)]
struct Cover {
    source: usize,
    target: usize,
    colour: Colour,
}

struct Board<'a> {
    graph: &'a Graph,
    free: Vec<[usize; 2]>,
    covers: BTreeMap<usize, Cover>,
}

fn opposite(colour: Colour) -> Colour {
    if colour == Colour::Aqua { Colour::Tan } else { Colour::Aqua }
}

impl Board<'_> {
    /// Step 1 of Algorithm 1.
    fn insert(&mut self, edge: usize) -> Option<Vec<usize>> {
        let Row { ends: [u, v], angular } = self.graph.rows[edge];
        let mut circuit = BTreeSet::new();
        for colour in [Colour::Tan, Colour::Aqua].into_iter().skip(usize::from(angular)).filter(|_| u != v) {
            match self.find_pebbles(edge, colour) {
                Ok(()) => {
                    self.cover(edge, colour);
                    return None;
                }
                Err(visited) => circuit.extend(visited),
            }
        }
        Some(circuit.into_iter().collect())
    }

    /// Algorithm 2.
    fn find_pebbles(&mut self, edge: usize, colour: Colour) -> Result<(), BTreeSet<usize>> {
        let mut predecessors = BTreeMap::new();
        let mut queue = VecDeque::from([(edge, colour)]);
        while let Some((f, c)) = queue.pop_front() {
            if f != edge && self.graph.rows[f].angular {
                continue;
            }
            if let Err(visited) = self.collect(f, c) {
                for g in visited {
                    predecessors.entry(g).or_insert_with(|| {
                        queue.push_back((g, opposite(c)));
                        f
                    });
                }
                continue;
            }
            let mut g = f;
            while let Some(&predecessor) = predecessors.get(&g) {
                let other = opposite(self.covers[&g].colour);
                self.collect(g, other).expect("a shortest path can be recoloured");
                self.cover(g, other);
                g = predecessor;
            }
            self.collect(edge, colour).expect("recolouring has made room");
            return Ok(());
        }
        Err(predecessors.into_keys().collect())
    }

    /// Covers an edge from an end that has a pebble of this colour, and returns any pebble that it had.
    fn cover(&mut self, edge: usize, colour: Colour) {
        let [u, v] = self.graph.rows[edge].ends.map(|end| end as usize);
        let (source, target) = if self.free[u][colour as usize] > 0 { (u, v) } else { (v, u) };
        self.cover_as(edge, Cover { source, target, colour });
    }

    fn cover_as(&mut self, edge: usize, cover: Cover) {
        self.free[cover.source][cover.colour as usize] -= 1;
        if let Some(old) = self.covers.insert(edge, cover) {
            self.free[old.source][old.colour as usize] += 1;
        }
    }

    /// The basic pebble game: gathers one pebble more than a vertex owns on the ends of an edge.
    fn collect(&mut self, edge: usize, colour: Colour) -> Result<(), Vec<usize>> {
        let ends = self.graph.rows[edge].ends.map(|end| end as usize);
        let owned = [self.graph.a, self.graph.b][colour as usize];
        while ends.iter().map(|&end| self.free[end][colour as usize]).sum::<usize>() <= owned {
            self.fetch(ends, colour)?;
        }
        Ok(())
    }

    /// Brings one pebble to either end by edge reversals, or returns the edges visited.
    fn fetch(&mut self, ends: [usize; 2], colour: Colour) -> Result<(), Vec<usize>> {
        let (mut stack, mut visited, mut reached_by) = (ends.to_vec(), Vec::new(), BTreeMap::new());
        while let Some(mut vertex) = stack.pop() {
            if !ends.contains(&vertex) && self.free[vertex][colour as usize] > 0 {
                while let Some(&edge) = reached_by.get(&vertex) {
                    let Cover { source, target, .. } = self.covers[&edge];
                    self.cover_as(edge, Cover { source: target, target: source, colour });
                    vertex = source;
                }
                return Ok(());
            }
            for (&edge, cover) in self.covers.iter().filter(|(_, c)| c.source == vertex && c.colour == colour) {
                visited.push(edge);
                if !ends.contains(&cover.target) && !reached_by.contains_key(&cover.target) {
                    reached_by.insert(cover.target, edge);
                    stack.push(cover.target);
                }
            }
        }
        Err(visited)
    }
}
