//! The tokens of JSON text. Unlike a parser's, they go on past any fault, since an editor's text is often half-typed.

use crate::formats::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Comma,
    Colon,
    /// A string, which ends with its line at the latest, or any other word.
    Scalar,
    /// A comment or a byte-order mark.
    Ignored,
    UnclosedComment,
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.end], position: span.start }
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Span);

    fn next(&mut self) -> Option<(Token, Span)> {
        let rest = self.text[self.position..].trim_ascii_start();
        let until = |ends: fn(&u8) -> bool| rest.bytes().skip(1).position(|b| ends(&b)).map_or(rest.len(), |n| n + 1);
        let (token, length) = match rest.as_bytes() {
            [] => return None,
            [b'{' | b'[', ..] => (Token::Open, 1),
            [b'}' | b']', ..] => (Token::Close, 1),
            [b',', ..] => (Token::Comma, 1),
            [b':', ..] => (Token::Colon, 1),
            [b'"', ..] => (Token::Scalar, string_length(rest.as_bytes())),
            [0xEF, 0xBB, 0xBF, ..] => (Token::Ignored, 3),
            [b'/', b'/', ..] => (Token::Ignored, until(|byte| matches!(byte, b'\n' | b'\r'))),
            [b'/', b'*', ..] => {
                rest[2..].find("*/").map_or((Token::UnclosedComment, rest.len()), |inside| (Token::Ignored, inside + 4))
            }
            _ => (Token::Scalar, until(|byte| byte.is_ascii_whitespace() || b"{}[],:\"/".contains(byte))),
        };
        let start = self.text.len() - rest.len();
        self.position = start + length;
        Some((token, start..self.position))
    }
}

fn string_length(bytes: &[u8]) -> usize {
    let mut escaped = false;
    for (index, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return index,
            b'"' if !escaped => return index + 1,
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    bytes.len()
}
