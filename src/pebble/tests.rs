//! The game against its definitions.

use fastrand::Rng;
use itertools::Itertools;

use super::{
    Colour, Game, Row, RowId, Sparsity,
    bulk::FEW_ROWS,
    printed,
    testing::{Graph, Truth},
};
use crate::progress::{Cancelled, Monitor};

fn indices(ids: Vec<RowId>) -> Vec<usize> {
    ids.into_iter().map(RowId::index).collect()
}

fn circuits(game: &Game, rows: usize) -> Vec<Option<Vec<usize>>> {
    (0..rows).map(|index| game.circuit(RowId::new(index)).map(indices)).collect()
}

fn graphs(count: u64, most: usize) -> impl Iterator<Item = Graph> {
    (0..count).map(move |seed| Graph::random(seed, most))
}

/// The definition: some choice of blind rows leaves the aqua rows (a,a)-sparse and the tan ones (b,b)-sparse.
fn is_sparse(graph: &Graph, rows: &[Row]) -> bool {
    let fits = |k: usize, chosen: &dyn Fn(usize) -> bool| {
        (1..1u32 << graph.vertices).all(|set| {
            let inside = |i: &usize| chosen(*i) && rows[*i].ends.iter().all(|end| set >> end & 1 == 1);
            (0..rows.len()).filter(inside).count() <= k * (set.count_ones() as usize - 1)
        })
    };
    (0..1u32 << rows.len()).any(|tan| {
        rows.iter().enumerate().all(|(i, row)| !row.angular || tan >> i & 1 == 0)
            && fits(graph.b, &|i| tan >> i & 1 == 1)
            && fits(graph.a, &|i| tan >> i & 1 == 0)
    })
}

/// The rows inside a set of vertices, and whether they hold it.
fn holds_alone(graph: &Graph, set: &[u32]) -> bool {
    let inside = graph.rows.iter().copied().filter(|row| row.ends.iter().all(|end| set.contains(end)));
    Truth::of(&graph.with_rows(inside)).rank() == (graph.a + graph.b) * (set.len() - 1)
}

fn assert_certified(game: &Game) {
    let (trees, (a, b)) = (game.certificate(), game.frame());
    assert_eq!(
        trees.iter().map(|tree| tree.colour).collect_vec(),
        [vec![Colour::Aqua; a], vec![Colour::Tan; b]].concat()
    );
    let covered = trees.iter().flat_map(|tree| &tree.edges).map(|edge| edge.row).sorted().collect_vec();
    assert_eq!(covered, game.accepted().collect_vec());
    for tree in trees {
        let mut rooted = tree.roots.clone();
        for next in 0..game.vertices() {
            let parent = *rooted.get(next).expect("every vertex leads to a root");
            rooted.extend(tree.edges.iter().filter(|edge| edge.head == parent).map(|edge| edge.tail));
        }
        assert_eq!(rooted.into_iter().sorted().collect_vec(), (0..game.vertices() as u32).collect_vec());
        for edge in tree.edges {
            let row = game.row(edge.row);
            assert!(row.ends == [edge.tail, edge.head] || row.ends == [edge.head, edge.tail]);
            assert!(!row.angular || tree.colour == Colour::Aqua);
        }
    }
}

#[test]
fn rows_are_accepted_as_the_counting_rule_says() {
    for graph in graphs(300, 4).filter(|graph| graph.rows.len() <= 9) {
        let (game, mut kept) = (graph.play(), Vec::new());
        for (index, &row) in graph.rows.iter().enumerate() {
            kept.push(row);
            let sparse = is_sparse(&graph, &kept);
            assert_eq!(game.is_accepted(RowId::new(index)), sparse, "{graph:?}");
            kept.truncate(kept.len() - usize::from(!sparse));
        }
    }
}

#[test]
fn outcomes_and_circuits_are_those_of_the_printed_algorithms() {
    let mut outcomes = Vec::new();
    for graph in graphs(300, 8) {
        let game = graph.play();
        assert_eq!((game.sparsity(), circuits(&game, graph.rows.len())), printed::play(&graph), "{graph:?}");
        outcomes.push(game.sparsity());
    }
    assert_eq!(outcomes.into_iter().unique().count(), 4);
}

