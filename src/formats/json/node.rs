//! Finding one's way in JSON text, which need not be well-formed. No tree is built: each call scans.

use std::{borrow::Cow, iter};

use super::{
    DEEPEST_JSON,
    tokens::{Token, Tokens},
};
use crate::{
    design::{Place, Step},
    formats::Span,
};

/// A value in JSON text.
#[derive(Clone, Debug)]
pub(crate) struct JsonNode<'a> {
    text: &'a str,
    /// With its quotes, if the value is an object's member.
    pub(crate) key: Option<Span>,
    /// Empty if only the key has been typed.
    pub(crate) span: Span,
    comma_before: Option<usize>,
}

impl<'a> JsonNode<'a> {
    pub(crate) fn root(text: &'a str) -> Self {
        let start = significant(text, 0..text.len()).next().map_or(text.len(), |(_, span)| span.start);
        Self { text, key: None, span: start..text.len(), comma_before: None }
    }

    /// An object's members or a list's items.
    pub(crate) fn children(&self) -> impl Iterator<Item = Self> + use<'a> {
        let (text, keyed, end) = (self.text, self.is_object(), self.span.end);
        let inside = if self.is_container() { self.span.start + 1..self.span.end } else { 0..0 };
        let mut tokens = significant(text, inside).peekable();
        iter::from_fn(move || {
            let mut comma_before = None;
            while let Some((_, span)) = tokens.next_if(|(token, _)| matches!(token, Token::Comma | Token::Colon)) {
                comma_before = Some(span.start);
            }
            let key = tokens.next_if(|(token, _)| keyed && *token == Token::Scalar).map(|(_, span)| span);
            let span = match &key {
                None => value(&mut tokens, end)?,
                Some(key) => match tokens.next_if(|(token, _)| *token == Token::Colon) {
                    Some((_, colon)) => value(&mut tokens, end).unwrap_or(colon.end..colon.end),
                    None => key.end..key.end,
                },
            };
            Some(Self { text, key, span, comma_before })
        })
    }

    pub(crate) fn get(&self, key: &str) -> Option<Self> {
        self.children().find(|child| child.key_text().as_deref() == Some(key))
    }

    pub(crate) fn find(&self, place: &Place) -> Option<Self> {
        place.0.iter().try_fold(self.clone(), |node, step| node.child(step))
    }

    /// The innermost node whose key or value holds or touches `offset`, and the way to it.
    pub(crate) fn at(&self, offset: usize) -> (Place, Self) {
        let (mut steps, mut node) = (Vec::new(), self.clone());
        while steps.len() < DEEPEST_JSON {
            let begun = node.children().take_while(|child| child.extent().start <= offset).enumerate().last();
            let Some((index, child)) = begun else { break };
            // A value that is yet to be typed may come after any amount of space.
            let awaited = child.span.is_empty() && self.text.get(child.span.end..offset).is_some_and(is_blank);
            if offset > child.span.end && !awaited {
                break;
            }
            steps.push(child.key_text().map_or(Step::Index(index), |key| Step::Key(key.into())));
            node = child;
        }
        (Place(steps), node)
    }

    pub(crate) fn key_text(&self) -> Option<Cow<'a, str>> {
        let key = &self.text[self.key.clone()?];
        Some(unquoted(key).unwrap_or(key.into()))
    }

    pub(crate) fn string(&self) -> Option<Cow<'a, str>> {
        unquoted(&self.text[self.span.clone()])
    }

    /// From the key to the end of the value.
    pub(crate) fn extent(&self) -> Span {
        self.key.as_ref().unwrap_or(&self.span).start..self.span.end
    }

    /// What to delete to take this node out, its comma too.
    pub(crate) fn removal(&self) -> Span {
        let Span { start, end } = self.extent();
        match significant(self.text, end..self.text.len()).next() {
            Some((Token::Comma, comma)) => start..self.text.len() - self.text[comma.end..].trim_ascii_start().len(),
            _ => self.comma_before.unwrap_or(start)..end,
        }
    }

    pub(in crate::formats) fn child(&self, step: &Step) -> Option<Self> {
        match step {
            Step::Key(key) => self.get(key),
            Step::Index(index) => self.children().nth(*index),
        }
    }

    /// The value, or if it takes several lines its key or first line.
    pub(in crate::formats) fn headline(&self) -> Span {
        match self.text[self.span.clone()].find(['\r', '\n']) {
            Some(length) => self.key.clone().unwrap_or(self.span.start..self.span.start + length),
            None => self.span.clone(),
        }
    }

    pub(in crate::formats) fn is_object(&self) -> bool {
        self.text[self.span.clone()].starts_with('{')
    }

    fn is_container(&self) -> bool {
        self.text[self.span.clone()].starts_with(['{', '['])
    }
}

fn significant(text: &str, span: Span) -> impl Iterator<Item = (Token, Span)> {
    Tokens::new(text, span).filter(|(token, _)| !matches!(token, Token::Ignored | Token::UnclosedComment))
}

/// Takes the value that starts here, if one does. One that is never closed runs to `end`.
fn value(tokens: &mut iter::Peekable<impl Iterator<Item = (Token, Span)>>, end: usize) -> Option<Span> {
    let (token, mut span) = tokens.next_if(|(token, _)| matches!(token, Token::Open | Token::Scalar))?;
    let mut depth = usize::from(token == Token::Open);
    while depth > 0 {
        let Some((token, next)) = tokens.next() else { return Some(span.start..end) };
        depth = depth + usize::from(token == Token::Open) - usize::from(token == Token::Close);
        span.end = next.end;
    }
    Some(span)
}

fn unquoted(token: &str) -> Option<Cow<'_, str>> {
    let inside = token.strip_prefix('"')?;
    match inside.contains('\\') {
        true => serde_json::from_str::<String>(token).ok().map(Cow::from),
        false => Some(inside.strip_suffix('"').unwrap_or(inside).into()),
    }
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let text = marked.replace('|', "");
        assert_eq!(JsonNode::root(&text).at(marked.find('|').unwrap()).0.to_string(), expected);
    }

    #[test]
    fn the_cursor_is_found_in_half_typed_text() {
        check(r#"{"a": [1, {"b": "x|"}]}"#, "a[1].b");
        check(r#"{"a": [1, {"b":  |}]}"#, "a[1].b");
        check("{\"a\": [{\"b\": \"x|\n}], \"c\": 1}", "a[0].b");
        check(r#"{"a": [{"b": 1, |"#, "a[0]");
        check(r#"{"a" /* ] */ : {"ke|" "c": 2}}"#, "a.ke");
    }

    #[test]
    fn removing_an_item_leaves_valid_json() {
        let text = r#"[1, [2], "3"]"#;
        let without = |node: JsonNode| [&text[..node.removal().start], &text[node.removal().end..]].concat();
        let left: Vec<_> = JsonNode::root(text).children().map(without).collect();
        assert_eq!(left, [r#"[[2], "3"]"#, r#"[1, "3"]"#, "[1, [2]]"]);
    }
}
