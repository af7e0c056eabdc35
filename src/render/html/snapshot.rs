//! What a page embeds. `assets/model/wire.d.ts` is the page's side of it.

use serde::Serialize;

use super::excerpt::{Excerpt, Size};
use crate::analysis::{self, Failure, Pebbles, Report};
use crate::design::{Design, Limits};
use crate::progress::Monitor;

/// At this size a page is some 15 MB.
const MOST_EMBEDDED: Size = Size { bodies: 12_000, constraints: 40_000, diagnostics: 12_000 };
/// The most constraints of a design whose pebbles and factors are embedded.
const MOST_FOR_THE_GAME: usize = 4_000;

#[derive(Serialize)]
pub(super) struct Snapshot<'a> {
    title: &'a str,
    #[serde(flatten)]
    excerpt: Excerpt,
    motions: OrReason<()>,
    pebbles: OrReason<Pebbles>,
    factors: OrReason<()>,
}

/// A result, or the sentence that says why the page has none.
#[derive(Serialize)]
#[serde(untagged)]
enum OrReason<T> {
    Given(T),
    Reason(&'static str),
}

impl<'a> Snapshot<'a> {
    pub(super) fn take(
        title: &'a str,
        design: &Design,
        report: &Report,
        limits: &Limits,
        monitor: &Monitor,
    ) -> Result<Self, Failure> {
        let excerpt = Excerpt::of(design, report, MOST_EMBEDDED);
        let motions = OrReason::Reason("This page has no motions.");
        let (pebbles, factors) = if excerpt.whole.is_none() && excerpt.design.constraints.len() <= MOST_FOR_THE_GAME {
            (
                OrReason::Given(analysis::pebbles(design, limits, monitor)?),
                OrReason::Reason("This page has no factors."),
            )
        } else {
            (
                OrReason::Reason("The pebbles are too many for this page. The page of isostat serve --http has them."),
                OrReason::Reason("The factors are too many for this page. isostat factors lists them."),
            )
        };
        Ok(Self { title, excerpt, motions, pebbles, factors })
    }
}
