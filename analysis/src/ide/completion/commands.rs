//! Completion in scripts.

use graphlet_syntax::{Language, SyntaxKind, parse_command};
use text_size::{TextRange, TextSize};

use super::items::Offers;
use super::ranking::Rank;
use super::{CompletionKind, global_variables, keywords, marked_token, names, paths};
use crate::body::{BodyCx, COMPLETION_MARKER, Candidates, ClassWanted};
use crate::db::{Db, File};
use crate::ide::units::Unit;
use crate::ir::AttrId;
use crate::scope::{Definition, Namespace, Scope};
use crate::script::{self, Context, Form, Line};

pub(super) fn complete(db: &dyn Db, file: File, marked: &str, offers: &mut Offers) {
    let cursor = offers.cursor;
    let line = script::lines(marked).find(|line| line.range().end() > cursor);
    let Some(line) = line.filter(|line| line.start <= cursor) else { return };
    let before = &line.text[..(cursor - line.start).into()];

    let (mut context, mut folders) = (None, vec![file.folder(db).to_owned()]);
    script::walk(db, file, &mut |step| {
        if step.file == file && step.line.start == line.start {
            (context, folders) = (step.context.cloned(), step.folders.to_vec());
        }
    });
    if let Some(start) = script::path_start(before) {
        let start = line.start + TextSize::of(&before[..start]);
        return paths::offer(db, file, &folders, start, true, offers, |name| Some(name.to_owned()));
    }

    let parts = script::parts_after(
        before.get(..(offers.word.start().max(line.start) - line.start).into()).unwrap_or_default(),
    );
    for &part in parts.iter().filter(|part| !part.starts_with('<')) {
        let words = &file.text(db)[TextRange::new(line.start, offers.word.start().max(line.start))];
        let item = offers.plain(offers.word.start(), part, CompletionKind::Keyword, Rank::Plain);
        if let Some(form) = only_form(words, part) {
            (item.detail, item.documentation) =
                (Some(form.usage.to_owned()), Some(form.summary.to_owned()));
        }
    }
    if offers.follows_global_prefix() || script::takes_variable(&parts) {
        global_variables(db, file, offers);
    }
    checked_names(db, file, &line, &parts, context, offers);
}

/// The command that starts with these words, if there is only one.
fn only_form(words: &str, next: &str) -> Option<&'static Form> {
    let typed: Vec<_> = words.split_whitespace().chain([next]).collect();
    let forms = Form::by_topic().into_iter().flat_map(|(_, forms)| forms);
    let mut fitting = forms.filter(|form| match typed[..] {
        [first] => form.starts_with(first),
        _ => form.usage.split(' ').take(typed.len()).eq(typed.iter().copied()),
    });
    fitting.next().filter(|_| fitting.next().is_none())
}

fn checked_names(
    db: &dyn Db,
    file: File,
    line: &Line,
    parts: &[&str],
    mut context: Option<Context>,
    offers: &mut Offers,
) {
    let checked = script::check(line, context.as_mut());
    let context = context.unwrap_or_default();
    let unit = Unit::of_command(db, file, line.range(), &checked, &context);
    let cursor = offers.cursor - line.start;
    let word = marked_token(&parse_command(line.text).syntax(), cursor);
    if let Some(word) = word.filter(|word| word.kind() == SyntaxKind::Ident) {
        offers.keywords(keywords::at(&word, Language::Script));
        names(&unit, &word, None, Language::Script, offers);
    }
    let words = &line.text[..cursor.into()];
    for (name, definition) in parts.iter().flat_map(|slot| fillers(unit.scope, slot, words)) {
        let is_name = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
        let start = line.start + TextSize::of(words.trim_end_matches(is_name));
        offers.definition(&unit, start, &name, &definition, Rank::Plain);
    }
    // Only a run can tell the class of the variable in `n.x = 1`.
    let follows_dot = file.text(db)[..offers.word.start().into()].ends_with('.');
    if follows_dot && checked.facts.completion.is_none() && checked.candidates.is_none() {
        for (id, attribute) in unit.scope.model.attributes.iter().enumerate() {
            let definition = Definition::Attribute(AttrId::new(id));
            offers.definition(
                &unit,
                offers.word.start(),
                &attribute.name,
                &definition,
                Rank::Plain,
            );
        }
    }
    let is_marked = |range: &TextRange| {
        range.contains_range(TextRange::at(cursor, TextSize::of(COMPLETION_MARKER)))
    };
    let Some((range, candidates)) =
        checked.candidates.as_ref().filter(|(range, _)| is_marked(range))
    else {
        return;
    };
    for (name, definition) in candidates {
        match definition {
            Some(definition) => {
                offers.definition(&unit, line.start + range.start(), name, definition, Rank::Plain)
            }
            None => {
                _ = offers.plain(offers.word.start(), name, CompletionKind::Keyword, Rank::Plain)
            }
        }
    }
}

/// What can fill a slot of a command that is too short for the checker to look at its names.
fn fillers(scope: Scope, slot: &str, words: &str) -> Candidates {
    let kind = words.split_whitespace().rev().find(|word| ["node", "edge"].contains(word));
    let wanted = match (slot, kind) {
        ("<node-class>", _) | ("<class>", Some("node")) => ClassWanted::Node,
        ("<edge-class>", _) | ("<class>", Some("edge")) => ClassWanted::Edge,
        ("<class>", _) => ClassWanted::Any,
        ("<rule>", _) => {
            let mut actions = scope.candidates(Namespace::Action, None);
            actions.retain(|(_, definition)| matches!(definition, Definition::Rule(_)));
            return actions;
        }
        _ => return Candidates::new(),
    };
    BodyCx::for_script(scope).class_candidates(wanted)
}
