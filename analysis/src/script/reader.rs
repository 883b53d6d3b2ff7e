//! Reads one command from its text, and looks its names up.

use text_size::TextRange;

use super::commands::{self, Embedded, Form, Parsed};
use super::scanner::{Quoting, Scanner, Word};
use crate::body::BodyFacts;
use crate::diagnostics::codes::script::{INVALID_COMMAND, NO_GRAPH, UNKNOWN_ARGUMENT};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{AttrId, ClassId, Command, EntityKind, EnumId, Literal, Model, Program, RuleId};
use crate::scope::Definition;

/// Why a command cannot be read.
pub(super) struct Problem {
    pub(super) diagnostic: Diagnostic,
    /// What could stand at the diagnostic's range.
    pub(super) candidates: Vec<Candidate>,
}

pub(super) type Read<T> = Result<T, Box<Problem>>;

/// A word, and its declaration if it has one.
pub(crate) type Candidate = (String, Option<Definition>);

pub(super) struct Reader<'a> {
    pub(super) scanner: Scanner<'a>,
    /// Absent before the first graph.
    pub(super) program: Option<&'a Program>,
    /// Collected only if present, so that an import does not pay for them.
    pub(super) facts: Option<BodyFacts>,
    /// The ranges of the paths, in the order in which they are written.
    pub(super) files: Vec<TextRange>,
    /// The entry of the command table that was recognised.
    pub(super) form: Option<&'static Form>,
    /// Of the containers and objects around the value being read.
    pub(super) depth: usize,
}

/// Reads a command of a graph file. `Ok(None)` for a blank line or a comment. Moves `text` past
/// the command and a `;;` after it.
pub fn read_data_command<'a>(
    text: &mut &'a str,
    program: &'a Program,
    quoting: Quoting,
) -> Result<Option<Command>, String> {
    let mut reader = Reader::new(text, Some(program), quoting);
    let command = match (!reader.scanner.at_end()).then(|| reader.command()).transpose() {
        Ok(None) => None,
        Ok(Some(Parsed::Command(command))) => Some(command),
        Ok(Some(Parsed::Embeds(_))) => {
            return Err("a graph file cannot hold sequences; run it with `include`".into());
        }
        Err(problem) => {
            let Diagnostic { message, hint, .. } = problem.diagnostic;
            return Err(hint.map_or_else(|| message.clone(), |hint| format!("{message}; {hint}")));
        }
    };
    *text = reader.scanner.rest().strip_prefix(";;").unwrap_or_default();
    Ok(command)
}

