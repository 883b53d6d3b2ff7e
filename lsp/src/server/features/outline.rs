//! Symbols, folding and selection ranges.

use graphlet_analysis::ide::{self, FoldKind, Symbol};
use tower_lsp::lsp_types::*;

use crate::server::failure::Answer;
use crate::server::lines::Lines;
use crate::server::view::View;

pub(crate) fn document_symbols(
    view: &View,
    params: &DocumentSymbolParams,
) -> Answer<Option<DocumentSymbolResponse>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let symbols = view.analysis.symbols(&file.path)?;
    let symbols = symbols.into_iter().map(|symbol| nested(symbol, &file.lines)).collect();
    if view.settings.supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Ok(Some(DocumentSymbolResponse::Nested(symbols)));
    }
    let mut flat = Vec::new();
    flatten(symbols, None, &params.text_document.uri, &mut flat);
    Ok(Some(DocumentSymbolResponse::Flat(flat)))
}

pub(crate) fn workspace_symbols(
    view: &View,
    params: &WorkspaceSymbolParams,
) -> Answer<Option<Vec<SymbolInformation>>> {
    view.require_index()?;
    let found = view.analysis.find_symbols(&params.query)?.into_iter().map(|symbol| {
        let location = view.location(&symbol.place)?;
        Ok(information(symbol.name, symbol_kind(symbol.kind), location, symbol.container))
    });
    found.collect::<Answer<_>>().map(Some)
}

#[expect(deprecated, reason = "the field must be given")]
fn nested(symbol: Symbol, lines: &Lines) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
        kind: symbol_kind(symbol.kind),
        range: lines.range(symbol.range),
        selection_range: lines.range(symbol.name_range),
        children: Some(symbol.children.into_iter().map(|child| nested(child, lines)).collect()),
        tags: None,
        deprecated: None,
    }
}

fn flatten(
    symbols: Vec<DocumentSymbol>,
    container: Option<&str>,
    uri: &Url,
    flat: &mut Vec<SymbolInformation>,
) {
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        let location = Location::new(uri.clone(), range);
        flat.push(information(name.clone(), kind, location, container.map(String::from)));
        flatten(children.unwrap_or_default(), Some(&name), uri, flat);
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn information(
    name: String,
    kind: SymbolKind,
    location: Location,
    container_name: Option<String>,
) -> SymbolInformation {
    SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None }
}

pub(super) fn symbol_kind(kind: ide::SymbolKind) -> SymbolKind {
    match kind {
        ide::SymbolKind::Package => SymbolKind::PACKAGE,
        ide::SymbolKind::Class => SymbolKind::CLASS,
        ide::SymbolKind::EdgeClass => SymbolKind::INTERFACE,
        ide::SymbolKind::MatchClass => SymbolKind::STRUCT,
        ide::SymbolKind::Enum => SymbolKind::ENUM,
        ide::SymbolKind::EnumItem => SymbolKind::ENUM_MEMBER,
        ide::SymbolKind::Attribute => SymbolKind::FIELD,
        ide::SymbolKind::Index => SymbolKind::KEY,
        ide::SymbolKind::Global => SymbolKind::VARIABLE,
        ide::SymbolKind::Callable | ide::SymbolKind::Subpattern => SymbolKind::FUNCTION,
        ide::SymbolKind::Method => SymbolKind::METHOD,
        ide::SymbolKind::Part => SymbolKind::NAMESPACE,
        ide::SymbolKind::Step => SymbolKind::EVENT,
        ide::SymbolKind::Script => SymbolKind::FILE,
    }
}

pub(crate) fn folding_ranges(
    view: &View,
    params: &FoldingRangeParams,
) -> Answer<Option<Vec<FoldingRange>>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let Some(folds) = view.analysis.folds(&file.path)? else { return Ok(None) };
    let ranges = folds.into_iter().filter_map(|fold| {
        let Range { start, end } = file.lines.range(fold.range);
        let end_line = end.line.saturating_sub(u32::from(fold.kind == FoldKind::Block));
        let kind = match fold.kind {
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Directives => Some(FoldingRangeKind::Imports),
            FoldKind::Block | FoldKind::Command => None,
        };
        let range = FoldingRange { start_line: start.line, end_line, kind, ..Default::default() };
        (start.line < end_line).then_some(range)
    });
    Ok(Some(ranges.collect()))
}

pub(crate) fn selection_ranges(
    view: &View,
    params: &SelectionRangeParams,
) -> Answer<Option<Vec<SelectionRange>>> {
    let Some(file) = view.file(&params.text_document.uri)? else { return Ok(None) };
    let selections = params.positions.iter().map(|&position| {
        let ranges = view.analysis.selections(&file.path, file.lines.offset(position))?;
        let innermost = ranges.into_iter().rfold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: file.lines.range(range), parent: parent.map(Box::new) })
        });
        let cursor = SelectionRange { range: Range::new(position, position), parent: None };
        Ok(innermost.unwrap_or(cursor))
    });
    selections.collect::<Answer<_>>().map(Some)
}