#[test]
fn playing_in_bulk_gives_the_circuits_of_the_rigidity_matrix() {
    for graph in graphs(150, 30).filter(|graph| graph.rows.len() >= FEW_ROWS) {
        let game = graph.play();
        assert_eq!(circuits(&game, graph.rows.len()), Truth::of(&graph).circuits, "{graph:?}");
        assert_certified(&game);
    }
}

/// A square sheet with four rows between neighbours, shuffled: its last pebbles are hard to find.
fn sheet(side: u32, seed: u64) -> Graph {
    let mut rng = Rng::with_seed(seed);
    let across = (0..side * side).filter(|v| v % side + 1 < side).map(|v| [v, v + 1]);
    let pairs = across.chain((0..side * (side - 1)).map(|v| [v, v + side]));
    let mut rows = pairs.flat_map(|ends| [ends; 4]).map(|ends| Row { ends, angular: rng.u8(..5) == 0 }).collect_vec();
    rng.shuffle(&mut rows);
    Graph { a: 3, b: 3, vertices: (side * side) as usize, rows }
}

#[test]
fn playing_in_bulk_and_row_by_row_agree_on_large_graphs() {
    for graph in graphs(20, 300).chain((0..4).map(|seed| sheet(16, seed))) {
        let (bulk, mut live) = (graph.play(), Game::new(graph.a, graph.b, graph.vertices));
        for (&row, order) in graph.rows.iter().zip(0..) {
            live.insert(row, order);
        }
        assert_eq!((bulk.rejected(), bulk.groups()), (live.rejected(), live.groups()));
        assert_certified(&bulk);
    }
}

#[test]
fn after_any_edits_the_basis_is_the_first_by_order() {
    for (graph, seed) in graphs(100, 9).zip(0..) {
        let mut rng = Rng::with_seed(seed);
        let mut game = graph.play();
        let mut ids = (0..graph.rows.len()).map(|index| Some(RowId::new(index))).collect_vec();
        for _ in 0..30 {
            let place = rng.usize(..ids.len());
            if let Some(id) = ids[place].take() {
                let waiting = game.rejected().iter().copied().filter(|&other| other != id).collect_vec();
                let admitted = game.remove(id);
                assert_eq!(admitted, waiting.into_iter().find(|&other| game.is_accepted(other)));
            } else {
                ids[place] = Some(game.insert(graph.rows[place], place as u64));
            }
            let present = ids.iter().flatten().copied().collect_vec();
            let fresh = graph.with_rows(present.iter().map(|&id| game.row(id))).play();
            let rejected = fresh.rejected().iter().map(|id| present[id.index()]).collect_vec();
            assert_eq!((game.rejected(), game.groups()), (&rejected[..], fresh.groups()), "{graph:?}");
            assert_certified(&game);
        }
    }
}

#[test]
fn groups_are_the_vertices_between_which_no_row_would_fit() {
    let mut contextual = 0;
    for graph in graphs(400, 9) {
        let (game, mut truth) = (graph.play(), Truth::of(&graph));
        let mut locked = |angular| {
            let all = 0..graph.vertices as u32;
            let mut same = |u, v| {
                let row = Row { ends: [u, v], angular };
                let circuit = truth.circuit_of(row);
                assert_eq!(game.circuit_of(row).map(indices), circuit);
                circuit.is_some()
            };
            let classes = all.clone().map(|u| all.clone().filter(|&v| same(u, v)).collect_vec());
            classes.filter(|class| class.len() > 1).unique().collect_vec()
        };
        let groups = game.groups();
        assert_eq!(groups.angular, locked(true), "{graph:?}");
        assert_eq!(groups.rigid.iter().map(|group| group.vertices.clone()).collect_vec(), locked(false));
        for group in groups.rigid {
            assert_eq!(group.contextual, !holds_alone(&graph, &group.vertices), "{graph:?}");
            contextual += usize::from(group.contextual);
        }
    }
    assert!(contextual > 10);
}

