//! Hover: how a body can move, or what a constraint removes.

use anstream::adapter::strip_str;
use tower_lsp_server::ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::buffer::Draft;
use super::names::{self, Sort};
use super::workspace::Question;
use crate::analysis::Failure;
use crate::formats::{Location, Source, Span};
use crate::render;

pub(super) fn hover(question: Question, position: Position) -> Result<Option<Hover>, Failure> {
    let Question { draft, findings, .. } = question;
    let Source { design, .. } = &findings.source;
    let Some((sort, id, span)) = subject(draft, &findings.source, draft.text.offset(position)) else { return Ok(None) };
    let in_words = |motions| strip_str(&render::motions::of_body(&motions, design)).to_string();
    let answer = match sort {
        Sort::Body => question.motions(Some(&id)).map(in_words),
        Sort::Constraint => question.describe(&id),
    };
    let value = match answer {
        Ok(text) => text,
        // The design is valid, so this says why it has no motions to tell.
        Err(Failure::Invalid(why)) => why.to_string(),
        Err(failure) => return Err(failure),
    };
    // Plain text, since a label is the user's and Markdown would read links and images into it.
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value });
    Ok(Some(Hover { contents, range: Some(draft.text.range(&span)) }))
}

/// The id under the cursor, or else the smallest item around it.
fn subject(draft: &Draft, source: &Source, offset: usize) -> Option<(Sort, String, Span)> {
    let Source { design, map, format, .. } = source;
    if format.is_design()
        && let Some(name) = names::at(&names::all(&draft.text.content), offset)
    {
        return Some((name.sort, name.id.to_string(), name.span.clone()));
    }
    let constraints = design.constraints.iter().map(|c| (Sort::Constraint, &c.id, map.constraint(&c.id)));
    let bodies = design.bodies.iter().map(|body| (Sort::Body, &body.id, map.body(&body.id)));
    // An XML element may hold a whole model, so only its start tag stands for it.
    let reach = |location: Location| if format.is_design() { location.whole } else { location.name };
    let items = bodies.chain(constraints).filter_map(|(sort, id, location)| Some((sort, id, reach(location?))));
    let (sort, id, span) = items.filter(|(.., span)| span.contains(&offset)).min_by_key(|(.., span)| span.len())?;
    Some((sort, id.to_string(), span))
}
