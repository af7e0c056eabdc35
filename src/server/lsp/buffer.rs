//! A file that is open in the editor. Typing only replaces its draft; a task follows with the analysis.

use std::sync::Arc;

use tokio::{sync::watch, task::JoinHandle};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::analyst::{Analyst, Finding, Findings};
use super::peer::Peer;
use super::text::Text;

/// One version of an open file.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) text: Arc<Text>,
}

impl Draft {
    /// What the formats go by when the content does not tell.
    pub(super) fn name(&self) -> &str {
        self.uri.path().as_str()
    }

    /// Versions are the editor's to choose, so they do not tell drafts apart.
    fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text)
    }
}

/// Dropping it ends the analysis.
pub(super) struct Buffer {
    drafts: watch::Sender<Draft>,
    findings: watch::Receiver<Option<(Draft, Finding)>>,
    analyst: JoinHandle<()>,
}

impl Buffer {
    pub(super) fn open(peer: Arc<Peer>, draft: Draft) -> Self {
        let (drafts, (found, findings)) = (watch::Sender::new(draft), watch::channel(None));
        let analyst = tokio::spawn(Analyst::new(peer).follow(drafts.subscribe(), found));
        Self { drafts, findings, analyst }
    }

    pub(super) fn draft(&self) -> Draft {
        self.drafts.borrow().clone()
    }

    pub(super) fn revise(&self, draft: Draft) {
        self.drafts.send_replace(draft);
    }

    /// Reads the same text again if other files, one of which has been saved, could have a say in it.
    pub(super) fn reread_links(&self) {
        let may_link = match &*self.findings.borrow() {
            Some((_, Finding::Foreign)) => false,
            Some((_, Finding::Analysed(findings))) => !findings.source.format.is_design(),
            Some((_, Finding::Refused { .. })) | None => true,
        };
        if may_link {
            self.drafts.send_modify(|_| {});
        }
    }

    /// Waits for the analysis of the draft as it is now. There is none of a draft that is refused, or not ours.
    pub(super) fn analysed(&self) -> impl Future<Output = Result<Option<(Draft, Arc<Findings>)>>> + use<> {
        let (draft, mut drafts, mut findings) = (self.draft(), self.drafts.subscribe(), self.findings.clone());
        async move {
            let finding = tokio::select! {
                biased;
                Ok(found) = findings.wait_for(|found| found.as_ref().is_some_and(|(of, _)| of.is(&draft))) => found.clone(),
                _ = drafts.wait_for(|newest| !newest.is(&draft)) => return Err(Error::content_modified()),
            };
            Ok(match finding {
                Some((draft, Finding::Analysed(findings))) => Some((draft, findings)),
                _ => None,
            })
        }
    }

    /// Waits until the diagnostics of the draft as it is now are published.
    pub(super) async fn finish(mut self) {
        // The analyst ends when it has seen the last draft of a sender that is gone.
        self.drafts = watch::Sender::new(self.draft());
        let _ = (&mut self.analyst).await;
    }

    /// Once this returns, nothing more is published for the buffer.
    pub(super) async fn close(mut self) {
        self.analyst.abort();
        // It can only say that the task was aborted.
        let _ = (&mut self.analyst).await;
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.analyst.abort();
    }
}
