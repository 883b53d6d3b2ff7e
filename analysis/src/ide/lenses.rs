//! The places from which a script can be run, or a pattern drawn.

use std::path::Path;
use std::sync::Arc;

use graphlet_syntax::SyntaxKind;
use text_size::{TextRange, TextSize};

use crate::db::{Db, File};
use crate::files::{FileKind, is_word};
use crate::ir::{Name, Origin, Program};
use crate::items::{all_items, item_at};
use crate::project::{compile, project_of};
use crate::{Cancelled, Snapshot, script};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lens {
    pub range: TextRange,
    pub kind: LensKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LensKind {
    RunScript,
    /// Runs the script and shows the graph that it leaves.
    FinalXmi,
    RunToHere,
    /// Runs to here and shows the graph.
    XmiHere,
    /// Draws the pattern of a rule, test or subpattern.
    Pattern,
}

impl Snapshot {
    /// The lenses of a file. The first of a script runs all of it.
    pub fn lenses(&self, path: &Path) -> Result<Vec<Lens>, Cancelled> {
        self.with_db(|db| {
            if matches!(FileKind::of(path), Some(FileKind::Rules | FileKind::IncludedRules)) {
                let names = pattern_names(db, db.file(path)).into_iter();
                return names.map(|range| Lens { range, kind: LensKind::Pattern }).collect();
            }
            if FileKind::of(path) != Some(FileKind::Script) {
                return Vec::new();
            }
            let mut lenses = vec![Lens { range: TextRange::default(), kind: LensKind::RunScript }];
            let mut has_ecore = false;
            // The first words decide, so that a lens stays in place while its line is broken.
            for line in script::lines(db.file(path).text(db)) {
                let words = line.text.split(|letter| !is_word(letter));
                let mut words = words.filter(|word| !word.is_empty() && *word != "debug");
                match words.next().filter(|_| line.text.starts_with(char::is_alphabetic)) {
                    Some("import") => has_ecore |= words.any(|it| it.eq_ignore_ascii_case("ecore")),
                    Some("exec" | "xgrs") => {
                        let range = line.range();
                        lenses.push(Lens { range, kind: LensKind::RunToHere });
                        lenses.extend(has_ecore.then_some(Lens { range, kind: LensKind::XmiHere }));
                    }
                    _ => {}
                }
            }
            if has_ecore {
                lenses.insert(1, Lens { range: TextRange::default(), kind: LensKind::FinalXmi });
            }
            lenses
        })
    }

    /// The program that a rule file belongs to, errors or not, and the full name of the rule, test
    /// or subpattern at `offset`.
    pub fn pattern_at(
        &self,
        path: &Path,
        offset: Option<TextSize>,
    ) -> Result<(Arc<Program>, Option<Name>), Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let program = compile(db, project_of(db, file).roots(db)).program;
            let start =
                offset.and_then(|offset| item_at(db, file, offset)).map(|item| item.start(db));
            let is_here = |origin: Origin| {
                Some(origin.offset) == start
                    && *program.sources[origin.source.index()].path == **file.path(db)
            };
            let rules = program.rules.iter().map(|it| (it.origin, &it.name));
            let mut all = rules.chain(program.subpatterns.iter().map(|it| (it.origin, &it.name)));
            let name = all.find(|&(origin, _)| is_here(origin)).map(|(_, name)| name.clone());
            (program.clone(), name)
        })
    }
}

/// The names of a file's rules, tests and subpatterns.
fn pattern_names(db: &dyn Db, file: File) -> Vec<TextRange> {
    let items = all_items(db, file).into_iter();
    let patterns =
        items.filter(|item| matches!(item.kind(db), SyntaxKind::Action | SyntaxKind::Subpattern));
    patterns.map(|item| item.name_range(db) + item.start(db)).collect()
}
