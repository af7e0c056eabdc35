//! Results for people. Text for a terminal always carries its colours; whoever prints it decides whether they stay.

mod text;

pub(crate) use text::error;
