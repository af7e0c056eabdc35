//! Bounds on the size of a design.

use super::Invalid;

/// The largest design that is accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// Bodies in one design.
    pub(crate) bodies: usize,
    /// Rows in one design, those of suppressed constraints included.
    pub(crate) rows: usize,
    /// The freedoms of one body, a+b, in an abstract design.
    pub(crate) frame: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { bodies: 1_000_000, rows: 4_000_000, frame: 64 }
    }
}

impl Limits {
    /// For a design that has been admitted already.
    pub(crate) const NONE: Self = Self { bodies: usize::MAX, rows: usize::MAX, frame: usize::MAX };

    pub(crate) fn admit_bodies(&self, count: usize) -> Result<(), Invalid> {
        admit(count, self.bodies, "bodies", "--max-bodies")
    }

    pub(crate) fn admit_rows(&self, count: usize) -> Result<(), Invalid> {
        admit(count, self.rows, "rows", "--max-rows").map_err(|invalid| Invalid { rows_wanted: Some(count), ..invalid })
    }

    pub(crate) fn admit_frame(&self, freedoms: usize) -> Result<(), Invalid> {
        admit(freedoms, self.frame, "freedoms a body", "--max-frame")
    }
}

fn admit(count: usize, limit: usize, what: &str, flag: &str) -> Result<(), Invalid> {
    if count > limit {
        return Err(Invalid::new(format!("{count} {what} are past the limit of {limit} ({flag})")));
    }
    Ok(())
}
