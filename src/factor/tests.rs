//! The factors against the paper's printed results, and against determinants over a prime field.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

use super::{Factor, GraphKind, Minor, Term, TooLarge, TreeDecomposition, factor_graphs};
use crate::pebble::testing::{Graph, PRIME, Truth, inverse, subtract};
use crate::pebble::{Game, Row, RowId};
use crate::progress::Monitor;

const PLENTY: usize = 20_000;

/// A graph whose rows are written as `a12`: a name, in capitals if the row is angular, and its two vertices.
struct Named {
    game: Game,
    names: Vec<char>,
}

impl Named {
    fn new(a: usize, b: usize, rows: &str) -> Self {
        let (names, rows): (Vec<_>, Vec<_>) = (rows.split(' ').map(str::as_bytes))
            .map(|row| {
                (
                    row[0] as char,
                    Row { ends: [row[1], row[2]].map(|end| u32::from(end - b'0')), angular: row[0] < b'a' },
                )
            })
            .unzip();
        let vertices = rows.iter().flat_map(|row| row.ends).max().unwrap() as usize + 1;
        Self { game: Game::play(a, b, vertices, rows), names }
    }

    fn spell(&self, rows: impl IntoIterator<Item = RowId>) -> String {
        rows.into_iter().map(|id| self.names[id.index()]).collect()
    }

    fn polynomial(&self, minor: &Minor) -> String {
        let term = |term: Term| {
            let brackets = term.brackets.iter().map(|bracket| {
                format!(
                    "[{}]{}",
                    self.spell(bracket.rows.iter().map(|&row| minor.rows[row])),
                    bracket.coordinates.iter().join("")
                )
            });
            format!("{}{}", if term.coefficient > 0 { '+' } else { '-' }, brackets.format(""))
        };
        minor.fans(PLENTY).unwrap().into_iter().map(term).join(" ")
    }

    fn factors(&self) -> Vec<String> {
        factors(&self.game).into_iter().map(|factor| self.spell(factor.minor.rows)).sorted().collect()
    }

    fn graphs(&self) -> Vec<String> {
        let graphs = factor_graphs(&self.game, &Monitor::default()).unwrap().into_iter();
        graphs.map(|graph| format!("{} {:?}", self.spell(graph.rows), graph.kind)).sorted().collect()
    }
}

fn factors(game: &Game) -> Vec<Factor> {
    super::factors(game, &Monitor::default()).unwrap()
}

fn tight_graphs(count: usize, most: usize) -> impl Iterator<Item = Graph> {
    let basis = |graph: Graph| {
        let game = graph.play();
        (game.dof() == 0).then(|| graph.with_rows(game.accepted().map(|id| game.row(id))))
    };
    (0..).map(move |seed| Graph::random(seed, most)).filter_map(basis).take(count)
}

fn indices(rows: &[RowId]) -> BTreeSet<usize> {
    rows.iter().map(|id| id.index()).collect()
}

fn determinant(mut lines: Vec<Vec<u64>>) -> u64 {
    let mut product = 1;
    for column in 0..lines.len() {
        let Some(found) = (column..lines.len()).find(|&line| lines[line][column] != 0) else { return 0 };
        lines.swap(column, found);
        let pivot = lines[column].clone();
        product = product * if found == column { pivot[column] } else { PRIME - pivot[column] } % PRIME;
        for line in &mut lines[column + 1..] {
            let times = line[column] * inverse(pivot[column]) % PRIME;
            subtract(line, times, &pivot);
        }
    }
    product
}

fn product(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(1, |product, value| product * value % PRIME)
}

fn signed_sum(terms: impl Iterator<Item = (i32, u64)>) -> u64 {
    terms.map(|(times, value)| i64::from(times) * value as i64).sum::<i64>().rem_euclid(PRIME as i64) as u64
}

fn fan_sum(minor: &Minor, vectors: &[Vec<u64>]) -> u64 {
    let value = |term: Term| {
        let brackets = term.brackets.iter().map(|bracket| {
            let line =
                |&row: &usize| bracket.coordinates.iter().map(|i| vectors[minor.rows[row].index()][i - 1]).collect();
            determinant(bracket.rows.iter().map(line).collect())
        });
        (term.coefficient, product(brackets))
    };
    signed_sum(minor.fans(PLENTY).unwrap().into_iter().map(value))
}

fn tree_sum(minor: &Minor, vectors: &[Vec<u64>]) -> u64 {
    let value = |TreeDecomposition { sign, trees }| {
        let entries = trees
            .iter()
            .enumerate()
            .flat_map(|(i, tree)| tree.iter().map(move |&row| vectors[minor.rows[row].index()][i]));
        (sign, product(entries))
    };
    signed_sum(minor.trees(PLENTY).unwrap().into_iter().map(value))
}

