//! Text to nodes, in one pass with a stack of the open elements.

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};
use smol_str::SmolStr;

use super::{Node, Tree};
use crate::formats::{Location, Options, ReadError, Span};

/// Defaults and replicas read one element many times, so reading one must be cheap.
const MOST_ATTRIBUTES: usize = 1000;
const LONGEST_VALUE: usize = 4096;

/// The name of the first element, even if its tag is not finished.
pub(in crate::formats) fn root_name(text: &str) -> Option<&str> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let mut reader = Reader::from_str(text.starts_with('<').then_some(text)?);
    loop {
        let start = reader.buffer_position() as usize;
        if matches!(reader.read_event(), Ok(Event::Start(_) | Event::Empty(_) | Event::Eof) | Err(_)) {
            return text
                .get(start..)?
                .strip_prefix('<')?
                .split(|c: char| c.is_whitespace() || "/><".contains(c))
                .next();
        }
    }
}

impl Tree {
    /// Adds the elements of the newest file, its root first.
    pub(super) fn append(&mut self, whole: &str, options: &Options) -> Result<(), ReadError> {
        let text = whole.trim_start_matches('\u{feff}');
        let offset = |position: u64| whole.len() - text.len() + position as usize;
        let mut reader = Reader::from_str(text);
        reader.config_mut().allow_dangling_amp = true;
        let (root, mut open) = (self.nodes.len(), Vec::<usize>::new());
        loop {
            let start = offset(reader.buffer_position());
            let event = reader.read_event().map_err(|error| {
                let at = offset(reader.error_position());
                ReadError::at(at..at + 1, format!("this is not well-formed XML: {}", cause(&error)))
            })?;
            let span = start..offset(reader.buffer_position());
            match event {
                Event::Start(_) | Event::Empty(_) if open.is_empty() && self.nodes.len() > root => {
                    return Err(ReadError::at(span, "this element comes after the end of the root element"));
                }
                Event::Start(_) | Event::Empty(_) if open.len() >= options.max_xml_depth => {
                    let limit = options.max_xml_depth;
                    return Err(ReadError::at(
                        span,
                        format!("XML is nested past the limit of {limit} (--max-xml-depth)"),
                    ));
                }
                Event::Start(tag) => open.push(self.push(&tag, span, open.last().copied(), options)?),
                Event::Empty(tag) => _ = self.push(&tag, span, open.last().copied(), options)?,
                Event::End(_) => open.pop().into_iter().for_each(|node| self.nodes[node].location.whole.end = span.end),
                Event::Text(text) => self.add_text(&open, &text),
                Event::CData(text) => self.add_text(&open, &text),
                Event::GeneralRef(name) => self.add_text(&open, &unescaped(&format!("&{};", &*name))),
                Event::DocType(declarations) if declarations.contains("<!ENTITY") => {
                    let message = "XML entities are not expanded, as they can grow without limit; write their text out";
                    return Err(ReadError::at(start..start + "<!DOCTYPE".len(), message));
                }
                Event::Eof => break,
                _ => {}
            }
        }
        match open.last().map(|&node| &self.nodes[node]) {
            Some(node) => Err(ReadError::at(node.location.name.clone(), format!("<{}> is never closed", node.name))),
            None if self.nodes.len() == root => Err(ReadError::new("there is no XML element")),
            None => Ok(()),
        }
    }

    fn push(
        &mut self,
        tag: &BytesStart,
        span: Span,
        parent: Option<usize>,
        options: &Options,
    ) -> Result<usize, ReadError> {
        const BYTES_AN_ITEM: usize = 64;
        let most = (options.max_file_bytes / BYTES_AN_ITEM).max(1 << 16);
        let name = SmolStr::from(tag.name().into_inner());
        let refuse = |message| ReadError::at(span.clone(), message);
        let attributes = tag.attributes().take(MOST_ATTRIBUTES + 1).map(|attribute| {
            attribute.map(|attribute| (attribute.key.into_inner().into(), attribute_value(&attribute.value)))
        });
        let attributes: Box<[_]> = attributes.collect::<Result<_, _>>().map_err(|error| {
            let error = error.to_string();
            refuse(format!(
                "<{name}> is not well-formed XML: {}",
                error.split_once(": ").map_or(&*error, |(_, why)| why)
            ))
        })?;
        if name.is_empty() || name.contains(['<', '"']) {
            return Err(refuse("this is not well-formed XML: the tag is not finished".into()));
        }
        if attributes.len() > MOST_ATTRIBUTES {
            return Err(refuse(format!("<{name}> has more than {MOST_ATTRIBUTES} attributes")));
        }
        self.size += 1 + attributes.len();
        if self.size > most {
            return Err(refuse(format!("XML elements and attributes are past the limit of {most} (--max-file-size)")));
        }
        let (index, file) = (self.nodes.len(), self.files.len() - 1);
        let location = Location { whole: span.clone(), name: span };
        let (text, children) = Default::default();
        self.nodes.push(Node { name, attributes, text, parent, children, location, file, link: None });
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        Ok(index)
    }

    fn add_text(&mut self, open: &[usize], text: &str) {
        if let Some(node) = open.last().map(|&node| &mut self.nodes[node]) {
            node.text.push_str(if node.text.is_empty() { text.trim_start() } else { text });
        }
    }
}

/// Only meshes and embedded files are longer, and they are not read. The mark keeps a cut value from passing as numbers.
fn attribute_value(text: &str) -> SmolStr {
    match text.len() > LONGEST_VALUE {
        true => format!("{}…", &text[..text.floor_char_boundary(LONGEST_VALUE)]).into(),
        false => unescaped(text),
    }
}

/// A stray `&` stands for itself.
fn unescaped(text: &str) -> SmolStr {
    unescape(text).map_or_else(|_| text.into(), SmolStr::from)
}

fn cause(error: &quick_xml::Error) -> String {
    match error {
        quick_xml::Error::Syntax(error) => error.to_string(),
        quick_xml::Error::IllFormed(error) => error.to_string(),
        _ => error.to_string(),
    }
}
