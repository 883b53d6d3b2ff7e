//! Renaming. A refusal is an error whose message the editor shows.

use tower_lsp::lsp_types::notification::ShowMessage;
use tower_lsp::lsp_types::*;

use crate::server::failure::{Answer, Failure};
use crate::server::view::View;

pub(crate) fn prepare(
    view: &View,
    params: &TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let Some((file, offset)) = view.cursor(params)? else { return Ok(None) };
    let (range, placeholder) =
        view.analysis.prepare_rename(&file.path, offset)?.map_err(Failure::Refused)?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: file.lines.range(range),
        placeholder,
    }))
}

pub(crate) fn rename(view: &View, params: &RenameParams) -> Answer<Option<WorkspaceEdit>> {
    view.require_index()?;
    let Some((file, offset)) = view.cursor(&params.text_document_position)? else {
        return Ok(None);
    };
    let rename =
        view.analysis.rename(&file.path, offset, &params.new_name)?.map_err(Failure::Refused)?;
    let edit = view.workspace_edit(rename.edits)?;
    if let Some(message) = rename.warning {
        view.outbox.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }
    Ok(Some(edit))
}
