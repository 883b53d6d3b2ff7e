//! Hints at parameters, variables and subpatterns that nothing uses.

use graphlet_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::units::{is_ecore, is_script};
use crate::body::{BodyFacts, LocalKind};
use crate::db::{Db, File};
use crate::diagnostics::codes::exprs::{UNUSED_PARAMETER, UNUSED_SUBPATTERN, UNUSED_VARIABLE};
use crate::diagnostics::{Diagnostic, FileDiagnostic};
use crate::ir::{Local, SubpatternId};
use crate::items::{Item, all_items};
use crate::project::{self, Project};
use crate::scope::Definition;

/// Adds the lints of `file` to `diagnostics`, which end with that file's own.
pub(crate) fn with_lints(
    db: &dyn Db,
    file: File,
    mut diagnostics: Vec<FileDiagnostic>,
) -> Vec<FileDiagnostic> {
    if is_script(db, file) || is_ecore(db, file) {
        return diagnostics;
    }
    let (path, project) = (file.path(db), project::project_of(db, file));
    if project::load(db, project).fragments.contains(&file) {
        return diagnostics;
    }
    let own = diagnostics.iter().rposition(|it| it.path != *path).map_or(0, |last| last + 1);
    // Faulty text may hide a use.
    let errors: Vec<_> =
        diagnostics[own..].iter().filter(|it| it.is_error()).map(|it| it.range).collect();
    // For each error, the furthest end of it and of those before it.
    let reach: Vec<_> = errors
        .iter()
        .scan(TextSize::default(), |reach, error| {
            *reach = error.end().max(*reach);
            Some(*reach)
        })
        .collect();
    let mut subpatterns = SubpatternUses { db, file, project, used: Vec::new() };
    let has_locals = |item: &Item| {
        use SyntaxKind::{Action, FilterFunction, Function, SequenceDef, Subpattern};
        matches!(item.kind(db), Action | Subpattern | Function | FilterFunction | SequenceDef)
    };
    for item in all_items(db, file).into_iter().filter(has_locals) {
        let range = item.range(db);
        if reach[..errors.partition_point(|error| error.start() <= range.end())].last()
            >= Some(&range.start())
        {
            continue;
        }
        let whole = (errors.is_empty() && item.kind(db) == SyntaxKind::Subpattern)
            .then(|| subpatterns.lint(item))
            .flatten();
        let lints = whole.iter().chain(unused_locals(db, project, item));
        diagnostics.extend(lints.map(|lint| lint.place(path, item.start(db), |_| None)));
    }
    diagnostics[own..].sort_by_key(|diagnostic| diagnostic.range.start());
    diagnostics
}

/// The subpatterns that are used in each project of a file, found when they are first needed.
struct SubpatternUses<'db> {
    db: &'db dyn Db,
    file: File,
    project: Project<'db>,
    used: Vec<(Project<'db>, FxHashSet<SubpatternId>)>,
}

impl<'db> SubpatternUses<'db> {
    fn lint(&mut self, item: Item<'db>) -> Option<Diagnostic> {
        let (db, name) = (self.db, item.name(self.db));
        let is_used = name.starts_with('_')
            || self.is_used_in(self.project, item)
            || project::projects_with(db, self.file)
                .into_iter()
                .any(|project| self.is_used_in(project, item));
        (!is_used).then(|| {
            let unused = Diagnostic::new(
                UNUSED_SUBPATTERN,
                item.name_range(db),
                format!("no rule or other subpattern uses `{name}`"),
            );
            unused.fix(format!("Remove `{name}`"), TextRange::up_to(item.range(db).len()), "")
        })
    }

    fn is_used_in(&mut self, project: Project<'db>, item: Item<'db>) -> bool {
        let db = self.db;
        if !self.used.iter().any(|(known, _)| *known == project) {
            let items =
                project::load(db, project).rule_files.iter().flat_map(|&file| all_items(db, file));
            self.used.push((
                project,
                items.flat_map(|user| used_by(db, project, user).iter().copied()).collect(),
            ));
        }
        let Some(id) = own_id(db, project, item) else { return true };
        self.used.iter().any(|(known, used)| *known == project && used.contains(&id))
    }
}

fn own_id<'db>(db: &'db dyn Db, project: Project<'db>, item: Item<'db>) -> Option<SubpatternId> {
    let name = item.name_range(db);
    subpatterns_in(project::facts(db, project, item))
        .find(|&(range, _)| range == name)
        .map(|(_, id)| id)
}

