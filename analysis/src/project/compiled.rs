//! A compiled project, which needs no database.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bodies::{Body, body_of};
use super::report::of_files;
use super::{Project, declarations, load, locate, splices};
use crate::db::{Db, File};
use crate::diagnostics::FileDiagnostic;
use crate::facade::lines;
use crate::ir::{
    self, CallableId, MatchClass, Origin, PatternOwner, Program, RuleId, SequenceId, Source,
    SourceId, SubpatternId,
};
use crate::scope::{Definition, Globals, PatternShapes, Scope, ShapeSource};

/// A program with its diagnostics, and the names that shell commands are checked against.
/// It is cheap to clone. The default is the program of an empty rule file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Compiled {
    /// Fit to run only if there is no error.
    pub program: Arc<Program>,
    /// In source order.
    pub diagnostics: Arc<[FileDiagnostic]>,
    pub(crate) globals: Arc<Globals>,
    /// The roots of its [`Project`].
    pub(crate) roots: Arc<[File]>,
    rule_shapes: Arc<[Arc<PatternShapes>]>,
    subpattern_shapes: Arc<[Arc<PatternShapes>]>,
}

impl Compiled {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(FileDiagnostic::is_error)
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope::new(&self.globals, self)
    }
}

impl ShapeSource for Compiled {
    fn of(&self, owner: PatternOwner) -> &PatternShapes {
        match owner {
            PatternOwner::Rule(id) => &self.rule_shapes[id.index()],
            PatternOwner::Subpattern(id) => &self.subpattern_shapes[id.index()],
        }
    }
}

pub(crate) fn compile(db: &dyn Db, roots: &[File]) -> Compiled {
    assemble(db, Project::new(db, roots.to_vec()))
}

#[salsa::tracked(returns(clone), no_eq)]
fn assemble<'db>(db: &'db dyn Db, project: Project<'db>) -> Compiled {
    let (loaded, globals) = (load(db, project), &declarations(db, project).globals);
    let files: Vec<File> = loaded.model_files.iter().chain(&loaded.rule_files).copied().collect();
    let source_ids: FxHashMap<_, _> = files.iter().zip((0..).map(SourceId)).collect();
    let source = |file: &File| Source {
        path: file.path(db).to_path_buf(),
        text: file.content(db).clone().unwrap_or_default(),
    };
    let match_classes = globals.match_classes.iter().map(|class| MatchClass {
        name: class.name.clone(),
        members: class
            .shape
            .members
            .iter()
            .map(|member| (member.name.clone(), member.ty.clone()))
            .collect(),
    });
    let class_line = |class| {
        let place = locate(db, project, &Definition::Class(ir::ClassId::new(class)))?;
        let start = lines(db, db.file(&place.path)).try_line_col(place.range.start())?;
        Some((place.path, start.line + 1))
    };
    let mut program = Program {
        class_lines: (0..globals.model.classes.len()).map(class_line).collect(),
        model: globals.model.clone(),
        match_classes: match_classes.collect(),
        sources: files.iter().map(source).collect(),
        ..Program::default()
    };

    let (mut rule_shapes, mut subpattern_shapes) = (Vec::new(), Vec::new());
    let rules = globals.rules.iter().map(|it| &it.signature.name);
    let subpatterns = globals.subpatterns.iter().map(|it| &it.name);
    let callables = globals.callables.iter().map(|it| &it.signature.name);
    let sequences = globals.sequences.iter().map(|it| &it.name);
    let definitions = (rules.zip((0..).map(RuleId).map(Definition::Rule)))
        .chain(subpatterns.zip((0..).map(SubpatternId).map(Definition::Subpattern)))
        .chain(callables.zip((0..).map(CallableId).map(Definition::Callable)))
        .chain(sequences.zip((0..).map(SequenceId).map(Definition::Sequence)));
    for (name, definition) in definitions {
        let (item, body) = body_of(db, project, definition);
        let (name, file) = (name.clone(), item.file(db));
        let mut origin = Origin { source: source_ids[&file], offset: item.start(db) };
        if let Some(spliced) = splices::spliced(db, project, item) {
            let before = &file.text(db)[..origin.offset.into()];
            let text = format!("{before}{}", spliced.syntax()).into();
            origin.source = SourceId::new(program.sources.len());
            program.sources.push(Source { text, ..source(&file) });
        }
        match body {
            Body::Rule(body, shapes) => {
                program.rules.push(ir::Item { name, origin, body: body.clone() });
                rule_shapes.push(shapes.clone());
            }
            Body::Subpattern(body, shapes) => {
                program.subpatterns.push(ir::Item { name, origin, body: body.clone() });
                subpattern_shapes.push(shapes.clone());
            }
            Body::Callable(body) => {
                program.callables.push(ir::Item { name, origin, body: body.clone() })
            }
            Body::Sequence(body) => {
                program.sequences.push(ir::Item { name, origin, body: body.clone() })
            }
            Body::None => {}
        }
    }
    Compiled {
        program: Arc::new(program),
        diagnostics: of_files(db, project, project).into(),
        globals: globals.clone(),
        roots: project.roots(db).into(),
        rule_shapes: rule_shapes.into(),
        subpattern_shapes: subpattern_shapes.into(),
    }
}
