//! The configuration while rows only come in order, when three things can be done that a live game cannot afford.
//!
//! - The trees of each forest are kept track of, so whether it would take a row is a matter of comparing two numbers.
//! - The rows that a failed search reached never move again, so they are contracted. No later search walks them, and a
//!   row among them is rejected at once.
//! - The last free pebbles end up on tiny trees that few rows touch, and each search must comb the whole graph to find
//!   one. So when searches grow long, a single one fetches them all to rows that many paths run through.

use slab::Slab;

use super::{
    Colour, RowId,
    forests::{Entry, Forests, Frame, Hints, Link},
    partitions::Partitions,
    search::Search,
};

/// For each colour, the sets of vertices that every forest of that colour spans with rows that cannot move.
struct Clumps {
    frame: Frame,
    sets: Partitions,
}

impl Hints for Clumps {
    fn clump(&self, tree: usize, vertex: u32) -> u32 {
        self.sets.class(self.frame.colour(tree) as usize, vertex)
    }
}

struct Known {
    clumps: Clumps,
    /// The trees of each forest.
    trees: Partitions,
}

impl Hints for Known {
    fn clump(&self, tree: usize, vertex: u32) -> u32 {
        self.clumps.clump(tree, vertex)
    }

    /// The smallest tree is joined first, since a later search would find it hardest to reach.
    fn opening(&self, link: Link) -> Option<usize> {
        let (tail, head) = (self.trees.classes(link.tail), self.trees.classes(link.head));
        let open = self.clumps.frame.open_to(link.angular).rev().filter(|&tree| tail[tree] != head[tree]);
        open.min_by_key(|&tree| {
            let (u, v) = (self.trees.size(tree, link.tail), self.trees.size(tree, link.head));
            (u.min(v), u.max(v))
        })
    }
}

/// A configuration in which each clump is one vertex.
pub(super) struct Table<'a> {
    forests: Forests,
    entries: &'a mut Slab<Entry>,
    known: Known,
    search: Search,
    /// The rows that successful searches have reached since pebbles were last fetched.
    effort: usize,
}

impl<'a> Table<'a> {
    /// Starts from forests that hold no row.
    pub(super) fn new(forests: Forests, entries: &'a mut Slab<Entry>) -> Self {
        let (frame, vertices) = (forests.frame, forests.vertices());
        let clumps = Clumps { frame, sets: Partitions::new([Colour::Aqua, Colour::Tan].len(), vertices) };
        let known = Known { clumps, trees: Partitions::new(frame.trees(), vertices) };
        Self { search: Search::new(&forests), forests, entries, known, effort: 0 }
    }

    /// Gives a row a forest if it is independent of those that have one.
    pub(super) fn admit(&mut self, id: RowId) -> bool {
        let Self { forests, entries, known, search, effort } = self;
        let link = Link::new(id, entries[id.index()].row);
        if let Some(tree) = known.opening(link) {
            entries[id.index()].shift(id, Some(tree), forests, known);
            known.trees.merge(tree, link.tail, link.head);
            return true;
        }
        let Some(exit) = search.run(forests, link, known) else {
            self.contract();
            return false;
        };
        search.augment(forests, entries, exit, known);
        if let (Some(tree), Some((_, last))) = (exit.into, search.path(exit.label).next()) {
            known.trees.merge(tree, last.tail, last.head);
        }
        *effort += search.len();
        search.clear(forests, known);
        // Fetching costs about as much as reaching every row, so it can never add more than a constant factor.
        if *effort > forests.pebbles() {
            *effort = 0;
            self.fetch_pebbles(link);
        }
        true
    }

    /// Contracts the rows that a failed search reached. Each new clump hangs where its top did.
    fn contract(&mut self) {
        let Self { forests, known: Known { clumps, .. }, search, .. } = self;
        let mut reached: Vec<_> = search.reached().map(|(_, tree, link)| (tree, link, None)).collect();
        for (tree, link, up) in &mut reached {
            *up = forests.up(*tree, search.top(forests, *tree, link.head, clumps));
        }
        search.clear(forests, clumps);
        for &(tree, link, _) in &reached {
            clumps.sets.merge(clumps.frame.colour(tree) as usize, link.tail, link.head);
        }
        for (tree, link, up) in reached {
            forests.set_up(tree, clumps.clump(tree, link.tail), up);
        }
    }

    /// Plays every augmenting path from `start` backwards, each as far as those before it have left it intact.
    fn fetch_pebbles(&mut self, start: Link) {
        let Self { forests, entries, known, search, .. } = self;
        search.exhaust(forests, start, &known.clumps);
        for (label, tree, link) in search.reached() {
            // Cuts go unrecorded until the end, which can hide an opening but never invents one.
            let Some(mut into) = known.opening(link) else { continue };
            if entries[link.id.index()].tree != Some(tree as u32) {
                continue;
            }
            known.trees.merge(into, link.tail, link.head);
            for (tree, link) in search.path(label).map_while(|(tree, link)| Some((tree?, link))) {
                let entry = &mut entries[link.id.index()];
                if entry.tree != Some(tree as u32) || !forests.parts(into, link, known) {
                    break;
                }
                entry.shift(link.id, Some(into), forests, known);
                into = tree;
            }
        }
        search.clear(forests, known);
        known.trees = Partitions::new(forests.frame.trees(), forests.vertices());
        for (_, &Entry { row, tree, .. }) in entries.iter() {
            if let Some(tree) = tree {
                known.trees.merge(tree as usize, row.ends[0], row.ends[1]);
            }
        }
    }
}
