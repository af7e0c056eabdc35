use serde_json::{from_value, json, to_value};

use super::{constraint, line, rectangle, report, valid};
use crate::{design::Limits, progress::Monitor};

#[test]
fn each_fix_does_what_it_says() {
    let sketch = rectangle(&["width length bottom 40", "height length left 30", "wrong length top 50"]);
    let fixes = sketch.advice(&report(&sketch), &Monitor::default()).unwrap().fixes;
    let told: Vec<_> = fixes.iter().take(2).map(|fix| format!("{}: {}", fix.title, fix.summary)).collect();
    let expected = [
        "Make length 'wrong' a reference: Fully defined",
        "Set length 'wrong' to 40: Over-defined: 0 degrees of freedom; 1 redundant constraint",
    ];
    assert_eq!(told, expected);
    assert_eq!(report(&sketch.edited(&fixes[0].edits, &Limits::NONE).unwrap()).measured[0].value, 40.0);
}

#[test]
fn nothing_is_offered_that_collapses_a_slot() {
    let arc = |id, x: f64, y: f64| json!({"id": id, "kind": "arc", "centre": [x, 0], "start": [x, y], "end": [x, -y]});
    let (bottom, top) = (line("bottom", [0.0, -10.0], [50.0, -10.0]), line("top", [50.0, 10.0], [0.0, 10.0]));
    let constraints = [
        "t1 tangent bottom.end right.start",
        "t2 tangent right.end top.start",
        "t3 tangent top.end left.start",
        "t4 tangent left.end bottom.start",
        "pin coincident left.centre origin",
        "level horizontal bottom",
        "same equal left right",
        "r radius left 10",
        "span distance left.centre right.centre 50",
        "stray vertical top",
    ];
    let slot = valid(json!([bottom, arc("right", 50.0, -10.0), top, arc("left", 0.0, 10.0)]), &constraints);
    let found = report(&slot);
    assert!(found.diagnostics[0].culprits.iter().all(|culprit| culprit.id != "span"), "{found:?}");
    let fixes = slot.advice(&found, &Monitor::default()).unwrap().fixes;
    assert_eq!(fixes[0].title, "Remove vertical 'stray'");
    assert!(fixes.iter().all(|fix| !fix.title.contains("'span'")), "{fixes:?}");
}

#[test]
fn a_rectangle_is_finished_by_two_lengths() {
    let sketch = rectangle(&[]);
    let finish = sketch.advice(&report(&sketch), &Monitor::default()).unwrap().finish;
    assert_eq!(
        to_value(finish).unwrap(),
        json!(["finish1 length bottom 40", "finish2 length right 30"].map(constraint))
    );
}

#[test]
fn a_probe_tells_the_three_effects_apart() {
    let sketch = rectangle(&["width length bottom 40"]);
    for (text, effect, measures) in [
        ("n length left 20", "defining", 30.0),
        ("n length top 40", "redundant", 40.0),
        ("n length top 41", "conflicting", 40.0),
    ] {
        let probe = sketch.probe(from_value(constraint(text)).unwrap(), &Monitor::default()).unwrap();
        assert_eq!((to_value(probe.effect).unwrap(), probe.measures), (json!(effect), Some(measures)));
    }
}

#[test]
fn a_drag_goes_as_near_as_the_constraints_allow() {
    let crank = valid(json!([line("l", [0.0, 0.0], [5.0, 0.0])]), &["p coincident l.start origin", "r length l 5"]);
    let slider = rectangle(&["width length bottom 40"]);
    for (sketch, point, to, at, reached) in [
        (&crank, "l.end", [-3.0, 4.0], [-3.0, 4.0], true),
        (&crank, "l.end", [-30.0, -40.0], [-3.0, -4.0], false),
        (&crank, "l.start", [1.0, 1.0], [0.0, 0.0], false),
        (&slider, "top.start", [70.0, 55.0], [40.0, 55.0], false),
    ] {
        let drag = sketch.drag(point, to, &Monitor::default()).unwrap();
        assert!(
            drag.finished && drag.reached == reached && (drag.at[0] - at[0]).hypot(drag.at[1] - at[1]) < 1e-2,
            "{drag:?}"
        );
    }
}
