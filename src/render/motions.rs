//! How a part, or a whole design, can move, for a terminal.

use itertools::Itertools;

use super::names::Names;
use super::text::{FAINT, STRONG, YELLOW, clipped, grouped, listed, numbered, paint};
use crate::design::Design;
use crate::kinematics::State;
use crate::query::{BodyExplanation, BodyMotion, Motions, Status};

/// The most lines of one list, and the most names on one line.
const MOST_LINES: usize = 30;
const MOST_NAMES: usize = 10;

/// For motions that were asked of one body.
pub(crate) fn of_body(explanation: &BodyExplanation, design: &Design) -> String {
    let BodyExplanation { motions, fixes, fixes_truncated } = explanation;
    let names = Names::of(design);
    let mut paragraphs = Vec::new();
    for BodyMotion { summary, neighbours, .. } in &motions.bodies {
        let neighbours = neighbours.iter().map(|neighbour| {
            let how = neighbour.freedoms.iter().map(|freedom| &freedom.description).join("; ");
            format!("{}: {}", names.body(&neighbour.body), if how.is_empty() { "not at all" } else { &how })
        });
        paragraphs
            .extend([paint(STRONG, clipped(summary)), list("How it moves relative to each neighbour:", neighbours)]);
    }
    paragraphs.push(list("The motions that move it:", descriptions(motions)));
    if !fixes.is_empty() {
        let mates = numbered(fixes.iter().map(|fix| &fix.description));
        paragraphs.push(format!("Mates that would hold it, each checked by trying it:\n{mates}"));
    }
    paragraphs
        .extend(fixes_truncated.then(|| paint(FAINT, "The search for mates was cut short, so there may be others.")));
    page(paragraphs, motions)
}

pub(crate) fn of_design(motions: &Motions, design: &Design) -> String {
    let names = Names::of(design);
    let statuses = [
        (Status::Floating, "floating"),
        (Status::Moves, "able to move"),
        (Status::Spins, "able to turn, moving no other part"),
        (Status::Fixed, "fully defined"),
        (Status::Grounded, "grounded"),
        (Status::Reference, "taken as still, since nothing is grounded"),
    ];
    let parts = statuses.into_iter().filter_map(|(status, words)| {
        let alike = motions.bodies.iter().filter(|body| body.status == status).collect_vec();
        (!alike.is_empty()).then(|| format!("{words}: {}", listed(&alike, MOST_NAMES, |body| names.body(&body.id))))
    });
    let headline = match motions.dof {
        0 => "Nothing can move".into(),
        1 => "1 degree of freedom".into(),
        dof => format!("{} degrees of freedom", grouped(dof)),
    };
    page(vec![paint(STRONG, headline), list("Motions:", descriptions(motions)), list("Parts:", parts)], motions)
}

fn descriptions(motions: &Motions) -> impl Iterator<Item = String> {
    motions.motions.iter().map(|motion| clipped(&motion.description))
}

/// Empty if there are no lines.
fn list(heading: &str, mut lines: impl Iterator<Item = String>) -> String {
    let mut shown = lines.by_ref().take(MOST_LINES).collect_vec();
    if let more @ 1.. = lines.count() {
        shown.push(paint(FAINT, format_args!("... and {} more", grouped(more))));
    }
    if shown.is_empty() { String::new() } else { format!("{heading}\n  {}", shown.join("\n  ")) }
}

/// The paragraphs, and what the reader must know before trusting them.
fn page(mut paragraphs: Vec<String>, motions: &Motions) -> String {
    let caveat = match motions.state {
        State::Assembled => None,
        State::Settled => Some("This is once the parts are moved into place."),
        State::Conflicting => Some("The design has a conflict. This leaves out the likeliest culprit of each."),
        State::Unsolved => Some("No assembled position was found, so this is uncertain."),
    };
    let cut = motions.truncated.then_some("A loop has too many motions to list them all.");
    paragraphs.extend(caveat.into_iter().chain(cut).map(|caveat| paint(YELLOW, caveat)));
    paragraphs.iter().filter(|paragraph| !paragraph.is_empty()).join("\n\n") + "\n"
}
