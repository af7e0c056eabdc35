//! The live game: rows come and go, and the configuration is repaired in place.

use schemars::JsonSchema;
use serde::Serialize;
use slab::Slab;

use super::{
    Row, RowId,
    forests::{Entry, Forests, Frame, Link, NoHints},
    search::{Exit, Search},
    vacancy::Incidence,
};

/// With fewer rejected rows to try after a removal, trying each is quicker than finding out which fit.
const MANY_REJECTED: usize = 64;

/// The four outcomes of counting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sparsity {
    /// Rigid, and no row is redundant.
    Tight,
    /// It moves, and no row is redundant.
    Sparse,
    /// Rigid, and some rows are redundant.
    DependentSpanning,
    /// It moves, and some rows are redundant.
    Dependent,
}

impl Sparsity {
    pub(crate) fn of(dependent: bool, dof: usize) -> Self {
        match (dependent, dof) {
            (false, 0) => Self::Tight,
            (false, _) => Self::Sparse,
            (true, 0) => Self::DependentSpanning,
            (true, _) => Self::Dependent,
        }
    }
}

/// An \[a,b\]-pebble game.
///
/// Every row has an *order*. It is *accepted* if it is independent of the rows before it, and *rejected* otherwise,
/// however it came to be in the game. Of rows with equal orders, any may count as the earlier.
///
/// Methods panic when given a vertex that the game does not have, or the id of a removed row.
#[derive(Clone, Debug)]
pub struct Game {
    pub(super) forests: Forests,
    pub(super) entries: Slab<Entry>,
    /// Sorted by order.
    pub(super) rejected: Vec<RowId>,
    /// No row's order is greater.
    pub(super) latest: u64,
    /// Kept from the first removal that has many rejected rows to try.
    pub(super) incidence: Option<Incidence>,
}

impl Game {
    /// A game with no rows, on the vertices `0..vertices`. The plane is `[1, 2]` and space is `[3, 3]`.
    ///
    /// # Panics
    /// If `a` is 0.
    pub fn new(a: usize, b: usize, vertices: usize) -> Self {
        assert!(a > 0, "a body needs a rotational freedom, but a is 0");
        let forests = Forests::new(Frame { a, b }, vertices);
        Self { forests, entries: Slab::new(), rejected: Vec::new(), latest: 0, incidence: None }
    }

    /// Adds a vertex with no rows, and returns it.
    pub fn add_vertex(&mut self) -> u32 {
        let vertex = u32::try_from(self.vertices()).expect("a game has fewer than 2^32 vertices");
        self.forests.add_vertex();
        vertex
    }

    /// Adds a row at any place in the order, which may cause one later row to be rejected.
    ///
    /// Takes time almost linear in the size of the game at worst. [`Game::play`] is quicker for many rows.
    pub fn insert(&mut self, row: Row, order: u64) -> RowId {
        let last = order >= self.latest;
        let id = self.enter(row, order);
        let link = Link::new(id, row);
        if last && self.rank_among(self.entries.len() - 1) == self.full_rank() {
            self.reject(id);
        } else if let into @ Some(_) = self.forests.opening(link) {
            self.entries[id.index()].shift(id, into, &mut self.forests, &NoHints);
        } else {
            self.make_room(link, order);
        }
        id
    }

    /// Takes a row out. Returns the rejected row that is accepted in its place, if one now fits.
    ///
    /// Takes time almost linear in the size of the game at worst, however many rejected rows are tried.
    pub fn remove(&mut self, id: RowId) -> Option<RowId> {
        let Entry { row, order, tree } = self.entries[id.index()];
        let earlier = self.rejected.partition_point(|&other| self.order(other) < order);
        if self.rejected.len() - earlier >= MANY_REJECTED && self.incidence.is_none() {
            self.incidence = Some(Incidence::of(self));
        }
        self.incidence.iter_mut().for_each(|incidence| incidence.remove(id, row));
        self.entries.remove(id.index());
        let later = &self.rejected[earlier..];
        let Some(tree) = tree else {
            let place = later.iter().position(|&other| other == id).expect("a rejected row is listed");
            self.rejected.remove(earlier + place);
            return None;
        };
        self.forests.cut(tree as usize, Link::new(id, row), &NoHints);
        let mut tried = earlier..self.rejected.len();
        if later.len() >= MANY_REJECTED
            && let Some(fitting) = self.now_fitting(tree as usize, row.ends, later.len())
        {
            let first = fitting.into_iter().map(|other| self.order(other)).min()?;
            tried.start = self.rejected.partition_point(|&other| self.order(other) < first);
        }
        if tried.is_empty() {
            return None;
        }
        let mut search = Search::new(&self.forests);
        let room = |place| Some((place, search.run(&self.forests, self.link(self.rejected[place]), &NoHints)?));
        let (place, exit) = tried.find_map(room)?;
        self.augment(&search, exit);
        Some(self.rejected.remove(place))
    }

