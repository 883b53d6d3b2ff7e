//! The places that name the same thing.

use std::path::Path;

use text_size::{TextRange, TextSize};

use super::dependents::{Dependents, dependents, sources};
use super::generated_names::element_at;
use super::units::{
    Symbol, Unit, is_ecore, visit_commands, visit_items, visit_units, with_name_at,
};
use super::untyped::untyped_members;
use crate::db::{Db, File};
use crate::files::FileRange;
use crate::ir::{CallableId, MatchClassId, MatchType, Name, RuleId};
use crate::items::file_items;
use crate::project::{self, Project};
use crate::scope::Definition;
use crate::{Cancelled, Snapshot, ecore};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reference {
    pub place: FileRange,
    pub is_declaration: bool,
    /// Whether it is assigned to.
    pub is_write: bool,
}

impl Snapshot {
    /// In all files of the workspace, sorted by place.
    pub fn references(&self, path: &Path, offset: TextSize) -> Result<Vec<Reference>, Cancelled> {
        self.with_db(|db| {
            search_at(db, db.file(path), offset)
                .map(|search| search.everywhere(db))
                .unwrap_or_default()
        })
    }

    /// The references in the file itself.
    pub fn highlights(&self, path: &Path, offset: TextSize) -> Result<Vec<Reference>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            search_at(db, file, offset).map(|search| search.in_file(db, file)).unwrap_or_default()
        })
    }
}

pub(super) struct Search {
    /// The name at the cursor.
    pub(super) origin: TextRange,
    /// That name's own first, then those that must be spelt alike.
    pub(super) symbols: Vec<Symbol>,
    /// The file of the cursor, and those of its project.
    pub(super) home: Vec<File>,
    /// A text that every reference holds.
    pub(super) needle: String,
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) references: Vec<Reference>,
    /// Members of untyped variables, which may be what is searched for or a namesake.
    pub(super) doubtful: Vec<Reference>,
}

pub(super) fn search_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Search> {
    if is_ecore(db, file) {
        let (origin, element) = element_at(db, file, offset)?;
        return Some(Search::for_place(db, origin, element.named.place?, vec![file]));
    }
    with_name_at(db, file, offset, |unit, origin, definition| {
        let home = [file]
            .into_iter()
            .chain(unit.project.into_iter().flat_map(|it| sources(db, it)))
            .collect();
        let (symbol, name) = (unit.symbol(definition), &file.text(db)[origin]);
        Some(match symbol {
            Symbol::Declared(place) => {
                let mut search = Search::for_place(db, origin, place, home);
                for group in kindred(unit, name) {
                    let group: Vec<_> = group.iter().map(|it| unit.symbol(it)).collect();
                    if group.iter().any(|it| search.symbols.contains(it)) {
                        search.symbols.extend(group);
                    }
                }
                search
            }
            // `this` means something else in each body.
            Symbol::Named(Definition::Local(_)) => return None,
            Symbol::Named(_) => {
                Search { origin, symbols: vec![symbol], home, needle: name.to_owned() }
            }
        })
    })
}

/// The groups of declarations called `name` that stand for each other: a method and those that
/// override it, and a member of a match class and the elements that implement it.
fn kindred(unit: &Unit, name: &str) -> Vec<Vec<Definition>> {
    let (globals, name) = (unit.scope.globals(), Name::from(name));
    let methods = globals.callables.iter().enumerate().filter(|(_, it)| it.signature.name == name);
    let methods: Vec<_> = methods
        .filter_map(|(id, it)| Some((CallableId::new(id), globals.model.class(it.owner?))))
        .collect();
    let overriding = methods.iter().map(|(_, class)| {
        let related =
            methods.iter().filter(|(_, other)| other.descendants.intersects(&class.descendants));
        related.map(|&(id, _)| Definition::Callable(id)).collect()
    });
    let classes = (0..globals.match_classes.len()).map(MatchClassId::new);
    let implementing =
        classes.filter(|&id| globals.match_class(id).shape.member(&name).is_some()).map(|id| {
            let rules = (0..globals.rules.len())
                .map(RuleId::new)
                .filter(|&rule| globals.rule(rule).implements.contains(&id));
            let owners = rules.map(MatchType::Rule).chain([MatchType::Class(id)]);
            owners.map(|owner| Definition::MatchMember(owner, name.clone())).collect()
        });
    overriding.chain(implementing).collect()
}

