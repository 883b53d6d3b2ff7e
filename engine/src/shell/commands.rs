//! Runs one checked command.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use graphlet_analysis::ir::{Command, DebugCommand, Edit, Setting};
use graphlet_analysis::resolve_path;
use graphlet_analysis::script::{Form, Wanted};

use super::{Error, Flow, Shell};
use crate::fault::{Fault, Place, fail};
use crate::formats::export_with;
use crate::formats::grs::{Options, Outcome};
use crate::random::Random;

impl Shell {
    pub(super) fn execute(&mut self, command: Command, place: &Place) -> Result<Flow, Error> {
        let m = &mut self.machine;
        match command {
            Command::Quit => return Ok(Flow::Quit),
            Command::Include(file) => {
                let path = m.find(&file, Wanted::Script)?;
                return self.run_file(&path, |_| Ok(()));
            }
            Command::Replay { file, from, to } => return self.replay(&file, from, to),
            Command::If(condition) => {
                let is_true = self.test(&condition, place)?;
                self.branches.enter(is_true);
            }
            Command::Else => expect_if(self.branches.switch(), "else")?,
            Command::EndIf => expect_if(self.branches.leave(), "endif")?,
            Command::Help(word) => m.print(&help(word.as_deref())?)?,
            Command::Echo(text) => m.print(&(text + "\n"))?,
            Command::PrintFolder => self.print_folder()?,
            Command::ListFolder => self.list_folder()?,
            Command::ChangeFolder(folder) => self.change_folder(&folder)?,
            Command::System(line) => self.system(&line, place)?,

            Command::Exec { code, .. } => self.exec(&code, place)?,
            Command::Eval { code, .. } => self.eval(&code, place)?,
            Command::WhyNoMatch { rule, args, locals } => self.why(rule, &args, &locals, place)?,
            Command::Define { id, name, definition } => {
                m.sequences.define(id, name, definition.into(), place.clone());
            }
            Command::Validate { check, exit_on_failure } => {
                if !self.validate(&check, place)? && exit_on_failure {
                    return Err(Fault::new("the graph is not valid").into());
                }
            }
            Command::Edit(edit) => self.edit(&edit)?,
            Command::AskFor(None) => drop(m.host.read_line("Press Enter to go on. ")),
            Command::AskFor(Some((variable, ty))) => {
                let answer = m.ask_for(&ty)?;
                m.globals.set(&variable, answer);
            }
            Command::Show(what) => self.show(&what)?,

            Command::NewGraph { file, name } => self.new_graph(&file, name)?,
            Command::NewSubgraph(name) => {
                let (graph, m) = self.graph()?;
                graph.directory.new_subgraph(m, &name);
            }
            Command::EnterSubgraph(name) => {
                let (graph, m) = self.graph()?;
                m.graph = graph.directory.graph(m, &name)?;
            }
            Command::SelectGraph(name) => self.select_graph(&name)?,
            Command::SelectActions(file) => self.select_actions(&file)?,
            Command::ClearGraph(name) => self.clear_graph(name.as_deref())?,
            Command::DeleteGraph(name) => self.delete_graph(name.as_deref())?,

            Command::Import { files, add } => self.import(&files, add)?,
            Command::Export { file, new_graph, skip } => {
                let options = Options { no_new_graph: !new_graph, skip, prefers_rules: false };
                export_with(m, &m.graph.clone(), &file, &options)?;
            }
            Command::Save(file) => self.save(&file)?,
            Command::Record { file, start } => m.switch_recording(m.output_path(&file), start)?,
            Command::FlushRecordings => m.flush_recordings()?,

            Command::ShowGraph => self.show_graph(place),
            Command::DumpGraph(file) => self.dump_graph(&file)?,
            Command::View(setting) => self.set_view(setting, place)?,
            Command::Debug(DebugCommand::Watch(watch)) => {
                self.graph()?.0.watches.push((watch, place.clone()))
            }
            Command::Explain(rule) => {
                let lines = crate::rules::explain(m, rule);
                m.print(&(lines.join("\n") + "\n"))?;
            }
            Command::Set(setting) => self.set(setting)?,
            // A debugger shows the graph whenever it stops.
            Command::Debug(DebugCommand::Enable(_)) | Command::NoEffect => {}
        }
        Ok(Flow::Continue)
    }

