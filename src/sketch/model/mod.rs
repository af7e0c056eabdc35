//! A sketch as a system of equations. A vertex is an element, or six of its numbers if it has more.

mod basis;
mod condition;
mod contacts;
mod export;
mod operand;
mod real;
mod relation;
mod scene;
mod shape;
mod view;

use std::cell::RefCell;

pub(super) use condition::{Axis, Condition, Quantity};
use contacts::Contacts;
use operand::Class;
pub(super) use operand::{Operand, Part};
use real::Tape;
use rustc_hash::FxHashSet;
pub(super) use scene::Footing;
use scene::Operands;
pub(crate) use scene::Scene;
use shape::Shape;
use smallvec::{SmallVec, smallvec};
use view::View;

use super::document::{Sketch, SketchConstraintKind as Kind};
use crate::{
    design::{FORMAT_VERSION, Invalid},
    graph::{EdgeIndex, VertexIndex},
    linalg::{Chunk, WIDTH},
    system::{Equation, Level, Play, System},
    tuning::sketch::{TOLERANCE, TOLERANCES},
};

pub(super) struct Model {
    pub(super) scene: Scene,
    /// One for each of the sketch's constraints.
    pub(super) members: Vec<Member>,
    /// In document order, but for the fixes. They come last, since they hold only what the rest leave free.
    pub(super) edges: Vec<Edge>,
    /// The unknowns of each vertex.
    widths: Vec<usize>,
    /// The values as they were drawn.
    pub(super) drawn: Vec<Chunk>,
    tolerance: f64,
}

pub(super) struct Member {
    pub(super) on: Operands,
    pub(super) gauge: Option<Condition>,
    pub(super) footing: Footing,
}

#[derive(Clone)]
pub(super) struct Edge {
    /// Its index among the sketch's constraints.
    pub(super) constraint: usize,
    conditions: Vec<Condition>,
    /// Ascending.
    ends: SmallVec<[VertexIndex; 4]>,
}

impl Model {
    pub(super) fn new(sketch: &Sketch) -> Result<Self, Invalid> {
        if sketch.version != FORMAT_VERSION {
            let cause = format!("this build reads sketches of version {FORMAT_VERSION}, and not {}", sketch.version);
            return Err(Invalid::new(cause).within("version"));
        }
        let tolerance = sketch.tolerance.unwrap_or(TOLERANCE);
        if !TOLERANCES.contains(&tolerance) {
            let cause = format!("expected a number from {:e} to {:e}", TOLERANCES.start(), TOLERANCES.end());
            return Err(Invalid::new(cause).within("tolerance"));
        }
        let scene = Scene::new(&sketch.elements)?;
        let groups =
            || scene.shapes.iter().filter(|shape| shape.column.is_some()).flat_map(|s| s.numbers.chunks(WIDTH));
        let widths = groups().map(<[_]>::len).collect();
        let drawn = groups().map(|group| std::array::from_fn(|slot| group.get(slot).copied().unwrap_or(0.0))).collect();
        let mut model = Self { scene, members: Vec::new(), edges: Vec::new(), widths, drawn, tolerance };
        model.add_constraints(sketch)?;
        Ok(model)
    }

    fn add_constraints(&mut self, sketch: &Sketch) -> Result<(), Invalid> {
        let (constraints, shapes, mut ids) = (&sketch.constraints, &self.scene.shapes, FxHashSet::default());
        let placed = |index| move |invalid: Invalid| invalid.in_item("constraints", index);
        let operands = constraints.iter().enumerate().map(|(index, constraint)| match ids.insert(&constraint.id) {
            true => self.scene.operands(constraint).map_err(placed(index)),
            false => Err(placed(index)(Invalid::repeated("constraint", &constraint.id))),
        });
        let operands: Vec<_> = operands.collect::<Result<_, _>>()?;
        let driving = constraints.iter().zip(&operands).filter(|(constraint, _)| constraint.drives());
        let contacts = Contacts::new(shapes, driving.map(|(constraint, on)| (constraint.kind, on.as_slice())));
        let mut fixes = Vec::new();
        for (index, (constraint, on)) in constraints.iter().zip(operands).enumerate() {
            let mut meaning = self.scene.meaning(constraint, &on).map_err(placed(index))?;
            if let (Kind::Tangent, &[a, b], Footing::Known) = (constraint.kind, on.as_slice(), meaning.footing)
                && let classes = [a, b].map(|operand| operand.class(shapes))
                && (!classes.contains(&Class::Point) && classes != [Class::Line; 2])
                && let Some(point) = contacts.shared(shapes, a, b)
            {
                meaning = self.scene.meaning(constraint, &[a, b, point]).map_err(placed(index))?;
            }
            match constraint.kind {
                _ if !constraint.drives() || meaning.footing == Footing::Lacking => {}
                Kind::Fix => fixes.extend(meaning.conditions.chunks(WIDTH).map(|some| self.edge(index, some.to_vec()))),
                _ => self.edges.push(self.edge(index, meaning.conditions)),
            }
            self.members.push(Member { on, gauge: meaning.gauge, footing: meaning.footing });
        }
        self.edges.extend(fixes);
        Ok(())
    }

