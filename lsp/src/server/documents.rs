//! The files that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use graphlet_analysis::normalize;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::lines::Lines;

pub(super) type Documents = BTreeMap<PathBuf, Document>;

#[derive(Clone)]
pub(super) struct Document {
    /// As the client spells it.
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) text: Arc<str>,
}

impl Document {
    pub(super) fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        self.text = match change.range {
            Some(range) => {
                let span = Lines::new(self.text.clone()).span(range);
                let (before, after) = (..usize::from(span.start()), usize::from(span.end())..);
                [&self.text[before], &change.text, &self.text[after]].concat().into()
            }
            None => change.text.into(),
        };
    }
}

/// `None` for a document that is no file, such as an untitled one.
pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok())?.map(|path| normalize(&path))
}

pub(super) fn uri_of(documents: &Documents, path: &Path) -> Option<Url> {
    let open = documents.get(path).map(|document| document.uri.clone());
    open.or_else(|| Url::from_file_path(path).ok())
}
