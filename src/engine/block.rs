//! One 2-connected block of a live document, with a pebble game that is repaired in place.

use std::sync::Arc;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::active::{ActiveConstraint, ActiveEdge, ActiveSum};
use super::serial::{GROUND, Serial, Vertex, first_of, role_of};
use crate::design::{Accuracy, Id, Space};
use crate::graph::{EdgeIndex, VertexIndex};
use crate::model::{Edge, Linkage, Role, Sum};
use crate::pebble::{Game, RowId};
use crate::progress::{Cancelled, Monitor};
use crate::report::{Counted, RankBound, ordered_rows, origin, unwatched};
use crate::system::Circuits;
use crate::tuning::live::MOST_REPAIRS;

/// A constraint in the game.
#[derive(Clone, Debug)]
struct PlayedConstraint {
    active: ActiveConstraint,
    /// The game's vertices.
    ends: [u32; 2],
    rows: SmallVec<[RowId; 6]>,
}

/// Constraints in document order and their game, and then the couplings and drives, which the game does not see.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    space: Space,
    played: Vec<PlayedConstraint>,
    sums: Vec<ActiveSum>,
    /// The game's vertices. Those that have left the block stay, isolated, until the game is next played afresh.
    vertices: FxHashMap<Vertex, u32>,
    game: Game,
}

impl Block {
    pub(super) fn new(edges: impl Iterator<Item = ActiveEdge>, space: Space) -> Self {
        let (mut vertices, mut rows, mut played, mut sums) = (FxHashMap::default(), Vec::new(), Vec::new(), Vec::new());
        let mut number = |vertex: Vertex| {
            let next = vertices.len() as u32;
            *vertices.entry(vertex).or_insert(next)
        };
        for edge in edges.sorted_unstable_by_key(ActiveEdge::serial) {
            match edge {
                ActiveEdge::Constraint(active) => {
                    let (ends, first) = (active.ends().map(&mut number), rows.len());
                    rows.extend(ordered_rows(&active.constraint, ends, active.serial, space));
                    played.push(PlayedConstraint { active, ends, rows: (first..rows.len()).map(RowId::new).collect() });
                }
                ActiveEdge::Sum(sum) => {
                    sum.ends.iter().for_each(|&end| _ = number(end));
                    sums.push(sum);
                }
            }
        }
        played.shrink_to_fit();
        let (a, b) = space.frame();
        let game = unwatched(|monitor| Game::play_watched(a, b, vertices.len(), rows, monitor));
        Self { space, played, sums, vertices, game }
    }

    /// These blocks and one more edge as one block. The largest keeps its game.
    pub(super) fn merged(mut blocks: Vec<Arc<Self>>, edge: ActiveEdge, space: Space) -> Self {
        let largest = blocks.iter().position_max_by_key(|block| block.len()).map(|index| blocks.swap_remove(index));
        let newcomers = blocks.iter().flat_map(|block| block.edges()).chain([edge]).collect_vec();
        match largest {
            Some(largest) if newcomers.len() <= MOST_REPAIRS => {
                let mut block = Arc::unwrap_or_clone(largest);
                newcomers.into_iter().for_each(|edge| block.insert(edge));
                block
            }
            _ => Self::new(largest.iter().flat_map(|block| block.edges()).chain(newcomers), space),
        }
    }

    fn insert(&mut self, edge: ActiveEdge) {
        let index = self.edge_at(edge.serial()).index();
        let mut number = |vertex| *self.vertices.entry(vertex).or_insert_with(|| self.game.add_vertex());
        match edge {
            ActiveEdge::Constraint(active) => {
                let ends = active.ends().map(number);
                let rows = ordered_rows(&active.constraint, ends, active.serial, self.space);
                let rows = rows.map(|(row, order)| self.game.insert(row, order)).collect();
                self.played.insert(index, PlayedConstraint { active, ends, rows });
            }
            ActiveEdge::Sum(sum) => {
                sum.ends.iter().for_each(|&end| _ = number(end));
                self.sums.insert(index - self.played.len(), sum);
            }
        }
    }

    /// Takes out these `edges`, which are ascending, and leave one block.
    pub(super) fn without(mut self, edges: &[EdgeIndex]) -> Self {
        let left = self.len() - edges.len();
        // A block has no more vertices than ends, so past that most of the game's have left it.
        let ends = left + self.sums.iter().map(|sum| sum.ends.len()).sum::<usize>();
        if edges.len() > MOST_REPAIRS.min(left) || self.vertices.len() > 2 * ends + MOST_REPAIRS {
            let staying = EdgeIndex::all(self.len()).filter(|edge| edges.binary_search(edge).is_err());
            return Self::new(staying.map(|edge| self.edge(edge)), self.space);
        }
        // Latest first, as rejected rows go for nothing and would otherwise be let in just to be taken out.
        for edge in edges.iter().rev() {
            match edge.index().checked_sub(self.played.len()) {
                Some(sum) => _ = self.sums.remove(sum),
                None => self.played.remove(edge.index()).rows.iter().rev().for_each(|&row| _ = self.game.remove(row)),
            }
        }
        self
    }

    /// Takes a new version of an edge that counts as the old one did.
    pub(super) fn refresh(&mut self, edge: ActiveEdge) {
        let index = self.edge_at(edge.serial()).index();
        match edge {
            ActiveEdge::Constraint(active) => self.played[index].active = active,
            ActiveEdge::Sum(sum) => self.sums[index - self.played.len()] = sum,
        }
    }

    /// Its constraints, couplings and drives.
    pub(super) fn len(&self) -> usize {
        self.played.len() + self.sums.len()
    }

    pub(crate) fn constraint_count(&self) -> usize {
        self.played.len()
    }

