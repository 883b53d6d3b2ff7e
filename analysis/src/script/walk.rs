//! Follows a script without running it, and reports only what is sure to fail.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::MAX_INCLUDE_DEPTH;
use super::check::{Checked, Context, check};
use super::includers::includer;
use super::lines::{Line, lines};
use super::sources::{Finder, GraphFormat, Import, Wanted, folders_up_to};
use crate::db::{Db, File, file_exists};
use crate::diagnostics::codes::files::{
    AMBIGUOUS_PATH, INCLUDE_CYCLE, INCLUDE_TOO_DEEP, MISSING_FILE, SYNTAX,
};
use crate::diagnostics::codes::script::{INVALID_COMMAND, UNKNOWN_ARGUMENT, UNMATCHED_BRANCH};
use crate::diagnostics::{Diagnostic, FileDiagnostic, Severity};
use crate::files::{FileKind, normalize};
use crate::ir::{Command, Name, Setting};
use crate::project::{self, Project};
use crate::scope::Definition;

/// The diagnostics of a script and of all that it loads.
pub(crate) fn diagnostics(db: &dyn Db, script: File) -> Vec<FileDiagnostic> {
    let mut diagnostics = walk(db, script, &mut |_| {});
    if includer(db, script).is_some() {
        diagnostics.retain(|found| found.path == *script.path(db));
    }
    diagnostics
}

/// A command that the walk has come to.
pub(crate) struct Visit<'a> {
    pub(crate) file: File,
    pub(crate) line: Line<'a>,
    /// What the command was checked against, if that is known.
    pub(crate) context: Option<&'a Context>,
    pub(crate) checked: &'a Checked,
    /// The files that its paths lead to.
    pub(crate) links: &'a [(TextRange, PathBuf)],
    /// Where its paths start.
    pub(crate) folders: &'a [PathBuf],
}

/// Checks a script and those that it includes, and shows each command to `visit`. For a `.grsi`
/// the walk starts at its includer.
pub(crate) fn walk(db: &dyn Db, script: File, visit: &mut dyn FnMut(Visit)) -> Vec<FileDiagnostic> {
    walk_from(db, includer(db, script).unwrap_or(script), visit)
}

pub(super) fn walk_from(
    db: &dyn Db,
    script: File,
    visit: &mut dyn FnMut(Visit),
) -> Vec<FileDiagnostic> {
    // A part that is checked alone may rely on a graph that its includer has made.
    let is_part = FileKind::of(script.path(db)) == Some(FileKind::IncludedScript);
    let mut walker = Walker {
        db,
        visit,
        diagnostics: Vec::new(),
        folders: folders_of(db, script.path(db)),
        graphs: Vec::new(),
        current: if is_part { Current::Unknown } else { Current::None },
        open_files: Vec::new(),
        conditions: Vec::new(),
        written: FxHashSet::default(),
        may_have_written: Unseen::Nothing,
        has_quit: false,
        links: Vec::new(),
    };
    walker.script(script);
    let mut seen = FxHashSet::default();
    walker
        .diagnostics
        .retain(|found| seen.insert((found.path.clone(), found.range, found.code.name)));
    walker.diagnostics
}

fn folders_of(db: &dyn Db, script: &Path) -> Vec<PathBuf> {
    let folders = db.script_folders();
    let root = folders.roots(db).iter().find(|root| script.starts_with(root));
    let own = folders_up_to(script, root.map(|root| &**root));
    folders.working(db).iter().cloned().chain(own).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Current {
    None,
    /// Only a run can tell which graph and rules are in force.
    Unknown,
    Graph(usize),
}

struct Graph {
    name: Option<Name>,
    context: Context,
    /// The `.ecore` files that were imported with it.
    metamodels: Vec<File>,
}

/// Which files may have come into being without their names being known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unseen {
    Nothing,
    /// A sequence can export graphs.
    Graphs,
    Anything,
}

struct Walker<'a> {
    db: &'a dyn Db,
    visit: &'a mut dyn FnMut(Visit),
    diagnostics: Vec<FileDiagnostic>,
    folders: Vec<PathBuf>,
    graphs: Vec<Graph>,
    current: Current,
    open_files: Vec<File>,
    /// For each open `if`, the graph in force before it.
    conditions: Vec<Current>,
    /// The last parts of the paths that earlier commands write to, in lower case.
    written: FxHashSet<String>,
    may_have_written: Unseen,
    /// What follows never runs, so nothing in it is reported.
    has_quit: bool,
    links: Vec<(TextRange, PathBuf)>,
}

