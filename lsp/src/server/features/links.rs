//! The paths in a file, as links.

use tower_lsp::lsp_types::{DocumentLink, DocumentLinkParams};

use crate::server::failure::Answer;
use crate::server::view::View;

pub(crate) fn links(view: &View, params: &DocumentLinkParams) -> Answer<Option<Vec<DocumentLink>>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let links = view.analysis.links(&file.path)?.into_iter().map(|(range, target)| {
        let (range, target) = (file.lines.range(range), Some(view.uri(&target)?));
        Ok(DocumentLink { range, target, tooltip: None, data: None })
    });
    links.collect::<Answer<_>>().map(Some)
}