/// The subpatterns that an item names, but for itself.
#[salsa::tracked(returns(deref))]
fn used_by<'db>(db: &'db dyn Db, project: Project<'db>, item: Item<'db>) -> Vec<SubpatternId> {
    let own = own_id(db, project, item);
    subpatterns_in(project::facts(db, project, item))
        .map(|(_, id)| id)
        .filter(|&id| Some(id) != own)
        .collect()
}

fn subpatterns_in(facts: &BodyFacts) -> impl Iterator<Item = (TextRange, SubpatternId)> {
    facts.references.iter().filter_map(|(range, definition)| match definition {
        Definition::Subpattern(id) => Some((*range, *id)),
        _ => None,
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    Assigned,
    Read,
}

#[salsa::tracked(returns(deref))]
fn unused_locals<'db>(db: &'db dyn Db, project: Project<'db>, item: Item<'db>) -> Vec<Diagnostic> {
    // The names that an included file holds cannot be told apart by their places.
    if item.has_includes(db) {
        return Vec::new();
    }
    let facts = project::facts(db, project, item);
    let writes: FxHashSet<_> = facts.writes.iter().collect();
    let mut uses = vec![Use::None; facts.locals.len()];
    // Filters and `for(x in it)` name a variable as a member of its match.
    let mut members = FxHashSet::default();
    for (range, definition) in &facts.references {
        match definition {
            Definition::Local(id) => {
                let Some((local, _)) =
                    facts.locals.get(id.index()).filter(|(local, _)| local.loc != *range)
                else {
                    continue;
                };
                // A change of a container may be seen through another name.
                let is_assigned = writes.contains(range) && !local.ty.is_container();
                uses[id.index()] =
                    uses[id.index()].max(if is_assigned { Use::Assigned } else { Use::Read });
            }
            Definition::MatchMember(_, name) => drop(members.insert(name)),
            _ => {}
        }
    }
    let root = item.syntax(db);
    let is_method = item.parent(db).is_some()
        && project::load(db, project).model_files.contains(&item.file(db));
    let suspects = facts.locals.iter().zip(uses).filter(|((local, _), used)| {
        *used != Use::Read
            && !local.name.is_empty()
            && !local.name.starts_with('_')
            && !members.contains(&local.name)
    });
    suspects
        .filter_map(|((local, kind), used)| lint_local(&root, is_method, local, *kind, used))
        .collect()
}

fn lint_local(
    root: &SyntaxNode,
    is_method: bool,
    local: &Local,
    kind: LocalKind,
    used: Use,
) -> Option<Diagnostic> {
    let decl = root.covering_element(local.loc).ancestors().take(2).find_map(ast::VarDecl::cast)?;
    let (holder, name) = (decl.syntax().parent()?, &local.name);
    let is_in_pattern = matches!(root.kind(), SyntaxKind::Action | SyntaxKind::Subpattern);
    let is_member =
        ast::Action::cast(root.clone()).is_some_and(|it| it.match_classes().next().is_some());
    let what = if used == Use::None { "used" } else { "read" };
    match holder.kind() {
        SyntaxKind::ParamList => {
            // An element constrains the match, and a method's parameters may be those of the one it overrides.
            let has_body = root
                .children()
                .any(|it| ast::Block::cast(it.clone()).is_some() || ast::Seq::cast(it).is_some());
            let is_needed = if is_in_pattern {
                local.ty.is_element() || is_member
            } else {
                is_method || !has_body
            };
            let is_unused = !is_needed && (used == Use::None || !decl.is_def());
            is_unused.then(|| {
                Diagnostic::new(
                    UNUSED_PARAMETER,
                    local.loc,
                    format!("the parameter `{name}` is never {what}"),
                )
            })
        }
        // A rule's match shows its `def` variables to filters and queries anywhere.
        _ if kind == LocalKind::PatternDef
            && (root.kind() != SyntaxKind::Subpattern || used != Use::None) =>
        {
            None
        }
        SyntaxKind::DefStmt => {
            let unused =
                Diagnostic::new(UNUSED_VARIABLE, local.loc, format!("`{name}` is never {what}"));
            let is_removable = used == Use::None
                && !holder.descendants().any(|it| it.kind() == SyntaxKind::CallExpr);
            Some(if is_removable {
                unused.fix(format!("Remove `{name}`"), holder.text_range(), "")
            } else {
                unused
            })
        }
        // The outputs of a call and the variables of a loop cannot be left out.
        SyntaxKind::Target
            if matches!(
                holder.parent()?.kind(),
                SyntaxKind::AssignStmt | SyntaxKind::AssignSeq
            ) =>
        {
            Some(Diagnostic::new(UNUSED_VARIABLE, local.loc, format!("`{name}` is never {what}")))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::ide::fixture::Fixture;
    use crate::{FileRange, Severity};

    fn check(fixture: &str, expected: Expect) {
        let fixture = Fixture::new(fixture);
        let found = fixture.analysis.diagnostics(&fixture.path).unwrap();
        assert_eq!(found, fixture.analysis.check(&fixture.path).unwrap());
        let lines = found.iter().map(|it| {
            assert_eq!(
                it.severity == Severity::Hint,
                it.code.name.starts_with("unused-"),
                "{it:?}"
            );
            let place = FileRange { path: it.path.clone(), range: it.range };
            format!("{}\n    {}\n", fixture.show(&place, None), it.message)
        });
        expected.assert_eq(&lines.collect::<String>());
    }

    #[test]
    fn unused_parameters_and_variables_get_a_hint() {
        check(
            r#"
            function f(var used:int, var idle:int, n:Node, var _spare:int):int {
                def var never:int;
                def var stored:int; stored = 1;
                return(used);
            }
            rule r(var idle:int) { modify { ---
                def var count:int;
                eval { yield count = 1; }
            } }
            sequence s(idle:int) { flag:boolean = true }
            pattern _P(--- def var never:int) { --- def var inner:int; }
            "#,
            expect![[r#"
                /main.grg: function f(var used:int, var [idle]:int, n:Node, var _spare:int):int {
                    the parameter `idle` is never used
                /main.grg: function f(var used:int, var idle:int, [n]:Node, var _spare:int):int {
                    the parameter `n` is never used
                /main.grg: def var [never]:int;
                    `never` is never used
                /main.grg: def var [stored]:int; stored = 1;
                    `stored` is never read
                /main.grg: rule r(var [idle]:int) { modify { ---
                    the parameter `idle` is never used
                /main.grg: def var [count]:int;
                    `count` is never read
                /main.grg: sequence s([idle]:int) { flag:boolean = true }
                    the parameter `idle` is never used
                /main.grg: sequence s(idle:int) { [flag]:boolean = true }
                    `flag` is never used
                /main.grg: pattern _P(--- def var [never]:int) { --- def var inner:int; }
                    the parameter `never` is never used
                /main.grg: pattern _P(--- def var never:int) { --- def var [inner]:int; }
                    `inner` is never used
            "#]],
        );
    }

    #[test]
    fn what_has_an_effect_without_being_read_gets_none() {
        check(
            r#"
            #using "m.gm"
            external sequence elsewhere(x:int);
            match class Scored { def var score:int; }
            test t(start:Node) { --- def var score:int; }
            test total:(int) {
                iterated it { .; --- def var one:int = 1; }
                --- def var sum:int;
                yield { for(one in it) { yield sum = sum + one; } }
                return(sum);
            }
            pattern _Out(--- def var result:int) { --- yield { yield result = 1; } }
            procedure p(ref seen:set<int>) { seen.add(1); (def n:Node) = add(Node); for(i:int in [1:2]) { } return; }
            sequence s:(done:boolean) { done = true }
            //- /m.gm
            node class N;
            "#,
            expect![[""]],
        );
        check(
            "//- /m.gm\nnode class N { function size(var unit:int):int { return(1); } }",
            expect![[""]],
        );
    }

    #[test]
    fn a_subpattern_is_used_by_something_else_in_any_project() {
        check(
            r#"
            //- /parts.gri
            pattern ByFirst { }
            pattern BySecond { }
            pattern Lonely { optional { .; :Lonely(); } }
            //- /first.grg
            #include "parts.gri"
            test t { :ByFirst(); }
            //- /second.grg
            #include "parts.gri"
            test t { :BySecond(); }
            "#,
            expect![[r#"
                /parts.gri: pattern [Lonely] { optional { .; :Lonely(); } }
                    no rule or other subpattern uses `Lonely`
            "#]],
        );
    }

    #[test]
    fn an_item_with_an_error_gets_no_hints() {
        check(
            "function f(var count:int):int { return(cuont); }",
            expect![[r#"
            /main.grg: function f(var count:int):int { return([cuont]); }
                unknown name `cuont`
        "#]],
        );
    }
}