    pub(super) fn warn(&mut self, place: &Place, message: &str) {
        self.machine.host.report(&format!("Warning: {place}: {message}"));
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), Fault> {
        let announces = self.announces_edits.unwrap_or(self.open_files.is_empty());
        let (graph, m) = self.graph()?;
        let (verb, element) = match graph.directory.apply(m, edit)? {
            Outcome::Created(element) if announces => ("Created", element),
            Outcome::Retyped(element) if announces => ("Retyped to", element),
            _ => return Ok(()),
        };
        let (class, name) = (&m.model().class(element.class()).name, m.store.name(element));
        let note = format!("{verb} {class} \"{name}\"");
        m.host.report(&note);
        Ok(())
    }

    fn set(&mut self, setting: Setting) -> Result<(), Fault> {
        let m = &mut self.machine;
        match setting {
            Setting::RandomSeed(seed) => {
                m.random = seed.map_or_else(Random::unseeded, Random::seeded)
            }
            Setting::EmitTo(file) => {
                m.redirect_emit(file.map(|it| m.output_path(&it)).as_deref())?
            }
            Setting::SilentEdits(is_silent) => self.announces_edits = Some(!is_silent),
            Setting::SilentProgress(is_silent) => m.host.show_progress(!is_silent),
            Setting::MaxMatches(limit) => m.max_matches = limit,
            Setting::Assertions(are_checked) => m.assertions = are_checked,
            Setting::Profile(is_on) => m.rules.watch.profiles = is_on,
        }
        Ok(())
    }

    fn folder(&self) -> &Path {
        self.machine.folders.first().map_or(Path::new(""), PathBuf::as_path)
    }

    fn print_folder(&mut self) -> Result<(), Fault> {
        let folder = std::path::absolute(Path::new(".").join(self.folder()));
        let folder = folder
            .map_err(|error| Fault::new(format!("there is no working directory: {error}")))?;
        self.machine.print(&format!("{}\n", graphlet_analysis::normalize(&folder).display()))
    }

    fn list_folder(&mut self) -> Result<(), Fault> {
        let mut entries = self.machine.host.list(self.folder());
        entries.sort();
        entries.iter().try_for_each(|entry| self.machine.print(&format!("{}\n", entry.display())))
    }

    fn change_folder(&mut self, written: &str) -> Result<(), Fault> {
        let host = &self.machine.host;
        let Ok(folder) =
            resolve_path(self.folder(), written, |it| host.exists(it), |it| host.list(it))
        else {
            fail!("cannot find the folder `{written}`");
        };
        self.working_folder = Some(folder.clone());
        self.machine.folders.splice(..1, [folder]);
        Ok(())
    }

    /// As in GrShell, a script goes on whatever becomes of the program.
    fn system(&mut self, line: &str, place: &Place) -> Result<(), Fault> {
        self.flush_files()?;
        let folder = self.folder().to_owned();
        match self.machine.host.run_command(line, &folder) {
            Ok(0) => {}
            Ok(status) => self.warn(place, &format!("`{line}` ended with status {status}")),
            Err(error) => self.warn(place, &format!("`{line}` did not run: {error}")),
        }
        Ok(())
    }
}

fn expect_if(is_open: bool, command: &str) -> Result<(), Fault> {
    if is_open { Ok(()) } else { fail!("`{command}` has no `if` before it") }
}

/// The usage of all commands, or the explanation of those that start with `word`.
fn help(word: Option<&str>) -> Result<String, Fault> {
    let mut text = String::new();
    for (topic, forms) in Form::by_topic() {
        if word.is_none() {
            let _ = writeln!(text, "{topic}");
        }
        for form in forms {
            let _ = match word {
                None => writeln!(text, "  {}", form.usage),
                Some(word) if form.starts_with(word) => {
                    writeln!(text, "{}\n    {}", form.usage, form.summary)
                }
                Some(_) => Ok(()),
            };
        }
    }
    match word {
        None => Ok(text + "`help` and a command's first word, as in `help export`, tell more.\n"),
        Some(word) if text.is_empty() => fail!("no command starts with `{word}`"),
        Some(_) => Ok(text),
    }
}
