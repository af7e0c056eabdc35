//! What the stresses of one redundant constraint, and the motions, say of the constraints.
//!
//! Displacing a constraint changes the matrix by some δA, and the rank comes back just when λᵀ δA m is not zero for a
//! stress λ and a motion m. That product has a closed form, so one pass finds the constraints whose placing matters, and
//! whether it is their direction or their position.

use glam::DVec3;
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use crate::{
    design::Space,
    graph::{EdgeIndex, VertexIndex},
    linalg::{Echelon, Motion},
    model::Mechanism,
    space::{Twist, Wrench},
    system::Stresses,
    tuning::motion::NEGLIGIBLE,
};

pub(super) struct Evidence<'a> {
    pub(super) mechanism: &'a Mechanism,
    pub(super) echelon: &'a Echelon<'a>,
    /// The redundant constraint. No later one is loaded.
    pub(super) last: EdgeIndex,
    pub(super) stresses: &'a Stresses,
    pub(super) motions: &'a [Motion],
}

/// A constraint whose displacement would restore rank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suspect {
    pub(super) edge: EdgeIndex,
    /// Whether tilting it where it stands would, and whether shifting it would.
    pub(super) tilt: bool,
    pub(super) shift: bool,
}

impl Evidence<'_> {
    /// A speed or a load of less is rounding.
    pub(super) fn negligible(&self) -> f64 {
        NEGLIGIBLE * self.echelon.tolerance
    }

    /// The constraints that take part in a stress, ascending.
    pub(super) fn loaded(&self) -> impl Iterator<Item = EdgeIndex> {
        self.stresses.members().map(|(edge, _)| edge).take_while(|&edge| edge <= self.last)
    }

    /// What each stress puts on a constraint's first body, with moments about the constraint's own point.
    pub(super) fn loads(&self, edge: EdgeIndex) -> SmallVec<[Wrench; 3]> {
        let (constraint, rows) = (&self.mechanism.constraints[edge], self.stresses.rows_of(edge));
        let mut wrenches = SmallVec::<[Wrench; 6]>::new();
        self.mechanism.wrenches(constraint, |wrench| wrenches.push(wrench));
        let load = |stress: &[f64]| {
            let load = wrenches.iter().zip(&stress[rows.clone()]).fold(Wrench::default(), |sum, (&w, &x)| sum + w * x);
            Wrench { moment: load.moment_about(constraint.frames[0].point), ..load }
        };
        self.stresses.iter().map(load).collect()
    }

    /// How the first vertex moves against the second, in each motion.
    pub(super) fn twists(&self, ends: [VertexIndex; 2]) -> impl Iterator<Item = Twist> {
        self.motions.iter().map(move |motion| {
            let [first, second] = ends.map(|end| self.mechanism.twist(end, motion.of(end)));
            first - second
        })
    }

    /// The same for the bodies of a constraint, with the velocity of the constraint's own point.
    fn slips(&self, edge: EdgeIndex) -> impl Iterator<Item = Twist> {
        let constraint = &self.mechanism.constraints[edge];
        self.twists(constraint.ends).map(|slip| Twist { linear: slip.velocity_at(constraint.frames[0].point), ..slip })
    }

    pub(super) fn suspects(&self) -> SmallVec<[Suspect; 8]> {
        let space = self.mechanism.space;
        if let Space::Abstract { .. } = space {
            return SmallVec::new();
        }
        let mut gains = SmallVec::<[(EdgeIndex, f64, f64); 8]>::new();
        // The motions are of magnitude 1 somewhere, even if among these constraints they are rounding alone.
        let (mut largest_load, mut largest_slip) = (0.0_f64, 1.0_f64);
        for edge in self.loaded() {
            let (loads, mut tilt, mut shift) = (self.loads(edge), 0.0_f64, 0.0_f64);
            for slip in self.slips(edge) {
                largest_slip = largest_slip.max(slip.magnitude());
                for &Wrench { moment, force } in &loads {
                    largest_load = largest_load.max(moment.length_squared() + force.length_squared());
                    tilt = tilt.max(in_space(moment.cross(slip.angular) + force.cross(slip.linear), space));
                    shift = shift.max(force.cross(slip.angular).length_squared());
                }
            }
            gains.push((edge, tilt.sqrt(), shift.sqrt()));
        }
        let negligible = self.negligible() * largest_load.sqrt() * largest_slip;
        let judge = |(edge, tilt, shift)| Suspect { edge, tilt: tilt > negligible, shift: shift > negligible };
        gains.into_iter().map(judge).filter(|suspect| suspect.tilt || suspect.shift).collect()
    }

    /// The vertices that pass the load on as one part, since the constraints between them do not slip.
    pub(super) fn parts(&self) -> UnionFind<usize> {
        let mut parts = UnionFind::new(self.mechanism.centres.len());
        for edge in self.loaded().filter(|&edge| self.slips(edge).all(|slip| slip.magnitude() <= self.negligible())) {
            let [first, second] = self.mechanism.constraints[edge].ends;
            parts.union(first.index(), second.index());
        }
        parts
    }
}

/// The squared length of the part of a turn that `space` allows.
fn in_space(turn: DVec3, space: Space) -> f64 {
    if space == Space::Planar { turn.z * turn.z } else { turn.length_squared() }
}
