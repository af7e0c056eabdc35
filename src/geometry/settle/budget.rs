//! A bound on the search by work done and not by time, so that a report is repeatable.

use crate::progress::{Cancelled, Monitor};

/// In entries of the normal equations formed: a second or two for a small linkage.
const BASE: usize = 60_000_000;

/// Some hundreds of steps for a large one.
const PER_MATE: usize = 20_000;

/// What a step costs however small it is.
const PER_STEP: usize = 100;

pub(super) struct Budget<'a> {
    left: usize,
    monitor: &'a Monitor,
}

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    GaveUp,
    Cancelled,
}

impl<'a> Budget<'a> {
    pub(super) fn new(mates: usize, monitor: &'a Monitor) -> Self {
        Self { left: BASE + PER_MATE * mates, monitor }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.monitor.proceed().map_err(|Cancelled| Stop::Cancelled)?;
        self.left = self.left.checked_sub(work + PER_STEP).ok_or(Stop::GaveUp)?;
        Ok(())
    }
}
