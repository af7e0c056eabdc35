//! A factor's Cayley factorisation in terms of the constraints that its rows are from, and in words.

use itertools::Itertools;

use crate::{
    design::{Condition, Space},
    factor::{Cayley, Incidence, Minor, Step},
    graph::EdgeIndex,
};

/// Points and lines built from constraints, and what they do where a factor vanishes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Construction {
    pub(super) cayley: Cayley,
    /// For each row of the factor.
    origins: Vec<Origin>,
    /// The crossings that are at infinity as the parts stand.
    pub(super) at_infinity: Vec<usize>,
    /// Whether the point that three lines have in common is.
    pub(super) meets_at_infinity: bool,
}

/// The constraint that a row is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Origin {
    pub(super) edge: EdgeIndex,
    /// How many blind rows it has in the plane.
    blind: usize,
    sort: Sort,
}

/// How a constraint with one blind row shows the line along which it pushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    /// It lies along that line.
    Bar,
    /// It runs at right angles to it.
    Guide,
    Unseen,
}

/// Whether an incidence is said as a condition, or as a fact that is qualified by a word and a space, or by nothing.
#[derive(Clone, Copy)]
pub(crate) enum Mood<'a> {
    Condition,
    Fact(&'a str),
}

/// A construction in words.
pub(crate) struct Wording<'a> {
    construction: &'a Construction,
    name: &'a dyn Fn(EdgeIndex) -> String,
}

impl Origin {
    pub(super) fn new(edge: EdgeIndex, blind: usize, conditions: &[Condition], space: Space) -> Self {
        let sort = match conditions.last() {
            Some(Condition::PointGap) => Sort::Bar,
            Some(Condition::OnLine) => Sort::Guide,
            Some(Condition::LineGap) if space == Space::Planar => Sort::Guide,
            _ => Sort::Unseen,
        };
        Self { edge, blind, sort }
    }
}

impl Construction {
    /// `origins` are those of the minor's rows. A factor that has half of a pin is not read, since which half it has
    /// is an accident of the axes.
    pub(super) fn of(minor: &Minor, origins: Vec<Origin>) -> Option<Self> {
        let blind = (0..origins.len()).filter(|&row| !minor.angular[row]).collect_vec();
        let given = |rows: &[usize]| match (rows, origins[rows[0]].blind) {
            (&[row], 1) => Some(Step::Line(row)),
            (&[row, _], 2) => Some(Step::Pin(row)),
            _ => None,
        };
        let given: Option<Vec<_>> = blind.chunk_by(|&a, &b| origins[a].edge == origins[b].edge).map(given).collect();
        Some(Self { cayley: minor.cayley(given?)?, origins, at_infinity: Vec::new(), meets_at_infinity: false })
    }

    /// The constraints that a step is built from, ascending.
    pub(super) fn behind(&self, step: usize) -> Vec<EdgeIndex> {
        let (mut pending, mut edges) = (vec![step], Vec::new());
        while let Some(step) = pending.pop() {
            match self.cayley.steps[step] {
                Step::Line(row) | Step::Pin(row) => edges.push(self.origins[row].edge),
                Step::Direction(line) => pending.push(line),
                Step::Crossing(a, b) | Step::Join(a, b) => pending.extend([a, b]),
            }
        }
        edges.sort_unstable();
        edges
    }

    /// What a crossing is called: "P1", "P2" and so on.
    pub(super) fn label(&self, crossing: usize) -> String {
        format!("P{}", self.cayley.steps[..=crossing].iter().filter(|step| matches!(step, Step::Crossing(..))).count())
    }

    /// The line that has a direction, and the constraint if that is a guide, which runs across it.
    fn heading(&self, direction: usize) -> Option<(usize, Option<EdgeIndex>)> {
        let Step::Direction(line) = self.cayley.steps[direction] else { return None };
        Some((line, self.given(line, Sort::Guide)))
    }

    fn given(&self, line: usize, sort: Sort) -> Option<EdgeIndex> {
        let Step::Line(row) = self.cayley.steps[line] else { return None };
        (self.origins[row].sort == sort).then_some(self.origins[row].edge)
    }

    /// If the incidence is one of directions: whether what an engineer sees of them is at right angles, or parallel.
    pub(super) fn is_square(&self) -> Option<bool> {
        let headings = self.cayley.incidence.steps().iter().filter_map(|&step| self.heading(step));
        headings.map(|(_, guide)| guide.is_some()).reduce(|first, second| first != second)
    }

