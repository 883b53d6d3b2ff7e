//! Type and call hierarchies. An item comes back from the client with the place of its name.

use std::path::Path;

use graphlet_analysis::ide::{Calls, HierarchyItem};
use graphlet_analysis::{Cancelled, Snapshot};
use line_index::TextSize;
use tower_lsp::lsp_types::*;

use super::outline::symbol_kind;
use crate::server::failure::Answer;
use crate::server::view::{File, View};

type Query<T> = fn(&Snapshot, &Path, TextSize) -> Result<T, Cancelled>;

pub(crate) fn prepare_types(
    view: &View,
    params: &TypeHierarchyPrepareParams,
) -> Answer<Option<Vec<TypeHierarchyItem>>> {
    let found = ask(view, &params.text_document_position_params, Snapshot::class_at)?;
    found.and_then(|(_, item)| item).map(|item| Ok(vec![type_item(view, item)?])).transpose()
}

pub(crate) fn supertypes(
    view: &View,
    params: &TypeHierarchySupertypesParams,
) -> Answer<Option<Vec<TypeHierarchyItem>>> {
    relatives(view, &params.item, Snapshot::supertypes)
}

pub(crate) fn subtypes(
    view: &View,
    params: &TypeHierarchySubtypesParams,
) -> Answer<Option<Vec<TypeHierarchyItem>>> {
    relatives(view, &params.item, Snapshot::subtypes)
}

fn relatives(
    view: &View,
    item: &TypeHierarchyItem,
    query: Query<Vec<HierarchyItem>>,
) -> Answer<Option<Vec<TypeHierarchyItem>>> {
    let found = ask(view, &start_of(&item.uri, item.selection_range), query)?;
    found
        .map(|(_, items)| items.into_iter().map(|item| type_item(view, item)).collect())
        .transpose()
}

pub(crate) fn prepare_calls(
    view: &View,
    params: &CallHierarchyPrepareParams,
) -> Answer<Option<Vec<CallHierarchyItem>>> {
    let found = ask(view, &params.text_document_position_params, Snapshot::callable_at)?;
    found.and_then(|(_, item)| item).map(|item| Ok(vec![call_item(view, item)?])).transpose()
}

pub(crate) fn incoming_calls(
    view: &View,
    params: &CallHierarchyIncomingCallsParams,
) -> Answer<Option<Vec<CallHierarchyIncomingCall>>> {
    let name = start_of(&params.item.uri, params.item.selection_range);
    let Some((_, callers)) = ask(view, &name, Snapshot::callers)? else { return Ok(None) };
    let calls = callers.into_iter().map(|Calls { item, sites }| {
        let lines = view.lines(&item.name_place.path)?;
        let from_ranges = sites.into_iter().map(|site| lines.range(site)).collect();
        Ok(CallHierarchyIncomingCall { from: call_item(view, item)?, from_ranges })
    });
    calls.collect::<Answer<_>>().map(Some)
}

pub(crate) fn outgoing_calls(
    view: &View,
    params: &CallHierarchyOutgoingCallsParams,
) -> Answer<Option<Vec<CallHierarchyOutgoingCall>>> {
    let name = start_of(&params.item.uri, params.item.selection_range);
    let Some((file, callees)) = ask(view, &name, Snapshot::callees)? else { return Ok(None) };
    let calls = callees.into_iter().map(|Calls { item, sites }| {
        let from_ranges = sites.into_iter().map(|site| file.lines.range(site)).collect();
        Ok(CallHierarchyOutgoingCall { to: call_item(view, item)?, from_ranges })
    });
    calls.collect::<Answer<_>>().map(Some)
}

fn ask<T>(
    view: &View,
    at: &TextDocumentPositionParams,
    query: Query<T>,
) -> Answer<Option<(File, T)>> {
    view.require_index()?;
    let Some((file, offset)) = view.cursor(at)? else { return Ok(None) };
    let answer = query(&view.analysis, &file.path, offset)?;
    Ok(Some((file, answer)))
}

fn start_of(uri: &Url, name: Range) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(TextDocumentIdentifier::new(uri.clone()), name.start)
}

fn call_item(view: &View, item: HierarchyItem) -> Answer<CallHierarchyItem> {
    let Location { uri, range: selection_range } = view.location(&item.name_place)?;
    Ok(CallHierarchyItem {
        name: item.name,
        kind: symbol_kind(item.kind),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        uri,
        range: view.lines(&item.name_place.path)?.range(item.range),
        selection_range,
        tags: None,
        data: None,
    })
}

fn type_item(view: &View, item: HierarchyItem) -> Answer<TypeHierarchyItem> {
    let CallHierarchyItem { name, kind, detail, uri, range, selection_range, .. } =
        call_item(view, item)?;
    Ok(TypeHierarchyItem {
        name,
        kind,
        detail,
        uri,
        range,
        selection_range,
        tags: None,
        data: None,
    })
}
