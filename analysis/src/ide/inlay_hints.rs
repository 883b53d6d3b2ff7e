//! What the text leaves unsaid: the names of parameters, and what a `replace` deletes.

use std::path::Path;

use graphlet_syntax::{AstNode, SyntaxNode, ast};
use text_size::{TextRange, TextSize};

use super::structure::tree;
use super::units::{Unit, visit_units};
use crate::ir::{LocalId, Pattern};
use crate::items::item_at;
use crate::project::written_range;
use crate::{Cancelled, Snapshot};

const MAX_DELETIONS_SHOWN: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub label: String,
    pub kind: InlayKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InlayKind {
    /// Before an argument.
    Parameter,
    /// After the opening brace of a `replace`.
    Deletions,
}

impl Snapshot {
    /// In source order.
    pub fn inlay_hints(&self, path: &Path, range: TextRange) -> Result<Vec<InlayHint>, Cancelled> {
        self.with_db(|db| {
            let (file, mut hints) = (db.file(path), Vec::new());
            let Some(root) = tree(db, file) else { return hints };
            visit_units(db, file, Some(range), &mut |unit| {
                let Some(syntax) = root.covering_element(unit.range).ancestors().next() else {
                    return;
                };
                for arguments in syntax.descendants().filter_map(ast::ArgList::cast) {
                    hints.extend(parameter_names(unit, &arguments).into_iter().flatten());
                }
                if let Some(pattern) = unit.pattern() {
                    pattern
                        .for_each(&mut |pattern| hints.extend(deletions(unit, &syntax, pattern)));
                }
            });
            hints.retain(|hint| range.contains_inclusive(hint.offset));
            hints.sort_by_key(|hint| hint.offset);
            hints.dedup();
            hints
        })
    }
}

fn parameter_names(unit: &Unit, arguments: &ast::ArgList) -> Option<Vec<InlayHint>> {
    let parameters = unit.parameters(&unit.target(&arguments.syntax().parent()?)?)?;
    let hints = arguments.args().zip(parameters).filter_map(|(argument, parameter)| {
        let written = &unit.file.text(unit.db)[argument.range()];
        let last_word = written.rsplit(['.', ':']).next()?.trim_start_matches('_');
        let is_telling = !parameter.name.is_empty() && !written.is_empty();
        (is_telling && !last_word.eq_ignore_ascii_case(&parameter.name)).then(|| InlayHint {
            offset: argument.range().start(),
            label: format!("{}:", parameter.name),
            kind: InlayKind::Parameter,
        })
    });
    Some(hints.collect())
}

fn deletions(unit: &Unit, item: &SyntaxNode, pattern: &Pattern) -> Option<InlayHint> {
    let rewrite = pattern.rewrite.as_ref().filter(|rewrite| rewrite.is_replace)?;
    let owner = item_at(unit.db, unit.file, unit.range.start())?;
    let range = written_range(unit.db, unit.project?, owner, rewrite.loc);
    let written = item.covering_element(range + unit.range.start());
    let written = written.ancestors().find_map(ast::Rewrite::cast)?;
    let brace = written.tokens().find(|token| token.text().starts_with('{'))?;
    let sign = brace
        .next_token()
        .filter(|token| token.text() == "-" && written.token("replace").is_none());

    let element = |id: &LocalId| {
        let (local, _) = unit.facts.locals.get(id.index())?;
        Some(match local.name.is_empty() {
            true => format!(":{}", unit.scope.type_name(&local.ty)),
            false => local.name.to_string(),
        })
    };
    let nodes = rewrite.deleted_nodes.iter().filter_map(element);
    let edges = rewrite.deleted_edges.iter().filter_map(element).map(|edge| format!("-{edge}->"));
    let usages = rewrite.deleted_usages.iter().map(|&at| &pattern.usages[at]);
    let usages =
        usages.map(|it| format!("{}:{}()", it.name, unit.scope.subpattern(it.subpattern).name));
    let mut names: Vec<String> = nodes.chain(edges).chain(usages).collect();
    if names.len() > MAX_DELETIONS_SHOWN {
        let rest = names.drain(MAX_DELETIONS_SHOWN - 1..).count();
        names.push(format!("and {rest} more"));
    }
    (!names.is_empty()).then(|| InlayHint {
        offset: sign.unwrap_or(brace).text_range().end(),
        label: format!("deletes {}", names.join(", ")),
        kind: InlayKind::Deletions,
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use text_size::{TextRange, TextSize};

    use crate::ide::fixture::Fixture;

    fn with_hints(fixture: &str) -> String {
        let Fixture { analysis, path, .. } = Fixture::new(fixture);
        let mut text = analysis.text(&path).unwrap().unwrap().to_string();
        let hints = analysis.inlay_hints(&path, TextRange::up_to(TextSize::of(&text))).unwrap();
        hints
            .iter()
            .rev()
            .for_each(|it| text.insert_str(it.offset.into(), &format!("«{}»", it.label)));
        text
    }

    #[test]
    fn a_replace_tells_what_it_deletes() {
        let rules = "pattern P { :Node; }
rule all { a:Node -e:Edge-> :Node --> a; p:P(); replace { a; } }
rule nested { a:Node; iterated { a --> b:Node; replace {} } (a <-- c:Node; {- c; })? replace { a; } }
rule explicit { a:Node; modify { delete(a); } }";
        expect![[r#"
            pattern P { :Node; }
            rule all { a:Node -e:Edge-> :Node --> a; p:P(); replace {«deletes :Node, -e->, -:Edge->, p:P()» a; } }
            rule nested { a:Node; iterated { a --> b:Node; replace {«deletes b, -:Edge->»} } (a <-- c:Node; {-«deletes -:Edge->» c; })? replace { a; } }
            rule explicit { a:Node; modify { delete(a); } }"#]].assert_eq(&with_hints(rules));
    }

    #[test]
    fn arguments_are_named_unless_they_say_it_themselves() {
        let files = "//- /s.grs
new graph r
exec grow(::size, 2) & grow(1, ::x)
//- /r.grg
rule grow(var size:int, var times:int) { modify {} }";
        expect![[r#"
            new graph r
            exec grow(::size, «times:»2) & grow(«size:»1, «times:»::x)
        "#]]
        .assert_eq(&with_hints(files));
    }
}
