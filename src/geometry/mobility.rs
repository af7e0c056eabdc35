//! How a linkage can move from where it stands.

use glam::{DQuat, DVec3};

use super::{
    Freedom, Gauge, Isometry, Linkage, Twist,
    mechanism::Mechanism,
    rank::{Echelon, reduce_rows, weight},
    screw::{from_columns, to_columns},
};
use crate::progress::{Cancelled, Monitor};

/// A body has six freedoms at most, and a few more random motions than that span whatever it has.
const SAMPLES: usize = 9;

/// The most numbers that a basis of motions may have. Past that only some of the motions are listed.
const LARGEST_BASIS: usize = 1 << 18;

/// A twist for each vertex.
type Velocities = Vec<Twist>;

/// The motions of a linkage while its head stays, in world coordinates.
#[derive(Debug)]
pub(crate) struct Mobility {
    pub(crate) dof: usize,
    /// A basis, or in a linkage with very many freedoms part of one.
    pub(crate) modes: Vec<Mode>,
    /// For each vertex, its freedoms relative to the head, and where those were measured.
    pub(crate) of_vertices: Vec<(Vec<Freedom>, Gauge)>,
    /// For each joint, the freedoms of its second body relative to its first.
    pub(crate) of_joints: Vec<Vec<Freedom>>,
}

/// One motion: a single body's own, or else one joint's with the other driving joints held.
#[derive(Debug)]
pub(crate) struct Mode {
    /// The vertices that move. The first leads, and is jointed to one that stays.
    pub(crate) twists: Vec<(u32, Twist)>,
    /// How the first moves.
    pub(crate) freedom: Freedom,
    /// The joints whose bodies move relative to each other.
    pub(crate) joints: Vec<u32>,
    /// Whether the pose is singular for it: it locks or branches as soon as the linkage moves.
    pub(crate) instantaneous: bool,
}

/// `linkage` is in 2D or 3D, and is taken as it stands.
pub(crate) fn mobility(linkage: &Linkage, head: u32, monitor: &Monitor) -> Result<Mobility, Cancelled> {
    let mechanism = Mechanism::new(linkage);
    let matrix = mechanism.matrix();
    let echelon = Echelon::new(&matrix, mechanism.tolerance, None, monitor)?;
    let mover = Mover { mechanism: &mechanism, echelon: &echelon, head: head as usize };

    let mut random = fastrand::Rng::with_seed(3);
    let count = if echelon.dof() < 2 { echelon.dof() } else { SAMPLES.min(echelon.dof() + 3) };
    let samples: Vec<_> = (0..count).map(|_| mover.motion(|| weight(&mut random))).collect();
    let relative = |from: usize, to: usize, at: DVec3| {
        mover
            .gauge_in_world(at)
            .freedoms(samples.iter().map(|motion| mechanism.twist_in_world(motion[to] - motion[from])))
    };
    let of_vertex = |(vertex, &at): (usize, &DVec3)| (relative(mover.head, vertex, at), mover.gauge_in_world(at));

    let rejected: Vec<_> =
        (0..matrix.joints()).flat_map(|j| echelon.rejected(j)).map(|row| (row, weight(&mut random))).collect();
    let stress = (!rejected.is_empty()).then(|| echelon.stress(&rejected));
    let describe = |motion: Velocities| {
        monitor.proceed()?;
        let singular = |stress: &Vec<f64>| samples.iter().take(2).any(|other| mover.curves(stress, &motion, other));
        Ok(mover.mode(&motion, stress.as_ref().is_some_and(singular)))
    };
    Ok(Mobility {
        dof: echelon.dof(),
        modes: mover.basis().into_iter().map(describe).filter_map(Result::transpose).collect::<Result<_, _>>()?,
        of_vertices: mechanism.centres.iter().enumerate().map(of_vertex).collect(),
        of_joints: mechanism.mates.iter().map(|m| relative(m.ends[0], m.ends[1], m.frames[1].point)).collect(),
    })
}

