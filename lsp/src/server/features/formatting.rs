//! Formats a document.

use graphlet_analysis::FileKind;
use line_index::{TextRange, TextSize};
use tower_lsp::lsp_types::{DocumentFormattingParams, TextEdit};

use crate::server::failure::Answer;
use crate::server::view::View;

const MAX_INDENT: u32 = 16;

pub(crate) fn format(
    view: &View,
    params: &DocumentFormattingParams,
) -> Answer<Option<Vec<TextEdit>>> {
    let file = view.file(&params.text_document.uri)?;
    let Some(file) = file.filter(|it| FileKind::of(&it.path) != Some(FileKind::Ecore)) else {
        return Ok(None);
    };
    let indent = match params.options.insert_spaces {
        true => " ".repeat(params.options.tab_size.clamp(1, MAX_INDENT) as usize),
        false => "\t".into(),
    };
    let Ok(formatted) = view.analysis.format(&file.path, &indent)? else { return Ok(None) };
    let edit = difference(&file.lines.text, &formatted);
    let edit = edit.map(|(range, text)| TextEdit::new(file.lines.range(range), text.into()));
    Ok(Some(edit.into_iter().collect()))
}

/// One edit from the first line that differs to the last, so that marks elsewhere stay in place.
fn difference<'a>(old: &str, new: &'a str) -> Option<(TextRange, &'a str)> {
    fn shared<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let start = shared(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let (old, new) = (&old[start..], &new[start..]);
    let end = shared(old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()));
    let range = TextRange::at(TextSize::new(start as u32), TextSize::of(&old[..old.len() - end]));
    (old != new).then(|| (range, &new[..new.len() - end]))
}
