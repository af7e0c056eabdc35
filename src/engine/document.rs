//! A live document: edits go in, and counts, verdicts and reports come out.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::diagnostic_index::{DiagnosticIndex, Source};
use super::forest::{Forest, Key};
use super::job::{Job, Outcome, ResultSlot, Snapshot};
use super::serial::{GROUND, Serial, Vertex};
use super::store::{Journal, Store};
use crate::design::{Design, Edit, Invalid, Limits};
use crate::graph::EdgeIndex;
use crate::model::Role;
use crate::progress::{Cancelled, Monitor};
use crate::report::diagnostics::notes;
use crate::report::{Count, Depth, Report, Scope, unwatched};
use crate::tuning::live::MOST_PASSES;

/// A design that is kept analysed as it is edited. An edit costs as much as the loops that it touches.
///
/// ```
/// use isostat::{Design, Document, Edit};
///
/// let mut document = Document::open(Design::from_json(
///     r#"{"version": 1, "dimension": 3, "bodies": [{"id": "base"}, {"id": "lid"}],
///         "constraints": [{"id": "weld", "kind": "fixed", "bodies": ["base", "lid"]}]}"#,
/// )?)?;
/// assert_eq!(document.count().dof(), 0);
/// document.apply(vec![Edit::RemoveConstraint { id: "weld".into() }])?;
/// assert_eq!(document.report().summary(), "6 degrees of freedom");
/// # Ok::<(), isostat::Invalid>(())
/// ```
pub struct Document {
    pub(super) revision: u64,
    pub(super) store: Store,
    pub(super) forest: Forest,
    /// One for each block.
    findings: FxHashMap<Key, ResultSlot>,
    /// Those that edits have overtaken. Freeing the findings of a large block would hold up an edit's reply.
    outdated: Vec<ResultSlot>,
    /// The blocks that are not in the index of diagnostics.
    pub(super) dirty: BTreeSet<Key>,
    pub(super) diagnostics: DiagnosticIndex,
}

impl Document {
    /// Opens a design, at revision 0.
    pub fn open(design: Design) -> Result<Self, Invalid> {
        Self::open_within(design, Limits::default())
    }

    pub(crate) fn open_within(design: Design, limits: Limits) -> Result<Self, Invalid> {
        let store = Store::new(design, limits)?;
        let forest = Forest::new(Vec::new(), Vec::new(), store.space);
        let (findings, outdated, dirty, diagnostics) = Default::default();
        let mut document = Self { revision: 0, store, forest, findings, outdated, dirty, diagnostics };
        document.rebuild();
        Ok(document)
    }

    /// How many calls have edited it.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// What counting alone says of it. This is always up to date, and costs nothing.
    pub fn count(&self) -> Count {
        Count::new(self.store.freedoms(), self.forest.rank(), self.forest.dependent_blocks() > 0)
    }

    /// The design as it now is.
    pub fn design(&self) -> Design {
        self.snapshot().design()
    }

    /// The same as [`check`](crate::check) of its design, though only the loops touched since the last are analysed.
    pub fn report(&mut self) -> Report {
        unwatched(|monitor| self.report_watched(monitor))
    }

    pub(crate) fn report_watched(&mut self, monitor: &Monitor) -> Result<Report, Cancelled> {
        if let Some(job) = self.pending() {
            self.absorb(job.run(monitor));
        }
        self.snapshot().report(monitor)
    }

    /// Makes all of the edits, or none if one is refused.
    pub fn apply(&mut self, edits: Vec<Edit>) -> Result<(), Invalid> {
        self.transact(|store, journal| {
            edits.into_iter().enumerate().try_for_each(|(index, edit)| {
                journal.edit = Some(index);
                store.edit(edit, journal).map_err(|error| error.in_item("edits", index))
            })
        })
    }

    /// Its bodies, constraints, couplings and drives.
    pub(crate) fn size(&self) -> usize {
        self.store.bodies().len() + self.store.constraints().len() + self.store.sums.all().len()
    }

    /// The analysis that is still to be done, if any is.
    pub(crate) fn pending(&self) -> Option<Job> {
        let task = |&key: &Key| Some((key, self.forest.get(key)?.clone(), self.findings[&key].clone()));
        let blocks = self.dirty.iter().filter_map(task).collect_vec();
        (!blocks.is_empty()).then(|| Job { blocks, accuracy: self.store.header.accuracy(), scope: self.scope() })
    }

