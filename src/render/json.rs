//! JSON for people to read and edit: a line for each body and each constraint.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Serializer, ser::Formatter};

use super::text::is_printable;

/// A whole document: a line for each of its members, and for each item of a list that is one of them.
pub(crate) fn document(value: &impl Serialize) -> String {
    laid_out(value, Layout { depth: 0, broken: false }) + "\n"
}

/// A value on one line, as it would be written inside a body or a constraint.
pub(crate) fn inline(value: &impl Serialize) -> String {
    laid_out(value, Layout { depth: ITEM + 1, broken: false })
}

fn laid_out(value: &impl Serialize, layout: Layout) -> String {
    let mut serializer = Serializer::with_formatter(Vec::new(), layout);
    value.serialize(&mut serializer).expect("results have only string keys, and memory takes any write");
    String::from_utf8(serializer.into_inner()).expect("JSON is UTF-8")
}

/// The depth of the document's own members.
const MEMBER: usize = 1;
/// The depth of the items that get a line each.
const ITEM: usize = 2;

struct Layout {
    depth: usize,
    /// Whether the list of items now open has put one on a line of its own.
    broken: bool,
}

impl Formatter for Layout {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.separate(out, first, self.depth == MEMBER)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.broken |= self.depth == ITEM;
        self.separate(out, first, self.depth == ITEM)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        let broken = self.depth == ITEM && std::mem::take(&mut self.broken);
        self.depth -= 1;
        out.write_all(if broken { b"\n  ]" } else { b"]" })
    }

    /// JSON itself escapes only the first 32 control characters.
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        fragment.chars().try_for_each(|c| match is_printable(c) {
            true => out.write_all(c.encode_utf8(&mut [0; 4]).as_bytes()),
            false => write!(out, "\\u{:04x}", u32::from(c)),
        })
    }
}

impl Layout {
    fn separate<W: Write + ?Sized>(&self, out: &mut W, first: bool, on_own_line: bool) -> io::Result<()> {
        let comma = if first { "" } else { "," };
        match on_own_line {
            true => write!(out, "{comma}\n{}", "  ".repeat(self.depth)),
            false => out.write_all(if first { b"" } else { b", " }),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    #[test]
    fn each_item_has_a_line_and_the_value_is_kept() {
        let value = json!({"a": [{"id": "é\u{9b}", "at": [1, 2]}, {}], "b": [], "c": {"d": [1]}});
        let text = document(&value);
        let lines = [
            "{",
            r#"  "a": ["#,
            r#"    {"at": [1, 2], "id": "é\u009b"},"#,
            "    {}",
            "  ],",
            r#"  "b": [],"#,
            r#"  "c": {"d": [1]}"#,
            "}",
        ];
        assert_eq!(text.lines().collect::<Vec<_>>(), lines);
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
        assert_eq!(inline(&value["c"]), r#"{"d": [1]}"#);
    }
}
