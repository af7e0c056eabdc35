//! JSON as people write it, with comments and trailing commas.

mod node;
mod tokens;

use std::borrow::Cow;

pub(crate) use node::JsonNode;
use tokens::{Token, Tokens};

use super::{ReadError, Span};
use crate::design::Invalid;

/// The parser itself refuses to go deeper, as it recurses.
pub(crate) const DEEPEST_JSON: usize = 128;

/// Refuses JSON that nests past `limit`. At the highest limit that is left to the parser, which saves a pass.
pub(crate) fn admit_json_depth(text: &str, limit: usize) -> Result<(), ReadError> {
    if limit >= DEEPEST_JSON {
        return Ok(());
    }
    let mut depth = 0;
    for (token, span) in Tokens::new(text, 0..text.len()) {
        match token {
            Token::Open if depth == limit => {
                return Err(ReadError::at(
                    span,
                    format!("JSON is nested past the limit of {limit} (--max-json-depth)"),
                ));
            }
            Token::Open => depth += 1,
            Token::Ignored => {}
            // It is not JSON, or not a list or an object.
            _ if depth == 0 => break,
            Token::Close => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

/// Runs a parser of strict JSON on `text`, and points its error at the text.
pub(super) fn parse<T>(text: &str, strictly: impl FnOnce(&str) -> Result<T, Invalid>) -> Result<T, ReadError> {
    strictly(&strict(text)?).map_err(|invalid| ReadError { span: span_of(&invalid, text), ..invalid.into() })
}

/// The text with spaces for what strict JSON forbids, so that every position stays as it was.
fn strict(text: &str) -> Result<Cow<'_, str>, ReadError> {
    let mut forbidden = Vec::new();
    let (mut after_value, mut comma) = (false, None);
    for (token, span) in Tokens::new(text, 0..text.len()) {
        match token {
            Token::UnclosedComment => {
                return Err(ReadError::at(span.start..span.start + 2, "this comment is never closed"));
            }
            Token::Ignored => {
                forbidden.push(span);
                continue;
            }
            Token::Close => forbidden.extend(comma),
            _ => {}
        }
        comma = (token == Token::Comma && after_value).then_some(span);
        after_value = matches!(token, Token::Close | Token::Scalar);
    }
    let mut strict = Cow::from(text);
    for span in forbidden {
        let blank: String = text[span.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        strict.to_mut().replace_range(span, &blank);
    }
    Ok(strict)
}

/// The token at which the parser stopped.
fn span_of(invalid: &Invalid, text: &str) -> Option<Span> {
    let (line, column) = invalid.position?;
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let read = line_start + column;
    let tokens = Tokens::new(text, 0..text.len()).filter(|(token, _)| *token != Token::Ignored);
    tokens.map(|(_, span)| span).take_while(|span| span.start < read).last()
}
