//! What all text for a terminal shares: colours, counted nouns, and keeping users' text harmless.

use std::{borrow::Cow, fmt::Display};

use annotate_snippets::renderer::{AnsiColor, Style};

pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const RED: Style = AnsiColor::BrightRed.on_default().bold();
pub(super) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub(super) const GREEN: Style = AnsiColor::BrightGreen.on_default().bold();

pub(super) fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// `1 joint`, `2 joints`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A failure with no place to point at.
pub(crate) fn error(cause: &str) -> String {
    format!("{}: {}", paint(RED, "error"), paint(STRONG, printable(cause)))
}

/// The text with a visible stand-in for each character that would steer a terminal or reorder its line.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| stand_in(c) == c) { text.into() } else { text.chars().map(stand_in).collect() }
}

fn stand_in(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_steers_a_terminal_is_printable() {
        assert_eq!(printable("Tür\u{1b}[2J\n\u{9b}\u{202e}門"), "Tür␛[2J␊\u{fffd}\u{fffd}門");
        assert!(!printable(&('\0'..'\u{3000}').collect::<String>()).contains(char::is_control));
    }
}
