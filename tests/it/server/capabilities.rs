//! An editor is sent only what it has offered to take, and may offer what the server has never heard of.

use serde_json::{Value, json};

use super::{
    chain,
    client::Client,
    file::{File, each},
    process::Server,
};
use crate::command_line::DOOR;

const DESIGN: &str = "file:///door.isostat.json";

/// A client, and what the server offers it.
fn offering(server: &Server, capabilities: Value) -> (Client, Value) {
    let mut client = server.stranger();
    let offered = client.call("initialize", json!({"capabilities": capabilities}))["capabilities"].take();
    (client, offered)
}

#[test]
fn values_from_a_later_lsp_spoil_nothing() {
    let server = Server::start(&[]);
    let mut client = server.stranger();
    let edits = json!({"documentChanges": true, "resourceOperations": ["link"], "failureHandling": "retry"});
    let text =
        json!({"hover": {"contentFormat": ["asciidoc", "plaintext"]}, "codeAction": {"codeActionLiteralSupport": {}}});
    let capabilities = json!({"workspace": {"workspaceEdit": edits}, "textDocument": text, "window": 7});
    client
        .call("initialize", json!({"capabilities": capabilities, "trace": "compact", "rootUri": "", "processId": "a"}));
    client.notify("$/setTrace", json!({"value": "compact"}));
    let mut file = File::open(&mut client, DESIGN, DOOR);
    assert_eq!(file.ask("hover", "upper")["contents"]["kind"], "plaintext");

    let mut params = file.at("upper");
    params["context"] = json!({"triggerKind": "idle", "diagnostics": [{"message": {"kind": "markdown", "value": ""}}]});
    assert!(file.client.call("textDocument/codeAction", params.clone())[0]["edit"]["documentChanges"].is_array());
    file.client.call("textDocument/completion", params);
    assert_eq!(client.heard_of("window/logMessage"), [""; 0]);
}

#[test]
fn an_editor_that_offers_nothing_gets_the_oldest_shapes() {
    let server = Server::start(&[]);
    let (mut client, offered) = offering(&server, json!({}));
    assert_eq!([&offered["renameProvider"], &offered["codeActionProvider"]], [&json!(true), &Value::Null]);
    let mut file = File::open(&mut client, DESIGN, DOOR);
    assert_eq!(file.diagnostics()[0].get("relatedInformation"), None);
    let hover = file.ask("hover", "upper");
    assert_eq!((hover["contents"].get("kind"), &hover["contents"]["language"]), (None, &json!("text")));
    assert_eq!(file.ask("codeAction", "upper"), Value::Null);
    assert!(file.ask("rename", "door")["changes"].is_object());
    for list in [file.ask("documentSymbol", ""), file.ask("completion", "revolute")["items"].take()] {
        assert!(each(&list, "/kind").iter().map(|kind| kind.as_u64().unwrap()).max().unwrap() <= 18, "{list}");
    }
}

#[test]
fn a_label_stays_text_for_an_editor_that_takes_only_markdown() {
    let server = Server::start(&[]);
    let (mut client, _) = offering(&server, json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}}));
    let text = DOOR.replace(r#""id": "upper""#, r#""id": "upper", "label": "```![a](b)""#);
    let hover = File::open(&mut client, DESIGN, &text).ask("hover", "upper");
    let value = hover["contents"]["value"].as_str().unwrap();
    assert_eq!(hover["contents"]["kind"], "markdown");
    assert!(value.starts_with("````text\n") && value.ends_with("\n````") && value.contains("```![a](b)"), "{value}");
}

#[test]
fn an_editor_without_code_action_literals_gets_fixes_as_commands() {
    let server = Server::start(&[]);
    let (mut client, offered) = offering(&server, json!({"workspace": {"applyEdit": true}}));
    let mut file = File::open(&mut client, DESIGN, DOOR);
    let command = file.ask("codeAction", "upper")[0].take();
    assert_eq!(offered["executeCommandProvider"]["commands"], json!([command["command"]]));
    file.client.call("workspace/executeCommand", command);
    file.apply(&file.client.heard_of("workspace/applyEdit")[0]["edit"]["changes"][DESIGN].clone());
    assert_eq!(file.codes(), [""; 0]);
}

#[test]
fn nothing_is_said_of_a_file_after_its_close() {
    let server = Server::start(&[]);
    let mut client = server.stranger();
    client.call("initialize", json!({"capabilities": {}, "initializationOptions": {"status": true}}));
    for links in 1..40 {
        let mut file = File::open(&mut client, DESIGN, &chain(links).to_string());
        file.retype("c0", "first");
        if links % 2 == 0 {
            file.diagnostics();
        }
        file.client.notify("textDocument/didClose", json!({"textDocument": {"uri": DESIGN}}));
        assert_eq!(file.ask("hover", "first"), Value::Null);
        assert_eq!(client.heard.last().unwrap()["params"], json!({"uri": DESIGN, "diagnostics": []}));
    }
    let heard = client.heard.len();
    server.await_metric("isostat_documents 0");
    client.call("shutdown", Value::Null);
    assert_eq!(client.heard.len(), heard);
}
