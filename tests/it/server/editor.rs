//! The language server, as an editor uses it.

use std::fs;

use serde_json::{Value, json};

use super::{
    assert_refused, chain,
    client::{Client, capabilities},
    file::{File, each},
    process::Server,
};
use crate::command_line::DOOR;

const DESIGN: &str = "file:///doors/T%C3%BCr.isostat.json";

const ARM: &str = r#"<robot name="arm">
  <link name="base"/>
  <link name="arm"/>
  <joint name="elbow" type="continuous"><parent link="base"/><child link="arm"/><axis xyz="0 0 1"/></joint>
</robot>"#;

#[test]
fn a_warning_sits_on_its_constraint_and_follows_the_text() {
    let mut server = Server::start(&[]);
    for mut client in server.clients() {
        let mut file =
            File::open(&mut client, DESIGN, &DOOR.replace(r#"{"id": "upper""#, r#"/* 🔩é */ {"id": "upper""#));
        let warning = file.diagnostics().remove(0);
        assert_eq!((&warning["code"], &warning["severity"]), (&json!("over-defined"), &json!(2)));
        assert_eq!(warning["range"], file.range(r#""upper""#));
        let lower = json!({"uri": DESIGN, "range": file.range(r#""lower""#)});
        assert_eq!(warning["relatedInformation"], json!([{"location": lower, "message": "'lower' is repeated"}]));

        file.retype("[0, 0, 18]", "[0, 0, 19]");
        assert_eq!(file.codes(), ["conflict"]);
        file.retype(r#""upper","#, r#""upper", "suppressed": true,"#);
        assert_eq!(file.codes(), [""; 0]);
    }
}

#[test]
fn half_typed_text_is_an_error_in_place_until_it_is_mended_or_closed() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let mut file = File::open(&mut client, "file:///door.json", DOOR);
    file.retype(r#""door"]"#, r#""dor"]"#);
    let error = file.diagnostics().remove(0);
    assert_eq!((&error["severity"], &error["range"]), (&json!(1), &file.range(r#""dor""#)));
    assert_eq!(file.ask("hover", "lower"), Value::Null, "nothing is said from an older text");

    file.retype(r#""dor"]"#, r#""door"]"#);
    for typed in ["[0, 0, 18],", "[0, 0, ", "[0, 0, 1"] {
        file.retype("[0, 0, 18]", typed);
        assert_eq!(file.diagnostics()[0]["range"]["start"]["line"], 8);
        assert_eq!(file.codes(), ["invalid"]);
        file.retype(&file.text.clone(), DOOR);
    }
    assert_eq!(file.codes()[0], "over-defined");
    file.retype(DOOR, "");
    assert_eq!(file.codes(), ["invalid"], "it was a design, though neither its name nor its text says so now");

    file.client.notify("textDocument/didClose", json!({"textDocument": {"uri": file.uri}}));
    assert!(file.published(Value::Null).is_empty());
}

#[test]
fn a_burst_of_typing_ends_with_the_diagnostics_of_the_last_version() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let mut file = File::open(&mut client, DESIGN, DOOR);
    for height in 18..80 {
        file.retype(&format!("[0, 0, {height}]"), &format!("[0, 0, {}]", height + 1));
    }
    assert!(file.diagnostics()[0]["message"].as_str().unwrap().contains("62"));
    let published = json!(client.heard_of("textDocument/publishDiagnostics"));
    assert!(each(&published, "/version").is_sorted_by_key(|version| version.as_i64()));
}

#[test]
fn a_list_that_is_cut_says_so() {
    let mut server = Server::start(&[]);
    let diagnostics = File::open(&mut server.stdio(), DESIGN, &chain(1_005).to_string()).diagnostics();
    let last = diagnostics.last().unwrap();
    assert_eq!((diagnostics.len(), &last["code"], &last["severity"]), (1_001, &json!("truncated"), &json!(2)));
    assert!(last["message"].as_str().unwrap().starts_with("5 more"), "{last}");
}

#[test]
fn files_of_other_programs_are_left_alone() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    for (uri, text) in
        [("file:///pom.xml", r#"<project id="a"><version>"#), ("file:///package.json", r#"{"version": "a", "#)]
    {
        let mut file = File::open(&mut client, uri, text);
        for method in ["hover", "completion", "documentSymbol", "codeAction", "inlayHint", "rename"] {
            assert_eq!(file.ask(method, "version"), Value::Null, "{method}");
        }
    }
    assert!(client.heard.is_empty(), "{:?}", client.heard);
}

#[test]
fn every_fix_is_a_small_edit_that_keeps_comments_and_clears_the_warning() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let commented = DOOR.replace("]}]},\n", "]}]}, // at the floor\n");
    let mut file = File::open(&mut client, DESIGN, &commented);
    let actions = file.ask("codeAction", r#""upper""#);
    let titles: Vec<_> = actions.as_array().unwrap().iter().map(|action| action["title"].as_str().unwrap()).collect();
    assert!(titles[0].starts_with("Remove hinge 'upper'") && titles.len() > 4, "{titles:?}");
    assert!(titles[titles.len() - 1].starts_with("Change the whole assembly: 1 change takes away all 5"), "{titles:?}");
    for action in actions.as_array().unwrap() {
        let edits = &action["edit"]["changes"][DESIGN];
        assert!(each(edits, "/newText").iter().all(|text| text.as_str().unwrap().len() < 150), "{edits}");
        file.apply(edits);
        let codes = file.codes();
        let is_whole_cure = action["title"].as_str().unwrap().contains("nothing repeated");
        assert!(!codes.iter().any(|code| code == "invalid" || code == "conflict"), "{}", file.text);
        assert!(!is_whole_cure || codes.is_empty(), "{codes:?} {}", file.text);
        assert!(file.text.contains("// at the floor\n"), "{}", file.text);
        file.retype(&file.text.clone(), &commented);
    }
    assert_eq!(file.ask("codeAction", "dimension"), json!([]));
}

#[test]
fn a_loose_part_is_offered_the_mates_that_would_hold_it() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let mut file = File::open(&mut client, DESIGN, &DOOR.replace(r#""kind""#, r#""suppressed": true, "kind""#));
    assert_eq!(file.codes(), ["floating"]);
    let actions = file.ask("codeAction", r#""id": "door""#);
    assert_eq!(actions[0]["title"], "Unsuppress hinge 'lower': that removes 5 degrees of freedom.");
    file.apply(&actions[0]["edit"]["changes"][DESIGN]);
    assert_eq!(file.codes(), [""; 0]);
}

#[test]
fn ids_can_be_followed_completed_and_renamed() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let mut file = File::open(&mut client, DESIGN, DOOR);
    assert_eq!(file.ask("definition", r#"door"]"#), json!([{"uri": DESIGN, "range": file.range("door")}]));
    assert_eq!(each(&file.ask("references", "door"), "/range/start/line"), [3, 5, 7]);
    assert_eq!(each(&file.ask("documentSymbol", ""), "/name"), ["frame", "door", "lower", "upper"]);
    assert_eq!(each(&file.ask("completion", r#"door"]"#)["items"], "/label"), ["frame", "door"]);
    assert!(each(&file.ask("completion", "revolute")["items"], "/label").contains(&&json!("pin-slot")));

    assert_eq!(file.ask("prepareRename", "door")["range"], file.range("door"));
    let renaming = file.ask("rename", "door");
    file.apply(&renaming["changes"][DESIGN]);
    assert_eq!(file.text, DOOR.replace("door", "leaf"));
    assert_refused(&file.client.refused("textDocument/rename", file.at("frame")), -32602, "already called 'leaf'");
}

#[test]
fn hover_and_hints_say_what_moves_and_what_is_removed() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    let mut design = File::open(&mut client, DESIGN, DOOR);
    assert!(design.hover("[0, 0, 18]").starts_with("Hinge 'upper' removes no freedom"));
    assert!(design.hover(r#"door"]"#).contains("turns about the axis along Z"));
    let hints = design.ask("inlayHint", DOOR);
    assert_eq!(each(&hints, "/label")[1..], ["1 freedom, moving no other part", "removes 5", "removes none"]);
    assert_eq!(hints[3]["position"], design.range(r#""upper""#)["end"]);

    let mut robot = File::open(&mut client, "file:///arm.urdf", ARM);
    assert!(robot.hover("elbow").contains("removes 5 degrees of freedom"));
    assert!(robot.hover(r#"<link name="arm""#).contains("turns about the axis along Z"));
    robot.retype("</robot>", "</rob");
    assert_eq!(robot.codes(), ["invalid"]);
}

#[test]
fn an_editor_that_asks_gets_the_status_and_edits_for_one_version() {
    let server = Server::start(&[]);
    let mut client = server.stranger();
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    client.call("initialize", json!({"capabilities": capabilities, "initializationOptions": {"status": true}}));
    let mut file = File::open(&mut client, DESIGN, DOOR);
    assert_eq!(file.ask("rename", "door")["documentChanges"][0]["textDocument"], json!({"uri": DESIGN, "version": 1}));
    while client.heard_of("isostat/status").is_empty() {
        client.receive().unwrap();
    }
    let status = client.heard_of("isostat/status").remove(0);
    assert_eq!((&status["dof"], &status["severity"], &status["version"]), (&json!(1), &json!("warning"), &json!(1)));
}

#[cfg(unix)]
#[test]
fn linked_files_are_followed_for_the_local_user_alone() {
    let folder = tempfile::tempdir().unwrap();
    let link = |joint| {
        fs::write(folder.path().join("arm.xml"), format!(r#"<mujoco><body name="arm">{joint}</body></mujoco>"#))
    };
    link("<joint/>").unwrap();
    let uri = format!("file://{}/scene.xml", folder.path().display());
    let scene = r#"<mujoco><worldbody><include file="arm.xml"/></worldbody></mujoco>"#;
    let mut server = Server::start(&[]);
    assert_eq!(File::open(&mut server.tcp(), &uri, scene).codes(), ["not-modelled"]);

    let mut client = server.stdio();
    let mut file = File::open(&mut client, &uri, scene);
    assert_eq!(file.codes(), [""; 0]);
    link("<joint/><joint/>").unwrap();
    file.client.heard.clear();
    file.client.notify("textDocument/didSave", json!({"textDocument": {"uri": uri.replace("scene", "arm")}}));
    assert_eq!(file.codes(), ["not-modelled"]);
}

#[test]
fn a_file_past_a_limit_says_which() {
    for (flag, most) in [("--max-documents", "1"), ("--max-file-size", "700"), ("--max-total-rows", "15")] {
        let server = Server::start(&[flag, most]);
        let mut client = server.tcp();
        assert_eq!(File::open(&mut client, DESIGN, DOOR).codes()[0], "over-defined");
        let refusal = File::open(&mut client, "file:///second.isostat.json", DOOR).diagnostics().remove(0);
        assert!(refusal["message"].as_str().unwrap().contains(flag), "{refusal}");
    }
}

#[test]
fn json_is_told_by_the_types_of_its_values_too() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    for text in [
        r#"{"version": "1.2.0", "constraints": {"python": ">=3.10"}}"#,
        r#"{"version": 1, "constraints": ["python>=3.10"]}"#,
        r#"{"version": 2, "dimension": 1536}"#,
        r#"{"version": "1.0", "bodies": [{"name": "Earth"}]}"#,
        r#"{"frame": "oak", "dimension": 3}"#,
        r#"{"$schema": "file:///isostat/node_modules/x/schema.json"}"#,
    ] {
        assert_eq!(File::open(&mut client, "file:///a.json", text).ask("documentSymbol", ""), Value::Null, "{text}");
    }
    for (index, text) in [
        r#"{"version": 1, "dimension": "#,
        r#"{"version": 1, "bodies": [{"i"#,
        r#"{"frame": [1, 2], "constraints": ["#,
        r#"{"version": "1", "dimension": 3, "bodies": []}"#,
        r#"{"$schema": "../isostat/protocol/design.schema.json"}"#,
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(File::open(&mut client, &format!("file:///{index}.json"), text).codes(), ["invalid"], "{text}");
    }
}

#[test]
fn a_uri_that_is_not_escaped_works_and_comes_back_as_it_was_spelt() {
    let server = Server::start(&[]);
    let mut client = server.stranger();
    let folders = json!([{"uri": "file:///[old]", "name": "old"}]);
    client.call(
        "initialize",
        json!({"capabilities": capabilities(), "rootUri": "file:///[old]", "workspaceFolders": folders}),
    );
    for uri in ["file:///[old]/door.json", "file:///Tür.json", r#"file:///c%3A/my "100%" #1.json"#] {
        let mut file = File::open(&mut client, uri, DOOR);
        let diagnostics = file.diagnostics();
        assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["uri"], uri);
        let mut params = file.at(r#""upper""#);
        params["context"]["diagnostics"] = json!(diagnostics);
        let actions = file.client.call("textDocument/codeAction", params);
        file.apply(&actions[0]["edit"]["changes"][uri]);
        assert_eq!(file.codes(), [""; 0]);
    }
}

#[test]
fn a_notification_that_cannot_be_read_is_logged() {
    let mut server = Server::start(&[]);
    let mut client = server.stdio();
    for (method, params, words) in [
        ("didOpen", json!({"textDocument": {"uri": "no scheme"}}), "didOpen: textDocument.uri: "),
        ("didChange", json!({"textDocument": {"uri": DESIGN, "version": null}}), "didChange: textDocument.version: "),
        ("didSave", json!({}), "didSave: the key 'textDocument' is missing"),
        ("didClose", json!(null), "didClose: "),
    ] {
        client.notify(&format!("textDocument/{method}"), params);
        let logged = client.receive().unwrap();
        assert_eq!(logged["method"], "window/logMessage");
        assert!(logged["params"]["message"].as_str().unwrap().contains(words), "{logged}");
    }
}

#[test]
fn the_last_diagnostics_are_published_before_the_server_ends() {
    let mut endings: Vec<fn(&Server, &mut Client)> = vec![|_, client| client.end_input()];
    #[cfg(unix)]
    endings.push(|server, _| server.terminate());
    for end in endings {
        let mut server = Server::start(&["--drain-timeout", "100"]);
        let mut client = server.stdio();
        File::open(&mut client, "file:///chain.json", &chain(2000).to_string());
        File::open(&mut client, DESIGN, DOOR).retype("[0, 0, 18]", "[0, 0, 19]");
        // The server has then read all of the above.
        client.call("server/ping", json!({}));
        end(&server, &mut client);
        client.await_end();
        let published = client.heard_of("textDocument/publishDiagnostics");
        let last = |uri: &str| &published.iter().rfind(|p| p["uri"] == uri).expect(uri)["diagnostics"][0]["code"];
        assert_eq!([last("file:///chain.json"), last(DESIGN)], ["over-defined", "conflict"]);
        assert_eq!(server.finish().0, Some(0));
    }
}
