//! All that the server knows. One thread owns it and makes every change.

use std::path::PathBuf;
use std::sync::Arc;

use graphlet_analysis::Analysis;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh, WorkspaceDiagnosticRefresh,
};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::diagnostics::Published;
use super::documents::{Document, Documents, path_of};
use super::outbox::Outbox;
use super::queue::Queue;
use super::run::{Marks, Runs};
use super::settings::Settings;
use super::workspace::Workspace;

pub(super) struct State {
    pub(super) analysis: Analysis,
    pub(super) documents: Arc<Documents>,
    pub(super) settings: Arc<Settings>,
    pub(super) workspace: Workspace,
    pub(super) published: Published,
    pub(super) runs: Runs,
    pub(super) queue: Queue,
    pub(super) outbox: Outbox,
    /// How often the user has typed.
    pub(super) edits: u64,
    /// The document that the user is working in, which is checked first.
    pub(super) focus: Option<PathBuf>,
}

impl State {
    pub(super) fn new(queue: Queue, outbox: Outbox) -> Self {
        let workspace = Workspace::new(&queue);
        Self {
            analysis: Analysis::new(workspace.source()),
            documents: Arc::default(),
            settings: Arc::default(),
            workspace,
            published: Published::default(),
            runs: Runs::default(),
            queue,
            outbox,
            edits: 0,
            focus: None,
        }
    }

    pub(super) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let Some(path) = path_of(&uri) else { return };
        self.store(path.clone(), Document { uri, version, text: text.into() });
        self.index_opened(&path);
    }

    pub(super) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = path_of(&params.text_document.uri) else { return };
        let Some(mut document) = self.documents.get(&path).cloned() else { return };
        document.version = params.text_document.version;
        params.content_changes.into_iter().for_each(|change| document.apply(change));
        self.edits += 1;
        self.show_marks(Marks::default());
        self.store(path, document);
    }

    fn store(&mut self, path: PathBuf, document: Document) {
        self.analysis.set_file(&path, &document.text);
        Arc::make_mut(&mut self.documents).insert(path.clone(), document);
        self.focus = Some(path);
        self.published.invalidate();
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some(path) = path_of(uri) else { return };
        Arc::make_mut(&mut self.documents).remove(&path);
        self.analysis.reload(&path);
        self.share_index();
        self.refresh_client();
    }

    /// Brings up to date all that the client shows, after a change that it did not see.
    pub(super) fn refresh_client(&mut self) {
        self.published.invalidate();
        let supports =
            |feature| self.settings.supports(&format!("/workspace/{feature}/refreshSupport"));
        if self.settings.pulls_diagnostics() && supports("diagnostic") {
            self.outbox.request::<WorkspaceDiagnosticRefresh>(());
        }
        if supports("semanticTokens") {
            self.outbox.request::<SemanticTokensRefresh>(());
        }
        if supports("inlayHint") {
            self.outbox.request::<InlayHintRefreshRequest>(());
        }
        if supports("codeLens") {
            self.outbox.request::<CodeLensRefresh>(());
        }
    }

    /// Called whenever the queue is empty.
    pub(super) fn settle(&mut self) {
        self.check_if_invalid();
    }
}
