//! A stroke, for a terminal or a spreadsheet.

use itertools::Itertools;

use super::names::Names;
use super::text::{FAINT, STRONG, clipped, grouped, paint, printable};
use crate::design::{Coordinate, Design};
use crate::query::{Sweep, Trace};
use crate::report::words::{length, measure};

const MOST_LINES: usize = 12;

pub(crate) fn text(sweep: &Sweep, design: &Design) -> String {
    let names = Names::of(design);
    let is_other = |trace: &&Trace| trace.joint != sweep.id || Some(trace.coordinate) != sweep.coordinate;
    let line = |trace: &Trace| {
        let (low, high) = trace.values.iter().copied().minmax().into_option().unwrap_or_default();
        let travel = match trace.coordinate {
            Coordinate::Turn => format!("turns through {}°", measure(high - low)),
            Coordinate::Slide => format!("slides through {}", length(high - low, design.unit)),
        };
        format!("  {} {travel}", names.constraint(&trace.joint))
    };
    let others = sweep.joints.iter().filter(is_other).collect_vec();
    let mut lines = vec![paint(STRONG, clipped(&sweep.message))];
    if !others.is_empty() {
        let ends = [0, sweep.frames.len() - 1].map(|frame| sweep.frames[frame].at);
        let [from, to] = ends.map(|at| match sweep.measured {
            Some(Coordinate::Turn) => format!("{}°", measure(at)),
            Some(Coordinate::Slide) => length(at, design.unit).to_string(),
            None => measure(at).to_string(),
        });
        lines.push(if sweep.range == Some(ends) { "\nOn the way:".into() } else { format!("\nFrom {from} to {to}:") });
        lines.extend(others.iter().copied().take(MOST_LINES).map(line));
        let more = others.len().saturating_sub(MOST_LINES);
        lines
            .extend((more > 0).then(|| paint(FAINT, format_args!("  ... and {} more; --csv has them", grouped(more)))));
    }
    lines.join("\n") + "\n"
}

/// A row for each frame: its place, and then the coordinate of each joint that moves.
pub(crate) fn csv(sweep: &Sweep) -> String {
    // The coordinate comes first, so that no name can make a spreadsheet read a heading as a formula.
    let heading =
        |trace: &Trace| format!(",\"{} of {}\"", trace.coordinate.name(), printable(&trace.joint).replace('"', "\"\""));
    let row = |(index, at): (usize, f64)| {
        let at = (at * 1e9).round() / 1e9 + 0.0;
        [at].into_iter().chain(sweep.joints.iter().map(|trace| trace.values[index])).join(",") + "\n"
    };
    let rows = sweep.frames.iter().map(|frame| frame.at).enumerate().map(row).join("");
    format!("at{}\n{rows}", sweep.joints.iter().map(heading).join(""))
}
