//! From a name to its meaning, its declaration and its uses.

use graphlet_analysis::ide::Navigation;
use tower_lsp::lsp_types::*;

use super::markdown;
use crate::server::failure::Answer;
use crate::server::view::{File, View};

pub(crate) fn hover(view: &View, params: &HoverParams) -> Answer<Option<Hover>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position_params)? else {
        return Ok(None);
    };
    Ok(view.analysis.hover(&file.path, offset)?.map(|hover| {
        let code = format!("```grgen-rules\n{}\n```", hover.code);
        let text =
            hover.documentation.into_iter().fold(code, |code, text| format!("{code}\n\n{text}"));
        Hover {
            contents: HoverContents::Markup(markdown(text)),
            range: Some(file.lines.range(hover.range)),
        }
    }))
}

pub(crate) fn definition(
    view: &View,
    params: &GotoDefinitionParams,
) -> Answer<Option<GotoDefinitionResponse>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let found = view.analysis.definition(&file.path, offset)?;
    found.map(|found| destinations(view, &file, &found, "definition")).transpose()
}

pub(crate) fn type_definition(
    view: &View,
    params: &GotoDefinitionParams,
) -> Answer<Option<GotoDefinitionResponse>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let found = view.analysis.type_definition(&file.path, offset)?;
    found.map(|found| destinations(view, &file, &found, "typeDefinition")).transpose()
}

fn destinations(
    view: &View,
    file: &File,
    found: &Navigation,
    feature: &str,
) -> Answer<GotoDefinitionResponse> {
    let targets =
        found.targets.iter().map(|place| view.location(place)).collect::<Answer<Vec<_>>>()?;
    if !view.settings.supports(&format!("/textDocument/{feature}/linkSupport")) {
        return Ok(targets.into());
    }
    let links = targets.into_iter().map(|Location { uri, range }| LocationLink {
        origin_selection_range: Some(file.lines.range(found.origin)),
        target_uri: uri,
        target_range: range,
        target_selection_range: range,
    });
    Ok(GotoDefinitionResponse::Link(links.collect()))
}

pub(crate) fn references(view: &View, params: &ReferenceParams) -> Answer<Option<Vec<Location>>> {
    view.require_index()?;
    let Some((file, offset)) = view.cursor(&params.text_document_position)? else {
        return Ok(None);
    };
    let mut found = view.analysis.references(&file.path, offset)?;
    found.retain(|it| params.context.include_declaration || !it.is_declaration);
    found.iter().map(|it| view.location(&it.place)).collect::<Answer<_>>().map(Some)
}

pub(crate) fn highlights(
    view: &View,
    params: &DocumentHighlightParams,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let highlights = view.analysis.highlights(&file.path, offset)?.into_iter().map(|it| {
        let is_write = it.is_write || it.is_declaration;
        let kind =
            if is_write { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
        DocumentHighlight { range: file.lines.range(it.place.range), kind: Some(kind) }
    });
    Ok(Some(highlights.collect()))
}
