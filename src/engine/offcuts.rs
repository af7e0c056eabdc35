//! What taking one edge out of a large block cuts off it, found without looking at the rest.
//!
//! Without the edge, a block is a chain of blocks from one of its ends to the other. The same chain is found among the
//! edges nearby. If all the other edges meet it in just one link, and that link is no bridge, then they belong to that
//! link, and the other links are blocks as they stand.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::serial::{Serial, Vertex};
use crate::graph::{self, Blocks, VertexIndex};
use crate::tuning::live::{FIRST_SURVEY, SURVEY_GROWTH};

/// A block that has come away.
pub(super) struct Offcut {
    pub(super) edges: Vec<Serial>,
    /// Its vertex that is nearest the rest.
    pub(super) head: Vertex,
}

/// `ends` are those of the edge that has gone from a block of this `size`. `edges_at` gives every edge on a vertex with
/// its other end, or nothing for one of another block. There is no answer if that block's `head` has come away too, or
/// if it would be as quick to search the whole.
pub(super) fn offcuts<I: Iterator<Item = Option<(Serial, Vertex)>>>(
    ends: [Vertex; 2],
    head: Vertex,
    size: usize,
    edges_at: impl Fn(Vertex) -> I,
) -> Option<Vec<Offcut>> {
    let sizes = std::iter::successors(Some(FIRST_SURVEY), |most| Some(most * SURVEY_GROWTH));
    let mut sizes = sizes.take_while(|most| most * SURVEY_GROWTH <= size);
    sizes.find_map(|most| Survey::round(ends, most, &edges_at).offcuts(head))
}

/// Some edges round the two ends, which are its first two vertices.
struct Survey {
    vertices: Vec<Vertex>,
    /// How many edges each of the first vertices has in the block, if all of them were seen.
    degrees: Vec<Option<usize>>,
    serials: Vec<Serial>,
    edges: Vec<[VertexIndex; 2]>,
}

impl Survey {
    /// Looks at about `most` edges, breadth first, and at no more than a share of them on any one vertex.
    fn round<I: Iterator<Item = Option<(Serial, Vertex)>>>(
        ends: [Vertex; 2],
        most: usize,
        edges_at: impl Fn(Vertex) -> I,
    ) -> Self {
        let mut numbers: FxHashMap<_, _> = ends.into_iter().zip(VertexIndex::all(2)).collect();
        let (mut vertices, mut degrees, mut found, mut seen) = (ends.to_vec(), Vec::new(), Vec::new(), 0);
        while let Some(&vertex) = vertices.get(degrees.len()).filter(|_| seen < most) {
            let (mut edges, before) = (edges_at(vertex), found.len());
            for (serial, other) in edges.by_ref().take(most / SURVEY_GROWTH).inspect(|_| seen += 1).flatten() {
                let other = *numbers.entry(other).or_insert_with(|| {
                    vertices.push(other);
                    VertexIndex::new(vertices.len() - 1)
                });
                found.push((serial, [VertexIndex::new(degrees.len()), other]));
            }
            degrees.push(edges.next().is_none().then_some(found.len() - before));
        }
        let (serials, edges) = found.into_iter().sorted_unstable().dedup_by(|a, b| a.0 == b.0).unzip();
        Self { vertices, degrees, serials, edges }
    }

    fn offcuts(&self, head: Vertex) -> Option<Vec<Offcut>> {
        let blocks = <Blocks>::of(self.vertices.len(), &self.edges, Some(VertexIndex::new(0)));
        let top = |block: &graph::Block| block.vertices[block.head];
        // From the second end up to the first, which is the root.
        let (mut chain, mut next) = (Vec::new(), VertexIndex::new(1));
        for block in blocks.iter().collect_vec().into_iter().rev() {
            if top(&block) != next && block.vertices.contains(&next) {
                next = top(&block);
                chain.push(block);
            }
        }
        (next.index() == 0).then_some(())?;

        let mut degrees = vec![0; self.vertices.len()];
        chain.iter().flat_map(|link| link.edges).flat_map(|&edge| self.edges[edge]).for_each(|end| degrees[end] += 1);
        let leads_on = |vertex: &VertexIndex| {
            self.degrees.get(vertex.index()) != Some(&Some(degrees[*vertex])) || self.vertices[*vertex] == head
        };
        let open = chain.iter().flat_map(|link| link.vertices).copied().filter(leads_on).sorted_unstable().dedup();
        let count = |link: &graph::Block| link.vertices.iter().filter(|vertex| leads_on(vertex)).count();
        let open = open.count();
        let rest = chain.iter().position(|link| link.edges.len() > 1 && count(link) == open)?;
        let offcut = |place: usize| Offcut {
            edges: chain[place].edges.iter().map(|&edge| self.serials[edge]).collect(),
            head: self.vertices[top(&chain[if place < rest { place } else { place - 1 }])],
        };
        Some((0..chain.len()).filter(|&place| place != rest).map(offcut).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A 2-connected graph, grown by ears between vertices that are near in number.
    fn ears(random: &mut fastrand::Rng) -> Vec<[Vertex; 2]> {
        let (mut edges, mut count) = (vec![[0, 1], [0, 1]], 2);
        while count < 150 {
            let (from, inner) = (random.u64(1..count), random.u64(..3));
            let path = [from].into_iter().chain(count..count + inner).chain([random.u64(from.saturating_sub(3)..from)]);
            edges.extend(path.collect_vec().windows(2).map(|pair| [pair[0], pair[1]]));
            count += inner;
        }
        edges
    }

    #[test]
    fn what_is_found_nearby_is_what_a_search_of_the_whole_finds() {
        let (mut random, mut cuts) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..300 {
            let mut edges = ears(&mut random);
            let (gone, head) = (edges.swap_remove(random.usize(..edges.len())), random.u64(..150));
            let edges_at = |vertex| {
                let own = (0..).zip(&edges).filter(move |(_, ends)| ends.contains(&vertex));
                own.map(move |(serial, [u, v])| Some((serial, u + v - vertex)))
            };
            let Some(found) = offcuts(gone, head, 10_000, edges_at) else { continue };
            let graph = edges.iter().map(|ends| ends.map(|end| VertexIndex::new(end as usize))).collect_vec();
            let whole = <Blocks>::of(153, &graph, Some(VertexIndex::new(head as usize)));
            assert_eq!(found.len() + 1, whole.len());
            for Offcut { edges, head } in &found {
                let is_same =
                    |it: &graph::Block| it.edges.iter().map(|e| e.index() as Serial).eq(edges.iter().copied());
                let block = whole.iter().find(is_same).unwrap();
                assert_eq!(block.vertices[block.head].index() as Vertex, *head);
            }
            cuts += usize::from(!found.is_empty());
        }
        assert!(cuts > 50, "{cuts}");
    }
}
