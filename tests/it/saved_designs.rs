//! Designs saved in format version 1, which every later release must open whole. Never edit these files: add others.

use serde_json::Value;

#[track_caller]
fn opens_whole(text: &str, dof: usize) {
    let design = isostat::Design::from_json(text).unwrap();
    assert_eq!(serde_json::to_value(&design).unwrap(), serde_json::from_str::<Value>(text).unwrap());
    let report = serde_json::to_value(isostat::check(&design).unwrap()).unwrap();
    assert_eq!(report["dof"], dof);
    assert!(report["placed"].is_null() || report["placed"]["state"] == "assembled", "{}", report["summary"]);
}

#[test]
fn version_1_designs_open_whole() {
    opens_whole(include_str!("version-1/spatial.isostat.json"), 115);
    opens_whole(include_str!("version-1/planar.isostat.json"), 21);
    opens_whole(include_str!("version-1/abstract.isostat.json"), 1);
}
