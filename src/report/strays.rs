//! Parts that are merely astray.
//!
//! Each block is settled alone, and carries the blocks that hang from it. But a part that was moved by itself leaves
//! its own bolts where they were, and putting it back is all that is needed. That is a question across blocks.

use std::collections::HashMap;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::decomposition::Decomposition;
use crate::graph::{BodyIndex, ConstraintIndex, VertexIndex};
use crate::kinematics::put_back;
use crate::model::{Edge, Linkage};
use crate::progress::unwatched;
use crate::space::Isometry;

/// The displacements of the parts astray, if each cluster of `unmet` constraints is met by putting one part back.
pub(super) fn strays(unmet: &[ConstraintIndex], decomposition: &Decomposition) -> Option<HashMap<BodyIndex, Isometry>> {
    let ends = |index: ConstraintIndex| decomposition.ends[index].map(|body| decomposition.vertex(body));
    let is_root = |vertex: &BodyIndex| decomposition.roots.contains(vertex);
    let mut clusters = UnionFind::new(decomposition.design.bodies.len());
    for [u, v] in unmet.iter().map(|&index| ends(index)).filter(|ends| !ends.iter().any(is_root)) {
        clusters.union(u.index(), v.index());
    }
    let cluster = |&index: &ConstraintIndex| {
        ends(index).into_iter().find(|end| !is_root(end)).map(|end| clusters.find(end.index()))
    };
    let suspects = |cluster: Vec<ConstraintIndex>| {
        let is_in_all = |end: &BodyIndex| !is_root(end) && cluster.iter().all(|&index| ends(index).contains(end));
        Some(ends(cluster[0]).into_iter().rev().filter(is_in_all).collect_vec()).filter(|suspects| !suspects.is_empty())
    };
    let suspects: Vec<_> =
        unmet.iter().copied().into_group_map_by(cluster).into_values().map(suspects).collect::<Option<_>>()?;

    let mut stars: HashMap<_, _> = suspects.iter().flatten().map(|&vertex| (vertex, Vec::new())).collect();
    for (index, _) in decomposition.active() {
        ends(index).iter().for_each(|end| stars.get_mut(end).into_iter().for_each(|star| star.push(index)));
    }
    let mended = |&vertex: &BodyIndex| {
        let star = star(decomposition, vertex, &stars[&vertex]);
        Some((vertex, unwatched(|monitor| put_back(&star, VertexIndex::new(1), monitor))?))
    };
    let shifts: HashMap<_, _> = suspects.iter().map(|either| either.iter().find_map(mended)).collect::<Option<_>>()?;
    // Each was put back against the others as they stood.
    let are_apart =
        |vertex: &BodyIndex| stars[vertex].iter().all(|&index| !ends(index).iter().all(|end| shifts.contains_key(end)));
    shifts.keys().all(are_apart).then_some(shifts)
}

/// The constraints on one vertex, which is the second, with all the other bodies as the first.
fn star<'a>(decomposition: &Decomposition<'a>, vertex: BodyIndex, constraints: &[ConstraintIndex]) -> Linkage<'a> {
    let Decomposition { design, space, ends, .. } = decomposition;
    let edge = |&index: &ConstraintIndex| Edge {
        constraint: &design.constraints[index],
        bodies: ends[index].map(|body| &design.bodies[body]),
        ends: ends[index].map(|body| VertexIndex::new(usize::from(body == vertex))),
    };
    let edges = constraints.iter().map(edge).collect();
    Linkage {
        space: *space,
        accuracy: design.accuracy(),
        vertices: 2,
        edges,
        couplings: Vec::new(),
        drives: Vec::new(),
    }
}
