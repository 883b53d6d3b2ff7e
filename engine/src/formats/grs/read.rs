//! Imports a graph line by line, so that the file's size does not matter.

use std::path::Path;

use graphlet_analysis::ir::{Command, Name, Program, Setting};
use graphlet_analysis::script::{Quoting, read_data_command};

use super::Directory;
use crate::fault::{Fault, fail};
use crate::files::read_fault;
use crate::formats::{DEFAULT_NAME, Decoded, fault_in, line_of};
use crate::graph::GraphRef;
use crate::machine::Machine;

const EMPTY: &str = "the file is empty";

/// The commands of a file.
struct Commands<'a> {
    path: &'a Path,
    text: Decoded,
    /// One line, or several that backslashes join.
    line: String,
    /// How much of `line` has been read.
    at: usize,
    line_number: u32,
    lines_read: u32,
}

impl<'a> Commands<'a> {
    fn open(m: &mut Machine, path: &'a Path) -> Result<Self, Fault> {
        let text = Decoded::new(m.open(path)?);
        Ok(Self { path, text, line: String::new(), at: 0, line_number: 1, lines_read: 0 })
    }

    fn next(&mut self, program: &Program) -> Result<Option<Command>, Fault> {
        while self.at < self.line.len() || self.next_line()? {
            let mut rest = &self.line[self.at..];
            let command = read_data_command(&mut rest, program, Quoting::Escaped);
            self.at = self.line.len() - rest.len();
            if let Some(command) =
                command.map_err(|cause| fault_in(self.path, self.line_number, cause))?
            {
                return Ok(Some(command));
            }
        }
        Ok(None)
    }

    fn next_line(&mut self) -> Result<bool, Fault> {
        self.line.clear();
        self.text.start_piece();
        (self.at, self.line_number) = (0, self.lines_read + 1);
        while self.text.next_line(&mut self.line).map_err(|error| read_fault(self.path, &error))? {
            self.lines_read += 1;
            if !self.line.trim_end().ends_with('\\') || self.line.starts_with('#') {
                break;
            }
        }
        Ok(!self.line.is_empty())
    }
}

/// The file that the first command loads the model from.
pub(crate) fn model_named_in(m: &mut Machine, path: &Path) -> Result<Name, Fault> {
    let mut commands = Commands::open(m, path)?;
    match commands.next(&Program::default()) {
        Ok(Some(Command::NewGraph { file, .. })) => Ok(file),
        Ok(None) if commands.lines_read == 0 => Err(fault_in(path, 1, EMPTY)),
        Err(fault) if commands.lines_read == 0 => Err(fault),
        _ => {
            let message = "expected `new graph`; or name a `.gm` or `.grg` file in the `import`";
            Err(fault_in(path, commands.line_number, message))
        }
    }
}

/// Fills an empty graph, and names it as the file says.
pub(crate) fn import(m: &mut Machine, graph: &GraphRef, path: &Path) -> Result<Directory, Fault> {
    let mut commands = Commands::open(m, path)?;
    let mut directory = Directory::of_file(m, graph);
    let outer = std::mem::replace(&mut m.graph, graph.clone());
    let program = m.program.clone();
    let mut read = || {
        let mut is_first = true;
        while let Some(command) = commands.next(&program)? {
            let done = m.poll().and_then(|()| run(m, &mut directory, command, is_first));
            if !done.map_err(|fault| fault.at(&line_of(path, commands.line_number)))? {
                break;
            }
            is_first = false;
        }
        if commands.lines_read == 0 { Err(fault_in(path, 1, EMPTY)) } else { Ok(()) }
    };
    let outcome = read();
    m.graph = outer;
    m.store.forget_name_tables(graph.id());
    outcome.map(|()| directory)
}

/// Whether to go on.
fn run(
    m: &mut Machine,
    directory: &mut Directory,
    command: Command,
    is_first: bool,
) -> Result<bool, Fault> {
    match command {
        Command::Edit(edit) => _ = directory.apply(m, &edit)?,
        Command::NewGraph { name, .. } if is_first => {
            m.store.set_graph_name(m.graph.id(), name.as_deref().unwrap_or(DEFAULT_NAME));
        }
        Command::NewSubgraph(name) => directory.new_subgraph(m, &name),
        Command::EnterSubgraph(name) => m.graph = directory.graph(m, &name)?,
        Command::ClearGraph(None) => m.store.clear(m.graph.id()),
        Command::Set(Setting::SilentEdits(_)) | Command::NoEffect => {}
        Command::Quit => return Ok(false),
        _ => fail!("this command has no place in a graph file; run the file with `include`"),
    }
    Ok(true)
}
