//! Rows, and the handles by which a game knows them.

/// One equation between two bodies: an edge of the bi-coloured graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// The two vertices. A row from a vertex to itself is always rejected, and its circuit is empty.
    pub ends: [u32; 2],
    /// Whether it restricts rotation alone.
    pub angular: bool,
}

impl Row {
    /// A row that restricts rotation alone: a red edge.
    pub fn angular(u: u32, v: u32) -> Self {
        Self { ends: [u, v], angular: true }
    }

    /// A row that may restrict any motion: a black edge.
    pub fn blind(u: u32, v: u32) -> Self {
        Self { ends: [u, v], angular: false }
    }
}

/// Names a row of one [`Game`](super::Game) until that row is removed. It may then come to name another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RowId(u32);

impl RowId {
    pub(crate) fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("a game has fewer than 2^32 rows"))
    }

    /// A small number, fit to index a table. Until a row is removed, it counts the rows as they were given.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
