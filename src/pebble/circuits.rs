//! Fundamental circuits: the accepted rows that a rejected one depends on.

use super::{
    Game, Row, RowId,
    forests::{Link, NoHints},
    search::Search,
};
use crate::progress::{Cancelled, Monitor};

impl Game {
    /// The accepted rows that a rejected row depends on, by order; `None` if the row is accepted.
    ///
    /// Without any one of them, the row would fit. Takes time almost linear in the size of the game.
    pub fn circuit(&self, id: RowId) -> Option<Vec<RowId>> {
        if self.is_accepted(id) { None } else { self.circuit_of(self.row(id)) }
    }

    /// The accepted rows that one more row would depend on, by order; `None` if it would be independent of them.
    pub fn circuit_of(&self, row: Row) -> Option<Vec<RowId>> {
        self.assert_holds(row);
        let mut search = Search::new(&self.forests);
        let link = Link::new(RowId::new(self.entries.vacant_key()), row);
        search.run(&self.forests, link, &NoHints).is_none().then(|| self.earliest(&search, usize::MAX))
    }

    /// For each set of rows, the earliest `limit` rows in the circuits of its rejected ones, by order.
    pub(crate) fn circuits(
        &self,
        sets: &[impl AsRef<[RowId]>],
        limit: usize,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<RowId>>, Cancelled> {
        let mut search = Search::new(&self.forests);
        let circuit = |set: &[RowId]| {
            monitor.proceed()?;
            search.clear(&self.forests, &NoHints);
            for &id in set.iter().filter(|&&id| !self.is_accepted(id)) {
                search.run(&self.forests, self.link(id), &NoHints);
            }
            Ok(self.earliest(&search, limit))
        };
        sets.iter().map(AsRef::as_ref).map(circuit).collect()
    }

    fn earliest(&self, search: &Search, limit: usize) -> Vec<RowId> {
        let mut rows: Vec<_> = search.reached().map(|(_, _, link)| (self.order(link.id), link.id)).collect();
        if rows.len() > limit {
            rows.select_nth_unstable(limit);
            rows.truncate(limit);
        }
        rows.sort_unstable();
        rows.iter().map(|&(_, id)| id).collect()
    }
}