/// Reads a whole text as one value of a graph file.
pub fn read_literal(text: &str, program: &Program) -> Result<Literal, String> {
    let mut reader = Reader::new(text, Some(program), Quoting::Escaped);
    let literal = reader.literal().and_then(|literal| reader.end().map(|()| literal));
    literal.map_err(|problem| problem.diagnostic.message)
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, program: Option<&'a Program>, quoting: Quoting) -> Self {
        Self {
            scanner: Scanner::new(text, quoting),
            program,
            facts: None,
            files: Vec::new(),
            form: None,
            depth: 0,
        }
    }

    pub(super) fn command(&mut self) -> Read<Parsed> {
        match self.edit()? {
            Some(command) => self.end().map(|()| command.into()),
            None => commands::read(self),
        }
    }

    pub(super) fn end(&self) -> Read<()> {
        if self.scanner.at_end() { Ok(()) } else { Err(self.expected("the end of the command")) }
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Read<()> {
        if self.scanner.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub(super) fn expected(&self, wanted: &str) -> Box<Problem> {
        let next = self.scanner.peek();
        let range =
            next.as_ref().map_or(TextRange::empty(self.scanner.offset()), |next| next.range);
        let found = match next {
            None => "the end of the command".to_owned(),
            Some(word) if word.quoted => format!("the text \"{}\"", word.text),
            Some(word) if matches!(&*word.text, "\"" | "'") => "a quote that is not closed".into(),
            Some(word) => format!("`{}`", word.text),
        };
        problem(INVALID_COMMAND, range, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn program(&self) -> Read<&'a Program> {
        self.program.ok_or_else(|| no_graph(self.scanner.range_from(0.into())))
    }

    pub(super) fn model(&self) -> Read<&'a Model> {
        Ok(&self.program()?.model)
    }

    /// Notes what the last segment of a name stands for, and the enum and package before it.
    pub(super) fn mention(&mut self, word: &Word, definition: Definition) {
        let Some(facts) = &mut self.facts else { return };
        let (before, last) = word.text.rsplit_once("::").unwrap_or(("", &word.text));
        let outer = match definition {
            Definition::EnumItem(id, _) => Definition::Enum(id),
            _ => Definition::Package(before.into()),
        };
        facts.references.push((word.part(word.text.len() - last.len(), last).range, definition));
        if !before.is_empty() {
            self.mention(&word.part(0, before), outer);
        }
    }

    pub(super) fn mention_variable(&mut self, word: &Word, is_assigned: bool) {
        if let Some(facts) = &mut self.facts {
            facts.references.push((word.inner_range(), Definition::Global(word.name())));
            facts.writes.extend(is_assigned.then(|| word.inner_range()));
        }
    }

    pub(super) fn mention_item(&mut self, word: &Word, id: EnumId) -> Read<()> {
        let name = word.text.rsplit("::").next();
        let items = &self.model()?.enumeration(id).items;
        if let Some(position) = items.iter().position(|(item, _)| Some(item.as_str()) == name) {
            self.mention(word, Definition::EnumItem(id, position));
        }
        Ok(())
    }

    /// The class that `word` names, which has to be of one of the `kinds`.
    pub(super) fn class(&mut self, word: &Word, kinds: &[EntityKind]) -> Read<ClassId> {
        let model = self.model()?;
        let kind_of = |class| EntityKind::of(model.class(class).kind);
        let fits = |&class: &ClassId| kind_of(class).is_some_and(|kind| kinds.contains(&kind));
        let named = model.class_named(&word.text);
        if let Some(class) = named.filter(fits) {
            self.mention(word, Definition::Class(class));
            return Ok(class);
        }
        let message = match (named.and_then(kind_of), kinds) {
            (Some(found), [wanted, ..]) => {
                format!("`{}` is {} class, not {} class", word.text, found.one(), wanted.one())
            }
            (None, [wanted]) => format!("unknown {} class `{}`", wanted.name(), word.text),
            _ => format!("unknown class `{}`", word.text),
        };
        let classes = (0..model.classes.len()).map(ClassId::new).filter(fits);
        let candidate =
            |class| (model.class(class).name.to_string(), Some(Definition::Class(class)));
        Err(unknown(word, message, classes.map(candidate).collect()))
    }

    pub(super) fn attribute(&mut self, word: &Word, class: ClassId) -> Read<AttrId> {
        let model = self.model()?;
        if let Some(attribute) = model.attribute_named(class, &word.text) {
            self.mention(word, Definition::Attribute(attribute));
            return Ok(attribute);
        }
        let class = model.class(class);
        let candidate =
            |&id| (model.attribute(id).name.to_string(), Some(Definition::Attribute(id)));
        let message = format!("`{}` has no attribute `{}`", class.name, word.text);
        Err(unknown(word, message, class.attributes.iter().map(candidate).collect()))
    }

    pub(super) fn rule(&mut self, word: &Word) -> Read<RuleId> {
        let rules = self.program()?.rules.iter().enumerate();
        let mut rules = rules.map(|(index, rule)| (&rule.name, RuleId::new(index)));
        if let Some((_, rule)) = rules.clone().find(|(name, _)| **name == *word.text) {
            self.mention(word, Definition::Rule(rule));
            return Ok(rule);
        }
        let candidates =
            rules.by_ref().map(|(name, id)| (name.to_string(), Some(Definition::Rule(id))));
        Err(unknown(word, format!("unknown rule `{}`", word.text), candidates.collect()))
    }
}

impl From<Command> for Parsed {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl From<Embedded> for Parsed {
    fn from(embedded: Embedded) -> Self {
        Self::Embeds(embedded)
    }
}

pub(super) fn problem(code: &'static Code, range: TextRange, message: String) -> Box<Problem> {
    Box::new(Problem { diagnostic: Diagnostic::new(code, range, message), candidates: Vec::new() })
}

pub(super) fn no_graph(range: TextRange) -> Box<Problem> {
    let diagnostic = Diagnostic::new(NO_GRAPH, range, "this command needs a graph")
        .hint("create one first with `new graph` or `import`");
    Box::new(Problem { diagnostic, candidates: Vec::new() })
}

pub(super) fn unknown(word: &Word, message: String, candidates: Vec<Candidate>) -> Box<Problem> {
    let diagnostic = Diagnostic::new(UNKNOWN_ARGUMENT, word.inner_range(), message)
        .suggest(&word.text, candidates.iter().map(|(name, _)| name));
    Box::new(Problem { diagnostic, candidates })
}