    /// Its ends are the vertices that working out its conditions reads, which are the same at any values.
    pub(super) fn edge(&self, constraint: usize, conditions: Vec<Condition>) -> Edge {
        let read = RefCell::new(SmallVec::<[VertexIndex; 4]>::new());
        let watched = |column: usize| {
            let (mut read, vertex) = (read.borrow_mut(), VertexIndex::new(column / WIDTH));
            if let Err(place) = read.binary_search(&vertex) {
                read.insert(place, vertex);
            }
            self.drawn[vertex][column % WIDTH]
        };
        for condition in &conditions {
            condition.residual(View { values: Some(&watched), ..self.scene.drawn() });
        }
        Edge { constraint, conditions, ends: read.into_inner() }
    }

    pub(super) fn edge_indices(&self) -> impl ExactSizeIterator<Item = EdgeIndex> + Clone + use<> {
        EdgeIndex::all(self.edges.len())
    }

    /// Looks at the geometry where the vertices have these `values`.
    pub(super) fn look<T>(&self, values: &[Chunk], look: impl FnOnce(View) -> T) -> T {
        look(View { values: Some(&|column| values.as_flattened()[column]), ..self.scene.drawn() })
    }

    /// How far a condition is beyond its target at these values.
    pub(super) fn excess(&self, condition: &Condition, values: &[Chunk]) -> f64 {
        self.look(values, |view| condition.excess(view).value)
    }

    /// How many of the curves that can move have no size at these values.
    pub(super) fn vanished(&self, values: &[Chunk]) -> usize {
        let vanishes = |shape: &&Shape| {
            shape.column.is_some_and(|first| shape.vanishes(&values.as_flattened()[first..], self.tolerance))
        };
        self.scene.shapes.iter().filter(vanishes).count()
    }

    /// How fast a condition's residual grows in each of some `motions`.
    pub(super) fn rates(&self, condition: &Condition, values: &[Chunk], motions: &[Vec<Chunk>]) -> Vec<f64> {
        let (tape, mut rates) = (Tape::default(), vec![0.0; motions.len()]);
        let value = |column: usize| values.as_flattened()[column];
        let view = View { shapes: &self.scene.shapes, values: Some(&value), tape: Some(&tape) };
        condition.residual(view).slopes(|column, slope| {
            rates.iter_mut().zip(motions).for_each(|(rate, motion)| *rate += slope * motion.as_flattened()[column]);
        });
        rates
    }
}

impl System for Model {
    type Value = Chunk;

    const IS_RELATIVE: bool = false;

    fn vertices(&self) -> usize {
        self.widths.len()
    }

    fn unknowns(&self, vertex: VertexIndex) -> usize {
        self.widths[vertex]
    }

    fn stepped(&self, _: VertexIndex, mut value: Chunk, step: &[f64]) -> Chunk {
        value.iter_mut().zip(step).for_each(|(number, step)| *number += step);
        value
    }

    fn ends(&self, edge: EdgeIndex) -> &[VertexIndex] {
        &self.edges[edge].ends
    }

    fn equations(&self, edge: EdgeIndex, values: &[Chunk], _: Level, emit: &mut impl FnMut(Equation)) {
        let Edge { conditions, ends, .. } = &self.edges[edge];
        let end_of = |column: usize| ends.partition_point(|end| end.index() < column / WIDTH);
        let value = |column: usize| values[end_of(column)][column % WIDTH];
        for condition in conditions {
            let (tape, mut slopes): (_, SmallVec<[Chunk; 4]>) = (Tape::default(), smallvec![[0.0; WIDTH]; ends.len()]);
            let residual =
                condition.residual(View { shapes: &self.scene.shapes, values: Some(&value), tape: Some(&tape) });
            residual.slopes(|column, slope| slopes[end_of(column)][column % WIDTH] += slope);
            emit(Equation { residual: residual.value, is_angle: false, slopes: &slopes });
        }
    }

    fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn play(&self, _: EdgeIndex) -> Play {
        Play { clearance: 0.0, slack: self.tolerance }
    }

    /// Angles carry their own levers, so a steep slope is only that of a short line and magnifies no error.
    fn size(&self) -> f64 {
        crate::tuning::sketch::COLLAPSED.recip()
    }
}