    pub(crate) fn wording<'a>(&'a self, name: &'a dyn Fn(EdgeIndex) -> String) -> Wording<'a> {
        Wording { construction: self, name }
    }
}

impl Wording<'_> {
    /// "p, q and r on one line", or "p, q and r lie on one line".
    pub(crate) fn incidence(&self, mood: Mood) -> String {
        let verb = |verb: &str| match mood {
            Mood::Condition => String::new(),
            Mood::Fact(nearly) => format!("{verb} {nearly}"),
        };
        let relation = if self.construction.is_square() == Some(true) { "perpendicular" } else { "parallel" };
        match self.construction.cayley.incidence {
            Incidence::Collinear([p, q, direction]) if self.construction.heading(direction).is_some() => {
                format!("{} {}{relation} to {}", self.join(p, q), verb("is"), self.heading(direction))
            }
            Incidence::Collinear(points) => {
                let ([p, q, r], lie) = (points.map(|point| self.point(point)), verb("lie"));
                match points.iter().all(|&point| matches!(self.step(point), Step::Pin(_))) {
                    true => format!("{p}, {q} and {r} {lie}on one line"),
                    false => format!("three instant centres, {p}, {q} and {r}, {lie}on one line"),
                }
            }
            Incidence::Concurrent(lines) => match mood {
                Mood::Condition => format!("{} meeting in one point, or all parallel", self.lines(&lines)),
                Mood::Fact(nearly) if self.construction.meets_at_infinity => {
                    format!("{} are {nearly}parallel", self.lines(&lines))
                }
                Mood::Fact(nearly) => format!("{} {nearly}meet in one point", self.lines(&lines)),
            },
            Incidence::On([point, line]) => format!("{} {}on {}", self.point(point), verb("lies"), self.line(line)),
            Incidence::Parallel([a, b]) => {
                format!("{} {}{relation} to {}", self.heading(a), verb("is"), self.heading(b))
            }
        }
    }

    /// For each crossing, "P1 is where the lines of a and b cross".
    pub(crate) fn legend(&self) -> impl Iterator<Item = String> {
        self.construction.cayley.steps.iter().enumerate().filter_map(|(index, &step)| {
            let Step::Crossing(a, b) = step else { return None };
            let (label, lines) = (self.construction.label(index), self.lines(&[a, b]));
            Some(match self.construction.at_infinity.contains(&index) {
                true => format!("{label} is at infinity, as {lines} are parallel"),
                false => format!("{label} is where {lines} cross"),
            })
        })
    }

    fn step(&self, index: usize) -> Step {
        self.construction.cayley.steps[index]
    }

    fn point(&self, point: usize) -> String {
        match self.step(point) {
            Step::Pin(row) => (self.name)(self.construction.origins[row].edge),
            _ => self.construction.label(point),
        }
    }

    fn line(&self, line: usize) -> String {
        match self.step(line) {
            Step::Join(p, q) => self.join(p, q),
            _ => self.lines(&[line]),
        }
    }

    fn lines(&self, lines: &[usize]) -> String {
        let origin = |&line: &usize| match self.step(line) {
            Step::Line(row) => Some(self.construction.origins[row]),
            _ => None,
        };
        let Some(origins) = lines.iter().map(origin).collect::<Option<Vec<_>>>() else {
            return listed(lines.iter().map(|&line| self.line(line)));
        };
        let names = listed(origins.iter().map(|origin| (self.name)(origin.edge)));
        match (origins.iter().all(|origin| origin.sort == Sort::Bar), lines.len()) {
            (true, 1) => format!("the line of {names}"),
            (true, _) => format!("the lines of {names}"),
            (false, 1) => format!("the line along which {names} pushes"),
            (false, _) => format!("the lines along which {names} push"),
        }
    }

    fn join(&self, p: usize, q: usize) -> String {
        let first = self.point(p);
        match self.construction.heading(q) {
            None => format!("the line through {first} and {}", self.point(q)),
            Some((_, None)) => format!("the line through {first} parallel to {}", self.heading(q)),
            Some((_, Some(_))) => format!("the line through {first} perpendicular to {}", self.heading(q)),
        }
    }

    /// What shows a direction.
    fn heading(&self, direction: usize) -> String {
        let (line, guide) = self.construction.heading(direction).unwrap_or((direction, None));
        guide.or(self.construction.given(line, Sort::Bar)).map_or_else(|| self.line(line), self.name)
    }
}

/// "a, b and c".
pub(super) fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items = items.collect_vec();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
