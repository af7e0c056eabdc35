//! Chains too long for a dense oracle, whose answers are known by construction.

use fastrand::Rng;
use glam::DVec3;
use itertools::{Itertools, iproduct};

use super::sample::{Sample, numbers};
use crate::{
    design::{Kind, Space},
    graph::EdgeIndex,
    kinematics::{Shaky, State},
    linalg::Echelon,
    model::Mechanism,
    progress::Monitor,
    tuning::rank::NEARBY_PIVOTS,
};

/// Hinges by their bodies, point and axis. Each axis is tilted by up to `rounding`.
fn hinged(bodies: usize, hinges: &[([usize; 2], DVec3, DVec3)], rounding: f64) -> Sample {
    let (mut sample, mut random) = (Sample::new(Space::Spatial, bodies), Rng::with_seed(1));
    for &(ends, point, axis) in hinges {
        let error = DVec3::from_array([(); 3].map(|()| rounding * (2.0 * random.f64() - 1.0)));
        sample.add(Kind::Revolute, ends.map(|end| end as u32), [(point, axis.normalize() + error); 2], None, None);
    }
    sample
}

/// Lazy tongs: each stage is two crossed links, and closes a loop of four hinges with the stage before.
fn tongs(stages: usize) -> Vec<([usize; 2], DVec3, DVec3)> {
    let mut hinges = Vec::new();
    for (stage, x) in (0..stages).map(|stage| (stage, 6.0 * stage as f64)) {
        let [up, down] = [2 * stage, 2 * stage + 1];
        if stage > 0 {
            hinges.push(([down - 2, up], DVec3::new(x, -4.0, 0.0), DVec3::Z));
            hinges.push(([up - 2, down], DVec3::new(x, 4.0, 0.0), DVec3::Z));
        }
        hinges.push(([up, down], DVec3::new(x + 3.0, 0.0, 0.0), DVec3::Z));
    }
    hinges
}

fn freedoms(sample: &Sample, rank: usize) -> usize {
    6 * (sample.bodies.len() - 1) - rank
}

#[test]
fn each_loop_of_a_long_chain_repeats_its_own_hinges() {
    for rounding in [0.0, 1e-6] {
        let (stages, sample) = (700, hinged(1400, &tongs(700), rounding));
        let found = sample.place();
        assert_eq!((found.state, freedoms(&sample, found.rank)), (State::Assembled, 1));
        assert_eq!(found.shaky, Shaky::Freedoms(0));
        assert_eq!(found.redundant.len(), stages - 1);
        for (repeat, stage) in found.redundant.iter().zip(1..) {
            // The loop round several stages is as true as the last one's own, and may be taken while it is short.
            let circuit = numbers(repeat.circuit.as_ref().unwrap());
            let sides = (circuit[0]..3 * stage).filter(|hinge| hinge % 3 > 0);
            assert_eq!((repeat.edge.index(), repeat.rows, circuit[0] % 3), (3 * stage, 3, 0));
            assert!(circuit[1..].iter().copied().eq(sides) && circuit.len() <= NEARBY_PIVOTS, "{stage}: {circuit:?}");
        }
    }
}

#[test]
fn a_long_chain_keeps_its_freedom_in_any_order_and_loses_it_to_one_bar() {
    for (seed, rounding) in [(0, 0.0), (1, 1e-6)] {
        let (stages, mut hinges) = (1000, tongs(1000));
        Rng::with_seed(seed).shuffle(&mut hinges);
        let mut sample = hinged(2 * stages, &hinges, rounding);
        let found = sample.place();
        assert_eq!((freedoms(&sample, found.rank), found.removable), (1, vec![]), "{seed} {rounding}");

        let at = [3.0, 6.0 * stages as f64 - 3.0].map(|x| (DVec3::X * x, DVec3::X));
        sample.add(Kind::PointPointDistance, [0, 2 * stages as u32 - 1], at, None, None);
        assert_eq!(freedoms(&sample, sample.place().rank), 0, "{seed} {rounding}");
    }
}

