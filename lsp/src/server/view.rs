//! What a request is answered from: the analysis at one moment, in the client's terms.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use graphlet_analysis::{FileKind, FileRange, Snapshot};
use line_index::TextSize;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{Location, TextDocumentPositionParams, TextEdit, Url, WorkspaceEdit};

use super::documents::{Documents, path_of, uri_of};
use super::failure::{Answer, Failure};
use super::lines::Lines;
use super::outbox::Outbox;
use super::run::Marks;
use super::settings::Settings;
use super::state::State;

pub(crate) struct View {
    pub(super) analysis: Snapshot,
    pub(super) documents: Arc<Documents>,
    pub(super) settings: Arc<Settings>,
    pub(super) marks: Arc<Marks>,
    pub(super) outbox: Outbox,
    is_indexed: bool,
    lines: RefCell<FxHashMap<PathBuf, Lines>>,
}

/// A file that a request names.
pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) lines: Lines,
}

impl State {
    pub(super) fn view(&self) -> View {
        View {
            analysis: self.analysis.snapshot(),
            documents: self.documents.clone(),
            settings: self.settings.clone(),
            marks: self.runs.marks.clone(),
            outbox: self.outbox.clone(),
            is_indexed: self.workspace.is_indexed(),
            lines: RefCell::default(),
        }
    }
}

impl View {
    /// Holds the request back until all files of the workspace are known.
    pub(super) fn require_index(&self) -> Answer<()> {
        self.is_indexed.then_some(()).ok_or(Failure::NeedsIndex)
    }

    /// An included file means something only with the file that includes it.
    pub(super) fn require_context(&self, path: &Path) -> Answer<()> {
        match FileKind::of(path) {
            Some(FileKind::IncludedRules | FileKind::IncludedScript) => self.require_index(),
            _ => Ok(()),
        }
    }

    pub(super) fn file(&self, uri: &Url) -> Answer<Option<File>> {
        let Some(path) = path_of(uri) else { return Ok(None) };
        self.require_context(&path)?;
        Ok(Some(File { lines: self.lines(&path)?, path }))
    }

    pub(super) fn cursor(
        &self,
        at: &TextDocumentPositionParams,
    ) -> Answer<Option<(File, TextSize)>> {
        Ok(self.file(&at.text_document.uri)?.map(|file| {
            let offset = file.lines.offset(at.position);
            (file, offset)
        }))
    }

    pub(super) fn lines(&self, path: &Path) -> Answer<Lines> {
        if let Some(lines) = self.lines.borrow().get(path) {
            return Ok(lines.clone());
        }
        let text = self.analysis.text(path)?.unwrap_or_default();
        let lines = Lines { text, index: self.analysis.line_index(path)? };
        self.lines.borrow_mut().insert(path.into(), lines.clone());
        Ok(lines)
    }

    pub(super) fn uri(&self, path: &Path) -> Answer<Url> {
        let uri = uri_of(&self.documents, path);
        uri.ok_or_else(|| Failure::Refused(format!("{} has no URI", path.display())))
    }

    pub(super) fn workspace_edit(
        &self,
        edits: impl IntoIterator<Item = (FileRange, String)>,
    ) -> Answer<WorkspaceEdit> {
        let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
        for (place, text) in edits {
            let Location { uri, range } = self.location(&place)?;
            changes.entry(uri).or_default().push(TextEdit::new(range, text));
        }
        Ok(WorkspaceEdit::new(changes))
    }

    pub(super) fn location(&self, place: &FileRange) -> Answer<Location> {
        Ok(Location::new(self.uri(&place.path)?, self.lines(&place.path)?.range(place.range)))
    }
}
