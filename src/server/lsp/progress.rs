//! `$/progress` for an analysis that turns out to be long.

use std::{future::pending, time::Duration};

use tokio::time::sleep;
use tower_lsp_server::ls_types::ProgressToken;

use super::peer::Peer;
use crate::server::document::Document;

const PATIENCE: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(250);

/// The result never waits for the editor to agree to show progress.
pub(super) async fn while_waiting<T>(peer: &Peer, document: &Document, result: impl Future<Output = T>) -> T {
    let Peer { client, .. } = peer;
    let agreed = async {
        sleep(PATIENCE).await;
        let token = ProgressToken::String(format!("isostat/{}", client.next_request_id()));
        match peer.wishes().progress && client.create_work_done_progress(token.clone()).await.is_ok() {
            true => token,
            false => pending().await,
        }
    };
    tokio::pin!(result);
    let token = tokio::select! {
        result = &mut result => return result,
        token = agreed => token,
    };
    let bar = client.progress(token, "Analysing").with_percentage(0).begin().await;
    loop {
        if let Ok(result) = tokio::time::timeout(INTERVAL, &mut result).await {
            bar.finish().await;
            return result;
        }
        let (done, total) = document.progress();
        bar.report((100 * done / total.max(1)).min(100) as u32).await;
    }
}
