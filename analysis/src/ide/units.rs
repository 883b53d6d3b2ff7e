//! The checked parts of a file, and what their names stand for. Every feature that needs meaning starts here.

use graphlet_syntax::AstNode;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::untyped::untyped_members;
use crate::body::BodyFacts;
use crate::db::{Db, File};
use crate::files::{FileKind, FileRange};
use crate::ir::{Name, Type};
use crate::items::{Item, file_items};
use crate::project::{self, Project};
use crate::scope::{Definition, Scope};
use crate::script::{self, Checked, Context, Form};

/// An item of a model or rule file, or a command of a script.
pub(super) struct Unit<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) file: File,
    /// Its place in the file. The ranges in `facts` count from its start.
    pub(super) range: TextRange,
    pub(super) facts: &'a BodyFacts,
    pub(super) scope: Scope<'a>,
    /// A command has none before the first graph.
    pub(super) project: Option<Project<'a>>,
    pub(super) command: Option<&'static Form>,
    /// The sequences that the script has defined so far.
    defined: Option<&'a FxHashMap<Name, FileRange>>,
}

/// What a name stands for, in a form that holds across projects.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    /// By the place of its name.
    Declared(FileRange),
    /// A package or a global variable, which has many declarations or none, or something built in.
    Named(Definition),
}

pub(super) fn is_script(db: &dyn Db, file: File) -> bool {
    matches!(FileKind::of(file.path(db)), Some(FileKind::Script | FileKind::IncludedScript))
}

pub(super) fn is_ecore(db: &dyn Db, file: File) -> bool {
    FileKind::of(file.path(db)) == Some(FileKind::Ecore)
}

/// Visits the units of a file that touch `within`, or all. A package or class comes before its members.
pub(super) fn visit_units(
    db: &dyn Db,
    file: File,
    within: Option<TextRange>,
    visit: &mut dyn FnMut(&Unit),
) {
    let touches = |range: TextRange| within.is_none_or(|within| within.intersect(range).is_some());
    if is_script(db, file) {
        visit_commands(db, file, &mut |unit| {
            if unit.file == file && touches(unit.range) {
                visit(unit);
            }
        });
    } else if !is_ecore(db, file) {
        visit_items(db, project::project_of(db, file), file_items(db, file), &touches, visit);
    }
}

pub(super) fn visit_items<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    items: &[Item<'db>],
    is_wanted: &dyn Fn(TextRange) -> bool,
    visit: &mut dyn FnMut(&Unit),
) {
    for &item in items.iter().filter(|item| is_wanted(item.range(db))) {
        let (file, range, facts) =
            (item.file(db), item.range(db), project::facts(db, project, item));
        project::with_scope(db, project, |scope| {
            visit(&Unit {
                db,
                file,
                range,
                facts,
                scope,
                project: Some(project),
                command: None,
                defined: None,
            });
        });
        visit_items(db, project, item.members(db), is_wanted, visit);
    }
}

/// Visits the commands of a script and of those that run with it.
pub(super) fn visit_commands(db: &dyn Db, script: File, visit: &mut dyn FnMut(&Unit)) {
    let (mut defined, no_graph) = (FxHashMap::default(), Context::default());
    script::walk(db, script, &mut |step| {
        if let Some(name) = defined_name(step.line.text) {
            let place =
                FileRange { path: step.file.path(db).clone(), range: name + step.line.start };
            defined.entry(step.line.text[name].into()).or_insert(place);
        }
        let context = step.context.unwrap_or(&no_graph);
        let unit = Unit::of_command(db, step.file, step.line.range(), step.checked, context);
        visit(&Unit { defined: Some(&defined), ..unit });
    });
}

fn defined_name(command: &str) -> Option<TextRange> {
    let is_definition = command.starts_with("def") || command.starts_with("sequence");
    let parse = is_definition.then(|| graphlet_syntax::parse_command(command))?;
    Some(parse.commands().next()?.sequence_def()?.name()?.range())
}

