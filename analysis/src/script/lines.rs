//! A script cut into its commands, and the `if`s around them.

use graphlet_syntax::{AstNode, parse_command};
use text_size::{TextRange, TextSize};

use super::scanner::{Quoting, Scanner};

/// The first words of a file that was written by `export`, `record` or `save`.
const WRITTEN_HEADERS: [&str; 2] = ["# begin of graph \"", "# Graph \""];

/// The text of one command. It may span several lines of the file.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub start: TextSize,
    pub(crate) quoting: Quoting,
}

impl Line<'_> {
    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, TextSize::of(self.text))
    }

    pub(super) fn scanner(&self) -> Scanner<'_> {
        Scanner::new(self.text, self.quoting)
    }
}

/// The commands of a script. No tree of the whole is built, as a script may be a large graph.
pub fn lines(script: &str) -> impl Iterator<Item = Line<'_>> {
    let first_line = script.lines().next().unwrap_or_default();
    let is_written = WRITTEN_HEADERS.iter().any(|header| first_line.starts_with(header))
        && first_line.contains("\" saved by ");
    let quoting = if is_written { Quoting::Escaped } else { Quoting::Plain };
    let mut rest = script;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let start = TextSize::try_from(script.len() - rest.len()).ok()?;
            let (command, length) = cut(rest, quoting)?;
            let text = command.map(|range| &rest[range]);
            rest = &rest[length..];
            if let Some((text, range)) = text.zip(command) {
                return Some(Line { text, start: start + range.start(), quoting });
            }
        }
    })
}

/// The range of the first command, if there is one, and how much of `text` is done with.
fn cut(text: &str, quoting: Quoting) -> Option<(Option<TextRange>, usize)> {
    let line = text.split(['\r', '\n']).next().filter(|line| !line.is_empty())?;
    let is_data = match quoting {
        Quoting::Escaped => !line.starts_with('#') && line.contains("\\\""),
        Quoting::Plain => false,
    };
    if is_data || line.starts_with("new ") && !line.contains(['\\', ';', '#']) {
        return Some((Some(TextRange::up_to(TextSize::of(line.trim_end()))), line.len()));
    }
    let parse = parse_command(text);
    Some((parse.commands().next().map(|command| command.range()), parse.green.text_len().into()))
}

/// The `if`s that are open, each with whether its current branch runs.
#[derive(Debug, Default)]
pub struct Branches(Vec<Branch>);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    NotTaken,
    /// It lies inside a branch that is not taken.
    Passed,
}

impl Branches {
    /// Whether the command is in a branch that does not run. If so, it is done with.
    pub fn skips(&mut self, line: &Line) -> bool {
        let Some(&branch @ (Branch::NotTaken | Branch::Passed)) = self.0.last() else {
            return false;
        };
        let scanner = line.scanner();
        if scanner.at_keyword("if") {
            self.0.push(Branch::Passed);
        } else if scanner.at_keyword("endif") {
            self.0.pop();
        } else if scanner.at_keyword("else") && branch == Branch::NotTaken {
            self.switch();
        }
        true
    }

    pub fn enter(&mut self, condition: bool) {
        self.0.push(if condition { Branch::Taken } else { Branch::NotTaken });
    }

    /// `else`. False if no `if` is open.
    pub fn switch(&mut self) -> bool {
        let condition = self.0.pop().map(|branch| branch == Branch::NotTaken);
        condition.map(|condition| self.enter(condition)).is_some()
    }

    /// `endif`. False if no `if` is open.
    pub fn leave(&mut self) -> bool {
        self.0.pop().is_some()
    }
}
