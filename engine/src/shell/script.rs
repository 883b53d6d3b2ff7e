//! Runs the commands of a script in turn, and checks each just before.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use graphlet_analysis::ir::{Command, Source};
use graphlet_analysis::line_index;
use graphlet_analysis::script::{self, Line, MAX_INCLUDE_DEPTH};
use text_size::TextRange;

use super::sequences::evaluate;
use super::{Error, Flow, Rejection, Shell};
use crate::fault::{Fault, Place};
use crate::sequence;
use crate::value::Value;

/// Stands for the file of commands that come from none.
pub(super) const TYPED: &str = "<input>";

/// A script may be a whole graph, so it may be much larger than a rule file.
const MAX_SCRIPT_BYTES: usize = 1 << 30;

pub(super) struct Script {
    start: Place,
    /// The commands that start in this part of the text run.
    pub(super) part: Range<usize>,
}

impl Script {
    pub(super) fn new(path: &Path, text: Arc<str>) -> Self {
        let part = 0..text.len();
        Self { start: Place::new(path.into(), text, 1, TextRange::default()), part }
    }

    pub(super) fn text(&self) -> &str {
        self.start.text()
    }

    pub(super) fn truncate_after(&mut self, last_line: u32) -> Result<(), Fault> {
        if last_line != u32::MAX
            && let Some(next) = line_index(self.text()).line(last_line)
        {
            self.part.end = next.start().into();
        }
        Ok(())
    }
}

impl Shell {
    /// Runs the part of a file that `select` leaves.
    pub(super) fn run_file(
        &mut self,
        path: &Path,
        select: impl FnOnce(&mut Script) -> Result<(), Fault>,
    ) -> Result<Flow, Error> {
        if self.open_files.len() > MAX_INCLUDE_DEPTH {
            // An `if` may end a cycle, so only its depth makes it an error.
            let cause = match self.open_files.iter().any(|open| open == path) {
                true => format!("`{}` includes itself", path.display()),
                false => "scripts include each other".to_owned(),
            };
            return Err(Fault::new(format!("{cause} more than {MAX_INCLUDE_DEPTH} deep")).into());
        }
        let mut script = Script::new(path, self.machine.read_text(path, MAX_SCRIPT_BYTES)?);
        select(&mut script)?;
        self.announce_file("Entering", path);
        let outer_folders = self.machine.folders.len();
        let folder = path.parent().filter(|own| !self.machine.folders.iter().any(|it| it == own));
        self.machine.folders.extend(folder.map(Path::to_owned));
        self.open_files.push(path.to_owned());
        let flow = self.run(&script);
        self.open_files.pop();
        self.machine.folders.truncate(outer_folders);
        self.announce_file("Leaving", path);
        flow
    }

    fn announce_file(&mut self, verb: &str, path: &Path) {
        if self.shows_includes {
            self.machine.host.report(&format!("{verb} {}", path.display()));
        }
    }

    pub(super) fn run(&mut self, script: &Script) -> Result<Flow, Error> {
        let offset = |line: &Line| usize::from(line.start);
        let lines = script::lines(script.text()).skip_while(|it| offset(it) < script.part.start);
        for line in lines.take_while(|line| offset(line) < script.part.end) {
            if !self.branches.skips(&line) && self.run_line(script, &line)? == Flow::Quit {
                return Ok(Flow::Quit);
            }
        }
        Ok(Flow::Continue)
    }

    fn run_line(&mut self, script: &Script, line: &Line) -> Result<Flow, Error> {
        let place = script.start.within(line.range());
        let (command, is_forgiven) = self.check(script, line);
        let outcome = command.and_then(|command| {
            self.machine.poll()?;
            self.execute_debugged(command, &place)
        });
        match outcome.map_err(|error| error.at(&place)) {
            Err(error) if is_forgiven && !error.is_cancellation() => {
                self.machine.host.report(&format!("Warning: {error}"));
                Ok(Flow::Continue)
            }
            outcome => outcome,
        }
    }

    /// The command, and whether the script goes on if it fails.
    fn check(&mut self, script: &Script, line: &Line) -> (Result<Command, Error>, bool) {
        let context = self.current.map(|current| &mut self.graphs[current].context);
        let mut checked = script::check(line, context);
        let is_forgiven = checked.is_forgiven();
        let command = checked.command.take().ok_or_else(|| {
            let path = script.start.path();
            let source = Source { path: path.into(), text: script.start.text().clone() };
            Error::Rejected(Rejection::new(checked.faults(&path.into(), line), vec![source]))
        });
        (command, is_forgiven)
    }

    /// Runs `exec` or `eval` on some code, and gives its result in place of printing it.
    pub(crate) fn run_quietly(&mut self, keyword: &str, code: &str) -> Result<Value, Error> {
        let text = format!("{keyword} {}", code.trim().lines().collect::<Vec<_>>().join("\\\n"));
        let script = Script::new(Path::new(TYPED), text.into());
        let lines: Vec<_> = script::lines(script.text()).collect();
        let [line] = &lines[..] else { return Err(Fault::new("expected one command").into()) };
        let (command, place) = (self.check(&script, line).0?, script.start.within(line.range()));
        let m = &mut self.machine;
        let value = match command {
            Command::Exec { code, .. } => sequence::run(m, &code, place).map(Value::Bool),
            Command::Eval { code, .. } => {
                evaluate(m, &code.locals, &place, |c| c.value(&code.expr))
            }
            _ => Err(Fault::new("expected a sequence or an expression")),
        };
        self.flush_files()?;
        Ok(value?)
    }
}
