//! Completion of a command that is being typed.

use std::ffi::OsString;

use super::check::{Context, check};
use super::commands::parts_after;
use super::lines::Line;
use super::scanner::Quoting;
use crate::body::COMPLETION_MARKER;

/// The words that could stand at the byte `offset` of `command`, and where they would start.
/// `list` gives the entries of a folder.
pub fn complete(
    command: &str,
    offset: usize,
    context: Option<&Context>,
    variables: &[&str],
    list: &dyn Fn(&str) -> Vec<OsString>,
) -> (usize, Vec<String>) {
    let before = command.get(..offset).unwrap_or(command);
    let word_start = before.trim_end_matches(|it: char| it == '_' || it.is_alphanumeric()).len();
    let (start, mut words) = if let Some(path_start) = path_start(before) {
        let name_start = before.rfind(['/', '\\']).map_or(0, |at| at + 1).max(path_start);
        let entries = list(&before[path_start..name_start]).into_iter();
        (name_start, entries.filter_map(|entry| entry.into_string().ok()).collect())
    } else {
        names(before, context).unwrap_or((word_start, Vec::new()))
    };
    if start == word_start {
        let parts = parts_after(&before[..start]);
        if before[..start].ends_with("::") || takes_variable(&parts) {
            words.extend(variables.iter().map(|&variable| variable.to_owned()));
        }
        words.extend(parts.iter().filter(|part| !part.starts_with('<')).map(|&it| it.to_owned()));
    }
    words.retain(|word| word.starts_with(&before[start..]));
    words.sort();
    words.dedup();
    (start, words)
}

/// Where the path starts that `before` ends in, if its command takes one there.
pub(crate) fn path_start(before: &str) -> Option<usize> {
    let head = before.trim_end_matches(|it: char| !it.is_whitespace() && !"\"'".contains(it));
    let parts = parts_after(head.trim_end_matches(['"', '\'']));
    parts.iter().any(|part| ["<file>", "<folder>"].contains(part)).then_some(head.len())
}

/// Whether a variable can fill one of these slots.
pub(crate) fn takes_variable(parts: &[&str]) -> bool {
    parts.iter().any(|part| ["<variable>", "<entity>", "<node>", "<edge>"].contains(part))
}

/// What the checker offers for a name that ends where `before` ends.
fn names(before: &str, context: Option<&Context>) -> Option<(usize, Vec<String>)> {
    let text = format!("{before}{COMPLETION_MARKER}");
    let line = Line { text: &text, start: 0.into(), quoting: Quoting::Plain };
    let checked = check(&line, context.cloned().as_mut());
    let (range, names): (_, Vec<_>) = match (checked.facts.completion, checked.candidates) {
        (Some(code), _) => {
            (code.range, code.candidates.into_iter().map(|it| it.0.into()).collect())
        }
        (None, Some((range, words))) => (range, words.into_iter().map(|it| it.0).collect()),
        (None, None) => return None,
    };
    (!names.is_empty() && range.contains(text_size::TextSize::of(before)))
        .then(|| (range.start().into(), names))
}