#[test]
fn the_two_two_example_has_four_tree_decompositions_and_one_bracket() {
    let graph = Named::new(2, 2, "A01 B01 c01 d01");
    let whole = Minor::whole(&graph.game);
    let spelt = |TreeDecomposition { sign, trees }| (sign, graph.spell(trees.concat().into_iter().map(RowId::new)));
    let decompositions = whole.trees(PLENTY).unwrap().into_iter().map(spelt).collect_vec();
    // a₁b₂c₃d₄ − a₁b₂c₄d₃ − a₂b₁c₃d₄ + a₂b₁c₄d₃
    assert_eq!(decompositions, [(1, "ABcd"), (-1, "ABdc"), (-1, "BAcd"), (1, "BAdc")].map(|(s, t)| (s, t.to_owned())));
    assert_eq!(graph.polynomial(&whole), "+[ABcd]1234");
    assert_eq!(factors(&graph.game).iter().map(|f| graph.polynomial(&f.minor)).collect_vec(), ["+[AB]12", "+[cd]34"]);
    assert_eq!(graph.graphs(), ["AB Angular", "cd Contextual"]);
}

#[test]
fn the_case_study_has_four_factors() {
    let graph = Named::new(1, 2, "a01 B01 C02 d02 e12 f12");
    let found = factors(&graph.game);
    let described = found.iter().map(|factor| {
        let after =
            factor.after.iter().map(|&earlier| graph.spell(found[earlier].minor.rows.clone())).sorted().join(",");
        format!("{} {} after {after}", factor.stage, graph.polynomial(&factor.minor))
    });
    let wanted = ["0 +[B]1 after ", "0 +[C]1 after ", "1 +[ef]23 after B,C", "2 +[ad]23 after ef"];
    assert_eq!(described.sorted().collect_vec(), wanted);
    assert_eq!(graph.graphs(), ["B Angular", "C Angular", "ad Contextual", "ef Contextual"]);
}

#[test]
fn the_one_one_example_has_an_improper_factor_of_four_monomials() {
    let graph = Named::new(1, 1, "a01 b12 c23 d30 E02 F13");
    assert_eq!(graph.graphs(), ["E Angular", "F Angular", "abcd Improper"]);
    let improper = factors(&graph.game).pop().unwrap().minor;
    // The paper prints the subscripts swapped, and has d point the other way, which changes the overall sign alone.
    assert_eq!(graph.polynomial(&improper), "+[a]1[b]2[c]2[d]2 -[a]2[b]1[c]2[d]2 +[a]2[b]2[c]1[d]2 -[a]2[b]2[c]2[d]1");
}

#[test]
fn a_black_row_inside_a_red_block_is_not_lost() {
    assert_eq!(Named::new(1, 2, "R02 a02 b01 c01 d12 e12").graphs(), ["R Angular", "abcde Improper"]);
}

#[test]
fn a_contracted_red_block_may_have_several_factor_graphs() {
    let graph = Named::new(1, 1, "a52 R12 S34 b52 c10 T13 d30 e24 f40 g05");
    assert_eq!(
        graph.graphs().iter().filter(|graph| graph.ends_with("Angular")).collect_vec(),
        ["R Angular", "S Angular", "T Angular"]
    );
    assert_eq!(graph.graphs().iter().map(|graph| graph.find(' ').unwrap()).sum::<usize>(), 10);
}

#[test]
fn factor_graphs_can_be_reducible() {
    let improper = Named::new(1, 1, "R40 S20 a10 b31 c41 d21 e23 f43");
    assert_eq!(improper.graphs(), ["R Angular", "S Angular", "abcdef Improper"]);
    assert_eq!(improper.factors(), ["R", "S", "a", "bcdef"]);
    let proper = Named::new(2, 1, "a03 b02 c02 d12 e12 R10 S13 T32 U03");
    assert_eq!(proper.graphs(), ["abcdeRSTU RigidBlock"]);
    assert_eq!(proper.factors(), ["a", "bcdeRSTU"]);
}

#[test]
fn what_is_left_of_a_rigid_block_is_a_quotient() {
    assert_eq!(Named::new(1, 1, "a01 b01 c02 d12").graphs(), ["ab RigidBlock", "cd Quotient"]);
    assert_eq!(Named::new(1, 0, "a01 b12").graphs(), ["a RigidBlock", "b RigidBlock"]);
}

#[test]
fn trees_fans_and_factors_all_give_the_determinant() {
    let mut rng = Rng::with_seed(0);
    for graph in tight_graphs(400, 6).filter(|graph| graph.rows.len() <= 9) {
        let vectors = graph.rows.iter().map(|&row| graph.vector(row, &mut rng)).collect_vec();
        let tied_down = |(&row, vector): (&Row, &Vec<u64>)| graph.line(row, vector).split_off(graph.a + graph.b);
        let wanted = determinant(graph.rows.iter().zip(&vectors).map(tied_down).collect());
        let game = graph.play();
        let (whole, factors) = (Minor::whole(&game), factors(&game));
        for sum in [fan_sum, tree_sum] {
            for found in [sum(&whole, &vectors), product(factors.iter().map(|factor| sum(&factor.minor, &vectors)))] {
                assert!(wanted != 0 && (found == wanted || found + wanted == PRIME), "{graph:?}");
            }
        }
    }
}

