//! The interactive shell.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use graphlet_engine::{Flow, Host, Shell};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::console::{Console, error_line};

/// Runs what is typed. Commands from a pipe are a script, which stops at its first error: then
/// the answer is false.
pub(super) fn run(shell: &Rc<RefCell<Shell>>, console: &Console) -> io::Result<bool> {
    let is_typed = io::stdin().is_terminal();
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let mut editor: Editor<Assistant, FileHistory> =
        Editor::with_config(config.build()).map_err(io::Error::other)?;
    editor.set_helper(Some(Assistant(shell.clone())));
    let history = history_file().filter(|_| is_typed);
    if let Some(history) = &history {
        // There is none at the first start.
        let _ = editor.load_history(history);
    }
    if is_typed {
        let version = env!("CARGO_PKG_VERSION");
        error_line(&format!("Graphlet {version}. `help` lists the commands, and `quit` leaves."));
    }
    loop {
        let commands = match editor.readline(if is_typed { "> " } else { "" }) {
            Ok(commands) => commands,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(true),
            Err(error) => return Err(io::Error::other(error)),
        };
        if let Some(history) = &history {
            // The shell is of use without a history too.
            let _ = editor.append_history(history);
        }
        console.cancellation().reset();
        console.flush()?;
        let outcome = shell.borrow_mut().run_commands(&commands);
        console.end_line()?;
        match outcome {
            Ok(Flow::Quit) => return Ok(true),
            Ok(_) => {}
            Err(error) if is_typed && error.is_cancellation() => {
                error_line("Stopped. The graph is as the run left it.");
            }
            Err(error) => {
                console.show_error(&error)?;
                if !is_typed {
                    return Ok(false);
                }
            }
        }
    }
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".graphlet_history"))
}

struct Assistant(Rc<RefCell<Shell>>);

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.borrow().completions(line, at))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = context.input().trim_end_matches([' ', '\t']).ends_with('\\');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}
