//! The task behind a buffer: it reads the newest draft, edits the live document to match, and publishes the verdict.

use std::{path::Path, sync::Arc};

use tokio::sync::watch;

use super::buffer::Draft;
use super::peer::Peer;
use super::{diagnostics, off_runtime, progress};
use crate::design::Design;
use crate::formats::{self, Options, ReadError, Source, Span};
use crate::server::document::{Document, Verdict};
use crate::server::fault::Fault;

/// What came of one draft.
#[derive(Clone)]
pub(super) enum Finding {
    /// It is some other program's file.
    Foreign,
    Refused {
        cause: String,
        span: Option<Span>,
    },
    Analysed(Arc<Findings>),
}

pub(super) struct Findings {
    pub(super) source: Source<'static>,
    pub(super) verdict: Verdict,
}

pub(super) struct Analyst {
    peer: Arc<Peer>,
    /// The last design that was valid. It outlives broken drafts, so that mending one is a small edit too.
    document: Option<Arc<Document>>,
    /// Whether any draft was ours. Then one that is past recognition is broken, not foreign.
    is_ours: bool,
}

impl Analyst {
    pub(super) fn new(peer: Arc<Peer>) -> Self {
        Self { peer, document: None, is_ours: false }
    }

    /// Drafts that are replaced before their turn, or while they are analysed, get no finding.
    pub(super) async fn follow(
        mut self,
        mut drafts: watch::Receiver<Draft>,
        found: watch::Sender<Option<(Draft, Finding)>>,
    ) {
        drafts.mark_changed();
        while drafts.changed().await.is_ok() {
            let draft = drafts.borrow_and_update().clone();
            let Some(finding) = self.examine(&draft, drafts.clone()).await else { continue };
            found.send_replace(Some((draft.clone(), finding.clone())));
            diagnostics::publish(&self.peer, draft, finding).await;
        }
    }

    async fn examine(&mut self, draft: &Draft, mut newer: watch::Receiver<Draft>) -> Option<Finding> {
        let (peer, reading) = (self.peer.clone(), draft.clone());
        let (source, design) = match off_runtime(move || read(&peer, &reading)).await {
            Ok(Ok(read)) => read,
            Ok(Err(ReadError { foreign: true, .. })) if !self.is_ours => return Some(Finding::Foreign),
            Ok(Err(ReadError { message, span, .. })) => return Some(self.refuse(message, span)),
            Err(fault) => return Some(self.refuse(fault.to_string(), None)),
        };
        self.is_ours = true;
        let (document, revision) = match self.update(design).await {
            Ok(updated) => updated,
            Err(Fault::Invalid(invalid)) => return Some(self.refuse(invalid.to_string(), source.map.locate(&invalid))),
            Err(fault) => return Some(self.refuse(fault.to_string(), None)),
        };
        let verdict = progress::while_waiting(&self.peer, &document, async {
            tokio::select! {
                biased;
                verdict = document.verdict(revision) => verdict,
                Ok(()) = newer.changed() => None,
            }
        });
        Some(Finding::Analysed(Arc::new(Findings { source, verdict: verdict.await? })))
    }

    fn refuse(&mut self, cause: String, span: Option<Span>) -> Finding {
        self.is_ours = true;
        Finding::Refused { cause, span }
    }

    async fn update(&mut self, design: Design) -> Result<(Arc<Document>, u64), Fault> {
        let (host, document) = (self.peer.host.clone(), self.document.clone());
        let (document, revision) = off_runtime(move || match document {
            Some(document) => host.runtime.block_on(document.replace(design)).map(|revision| (document, revision)),
            None => Ok((Document::open(&host, design)?, 0)),
        })
        .await??;
        Ok((self.document.insert(document).clone(), revision))
    }
}

/// The source for requests to look into, and a copy of its design for the live document.
fn read(peer: &Peer, draft: &Draft) -> Result<(Source<'static>, Design), ReadError> {
    let is_file = draft.uri.scheme().as_str().eq_ignore_ascii_case("file");
    let path = draft.uri.to_file_path().filter(|_| peer.is_local && is_file);
    let options = Options { directory: path.as_deref().and_then(Path::parent), ..peer.host.reading };
    let Source { design, format, map, linked } = formats::read_text(draft.name(), &draft.text.content, &options)?;
    Ok((Source { design: design.clone(), format, map: map.into_owned(), linked }, design))
}
