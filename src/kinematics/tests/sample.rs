//! Random linkages that stand assembled, built from what each condition means.

use fastrand::Rng;
use glam::{DQuat, DVec3};

use crate::{
    design::{Body, Condition, Constraint, Coordinates, Design, Element, Kind, Space},
    graph::{EdgeIndex, VertexIndex},
    kinematics::{Placement, place},
    model::{Edge, Linkage},
    pebble::{Game, Row},
    progress::Monitor,
    space::Isometry,
    system::Circuits,
};

#[derive(Clone, Debug)]
pub(in crate::kinematics) struct Sample {
    pub(super) space: Space,
    pub(super) bodies: Vec<Body>,
    pub(in crate::kinematics) constraints: Vec<(Constraint, [u32; 2])>,
}

/// Plain numbers for edges, to compare with.
pub(super) fn numbers(edges: &[EdgeIndex]) -> Vec<usize> {
    edges.iter().map(|edge| edge.index()).collect()
}

/// Draws geometry in general position, or from a small grid as engineers place it.
pub(super) struct Draw {
    pub(super) random: Rng,
    pub(super) space: Space,
    pub(super) grid: bool,
}

impl Draw {
    pub(super) fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let space = if random.usize(..3) == 0 { Space::Planar } else { Space::Spatial };
        Self { space, grid: random.bool(), random }
    }

    pub(super) fn vector(&mut self) -> DVec3 {
        let mut coordinate = || if self.grid { f64::from(self.random.i8(0..3)) } else { 4.0 * self.random.f64() - 2.0 };
        DVec3::new(coordinate(), coordinate(), if self.space == Space::Planar { 0.0 } else { coordinate() })
    }

    fn direction(&mut self, not_along: DVec3) -> DVec3 {
        loop {
            let axis = DVec3::AXES[self.random.usize(..self.space.dimension().unwrap())];
            let direction = if self.grid { axis } else { self.vector().normalize() };
            if direction.dot(not_along).abs() < 0.9 {
                return direction;
            }
        }
    }

    /// A displacement of up to about `size` radians and units.
    pub(super) fn displacement(&mut self, size: f64) -> Isometry {
        let planar = self.space == Space::Planar;
        let mut vector = || DVec3::from_array([(); 3].map(|()| size * (2.0 * self.random.f64() - 1.0)));
        let (turn, slide) = (vector(), vector());
        let (turn, translation) = if planar { (turn * DVec3::Z, slide.with_z(0.0)) } else { (turn, slide) };
        Isometry { rotation: DQuat::from_scaled_axis(turn), translation }
    }

    pub(super) fn kinds(&self) -> Vec<Kind> {
        Kind::ALL
            .iter()
            .copied()
            .filter(|k| k.exists_in(self.space) && !matches!(k, Kind::Angular | Kind::Blind | Kind::Gear | Kind::Rack))
            .collect()
    }

    pub(super) fn bodies(&mut self, count: usize) -> Sample {
        let mut sample = Sample { space: self.space, bodies: Vec::new(), constraints: Vec::new() };
        for index in 0..count {
            let pose = Some(Box::new(self.displacement(2.0).pose(self.space)));
            sample.bodies.push(Body { pose, ..Body::new(format!("b{index}")) });
        }
        sample
    }

    /// Connected, with about `bracing` times the rows that would make it rigid.
    pub(super) fn linkage(&mut self, bodies: usize, bracing: f64) -> Sample {
        let (mut sample, kinds) = (self.bodies(bodies), self.kinds());
        let wanted = (bracing * (self.space.freedoms() * (bodies - 1)) as f64) as usize;
        while sample.constraints.len() < bodies - 1 || sample.rows() < wanted {
            let next = sample.constraints.len() + 1;
            let second = if next < bodies { next } else { self.random.usize(1..bodies) };
            let first = self.random.usize(second.saturating_sub(5)..second);
            let kind = *self.random.choice(&kinds).unwrap();
            self.join(&mut sample, kind, [first as u32, second as u32]);
        }
        sample
    }

    /// Adds a constraint that the bodies meet as they stand.
    pub(super) fn join(&mut self, sample: &mut Sample, kind: Kind, ends: [u32; 2]) {
        let (point, axis) = (self.vector(), self.direction(DVec3::ZERO));
        let across = self.direction(axis).reject_from(axis).normalize();
        let (mut other_point, mut other_axis, mut value) = (point, axis, None);
        let step = f64::from(self.random.i8(1..3));
        for condition in kind.conditions(self.space) {
            let beside =
                other_axis.cross(if self.space == Space::Planar { DVec3::Z } else { axis.cross(across) }).normalize();
            match condition {
                Condition::Parallel => other_axis = if self.random.bool() { axis } else { -axis },
                Condition::Square => other_axis = across,
                Condition::Angle | Condition::Incline => {
                    other_axis = self.direction(axis);
                    let degrees = axis.dot(other_axis).acos().to_degrees();
                    value = Some(if *condition == Condition::Angle { degrees } else { (90.0 - degrees).abs() });
                }
                Condition::OnLine if kind != Kind::Screw => other_point += other_axis * step,
                Condition::OnPlane => other_point += beside * step,
                Condition::InSlot => other_point += across * step,
                Condition::PointGap => (other_point, value) = (point + axis * step, Some(step)),
                Condition::LineGap => (other_point, value) = (point + other_axis + beside * step, Some(step)),
                Condition::PlaneGap => (other_point, value) = (point + other_axis * step + beside, Some(step)),
                Condition::SkewGap => {
                    other_axis = self.direction(axis);
                    (other_point, value) = (point + axis + axis.cross(other_axis).normalize() * step, Some(step));
                }
                Condition::Thread => value = Some(step),
                _ => {}
            }
        }
        let reference = (self.space == Space::Spatial && other_axis.dot(axis).abs() > 0.99).then_some(across);
        sample.add(kind, ends, [(point, axis), (other_point, other_axis)], reference, value);
    }
}

