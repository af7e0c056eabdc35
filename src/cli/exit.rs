//! How a command ends, and the exit status that says so.

use std::{fmt::Display, io::Write, process::ExitCode};

use crate::render;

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

    pub(super) fn print(&self) {
        // There is nowhere left to report that standard error is closed.
        let _ = writeln!(anstream::stderr(), "{}", self.0);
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
