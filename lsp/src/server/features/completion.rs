//! Completion and signature help.

use graphlet_analysis::ide::{self, CompletionKind};
use line_index::TextRange;
use tower_lsp::lsp_types::*;

use super::markdown;
use crate::server::failure::Answer;
use crate::server::lines::Lines;
use crate::server::view::View;

pub(crate) const NAME_TRIGGERS: [&str; 4] = [".", ":", "\\", "#"];
/// Outside a path these start a string, a comment or a division.
pub(crate) const PATH_TRIGGERS: [&str; 2] = ["\"", "/"];

/// Of a longer list, only what fits the typed text is sent.
const MAX_ITEMS: usize = 1000;

pub(crate) fn complete(
    view: &View,
    params: &CompletionParams,
) -> Answer<Option<CompletionResponse>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position)? else {
        return Ok(None);
    };
    let has_snippets =
        view.settings.supports("/textDocument/completion/completionItem/snippetSupport");
    let mut items = view.analysis.completions(&file.path, offset)?;
    let trigger = params.context.as_ref().and_then(|it| it.trigger_character.as_deref());
    if trigger.is_some_and(|trigger| PATH_TRIGGERS.contains(&trigger)) {
        items.retain(|item| matches!(item.kind, CompletionKind::File | CompletionKind::Folder));
    }
    if items.len() > MAX_ITEMS {
        let typed = |item: &ide::CompletionItem| {
            &file.lines.text[TextRange::new(item.range.start(), offset)]
        };
        items.retain(|item| ide::has_letters_in_order(&item.filter_text, typed(item)));
    }
    let items = items.into_iter().take(MAX_ITEMS).enumerate();
    let items = items.map(|(rank, item)| to_protocol(item, rank, &file.lines, has_snippets));
    // What an item is filtered by depends on what is typed, so the client must ask again.
    Ok(Some(CompletionList { is_incomplete: true, items: items.collect() }.into()))
}

fn to_protocol(
    item: ide::CompletionItem,
    rank: usize,
    lines: &Lines,
    has_snippets: bool,
) -> CompletionItem {
    let text = if item.is_snippet && !has_snippets { item.label.clone() } else { item.insert };
    CompletionItem {
        kind: Some(match item.kind {
            CompletionKind::Variable | CompletionKind::Index => CompletionItemKind::VARIABLE,
            CompletionKind::Attribute => CompletionItemKind::FIELD,
            CompletionKind::EnumItem => CompletionItemKind::ENUM_MEMBER,
            CompletionKind::Rule | CompletionKind::Subpattern | CompletionKind::Function => {
                CompletionItemKind::FUNCTION
            }
            CompletionKind::Method => CompletionItemKind::METHOD,
            CompletionKind::Class => CompletionItemKind::CLASS,
            CompletionKind::Enum => CompletionItemKind::ENUM,
            CompletionKind::Package => CompletionItemKind::MODULE,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
            CompletionKind::File => CompletionItemKind::FILE,
            CompletionKind::Folder => CompletionItemKind::FOLDER,
        }),
        detail: item.detail,
        documentation: item.documentation.map(|text| Documentation::MarkupContent(markdown(text))),
        sort_text: Some(format!("{rank:05}")),
        filter_text: Some(item.filter_text).filter(|text| *text != item.label),
        insert_text_format: (item.is_snippet && has_snippets).then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(lines.range(item.range), text).into()),
        label: item.label,
        ..CompletionItem::default()
    }
}

pub(crate) fn signature_help(
    view: &View,
    params: &SignatureHelpParams,
) -> Answer<Option<SignatureHelp>> {
    let Some((file, offset)) = view.cursor(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let Some(help) = view.analysis.signature_help(&file.path, offset)? else { return Ok(None) };
    let signatures: Vec<_> = help.overloads.into_iter().map(signature).collect();
    Ok(Some(SignatureHelp {
        active_signature: Some(help.active as u32),
        active_parameter: signatures[help.active].active_parameter,
        signatures,
    }))
}

fn signature(overload: ide::Overload) -> SignatureInformation {
    let column = |bytes: usize| overload.label[..bytes].encode_utf16().count() as u32;
    let parameters = overload.parameters.iter().map(|range| ParameterInformation {
        label: ParameterLabel::LabelOffsets([column(range.start), column(range.end)]),
        documentation: None,
    });
    SignatureInformation {
        parameters: Some(parameters.collect()),
        // Left out, it would mean the first.
        active_parameter: Some(
            overload.active_parameter.unwrap_or(overload.parameters.len()) as u32
        ),
        documentation: overload
            .documentation
            .map(|text| Documentation::MarkupContent(markdown(text))),
        label: overload.label,
    }
}