impl Sample {
    /// `count` bodies at the origin.
    pub(in crate::kinematics) fn new(space: Space, count: usize) -> Self {
        Self {
            space,
            bodies: (0..count).map(|index| Body::new(format!("b{index}"))).collect(),
            constraints: Vec::new(),
        }
    }

    /// Adds a constraint whose points and directions are given in the world.
    pub(in crate::kinematics) fn add(
        &mut self,
        kind: Kind,
        ends: [u32; 2],
        at: [(DVec3, DVec3); 2],
        reference: Option<DVec3>,
        value: Option<f64>,
    ) {
        let element = |side: usize| {
            let to_body = Isometry::of(&self.bodies[ends[side] as usize]).inverse();
            let direction = |vector| Coordinates::of(to_body.direction(vector), self.space);
            let point = Some(Coordinates::of(to_body.point(at[side].0), self.space));
            Element { point, direction: Some(direction(at[side].1)), reference: reference.map(direction) }
        };
        let ids = ends.map(|end| self.bodies[end as usize].id.clone());
        let bare = Constraint::new(format!("c{}", self.constraints.len()), kind, ids);
        let constraint = Constraint { geometry: Some(Box::new([element(0), element(1)])), value, ..bare };
        constraint.validate(self.space).unwrap();
        self.constraints.push((constraint, ends));
    }

    pub(super) fn rows(&self) -> usize {
        self.constraints.iter().map(|(constraint, _)| constraint.row_count(self.space)).sum()
    }

    pub(super) fn displace(&mut self, body: usize, by: Isometry) {
        self.bodies[body].pose = Some(Box::new((by * Isometry::of(&self.bodies[body])).pose(self.space)));
    }

    pub(super) fn only(&self, edges: impl IntoIterator<Item = EdgeIndex>) -> Self {
        Self { constraints: edges.into_iter().map(|j| self.constraints[j].clone()).collect(), ..self.clone() }
    }

    pub(in crate::kinematics) fn linkage(&self) -> Linkage<'_> {
        let edges = self.constraints.iter().map(|(constraint, ends)| Edge {
            constraint,
            bodies: ends.map(|end| &self.bodies[end as usize]),
            ends: ends.map(|end| VertexIndex::new(end as usize)),
        });
        let (space, accuracy, vertices) = (self.space, Design::empty(3).accuracy(), self.bodies.len());
        Linkage { space, accuracy, vertices, edges: edges.collect(), couplings: Vec::new(), drives: Vec::new() }
    }

    pub(super) fn counted(&self) -> Vec<usize> {
        let (a, b) = self.space.frame();
        let mut game = Game::new(a, b, self.bodies.len());
        let mut order = 0..;
        let accepted = |(constraint, ends): &(Constraint, [u32; 2])| {
            let (angular, blind) = constraint.rows(self.space);
            let before = game.rank();
            for (row, order) in (0..angular + blind).zip(&mut order) {
                game.insert(Row { ends: *ends, angular: row < angular }, order);
            }
            game.rank() - before
        };
        self.constraints.iter().map(accepted).collect()
    }

    pub(super) fn place(&self) -> Placement {
        place(&self.linkage(), &self.counted(), Circuits::Last(usize::MAX), &Monitor::default()).unwrap()
    }
}
