//! Usage lines such as `show [num] nodes [[only] <node-class>]`. One line gives a command its
//! grammar, its help text, its messages and its completions.

use super::scanner::{Scanner, Word};
use super::values;
use crate::ir::Reference;

pub(super) enum Part {
    Keyword(&'static str),
    /// `<name>`
    Slot(&'static str),
    /// `(a | b c)`, or `[a]`, whose last alternative is empty.
    Choice(Vec<Vec<Part>>),
    /// `a...`: once or more.
    Repeated(Box<Part>),
}

/// A keyword or slot of the usage line, with what the command has there.
#[derive(Clone)]
pub(super) struct Argument<'a> {
    pub(super) part: &'static str,
    pub(super) word: Word<'a>,
    pub(super) reference: Option<Reference>,
}

/// The keywords and slots that were missed furthest into the command.
#[derive(Default)]
pub(super) struct Missed<'a> {
    pub(super) at: Option<Scanner<'a>>,
    /// With the usage line of each. The end of the command is the empty part.
    pub(super) parts: Vec<(&'static str, &'static str)>,
}

pub(super) fn parse(usage: &'static str) -> Part {
    let is_symbol = |letter| "()[]|".contains(letter);
    let mut pieces = usage.split_whitespace().flat_map(|word| {
        if word.starts_with('\'') {
            return vec![word];
        }
        let pieces = word.split_inclusive(is_symbol).flat_map(|piece| {
            let (before, symbol) = piece.split_at(piece.trim_end_matches(is_symbol).len());
            [before, symbol]
        });
        pieces.filter(|piece| !piece.is_empty()).collect()
    });
    Part::Choice(alternatives(&mut pieces))
}

fn alternatives(pieces: &mut impl Iterator<Item = &'static str>) -> Vec<Vec<Part>> {
    let (mut all, mut current) = (Vec::new(), Vec::new());
    while let Some(piece) = pieces.next() {
        match piece {
            ")" | "]" => break,
            "|" => all.push(std::mem::take(&mut current)),
            "(" => current.push(Part::Choice(alternatives(pieces))),
            "[" => {
                let mut optional = alternatives(pieces);
                optional.push(Vec::new());
                current.push(Part::Choice(optional));
            }
            _ => current.push(match piece.strip_suffix("...") {
                Some(slot) => Part::Repeated(Box::new(Part::Slot(slot))),
                None if piece.starts_with('<') => Part::Slot(piece),
                None => Part::Keyword(piece.trim_matches('\'')),
            }),
        }
    }
    all.push(current);
    all
}

/// One way of reading the command so far.
#[derive(Clone)]
struct Reading<'a> {
    scanner: Scanner<'a>,
    arguments: Vec<Argument<'a>>,
}

pub(super) struct Matcher<'a, 'm> {
    pub(super) usage: &'static str,
    pub(super) missed: &'m mut Missed<'a>,
}

impl<'a> Matcher<'a, '_> {
    /// The arguments and the command's end, if the whole of it fits. Earlier alternatives win.
    pub(super) fn read(
        &mut self,
        part: &Part,
        scanner: Scanner<'a>,
    ) -> Option<(Vec<Argument<'a>>, Scanner<'a>)> {
        let mut whole = None;
        for reading in self.step(part, vec![Reading { scanner, arguments: Vec::new() }]) {
            if reading.scanner.at_end() {
                whole.get_or_insert((reading.arguments, reading.scanner));
            } else {
                self.miss("", &reading.scanner);
            }
        }
        whole
    }

    fn step(&mut self, part: &Part, mut readings: Vec<Reading<'a>>) -> Vec<Reading<'a>> {
        if readings.is_empty() {
            return readings;
        }
        match part {
            Part::Keyword(name) | Part::Slot(name) => {
                readings.retain_mut(|reading| {
                    let before = reading.scanner.clone();
                    let found = argument(name, &mut reading.scanner);
                    if found.is_none() {
                        self.miss(name, &before);
                    }
                    found.map(|found| reading.arguments.push(found)).is_some()
                });
                readings
            }
            Part::Choice(alternatives) => {
                let each = alternatives.iter().flat_map(|parts| {
                    parts.iter().fold(readings.clone(), |readings, part| self.step(part, readings))
                });
                each.collect()
            }
            Part::Repeated(part) => {
                readings = self.step(part, readings);
                loop {
                    let more = self.step(part, readings.clone());
                    if more.is_empty() {
                        return readings;
                    }
                    readings = more;
                }
            }
        }
    }

    fn miss(&mut self, part: &'static str, at: &Scanner<'a>) {
        let furthest = self.missed.at.as_ref().map(Scanner::offset);
        if Some(at.offset()) > furthest {
            *self.missed = Missed { at: Some(at.clone()), parts: Vec::new() };
        }
        if Some(at.offset()) >= furthest {
            self.missed.parts.push((part, self.usage));
        }
    }
}

fn argument<'a>(part: &'static str, scanner: &mut Scanner<'a>) -> Option<Argument<'a>> {
    let start = scanner.offset();
    let mut reference = None;
    let word = match part {
        "<file>" | "<folder>" | "<program>" | "<option>" | "<value>" => scanner.file_name()?,
        "<number>" => scanner.number()?,
        "<variable>" => scanner.variable()?,
        "<sequence>" | "<rule-call>" | "<expression>" | "<definition>" | "<command-line>" => {
            scanner.remainder()?
        }
        "<entity>" | "<node>" | "<edge>" => {
            let (found, word) = values::reference(scanner)?;
            reference = Some(found);
            word
        }
        _ if part.starts_with('<') => scanner.qualified().or_else(|| scanner.number())?,
        _ => {
            let is_word = part.starts_with(char::is_alphabetic);
            let found = if is_word { scanner.eat_keyword(part) } else { scanner.eat(part) };
            found.then(|| Word {
                text: part.into(),
                range: scanner.range_from(start),
                quoted: false,
            })?
        }
    };
    Some(Argument { part, word, reference })
}