/// Asks about the name at `offset`, given with its range in the file.
pub(super) fn with_name_at<T>(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    ask: impl Fn(&Unit, TextRange, &Definition) -> Option<T>,
) -> Option<T> {
    let mut answer = None;
    visit_units(db, file, Some(TextRange::empty(offset)), &mut |unit| {
        let typed = unit.occurrences().map(|(range, definition)| (range, definition.clone()));
        let untyped = std::iter::once_with(|| untyped_members(unit, "")).flatten();
        let untyped = untyped.filter_map(|(range, mut meanings)| {
            Some((range, meanings.pop().filter(|_| meanings.is_empty())?))
        });
        let name = typed.chain(untyped).find(|(range, _)| range.contains_inclusive(offset));
        if let Some((range, definition)) = name.filter(|_| answer.is_none()) {
            answer = ask(unit, range, &definition);
        }
    });
    answer
}

impl<'a> Unit<'a> {
    pub(super) fn of_command(
        db: &'a dyn Db,
        file: File,
        range: TextRange,
        checked: &'a Checked,
        context: &'a Context,
    ) -> Self {
        let compiled = &context.compiled;
        let project =
            (!compiled.roots.is_empty()).then(|| Project::new(db, compiled.roots.to_vec()));
        Self {
            db,
            file,
            range,
            facts: &checked.facts,
            scope: compiled.scope(),
            project,
            command: checked.form,
            defined: None,
        }
    }

    /// The same unit with other findings, as after a change of its text.
    pub(super) fn with_facts(&self, facts: &'a BodyFacts) -> Self {
        Self { facts, ..*self }
    }

    /// Each resolved name with its range in the file, which holds no quotes and no package.
    pub(super) fn occurrences(&self) -> impl Iterator<Item = (TextRange, &'a Definition)> {
        let (text, start) = (self.file.text(self.db), self.range.start());
        self.facts.references.iter().filter_map(move |(range, definition)| {
            let written =
                text.get(std::ops::Range::from(range + start))?.trim_end_matches(['"', '\'']);
            let name = written.rsplit([':', '"', '\'']).next().filter(|name| !name.is_empty())?;
            let end = range.start() + start + TextSize::of(written);
            Some((TextRange::new(end - TextSize::of(name), end), definition))
        })
    }

    /// Whether the name at this range of the file is assigned to.
    pub(super) fn is_write(&self, name: TextRange) -> bool {
        self.facts.writes.iter().any(|target| target.end() + self.range.start() == name.end())
    }

    /// The place of a definition's name. What is built in has none.
    pub(super) fn locate(&self, definition: &Definition) -> Option<FileRange> {
        let here = |range: TextRange| FileRange {
            path: self.file.path(self.db).clone(),
            range: range + self.range.start(),
        };
        match definition {
            Definition::Local(id) => {
                // `this` has no declaration of its own.
                let loc = self.facts.locals.get(id.index())?.0.loc;
                self.facts.references.contains(&(loc, definition.clone())).then(|| here(loc))
            }
            Definition::Part(range) => Some(here(*range)),
            _ => self
                .project
                .and_then(|project| project::locate(self.db, project, definition))
                .or_else(|| {
                    let Definition::Sequence(id) = definition else { return None };
                    self.defined?.get(&self.scope.sequences.get(id.index())?.name).cloned()
                }),
        }
    }

    pub(super) fn symbol(&self, definition: &Definition) -> Symbol {
        let is_named = match definition {
            Definition::Package(_) | Definition::Global(_) => true,
            // The position in an ordered reference is not what the `.ecore` names at its place.
            Definition::Attribute(id) => self.scope.model.attribute(*id).alias.is_some(),
            _ => false,
        };
        let place = if is_named { None } else { self.locate(definition) };
        place.map_or_else(|| Symbol::Named(definition.clone()), Symbol::Declared)
    }

    /// The type of a value, or the result of a call.
    pub(super) fn type_of(&self, definition: &Definition) -> Option<Type> {
        let scope = self.scope;
        match definition {
            Definition::Local(id) => Some(self.facts.locals.get(id.index())?.0.ty.clone()),
            Definition::Attribute(id) => Some(scope.model.attribute(*id).ty.clone()),
            Definition::EnumItem(id, _) => Some(Type::Enum(*id)),
            Definition::Global(name) => scope.variables.get(name).cloned(),
            Definition::MatchMember(matches, name) => {
                Some(scope.match_shape(matches)?.member(name)?.ty.clone())
            }
            Definition::Callable(id) => scope.callable(*id).signature.returns.first().cloned(),
            _ => None,
        }
    }
}
