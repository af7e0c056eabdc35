//! Which rejected rows could take a place that has just come free, found from that place and not by trying each.
//!
//! Taking a row out splits its tree. A row that joins the two halves could move into that forest, which splits its own
//! tree in turn. A rejected row fits just when it joins the halves of one of these splits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Game, Row, RowId};

/// The rows on each vertex, rejected ones included.
#[derive(Clone, Debug)]
pub(super) struct Incidence(Vec<Vec<RowId>>);

impl Incidence {
    pub(super) fn of(game: &Game) -> Self {
        let mut incidence = Self(Vec::new());
        game.entries.iter().for_each(|(index, entry)| incidence.insert(RowId::new(index), entry.row));
        incidence
    }

    pub(super) fn insert(&mut self, id: RowId, Row { ends, .. }: Row) {
        self.0.resize_with(self.0.len().max(ends[0].max(ends[1]) as usize + 1), Vec::new);
        ends.iter().for_each(|&end| self.0[end as usize].push(id));
    }

    pub(super) fn remove(&mut self, id: RowId, Row { ends, .. }: Row) {
        ends.iter().for_each(|&end| self.0[end as usize].retain(|&other| other != id));
    }
}

/// A walk through one half of a split tree. It can be stopped after any row.
struct Half {
    /// The vertices found, each with the one from which it was.
    found: Vec<(u32, u32)>,
    /// How many of them are finished, and how many rows of the next.
    finished: usize,
    rows: usize,
}

struct Vacancy<'a> {
    game: &'a Game,
    incidence: &'a Incidence,
    /// The accepted rows whose trees have been split at them.
    cut: FxHashSet<RowId>,
    steps_left: usize,
}

impl Game {
    /// The rejected rows that fit now that a row between these `ends` has left `tree`. Nothing if finding them takes
    /// more than so many `steps`.
    pub(super) fn now_fitting(&self, tree: usize, ends: [u32; 2], steps: usize) -> Option<Vec<RowId>> {
        let incidence = self.incidence.as_ref()?;
        let mut vacancy = Vacancy { game: self, incidence, cut: FxHashSet::default(), steps_left: steps };
        let (mut splits, mut loose, mut fitting) = (vec![(None, tree, ends)], FxHashSet::default(), Vec::new());
        let mut halves = FxHashMap::default();
        for name in 0.. {
            let Some((id, tree, ends)) = splits.pop() else { break };
            vacancy.cut.extend(id);
            let smaller = vacancy.smaller_half(tree, ends)?;
            halves.extend(smaller.iter().map(|&(vertex, _)| (vertex, name)));
            for &other in smaller.iter().flat_map(|&(vertex, _)| &incidence.0[vertex as usize]) {
                let entry = self.entries[other.index()];
                let leaves = entry.row.ends.iter().any(|end| halves.get(end) != Some(&name));
                if leaves && self.forests.frame.open_to(entry.row.angular).contains(&tree) && loose.insert(other) {
                    match entry.tree {
                        Some(own) => splits.push((Some(other), own as usize, entry.row.ends)),
                        None => fitting.push(other),
                    }
                }
            }
        }
        Some(fitting)
    }
}

impl Vacancy<'_> {
    /// Walks both halves in turn, so that the cost is twice that of the smaller.
    fn smaller_half(&mut self, tree: usize, ends: [u32; 2]) -> Option<Vec<(u32, u32)>> {
        let mut halves = ends.map(|end| Half { found: vec![(end, end)], finished: 0, rows: 0 });
        loop {
            self.steps_left = self.steps_left.checked_sub(1)?;
            for half in &mut halves {
                let Some(&(vertex, previous)) = half.found.get(half.finished) else {
                    return Some(std::mem::take(&mut half.found));
                };
                let Some(id) = self.incidence.0[vertex as usize].get(half.rows) else {
                    (half.finished, half.rows) = (half.finished + 1, 0);
                    continue;
                };
                half.rows += 1;
                let entry = &self.game.entries[id.index()];
                let next = entry.row.ends[usize::from(entry.row.ends[0] == vertex)];
                if entry.tree == Some(tree as u32) && next != previous && !self.cut.contains(id) {
                    half.found.push((next, vertex));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::pebble::forests::{Link, NoHints};

    #[test]
    fn the_rows_that_fit_are_those_whose_circuit_had_the_row() {
        let (mut random, mut found) = (fastrand::Rng::with_seed(0), 0);
        for (a, b) in [(1, 0), (1, 2), (2, 1), (3, 3)].repeat(100) {
            let n = random.u32(2..14);
            let count = random.usize(1..(a + b + 1) * n as usize);
            let row = |_| Row { ends: [random.u32(..n), random.u32(..n)], angular: random.bool() };
            let mut game = Game::play(a, b, n as usize, (0..count).map(row));
            let Some(&gone) = random.choice(&game.accepted().collect_vec()) else { continue };
            let has_it = |&&id: &&RowId| game.circuit(id).unwrap().contains(&gone);
            let expected = game.rejected().iter().filter(has_it).map(|id| id.index()).sorted().collect_vec();

            let mut incidence = Incidence::of(&game);
            let entry = game.entries.remove(gone.index());
            incidence.remove(gone, entry.row);
            game.incidence = Some(incidence);
            let tree = entry.tree.unwrap() as usize;
            game.forests.cut(tree, Link::new(gone, entry.row), &NoHints);
            let fitting = game.now_fitting(tree, entry.row.ends, usize::MAX).unwrap();
            assert_eq!(fitting.iter().map(|id| id.index()).sorted().collect_vec(), expected);
            found += expected.len();
        }
        assert!(found > 100, "{found}");
    }
}