fn sorted(mut found: Vec<Reference>) -> Vec<Reference> {
    found.sort_by(|a, b| {
        (&a.place.path, a.place.range.start()).cmp(&(&b.place.path, b.place.range.start()))
    });
    found.dedup_by(|a, b| a.place == b.place);
    found
}

impl Search {
    pub(super) fn for_place(
        db: &dyn Db,
        origin: TextRange,
        place: FileRange,
        mut home: Vec<File>,
    ) -> Self {
        let file = db.file(&place.path);
        home.push(file);
        // Mangling changes all but ASCII letters and digits.
        let needle =
            file.text(db)[place.range].chars().take_while(char::is_ascii_alphanumeric).collect();
        Self { origin, symbols: vec![Symbol::Declared(place)], home, needle }
    }

    pub(super) fn everywhere(&self, db: &dyn Db) -> Vec<Reference> {
        self.with_doubts(db).references
    }

    pub(super) fn with_doubts(&self, db: &dyn Db) -> Found {
        let declared = self.symbols.iter().map(|symbol| match symbol {
            Symbol::Declared(place) => Some(db.file(&place.path)),
            Symbol::Named(_) => None,
        });
        let homes: Vec<_> = declared.collect::<Option<_>>().unwrap_or_else(|| self.home.clone());
        let Dependents { mut projects, scripts, metamodels } = dependents(db, &homes);
        let mut found = Found::default();
        for script in scripts {
            visit_commands(db, script, &mut |unit| {
                self.in_unit(unit, &mut found);
                // An import gives rules a metamodel that they need not name.
                let imported =
                    unit.project.map(|it| it.roots(unit.db)).filter(|roots| roots.len() > 1);
                if let Some(project) = imported
                    .map(|roots| Project::new(db, roots.to_vec()))
                    .filter(|it| !projects.contains(it))
                {
                    projects.push(project);
                }
            });
        }
        for project in projects {
            for file in sources(db, project).into_iter().filter(|&file| !is_ecore(db, file)) {
                let holds_needle = |range: TextRange| file.text(db)[range].contains(&self.needle);
                visit_items(db, project, file_items(db, file), &holds_needle, &mut |unit| {
                    self.in_unit(unit, &mut found)
                });
            }
        }
        found.references.extend(self.in_metamodels(db, &metamodels));
        Found { references: sorted(found.references), doubtful: sorted(found.doubtful) }
    }

    fn in_file(&self, db: &dyn Db, file: File) -> Vec<Reference> {
        let mut found = Found::default();
        if is_ecore(db, file) {
            found.references = self.in_metamodels(db, &[file]);
            found.references.retain(|it| it.place.path == *file.path(db));
        }
        visit_units(db, file, None, &mut |unit| self.in_unit(unit, &mut found));
        sorted(found.references)
    }

    fn in_metamodels(&self, db: &dyn Db, metamodels: &[File]) -> Vec<Reference> {
        let (Symbol::Declared(declared), [_, ..]) = (&self.symbols[0], metamodels) else {
            return Vec::new();
        };
        let places =
            ecore::mentions(db, metamodels, declared).into_iter().chain([declared.clone()]);
        places
            .map(|place| Reference { is_declaration: place == *declared, place, is_write: false })
            .collect()
    }

