//! The phrases that messages share.

use std::fmt::{self, Display, Write};

use glam::DVec3;
use itertools::Itertools;
use smallvec::SmallVec;

use crate::design::{Constraint, Coordinate, Kind, Space, Unit};
use crate::graph::EdgeIndex;
use crate::kinematics::{Freedom, Miss};
use crate::model::{Linkage, Role};
use crate::tuning::report::{LONGEST_LIST, LONGEST_NAME, MOST_NAMES};

/// Like `format!`, with room for a whole message from the start.
macro_rules! sentence {
    ($($format:tt)+) => {
        $crate::report::words::capitalised(format_args!($($format)+))
    };
}
pub(crate) use sentence;

pub(crate) fn capitalised(text: fmt::Arguments) -> String {
    let mut sentence = String::with_capacity(120);
    sentence.write_fmt(text).expect("writing to a string cannot fail");
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    sentence
}

/// The first of two words for one, and the second for any other count.
pub(crate) fn agree(count: usize, one: &'static str, many: &'static str) -> &'static str {
    if count == 1 { one } else { many }
}

/// "1 condition", "2 conditions".
pub(crate) fn amount(count: usize, noun: &str) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{count} {noun}{}", agree(count, "", "s")))
}

/// "1 degree of freedom", "2 degrees of freedom".
pub(crate) fn freedoms(count: usize) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{} of freedom", amount(count, "degree")))
}

/// A user's name for something, in quotes and on one line.
pub(crate) fn quoted(name: &str) -> impl Display {
    fmt::from_fn(move |f| {
        let shown = &name[..name.floor_char_boundary(LONGEST_NAME)];
        f.write_str("'")?;
        match shown.contains(['\n', '\r']) {
            true => f.write_str(&shown.replace(['\n', '\r'], " "))?,
            false => f.write_str(shown)?,
        }
        f.write_str(if shown.len() < name.len() { "…'" } else { "'" })
    })
}

/// "'a', 'b' and 'c'", or the first few and how many more.
pub(crate) struct Names<'a> {
    shown: SmallVec<[&'a str; MOST_NAMES]>,
    count: usize,
    /// Whether `count` may stop short of the truth.
    open_ended: bool,
}

/// A list of `count` names, of which only the first few are read.
pub(crate) fn names<'a>(count: usize, names: impl Iterator<Item = &'a str>) -> Names<'a> {
    let shown = names.take(if count > MOST_NAMES { MOST_NAMES / 2 } else { count }).collect();
    Names { shown, count, open_ended: false }
}

impl Display for Names<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, name) in self.shown.iter().enumerate() {
            f.write_str(match index {
                0 => "",
                _ if index + 1 == self.count => " and ",
                _ => ", ",
            })?;
            quoted(name).fmt(f)?;
        }
        match self.count - self.shown.len() {
            0 => Ok(()),
            _ if self.open_ended => f.write_str(" and many more"),
            more => write!(f, " and {more} more"),
        }
    }
}

/// The names of some joints. A long circuit may have been cut, so a long list is not counted.
pub(crate) fn edge_names<'a>(linkage: &Linkage<'a>, edges: &[EdgeIndex]) -> Names<'a> {
    let all = edges.iter().map(|&edge| linkage.name(edge));
    Names { open_ended: edges.len() >= LONGEST_LIST, ..names(edges.len(), all) }
}

/// "hinge 'upper'".
pub(crate) fn titled(constraint: &Constraint) -> impl Display {
    fmt::from_fn(|f| write!(f, "{} {}", constraint.kind.noun(), quoted(constraint.name())))
}

/// "hinges 'a' and 'b'", with the narrowest noun that fits them all.
pub(crate) fn all_titled(linkage: &Linkage, edges: &[EdgeIndex]) -> impl Display {
    let shared = |noun: fn(Kind) -> &'static str| {
        let of_edge = |&edge| linkage.role(edge).map_or_else(|| noun(linkage.edges[edge].constraint.kind), Role::noun);
        edges.iter().map(of_edge).reduce(|a, b| if a == b { a } else { "" })
    };
    let nouns = [Kind::noun, |kind: Kind| kind.family().noun()].into_iter().filter_map(shared);
    let noun = nouns.into_iter().find(|noun| !noun.is_empty()).unwrap_or("constraint");
    let ending = agree(edges.len(), "", if noun.ends_with("sh") { "es" } else { "s" });
    fmt::from_fn(move |f| write!(f, "{noun}{ending} {}", edge_names(linkage, edges)))
}

/// The gears, racks and couplings among some edges, without the joints that only bear them; or all, if there are none.
pub(crate) fn train(linkage: &Linkage, edges: &[EdgeIndex]) -> Vec<EdgeIndex> {
    let train: Vec<_> = edges.iter().copied().filter(|&edge| linkage.is_transmission(edge)).collect();
    if train.is_empty() { edges.to_vec() } else { train }
}