#[test]
fn induced_components_are_the_largest_sets_that_hold_alone() {
    for graph in graphs(200, 6) {
        let sets = (0..graph.vertices as u32).powerset().filter(|set| set.len() > 1 && holds_alone(&graph, set));
        let sets = sets.collect_vec();
        let within = |set: &[u32], other: &[u32]| set != other && set.iter().all(|vertex| other.contains(vertex));
        let largest = sets.iter().filter(|set| !sets.iter().any(|other| within(set, other)));
        assert_eq!(graph.play().induced_components(), largest.cloned().sorted().collect_vec(), "{graph:?}");
    }
}

#[test]
fn no_independent_set_outweighs_the_weighted_basis() {
    for (graph, seed) in graphs(150, 4).zip(0..).filter(|(graph, _)| graph.rows.len() <= 8) {
        let mut rng = Rng::with_seed(seed);
        let weights = graph.rows.iter().map(|_| f64::from(rng.u8(..5))).collect_vec();
        let weighted = graph.rows.iter().copied().zip(weights.iter().copied());
        let game = Game::play_weighted(graph.a, graph.b, graph.vertices, weighted);
        let independent =
            |set: &Vec<usize>| Truth::of(&graph.with_rows(set.iter().map(|&i| graph.rows[i]))).rank() == set.len();
        let weigh = |set: Vec<usize>| set.iter().map(|&index| weights[index]).sum::<f64>();
        let best = (0..weights.len()).combinations(game.rank()).filter(independent).map(weigh).fold(0.0, f64::max);
        assert_eq!(weigh(indices(game.accepted().collect())), best, "{graph:?}");
    }
}

#[test]
fn circuits_of_sets_are_unions_cut_to_the_earliest_rows() {
    for (graph, seed) in graphs(30, 200).chain((0..3).map(|seed| sheet(14, seed))).zip(0..) {
        let (game, limit) = (graph.play(), [3, 50, usize::MAX][seed % 3]);
        let ids = game.accepted().take(3).chain(game.rejected().iter().copied().take(40)).collect_vec();
        let sets = ids.chunks(1 + seed % 4).collect_vec();
        let union =
            |set: &&[RowId]| set.iter().filter_map(|&id| game.circuit(id)).kmerge().dedup().take(limit).collect_vec();
        assert_eq!(game.circuits(&sets, limit, &Monitor::default()), Ok(sets.iter().map(union).collect_vec()));
    }
}

#[test]
fn a_game_grows_from_nothing() {
    let mut game = Game::new(1, 1, 0);
    assert_eq!((game.sparsity(), game.groups().rigid.len()), (Sparsity::Tight, 0));
    let u = game.add_vertex();
    let own = game.insert(Row::blind(u, u), 0);
    assert_eq!((game.sparsity(), game.circuit(own)), (Sparsity::DependentSpanning, Some(Vec::new())));
    let v = game.add_vertex();
    game.insert(Row::angular(u, v), 1);
    assert_eq!((game.sparsity(), game.dof()), (Sparsity::Dependent, 1));
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let ring = (0..30_000).map(|vertex| Row::blind(vertex, (vertex + 1) % 30_000));
    let game = Game::play(1, 0, 30_001, ring);
    assert_eq!(game.circuit(game.rejected()[0]).unwrap().len(), 29_999);
    assert_eq!(game.groups().rigid[0].vertices.len(), 30_000);
}

#[test]
fn a_large_game_can_be_called_off() {
    let monitor = Monitor::default();
    monitor.cancel();
    let rows = (0..FEW_ROWS as u64).map(|order| (Row::blind(0, 1), order));
    assert_eq!(Game::play_watched(3, 3, 2, rows, &monitor).err(), Some(Cancelled));
}

#[test]
#[should_panic = "no vertex 2 in a game of 2"]
fn an_unknown_vertex_is_named() {
    Game::new(1, 2, 2).insert(Row::blind(0, 2), 0);
}