    fn coupling_count(&self) -> usize {
        self.sums.partition_point(|sum| sum.serial < first_of(Role::Drive))
    }

    pub(super) fn drive_count(&self) -> usize {
        self.sums.len() - self.coupling_count()
    }

    pub(super) fn bound(&self) -> RankBound {
        let counted = RankBound { rank: self.game.rank(), is_dependent: !self.game.rejected().is_empty() };
        match self.coupling_count() {
            0 => counted,
            couplings => counted.coupled(couplings, self.graph().flatten().unique().count(), self.space),
        }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = ActiveEdge> {
        EdgeIndex::all(self.len()).map(|edge| self.edge(edge))
    }

    pub(super) fn edge(&self, edge: EdgeIndex) -> ActiveEdge {
        match self.sum(edge) {
            Some(sum) => ActiveEdge::Sum(sum.clone()),
            None => ActiveEdge::Constraint(self.constraint(edge).clone()),
        }
    }

    pub(super) fn constraint(&self, edge: EdgeIndex) -> &ActiveConstraint {
        &self.played[edge].active
    }

    fn sum(&self, edge: EdgeIndex) -> Option<&ActiveSum> {
        self.sums.get(edge.index().checked_sub(self.played.len())?)
    }

    pub(super) fn serial(&self, edge: EdgeIndex) -> Serial {
        self.sum(edge).map_or_else(|| self.constraint(edge).serial, |sum| sum.serial)
    }

    pub(super) fn id(&self, edge: EdgeIndex) -> &Id {
        self.sum(edge).map_or_else(|| &self.constraint(edge).constraint.id, |sum| &sum.coupling.id)
    }

    /// Where the edge of this serial is, or would be.
    pub(super) fn edge_at(&self, serial: Serial) -> EdgeIndex {
        let constraints = self.played.partition_point(|played| played.active.serial < serial);
        EdgeIndex::new(constraints + self.sums.partition_point(|sum| sum.serial < serial))
    }

    /// The game's vertices by number.
    pub(super) fn vertices(&self) -> Vec<Vertex> {
        let mut vertices = vec![GROUND; self.vertices.len()];
        self.vertices.iter().for_each(|(&vertex, &number)| vertices[number as usize] = vertex);
        vertices
    }

    /// The ends of each edge, by those numbers.
    pub(super) fn graph(&self) -> impl Iterator<Item = SmallVec<[VertexIndex; 2]>> {
        let index = |number: u32| VertexIndex::new(number as usize);
        let sums = self.sums.iter().map(move |sum| sum.ends.iter().map(|end| index(self.vertices[end])).collect());
        self.played.iter().map(move |played| played.ends.map(index).into()).chain(sums)
    }

    /// Whether no other constraints connect the two bodies of this one.
    pub(super) fn is_bridge(&self, edge: EdgeIndex) -> bool {
        if self.sums.is_empty() {
            return self.len() == 1;
        }
        let mut sets = UnionFind::new(self.vertices.len());
        for (_, other) in self.played.iter().enumerate().filter(|&(other, _)| other != edge.index()) {
            sets.union(other.ends[0], other.ends[1]);
        }
        let [u, v] = self.played[edge].ends;
        !sets.equiv(u, v)
    }

    /// How many of a constraint's rows are rejected, and the other constraints in their circuits.
    pub(super) fn redundancy(&self, serial: Serial) -> (usize, impl Iterator<Item = &ActiveConstraint>) {
        let rows = &self.played[self.edge_at(serial)].rows;
        let rejected = rows.iter().filter(|&&row| !self.game.is_accepted(row)).count();
        let circuits = unwatched(|monitor| self.game.circuits(&[rows], usize::MAX, monitor));
        let others = circuits.into_iter().flatten().map(|row| origin(&self.game, row).0).dedup();
        (rejected, others.filter(move |&other| other != serial).map(|other| self.constraint(self.edge_at(other))))
    }

    /// The block as a cold check would number it, and what its game says of that.
    pub(crate) fn view(
        &self,
        accuracy: Accuracy,
        circuits: Circuits,
        monitor: &Monitor,
    ) -> Result<(Linkage<'_>, Counted), Cancelled> {
        let (mut numbers, mut vertices) = (vec![u32::MAX; self.vertices.len()], 0);
        let mut renumber = |vertex: u32| {
            let number = &mut numbers[vertex as usize];
            if *number == u32::MAX {
                (*number, vertices) = (vertices, vertices + 1);
            }
            VertexIndex::new(*number as usize)
        };
        let edges = self.played.iter().map(|PlayedConstraint { active, ends, .. }| Edge {
            constraint: &active.constraint,
            bodies: active.bodies.each_ref().map(Arc::as_ref),
            ends: ends.map(&mut renumber),
        });
        let edges = edges.collect();
        let mut linkage = Linkage {
            space: self.space,
            accuracy,
            vertices: vertices.max(1) as usize,
            edges,
            couplings: Vec::new(),
            drives: Vec::new(),
        };
        for (sum, role) in self.sums.iter().filter_map(|sum| Some((sum, role_of(sum.serial)?))) {
            let edge = |&joint: &Serial| {
                let edge = self.edge_at(joint);
                self.played.get(edge.index()).is_some_and(|played| played.active.serial == joint).then_some(edge)
            };
            linkage.sums_mut(role).push(Sum { coupling: &sum.coupling, joints: sum.joints.iter().map(edge).collect() });
        }
        let vertex_at = |vertex| VertexIndex::new(numbers[vertex as usize] as usize);
        let counted = Counted::read(&linkage, &self.game, |serial| self.edge_at(serial), vertex_at, circuits, monitor)?;
        Ok((linkage, counted))
    }
}
