//! Playing many rows at once.

use smallvec::SmallVec;

use super::{
    Game, Row, RowId,
    forests::{Link, NoHints},
    table::Table,
};
use crate::progress::{Cancelled, Monitor};

/// Below this many rows, setting up a [`Table`] costs more than it saves.
pub(super) const FEW_ROWS: usize = 32;

/// The rows as given, each with its order: the heaviest is first, and the earlier of two that weigh the same.
pub(crate) fn heaviest_first(rows: impl IntoIterator<Item = (Row, f64)>) -> impl Iterator<Item = (Row, u64)> {
    // Adding zero makes the two zeros tie.
    let (rows, weights): (Vec<_>, Vec<_>) = rows.into_iter().map(|(row, weight)| (row, weight + 0.0)).unzip();
    let mut ranking: Vec<_> = (0..rows.len()).collect();
    ranking.sort_by(|&i, &j| weights[j].total_cmp(&weights[i]));
    let mut orders = vec![0; rows.len()];
    for (index, order) in ranking.into_iter().zip(0..) {
        orders[index] = order;
    }
    rows.into_iter().zip(orders)
}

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
        Self::play_unwatched(a, b, vertices, heaviest_first(rows))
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
        let few: SmallVec<[_; FEW_ROWS]> = rows.by_ref().take(FEW_ROWS).collect();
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
        let mut room = self.full_rank();
        let mut table = Table::new(self.forests.clone(), &mut self.entries);
        for &id in ids {
            monitor.proceed()?;
            if room > 0 && table.admit(id) {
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
