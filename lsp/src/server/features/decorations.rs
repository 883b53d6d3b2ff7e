//! What is painted onto the text: semantic tokens and inlay hints.

use graphlet_analysis::ide::{InlayKind, Role, Token, TokenKind};
use tower_lsp::lsp_types::*;

use crate::server::failure::Answer;
use crate::server::view::View;

const TYPES: [(TokenKind, &str); 9] = [
    (TokenKind::Package, "namespace"),
    (TokenKind::Class, "class"),
    (TokenKind::Enum, "enum"),
    (TokenKind::EnumItem, "enumMember"),
    (TokenKind::Attribute, "property"),
    (TokenKind::Function, "function"),
    (TokenKind::Method, "method"),
    (TokenKind::Parameter, "parameter"),
    (TokenKind::Variable, "variable"),
];

type Applies = fn(&Token) -> bool;

const MODIFIERS: [(&str, Applies); 6] = [
    ("declaration", |token| token.is_declaration),
    ("defaultLibrary", |token| token.is_builtin),
    ("kept", |token| token.role == Some(Role::Kept)),
    ("created", |token| token.role == Some(Role::Created)),
    ("deleted", |token| token.role == Some(Role::Deleted)),
    ("forbidden", |token| token.role == Some(Role::Forbidden)),
];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.iter().map(|(_, name)| SemanticTokenType::new(name)).collect(),
        token_modifiers: MODIFIERS
            .iter()
            .map(|(name, _)| SemanticTokenModifier::new(name))
            .collect(),
    }
}

pub(crate) fn semantic_tokens(
    view: &View,
    params: &SemanticTokensParams,
) -> Answer<Option<SemanticTokensResult>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let mut last = Position::default();
    let tokens = view.analysis.tokens(&file.path)?.into_iter().filter_map(|token| {
        let Range { start, end } =
            Some(file.lines.range(token.range)).filter(|it| it.start.line == it.end.line)?;
        let token_type = TYPES.iter().position(|&(kind, _)| kind == token.kind)? as u32;
        let modifiers = MODIFIERS.iter().enumerate().filter(|(_, (_, applies))| applies(&token));
        let before = std::mem::replace(&mut last, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: modifiers.map(|(bit, _)| 1 << bit).sum(),
        })
    });
    Ok(Some(SemanticTokens { result_id: None, data: tokens.collect() }.into()))
}

pub(crate) fn inlay_hints(view: &View, params: &InlayHintParams) -> Answer<Option<Vec<InlayHint>>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let hints = view.analysis.inlay_hints(&file.path, file.lines.span(params.range))?;
    let hints = hints.into_iter().map(|hint| {
        let kind = (hint.kind == InlayKind::Parameter).then_some(InlayHintKind::PARAMETER);
        inlay_hint(file.lines.position(hint.offset), hint.label, kind)
    });
    let mut results = view.marks.hints(&file.path);
    results.retain(|hint| (params.range.start..=params.range.end).contains(&hint.position));
    Ok(Some(hints.chain(results).collect()))
}

/// A parameter's name stands before its place, and any other hint after it.
pub(crate) fn inlay_hint(
    position: Position,
    label: String,
    kind: Option<InlayHintKind>,
) -> InlayHint {
    InlayHint {
        position,
        label: label.into(),
        kind,
        padding_left: Some(kind.is_none()),
        padding_right: Some(kind.is_some()),
        text_edits: None,
        tooltip: None,
        data: None,
    }
}
