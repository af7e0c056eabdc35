//! How the parts stand as given, against which a verdict is told.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::{
    design::{Condition, Space},
    graph::{EdgeIndex, VertexIndex},
    kinematics::placement::TurnedOver,
    model::{BoundConstraint, Mechanism},
    space::Isometry,
    system::{Errors, System},
    tuning::settle::{MOST_FAR, NEARLY},
};

/// How well one constraint holds. The best sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Holds,
    Near,
    Far,
}

pub(super) struct Standing {
    pub(super) fits: Vec<Fit>,
    /// By how many times its play each constraint is out; zero if it holds.
    pub(super) misses: Vec<f64>,
    /// The greatest error of a constraint that nearly holds.
    pub(super) misfit: f64,
    hands: Vec<Hand>,
}

/// The discrete choices of a constraint: whether its directions agree, its references agree, and its distance is in front.
type Hand = [bool; 3];

pub(super) fn is_near(mechanism: &Mechanism, errors: Errors) -> bool {
    errors.angle <= NEARLY && errors.length <= NEARLY * mechanism.size()
}

impl Standing {
    pub(super) fn of(mechanism: &Mechanism) -> Self {
        let mut misfit = 0.0_f64;
        let fit = |edge| match mechanism.standing_errors(edge) {
            errors if errors.share(mechanism, edge) <= 1.0 => Fit::Holds,
            errors if is_near(mechanism, errors) => {
                misfit = misfit.max(errors.strain());
                Fit::Near
            }
            _ => Fit::Far,
        };
        let fits: Vec<_> = mechanism.constraint_edges().map(fit).collect();
        let miss = |edge: EdgeIndex| match fits[edge] {
            Fit::Holds => 0.0,
            _ => mechanism.standing_errors(edge).share(mechanism, edge),
        };
        Self {
            misses: mechanism.constraint_edges().map(miss).collect(),
            fits,
            misfit,
            hands: mechanism.constraints.iter().map(|constraint| hand(mechanism, constraint)).collect(),
        }
    }

    pub(super) fn edges(&self, is_wanted: impl Fn(Fit) -> bool) -> impl Iterator<Item = EdgeIndex> {
        EdgeIndex::all(self.fits.len()).filter(move |&edge| is_wanted(self.fits[edge]))
    }

    /// Whether the parts of these constraints are where they were meant to be, so that a misfit among them is a slip.
    /// One constraint may be far out, as a mistyped dimension is.
    pub(super) fn is_in_place(&self, edges: &[EdgeIndex]) -> bool {
        let far_in_all = self.edges(|fit| fit == Fit::Far).count();
        let is_scattered = far_in_all > 1 && far_in_all as f64 > MOST_FAR * self.fits.len() as f64;
        !is_scattered && edges.iter().filter(|&&edge| self.fits[edge] == Fit::Far).count() <= 1
    }

    /// The most parts that hang together by constraints that hold or nearly do. Of equals, those with the `anchor`.
    pub(super) fn largest_group(&self, mechanism: &Mechanism, anchor: VertexIndex) -> Vec<VertexIndex> {
        let mut groups = UnionFind::new(mechanism.vertices());
        for [u, v] in self.edges(|fit| fit != Fit::Far).map(|edge| mechanism.constraints[edge].ends) {
            groups.union(u.index(), v.index());
        }
        let (labels, mut sizes) = (groups.into_labeling(), vec![0; mechanism.vertices()]);
        labels.iter().for_each(|&label| sizes[label] += 1);
        let largest = labels.iter().max_by_key(|&&label| (sizes[label], label == labels[anchor]));
        VertexIndex::all(labels.len()).filter(|&vertex| Some(&labels[vertex]) == largest).collect()
    }

    /// What has been turned over in `settled` against constraints that held, or nearly, as the parts stood.
    /// A part that stood against a `sense` was told to turn over, so what held on it did so by chance.
    pub(super) fn turned_over(
        &self,
        settled: &Mechanism,
        shifts: &[Isometry],
        anchor: VertexIndex,
    ) -> Option<TurnedOver> {
        let is_reversed = |&edge: &EdgeIndex| {
            let constraint = &settled.constraints[edge];
            !constraint.conditions.is_empty() && hand(settled, constraint) != self.hands[edge]
        };
        let turn = |end: VertexIndex| shifts[end].rotation.angle_between(shifts[anchor].rotation);
        let turned = |&edge: &EdgeIndex| {
            let [u, v] = settled.constraints[edge].ends;
            if v == anchor || turn(u) > turn(v) { u } else { v }
        };
        let is_told = |&edge: &EdgeIndex| {
            let constraint = &settled.constraints[edge];
            constraint.sense.is_some() && is_reversed(&edge) && hand(settled, constraint)[0] != self.hands[edge][0]
        };
        let told: FxHashSet<_> = self.edges(|fit| fit == Fit::Far).filter(is_told).map(|edge| turned(&edge)).collect();
        let is_unasked = |&edge: &EdgeIndex| settled.constraints[edge].ends.iter().all(|end| !told.contains(end));
        let edges = self.edges(|fit| fit != Fit::Far).filter(is_reversed).filter(is_unasked).collect_vec();
        let vertices = edges.iter().map(turned).sorted_unstable().dedup().collect();
        (!edges.is_empty()).then_some(TurnedOver { edges, vertices })
    }
}

fn hand(mechanism: &Mechanism, constraint: &BoundConstraint) -> Hand {
    let ([e, f], has) = (&constraint.frames, |condition| constraint.conditions.contains(&condition));
    let (gap, normal) = match mechanism.space {
        Space::Planar => (Condition::LineGap, f.across),
        _ => (Condition::PlaneGap, f.axis),
    };
    [
        (has(Condition::Parallel) || has(Condition::NoTurn)) && e.axis.dot(f.axis) > 0.0,
        has(Condition::NoTurn) && e.across.dot(f.across) > 0.0,
        has(gap) && constraint.target > 0.0 && normal.dot(e.point - f.point) > 0.0,
    ]
}
