//! The total of rows over all documents, which bounds the server's memory.

use std::sync::{Arc, Mutex};

use prometheus_client::metrics::gauge::Gauge;

use super::{fault::Fault, lock};
use crate::design::Invalid;

/// The rows of a `fixed` joint in 3D.
const MOST_ROWS_A_CONSTRAINT: usize = 6;

#[derive(Clone)]
pub(super) struct RowBudget {
    total: usize,
    a_design: usize,
    free: Arc<Mutex<usize>>,
    in_use: Gauge,
}

impl RowBudget {
    pub(super) fn new(total: usize, a_design: usize, in_use: Gauge) -> Self {
        Self { total, a_design, free: Arc::new(Mutex::new(total)), in_use }
    }

    pub(super) fn share(&self) -> RowShare {
        RowShare { budget: self.clone(), held: 0 }
    }
}

/// One document's part of the budget, given back when it is dropped.
pub(super) struct RowShare {
    budget: RowBudget,
    held: usize,
}

impl RowShare {
    /// Makes a change that brings in some `constraints`. It is told the most rows that the design may have, and tells
    /// how many it has afterwards. They are set aside beforehand, so that changes made at once cannot pass the total.
    pub(super) fn admit<T>(
        &mut self,
        constraints: usize,
        change: impl FnOnce(usize) -> Result<(T, usize), Invalid>,
    ) -> Result<T, Fault> {
        let before = self.held;
        let wanted = (before + constraints * MOST_ROWS_A_CONSTRAINT).min(self.budget.a_design);
        self.hold(wanted);
        let short = self.held < wanted;
        let result = change(if short { self.held } else { self.budget.a_design });
        self.hold(result.as_ref().map_or(before, |&(_, rows)| rows));
        result.map(|(value, _)| value).map_err(|invalid| match short && invalid.cause.ends_with("(--max-rows)") {
            true => Fault::limit(self.budget.total, "rows over all documents", "--max-total-rows"),
            false => invalid.into(),
        })
    }

    /// Holds as many of `rows` as there is room for.
    pub(super) fn hold(&mut self, rows: usize) {
        let mut free = lock(&self.budget.free);
        let available = *free + self.held;
        self.held = rows.min(available);
        *free = available - self.held;
        self.budget.in_use.set((self.budget.total - *free) as i64);
    }
}

impl Drop for RowShare {
    fn drop(&mut self) {
        self.hold(0);
    }
}
