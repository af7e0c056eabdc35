//! Cayley factorisation in the plane: a factor as a construction with points and lines.
//!
//! A blind row is a line, an angular row is the line at infinity, and a factor is linear in each. White's algorithm
//! (*Multilinear Cayley factorization*, 1991) looks for arguments that the polynomial sees only through their join or
//! meet, puts that in their place, and starts again. In the plane both of its tests are one: a polynomial sees two
//! lines only through their crossing, or two points only through the line between them, just when it vanishes where the
//! two coincide. We ask that of the determinant at random values in a prime field, and so need neither the expansion
//! nor straightening.

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{
    Minor,
    field::{self, Vector, cross},
};
use crate::tuning::reading::MOST_FACTORED;

/// The row of every angular constraint.
const INFINITY: Vector = [1, 0, 0];

/// One point or line of a construction. Operands are earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The line of this row of the minor.
    Line(usize),
    /// The point of a pin, which has this row and the next.
    Pin(usize),
    /// The point where two lines cross.
    Crossing(usize, usize),
    /// The point of a line that is at infinity.
    Direction(usize),
    /// The line through two points.
    Join(usize, usize),
}

/// What the last steps of a construction do where the factor vanishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Incidence {
    /// Three points lie on one line. Only the last may be a direction.
    Collinear([usize; 3]),
    /// Three lines pass through one point, which may be at infinity.
    Concurrent([usize; 3]),
    /// A point lies on a line.
    On([usize; 2]),
    /// Two directions are one.
    Parallel([usize; 2]),
}

/// A factor as a construction that uses each of its blind rows once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cayley {
    pub(crate) steps: Vec<Step>,
    pub(crate) incidence: Incidence,
}

impl Step {
    pub(crate) fn is_line(self) -> bool {
        matches!(self, Self::Line(_) | Self::Join(..))
    }

    fn is_direction(self) -> bool {
        matches!(self, Self::Direction(_))
    }
}

impl Incidence {
    pub(crate) fn steps(&self) -> &[usize] {
        match self {
            Self::Collinear(steps) | Self::Concurrent(steps) => steps,
            Self::On(steps) | Self::Parallel(steps) => steps,
        }
    }
}

impl Minor {
    /// The construction for an irreducible factor of the plane, if it has one and is not too large. `given` has a line
    /// or a pin for each blind row.
    pub(crate) fn cayley(&self, given: Vec<Step>) -> Option<Cayley> {
        if (self.frame.a, self.frame.b) != (1, 2) || self.rows.len() > MOST_FACTORED {
            return None;
        }
        let (heights, open, apart) = (vec![0; given.len()], Vec::new(), FxHashSet::default());
        let mut search = Search { minor: self, steps: given, heights, open, apart, random: Rng::with_seed(4) };
        (0..search.steps.len()).for_each(|step| search.open(step));
        loop {
            if let Some(incidence) = search.close() {
                return Some(Cayley { steps: search.steps, incidence });
            }
            search.merge()?;
        }
    }
}

struct Search<'a> {
    minor: &'a Minor,
    steps: Vec<Step>,
    /// How many steps each is from the given ones.
    heights: Vec<usize>,
    /// The steps that no other uses yet. The factor is a polynomial in these, and linear in each.
    open: Vec<usize>,
    /// Pairs that do not merge. Merging others does not change that.
    apart: FxHashSet<[usize; 2]>,
    random: Rng,
}

