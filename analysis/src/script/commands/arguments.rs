//! What a command has in the places of its usage line.

use std::str::FromStr;

use text_size::TextRange;

use crate::diagnostics::codes::script::INVALID_VALUE;
use crate::ir::{AttrId, ClassFilter, ClassId, EntityKind, Name, Reference, RuleId};
use crate::script::reader::{Read, Reader, problem, unknown};
use crate::script::scanner::Word;
use crate::script::usage::Argument;

pub(super) struct Arguments<'r, 'a> {
    pub(super) reader: &'r mut Reader<'a>,
    found: Vec<Argument<'a>>,
}

impl<'r, 'a> Arguments<'r, 'a> {
    pub(super) fn new(reader: &'r mut Reader<'a>, found: Vec<Argument<'a>>) -> Self {
        let files = found.iter().filter(|argument| argument.part == "<file>");
        reader.files.extend(files.map(|file| file.word.inner_range()));
        for Argument { part, word, reference } in &found {
            if *part == "<variable>" || matches!(reference, Some(Reference::Variable(_))) {
                reader.mention_variable(word, false);
            }
        }
        Self { reader, found }
    }

    pub(super) fn has(&self, part: &str) -> bool {
        self.found.iter().any(|argument| argument.part == part)
    }

    /// The first of `keywords` that the command has.
    pub(super) fn which(&self, keywords: &[&'static str]) -> &'static str {
        keywords.iter().copied().find(|keyword| self.has(keyword)).unwrap_or_default()
    }

    pub(super) fn words(&self, slot: &str) -> impl Iterator<Item = &Word<'a>> {
        self.found.iter().filter(move |found| found.part == slot).map(|found| &found.word)
    }

    /// An empty word if the slot is optional and left out.
    pub(super) fn word(&self, slot: &str) -> Word<'a> {
        let absent = Word { text: "".into(), range: TextRange::default(), quoted: false };
        self.words(slot).next().cloned().unwrap_or(absent)
    }

    pub(super) fn text(&self, slot: &str) -> Name {
        self.word(slot).name()
    }

    pub(super) fn optional(&self, slot: &str) -> Option<Name> {
        self.words(slot).next().map(Word::name)
    }

    /// The command's references, the first one being number 0.
    pub(super) fn reference(&self, number: usize) -> Reference {
        let mut references = self.found.iter().filter_map(|found| found.reference.clone());
        references.nth(number).unwrap_or(Reference::Variable(Name::default()))
    }

    pub(super) fn number<T: FromStr>(&self) -> Read<T> {
        let word = self.word("<number>");
        let message = || format!("`{}` is not a whole number that fits here", word.text);
        word.text.parse().map_err(|_| problem(INVALID_VALUE, word.range, message()))
    }

    /// One of `names`, in any letter case.
    pub(super) fn one_of(&self, slot: &str, names: &[&str]) -> Read<Name> {
        let word = self.word(slot);
        if names.iter().any(|name| name.eq_ignore_ascii_case(&word.text)) {
            return Ok(word.text.to_ascii_lowercase().into());
        }
        let message = format!("unknown {} `{}`", slot.trim_matches(['<', '>']), word.text);
        let candidates = names.iter().map(|&name| (name.to_owned(), None));
        Err(unknown(&word, message, candidates.collect()))
    }

    /// The kind that the command's first kind keyword names.
    pub(super) fn kind(&self) -> EntityKind {
        let mut kinds = self.found.iter().filter_map(|argument| match argument.part {
            "node" | "nodes" => Some(EntityKind::Node),
            "edge" | "edges" => Some(EntityKind::Edge),
            "transient" => Some(EntityKind::Transient),
            "object" => Some(EntityKind::Object),
            _ => None,
        });
        kinds.next().unwrap_or(EntityKind::Node)
    }

    /// The class in `slot` with the `only` before it, or the root of the first kind.
    pub(super) fn filter(&mut self, slot: &str, kinds: &[EntityKind]) -> Read<ClassFilter> {
        let Some(at) = self.found.iter().position(|argument| argument.part == slot) else {
            return Ok(ClassFilter { class: kinds[0].root(), only: false });
        };
        let class = self.reader.class(&self.found[at].word, kinds)?;
        let mut before = self.found[..at].iter().rev().map(|argument| argument.part);
        let only = before.find(|part| !matches!(*part, "node" | "edge")) == Some("only");
        Ok(ClassFilter { class, only })
    }

    /// The class in `<class>`, of the kind that the command names.
    pub(super) fn class(&mut self) -> Read<ClassFilter> {
        self.filter("<class>", &[self.kind()])
    }

    pub(super) fn attribute(&mut self, class: ClassId) -> Read<AttrId> {
        self.reader.attribute(&self.word("<attribute>"), class)
    }

    pub(super) fn rule(&mut self) -> Read<RuleId> {
        self.reader.rule(&self.word("<rule>"))
    }
}
