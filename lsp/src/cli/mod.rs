//! The command line.

mod check;
mod console;
mod fmt;
mod interactive;
mod model;
mod new;
mod picture;
mod render;
mod run;
mod stepper;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Checks and runs the graph models, rules and scripts of GrGen.NET.
#[derive(Parser)]
#[command(name = "graphlet", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str =
    "Exit status: 0 fine, 1 an error in your files or their run, 2 wrong usage.";

#[derive(Subcommand)]
enum Command {
    /// Run scripts, or with none start the interactive shell
    Run(run::Arguments),
    /// Report the errors and warnings of files or folders, and of what they load
    Check(check::Arguments),
    /// Format files or folders in place
    Fmt(fmt::Arguments),
    /// Print the graph model that an .ecore file stands for
    Model(model::Arguments),
    /// Create a small working project
    New(new::Arguments),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp {
        /// Accepted because many clients pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Serve a debugger over the Debug Adapter Protocol, on standard input and output
    Dap,
    /// Print a completion script for your shell
    Completions { shell: clap_complete::Shell },
}

pub(crate) fn main() -> ExitCode {
    let outcome = match Cli::parse_from(std::env::args_os().map(modern_spelling)).command {
        Command::Run(arguments) => run::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Fmt(arguments) => fmt::run(arguments),
        Command::Model(arguments) => model::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Lsp { .. } => Ok(crate::server::serve()),
        Command::Dap => Ok(crate::dap::serve()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "graphlet", &mut script);
            io::stdout().write_all(&script).map(|()| ExitCode::SUCCESS)
        }
    };
    outcome.unwrap_or_else(|error| {
        // The reader of a pipe has seen enough.
        if error.kind() != io::ErrorKind::BrokenPipe {
            console::error_line(&format!("Error: {error}"));
        }
        ExitCode::FAILURE
    })
}

/// GrShell has one option of two letters after a single dash.
fn modern_spelling(argument: OsString) -> OsString {
    if argument == "-SI" { "--show-includes".into() } else { argument }
}

fn exit_code(is_fine: bool) -> ExitCode {
    if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
