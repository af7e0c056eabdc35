//! The language server, for editors.

use std::sync::Arc;

use tower_lsp_server::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::Result,
    ls_types::{InitializeParams, InitializeResult, ServerInfo},
};

use super::host::Host;

pub(super) struct Backend;

/// The language server of one connection. A `local` client is on the standard streams.
pub(super) fn service(_host: Arc<Host>, _local: bool) -> (LspService<Backend>, ClientSocket) {
    LspService::new(|_| Backend)
}

impl LanguageServer for Backend {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        let server_info = Some(ServerInfo { name: "isostat".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
        Ok(InitializeResult { server_info, ..InitializeResult::default() })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }
}
