//! The table of shell commands, and the search for the entry that a line fits.

mod arguments;
mod graphs;
mod inspection;
mod session;
mod viewing;

use std::sync::LazyLock;

use self::arguments::Arguments;
use super::reader::{Candidate, Problem, Read, Reader};
use super::scanner::{Quoting, Scanner};
use super::usage::{self, Matcher, Missed, Part};
use crate::ir::{Command, Watch};

/// One way to write a shell command.
pub struct Form {
    /// Brackets mark what is optional, `|` alternatives and `<...>` arguments.
    pub usage: &'static str,
    /// What the command does, in Markdown.
    pub summary: &'static str,
    /// Absent for the commands that are read in `edits.rs`.
    build: Option<Build>,
    pub(super) needs_graph: bool,
    /// Whether a script goes on when the command fails.
    pub(super) is_forgiven: bool,
}

type Build = fn(&mut Arguments) -> Read<Parsed>;

pub(super) enum Parsed {
    Command(Command),
    /// It ends in a sequence, an expression or a definition, which is in the syntax tree.
    Embeds(Embedded),
}

pub(super) enum Embedded {
    Exec { debug: bool },
    Eval { debug: bool },
    Validate { exit_on_failure: bool },
    If,
    Define,
    Why,
    Watch(Watch),
}

impl Form {
    /// All commands, under the title of their topic.
    pub fn by_topic() -> [(&'static str, &'static [Form]); 8] {
        [
            ("Sequences", session::SEQUENCES),
            ("Graphs", graphs::GRAPHS),
            ("Elements and variables", graphs::EDITS),
            ("Graph files", graphs::FILES),
            ("Inspection", inspection::FORMS),
            ("Viewing and debugging", viewing::FORMS),
            ("Scripts", session::SCRIPTS),
            ("Settings", session::SETTINGS),
        ]
    }

    /// Whether `word` is one of the words that this command can start with.
    pub fn starts_with(&self, word: &str) -> bool {
        let mut missed = Missed::default();
        let scanner = Scanner::new("", Quoting::Plain);
        Matcher { usage: self.usage, missed: &mut missed }.read(&usage::parse(self.usage), scanner);
        missed.parts.iter().any(|&(part, _)| part == word)
    }

    const fn new(usage: &'static str, summary: &'static str, build: Build) -> Self {
        Self { usage, summary, build: Some(build), needs_graph: false, is_forgiven: false }
    }

    const fn on_graph(usage: &'static str, summary: &'static str, build: Build) -> Self {
        Self { needs_graph: true, ..Self::new(usage, summary, build) }
    }

    const fn edit(usage: &'static str, summary: &'static str) -> Self {
        Self { usage, summary, build: None, needs_graph: true, is_forgiven: false }
    }

    const fn forgiven(self) -> Self {
        Self { is_forgiven: true, ..self }
    }
}

static GRAMMAR: LazyLock<Vec<(&Form, Part, Build)>> = LazyLock::new(|| {
    let forms = Form::by_topic().into_iter().flat_map(|(_, forms)| forms);
    forms
        .filter_map(|form| form.build.map(|build| (form, usage::parse(form.usage), build)))
        .collect()
});

pub(super) fn is_command(word: &str) -> bool {
    parts_after("").contains(&word)
}

/// The keywords and `<slots>` that can follow `start`, which is the beginning of a command.
pub(crate) fn parts_after(start: &str) -> Vec<&'static str> {
    let mut missed = Missed::default();
    for (form, grammar, _) in GRAMMAR.iter() {
        let scanner = Scanner::new(start, Quoting::Plain);
        Matcher { usage: form.usage, missed: &mut missed }.read(grammar, scanner);
    }
    if !missed.at.as_ref().is_some_and(Scanner::at_end) {
        return Vec::new();
    }
    let slots = missed.parts.iter().map(|&(part, _)| part).filter(|part| part.starts_with('<'));
    keywords(&missed).into_iter().chain(slots).collect()
}

fn keywords(missed: &Missed) -> Vec<&'static str> {
    let is_first = missed.at.as_ref().is_some_and(|at| at.range_from(0.into()).is_empty());
    let parts = missed.parts.iter().map(|&(part, _)| part).chain(is_first.then_some("retype"));
    let mut keywords: Vec<_> = parts.filter(|part| part.starts_with(char::is_alphabetic)).collect();
    keywords.sort_unstable();
    keywords.dedup();
    keywords
}

pub(super) fn read(reader: &mut Reader) -> Read<Parsed> {
    let mut missed = Missed::default();
    for &(form, ref grammar, build) in GRAMMAR.iter() {
        let mut matcher = Matcher { usage: form.usage, missed: &mut missed };
        let Some((found, end)) = matcher.read(grammar, reader.scanner.clone()) else { continue };
        (reader.form, reader.scanner) = (Some(form), end);
        if form.needs_graph {
            reader.program()?;
        }
        return build(&mut Arguments::new(reader, found));
    }
    Err(misfit(reader, missed))
}

fn misfit<'a>(reader: &mut Reader<'a>, missed: Missed<'a>) -> Box<Problem> {
    let keywords = keywords(&missed);
    let start = reader.scanner.offset();
    reader.scanner = missed.at.unwrap_or_else(|| reader.scanner.clone());
    let mut wanted: Vec<_> = missed.parts.iter().map(|&(part, _)| describe(part)).collect();
    wanted.sort();
    wanted.dedup();
    let mut problem = match wanted.split_last() {
        _ if reader.scanner.offset() == start => reader.expected("a command"),
        Some((last, others)) if !others.is_empty() => {
            reader.expected(&format!("{} or {last}", others.join(", ")))
        }
        _ => reader.expected(&wanted.concat()),
    };
    if let Some(found) = reader.scanner.peek() {
        problem.diagnostic = problem.diagnostic.suggest(&found.text, &keywords);
    }
    if let [(_, usage), others @ ..] = &missed.parts[..]
        && others.iter().all(|(_, other)| other == usage)
    {
        problem.diagnostic.hint.get_or_insert_with(|| format!("write `{usage}`"));
    }
    let candidate = |keyword: &str| -> Candidate { (keyword.into(), None) };
    problem.candidates = keywords.into_iter().map(candidate).collect();
    problem
}

fn describe(part: &str) -> String {
    match part.strip_prefix('<').and_then(|slot| slot.strip_suffix('>')) {
        _ if part.is_empty() => "the end of the command".into(),
        Some(slot) if slot.starts_with(['a', 'e', 'o']) => format!("an {}", slot.replace('-', " ")),
        Some(slot) => format!("a {}", slot.replace('-', " ")),
        None => format!("`{part}`"),
    }
}
