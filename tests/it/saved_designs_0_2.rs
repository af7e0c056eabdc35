//! Designs with each key and word that version 0.2 added, which every later release must open. Never edit these files:
//! add others.

use serde_json::{Value, json};

#[test]
fn machines_open_whole() {
    let machine = include_str!("release-0.2/machine.isostat.json");
    for (text, dof) in [(machine, 9), (include_str!("release-0.2/planar.isostat.json"), 1)] {
        let design = isostat::Design::from_json(text).unwrap();
        assert_eq!(json!(design), serde_json::from_str::<Value>(text).unwrap());
        let report = isostat::check(&design).unwrap();
        assert_eq!((report.dof(), report.placed().unwrap().state()), (dof, isostat::State::Assembled));
    }
}

#[test]
fn the_words_of_cad_programs_keep_their_meanings() {
    let design = isostat::Design::from_json(include_str!("release-0.2/words.isostat.json")).unwrap();
    let kinds = "plane-plane-coincidence point-plane-distance line-line-parallel plane-plane-perpendicular \
        line-line-angle line-line-coincidence line-plane-distance plane-plane-coincidence \
        fixed fixed revolute slider ball";
    let name = |kind| json!(isostat::Constraint::between("c", kind, ["a", "b"]))["kind"].clone();
    let found = Vec::from_iter(design.constraints().map(|constraint| name(constraint.kind())));
    assert_eq!(found, Vec::from_iter(kinds.split(' ')));
    let report = isostat::check(&design).unwrap();
    assert_eq!((report.dof(), report.placed().unwrap().state()), (36, isostat::State::Assembled));
}
