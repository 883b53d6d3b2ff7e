//! The parameters of the call around the cursor.

use std::ops::Range;
use std::path::Path;

use graphlet_syntax::{AstNode, SyntaxNode, ast};
use text_size::{TextRange, TextSize};

use super::structure::tree;
use super::units::{Unit, visit_units};
use crate::scope::Definition;
use crate::{Cancelled, Snapshot, builtins};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignatureHelp {
    /// There is at least one.
    pub overloads: Vec<Overload>,
    /// The first that takes as many arguments as are written.
    pub active: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Overload {
    pub label: String,
    /// In Markdown.
    pub documentation: Option<String>,
    /// Bytes of `label`.
    pub parameters: Vec<Range<usize>>,
    /// The one that takes the argument at the cursor.
    pub active_parameter: Option<usize>,
}

impl Snapshot {
    pub fn signature_help(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Option<SignatureHelp>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let arguments = arguments_around(&tree(db, file)?, file.text(db), offset)?;
            let mut help = None;
            visit_units(db, file, Some(TextRange::empty(arguments.range().start())), &mut |unit| {
                help = describe(unit, &arguments, offset).or(help.take());
            });
            help
        })
    }
}

/// The innermost list that is open at `offset`. One that is not closed yet reaches over blanks.
fn arguments_around(root: &SyntaxNode, text: &str, offset: TextSize) -> Option<ast::ArgList> {
    let written = text.get(..offset.into())?.trim_end();
    let token = root.token_at_offset(TextSize::of(written)).left_biased()?;
    let mut lists = token.parent_ancestors().filter_map(ast::ArgList::cast);
    lists.find(|list| list.token(")").is_none_or(|end| offset <= end.text_range().start()))
}

fn describe(unit: &Unit, arguments: &ast::ArgList, offset: TextSize) -> Option<SignatureHelp> {
    let target = unit.target(&arguments.syntax().parent()?)?;
    let has_inputs = arguments.args().next().is_some();
    let separators =
        arguments.tokens().filter(|it| it.text() == "," || it.text() == "---" && has_inputs);
    let separators: Vec<TextSize> = separators.map(|token| token.text_range().end()).collect();
    let position = separators.partition_point(|&end| end <= offset);

    if let Definition::Builtin(key) = &target.definition {
        let signatures = builtins::by_key(key);
        let overloads = signatures.iter().map(|signature| {
            let label = signature.to_string();
            let start = label.find('(').unwrap_or(0);
            Overload {
                parameters: find_each(&label, start, signature.param_labels()),
                active_parameter: signature.param_position(position),
                documentation: Some(signature.doc.to_string()),
                label,
            }
        });
        let active = signatures.iter().position(|it| it.param_position(separators.len()).is_some());
        let help = SignatureHelp { overloads: overloads.collect(), active: active.unwrap_or(0) };
        return (!signatures.is_empty()).then_some(help);
    }
    let label = unit.heading(&target.definition);
    let parameters =
        unit.parameters(&target)?.into_iter().map(|it| unit.variable(&it.name, &it.ty));
    let parameters = find_each(&label, target.list_start(&label), parameters);
    let active_parameter = (position < parameters.len()).then_some(position);
    let documentation = unit.documentation(&target.definition);
    let overloads = vec![Overload { label, documentation, parameters, active_parameter }];
    Some(SignatureHelp { overloads, active: 0 })
}

/// The ranges of `parts` in `label`, one after the other from `start` on.
fn find_each(
    label: &str,
    mut start: usize,
    parts: impl Iterator<Item = String>,
) -> Vec<Range<usize>> {
    let ranges = parts.map_while(|part| {
        let at = start + label[start..].find(&part)?;
        start = at + part.len();
        Some(at..start)
    });
    ranges.collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    /// The active overload, with its active parameter in brackets.
    fn help(fixture: &str) -> String {
        let Fixture { analysis, path, offset } = Fixture::new(fixture);
        let Some(mut help) = analysis.signature_help(&path, offset).unwrap() else {
            return "none".into();
        };
        let mut overload = help.overloads.swap_remove(help.active);
        if let Some(range) = overload.active_parameter.map(|it| overload.parameters[it].clone()) {
            overload.label.insert(range.end, '»');
            overload.label.insert(range.start, '«');
        }
        overload.label
    }

    #[test]
    fn each_kind_of_call_shows_its_parameters() {
        let declarations = "function f(var a:int, var b:int):int { return (a); }
            pattern P(n:Node --- def var d:int) modify(m:Node) { modify {} }
            rule r(n:Node, var s:string) { modify {} }\n";
        let shown = [
            "test t { if { f(1, $0) > 0; } }",
            "test t { if { f(f(1, 2)$0, 3) > 0; } }",
            "test t { if { f(1, 2)$0 > 0; } }",
            "test t { if { f(1, 2, $0) > 0; } }",
            "test t { if { f(1, $0 } }",
            "test t { n:Node; def var x:int; :P(n --- yield $0x); }",
            "rule u { n:Node; def var x:int; p:P(n --- yield x); modify { p($0); } }",
            "test t { if { \"a\".substring(1, $0) == \"\"; } }",
            "procedure p() { emit(1, 2, $0); return; }",
            "//- /s.grs\nnew graph r\nexec r(::n, $0\n",
        ];
        let shown = shown.map(|code| help(&format!("//- /r.grg\n{declarations}{code}")));
        expect![[r#"
            function f(a:int, «b:int») : int
            function f(«a:int», b:int) : int
            none
            function f(a:int, b:int) : int
            function f(a:int, «b:int») : int
            pattern P(n:Node, def «d:int») modify(m:Node)
            pattern P(n:Node, def d:int) modify(«m:Node»)
            function string.substring(start: int, «length?: int»): string
            procedure emit(«value: any», ...)
            rule r(n:Node, «s:string»)"#]]
        .assert_eq(&shown.join("\n"));
    }
}
