//! Predictions against geometry that meets them, and distances against what must not change them.

use serde_json::{Value, json};

use super::*;
use crate::kinematics::Unmeasured;

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Y: [f64; 3] = [0.0, 1.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// A constraint between two bodies named by one letter each, with an element on each.
fn between(id: &str, kind: &str, bodies: &str, first: Value, second: Value) -> Value {
    json!({"id": id, "kind": kind, "bodies": [&bodies[..1], &bodies[1..]], "geometry": [first, second]})
}

fn at(id: &str, kind: &str, bodies: &str, point: &[f64], direction: &[f64]) -> Value {
    let element = json!({"point": point, "direction": direction});
    between(id, kind, bodies, element.clone(), element)
}

fn pin(id: &str, bodies: &str, point: &[f64]) -> Value {
    between(id, "point-point-coincidence", bodies, json!({"point": point}), json!({"point": point}))
}

fn bar(id: &str, bodies: &str, from: &[f64], to: &[f64]) -> Value {
    between(id, "point-point-distance", bodies, json!({"point": from}), json!({"point": to}))
}

fn factored(design: Value, options: FactorOptions) -> Result<Factors, Failure> {
    factors(&Design::from_json(&design.to_string())?, options, &Limits::default(), &Monitor::default())
}

fn plainly(dimension: usize, constraints: Vec<Value>) -> Factors {
    let ids = constraints.iter().flat_map(|constraint| constraint["bodies"].as_array().unwrap()).unique();
    let bodies = ids.map(|id| json!({"id": id})).collect_vec();
    let design = json!({"version": 1, "dimension": dimension, "bodies": bodies, "constraints": constraints});
    factored(design, FactorOptions { trees: false, max_terms: FactorOptions::DEFAULT_TERMS }).unwrap()
}

/// The factor with this prediction vanishes at an offset of 0, and the further from that the clearer it stands.
#[track_caller]
fn predicts(description: &str, dimension: usize, constraints: impl Fn(f64) -> Vec<Value>) {
    let [met, near, clear] = [0.0, 1e-3, 0.8].map(|offset| {
        let all = plainly(dimension, constraints(offset)).factors;
        let said = |factor: &&Factor| factor.vanishes.as_ref().is_some_and(|v| v.description == description);
        all.iter().find(said).unwrap_or_else(|| panic!("not predicted: {all:?}")).distance.unwrap()
    });
    assert!(met == 0.0 && (1e-6..1e-3).contains(&near) && clear > 5e-3, "{met}, {near}, {clear}");
}

fn case_study(tilt: f64, splay: f64, scale: f64, shift: f64) -> Vec<Value> {
    let place = |x: f64, y: f64| [(x + shift) * scale, y * scale];
    vec![
        at("l1", "line-line-coincidence", "AB", &place(0.0, 0.0), &[1.0, 0.0]),
        at("l2", "line-line-coincidence", "AC", &place(0.0, 2.0), &[1.0, tilt]),
        bar("bar1", "BC", &place(4.0, 0.0), &place(0.0, 3.0)),
        bar("bar2", "BC", &place(6.0, 1.0), &place(2.0, 4.0 + splay)),
    ]
}

#[test]
fn the_case_study_gives_way_when_its_lines_or_its_bars_are_parallel() {
    let all = plainly(2, case_study(1.0, 1.0, 1.0, 0.0));
    assert_eq!(all.pure_condition, "[l1.0]_(1) [l2.0]_(1) [bar1 bar2]_(2,3) [l1.1 l2.1]_(2,3)");
    assert_eq!(
        all.factors.iter().map(|factor| factor.after.clone()).collect_vec(),
        [vec![], vec![], vec![0, 1], vec![2]]
    );
    assert_eq!(all.factor_graphs.len(), 4);
    predicts("l1 parallel to l2", 2, |offset| case_study(offset, 1.0, 1.0, 0.0));
    predicts("bar1 parallel to bar2", 2, |offset| case_study(1.0, offset, 1.0, 0.0));
}

#[test]
fn planar_predictions_come_true() {
    let slider = |bodies| at("rail", "slider", bodies, &[0.0, 0.0], &[1.0, 0.0]);
    predicts("the line of rail perpendicular to the line of b", 2, |d| {
        vec![slider("AB"), bar("b", "AB", &[0.0, 1.0], &[d, 3.0])]
    });
    predicts("p on the line of b", 2, |d| vec![pin("p", "AB", &[0.0, d]), bar("b", "AB", &[1.0, 0.0], &[2.0, 0.0])]);
    predicts("the lines of a, b and c meeting in one point, or all parallel", 2, |d| {
        let oblique = bar("c", "AB", &[1.0, 1.0], &[2.0, 2.0 + d]);
        vec![bar("a", "AB", &[1.0, 0.0], &[2.0, 0.0]), bar("b", "AB", &[0.0, 1.0], &[0.0, 2.0]), oblique]
    });
    predicts("p at the same point as q", 2, |d| {
        vec![pin("p", "AB", &[0.0, 0.0]), pin("q", "AB", &[0.0, d]), bar("b", "AB", &[1.0, 0.0], &[1.0, 1.0])]
    });
    predicts("p, q and r on one line", 2, |d| {
        vec![pin("p", "AB", &[0.0, 0.0]), pin("q", "BC", &[1.0, d]), pin("r", "CA", &[3.0, 0.0])]
    });
    predicts("the line through p and q perpendicular to rail", 2, |d| {
        vec![pin("p", "AB", &[d, 3.0]), pin("q", "BC", &[0.0, 1.0]), slider("CA")]
    });
    predicts("the line through p and q parallel to b", 2, |d| {
        let level = at("level", "line-line-parallel", "BC", &[0.0, 0.0], &[1.0, 0.0]);
        vec![pin("p", "AB", &[d, 3.0]), pin("q", "CA", &[0.0, 1.0]), level, bar("b", "BC", &[2.0, 0.0], &[2.0, 1.0])]
    });
}

#[test]
fn spatial_predictions_come_true() {
    let face = |id, normal: &[f64]| at(id, "plane-plane-coincidence", "AB", &[1.0, 2.0, 3.0], normal);
    let slider = |id, bodies, axis: &[f64]| at(id, "slider", bodies, &X, axis);
    predicts("f parallel to g", 3, |d| vec![face("f", &Z), face("g", &[d, 0.0, 1.0])]);
    predicts("the normal of f, the normal of g and the normal of h all parallel to one plane", 3, |d| {
        vec![face("f", &X), face("g", &Y), face("h", &[1.0, 1.0, d])]
    });
    predicts("the axis of s perpendicular to the normal of f", 3, |d| {
        vec![slider("s", "AB", &X), face("f", &[d, 0.0, 1.0])]
    });
    predicts("the axis of s, the axis of t and the axis of u all parallel to one plane", 3, |d| {
        vec![slider("s", "AB", &X), slider("t", "BC", &Y), slider("u", "CA", &[1.0, 1.0, d])]
    });
    predicts("the axis of h perpendicular to the common normal of square", 3, |d| {
        let square =
            between("square", "line-line-perpendicular", "AB", json!({"direction": X}), json!({"direction": Z}));
        vec![at("h", "revolute", "AB", &Y, &[1.0, d, 1.0]), square]
    });
    predicts("the axis of h in one plane with the line of b", 3, |d| {
        vec![at("h", "revolute", "AB", &[0.0; 3], &Z), bar("b", "AB", &[1.0, 0.0, 1.0], &[2.0, d, 3.0])]
    });
    // Bars that all point at the z axis, until the first is turned away.
    let spokes = |count: usize, d: f64| {
        let ends = [
            [2.0, 0.0, 1.0],
            [0.0, 3.0, -1.0],
            [-2.0, 1.0, 4.0],
            [1.0, -3.0, 0.0],
            [-2.0, -2.0, -3.0],
            [3.0, 1.0, 2.0],
        ];
        let spoke = move |(index, [x, y, z]): (usize, [f64; 3])| {
            let aside = if index == 0 { d } else { 0.0 };
            bar(
                &"abcdef"[index..=index],
                "AB",
                &[x, y, z],
                &[x / 2.0, y / 2.0 + aside, (index * index % 5) as f64 - 1.5],
            )
        };
        ends.into_iter().enumerate().take(count).map(spoke)
    };
    predicts("one line through p meeting the lines of a, b and c", 3, |d| {
        spokes(3, d).chain([pin("p", "AB", &[0.0, 0.0, -2.0])]).collect()
    });
    let complex = "the lines of a, b, c, d, e and f all meeting one line, all parallel to one plane, \
        or all at right angles to the paths of one screw motion";
    predicts(complex, 3, |d| spokes(6, d).collect());
}

#[test]
fn some_factors_never_vanish_and_some_always_do() {
    let said = |factor: &Factor| (factor.vanishes.clone().unwrap().description, factor.distance.map(f64::round));
    let fixed = plainly(3, vec![at("weld", "fixed", "AB", &X, &Z)]);
    assert_eq!(fixed.factors.iter().map(said).collect_vec(), vec![("never".to_owned(), Some(1.0)); 2]);
    let balls = &plainly(3, vec![pin("p", "AB", &X), pin("q", "AB", &Y)]).factors[0];
    assert_eq!(said(balls).0, "always: the turn about the line through p and q stays free");
    assert_eq!(balls.distance, Some(0.0));
}

#[test]
fn distances_depend_on_neither_unit_nor_origin() {
    let distances = |scale: f64, shift: f64| {
        let place = |x: f64, y: f64| [(x + shift) * scale, y * scale];
        let pins =
            [pin("p", "CD", &place(0.0, 0.0)), pin("q", "DE", &place(1.0, 1.0)), pin("r", "EC", &place(3.0, 0.0))];
        let all = plainly(2, case_study(1.0, 1.0, scale, shift).into_iter().chain(pins).collect());
        all.factors.iter().map(|factor| factor.distance.unwrap()).collect_vec()
    };
    for (scale, shift) in [(1e-4, 0.0), (1e4, 1e4)] {
        assert!(distances(1.0, 0.0).iter().zip_eq(distances(scale, shift)).all(|(x, y)| (x - y).abs() < 1e-9));
    }
}

#[test]
fn a_missing_distance_has_its_reason() {
    let bare = json!({"id": "p", "kind": "slider", "bodies": ["A", "B"]});
    assert_eq!(plainly(2, vec![bare]).factors[0].unmeasured, Some(Unmeasured::NoGeometry));
    let apart = between("q", "revolute", "AB", json!({"point": [1, 0]}), json!({"point": [2, 0]}));
    let factor = &plainly(2, vec![pin("p", "AB", &[0.0, 0.0]), apart]).factors[0];
    assert_eq!((factor.distance, factor.unmeasured, factor.braced), (None, Some(Unmeasured::NotAssembled), true));
}

#[test]
fn expansions_are_written_out_within_their_bounds() {
    let row = |id, kind| json!({"id": id, "kind": kind, "bodies": ["1", "2"]});
    let rows = [row("a", "angular"), row("b", "angular"), row("c", "blind"), row("d", "blind")];
    let design = json!({"version": 1, "frame": [2, 2], "bodies": [{"id": "1"}, {"id": "2"}], "constraints": rows});
    let whole =
        |max_terms| factored(design.clone(), FactorOptions { trees: true, max_terms }).map(|all| all.whole.unwrap());

    let trees = whole(4).unwrap().trees.unwrap();
    let monomials = trees.iter().map(|trees| format!("{:+} {}", trees.sign, trees.monomial)).join(", ");
    assert_eq!(monomials, "+1 a_1 b_2 c_3 d_4, -1 a_1 b_2 c_4 d_3, -1 a_2 b_1 c_3 d_4, +1 a_2 b_1 c_4 d_3");
    let cut = whole(3).unwrap();
    assert_eq!((cut.polynomial.as_deref(), cut.trees), (Some("[a b c d]"), None));
    assert_eq!(cut.too_large.unwrap(), "too large to expand into monomials within 3 terms (--max-terms)");
    assert_eq!(whole(0).unwrap_err().to_string(), "maxTerms: must be from 1 to 10000, not 0");
}
