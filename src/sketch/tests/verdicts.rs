use serde_json::json;

use super::{line, point, rectangle, report, valid};
use crate::{
    report::Code,
    sketch::{SketchState, verdict::ElementState},
};

#[test]
fn what_is_free_is_told_with_its_direction() {
    let found = report(&rectangle(&["width length bottom 40"]));
    assert_eq!(
        (found.summary.as_str(), found.state),
        ("Under-defined: 1 degree of freedom", SketchState::UnderDefined)
    );
    let how: Vec<_> = found.elements.iter().map(|e| format!("{}: {}", e.id, e.how.as_ref().unwrap())).collect();
    let expected = [
        "right: its end moves vertically; its length can change",
        "top: its start and end move vertically",
        "left: its start moves vertically; its length can change",
    ];
    assert_eq!(how, expected);
    assert_eq!(report(&rectangle(&["width length bottom 40", "height length left 30"])).summary, "Fully defined");
}

#[test]
fn a_repeat_names_what_it_repeats_and_nothing_else() {
    let found = report(&rectangle(&["height length left 30", "again parallel top bottom"]));
    let [repeat] = &found.diagnostics[..] else { panic!("{found:?}") };
    assert_eq!(repeat.message, "Parallel 'again' is redundant: 'square0' and 'square2' already imply it.");
    assert_eq!((found.dof, found.elements[0].state), (1, ElementState::Redundant));
}

#[test]
fn a_wrong_dimension_is_told_the_value_that_it_needs() {
    let found = report(&rectangle(&["wrong length top 50", "width length bottom 40"]));
    let [conflict] = &found.diagnostics[..] else { panic!("{found:?}") };
    let culprits: Vec<_> = conflict.culprits.iter().take(2).map(|c| (c.id.as_str(), c.needs)).collect();
    assert_eq!(culprits, [("wrong", Some(40.0)), ("width", Some(50.0))]);
    assert_eq!(found.summary, "1 conflict: otherwise 1 degree of freedom");
}

#[test]
fn a_dimension_has_to_have_a_value_only_where_the_rest_leave_it_no_other() {
    let message = |sketch| report(&sketch).diagnostics[0].message.clone();
    let forced = message(rectangle(&["wrong length top 50", "width length bottom 40"]));
    assert!(forced.starts_with("Length 'wrong' is 50, but would have to be 40 to agree with"), "{forced}");
    for (c, drawn) in [([3.0, 4.0], 5), ([7.0, 0.0], 7)] {
        let points = json!([point("a", [0.0, 0.0]), point("b", [3.0, 0.0]), point("c", c)]);
        let free = message(valid(points, &["ab distance a b 3", "bc distance b c 4", "ac distance a c 50"]));
        let expected =
            format!("Distance 'ac' is 50, and cannot agree with 'ab' and 'bc'. It could be {drawn}. Or else");
        assert!(free.starts_with(&expected), "{free}");
    }
}

#[test]
fn a_relation_is_told_the_dimension_at_which_it_would_hold() {
    let found = report(&rectangle(&["width length bottom 40", "height length left 30", "same equal top right"]));
    let message = &found.diagnostics[0].message;
    assert!(message.ends_with(". It could hold if 'height' were 40, or if 'width' were 30."), "{message}");
}

#[test]
fn neither_a_vanishing_line_nor_an_endless_one_ends_a_conflict() {
    let level = || json!([line("l", [0.0, 0.0], [10.0, 0.0])]);
    for clash in ["b vertical l", "b distance-y l 1", "b angle l 1"] {
        assert_eq!(report(&valid(level(), &["a horizontal l", clash])).count(Code::Conflict), 1, "{clash}");
    }
}

#[test]
fn a_tangency_at_a_shared_end_gives_no_false_freedom() {
    let arc = json!({"id": "a", "kind": "arc", "centre": [10, 5], "start": [10, 0], "end": [15, 5]});
    let held = ["f fix l", "r radius a 5", "s angle a 90"];
    for joint in [&["c coincident l.end a.start", "t tangent l a"][..], &["t tangent l.end a.start"]] {
        let found = report(&valid(json!([line("l", [0.0, 0.0], [10.0, 0.0]), arc]), &[&held, joint].concat()));
        assert_eq!((found.summary.as_str(), found.diagnostics.len()), ("Fully defined", 0), "{joint:?}");
    }
}

#[test]
fn lengths_that_only_just_reach_leave_no_freedom() {
    let points = || json!([point("a", [0.0, 0.0]), point("b", [3.0, 0.0]), point("c", [7.0, 0.0])]);
    let taut = ["pa fix a", "pc fix c", "ab distance a b 3", "bc distance b c 4"];
    assert_eq!(report(&valid(points(), &taut)).summary, "Fully defined");
    let twice = report(&valid(points(), &[&taut[..], &["again distance a b 3"]].concat()));
    assert_eq!(twice.summary, "Over-defined: 0 degrees of freedom; 1 redundant constraint");
    let loose = report(&valid(points(), &["ab distance a b 3", "bc distance b c 4", "ac distance a c 7"]));
    assert_eq!((loose.dof, loose.generic_dof, loose.diagnostics.len()), (3, Some(3), 0));
}

#[test]
fn a_triangle_that_is_drawn_flat_is_still_solved() {
    let points = json!([point("a", [0.0, 0.0]), point("b", [3.0, 0.0]), point("c", [7.0, 0.0])]);
    let found = report(&valid(points, &["ab distance a b 3", "bc distance b c 4", "ac distance a c 5"]));
    assert_eq!(found.summary, "Under-defined: 3 degrees of freedom");
}

#[test]
fn three_equal_parallel_cranks_move_though_the_count_says_not() {
    let cranks = (0..3).map(|n| {
        line(&format!("c{n}"), [f64::from(n), f64::from(n % 2)], [f64::from(n) + 3.0, f64::from(n % 2) + 4.0])
    });
    let mut constraints = vec!["d distance c0.end c2.end 2".to_owned()];
    constraints.extend((0..2).map(|n| format!("d{n} distance c{n}.end c{}.end {}", n + 1, 2_f64.sqrt())));
    constraints.extend((0..3).flat_map(|n| [format!("f{n} fix c{n}.start"), format!("l{n} length c{n} 5")]));
    let found = report(&valid(cranks.collect(), &constraints));
    assert_eq!((found.dof, found.generic_dof, found.count(Code::SpecialPosition)), (1, Some(0), 1));
}

#[test]
fn a_fix_is_never_redundant() {
    assert_eq!(report(&rectangle(&["f fix right", "width length bottom 40"])).summary, "Fully defined");
}

#[test]
fn unknown_geometry_is_never_called_sound() {
    let elements = || json!([point("p", [1.0, 2.0]), {"id": "edge", "kind": "unknown"}]);
    let held = report(&valid(elements(), &["c coincident p edge.start"]));
    assert_eq!((held.state, held.dof, held.count(Code::Assumed)), (SketchState::Unchecked, 0, 1));
    let lacking = report(&valid(elements(), &["c point-on p edge", "x distance-x p 1"]));
    assert_eq!(lacking.summary, "Not fully checked: at most 1 degree of freedom; something is left out");
}