/// "makes 0.25 turns", "slides 5 mm the other way".
pub(crate) fn travel(coordinate: Coordinate, amount: f64, unit: Option<Unit>) -> impl Display {
    let (size, way) = (measure(amount.abs()), if amount < 0.0 { " the other way" } else { "" });
    fmt::from_fn(move |f| match (coordinate, unit) {
        (Coordinate::Turn, _) if rounded(amount.abs(), 4) == 1.0 => write!(f, "makes 1 turn{way}"),
        (Coordinate::Turn, _) => write!(f, "makes {size} turns{way}"),
        (Coordinate::Slide, Some(unit)) => write!(f, "slides {size} {}{way}", unit.symbol()),
        (Coordinate::Slide, None) => write!(f, "slides by {size}{way}"),
    })
}

/// `value` to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A measured number, to as many digits as a reader wants.
pub(crate) fn measure(value: f64) -> impl Display {
    let value = rounded(value, 4);
    fmt::from_fn(
        move |f| if value == 0.0 || (1e-6..1e9).contains(&value.abs()) { value.fmt(f) } else { write!(f, "{value:e}") },
    )
}

/// "0.5 mm", or the number alone in a design with no unit.
pub(crate) fn length(value: f64, unit: Option<Unit>) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{}{}", measure(value), after_length(unit)))
}

fn after_length(unit: Option<Unit>) -> impl Display {
    fmt::from_fn(move |f| unit.map_or(Ok(()), |unit| write!(f, " {}", unit.symbol())))
}

/// Lengths to compare, with digits enough to show how the closest two differ.
pub(crate) fn lengths(values: &[f64], unit: Option<Unit>) -> Vec<String> {
    let pairs = itertools::iproduct!(values, values).map(|(a, b)| (a - b) / a).filter(|&share| share > 1e-9);
    let digits = (2.0 - pairs.fold(1e-3, f64::min).log10().floor()) as usize;
    values.iter().map(|&value| format!("{}{}", rounded(value, digits), after_length(unit))).collect()
}

/// "0.5 mm", "an angle of 5°", or both.
pub(crate) fn shortfall(miss: Miss, unit: Option<Unit>) -> impl Display {
    let (length, degrees) = (length(miss.length, unit), measure(miss.degrees));
    let distance = if unit.is_some() { "" } else { "a distance of " };
    fmt::from_fn(move |f| match (miss.length > 0.0, miss.degrees > 0.0) {
        (true, true) => write!(f, "{distance}{length} and an angle of {degrees}°"),
        (true, false) => write!(f, "{distance}{length}"),
        (false, true) => write!(f, "an angle of {degrees}°"),
        (false, false) => f.write_str("little more than the tolerance"),
    })
}

/// "X", or the direction's coordinates.
pub(crate) fn way(direction: DVec3, space: Space) -> String {
    match direction.abs().to_array().iter().position(|&share| share > 1.0 - 1e-7) {
        Some(axis) => ["X", "Y", "Z"][axis].into(),
        None => coordinates(direction, space, 1e-3),
    }
}

/// To the decimal place of `resolution`, so that rounding errors read as zero.
pub(crate) fn coordinates(vector: DVec3, space: Space, resolution: f64) -> String {
    let step = 10_f64.powf(resolution.log10().floor());
    let shown = |value: f64| rounded((value / step).round() * step, 9) + 0.0;
    format!("({})", vector.to_array().into_iter().take(space.dimension().unwrap_or(3)).map(shown).format(", "))
}

/// "turns about (2, 3)", with its point to the decimal place of `resolution`.
pub(crate) fn movement(freedom: Freedom, space: Space, resolution: f64) -> String {
    let (point, direction, lead) = match freedom {
        Freedom::Slide { direction } => return format!("slides along {}", way(direction, space)),
        Freedom::Turn { point, direction, lead } => (coordinates(point, space, resolution), direction, lead),
    };
    let way = way(direction, space);
    match (space, lead) {
        (Space::Planar, _) => format!("turns about {point}"),
        (_, 0.0) => format!("turns about the axis along {way} through {point}"),
        _ => {
            let (advance, hand) = (rounded(lead.abs(), 4), if lead > 0.0 { "right" } else { "left" });
            format!("screws about the axis along {way} through {point}, {advance} a turn, {hand}-handed")
        }
    }
}

/// "+X", or the direction's coordinates.
pub(crate) fn heading(direction: DVec3, space: Space) -> String {
    match way(direction, space) {
        axis if axis.len() == 1 => format!("{}{axis}", if direction.element_sum() < 0.0 { "-" } else { "+" }),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lists_are_cut() {
        let list = |count| names(count, ["a", "b", "c", "d", "e", "f", "g"].into_iter()).to_string();
        assert_eq!([list(1), list(2), list(3)], ["'a'", "'a' and 'b'", "'a', 'b' and 'c'"]);
        assert_eq!([list(6), list(7)], ["'a', 'b', 'c', 'd', 'e' and 'f'", "'a', 'b', 'c' and 4 more"]);
    }

    #[test]
    fn a_name_stays_short_and_on_one_line() {
        assert_eq!(quoted("top\nhinge").to_string(), "'top hinge'");
        assert_eq!(quoted(&format!("a{}", "é".repeat(500))).to_string(), format!("'a{}…'", "é".repeat(59)));
    }

    #[test]
    fn measures_are_short_at_any_scale() {
        let shown = [1.999_999_9, 0.012_345_6, 123_456.0, 2.5e-9, 0.0].map(|value| measure(value).to_string());
        assert_eq!(shown, ["2", "0.01235", "123500", "2.5e-9", "0"]);
    }
}
