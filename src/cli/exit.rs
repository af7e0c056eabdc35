//! How a command ends, and the exit status that says so.

use std::{fmt::Display, process::ExitCode};

use super::output;
use crate::formats::Span;
use crate::render::{self, Listing};

/// What a command that did its work found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Passed,
    /// There is an error diagnostic, or a denied one.
    Failed,
}

/// Why a command could not do its work, already laid out for a terminal.
#[derive(Debug)]
pub(super) struct Failure(String);

impl Failure {
    pub(super) fn new(cause: impl Display) -> Self {
        Self(render::error(&cause.to_string()))
    }

    /// A fault in a file, with the line that it lies on.
    pub(super) fn in_file(listing: &Listing, cause: &str, span: Option<Span>) -> Self {
        Self(listing.refusal(cause, span))
    }

    pub(super) fn print(&self) {
        output::aside(&self.0);
    }
}

pub(super) fn status(outcome: Result<Verdict, Failure>) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(Verdict::Passed) => 0,
        Ok(Verdict::Failed) => 1,
        Err(failure) => {
            failure.print();
            2
        }
    })
}
