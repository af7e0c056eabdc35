//! What the motions say: which bodies move as one, and which turn as one.

use itertools::Itertools;
use smallvec::SmallVec;

use super::placement::RigidGroup;
use crate::{
    design::Space,
    graph::VertexIndex,
    linalg::{Echelon, Motion, weight},
    model::Mechanism,
    progress::{Cancelled, Monitor},
    space::to_columns,
    system::System,
    tuning::{
        motion::{GROUP_MARGIN, GROUP_SAMPLES, MOST_SPEED, MOST_SPIN},
        stress::LEAST_LOAD,
    },
};

pub(super) fn sample_motions(echelon: &Echelon) -> SmallVec<[Motion; GROUP_SAMPLES]> {
    let mut random = fastrand::Rng::with_seed(2);
    (0..echelon.dof().min(GROUP_SAMPLES)).map(|_| echelon.motion(|| weight(&mut random))).collect()
}

/// The groups with no relative motion, and those with no relative rotation.
pub(super) fn groups(
    mechanism: &Mechanism,
    echelon: &Echelon,
    motions: &[Motion],
    monitor: &Monitor,
) -> Result<(Vec<RigidGroup>, Vec<Vec<VertexIndex>>), Cancelled> {
    let velocities = Velocities::new(mechanism, motions);
    let (turns, slides) = mechanism.space.frame();
    let rigid = velocities.classes(turns + slides, mechanism.tolerance);
    Ok((with_context(mechanism, echelon, rigid, monitor)?, velocities.classes(turns, mechanism.tolerance)))
}

/// Each vertex's twists about one origin, with every motion scaled so that rounding in it is about the tolerance.
struct Velocities {
    /// By motion, then by vertex, then by column.
    values: Vec<f64>,
    vertices: usize,
    freedoms: usize,
}

impl Velocities {
    fn new(mechanism: &Mechanism, motions: &[Motion]) -> Self {
        let (space, vertices, freedoms) = (mechanism.space, mechanism.vertices(), mechanism.space.freedoms());
        let mut values = Vec::with_capacity(motions.len() * vertices * freedoms);
        for motion in motions {
            let start = values.len();
            for vertex in VertexIndex::all(vertices) {
                if let Space::Abstract { .. } = space {
                    values.extend(&motion.of(vertex)[..freedoms]);
                } else {
                    let twist = mechanism.twist(vertex, motion.of(vertex));
                    values.extend(&to_columns(twist.angular, twist.linear, space)[..freedoms]);
                }
            }
            let largest = values[start..].iter().fold(f64::MIN_POSITIVE, |largest, x: &f64| largest.max(x.abs()));
            let scale = |most: f64| largest.min(most).max(largest * LEAST_LOAD / mechanism.tolerance);
            for twist in values[start..].chunks_mut(freedoms) {
                let (spin, speed) = twist.split_at_mut(space.frame().0);
                spin.iter_mut().for_each(|value| *value /= scale(MOST_SPIN));
                speed.iter_mut().for_each(|value| *value /= scale(MOST_SPEED));
            }
        }
        Self { values, vertices, freedoms }
    }

    fn of(&self, vertex: VertexIndex, columns: usize) -> impl Iterator<Item = f64> {
        let motions = self.values.chunks(self.vertices * self.freedoms);
        motions.flat_map(move |motion| &motion[vertex.index() * self.freedoms..][..columns]).copied()
    }

    /// The classes of two or more vertices that agree in their first `columns`.
    fn classes(&self, columns: usize, tolerance: f64) -> Vec<Vec<VertexIndex>> {
        let allowed = GROUP_MARGIN * tolerance;
        let agree = |u, v| self.of(u, columns).zip(self.of(v, columns)).all(|(x, y)| (x - y).abs() <= allowed);
        // Vertices that agree are close in any weighted mean, so only neighbours in that order are compared.
        let mean = |vertex| {
            let weighted = self.of(vertex, columns).zip(2..).map(|(value, place)| (value, f64::from(place).sqrt()));
            let (sum, weights) = weighted.fold((0.0, 1.0), |(sum, weights), (x, w)| (sum + x * w, weights + w));
            sum / weights
        };
        let mut sorted: SmallVec<[(f64, VertexIndex); 8]> =
            VertexIndex::all(self.vertices).map(|vertex| (mean(vertex), vertex)).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        let mut classes: SmallVec<[(f64, SmallVec<[VertexIndex; 4]>); 8]> = SmallVec::new();
        for (mean, vertex) in sorted {
            let mut close = classes.iter_mut().rev().take_while(|(first, _)| mean - first <= allowed);
            match close.find(|(_, members)| agree(members[0], vertex)) {
                Some((_, members)) => members.push(vertex),
                None => classes.push((mean, smallvec::smallvec![vertex])),
            }
        }
        let mut classes: Vec<_> = classes.into_iter().filter(|(_, c)| c.len() > 1).map(|(_, c)| c.into_vec()).collect();
        classes.iter_mut().for_each(|class| class.sort_unstable());
        classes.sort_unstable();
        classes
    }
}

/// Finds out of each rigid group whether its own constraints would hold it.
fn with_context(
    mechanism: &Mechanism,
    echelon: &Echelon,
    groups: Vec<Vec<VertexIndex>>,
    monitor: &Monitor,
) -> Result<Vec<RigidGroup>, Cancelled> {
    if groups.iter().all(|group| group.len() == mechanism.vertices()) {
        return Ok(groups.into_iter().map(|vertices| RigidGroup { vertices, contextual: false }).collect());
    }
    let mut group_of = vec![None; mechanism.vertices()];
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&vertex| group_of[vertex] = Some(index));
    }
    let mut inside = vec![Vec::new(); groups.len()];
    for edge in mechanism.holding_edges() {
        if let Ok(Some(group)) = mechanism.ends(edge).iter().map(|&end| group_of[end]).all_equal_value() {
            inside[group].push(edge);
        }
    }
    let judge = |(vertices, edges): (Vec<_>, Vec<_>)| {
        let full = mechanism.space.freedoms() * (vertices.len() - 1);
        let rows: usize = edges.iter().map(|&edge| echelon.matrix.rows_of(edge).len()).sum();
        let rejected: usize = edges.iter().map(|&edge| echelon.rejected(edge).count()).sum();
        // The rank inside lies between the rows accepted there and all the rows there, which mostly settles it.
        let contextual = rows - rejected < full
            && (rows < full
                || Echelon::new(&echelon.matrix.with_edges(&edges), mechanism.tolerance, None, monitor)?.rank() < full);
        Ok(RigidGroup { vertices, contextual })
    };
    groups.into_iter().zip(inside).map(judge).collect()
}
