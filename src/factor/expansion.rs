//! Writing a determinant out: as brackets by fans, and as monomials by tree decompositions.
//!
//! Both are Laplace's expansion along groups of columns, which shares the rows out among the groups in every way. For
//! fans a group is a vertex's columns, and for trees it is a single column.

use std::{collections::BTreeMap, ops::Range};

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;
use smallvec::SmallVec;

use super::{Minor, Quotient};

/// A longer minor is not expanded. This also bounds the depth of the recursion.
const MOST_ROWS: usize = 128;

/// The steps allowed for each term that is asked for, since some lead nowhere.
const STEPS_PER_TERM: usize = 64;

/// Where a group is a single column, ways round a cycle cancel, and so this many ways are allowed for each term.
const WAYS_PER_TERM: usize = 16;

/// The expansion has more terms than were asked for, or would take longer to find than that many should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge;

/// A product of brackets: what one fan contributes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Term {
    /// What the product is multiplied by.
    pub(crate) coefficient: i32,
    /// Each row is in one of them.
    pub(crate) brackets: Vec<Bracket>,
}

/// The determinant of some coordinates of as many rows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
pub(crate) struct Bracket {
    /// Indices into the `rows` of the factor, ascending.
    pub(crate) rows: Vec<usize>,
    /// Which coordinates, counted from 1 with rotation first.
    pub(crate) coordinates: Vec<usize>,
}

/// A split of the rows into one tree for each coordinate. Its monomial has that coordinate of each row in the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeDecomposition {
    pub(crate) sign: i32,
    /// Indices into the minor's rows.
    pub(crate) trees: Vec<Vec<usize>>,
}

impl Minor {
    /// The determinant as a sum over fans, with the first term positive. Unless one graph serves for both, a bracket
    /// takes the rotations or the translations alone.
    pub(crate) fn fans(&self, most_terms: usize) -> Result<Vec<Term>, TooLarge> {
        let (a, all) = (self.frame.a, self.frame.trees());
        match self.is_one_graph() {
            true => self.expand(&[(&self.aqua, 0..all)], most_terms),
            false => self.expand(&[(&self.aqua, 0..a), (&self.tan, a..all)], most_terms),
        }
    }

    /// The determinant as a sum over tree decompositions, with the first term positive.
    pub(crate) fn trees(&self, most_terms: usize) -> Result<Vec<TreeDecomposition>, TooLarge> {
        let coordinates = 0..self.frame.trees();
        let graph = |coordinate| if coordinate < self.frame.a { &self.aqua } else { &self.tan };
        let groups = coordinates.clone().map(|coordinate| (graph(coordinate), coordinate..coordinate + 1));
        let decomposition = |term: Term| {
            let mut trees = vec![Vec::new(); coordinates.len()];
            term.brackets.iter().for_each(|bracket| trees[bracket.coordinates[0] - 1].push(bracket.rows[0]));
            TreeDecomposition { sign: term.coefficient, trees }
        };
        Ok(self.expand(&groups.collect_vec(), most_terms)?.into_iter().map(decomposition).collect())
    }

    /// Expands along the groups that each range of coordinates makes with each free vertex of its graph.
    fn expand(&self, layers: &[(&Quotient, Range<usize>)], most_terms: usize) -> Result<Vec<Term>, TooLarge> {
        if self.rows.len() > MOST_ROWS {
            return Err(TooLarge);
        }
        let mut sharing = Sharing::new(self, layers, most_terms);
        sharing.share(0)?;
        let mut sums = BTreeMap::new();
        for way in &sharing.ways {
            let term = sharing.term(way);
            *sums.entry(term.brackets).or_insert(0) += term.coefficient;
        }
        sums.retain(|_, sum| *sum != 0);
        if sums.len() > most_terms {
            return Err(TooLarge);
        }
        let sign = sums.values().next().map_or(1, |first| first.signum());
        Ok(sums.into_iter().map(|(brackets, sum)| Term { coefficient: sign * sum, brackets }).collect())
    }
}

/// Some columns of one vertex.
struct Group {
    coordinates: Range<usize>,
    /// How many more rows it needs, and how many of those may be angular without its bracket vanishing.
    needs: usize,
    angular_room: usize,
    /// How many of the rows that have entries in it are still to be shared out.
    offers: usize,
}

/// A group in which a row has entries, and their sign.
type Choice = (usize, i32);

/// The search for every way to give each group as many rows as it has columns.
struct Sharing<'a> {
    angular: &'a [bool],
    groups: Vec<Group>,
    choices: Vec<SmallVec<[Choice; 4]>>,
    chosen: Vec<Choice>,
    ways: Vec<Vec<Choice>>,
    most_ways: usize,
    steps_left: usize,
}

impl<'a> Sharing<'a> {
    fn new(minor: &'a Minor, layers: &[(&Quotient, Range<usize>)], most_terms: usize) -> Self {
        let (mut groups, mut choices) = (Vec::new(), vec![SmallVec::new(); minor.rows.len()]);
        for (graph, coordinates) in layers {
            let (first, needs) = (groups.len(), coordinates.len());
            let angular_room = minor.frame.a.saturating_sub(coordinates.start);
            groups.extend((0..graph.free).map(|_| Group {
                coordinates: coordinates.clone(),
                needs,
                angular_room,
                offers: 0,
            }));
            for (row, choices) in choices.iter_mut().enumerate() {
                for (vertex, sign) in graph.entries(row) {
                    groups[first + vertex].offers += 1;
                    choices.push((first + vertex, sign));
                }
            }
        }
        let most_ways = most_terms * if groups.iter().any(|group| group.needs == 1) { WAYS_PER_TERM } else { 1 };
        let steps_left = (most_ways + MOST_ROWS) * STEPS_PER_TERM;
        Self { angular: &minor.angular, groups, choices, chosen: Vec::new(), ways: Vec::new(), most_ways, steps_left }
    }

    fn share(&mut self, row: usize) -> Result<(), TooLarge> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(TooLarge)?;
        let Some(choices) = self.choices.get(row).cloned() else {
            self.ways.push(self.chosen.clone());
            return if self.ways.len() > self.most_ways { Err(TooLarge) } else { Ok(()) };
        };
        let angular = usize::from(self.angular[row]);
        choices.iter().for_each(|&(group, _)| self.groups[group].offers -= 1);
        for &choice @ (group, _) in &choices {
            let Group { needs, angular_room, .. } = self.groups[group];
            if needs == 0 || angular_room < angular {
                continue;
            }
            (self.groups[group].needs, self.groups[group].angular_room) = (needs - 1, angular_room - angular);
            if choices.iter().all(|&(other, _)| self.groups[other].needs <= self.groups[other].offers) {
                self.chosen.push(choice);
                self.share(row + 1)?;
                self.chosen.pop();
            }
            (self.groups[group].needs, self.groups[group].angular_room) = (needs, angular_room);
        }
        choices.iter().for_each(|&(group, _)| self.groups[group].offers += 1);
        Ok(())
    }

    fn term(&self, way: &[Choice]) -> Term {
        let empty = |group: &Group| Bracket {
            rows: Vec::new(),
            coordinates: group.coordinates.clone().map(|i| i + 1).collect(),
        };
        let mut brackets = self.groups.iter().map(empty).collect_vec();
        let mut coefficient = 1;
        for (row, &(group, sign)) in way.iter().enumerate() {
            brackets[group].rows.push(row);
            let inversions = way[..row].iter().filter(|&&(earlier, _)| earlier > group).count();
            coefficient *= if inversions % 2 == 0 { sign } else { -sign };
        }
        brackets.sort_unstable();
        Term { coefficient, brackets }
    }
}
