//! The search run backwards: which rows can be moved out of the way, and what the others hold together.

use super::{
    Game,
    forests::{Forests, Link},
    partitions::Partitions,
};

/// A row as one of its ends sees it: that end is the tail.
#[derive(Clone, Copy, Debug)]
struct Incidence {
    tree: usize,
    link: Link,
}

/// The accepted rows from which no search finds room.
///
/// A row is *loose* if some forest open to it does not join its ends, or does so only through loose rows. Loose rows
/// are cut one by one, and each cut renames the smaller half of its tree, so all of them take O(m log m) time.
#[derive(Debug)]
pub(super) struct Closure<'a> {
    forests: &'a Forests,
    /// The rows at each vertex are `incidences[starts[vertex]..starts[vertex + 1]]`.
    incidences: Vec<Incidence>,
    starts: Vec<usize>,
    /// For each pebble, the name of the tree that its vertex is in.
    parts: Vec<u32>,
    names: u32,
    /// For each row.
    states: Vec<State>,
    /// The loose rows that have yet to be cut.
    queue: Vec<Incidence>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Held,
    Loose,
    Cut,
}

/// A walk through one half of a tree that has been cut. It can be stopped after any row.
#[derive(Debug, Default)]
struct Half {
    /// The vertices found, each with the one from which it was.
    found: Vec<(u32, u32)>,
    /// How many of them are finished, and how many rows of the next.
    finished: usize,
    rows: usize,
}

impl<'a> Closure<'a> {
    pub(super) fn new(game: &'a Game) -> Self {
        let (forests, vertices) = (&game.forests, game.vertices());
        let mut trees = Partitions::new(forests.frame.trees(), vertices);
        let mut starts = vec![0; vertices + 1];
        for (tree, link) in forests.links() {
            trees.merge(tree, link.tail, link.head);
            starts[link.tail as usize] += 1;
            starts[link.head as usize] += 1;
        }
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        // A counting sort. Each start counts down from where its vertex's rows end.
        let both_ways =
            forests.links().flat_map(|(tree, link)| [link, link.reversed()].map(|link| Incidence { tree, link }));
        let mut incidences = both_ways.clone().next().map_or_else(Vec::new, |filler| vec![filler; starts[vertices]]);
        for row in both_ways {
            starts[row.link.tail as usize] -= 1;
            incidences[starts[row.link.tail as usize]] = row;
        }

        let (parts, states) = (trees.into_classes(), vec![State::Held; game.entries.capacity()]);
        let mut closure =
            Self { forests, incidences, starts, parts, names: vertices as u32, states, queue: Vec::new() };
        for (tree, link) in forests.links() {
            if forests.frame.open_to(link.angular).any(|open| closure.parted(open, link)) {
                closure.loosen(Incidence { tree, link });
            }
        }
        closure.cut_loose_rows();
        closure
    }

    /// The sets of two or more vertices that held rows join in `tree`: each ascending, and all by first vertex.
    pub(super) fn groups(&self, tree: usize) -> Vec<Vec<u32>> {
        let part = |vertex: u32| self.parts[self.forests.pebble(tree, vertex)];
        let mut vertices: Vec<_> = (0..self.forests.vertices() as u32).collect();
        vertices.sort_by_key(|&vertex| part(vertex));
        let parts = vertices.chunk_by(|&u, &v| part(u) == part(v));
        let mut groups: Vec<_> = parts.filter(|group| group.len() > 1).map(<[u32]>::to_vec).collect();
        groups.sort_unstable_by_key(|group| group[0]);
        groups
    }

    fn parted(&self, tree: usize, link: Link) -> bool {
        self.parts[self.forests.pebble(tree, link.tail)] != self.parts[self.forests.pebble(tree, link.head)]
    }

    fn loosen(&mut self, row: Incidence) {
        self.states[row.link.id.index()] = State::Loose;
        self.queue.push(row);
    }

    fn cut_loose_rows(&mut self) {
        let mut halves = <[Half; 2]>::default();
        while let Some(Incidence { tree, link }) = self.queue.pop() {
            self.states[link.id.index()] = State::Cut;
            for (half, end) in halves.iter_mut().zip([link.tail, link.head]) {
                half.found.clear();
                half.found.push((end, end));
                (half.finished, half.rows) = (0, 0);
            }
            let mut turn = 0;
            while self.advance(&mut halves[turn], tree) {
                turn = 1 - turn;
            }
            self.rename(&halves[turn], tree);
        }
    }

    /// Looks at one more row, unless the half is finished.
    fn advance(&self, half: &mut Half, tree: usize) -> bool {
        let Some(&(vertex, previous)) = half.found.get(half.finished) else { return false };
        let Some(row) = self.incidences[self.rows_at(vertex)].get(half.rows) else {
            (half.finished, half.rows) = (half.finished + 1, 0);
            return true;
        };
        half.rows += 1;
        if row.tree == tree && row.link.head != previous && self.states[row.link.id.index()] != State::Cut {
            half.found.push((row.link.head, vertex));
        }
        true
    }

    /// Makes a half a tree of its own, and loosens the rows that its forest no longer spans.
    fn rename(&mut self, half: &Half, tree: usize) {
        for &(vertex, _) in &half.found {
            self.parts[self.forests.pebble(tree, vertex)] = self.names;
        }
        self.names += 1;
        for &(vertex, _) in &half.found {
            for index in self.rows_at(vertex) {
                let row = self.incidences[index];
                let open = self.forests.frame.open_to(row.link.angular).contains(&tree);
                if open && self.states[row.link.id.index()] == State::Held && self.parted(tree, row.link) {
                    self.loosen(row);
                }
            }
        }
    }

    fn rows_at(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }
}
