//! A bound on the search by work done and not by time, so that a report is repeatable.

use crate::progress::{Cancelled, Monitor};

/// In multiplications: a second or so.
const BASE: usize = 2_000_000_000;

/// Hundreds of steps for a large linkage of loops, and a dozen for a dense sheet.
const PER_MATE: usize = 1_000_000;

/// What a step costs however small it is.
const PER_STEP: usize = 1000;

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
        Self { left: BASE.saturating_add(PER_MATE.saturating_mul(mates)), monitor }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.monitor.proceed().map_err(|Cancelled| Stop::Cancelled)?;
        self.monitor.spend(work + PER_STEP);
        self.left = self.left.checked_sub(work + PER_STEP).ok_or(Stop::GaveUp)?;
        Ok(())
    }
}
