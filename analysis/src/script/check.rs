//! Checks one command against the rules in force.

use std::path::Path;
use std::sync::Arc;

use text_size::TextRange;

use super::commands::{Form, Parsed};
use super::embedded;
use super::lines::Line;
use super::reader::{Candidate, Reader};
use crate::body::BodyFacts;
use crate::diagnostics::{FileDiagnostic, Severity};
use crate::ir::{Command, Program, Type};
use crate::project::Compiled;
use crate::scope::{Definition, Signature};

/// What the commands for one graph are checked against: its model and rules, and the sequences
/// that the script has defined for it.
#[derive(Debug, Clone, Default)]
pub struct Context {
    pub(crate) compiled: Compiled,
}

impl Context {
    pub fn new(compiled: Compiled) -> Self {
        Self { compiled }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.compiled.program
    }

    /// An old script may write a variable with no `::` even where a rule could stand, so the
    /// checker has to know which names are variables.
    fn note_variables(&mut self, checked: &Checked) {
        for (_, definition) in &checked.facts.references {
            let Definition::Global(name) = definition else { continue };
            if !self.compiled.globals.variables.contains_key(name) {
                Arc::make_mut(&mut self.compiled.globals)
                    .variables
                    .insert(name.clone(), Type::Dynamic);
            }
        }
    }
}

/// The outcome of checking a command. Its ranges count from the command's start.
#[derive(Default)]
pub struct Checked {
    /// Absent if the command is at fault.
    pub command: Option<Command>,
    pub(crate) form: Option<&'static Form>,
    pub(crate) facts: BodyFacts,
    /// The sequence of a faulty `def`, which the context has not taken in.
    pub(super) declared: Option<Signature>,
    /// The ranges of the command's paths.
    pub(crate) files: Vec<TextRange>,
    /// What could stand where a word was not understood, with its range.
    pub(crate) candidates: Option<(TextRange, Vec<Candidate>)>,
}

impl Checked {
    /// Whether a script goes on if this command is at fault or fails, as it does after `show`.
    pub fn is_forgiven(&self) -> bool {
        self.form.is_some_and(|form| form.is_forgiven)
            || matches!(self.command, Some(Command::Show(_)))
    }

    /// The range of the command's path with this number, from 0.
    pub(crate) fn file_range(&self, number: usize) -> Option<TextRange> {
        self.files.get(number).copied()
    }

    /// Why there is no command, for one of the file at `path`.
    pub fn faults(&self, path: &Arc<Path>, line: &Line) -> Vec<FileDiagnostic> {
        let faults =
            self.facts.diagnostics.iter().filter(|found| found.is_error() || self.is_forgiven());
        faults.map(|found| found.place(path, line.start, |_| None)).collect()
    }
}

/// Checks a command. There is no `context` before the first graph. A `def` adds to it.
pub fn check(line: &Line, mut context: Option<&mut Context>) -> Checked {
    let program = context.as_ref().map(|context| context.program().clone());
    let mut reader = Reader::new(line.text, program.as_deref(), line.quoting);
    reader.facts = Some(BodyFacts::default());
    let parsed = reader.command();
    let mut checked = Checked {
        form: reader.form,
        facts: reader.facts.unwrap_or_default(),
        files: reader.files,
        ..Checked::default()
    };
    match parsed {
        Ok(Parsed::Command(command)) => checked.command = Some(command),
        Ok(Parsed::Embeds(code)) => {
            embedded::check(
                code,
                line,
                context.as_deref_mut().unwrap_or(&mut Context::default()),
                &mut checked,
            );
        }
        Err(problem) => {
            let severity = if checked.is_forgiven() { Severity::Warning } else { Severity::Error };
            checked.candidates = Some((problem.diagnostic.range, problem.candidates));
            checked.facts.diagnostics.push(problem.diagnostic.severity(severity));
        }
    }
    if let Some(context) = context {
        context.note_variables(&checked);
    }
    checked
}
