//! Why a file could not be read.

use std::{borrow::Cow, fmt, path::PathBuf};

use super::Span;
use crate::design::Invalid;

/// A file that gave no design. It displays as the line and column, if it has them, then the message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) struct ReadError {
    pub(crate) message: String,
    /// Whether the file is no assembly at all, as against a broken one.
    pub(crate) foreign: bool,
    pub(crate) span: Option<Span>,
    /// The decoded text that `span` indexes.
    pub(crate) text: Option<String>,
    /// Where linked files were looked for, since the fault may lie in one of them.
    pub(crate) linked: Vec<PathBuf>,
}

impl ReadError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), foreign: false, span: None, text: None, linked: Vec::new() }
    }

    pub(super) fn at(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::new(message) }
    }

    pub(super) fn foreign(message: impl Into<String>) -> Self {
        Self { foreign: true, ..Self::new(message) }
    }

    /// Keeps the text that the span points into, or drops the span if there is none.
    pub(super) fn in_text(self, text: Option<Cow<str>>) -> Self {
        match (&self.span, text) {
            (Some(span), Some(text)) => {
                let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
                Self { span: Some(span), text: Some(text.into_owned()), ..self }
            }
            _ => Self { span: None, ..self },
        }
    }

    /// The line, and the column in characters, from 1.
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        let before = self.text.as_ref()?.get(..self.span.as_ref()?.start)?;
        let last_line = before.rsplit('\n').next()?;
        Some((before.matches('\n').count() + 1, last_line.chars().count() + 1))
    }
}

impl From<Invalid> for ReadError {
    fn from(invalid: Invalid) -> Self {
        Self::new(invalid.to_string())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((line, column)) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}
