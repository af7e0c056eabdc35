//! Factors for a terminal: what each holds, what would make it vanish, and how far it is from that.

use itertools::Itertools;

use super::circuits::rows;
use super::names::Names;
use super::text::{FAINT, STRONG, YELLOW, counted, paint, printable};
use crate::design::Design;
use crate::factor::GraphKind;
use crate::kinematics::{Relation, Unmeasured};
use crate::pebble::Sparsity;
use crate::query::{Expansion, Factor, Factors, Holds};

const NO_READING: &str =
    "where these conditions can strain against each other with no outside load, and their parts can start to move";

pub(crate) fn factors(all: &Factors, design: &Design) -> String {
    let names = Names::of(design);
    let mut text = headline(all, design);
    for (factor, number) in all.factors.iter().zip(1..) {
        let holds = match factor.holds {
            Holds::Rotation => "rotation",
            Holds::Translation => "translation",
            Holds::Both => "rotation and translation",
        };
        let title = paint(STRONG, format!("F{number}: {}", rows(&factor.expansion.rows, &names)));
        text += &format!("\n{title}\n");
        text += &entry("holds", holds);
        if !factor.after.is_empty() {
            text += &entry("after", &factor.after.iter().map(|index| format!("F{}", index + 1)).join(", "));
        }
        let never = factor.vanishes.as_ref().is_some_and(|vanishing| vanishing.relation == Relation::Never);
        let caveat = if factor.braced && !never { " (repeated conditions may make up for it)" } else { "" };
        let when = factor.vanishes.as_ref().map_or(NO_READING, |vanishing| &vanishing.description);
        text += &entry("vanishes", &format!("{}{caveat}", printable(when)));
        if let Some(distance) = distance(factor, design) {
            text += &entry("distance", &distance);
        }
        if let Some(cause) = &factor.cause {
            text += &entry("because", &printable(cause));
        }
        text += &expansion(&factor.expansion);
    }
    if !all.factors.is_empty() {
        text += &format!("\n{}\n", paint(STRONG, "Pure condition"));
        text += &entry("product", &printable(&all.pure_condition));
        text += &all.whole.as_ref().map(expansion).unwrap_or_default();
    }
    if !all.factor_graphs.is_empty() {
        text += &format!("\n{}\n", paint(STRONG, "Factor graphs"));
    }
    for graph in &all.factor_graphs {
        let kind = match graph.kind {
            GraphKind::RigidBlock => "rigid block",
            GraphKind::Quotient => "quotient",
            GraphKind::Angular => "angular",
            GraphKind::Contextual => "contextual",
            GraphKind::Improper => "improper",
        };
        text += &entry(kind, &rows(&graph.rows, &names));
    }
    text
}

fn headline(all: &Factors, design: &Design) -> String {
    let vanished = all.factors.iter().filter(|factor| has_vanished(factor, design)).count();
    let verdict = match (all.factors.len(), vanished) {
        (0, _) => "No factors: nothing is held rigid, or kept from turning".to_owned(),
        (count, 0) => counted(count, "factor"),
        (count, 1) => format!("{}; 1 vanishes at this geometry", counted(count, "factor")),
        (count, _) => format!("{}; {vanished} vanish at this geometry", counted(count, "factor")),
    };
    let mut notes = Vec::new();
    if !all.factors.is_empty() {
        notes.push("A factor is a group of conditions that hold together, and give way where it vanishes.");
        notes.extend(match all.sparsity {
            Sparsity::Tight => None,
            Sparsity::Sparse => Some("Conditions that leave their parts moving are in none."),
            Sparsity::DependentSpanning => Some("Conditions that repeat are in none."),
            Sparsity::Dependent => Some("Conditions that repeat, or leave their parts moving, are in none."),
        });
    }
    let notes = notes.into_iter().map(|note| paint(FAINT, note) + "\n");
    paint(STRONG, verdict) + "\n" + &notes.collect::<String>()
}

fn has_vanished(factor: &Factor, design: &Design) -> bool {
    factor.distance.is_some_and(|distance| distance <= design.tolerance())
}

fn distance(factor: &Factor, design: &Design) -> Option<String> {
    if factor.vanishes.as_ref().is_some_and(|vanishing| vanishing.relation == Relation::Never) {
        return None;
    }
    match (factor.distance, factor.unmeasured) {
        _ if has_vanished(factor, design) => Some(paint(YELLOW, "0: it vanishes at this geometry")),
        (Some(distance), _) if distance < 0.01 => Some(format!("{distance:.1e}")),
        (Some(distance), _) => Some(format!("{distance:.3}")),
        (_, Some(Unmeasured::NotAssembled)) => Some("unknown: its parts do not assemble".to_owned()),
        (_, Some(Unmeasured::TooLarge)) => Some("unknown: too large to measure".to_owned()),
        (_, Some(Unmeasured::NoGeometry) | None) => None,
    }
}

fn expansion(Expansion { polynomial, trees, too_large, .. }: &Expansion) -> String {
    let mut text = polynomial.as_ref().map(|terms| entry("brackets", &printable(terms))).unwrap_or_default();
    for (index, trees) in trees.iter().flatten().enumerate() {
        let sign = if trees.sign < 0 { '-' } else { '+' };
        text += &entry(if index == 0 { "trees" } else { "" }, &format!("{sign} {}", printable(&trees.monomial)));
    }
    if let Some(refusal) = too_large {
        text += &entry(if polynomial.is_some() { "trees" } else { "brackets" }, refusal);
    }
    text
}

fn entry(key: &str, value: &str) -> String {
    format!("  {} {value}\n", paint(FAINT, format!("{key:11}")))
}