impl Search<'_> {
    fn add(&mut self, step: Step, height: usize) {
        self.steps.push(step);
        self.heights.push(height);
        self.open(self.steps.len() - 1);
    }

    /// Opens a step; or its direction, if it is a line of which nothing else matters.
    fn open(&mut self, step: usize) {
        match self.steps[step].is_line() && self.vanishes(&[(step, INFINITY)]) {
            true => self.add(Step::Direction(step), self.heights[step]),
            false => self.open.push(step),
        }
    }

    /// Merges one pair. The lowest goes first, which keeps the construction shallow.
    fn merge(&mut self) -> Option<()> {
        let steps = &self.steps;
        let pairs = self.open.iter().copied().array_combinations().filter(|pair| !self.apart.contains(pair));
        let alike = pairs.filter(|&[a, b]| steps[a].is_line() == steps[b].is_line());
        let finite = alike.filter(|&[a, b]| !(steps[a].is_direction() && steps[b].is_direction()));
        let height = |&[a, b]: &[usize; 2]| self.heights[a].max(self.heights[b]) + 1;
        let candidates = finite.map(|pair| (height(&pair), !steps[pair[0]].is_line(), pair)).sorted_unstable();
        for (height, are_points, pair) in candidates {
            let [a, b] = self.directions_last(pair);
            let value = self.any(b);
            if self.vanishes(&[(a, value), (b, value)]) {
                self.open.retain(|step| !pair.contains(step));
                self.add(if are_points { Step::Join(a, b) } else { Step::Crossing(a, b) }, height);
                return Some(());
            }
            self.apart.insert(pair);
        }
        None
    }

    /// The incidence of the open steps, if the factor is that. It is so if it vanishes there, being irreducible.
    fn close(&mut self) -> Option<Incidence> {
        let is_line = |step: usize| self.steps[step].is_line();
        let directions = self.open.iter().filter(|&&step| self.steps[step].is_direction()).count();
        let incidence = match (&self.open[..], directions) {
            (&[a, b], 2) => Incidence::Parallel([a, b]),
            (&[a, b], 0) if is_line(a) != is_line(b) => Incidence::On(if is_line(b) { [a, b] } else { [b, a] }),
            (&[a, b, c], 0) if [a, b, c].map(is_line) == [true; 3] => Incidence::Concurrent([a, b, c]),
            (&[a, b, c], ..2) if [a, b, c].map(is_line) == [false; 3] => {
                Incidence::Collinear(self.directions_last([a, b, c]))
            }
            _ => return None,
        };
        let common = field::random(&mut self.random);
        let values: SmallVec<[_; 3]> = match incidence {
            Incidence::On([point, line]) => {
                [(point, common), (line, self.incident(line, common))].into_iter().collect()
            }
            _ => incidence.steps().iter().map(|&step| (step, self.incident(step, common))).collect(),
        };
        self.vanishes(&values).then_some(incidence)
    }

    fn directions_last<const N: usize>(&self, mut steps: [usize; N]) -> [usize; N] {
        steps.sort_by_key(|&step| self.steps[step].is_direction());
        steps
    }

    /// A random value for a step.
    fn any(&mut self, step: usize) -> Vector {
        let value = field::random(&mut self.random);
        if self.steps[step].is_direction() { cross(value, INFINITY) } else { value }
    }

    /// A random value for a step that is a point on the line `other`, or a line through the point `other`.
    fn incident(&mut self, step: usize, other: Vector) -> Vector {
        match self.steps[step].is_direction() && other != INFINITY {
            true => cross(other, INFINITY),
            false => cross(other, field::random(&mut self.random)),
        }
    }

    /// Whether the factor is zero with these values for some open steps, whatever the others are.
    fn vanishes(&mut self, fixed: &[(usize, Vector)]) -> bool {
        let mut values = (0..self.steps.len()).map(|step| self.any(step)).collect_vec();
        fixed.iter().for_each(|&(step, value)| values[step] = value);
        let mut rows = vec![INFINITY; self.minor.rows.len()];
        for step in (0..self.steps.len()).rev() {
            let value = values[step];
            match self.steps[step] {
                Step::Line(row) => rows[row] = value,
                Step::Pin(row) => rows[row..row + 2].fill_with(|| cross(value, field::random(&mut self.random))),
                Step::Direction(line) => values[line] = self.incident(line, value),
                Step::Crossing(a, b) | Step::Join(a, b) => {
                    (values[a], values[b]) = (self.incident(a, value), self.incident(b, value));
                }
            }
        }
        field::is_singular(self.matrix(&rows))
    }

    fn matrix(&self, rows: &[Vector]) -> Vec<Vec<u64>> {
        let Minor { aqua, tan, .. } = self.minor;
        let entries = |(row, &[turn, x, y]): (usize, &Vector)| {
            let mut entries = vec![0; rows.len()];
            aqua.entries(row).for_each(|(vertex, sign)| entries[vertex] = field::signed(turn, sign));
            for (vertex, sign) in tan.entries(row) {
                entries[aqua.free + 2 * vertex..][..2].copy_from_slice(&[x, y].map(|value| field::signed(value, sign)));
            }
            entries
        };
        rows.iter().enumerate().map(entries).collect()
    }
}