    /// Takes in what a job has found, of the blocks that have not been touched since.
    pub(crate) fn absorb(&mut self, outcome: Outcome) {
        for key in outcome.keys {
            let findings = self.findings.get(&key).and_then(|slot| slot.get());
            let (Some(findings), Some(block)) = (findings, self.forest.get(key)) else { continue };
            if self.dirty.remove(&key) {
                let counted = (findings.bound.rank, Default::default());
                let figures = findings.placement.as_ref().map_or(counted, |placed| (placed.rank, placed.state));
                let remarks = findings.remarks.iter().map(|(edge, remark)| (block.serial(*edge), remark.clone()));
                self.diagnostics.enter(Source::Block(key), figures, remarks);
            }
        }
        self.diagnostics.sweep();
        self.outdated.clear();
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let by_first = |(&key, slot): (&Key, &ResultSlot)| {
            Some((self.forest.get(key)?.id(EdgeIndex::default()).clone(), slot.clone()))
        };
        Snapshot {
            depth: self.depth(),
            header: self.store.header.clone(),
            bodies: self.store.bodies().map(|(_, body)| body.clone()).collect(),
            constraints: self.store.constraints().map(|(_, constraint)| constraint.clone()).collect(),
            couplings: self.store.sums.of(Role::Coupling).cloned().collect(),
            drives: self.store.sums.of(Role::Drive).cloned().collect(),
            findings: self.findings.iter().filter_map(by_first).collect(),
        }
    }

    pub(super) fn depth(&self) -> Depth {
        if self.store.bare().len() == 0 { Depth::Placed } else { Depth::Counted }
    }

    fn scope(&self) -> Scope {
        Scope { depth: self.depth(), is_driven: self.forest.is_driven() }
    }

    pub(super) fn transact(
        &mut self,
        edit: impl FnOnce(&mut Store, &mut Journal) -> Result<(), Invalid>,
    ) -> Result<(), Invalid> {
        let (scope, was_grounded) = (self.scope(), self.store.is_grounded());
        let journal = self.store.transact(edit)?;
        self.revision += 1;
        let (bodies, edges) = self.store.touched(&journal);
        if self.repair(&bodies, edges).is_none() {
            self.rebuild();
            return Ok(());
        }
        if self.scope() != scope {
            self.forest.touched = self.forest.keys().chain(self.findings.keys().copied()).collect();
        }
        if self.store.is_grounded() != was_grounded {
            self.forest.components.touch_all();
        }
        self.mark_dirty();
        Ok(())
    }

    /// Brings the forest into line with the store at these serials, or gives up when that is too much work.
    fn repair(&mut self, bodies: &BTreeSet<Vertex>, edges: BTreeSet<Serial>) -> Option<()> {
        let budget = self.forest.work + MOST_PASSES * self.size();
        let Self { store, forest, .. } = self;
        let mut newcomers = Vec::new();
        for serial in edges.into_iter().rev() {
            match (forest.edge(serial), store.edge(serial)) {
                (Some(old), Some(new)) if old.counts_as(&new, store.space) => forest.refresh(new),
                (old, new) => {
                    if old.is_some() {
                        forest.unlink(serial);
                    }
                    newcomers.extend(new);
                }
            }
            (forest.work <= budget).then_some(())?;
        }
        for &body in bodies {
            if store.is_vertex(body) { forest.components.insert(body) } else { forest.components.remove(body) }
        }
        newcomers.into_iter().rev().try_for_each(|edge| {
            forest.link(edge);
            (forest.work <= budget).then_some(())
        })
    }

    pub(super) fn rebuild(&mut self) {
        let store = &self.store;
        let free = store.bodies().filter(|(_, body)| !body.grounded).map(|(serial, _)| serial);
        self.forest = Forest::new([GROUND].into_iter().chain(free).collect(), store.edges().collect(), store.space);
        self.findings.clear();
        self.dirty.clear();
        self.diagnostics.withdraw_all();
        self.diagnostics.enter(
            Source::Notes,
            Default::default(),
            (0..).zip(notes::diagnose(&store.header).map(Arc::new)),
        );
        self.mark_dirty();
    }

    fn mark_dirty(&mut self) {
        for key in std::mem::take(&mut self.forest.touched).into_iter().sorted_unstable().dedup() {
            self.diagnostics.withdraw(Source::Block(key));
            let old = if self.forest.get(key).is_some() {
                self.dirty.insert(key);
                self.findings.insert(key, ResultSlot::default())
            } else {
                self.dirty.remove(&key);
                self.findings.remove(&key)
            };
            self.outdated.extend(old.filter(|slot| slot.get().is_some()));
        }
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Document")
            .field("revision", &self.revision)
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}
