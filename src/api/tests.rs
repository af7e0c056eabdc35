//! The wording of the refusals that only a Rust host meets.

use crate::{Analyser, Body, Design};

#[test]
fn a_body_is_not_explained() {
    let refusal = Analyser::new().explain(&Design::spatial().with_bodies([Body::free("screw")]), "screw").unwrap_err();
    assert_eq!(refusal.to_string(), "'screw' is a body; ask for the motions");
}

#[cfg(feature = "formats")]
#[test]
fn a_missing_file_is_named() {
    assert!(Design::from_file("absent.urdf").unwrap_err().to_string().starts_with("cannot read absent.urdf: "));
}