    fn is_related<'db>(&self, db: &'db dyn Db, project: Project<'db>) -> bool {
        sources(db, project).iter().any(|file| self.home.contains(file))
    }

    /// Whether a name with no declaration of its own is the same one in this unit.
    fn shares_names(&self, unit: &Unit) -> bool {
        let db = unit.db;
        let is_home = |file: &File| self.home.contains(file);
        is_home(&unit.file)
            || unit.project.is_some_and(|project| match self.symbols[0] {
                // Rule sets that share only a model have their own variables.
                Symbol::Named(Definition::Global(_)) => {
                    project::load(db, project).rule_files.iter().any(is_home)
                }
                _ => self.is_related(db, project),
            })
    }

    fn in_unit(&self, unit: &Unit, found: &mut Found) {
        let text = unit.file.text(unit.db);
        let reference = |range| Reference {
            place: FileRange { path: unit.file.path(unit.db).clone(), range },
            is_declaration: false,
            is_write: unit.is_write(range),
        };
        let untyped = untyped_members(unit, &self.needle);
        for (range, meanings) in &untyped {
            match meanings.iter().filter(|it| self.symbols.contains(&unit.symbol(it))).count() {
                0 => {}
                count if count == meanings.len() => found.references.push(reference(*range)),
                _ => found.doubtful.push(reference(*range)),
            }
        }
        // For a method of an untyped variable, the checker has recorded a guess.
        let typed = unit.occurrences().filter(|(range, _)| {
            text[*range].contains(&self.needle) && untyped.iter().all(|(it, _)| it != range)
        });
        for (range, definition) in typed {
            let symbol = unit.symbol(definition);
            if self.symbols.contains(&symbol)
                && (matches!(symbol, Symbol::Declared(_)) || self.shares_names(unit))
            {
                let mut reference = reference(range);
                reference.is_declaration =
                    unit.locate(definition).as_ref() == Some(&reference.place);
                found.references.push(reference);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::Reference;
    use crate::ide::fixture::Fixture;

    fn show(fixture: &Fixture, found: &[Reference]) -> String {
        let role = |it: &Reference| {
            if it.is_declaration {
                "declares"
            } else if it.is_write {
                "writes"
            } else {
                "reads"
            }
        };
        found.iter().map(|it| format!("{} {}\n", role(it), fixture.show(&it.place, None))).collect()
    }

    fn check(fixture: &str, expected: Expect) {
        let fixture = Fixture::new(fixture);
        expected.assert_eq(&show(
            &fixture,
            &fixture.analysis.references(&fixture.path, fixture.offset).unwrap(),
        ));
    }

    #[test]
    fn closed_files_are_searched_and_other_projects_are_not() {
        let fixture = "//- /a/m.gm\nnode class N$0;\n//- /a/r.grg\nusing m;\n#include \"in/p.gri\"\n//- /a/in/p.gri\ntest t { :N; }
            //- /a/s.grs\nnew graph r\nshow nodes 'N'\n//- /b/m.gm\nnode class N;\n//- /b/r.grg\nusing m; test t { :N; }";
        check(
            fixture,
            expect![[r#"
            reads /a/in/p.gri: test t { :[N]; }
            declares /a/m.gm: node class [N];
            reads /a/s.grs: show nodes '[N]'
        "#]],
        );
    }

    #[test]
    fn scripts_are_found_through_the_parts_that_load_their_rules() {
        let fixture = "//- /r.grg\ntest t$0 {}\n//- /setup.grsi\nnew graph r\n//- /a.grs\ninclude setup.grsi\ninclude b.grsi\n//- /b.grsi\nexec t";
        check(
            fixture,
            expect![[r#"
            reads /b.grsi: exec [t]
            declares /r.grg: test [t] {}
        "#]],
        );
    }

    #[test]
    fn global_variables_belong_to_their_rule_set() {
        let fixture = "//- /r.grg\nvar ::g$0:int;\n//- /a.grs\nnew graph r\nexec ::g = 1\n//- /o.grg\n//- /b.grs\nnew graph o\nexec ::g = 2";
        check(
            fixture,
            expect![[r#"
            writes /a.grs: exec ::[g] = 1
            declares /r.grg: var ::[g]:int;
        "#]],
        );
    }

    #[test]
    fn highlights_tell_writes_from_reads_within_one_scope() {
        let fixture = Fixture::new(
            "procedure p() {\ndef var x:int;\nx$0 = x + 1;\nreturn;\n}\nprocedure q(var x:int) { return; }",
        );
        let found = fixture.analysis.highlights(&fixture.path, fixture.offset).unwrap();
        expect![[r#"
            declares /main.grg: def var [x]:int;
            writes /main.grg: [x] = x + 1;
            reads /main.grg: x = [x] + 1;
        "#]]
        .assert_eq(&show(&fixture, &found));
    }
}
