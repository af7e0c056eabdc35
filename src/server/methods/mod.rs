//! The native methods. Each is listed once, here, for every transport and for the OpenRPC document.

mod documents;
mod edits;
mod input;
mod openrpc;
mod progress;
mod reads;
mod table;

use std::sync::{Arc, LazyLock};

use jsonrpsee::Methods;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{connection::Call, fault::Fault};
use table::{List, Module};

fn list(to: &mut impl List) {
    to.add("design/open", documents::open);
    to.add("design/join", documents::join);
    to.add("design/close", documents::close);
    to.add("design/addConstraint", edits::add_constraint);
    to.add("design/removeConstraint", edits::remove_constraint);
    to.add("design/edit", edits::edit);
    to.add("design/replace", edits::replace);
    to.add("design/probe", reads::probe);
    to.add("design/report", reads::report);
    to.add("design/export", reads::export);
    to.add("design/circuits", reads::circuits);
    to.add("design/factors", reads::factors);
    to.add("design/pebbles", reads::pebbles);
    to.add("design/extract", reads::extract);
    to.add("design/explain", reads::explain);
    to.add("design/motions", reads::motions);
    to.add("design/check", reads::check);
    to.add("server/ping", ping);
    to.add("rpc.discover", discover);
}

pub(super) fn table() -> Methods {
    let mut module = Module::new();
    list(&mut module);
    #[cfg(debug_assertions)]
    module.register("debug/trap", documents::trap);
    module.into()
}

/// An object with no keys.
#[derive(Serialize, JsonSchema)]
struct Empty {}

/// Does nothing, to show that the server answers.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Ping {}

async fn ping(_: Arc<Call>, _: Ping) -> Result<Empty, Fault> {
    Ok(Empty {})
}

/// Describes the protocol, as an OpenRPC document.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Discover {}

async fn discover(call: Arc<Call>, _: Discover) -> Result<&'static Value, Fault> {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(openrpc::document);
    call.go_heavy().await;
    call.start_reading().await?;
    Ok(&DOCUMENT)
}