#[test]
fn factors_and_their_order_are_those_of_the_twins_circuits() {
    let chain = (0..70).map(|vertex| [Row::angular(vertex, vertex + 1), Row::blind(vertex / 2, vertex + 1)]);
    let long = Graph { a: 1, b: 1, vertices: 71, rows: chain.flatten().collect() };
    for graph in (0..300).map(|seed| Graph::random(seed, if seed < 270 { 9 } else { 30 })).chain([long]) {
        let (mut truth, factors) = (Truth::of(&graph), factors(&graph.play()));
        let accepted = (0..graph.rows.len()).filter(|&row| truth.circuits[row].is_none()).collect_vec();
        let twins = accepted.into_iter().filter_map(|row| Some((truth.circuit_of(graph.rows[row])?, row)));
        let mut wanted = twins.into_group_map();
        let mut supports: Vec<BTreeSet<usize>> = Vec::new();
        for Factor { minor, after, .. } in &factors {
            let (rows, mut support) = (indices(&minor.rows), indices(&minor.rows));
            after.iter().for_each(|&earlier| support.extend(&supports[earlier]));
            assert_eq!(wanted.remove(&support.iter().copied().collect_vec()), Some(Vec::from_iter(rows)), "{graph:?}");
            assert!(after.iter().permutations(2).all(|pair| !supports[*pair[0]].is_subset(&supports[*pair[1]])));
            assert_eq!(minor.rows.len(), graph.a * minor.aqua.free + graph.b * minor.tan.free);
            supports.push(support);
        }
        assert!(wanted.is_empty(), "{graph:?}");
    }
}

#[test]
fn factor_graphs_share_out_the_rows_and_cut_no_factor() {
    let mut kinds = Vec::new();
    for graph in tight_graphs(400, 10) {
        let game = graph.play();
        let graphs = factor_graphs(&game, &Monitor::default()).unwrap();
        assert_eq!(
            graphs.iter().flat_map(|graph| graph.rows.clone()).sorted().collect_vec(),
            game.accepted().collect_vec()
        );
        for Factor { minor, .. } in factors(&game) {
            let holder = graphs.iter().find(|graph| indices(&graph.rows).is_superset(&indices(&minor.rows))).unwrap();
            let pure = matches!(holder.kind, GraphKind::Angular | GraphKind::Contextual) || graph.b == 0;
            assert!(!pure || holder.rows.len() == minor.rows.len(), "{graph:?}");
        }
        kinds.extend(graphs.iter().map(|graph| graph.kind));
    }
    assert_eq!(kinds.into_iter().unique().count(), 5);
}

#[test]
fn uncoloured_factor_graphs_are_the_smallest_blocks_contracted_in_turn() {
    for graph in tight_graphs(400, 7).filter(|graph| graph.b == 0) {
        let (mut left, mut wanted) = (graph.rows.iter().map(|row| row.ends).enumerate().collect_vec(), BTreeSet::new());
        while !left.is_empty() {
            let inside = |set: &[u32], ends: &[u32; 2]| ends.iter().all(|end| set.contains(end));
            let is_block = |set: &Vec<u32>| {
                set.len() > 1 && left.iter().filter(|(_, ends)| inside(set, ends)).count() == graph.a * (set.len() - 1)
            };
            let block = (0..graph.vertices as u32).powerset().find(is_block).unwrap();
            wanted.insert(
                left.extract_if(.., |(_, ends)| inside(&block, ends)).map(|(row, _)| row).collect::<BTreeSet<_>>(),
            );
            left.iter_mut()
                .flat_map(|(_, ends)| ends)
                .filter(|end| block.contains(end))
                .for_each(|end| *end = block[0]);
        }
        let found = factor_graphs(&graph.play(), &Monitor::default()).unwrap();
        assert_eq!(found.iter().map(|graph| indices(&graph.rows)).collect::<BTreeSet<_>>(), wanted, "{graph:?}");
    }
}

#[test]
fn an_expansion_stops_at_its_bound() {
    let six_bars = Minor::whole(&Game::play(3, 3, 2, [Row::blind(0, 1); 6]));
    assert_eq!((six_bars.trees(720).map(|trees| trees.len()), six_bars.trees(719)), (Ok(720), Err(TooLarge)));
    let wide = Minor::whole(&Game::play(32, 32, 2, [Row::blind(0, 1); 64]));
    assert_eq!((wide.fans(1).map(|terms| terms.len()), wide.trees(100)), (Ok(1), Err(TooLarge)));
}

#[test]
fn a_long_chain_of_factors_needs_no_deep_stack() {
    let rows = (2..5_000).flat_map(|vertex| [Row::blind(vertex - 1, vertex), Row::blind(vertex - 2, vertex)]);
    let game = Game::play(2, 0, 5_000, [Row::blind(0, 1); 2].into_iter().chain(rows));
    assert_eq!(factors(&game).iter().map(|factor| factor.stage).collect_vec(), (0..4_999).collect_vec());
}
