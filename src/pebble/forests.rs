//! The configuration: `a + b` rooted forests on the same vertices.
//!
//! Each vertex has one pebble for each forest. The pebble covers the row to the vertex's parent there, or lies free
//! if the vertex is a root.

use std::{iter, ops::Range};

use super::{Colour, Row, RowId};

/// How many forests there are of each colour. The aqua ones come first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) a: usize,
    pub(crate) b: usize,
}

impl Frame {
    pub(crate) fn trees(self) -> usize {
        self.a + self.b
    }

    pub(crate) fn colour(self, tree: usize) -> Colour {
        if tree < self.a { Colour::Aqua } else { Colour::Tan }
    }

    /// The forests that may hold a row.
    pub(super) fn open_to(self, angular: bool) -> Range<usize> {
        0..if angular { self.a } else { self.trees() }
    }

    /// The forests in which a search tries a row that lies in `tree`, or in none: one of each colour open to it.
    ///
    /// These lead round each colour in a ring, so a search that fails has given all forests of a colour one span.
    pub(crate) fn next_trees(self, angular: bool, tree: Option<usize>) -> impl Iterator<Item = usize> {
        let within = |ring: Range<usize>| match tree {
            Some(tree) if ring.contains(&tree) && tree + 1 < ring.end => tree + 1,
            _ => ring.start,
        };
        let tan = (!angular && self.b > 0).then(|| within(self.a..self.trees()));
        tan.into_iter().chain([within(0..self.a)])
    }
}

/// A row, directed from a child to its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) id: RowId,
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) angular: bool,
}

impl Link {
    pub(super) fn new(id: RowId, Row { ends: [tail, head], angular }: Row) -> Self {
        Self { id, tail, head, angular }
    }

    pub(super) fn reversed(self) -> Self {
        Self { tail: self.head, head: self.tail, ..self }
    }
}

/// A row of a game.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) row: Row,
    pub(super) order: u64,
    /// The forest that holds it, unless it is rejected.
    pub(super) tree: Option<u32>,
}

impl Entry {
    /// Takes the row out of its forest, if it has one, and puts it into another, where it must close no cycle.
    pub(super) fn shift(&mut self, id: RowId, into: Option<usize>, forests: &mut Forests, hints: &impl Hints) {
        let link = Link::new(id, self.row);
        if let Some(tree) = self.tree {
            forests.cut(tree as usize, link, hints);
        }
        if let Some(tree) = into {
            forests.join(tree, link, hints);
        }
        self.tree = into.map(|tree| tree as u32);
    }
}

/// What is known beyond the forests themselves, and spares walking them.
pub(super) trait Hints {
    /// The vertex that stands for `vertex` in a forest where saturated subtrees have been contracted.
    fn clump(&self, _tree: usize, vertex: u32) -> u32 {
        vertex
    }

    /// A forest that would take the row as it stands, if one is known.
    fn opening(&self, _link: Link) -> Option<usize> {
        None
    }
}

pub(super) struct NoHints;

impl Hints for NoHints {}

#[derive(Clone, Debug)]
pub(super) struct Forests {
    pub(super) frame: Frame,
    /// What each pebble covers.
    links: Vec<Option<Link>>,
}

impl Forests {
    pub(super) fn new(frame: Frame, vertices: usize) -> Self {
        Self { frame, links: vec![None; vertices * frame.trees()] }
    }

    pub(super) fn pebbles(&self) -> usize {
        self.links.len()
    }

    pub(super) fn vertices(&self) -> usize {
        self.pebbles() / self.frame.trees()
    }

    pub(super) fn add_vertex(&mut self) {
        self.links.extend(iter::repeat_n(None, self.frame.trees()));
    }

    /// The number of the pebble that `vertex` has for `tree`.
    pub(super) fn pebble(&self, tree: usize, vertex: u32) -> usize {
        vertex as usize * self.frame.trees() + tree
    }

    /// The row from `vertex` to its parent.
    pub(super) fn up(&self, tree: usize, vertex: u32) -> Option<Link> {
        self.links[self.pebble(tree, vertex)]
    }

    pub(super) fn set_up(&mut self, tree: usize, vertex: u32, link: Option<Link>) -> Option<Link> {
        let pebble = self.pebble(tree, vertex);
        std::mem::replace(&mut self.links[pebble], link)
    }

    /// Every row, with its forest.
    pub(super) fn links(&self) -> impl Iterator<Item = (usize, Link)> + Clone {
        let vertices = self.links.chunks_exact(self.frame.trees());
        vertices.flat_map(|pebbles| pebbles.iter().enumerate().filter_map(|(tree, link)| Some((tree, (*link)?))))
    }

    /// A forest that would take the row as it stands. Tan is tried first, to leave room for angular rows.
    pub(super) fn opening(&self, link: Link) -> Option<usize> {
        self.frame.open_to(link.angular).rfind(|&tree| self.parts(tree, link, &NoHints))
    }

    /// Whether the ends of a row are in different trees of a forest.
    pub(super) fn parts(&self, tree: usize, link: Link, hints: &impl Hints) -> bool {
        let root = |end| {
            let mut vertex = hints.clump(tree, end);
            while let Some(link) = self.up(tree, vertex) {
                vertex = hints.clump(tree, link.head);
            }
            vertex
        };
        root(link.tail) != root(link.head)
    }

    /// Joins two trees of a forest, fetching the free pebble that is nearer to its end of the row.
    pub(super) fn join(&mut self, tree: usize, link: Link, hints: &impl Hints) {
        let parent = |vertex| self.up(tree, hints.clump(tree, vertex)).map(|link| link.head);
        let (mut from_tail, mut from_head) = (link.tail, link.head);
        let mut next = loop {
            match (parent(from_tail), parent(from_head)) {
                (None, _) => break Some(link),
                (_, None) => break Some(link.reversed()),
                (Some(u), Some(v)) => (from_tail, from_head) = (u, v),
            }
        };
        while let Some(link) = next {
            next = self.set_up(tree, hints.clump(tree, link.tail), Some(link)).map(Link::reversed);
        }
    }

    /// Takes a row out of the forest that holds it, whichever way it now points, and frees its pebble.
    pub(super) fn cut(&mut self, tree: usize, link: Link, hints: &impl Hints) {
        let tail = hints.clump(tree, link.tail);
        let forward = self.up(tree, tail).is_some_and(|held| held.id == link.id);
        self.set_up(tree, if forward { tail } else { hints.clump(tree, link.head) }, None);
    }
}