impl Walker<'_> {
    fn script(&mut self, file: File) {
        self.diagnostics.extend(project::unreadable(self.db, file));
        self.open_files.push(file);
        self.folders.push(file.folder(self.db).to_owned());
        for line in lines(file.text(self.db)) {
            self.db.unwind_if_revision_cancelled();
            self.line(file, line);
        }
        self.folders.pop();
        self.open_files.pop();
    }

    fn line(&mut self, file: File, line: Line) {
        let before = self.current;
        let mut unknown = Context::default();
        let context = match before {
            Current::None => None,
            Current::Unknown => Some(&mut unknown),
            Current::Graph(number) => Some(&mut self.graphs[number].context),
        };
        let mut checked = check(&line, context);
        if before == Current::Unknown {
            checked
                .facts
                .diagnostics
                .retain(|found| [SYNTAX, INVALID_COMMAND].contains(&found.code));
        }
        checked.facts.diagnostics.iter().for_each(|found| self.report(&line, found));
        // The calls of a faulty sequence are not at fault themselves.
        if let (Some(signature), Current::Graph(number)) = (checked.declared.take(), before) {
            self.graphs[number].context.declare(signature);
        }
        let included = self.follow(&line, &checked);
        let context = match before {
            Current::Graph(number) => Some(&self.graphs[number].context),
            _ => None,
        };
        let (links, folders) = (&std::mem::take(&mut self.links), &self.folders);
        (self.visit)(Visit { file, line, context, checked: &checked, links, folders });
        if let Some(included) = included {
            self.script(included);
        }
    }

    /// Takes in what the command changes. Returns the script that it includes.
    fn follow(&mut self, line: &Line, checked: &Checked) -> Option<File> {
        let whole = TextRange::up_to(line.range().len());
        let Some(command) = &checked.command else {
            self.follow_faulty(line);
            return None;
        };
        match command {
            Command::Include(file) => return self.include(line, checked, file),
            Command::NewGraph { file, name } => {
                let source = self.find(line, checked, 0, file, Wanted::Rules);
                let name = name.clone().unwrap_or("DefaultGraph".into());
                self.start_graph(Some(name), source.map(|source| vec![source]));
            }
            Command::Import { files, add } => self.import(line, checked, files, *add),
            Command::SelectActions(file) => {
                let rules = self.find(line, checked, 0, file, Wanted::Rules);
                let (name, mut sources) = match self.current {
                    Current::Graph(at) => {
                        (self.graphs[at].name.take(), self.graphs[at].metamodels.clone())
                    }
                    _ => (None, Vec::new()),
                };
                sources.extend(rules);
                self.start_graph(name, rules.map(|_| sources));
            }
            Command::SelectGraph(name) => {
                let named = self.graphs.iter().position(|graph| graph.name.as_ref() == Some(name));
                self.current = named.map_or(Current::Unknown, Current::Graph);
            }
            Command::DeleteGraph(_) | Command::Replay { .. } => self.lose_track(),
            Command::ChangeFolder(folder) => {
                self.folders[0] = normalize(&self.folders[0].join(folder.replace('\\', "/")));
            }
            Command::Export { file, .. }
                if GraphFormat::of(file).is_none() && self.has_no_metamodel() =>
            {
                let message =
                    "expected a file that ends in `.grs`, `.grsi`, `.gxl`, `.xmi` or `.grg`";
                let range = checked.file_range(0).unwrap_or(whole);
                self.report(line, &Diagnostic::new(UNKNOWN_ARGUMENT, range, message));
            }
            Command::Export { file, .. }
            | Command::Save(file)
            | Command::Record { file, .. }
            | Command::Set(Setting::EmitTo(Some(file))) => self.written.extend([last_part(file)]),
            Command::System(_) => self.may_have_written = Unseen::Anything,
            Command::Exec { .. } => {
                self.may_have_written = self.may_have_written.max(Unseen::Graphs)
            }
            Command::If(_) => self.conditions.push(self.current),
            Command::Else | Command::EndIf => self.leave_branch(line, *command == Command::Else),
            Command::Quit => self.has_quit |= self.conditions.is_empty(),
            _ => {}
        }
        None
    }

    /// Keeps one fault from causing others in the lines after it.
    fn follow_faulty(&mut self, line: &Line) {
        let mut words = line.scanner();
        if words.eat_keyword("if") {
            self.conditions.push(self.current);
        } else if self.current == Current::None
            || ["import", "include", "select"].iter().any(|word| words.at_keyword(word))
            || words.eat_keyword("new") && words.at_keyword("graph")
        {
            self.lose_track();
        }
    }

    /// Both branches of an `if` are checked, one after the other.
    fn leave_branch(&mut self, line: &Line, is_else: bool) {
        let Some(&before) = self.conditions.last() else {
            let message = format!("`{}` has no `if` before it", line.text);
            let range = TextRange::up_to(line.range().len());
            return self.report(line, &Diagnostic::new(UNMATCHED_BRANCH, range, message));
        };
        if before != self.current {
            self.current = Current::Unknown;
        }
        if !is_else {
            self.conditions.pop();
        }
    }

    fn include(&mut self, line: &Line, checked: &Checked, written: &str) -> Option<File> {
        let found = self.find(line, checked, 0, written, Wanted::Script);
        let Some(file) = found.filter(|_| !written.ends_with(".gz")) else {
            self.lose_track();
            return None;
        };
        let range = checked.file_range(0).unwrap_or_default();
        if self.open_files.contains(&file) {
            // Under an `if` it is a loop, which may well end.
            if self.conditions.is_empty() {
                let message = format!("`{written}` includes itself");
                self.report(line, &Diagnostic::new(INCLUDE_CYCLE, range, message));
            }
        } else if self.open_files.len() > MAX_INCLUDE_DEPTH {
            let message = format!("scripts include each other more than {MAX_INCLUDE_DEPTH} deep");
            self.report(line, &Diagnostic::new(INCLUDE_TOO_DEEP, range, message));
        } else {
            return Some(file);
        }
        None
    }

    fn import(&mut self, line: &Line, checked: &Checked, files: &[Name], add: bool) {
        let sources = match Import::of(files) {
            Ok(import) => {
                for &at in &import.graphs {
                    self.find(line, checked, at, &files[at], Wanted::File);
                }
                let sources = import.program.iter();
                let sources =
                    sources.map(|&at| self.find(line, checked, at, &files[at], Wanted::Model));
                sources.collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()
            }
            Err(message) => {
                let range = checked.file_range(0).unwrap_or_default();
                self.report(line, &Diagnostic::new(UNKNOWN_ARGUMENT, range, message));
                None
            }
        };
        if !add {
            self.start_graph(None, sources.filter(|sources| !sources.is_empty()));
        }
    }

    fn start_graph(&mut self, name: Option<Name>, sources: Option<Vec<File>>) {
        let Some(mut sources) = sources else { return self.lose_track() };
        let compiled = project::compile(self.db, &sources);
        if !self.has_quit {
            self.diagnostics.extend(compiled.diagnostics.iter().cloned());
        }
        sources.retain(|file| FileKind::of(file.path(self.db)) == Some(FileKind::Ecore));
        let is_known = !compiled.globals.is_incomplete;
        self.current = if is_known { Current::Graph(self.graphs.len()) } else { Current::Unknown };
        self.graphs.push(Graph { name, context: Context::new(compiled), metamodels: sources });
    }

    /// With a metamodel, a file of any other extension is XMI.
    fn has_no_metamodel(&self) -> bool {
        matches!(self.current, Current::Graph(at) if self.graphs[at].context.program().model.ecore.is_none())
    }

    fn lose_track(&mut self) {
        self.current = Current::Unknown;
        self.graphs.iter_mut().for_each(|graph| graph.name = None);
    }

    /// The file that the command's path with this number leads to, unless the run writes it.
    fn find(
        &mut self,
        line: &Line,
        checked: &Checked,
        number: usize,
        written: &str,
        wanted: Wanted,
    ) -> Option<File> {
        if self.written.contains(&last_part(written)) {
            return None;
        }
        let db = self.db;
        let list = |folder: &Path| db.entries(folder).to_vec();
        // Graph files can be huge, so they are looked up in their folder and never read.
        let exists = |path: &Path| match (wanted, path.parent(), path.file_name()) {
            (Wanted::File, Some(folder), Some(name)) => {
                db.entries(folder).iter().any(|it| it == name)
            }
            _ => file_exists(db, db.file(path)),
        };
        let finder = Finder { folders: &self.folders, exists: &exists, list: &list };
        let range = checked.file_range(number).unwrap_or_default();
        let missing = match finder.find(written, wanted) {
            Ok((path, _)) => {
                let file = (wanted != Wanted::File).then(|| db.file(&path));
                self.links.push((range, path));
                return file;
            }
            Err(missing) => missing,
        };
        let is_graph = matches!(GraphFormat::of(written), Some(it) if it != GraphFormat::Grg);
        let excuse =
            if is_graph && wanted == Wanted::File { Unseen::Graphs } else { Unseen::Anything };
        if self.may_have_written < excuse {
            let code = if missing.is_ambiguous { AMBIGUOUS_PATH } else { MISSING_FILE };
            let mut diagnostic = Diagnostic::new(code, range, missing.message);
            if let Some(similar) = missing.similar {
                diagnostic = diagnostic.hint(format!("did you mean `{similar}`?"));
                diagnostic = diagnostic.fix(format!("Change to `{similar}`"), range, similar);
            }
            self.report(line, &diagnostic);
        }
        None
    }

    fn report(&mut self, line: &Line, diagnostic: &Diagnostic) {
        let Some(file) = self.open_files.last().filter(|_| !self.has_quit) else { return };
        let locate = |definition: &Definition| {
            let Current::Graph(number) = self.current else { return None };
            let roots = self.graphs[number].context.compiled.roots.to_vec();
            project::locate(self.db, Project::new(self.db, roots), definition)
        };
        let mut placed = diagnostic.place(file.path(self.db), line.start, locate);
        // A branch may never run, so its faults are not sure to stop the script.
        if !self.conditions.is_empty() {
            placed.severity = placed.severity.max(Severity::Warning);
        }
        self.diagnostics.push(placed);
    }
}

fn last_part(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase()
}
