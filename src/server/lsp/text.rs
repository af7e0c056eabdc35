//! One version of a file's text, and the way between its bytes and LSP's lines and UTF-16 columns.

use line_index::{LineIndex, TextSize, WideEncoding::Utf16, WideLineCol};
use tower_lsp_server::ls_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

use crate::formats::Span;

/// The line index counts bytes in 32 bits.
const LONGEST: usize = u32::MAX as usize - 1;

/// A span of text, and what is to take its place.
pub(super) type Splice = (Span, String);

#[derive(Debug)]
pub(super) struct Text {
    pub(super) content: String,
    lines: LineIndex,
}

impl Text {
    /// Nothing if it is longer than `most` bytes.
    pub(super) fn new(content: String, most: usize) -> Option<Self> {
        if content.len() > most.min(LONGEST) {
            return None;
        }
        // To LSP a carriage return alone ends a line too, and to the index it does not.
        let lines = match content.split('\r').skip(1).all(|rest| rest.starts_with('\n')) {
            true => LineIndex::new(&content),
            false => LineIndex::new(&content.replace("\r\n", " \n").replace('\r', "\n")),
        };
        Some(Self { content, lines })
    }

    /// The text after the changes, each of which is in the positions that the one before it leaves.
    ///
    /// Editors send many changes from the bottom up. Such a run shares its positions, and takes one pass.
    pub(super) fn changed(&self, changes: Vec<TextDocumentContentChangeEvent>, most: usize) -> Option<Self> {
        let (mut rebuilt, mut run) = (None, Vec::<Splice>::new());
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let base = rebuilt.as_ref().unwrap_or(self);
            let Some(range) = range else {
                (rebuilt, run) = (Some(Self::new(text, most)?), Vec::new());
                continue;
            };
            if run.last().is_some_and(|(above, _)| range.start.max(range.end) > base.position(above.start)) {
                rebuilt = Some(Self::new(spliced(&base.content, run.drain(..).rev()), most)?);
            }
            run.push((rebuilt.as_ref().unwrap_or(self).span(range), text));
        }
        match rebuilt {
            Some(text) if run.is_empty() => Some(text),
            _ => Self::new(spliced(&rebuilt.as_ref().unwrap_or(self).content, run.into_iter().rev()), most),
        }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub(super) fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(Span { start, end }) = self.lines.line(line).map(Span::from) else { return self.content.len() };
        let length = self.content[start..end].trim_end_matches(['\r', '\n']).len();
        let column = self.lines.to_utf8(Utf16, WideLineCol { line, col: character });
        self.content.floor_char_boundary(start + column.map_or(length, |at| length.min(at.col as usize)))
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let at = self.lines.line_col(TextSize::new(self.content.floor_char_boundary(offset) as u32));
        Position::new(at.line, self.lines.to_wide(Utf16, at).map_or(at.col, |wide| wide.col))
    }

    pub(super) fn range(&self, span: &Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The whole lines that a range touches, without the last line end.
    pub(super) fn lines_of(&self, Range { start, end }: Range) -> Span {
        self.span(Range::new(Position::new(start.line, 0), Position::new(end.line, u32::MAX)))
    }

    /// Where a remark goes that has no place of its own.
    pub(super) fn first_line(&self) -> Span {
        self.lines_of(Range::default())
    }

    pub(super) fn edit(&self, (span, replacement): Splice) -> TextEdit {
        TextEdit::new(self.range(&span), replacement)
    }
}

impl Default for Text {
    fn default() -> Self {
        Self { content: String::new(), lines: LineIndex::new("") }
    }
}

/// The splices must come in order, and not overlap.
pub(super) fn spliced(text: &str, splices: impl IntoIterator<Item = Splice>) -> String {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in splices {
        result.extend([&text[copied..span.start], &replacement]);
        copied = span.end;
    }
    result + &text[copied..]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn text(content: &str) -> Text {
        Text::new(content.into(), usize::MAX).unwrap()
    }

    #[test]
    fn columns_are_utf_16_and_every_line_end_counts() {
        let text = text("a\r\né🔩x\rb\n");
        for (offset, line, column) in [(0, 0, 0), (3, 1, 0), (5, 1, 1), (9, 1, 3), (11, 2, 0), (13, 3, 0)] {
            assert_eq!(text.position(offset), Position::new(line, column));
            assert_eq!(text.offset(Position::new(line, column)), offset);
        }
        let outside = [(0, 9), (1, u32::MAX), (9, 0)].map(|(line, column)| text.offset(Position::new(line, column)));
        assert_eq!(outside, [1, 10, 13]);
    }

    proptest! {
        #[test]
        fn changes_sent_together_act_as_if_sent_apart(
            start in "([aé門\n]|\r\n){0,20}",
            changes in prop::collection::vec((prop::option::weighted(0.9, prop::array::uniform4(0..5u32)), "([bü\n]|\r\n){0,3}"), 0..6),
        ) {
            let changes = changes.into_iter().map(|(range, text)| {
                let range = range.map(|[a, b, c, d]| Range::new(Position::new(a, b), Position::new(c, d)));
                TextDocumentContentChangeEvent { range, range_length: None, text }
            });
            let mut expected = start.clone();
            for change in changes.clone() {
                let span = change.range.map_or(0..expected.len(), |range| text(&expected).span(range));
                expected.replace_range(span, &change.text);
            }
            prop_assert_eq!(text(&start).changed(changes.collect(), usize::MAX).unwrap().content, expected);
        }
    }
}
