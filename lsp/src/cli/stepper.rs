//! `debug exec` in a terminal, with GrShell's main keys.

use graphlet_engine::Host;
use graphlet_engine::debug::{Debugger, Position, Reason, Resume, StackFrame, Stop};

use super::console::Console;

const KEYS: &str = "\
s  step: run to the next call of the sequence
d  detailed step: stop also at the match, and after its rewrite
n  next: run until a rule matches
o  out: run to the end of the called sequence (also u)
r  run to the end, or to a breakpoint
a  abort
v  show the variables
t  show the calls
f  show the calls with their variables
p  show the graph";

pub(super) struct Stepper {
    console: Console,
    goal: Goal,
}

/// Where the latest key is to stop the run.
#[derive(Clone, Copy)]
enum Goal {
    /// At a step of the script's sequence or of one that it calls, but not inside a rule.
    Step,
    Detail,
    Match,
}

impl Stepper {
    pub(super) fn new(console: Console) -> Self {
        Self { console, goal: Goal::Step }
    }

    fn is_wanted(&self, stop: &Stop) -> bool {
        let is_step = || {
            let is_in_sequences = |frame: &StackFrame| {
                frame.name.starts_with("sequence") || frame.name.starts_with("script")
            };
            stop.frames().iter().all(is_in_sequences)
        };
        match (self.goal, stop.position()) {
            _ if stop.reason() != Reason::Step => true,
            (Goal::Match, position) => position == Position::Matched,
            (Goal::Detail, Position::SequenceStep | Position::Matched | Position::Rewritten) => {
                true
            }
            _ => is_step(),
        }
    }

    /// `None` if there is nobody to press one. Enter alone steps.
    fn read_key(&mut self) -> Option<char> {
        let line = self.console.read_line("(debug) ")?;
        Some(line.trim().chars().next().unwrap_or('s'))
    }

    fn show_frame(&mut self, StackFrame { name, place, line }: &StackFrame) {
        let (text, range) = (place.text(), place.range());
        let start = text[..range.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let end =
            text[range.start..].find(['\n', '\r']).map_or(text.len(), |end| range.start + end);
        let (before, marked) = (
            text[start..range.start].trim_start(),
            text[range.start..range.end.min(end)].trim_end(),
        );
        self.console.report(&format!("{}:{line}: in {name}", place.path().display()));
        self.console.report(&format!("  {}", text[start..end].trim().replace('\t', " ")));
        self.console.report(&format!(
            "  {}{}",
            " ".repeat(before.chars().count()),
            "^".repeat(marked.chars().count())
        ));
    }

    fn show_variables(&mut self, stop: &mut Stop, frame: usize, wanted: impl Fn(&str) -> bool) {
        for (_, handle) in stop.scopes(frame).into_iter().filter(|(scope, _)| wanted(scope)) {
            for variable in stop.variables(handle) {
                self.console.report(&format!("  {} = {}", variable.name, variable.value));
            }
        }
    }

    fn show_graph(&mut self, stop: &Stop) {
        if let Err(error) = self.console.show_graph(stop.scene()) {
            self.console.report(&format!("The graph cannot be shown: {error}"));
        }
    }

    fn show_calls(&mut self, stop: &mut Stop, with_variables: bool) {
        let frames = stop.frames();
        for (number, frame) in frames.iter().enumerate() {
            self.show_frame(frame);
            let is_last = number + 1 == frames.len();
            self.show_variables(stop, number, |scope| {
                with_variables && (is_last || matches!(scope, "Match" | "Locals"))
            });
        }
    }
}

impl Debugger for Stepper {
    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume {
        if !self.is_wanted(stop) {
            return Resume::StepIn;
        }
        // A failure to write comes again at the next `print`.
        let _ = self.console.end_line();
        if stop.reason() == Reason::Entry {
            self.console
                .report("Keys, each with Enter: (s)tep, (d)etailed step, (n)ext match, (r)un, (a)bort, (?) all");
        }
        stop.frames().iter().take(1).for_each(|frame| self.show_frame(frame));
        if !stop.description().is_empty() {
            self.console.report(&stop.description());
        }
        if stop.position() == Position::Matched {
            self.show_variables(stop, 0, |scope| scope == "Match");
        }
        let resume;
        (self.goal, resume) = loop {
            match self.read_key().unwrap_or('r') {
                's' => break (Goal::Step, Resume::StepIn),
                'd' => break (Goal::Detail, Resume::StepIn),
                'n' => break (Goal::Match, Resume::StepIn),
                'o' | 'u' => break (Goal::Step, Resume::StepOut),
                'r' => break (Goal::Step, Resume::Continue),
                'a' => break (Goal::Step, Resume::Abort),
                'v' => self.show_variables(stop, 0, |_| true),
                key @ ('t' | 'f') => self.show_calls(stop, key == 'f'),
                'p' => self.show_graph(stop),
                _ => self.console.report(KEYS),
            }
        };
        resume
    }
}
