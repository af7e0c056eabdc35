//! The search for room: which rows could move to another forest to let a new one in.

use std::{iter, mem};

use slab::Slab;

use super::forests::{Entry, Forests, Hints, Link};

const NONE: u32 = u32::MAX;

/// A row that the search has reached.
#[derive(Clone, Copy, Debug)]
struct Label {
    link: Link,
    /// The forest that holds it; none for a row that a search started from.
    tree: Option<u32>,
    /// The label of the row that would take its place.
    from: u32,
}

#[derive(Clone, Copy, Debug)]
struct Mark {
    /// If the row that this pebble covers is labelled: an ancestor with only labelled rows on the way to it.
    skip: u32,
    /// The last walk that came by.
    walk: u32,
}

/// The end of an augmenting path: a labelled row, and the forest that would take it, if it is not to be pushed out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    pub(super) label: usize,
    pub(super) into: Option<usize>,
}

/// Knuth's breadth-first search for matroid partition. Labelled rows are contracted as it goes, so none is walked
/// twice, and a search takes time almost linear in the number of rows that it reaches.
///
/// The labels of a failed search lead to no room. They may be left in place, and the next search then skips them.
#[derive(Clone, Debug)]
pub(super) struct Search {
    labels: Vec<Label>,
    /// One for each pebble.
    marks: Vec<Mark>,
    walks: u32,
}

impl Search {
    pub(super) fn new(forests: &Forests) -> Self {
        let pebbles = forests.pebbles();
        Self {
            labels: Vec::with_capacity(pebbles.min(64)),
            marks: vec![Mark { skip: NONE, walk: 0 }; pebbles],
            walks: 0,
        }
    }

    /// A search that skips what this one has reached, and has itself reached nothing.
    pub(super) fn fork(&self) -> Self {
        Self { labels: Vec::new(), marks: self.marks.clone(), walks: self.walks }
    }

    /// Looks for room for `link`. If there is none, its circuit has been labelled.
    pub(super) fn run(&mut self, forests: &Forests, link: Link, hints: &impl Hints) -> Option<Exit> {
        self.spread(forests, link, hints, true)
    }

    /// Labels every row that `link` leads to, room or no room. The hints must know of no openings.
    pub(super) fn exhaust(&mut self, forests: &Forests, link: Link, hints: &impl Hints) {
        self.spread(forests, link, hints, false);
    }

    /// The number of labels.
    pub(super) fn len(&self) -> usize {
        self.labels.len()
    }

    /// The rows of the forests that have been reached: the label of each, its forest, and the row.
    pub(super) fn reached(&self) -> impl Iterator<Item = (usize, usize, Link)> {
        self.labels.iter().enumerate().filter_map(|(index, label)| Some((index, label.tree? as usize, label.link)))
    }

    /// A labelled row, the row that would take its place, and so on back to the start; each with its forest.
    pub(super) fn path(&self, label: usize) -> impl Iterator<Item = (Option<usize>, Link)> {
        let labels = iter::successors(self.labels.get(label), |label| self.labels.get(label.from as usize));
        labels.map(|label| (label.tree.map(|tree| tree as usize), label.link))
    }

    /// Moves each row on the path to `exit` into the place of the next.
    pub(super) fn augment(&self, forests: &mut Forests, entries: &mut Slab<Entry>, exit: Exit, hints: &impl Hints) {
        let mut into = exit.into;
        for (tree, link) in self.path(exit.label) {
            entries[link.id.index()].shift(link.id, mem::replace(&mut into, tree), forests, hints);
        }
    }

    /// Forgets every label, in time proportional to their number.
    pub(super) fn clear(&mut self, forests: &Forests, hints: &impl Hints) {
        for Label { link, tree, .. } in self.labels.drain(..) {
            if let Some(tree) = tree.map(|tree| tree as usize) {
                self.marks[forests.pebble(tree, hints.clump(tree, link.tail))].skip = NONE;
            }
        }
    }

    fn spread(&mut self, forests: &Forests, link: Link, hints: &impl Hints, stop: bool) -> Option<Exit> {
        let mut next = self.labels.len();
        self.labels.push(Label { link, tree: None, from: NONE });
        while let Some(&Label { link, tree, .. }) = self.labels.get(next) {
            for tree in forests.frame.next_trees(link.angular, tree.map(|tree| tree as usize)) {
                if let Some(exit) = self.label_path(forests, next, tree, hints).filter(|_| stop) {
                    return Some(exit);
                }
            }
            next += 1;
        }
        None
    }

    /// Labels the rows of `tree` that lie between the ends of the row labelled `from`.
    fn label_path(&mut self, forests: &Forests, from: usize, tree: usize, hints: &impl Hints) -> Option<Exit> {
        let Link { tail, head, .. } = self.labels[from].link;
        let ends = [self.top(forests, tree, tail, hints), self.top(forests, tree, head, hints)];
        if ends[0] == ends[1] {
            return None;
        }
        let Some(apex) = self.common_ancestor(forests, tree, ends, hints) else {
            return Some(Exit { label: from, into: Some(tree) });
        };
        for mut vertex in ends {
            while vertex != apex {
                let link = forests.up(tree, vertex).expect("a vertex below the apex has a parent");
                self.marks[forests.pebble(tree, vertex)].skip = apex;
                self.labels.push(Label { link, tree: Some(tree as u32), from: from as u32 });
                if let into @ Some(_) = hints.opening(link) {
                    return Some(Exit { label: self.labels.len() - 1, into });
                }
                vertex = self.top(forests, tree, link.head, hints);
            }
        }
        None
    }

    /// The highest vertex that labelled rows join to `vertex`.
    pub(super) fn top(&mut self, forests: &Forests, tree: usize, vertex: u32, hints: &impl Hints) -> u32 {
        let mut vertex = hints.clump(tree, vertex);
        loop {
            let pebble = forests.pebble(tree, vertex);
            let above = self.marks[pebble].skip;
            if above == NONE {
                return vertex;
            }
            vertex = self.marks[forests.pebble(tree, above)].skip;
            if vertex == NONE {
                return above;
            }
            self.marks[pebble].skip = vertex;
        }
    }

    /// Climbs from both ends in turn, so that the cost is at most twice the length of the path between them.
    fn common_ancestor(&mut self, forests: &Forests, tree: usize, ends: [u32; 2], hints: &impl Hints) -> Option<u32> {
        let walk = self.new_walk();
        for end in ends {
            self.marks[forests.pebble(tree, end)].walk = walk;
        }
        let (mut climber, mut waiting) = (ends[0], Some(ends[1]));
        loop {
            let Some(link) = forests.up(tree, climber) else {
                climber = waiting.take()?;
                continue;
            };
            climber = self.top(forests, tree, link.head, hints);
            if mem::replace(&mut self.marks[forests.pebble(tree, climber)].walk, walk) == walk {
                return Some(climber);
            }
            if let Some(other) = &mut waiting {
                mem::swap(&mut climber, other);
            }
        }
    }

    fn new_walk(&mut self) -> u32 {
        if self.walks == u32::MAX {
            self.marks.iter_mut().for_each(|mark| mark.walk = 0);
            self.walks = 0;
        }
        self.walks += 1;
        self.walks
    }
}
