//! What the motions say: which bodies move as one, and which turn as one.

use smallvec::SmallVec;

use super::{
    RigidGroup,
    mechanism::Mechanism,
    rank::{Echelon, Motion, weight},
    screw::to_columns,
};
use crate::{
    design::Space,
    progress::{Cancelled, Monitor},
};

/// Bodies that can move apart do so in almost every motion, so a few random ones are enough to tell.
const SAMPLES: usize = 3;

/// Rounding in the rows shows in a motion somewhat enlarged.
const MARGIN: f64 = 5.0;

pub(super) fn sample_motions(echelon: &Echelon) -> SmallVec<[Motion; SAMPLES]> {
    let mut random = fastrand::Rng::with_seed(2);
    (0..echelon.dof().min(SAMPLES)).map(|_| echelon.motion(|| weight(&mut random))).collect()
}

/// The groups with no relative motion, and those with no relative rotation.
pub(super) fn groups(
    mechanism: &Mechanism,
    motions: &[Motion],
    monitor: &Monitor,
) -> Result<(Vec<RigidGroup>, Vec<Vec<u32>>), Cancelled> {
    let velocities = Velocities::new(mechanism, motions);
    let (turns, slides) = mechanism.space.frame();
    let rigid = velocities.classes(turns + slides, mechanism.tolerance);
    Ok((with_context(mechanism, rigid, monitor)?, velocities.classes(turns, mechanism.tolerance)))
}

/// Each vertex's twists about one origin, with every motion scaled to a largest entry of 1.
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
            for vertex in 0..vertices {
                if let Space::Abstract { .. } = space {
                    values.extend(&motion.of(vertex)[..freedoms]);
                } else {
                    let twist = mechanism.twist(vertex, motion.of(vertex));
                    values.extend(&to_columns(twist.angular, twist.linear, space)[..freedoms]);
                }
            }
            let largest = values[start..].iter().fold(f64::MIN_POSITIVE, |largest, x: &f64| largest.max(x.abs()));
            values[start..].iter_mut().for_each(|value| *value /= largest);
        }
        Self { values, vertices, freedoms }
    }

    fn of(&self, vertex: usize, columns: usize) -> impl Iterator<Item = f64> {
        let motions = self.values.chunks(self.vertices * self.freedoms);
        motions.flat_map(move |motion| &motion[vertex * self.freedoms..][..columns]).copied()
    }

    /// The classes of two or more vertices that agree in their first `columns`.
    fn classes(&self, columns: usize, tolerance: f64) -> Vec<Vec<u32>> {
        let allowed = MARGIN * tolerance;
        let agree = |u, v| self.of(u, columns).zip(self.of(v, columns)).all(|(x, y)| (x - y).abs() <= allowed);
        // Vertices that agree are close in any weighted mean, so only neighbours in that order are compared.
        let mean = |vertex| {
            let weighted = self.of(vertex, columns).zip(2..).map(|(value, place)| (value, f64::from(place).sqrt()));
            let (sum, weights) = weighted.fold((0.0, 1.0), |(sum, weights), (x, w)| (sum + x * w, weights + w));
            sum / weights
        };
        let mut sorted: SmallVec<[(f64, usize); 8]> = (0..self.vertices).map(|vertex| (mean(vertex), vertex)).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        let mut classes: SmallVec<[(f64, SmallVec<[u32; 4]>); 8]> = SmallVec::new();
        for (mean, vertex) in sorted {
            let mut close = classes.iter_mut().rev().take_while(|(first, _)| mean - first <= allowed);
            match close.find(|(_, members)| agree(members[0] as usize, vertex)) {
                Some((_, members)) => members.push(vertex as u32),
                None => classes.push((mean, smallvec::smallvec![vertex as u32])),
            }
        }
        let mut classes: Vec<_> = classes.into_iter().filter(|(_, c)| c.len() > 1).map(|(_, c)| c.into_vec()).collect();
        classes.iter_mut().for_each(|class| class.sort_unstable());
        classes.sort_unstable();
        classes
    }
}

/// Finds out of each rigid group whether its own mates would hold it.
fn with_context(mechanism: &Mechanism, groups: Vec<Vec<u32>>, monitor: &Monitor) -> Result<Vec<RigidGroup>, Cancelled> {
    if groups.iter().all(|group| group.len() == mechanism.vertices()) {
        return Ok(groups.into_iter().map(|vertices| RigidGroup { vertices, contextual: false }).collect());
    }
    let mut group_of = vec![None; mechanism.vertices()];
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&vertex| group_of[vertex as usize] = Some(index));
    }
    let mut inside = vec![Vec::new(); groups.len()];
    for (index, mate) in mechanism.mates.iter().enumerate() {
        if let Some(group) = group_of[mate.ends[0]].filter(|&group| Some(group) == group_of[mate.ends[1]]) {
            inside[group].push(index);
        }
    }
    let judge = |(vertices, mates): (Vec<u32>, Vec<usize>)| {
        let matrix = mechanism.part(mates).0.matrix();
        let rank = Echelon::new(&matrix, mechanism.tolerance, None, monitor)?.rank();
        Ok(RigidGroup { contextual: rank < mechanism.space.freedoms() * (vertices.len() - 1), vertices })
    };
    groups.into_iter().zip(inside).map(judge).collect()
}
