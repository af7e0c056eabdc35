//! A live document's diagnostics and totals, and how they differ from those last published.

use std::collections::btree_map::Entry::{Occupied, Vacant};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::forest::Key;
use super::serial::Serial;
use crate::design::Id;
use crate::kinematics::State;
use crate::report::{Code, Depth, Diagnostic, Tally, summary};

/// What a document's clients are told once a revision is analysed.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the server has clients"))]
pub(crate) struct Verdict {
    pub(crate) summary: String,
    pub(crate) dof: usize,
    /// The diagnostics that are new or changed since the last verdict, in report order.
    pub(crate) added: Vec<Arc<Diagnostic>>,
    /// The ids of those that are gone.
    pub(crate) removed: Vec<Id>,
}

/// What an entry is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Block(Key),
    Component(usize),
    Depth,
    Notes,
}

/// Sorts diagnostics as a report does. The last number tells apart those that share both.
type Position = (Code, Serial, usize);

/// What a source adds to the totals.
struct Entry {
    rank: usize,
    state: State,
    positions: Vec<Position>,
    entering: u64,
}

#[derive(Default)]
pub(super) struct DiagnosticIndex {
    entries: FxHashMap<Source, Entry>,
    rank: usize,
    /// How many entries are in each state. None is zero.
    states: BTreeMap<State, usize>,
    tally: Tally,
    /// Each with the number of the entering that last had it.
    diagnostics: BTreeMap<Position, (Arc<Diagnostic>, u64)>,
    enterings: u64,
    /// The entries that are withdrawn, but whose diagnostics stay until the next sweep. Most come straight back.
    withdrawn: Vec<Entry>,
    published: HashMap<Id, Arc<Diagnostic>>,
    /// The ids that came or went since then, and where each now stands.
    changed: HashMap<Id, Option<Position>>,
}

impl DiagnosticIndex {
    /// Whatever has diagnostics of the same ids must have been withdrawn. A sweep must come before it is withdrawn itself.
    pub(super) fn enter(
        &mut self,
        source: Source,
        (rank, state): (usize, State),
        diagnostics: impl IntoIterator<Item = (Serial, Arc<Diagnostic>)>,
    ) {
        self.rank += rank;
        *self.states.entry(state).or_default() += 1;
        self.enterings += 1;
        let mut diagnostics = diagnostics.into_iter().collect_vec();
        diagnostics.sort_by_key(|(serial, diagnostic)| (diagnostic.code, *serial));
        let mut positions: Vec<Position> = Vec::with_capacity(diagnostics.len());
        for (serial, diagnostic) in diagnostics {
            let sharing = positions.last().filter(|last| (last.0, last.1) == (diagnostic.code, serial));
            let position = (diagnostic.code, serial, sharing.map_or(0, |last| last.2 + 1));
            positions.push(position);
            self.file(position, diagnostic);
        }
        self.entries.insert(source, Entry { rank, state, positions, entering: self.enterings });
    }

    fn file(&mut self, position: Position, diagnostic: Arc<Diagnostic>) {
        let filed = (diagnostic.clone(), self.enterings);
        let old = match self.diagnostics.entry(position) {
            Occupied(mut known) => Some(known.insert(filed).0),
            Vacant(free) => {
                free.insert(filed);
                None
            }
        };
        if old.as_ref() != Some(&diagnostic) {
            old.inspect(|old| self.forget(position, old));
            self.tally.add(&diagnostic);
            self.changed.insert(diagnostic.id.clone(), Some(position));
        }
    }

    fn forget(&mut self, position: Position, diagnostic: &Diagnostic) {
        self.tally.remove(diagnostic);
        match self.changed.get(&diagnostic.id) {
            Some(&Some(elsewhere)) if elsewhere != position => {}
            _ if self.published.contains_key(&diagnostic.id) => _ = self.changed.insert(diagnostic.id.clone(), None),
            // A document that is edited and never published must not grow.
            _ => _ = self.changed.remove(&diagnostic.id),
        }
    }

    /// It takes no longer for a source that has many diagnostics.
    pub(super) fn withdraw(&mut self, source: Source) {
        let Some(entry) = self.entries.remove(&source) else { return };
        self.rank -= entry.rank;
        self.states.entry(entry.state).and_modify(|count| *count -= 1);
        self.states.retain(|_, &mut count| count > 0);
        self.withdrawn.push(entry);
    }

    pub(super) fn withdraw_all(&mut self) {
        self.entries.keys().copied().collect_vec().into_iter().for_each(|source| self.withdraw(source));
        self.sweep();
    }

    /// Drops the diagnostics that were withdrawn and have not come back.
    pub(super) fn sweep(&mut self) {
        for Entry { positions, entering, .. } in std::mem::take(&mut self.withdrawn) {
            for position in positions {
                if let Occupied(filed) = self.diagnostics.entry(position)
                    && filed.get().1 == entering
                {
                    let (diagnostic, _) = filed.remove();
                    self.forget(position, &diagnostic);
                }
            }
        }
    }

    pub(super) fn published(&self) -> impl Iterator<Item = &Arc<Diagnostic>> {
        self.published.values()
    }

    /// `freedoms` are those of the bodies with no constraints. Every block must have its entry.
    pub(super) fn publish(&mut self, freedoms: usize, depth: Depth) -> Verdict {
        self.sweep();
        let (mut added, mut removed) = (Vec::new(), Vec::new());
        // Taken, not drained: draining a map costs as much as it has ever held.
        let changed = std::mem::take(&mut self.changed).into_iter().map(|(id, position)| (position, id));
        for (position, id) in changed.sorted_unstable() {
            let Some(diagnostic) = position.map(|position| &self.diagnostics[&position].0) else {
                self.published.remove(&id);
                removed.push(id);
                continue;
            };
            if self.published.insert(id, diagnostic.clone()).as_ref() != Some(diagnostic) {
                added.push(diagnostic.clone());
            }
        }
        let dof = freedoms - self.rank;
        let state = (depth == Depth::Placed).then(|| self.states.keys().last().copied().unwrap_or_default());
        let from = |code| self.diagnostics.range((code, 0, 0)..).map(|(_, (diagnostic, _))| &**diagnostic);
        Verdict { summary: summary(dof, state, &self.tally, from), dof, added, removed }
    }
}