/// Four-bars that each stand on the one before, with the last pinned to the ground. Its levers multiply each other.
#[test]
fn no_two_links_of_a_long_ring_of_four_bars_are_rigid_together() {
    let (cells, mut random, mut hinges) = (600, Rng::with_seed(0), Vec::new());
    for cell in 0..cells {
        let links = [(3 * cell).max(1) - 1, 3 * cell + 1, 3 * cell + 2, 3 * cell + 3];
        for (index, (x, y)) in [(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0)].into_iter().enumerate() {
            let [x, y] = [x, y + 15.0 * cell as f64].map(|at| at + 4.0 * random.f64());
            hinges.push(([links[index], links[(index + 1) % 4]], DVec3::new(x, y, 0.0), DVec3::Z));
        }
    }
    let mut sample = hinged(3 * cells + 1, &hinges, 0.0);
    let pin = (DVec3::new(5.0, 15.0 * cells as f64, 0.0), DVec3::Z);
    sample.add(Kind::Ball, [0, 3 * cells as u32 - 1], [pin; 2], None, None);
    let found = sample.place();
    assert_eq!((freedoms(&sample, found.rank), found.rigid.len(), found.near.len()), (cells - 2, 0, 0));
    // By chance a four-bar may be a parallelogram, but no links of different ones turn together.
    assert!(found.angular.iter().all(|group| group[group.len() - 1].index() - group[0].index() <= 4));
}

/// Its bending is weaker than the tolerance, but by its length alone.
#[test]
fn a_long_welded_ring_is_rigid_and_any_one_weld_could_go() {
    let (count, mut sample) = (3000, Sample::new(Space::Spatial, 3000));
    let mut welds = (0..count).collect_vec();
    Rng::with_seed(0).shuffle(&mut welds);
    for weld in welds {
        let (sin, cos) = (std::f64::consts::TAU * f64::from(weld) / f64::from(count)).sin_cos();
        sample.add(Kind::Fixed, [weld, (weld + 1) % count], [(DVec3::new(cos, sin, 0.0), DVec3::Z); 2], None, None);
    }
    let found = sample.place();
    assert_eq!((freedoms(&sample, found.rank), found.removable.len()), (0, 3000));
    assert_eq!(found.redundant.iter().map(|it| (it.edge.index(), it.rows)).collect_vec(), [(2999, 6)]);
}

#[test]
fn the_circuits_of_a_folded_sheet_explain_all_and_have_no_innocent_member() {
    let side = 15;
    let corner = |i: usize, j: usize| DVec3::new((5 * i + 2 * (j % 2)) as f64, 5.0 * j as f64, 3.0 * (i % 2) as f64);
    let crease = |ends, from: DVec3, to: DVec3| (ends, from, to - from);
    let creases = iproduct!(0..side, 0..side).flat_map(|(j, i)| {
        let (panel, from) = (j * side + i, corner(i, j));
        let left = (i > 0).then(|| crease([panel - 1, panel], from, corner(i, j + 1)));
        left.into_iter().chain((j > 0).then(|| crease([panel - side, panel], from, corner(i + 1, j))))
    });
    let sample = hinged(side * side, &creases.collect_vec(), 0.0);
    let found = sample.place();
    assert_eq!((freedoms(&sample, found.rank), found.redundant.len()), (1, (side - 1) * (side - 1)));
    let mechanism = Mechanism::new(&sample.linkage());
    let whole = mechanism.matrix(mechanism.constraint_edges());
    for repeat in found.redundant.iter().step_by(5) {
        let circuit = repeat.circuit.as_ref().unwrap();
        let repeated = |without| {
            let edges =
                circuit.iter().copied().filter(|&edge| Some(edge) != without).chain([repeat.edge]).collect_vec();
            let matrix = whole.with_edges(&edges);
            let echelon = Echelon::new(&matrix, 1e-9, None, &Monitor::default()).unwrap();
            echelon.rejected(EdgeIndex::new(edges.len() - 1)).count()
        };
        assert!(circuit.len() <= NEARBY_PIVOTS, "{circuit:?}");
        assert_eq!(repeated(None), repeat.rows);
        assert!(circuit.iter().all(|&member| repeated(Some(member)) < repeat.rows));
    }
}
