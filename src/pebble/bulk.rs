//! Playing many rows at once.
//!
//! While rows only come in order, two things hold that a live game cannot count on. Trees only merge, so whether a
//! forest would take a row is a matter of comparing two numbers. And the rows that a failed search reached never move
//! again, so they can be contracted: no later search walks them, and a row among them is rejected at once.

use super::{
    Colour, Game, Row, RowId,
    forests::{Forests, Frame, Hints, Link, NoHints},
    partitions::Partitions,
    search::{Exit, Search},
};
use crate::progress::{Cancelled, Monitor};

/// Up to this many rows, setting up the hints costs more than they save.
pub(super) const FEW_ROWS: usize = 32;

impl Game {
    /// Plays the rows in the order given: a row's order and [index](RowId::index) are its position.
    ///
    /// # Panics
    /// As [`Game::new`] and [`Game::insert`].
    pub fn play(a: usize, b: usize, vertices: usize, rows: impl IntoIterator<Item = Row>) -> Self {
        Self::play_unwatched(a, b, vertices, rows.into_iter().zip(0..))
    }

    /// Plays the heaviest rows first, so that no largest independent set outweighs the accepted one. A row's
    /// [index](RowId::index) is its position, which also breaks ties.
    ///
    /// # Panics
    /// As [`Game::new`] and [`Game::insert`].
    pub fn play_weighted(a: usize, b: usize, vertices: usize, rows: impl IntoIterator<Item = (Row, f64)>) -> Self {
        // Adding zero makes the two zeros tie.
        let (rows, weights): (Vec<_>, Vec<_>) = rows.into_iter().map(|(row, weight)| (row, weight + 0.0)).unzip();
        let mut ranking: Vec<_> = (0..rows.len()).collect();
        ranking.sort_by(|&i, &j| weights[j].total_cmp(&weights[i]));
        let mut orders = vec![0; rows.len()];
        for (index, order) in ranking.into_iter().zip(0..) {
            orders[index] = order;
        }
        Self::play_unwatched(a, b, vertices, rows.into_iter().zip(orders))
    }

    fn play_unwatched(a: usize, b: usize, vertices: usize, rows: impl Iterator<Item = (Row, u64)>) -> Self {
        Self::play_watched(a, b, vertices, rows, &Monitor::default()).expect("nobody else holds the monitor")
    }

    /// Plays rows that have their own orders. A row's index is its position.
    pub(crate) fn play_watched(
        a: usize,
        b: usize,
        vertices: usize,
        rows: impl IntoIterator<Item = (Row, u64)>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let mut rows = rows.into_iter();
        let mut game = Self::new(a, b, vertices);
        let few: smallvec::SmallVec<[_; FEW_ROWS]> = rows.by_ref().take(FEW_ROWS).collect();
        game.entries.reserve_exact(few.len() + rows.size_hint().0);
        if few.len() < FEW_ROWS {
            for (row, order) in few {
                game.insert(row, order);
            }
            return Ok(game);
        }
        let mut ids: Vec<_> = few.into_iter().chain(rows).map(|(row, order)| game.enter(row, order)).collect();
        ids.sort_by_key(|&id| game.order(id));
        game.decide(&ids, monitor)?;
        Ok(game)
    }

    /// Accepts or rejects every row of a game that has decided none.
    fn decide(&mut self, ids: &[RowId], monitor: &Monitor) -> Result<(), Cancelled> {
        let mut table = Table::new(self.forests.clone());
        let mut room = self.full_rank();
        for &id in ids {
            monitor.proceed()?;
            let link = self.link(id);
            let moved = |id: RowId, tree: Option<usize>| self.entries[id.index()].tree = tree.map(|tree| tree as u32);
            if room > 0 && table.admit(link, moved) {
                room -= 1;
            } else {
                self.rejected.push(id);
            }
        }
        // Contraction has lost the directions of the rows, but not their forests.
        for (index, entry) in &self.entries {
            if let Some(tree) = entry.tree {
                self.forests.join(tree as usize, Link::new(RowId::new(index), entry.row), &NoHints);
            }
        }
        Ok(())
    }
}

/// What earlier rows have shown.
struct Known {
    frame: Frame,
    /// The trees of each forest.
    trees: Partitions,
    /// For each colour, sets of vertices that every forest of that colour spans with rows that cannot move.
    clumps: Partitions,
}

impl Hints for Known {
    fn clump(&self, tree: usize, vertex: u32) -> u32 {
        self.clumps.class(self.frame.colour(tree) as usize, vertex)
    }

    fn opening(&self, link: Link) -> Option<usize> {
        let open = self.frame.open_to(link.angular);
        let (tail, head) = (self.trees.classes(link.tail), self.trees.classes(link.head));
        tail[open].iter().zip(head).rposition(|(u, v)| u != v)
    }
}

/// A configuration in which each clump is one vertex.
struct Table {
    forests: Forests,
    known: Known,
    search: Search,
}

impl Table {
    fn new(forests: Forests) -> Self {
        let (frame, vertices) = (forests.frame, forests.vertices());
        let trees = Partitions::new(frame.trees(), vertices);
        let clumps = Partitions::new([Colour::Aqua, Colour::Tan].len(), vertices);
        Self { search: Search::new(&forests), known: Known { frame, trees, clumps }, forests }
    }

    /// Lets a row in if it is independent, and tells `moved` of every row that has a new forest.
    fn admit(&mut self, link: Link, mut moved: impl FnMut(RowId, Option<usize>)) -> bool {
        if let Some(tree) = self.known.opening(link) {
            self.forests.join(tree, link, &self.known);
            self.known.trees.merge(tree, link.tail, link.head);
            moved(link.id, Some(tree));
            return true;
        }
        let Some(exit) = self.search.run(&self.forests, link, &self.known) else {
            self.contract();
            return false;
        };
        self.search.augment(&mut self.forests, exit, &self.known, moved);
        if let Exit { label, into: Some(tree) } = exit {
            let last = self.search.link(label);
            self.known.trees.merge(tree, last.tail, last.head);
        }
        self.search.clear(&self.forests, &self.known);
        true
    }

    /// Contracts the rows that a failed search reached. Each new clump hangs where its top did.
    fn contract(&mut self) {
        let Self { forests, known, search } = self;
        let mut reached: Vec<_> = search.reached().map(|(_, tree, link)| (tree, link, None)).collect();
        for (tree, link, up) in &mut reached {
            *up = forests.up(*tree, search.top(forests, *tree, link.head, known));
        }
        search.clear(forests, known);
        for &(tree, link, _) in &reached {
            known.clumps.merge(known.frame.colour(tree) as usize, link.tail, link.head);
        }
        for (tree, link, up) in reached {
            forests.set_up(tree, known.clump(tree, link.tail), up);
        }
    }
}
