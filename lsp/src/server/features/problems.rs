//! Diagnostics on request, and their quick fixes.

use tower_lsp::lsp_types::*;

use crate::server::diagnostics::{of_file, to_protocol};
use crate::server::failure::Answer;
use crate::server::view::View;

pub(crate) fn diagnostics(
    view: &View,
    params: &DocumentDiagnosticParams,
) -> Answer<DocumentDiagnosticReportResult> {
    let file = view.file(&params.text_document.uri)?;
    let items = file.map_or(Ok(Vec::new()), |file| of_file(view, &file.path))?;
    let report = RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id: None, items },
    };
    Ok(DocumentDiagnosticReport::Full(report).into())
}

pub(crate) fn quick_fixes(
    view: &View,
    params: &CodeActionParams,
) -> Answer<Option<CodeActionResponse>> {
    let kind = CodeActionKind::QUICKFIX;
    let is_wanted = params.context.only.as_ref().is_none_or(|kinds| kinds.contains(&kind));
    let Some(file) = view.file(&params.text_document.uri)?.filter(|_| is_wanted) else {
        return Ok(None);
    };
    let selection = file.lines.span(params.range);
    let mut actions = Vec::new();
    for (diagnostic, fixes) in view.analysis.quick_fixes(&file.path, selection)? {
        for (rank, fix) in fixes.into_iter().enumerate() {
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: fix.title,
                kind: Some(kind.clone()),
                diagnostics: Some(vec![to_protocol(view, &diagnostic)?]),
                edit: Some(view.workspace_edit(fix.edits)?),
                is_preferred: Some(rank == 0),
                ..CodeAction::default()
            }));
        }
    }
    Ok(Some(actions))
}
