//! Turns candidates into the items of a completion list.

use text_size::{TextRange, TextSize};

use super::keywords::Keyword;
use super::ranking::Rank;
use super::{CompletionItem, CompletionKind};
use crate::builtins;
use crate::files::is_word;
use crate::ide::glossary;
use crate::ide::units::Unit;
use crate::scope::Definition;

pub(super) struct Offers<'a> {
    text: &'a str,
    pub(super) cursor: TextSize,
    /// The word that the cursor touches.
    pub(super) word: TextRange,
    items: Vec<(Match, Rank, CompletionItem)>,
}

/// How well an item's name fits what is typed, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Start,
    LaterWord,
    None,
}

impl<'a> Offers<'a> {
    pub(super) fn new(text: &'a str, cursor: TextSize) -> Self {
        let (before, after) = text.split_at(cursor.into());
        let end = TextSize::of(text) - TextSize::of(after.trim_start_matches(is_word));
        Self {
            text,
            cursor,
            word: TextRange::new(TextSize::of(before.trim_end_matches(is_word)), end),
            items: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Vec<CompletionItem> {
        // Locals, members and keywords keep the order in which they are offered.
        fn key((fit, rank, item): &(Match, Rank, CompletionItem)) -> impl Ord {
            use CompletionKind::{Class, Enum, Function, Index, Package, Rule, Subpattern};
            let is_global = item.label.starts_with("::")
                || matches!(
                    item.kind,
                    Class | Enum | Function | Index | Package | Rule | Subpattern
                );
            (*fit, *rank, item.kind, is_global.then_some(item.label.as_str()))
        }
        self.items.sort_by(|a, b| key(a).cmp(&key(b)));
        let mut seen = rustc_hash::FxHashSet::default();
        self.items
            .into_iter()
            .map(|(_, _, item)| item)
            .filter(|it| seen.insert((it.label.clone(), it.kind)))
            .collect()
    }

    /// Whether the word is that of `::name`.
    pub(super) fn follows_global_prefix(&self) -> bool {
        self.text[..self.word.start().into()]
            .strip_suffix("::")
            .is_some_and(|before| !before.ends_with(is_word))
    }

    /// Adds an item that replaces the text from `start` to the end of the word.
    pub(super) fn plain(
        &mut self,
        start: TextSize,
        label: &str,
        kind: CompletionKind,
        rank: Rank,
    ) -> &mut CompletionItem {
        let (fit, filter_text) = matching(label, &self.text[TextRange::new(start, self.cursor)]);
        let item = CompletionItem {
            label: label.to_owned(),
            kind,
            detail: None,
            documentation: None,
            range: TextRange::new(start, self.word.end()),
            insert: label.to_owned(),
            is_snippet: false,
            filter_text: filter_text.to_owned(),
        };
        let position = self.items.len();
        self.items.push((fit, rank, item));
        &mut self.items[position].2
    }

    pub(super) fn keywords(&mut self, keywords: Vec<Keyword>) {
        let before = &self.text[..self.word.start().into()];
        // After `#` only a directive can follow, and after `::` no keyword.
        let hash = before.strip_suffix('#').map(TextSize::of);
        for (label, snippet) in keywords
            .into_iter()
            .filter(|it| !before.ends_with("::") && (hash.is_none() || it.0.starts_with('#')))
        {
            let item = self.plain(
                hash.unwrap_or(self.word.start()),
                label,
                CompletionKind::Keyword,
                Rank::Keyword,
            );
            item.documentation = glossary::keyword(label).map(|it| it.summary.to_owned());
            if !snippet.is_empty() {
                (item.insert, item.is_snippet) = (snippet.to_owned(), true);
            }
        }
    }

    /// The text from `start` to the cursor without its opening quote, if it lies on one line.
    pub(super) fn typed_from(&self, start: TextSize) -> Option<&'a str> {
        let typed = self.text.get(start.into()..self.cursor.into())?;
        (!typed.contains(['\n', '\r'])).then(|| typed.trim_start_matches(['"', '\'']))
    }

    /// Adds a name that replaces the path from `start` on, if it has the package that is typed there.
    pub(super) fn definition(
        &mut self,
        unit: &Unit,
        start: TextSize,
        name: &str,
        definition: &Definition,
        rank: Rank,
    ) {
        let Some(typed) = self.typed_from(start) else { return };
        if typed.rfind("::").is_some_and(|colons| !name.starts_with(&typed[..colons + "::".len()]))
        {
            return;
        }
        let has_arguments = self.text[self.word.end().into()..].starts_with(['(', '<', '{']);
        let item =
            self.plain(self.cursor - TextSize::of(typed), name, kind(unit, definition), rank);
        // The places of locals and parts are those of the text with the marker.
        if !matches!(definition, Definition::Part(_)) {
            item.detail = Some(unit.heading(definition)).filter(|heading| !heading.is_empty());
        }
        if !matches!(definition, Definition::Local(_) | Definition::Part(_)) {
            item.documentation = unit.documentation(definition);
        }
        if let Some(arguments) = arguments(unit, definition).filter(|_| !has_arguments) {
            (item.insert, item.is_snippet) = (format!("{name}{arguments}"), true);
        }
    }
}

/// Also gives the part of the label from the word that matches.
fn matching<'a>(label: &'a str, typed: &str) -> (Match, &'a str) {
    let starts_as_typed =
        |part: &str| part.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed));
    if starts_as_typed(label) {
        return (Match::Start, label);
    }
    let mut later = label.match_indices(['_', ':', '#']).map(|(at, _)| &label[at + 1..]);
    later
        .find(|part| starts_as_typed(part))
        .map_or((Match::None, label), |part| (Match::LaterWord, part))
}