    /// `(a, b)`.
    pub fn frame(&self) -> (usize, usize) {
        (self.forests.frame.a, self.forests.frame.b)
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.forests.vertices()
    }

    /// The number of accepted rows.
    pub fn rank(&self) -> usize {
        self.rank_among(self.entries.len())
    }

    /// The freedoms that are left, not counting the motion of the whole.
    pub fn dof(&self) -> usize {
        self.full_rank() - self.rank()
    }

    /// The outcome of the game as it stands.
    pub fn sparsity(&self) -> Sparsity {
        Sparsity::of(!self.rejected.is_empty(), self.dof())
    }

    /// The row as it was given.
    pub fn row(&self, id: RowId) -> Row {
        self.entries[id.index()].row
    }

    /// The row's place in the order.
    pub fn order(&self, id: RowId) -> u64 {
        self.entries[id.index()].order
    }

    /// Whether the row is independent of those before it.
    pub fn is_accepted(&self, id: RowId) -> bool {
        self.entries[id.index()].tree.is_some()
    }

    /// The accepted rows, by id: a largest independent set.
    pub fn accepted(&self) -> impl Iterator<Item = RowId> {
        self.entries.iter().filter(|(_, entry)| entry.tree.is_some()).map(|(index, _)| RowId::new(index))
    }

    /// The rejected rows, by order.
    pub fn rejected(&self) -> &[RowId] {
        &self.rejected
    }

    pub(super) fn link(&self, id: RowId) -> Link {
        Link::new(id, self.row(id))
    }

    pub(super) fn full_rank(&self) -> usize {
        self.forests.pebbles().saturating_sub(self.forests.frame.trees())
    }

    pub(super) fn assert_holds(&self, row: Row) {
        let (last, count) = (row.ends[0].max(row.ends[1]), self.forests.pebbles());
        assert!(self.forests.pebble(0, last) < count, "no vertex {last} in a game of {}", self.vertices());
    }

    /// Records a row that has yet to be accepted or rejected.
    pub(super) fn enter(&mut self, row: Row, order: u64) -> RowId {
        self.assert_holds(row);
        self.latest = self.latest.max(order);
        let id = RowId::new(self.entries.insert(Entry { row, order, tree: None }));
        self.incidence.iter_mut().for_each(|incidence| incidence.insert(id, row));
        id
    }

    fn rank_among(&self, decided: usize) -> usize {
        decided - self.rejected.len()
    }

    /// Lets a row in by moving others, or else rejects the last row of its circuit, which may be itself.
    fn make_room(&mut self, link: Link, order: u64) {
        let mut search = Search::new(&self.forests);
        if let Some(exit) = search.run(&self.forests, link, &NoHints) {
            return self.augment(&search, exit);
        }
        let last = search.reached().map(|(label, _, link)| (label, link.id)).max_by_key(|&(_, id)| self.order(id));
        match last.filter(|&(_, id)| self.order(id) > order) {
            Some((label, id)) => {
                self.augment(&search, Exit { label, into: None });
                self.reject(id);
            }
            None => self.reject(link.id),
        }
    }

    fn augment(&mut self, search: &Search, exit: Exit) {
        search.augment(&mut self.forests, &mut self.entries, exit, &NoHints);
    }

    fn reject(&mut self, id: RowId) {
        let order = self.order(id);
        let place = self.rejected.partition_point(|&other| self.order(other) <= order);
        self.rejected.insert(place, id);
    }
}
