use super::*;
use crate::formats::read_text;

#[test]
fn nesting_is_read_to_the_limit_and_refused_past_it() {
    let nested = |depth: usize| {
        format!("<mujoco><worldbody>{}{}</worldbody></mujoco>", "<body>".repeat(depth - 2), "</body>".repeat(depth - 2))
    };
    assert_eq!(import(nested(10_000)).bodies.len(), 9_999);
    assert!(refusal(nested(10_001)).ends_with("XML is nested past the limit of 10000 (--max-xml-depth)"));

    let models = format!("<sdf>{}<link name='l'/>{}</sdf>", "<model name='m'>".repeat(9_998), "</model>".repeat(9_998));
    let link = &import(models).bodies[0].id;
    assert!(link.starts_with('…') && link.ends_with("m::l"));
}

#[test]
fn entities_are_refused() {
    let text = r#"<!DOCTYPE robot [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><robot><link name="&b;"/></robot>"#;
    assert!(refusal(text).starts_with("line 1, column 1: XML entities are not expanded"));
}

#[test]
fn the_slips_that_robot_tools_forgive_are_forgiven() {
    let text = "\u{feff}\n<!-- a -- b -->\n<?xml version='1.0'?><robot>R&D<link name='Tür &amp; Tor' a:b='&'/></robot>";
    let source = read_text("", text, &Options::default()).unwrap();
    assert!(text[source.map.body("Tür & Tor").unwrap().name].starts_with("<link"));
}

#[test]
fn half_typed_text_gets_its_error_in_place() {
    assert_eq!(refusal("<robot>\n<link name='a'>"), "line 2, column 1: <link> is never closed");
    for text in [
        "<robot>\n<link name='a'\n</robot>",
        "<robot>\n<link name=/></robot>",
        "<robot>\n<link name='a/>",
        "<robot>\n</link>",
    ] {
        let error = read_text("", text, &Options::default()).unwrap_err();
        assert_eq!((error.position(), error.foreign), (Some((2, 1)), false), "{error}");
    }
}

#[test]
fn other_xml_is_foreign() {
    for text in ["<html><body>", "<robot><suite/></robot>", "<mujocoinclude><body/></mujocoinclude>", "text <robot/>"] {
        assert!(read_text("a.xml", text, &Options::default()).unwrap_err().foreign, "{text}");
    }
}
