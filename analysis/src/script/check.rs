//! Checks one command against the rules in force.

use std::path::Path;
use std::sync::Arc;

use text_size::TextRange;

use super::commands::{Form, Parsed};
use super::lines::Line;
use super::reader::{Candidate, Reader};
use crate::diagnostics::{Diagnostic, FileDiagnostic, Severity};
use crate::ir::{Command, Program};
use crate::project::Compiled;
use crate::scope::Definition;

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
}

/// The outcome of checking a command. Its ranges count from the command's start.
#[derive(Default)]
pub struct Checked {
    /// Absent if the command is at fault.
    pub command: Option<Command>,
    pub(crate) form: Option<&'static Form>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) references: Vec<(TextRange, Definition)>,
    /// The ranges of the command's paths.
    pub(crate) files: Vec<TextRange>,
    /// What could stand where a word was not understood, with its range.
    pub(crate) candidates: Option<(TextRange, Vec<Candidate>)>,
}

impl Checked {
    /// Whether a script goes on if this command is at fault or fails, as it does after `show`.
    pub fn is_forgiven(&self) -> bool {
        self.form.is_some_and(|form| form.is_forgiven)
    }

    /// The range of the command's path with this number, from 0.
    pub fn file_range(&self, number: usize) -> Option<TextRange> {
        self.files.get(number).copied()
    }

    /// Why there is no command, for one of the file at `path`.
    pub fn faults(&self, path: &Arc<Path>, line: &Line) -> Vec<FileDiagnostic> {
        let faults = self.diagnostics.iter().filter(|found| found.is_error() || self.is_forgiven());
        faults.map(|found| found.place(path, line.start, |_| None)).collect()
    }
}

/// Checks a command. There is no `context` before the first graph. A `def` adds to it.
pub fn check(line: &Line, context: Option<&mut Context>) -> Checked {
    let program = context.as_ref().map(|context| context.program().clone());
    let mut reader = Reader::new(line.text, program.as_deref(), line.quoting);
    reader.mentions = Some(Vec::new());
    let parsed = reader.command();
    let mut checked = Checked {
        form: reader.form,
        references: reader.mentions.unwrap_or_default(),
        files: reader.files,
        ..Checked::default()
    };
    match parsed {
        Ok(Parsed::Command(command)) => checked.command = Some(command),
        Ok(Parsed::Embeds(embedded)) => {
            let _ = (embedded, context);
            let range = TextRange::up_to(line.range().len());
            let code = crate::diagnostics::codes::script::UNSUPPORTED_COMMAND;
            checked.diagnostics.push(Diagnostic::new(code, range, "sequences cannot run yet"));
        }
        Err(problem) => {
            let severity = if checked.is_forgiven() { Severity::Warning } else { Severity::Error };
            checked.candidates = Some((problem.diagnostic.range, problem.candidates));
            checked.diagnostics.push(problem.diagnostic.severity(severity));
        }
    }
    checked
}
