//! `graphlet run`

use std::cell::RefCell;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

use graphlet_engine::debug::Extent;
use graphlet_engine::{Error, Flow, Host, Shell};

use super::console::Console;
use super::interactive;
use super::stepper::Stepper;

/// By convention, the status of a process that Ctrl+C has ended.
const INTERRUPTED: u8 = 130;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Never wait for a key or open a window
    #[arg(short = 'N', long)]
    non_interactive: bool,
    /// Run these commands before the scripts; `;;` separates them
    #[arg(short = 'C', long, value_name = "COMMANDS")]
    commands: Option<String>,
    /// Report each script that is entered and left [short: -SI]
    #[arg(long)]
    show_includes: bool,
    /// Scripts to run in turn; `.grs` may be left out
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> io::Result<ExitCode> {
    let console = Console::new(!arguments.non_interactive);
    stop_on_interrupt(&console);
    let mut shell = Shell::new(console.clone());
    if !arguments.non_interactive {
        shell.set_debugger(Stepper::new(console.clone()), Extent::DebugCommands);
    }
    if arguments.show_includes {
        shell.show_includes();
    }
    let shell = Rc::new(RefCell::new(shell));
    let (mut outcome, mut is_fine) = (Ok(()), true);
    if arguments.commands.is_none() && arguments.scripts.is_empty() {
        is_fine = interactive::run(&shell, &console)?;
    } else {
        outcome = run_all(&mut shell.borrow_mut(), &arguments);
    }
    let outcome = outcome.and(shell.borrow_mut().finish());
    // Freeing a large graph takes longer than ending the process.
    std::mem::forget(shell);
    let Err(error) = outcome else { return console.flush().map(|()| super::exit_code(is_fine)) };
    console.show_error(&error)?;
    Ok(if error.is_cancellation() { INTERRUPTED.into() } else { ExitCode::FAILURE })
}

fn run_all(shell: &mut Shell, arguments: &Arguments) -> Result<(), Error> {
    let mut flow = shell.run_commands(arguments.commands.as_deref().unwrap_or_default())?;
    for script in &arguments.scripts {
        if flow == Flow::Continue {
            flow = shell.run_script(script)?;
        }
    }
    Ok(())
}

/// Ctrl+C stops the running command. If that does not heed it, a second one ends the process.
fn stop_on_interrupt(console: &Console) {
    let cancellation = console.cancellation();
    // Without the handler Ctrl+C ends the process at once, which will do.
    let _ = ctrlc::set_handler(move || {
        if cancellation.is_cancelled() {
            std::process::exit(INTERRUPTED.into());
        }
        cancellation.cancel();
    });
}