/// Whether a joint that repeats others as it stands would resist as soon as the linkage moved.
pub(super) fn locks(mechanism: &Mechanism, echelon: &Echelon, joint: usize) -> bool {
    let (mover, mut random) = (Mover { mechanism, echelon, head: 0 }, fastrand::Rng::with_seed(4));
    let rejected: Vec<_> = echelon.rejected(joint).map(|row| (row, weight(&mut random))).collect();
    let [first, second] = [(); 2].map(|()| mover.motion(|| weight(&mut random)));
    mover.curves(&echelon.stress(&rejected), &first, &second)
}

struct Mover<'a> {
    mechanism: &'a Mechanism<'a>,
    echelon: &'a Echelon<'a>,
    head: usize,
}

impl Mover<'_> {
    fn gauge(&self, origin: DVec3) -> Gauge {
        Gauge { origin, unit: 1.0, negligible: 10.0 * self.mechanism.tolerance }
    }

    fn gauge_in_world(&self, at: DVec3) -> Gauge {
        let (origin, unit) = self.mechanism.scale();
        Gauge { origin: origin + at * unit, unit, ..self.gauge(at) }
    }

    fn speed(&self, vertex: usize, twist: Twist) -> f64 {
        self.gauge(self.mechanism.centres[vertex]).magnitude(twist)
    }

    fn scaled_to_one(&self, mut motion: Velocities) -> Velocities {
        let speeds = motion.iter().enumerate().map(|(vertex, &twist)| self.speed(vertex, twist));
        let fastest = speeds.fold(f64::MIN_POSITIVE, f64::max);
        motion.iter_mut().for_each(|twist| *twist = *twist * fastest.recip());
        motion
    }

    fn motion(&self, free: impl FnMut() -> f64) -> Velocities {
        let motion = self.echelon.motion(free);
        let twist = |vertex| self.mechanism.twist(vertex, motion.of(vertex));
        self.scaled_to_one((0..self.mechanism.vertices()).map(|vertex| twist(vertex) - twist(self.head)).collect())
    }

    /// The motions of single bodies, then those that are left, reduced so that each has a joint to itself.
    fn basis(&self) -> Vec<Velocities> {
        let Mechanism { space, mates, centres, .. } = self.mechanism;
        let (freedoms, slips) = (space.freedoms(), 6 * mates.len());
        let width = slips + 6 * centres.len();
        let most = (LARGEST_BASIS / width).max(8);
        let solos = self.solos();
        let mut rows = Vec::new();
        for chosen in 0..self.echelon.dof().min(most) {
            let mut free = 0..;
            let mut motion = self.motion(|| f64::from(free.next() == Some(chosen)));
            for (vertex, twist) in &solos {
                let overlap = |other: Twist| self.overlap(*vertex, *twist, other);
                motion[*vertex] = motion[*vertex] - *twist * (overlap(motion[*vertex]) / overlap(*twist));
            }
            let numbers = |twist: Twist, at: DVec3| to_columns(twist.angular, twist.velocity_at(at), *space);
            rows.extend(mates.iter().flat_map(|m| numbers(motion[m.ends[1]] - motion[m.ends[0]], m.frames[1].point)));
            rows.extend(motion.iter().flat_map(|&twist| numbers(twist, DVec3::ZERO)));
        }
        // The earliest joints drive, unless they hardly move.
        let mut found = 0;
        for joint in 0..mates.len() {
            found = reduce_rows(&mut rows, width, found, 6 * joint..6 * joint + freedoms, 0.05);
        }
        found = reduce_rows(&mut rows, width, found, 0..slips, self.gauge(DVec3::ZERO).negligible);

        let twist = |numbers: &[f64]| {
            let (angular, linear) = from_columns(numbers, *space);
            Twist { angular, linear }
        };
        let shared = rows.chunks(width).take(found.min(self.echelon.dof().saturating_sub(solos.len())));
        let shared = shared.map(|row| self.scaled_to_one(row[slips..].chunks(6).map(twist).collect()));
        let alone = solos.iter().take(most).map(|&(vertex, twist)| {
            let mut motion = vec![Twist::default(); centres.len()];
            motion[vertex] = twist;
            motion
        });
        shared.chain(alone).collect()
    }

    fn overlap(&self, vertex: usize, a: Twist, b: Twist) -> f64 {
        let centre = self.mechanism.centres[vertex];
        a.angular.dot(b.angular) + a.velocity_at(centre).dot(b.velocity_at(centre))
    }

    /// What each vertex can do while all the others stay.
    fn solos(&self) -> Vec<(usize, Twist)> {
        let Mechanism { space, mates, centres, .. } = self.mechanism;
        let mut rows = vec![Vec::new(); centres.len()];
        for (mate, end) in mates.iter().flat_map(|mate| mate.ends.map(|end| (mate, end))) {
            self.mechanism
                .wrenches(mate, |w| rows[end].push(to_columns(w.moment_about(centres[end]), w.force, *space)));
        }
        let mut solos = Vec::new();
        for (vertex, rows) in rows.iter().enumerate().filter(|&(vertex, _)| vertex != self.head) {
            // Each column beside a row of the identity, which ends up holding the combinations that no row resists.
            let (gauge, width) = (self.gauge(centres[vertex]), rows.len() + 6);
            let column = |i: usize| rows.iter().map(move |row| row[i]).chain((0..6).map(move |j| f64::from(i == j)));
            let mut columns: Vec<_> = (0..space.freedoms()).flat_map(column).collect();
            let resisted = reduce_rows(&mut columns, width, 0, 0..rows.len(), self.mechanism.tolerance);
            let free =
                columns.chunks(width).skip(resisted).map(|line| self.mechanism.twist(vertex, &line[rows.len()..]));
            solos.extend(gauge.freedoms(free).into_iter().map(|freedom| (vertex, freedom.twist(1.0))));
        }
        solos
    }

    /// Whether the stress feels the two motions at second order. At a regular pose no stress feels any.
    fn curves(&self, stress: &[f64], first: &Velocities, second: &Velocities) -> bool {
        const STEP: f64 = 1e-3;
        let work = |a: f64, b: f64| {
            let pose = |(vertex, &centre): (usize, &DVec3)| {
                let twist = (first[vertex] * a + second[vertex] * b) * STEP;
                Isometry::about(centre, DQuat::from_scaled_axis(twist.angular), twist.velocity_at(centre))
            };
            let poses: Vec<_> = self.mechanism.centres.iter().enumerate().map(pose).collect();
            let (mut loads, mut work) = (stress.iter(), 0.0);
            for mate in &self.mechanism.mates {
                let frames = mate.frames_at(&poses);
                for &condition in mate.conditions {
                    mate.state(condition, &frames, self.mechanism.space, &mut |equation| {
                        work += loads.next().map_or(0.0, |load| load * equation.residual);
                    });
                }
            }
            work
        };
        let mixed = (work(1.0, 1.0) + work(-1.0, -1.0) - work(1.0, -1.0) - work(-1.0, 1.0)) / (4.0 * STEP * STEP);
        mixed.abs()
            > (100.0 * self.mechanism.tolerance).max(1e-4)
                * stress.iter().fold(0.0, |most: f64, load| most.max(load.abs()))
    }

    /// Nothing if, within the tolerance, nothing moves.
    fn mode(&self, motion: &Velocities, instantaneous: bool) -> Option<Mode> {
        let Mechanism { mates, centres, .. } = self.mechanism;
        let negligible = self.gauge(DVec3::ZERO).negligible;
        let moves = |vertex: usize| self.speed(vertex, motion[vertex]) > negligible;
        let (leader, at) = mates.iter().find_map(|mate| match mate.ends.map(moves) {
            [true, false] => Some((mate.ends[0], mate.frames[0].point)),
            [false, true] => Some((mate.ends[1], mate.frames[1].point)),
            _ => None,
        })?;
        let in_world = |vertex: usize| (vertex as u32, self.mechanism.twist_in_world(motion[vertex]));
        let followers = (0..centres.len()).filter(|&vertex| vertex != leader && moves(vertex));
        let slips = |[u, v]: [usize; 2]| self.speed(u, motion[u] - motion[v]) > negligible;
        let leading = in_world(leader).1 * self.speed(leader, motion[leader]).recip();
        Some(Mode {
            twists: [leader].into_iter().chain(followers).map(in_world).collect(),
            freedom: *self.gauge_in_world(at).freedoms([leading]).first()?,
            joints: (0..mates.len()).filter(|&joint| slips(mates[joint].ends)).map(|joint| joint as u32).collect(),
            instantaneous,
        })
    }
}