fn kind(unit: &Unit, definition: &Definition) -> CompletionKind {
    match definition {
        Definition::Package(_) => CompletionKind::Package,
        Definition::Class(_) | Definition::MatchClass(_) => CompletionKind::Class,
        Definition::Enum(_) => CompletionKind::Enum,
        Definition::EnumItem(..) => CompletionKind::EnumItem,
        Definition::Attribute(_) | Definition::MatchMember(..) => CompletionKind::Attribute,
        Definition::Index(_) => CompletionKind::Index,
        Definition::Rule(_) | Definition::Sequence(_) => CompletionKind::Rule,
        Definition::Subpattern(_) | Definition::Part(_) => CompletionKind::Subpattern,
        Definition::Callable(id) if unit.scope.callable(*id).owner.is_some() => {
            CompletionKind::Method
        }
        Definition::Callable(_) => CompletionKind::Function,
        Definition::Global(_) | Definition::Local(_) => CompletionKind::Variable,
        Definition::Builtin(key) => match builtins::by_key(key).first() {
            Some(signature) if signature.receiver.is_some() => CompletionKind::Method,
            Some(_) => CompletionKind::Function,
            None => CompletionKind::Keyword,
        },
    }
}

/// The snippet for the brackets after a name that is called.
fn arguments(unit: &Unit, definition: &Definition) -> Option<&'static str> {
    let scope = unit.scope;
    let list = |is_empty| if is_empty { "()" } else { "($0)" };
    let optional_list = |is_empty: bool| (!is_empty).then_some("($0)");
    match definition {
        Definition::Rule(id) => optional_list(scope.rule(*id).signature.params.is_empty()),
        Definition::Sequence(id) => {
            optional_list(scope.sequences.get(id.index())?.params.is_empty())
        }
        Definition::Subpattern(id) => Some(list(
            scope.subpattern(*id).params.is_empty() && scope.subpattern(*id).outputs.is_empty(),
        )),
        Definition::Callable(id) => Some(list(scope.callable(*id).signature.params.is_empty())),
        Definition::Builtin(key) => {
            let overloads = builtins::by_key(key);
            let Some(first) = overloads.first() else {
                return glossary::name(key)?.usage.ends_with(')').then_some("($0)");
            };
            Some(match (first.angle_argument(), first.takes_lambda()) {
                (Some(_), true) => "<$1>{${2:item}:$3 -> $0}",
                (None, true) => "{${1:item}:$2 -> $0}",
                (Some(_), false) => "<$1>($0)",
                (None, false) => list(overloads.iter().all(|it| it.params.is_empty())),
            })
        }
        _ => None,
    }
}
