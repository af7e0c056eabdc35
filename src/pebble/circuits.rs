//! Fundamental circuits: the accepted rows that a rejected one depends on.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    Game, Row, RowId,
    forests::{Hints, Link, NoHints},
    search::Search,
};
use crate::progress::{Cancelled, Monitor};

/// A search that reaches fewer rows than this is not worth sharing.
const WORTH_SHARING: usize = 256;

/// Each takes memory in proportion to the whole game.
const MOST_CORES: usize = 8;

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
        search.run(&self.forests, link, &NoHints).is_none().then(|| self.earliest(&search, &[], usize::MAX))
    }

    /// For each set of rows, the earliest `limit` rows in the circuits of its rejected ones, by order.
    pub(crate) fn circuits(
        &self,
        sets: &[impl AsRef<[RowId]>],
        limit: usize,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<RowId>>, Cancelled> {
        let mut shared = Shared { game: self, limit, cores: Vec::new(), leads: FxHashMap::default() };
        let circuit = |(index, set): (usize, &[RowId])| {
            monitor.proceed()?;
            let reach = shared.reach(set.iter().copied().filter(|&id| !self.is_accepted(id)));
            if index + 1 < sets.len() {
                shared.learn_from(&reach.search);
            }
            Ok(reach.earliest)
        };
        sets.iter().map(AsRef::as_ref).enumerate().map(circuit).collect()
    }

    /// The earliest of the rows that a search reached and of `others`.
    fn earliest(&self, search: &Search, others: &[RowId], limit: usize) -> Vec<RowId> {
        let mut rows = Vec::with_capacity(search.len());
        rows.extend(search.reached().map(|(_, _, link)| (self.order(link.id), link.id)));
        if rows.len() > limit {
            rows.select_nth_unstable(limit);
            rows.truncate(limit);
        }
        rows.sort_unstable();
        let others = others.iter().map(|&id| (self.order(id), id));
        rows.into_iter().merge(others).take(limit).map(|(_, id)| id).collect()
    }
}

/// Everything that some rows lead to.
struct Reach {
    search: Search,
    size: usize,
    earliest: Vec<RowId>,
}

/// The large circuits of a game are mostly the same rows. So what one of those rows leads to is kept as a *core*, and
/// a later search that comes upon that row starts again with the core already labelled.
struct Shared<'a> {
    game: &'a Game,
    limit: usize,
    cores: Vec<Reach>,
    /// For some rows, a core that they are known to lead to.
    leads: FxHashMap<RowId, usize>,
}

impl Shared<'_> {
    /// What rows that find no room lead to.
    fn reach(&mut self, rows: impl Iterator<Item = RowId> + Clone) -> Reach {
        let Self { game, .. } = *self;
        let mut base: Option<&Reach> = None;
        loop {
            let mut search = base.map_or_else(|| Search::new(&game.forests), |core| core.search.fork());
            let (size, earliest) = base.map_or((0, &[][..]), |core| (core.size, &core.earliest));
            let larger = LargerCore { cores: &self.cores, leads: &self.leads, size };
            let Some(exit) = rows.clone().find_map(|id| search.run(&game.forests, game.link(id), &larger)) else {
                let earliest = game.earliest(&search, earliest, self.limit);
                return Reach { size: size + search.len(), search, earliest };
            };
            let core = exit.into.expect("a search ends at an opening");
            self.leads.extend(search.path(exit.label).map(|(_, link)| (link.id, core)));
            base = Some(&self.cores[core]);
        }
    }

    /// Takes a core from a long search: from far enough in to be past what is peculiar to its start, yet early enough
    /// for other searches to come by soon.
    fn learn_from(&mut self, search: &Search) {
        if search.len() >= WORTH_SHARING && self.cores.len() < MOST_CORES {
            let path: Vec<_> = search.path(search.len() / 16).map(|(_, link)| link.id).collect();
            let core = self.reach(path.iter().copied().take(1));
            self.leads.extend(path.into_iter().map(|id| (id, self.cores.len())));
            self.cores.push(Reach { search: core.search.fork(), ..core });
        }
    }
}

/// Ends a search at a row that leads to a core of more than `size` rows, and gives that core's number as the opening.
struct LargerCore<'a> {
    cores: &'a [Reach],
    leads: &'a FxHashMap<RowId, usize>,
    size: usize,
}

impl Hints for LargerCore<'_> {
    fn opening(&self, link: Link) -> Option<usize> {
        self.leads.get(&link.id).copied().filter(|&core| self.cores[core].size > self.size)
    }
}
