//! Creates the rule that a sequence calls.

use graphlet_syntax::{AstNode, ast};
use text_size::{TextRange, TextSize};

use super::QuickFix;
use crate::FileDiagnostic;
use crate::db::{Db, File};
use crate::diagnostics::codes::sequences::UNKNOWN_RULE;
use crate::files::FileKind;
use crate::ide::units::{Unit, is_script, visit_units};
use crate::ir::{ClassId, Type};
use crate::items::{file_items, parse};

pub(super) fn fix(db: &dyn Db, file: File, diagnostic: &FileDiagnostic) -> Option<QuickFix> {
    if diagnostic.code != UNKNOWN_RULE {
        return None;
    }
    let call = parse(db, file)
        .syntax()
        .covering_element(diagnostic.range)
        .ancestors()
        .find_map(ast::RuleCall::cast)?;
    let name = call.path()?.as_single().filter(|name| !name.is_quoted())?;
    let mut found = None;
    visit_units(db, file, Some(diagnostic.range), &mut |unit| {
        found = destination(unit)
            .map(|(target, offset)| (target, offset, declaration(unit, &call, name.text())));
    });
    let (target, offset, rule) = found?;
    let mut title = format!("Create the rule `{}`", name.text());
    if target != file {
        title += &format!(" in `{}`", target.path(db).file_name()?.display());
    }
    let gap = if offset == TextSize::new(0) { "" } else { "\n\n" };
    Some(QuickFix::single(db, title, target, TextRange::empty(offset), &format!("{gap}{rule}")))
}

/// After the calling item, or for a script at the end of the rule file that it has loaded.
fn destination(unit: &Unit) -> Option<(File, TextSize)> {
    let db = unit.db;
    if !is_script(db, unit.file) {
        let item = file_items(db, unit.file)
            .iter()
            .find(|item| item.range(db).contains_range(unit.range))?;
        return Some((unit.file, item.range(db).end()));
    }
    let rules = *unit
        .project?
        .roots(db)
        .iter()
        .find(|root| FileKind::of(root.path(db)) == Some(FileKind::Rules))?;
    Some((rules, TextSize::of(rules.text(db).trim_end())))
}

/// A rule that takes the call's arguments and gives its outputs.
fn declaration(unit: &Unit, call: &ast::RuleCall, name: &str) -> String {
    let mut params = Vec::new();
    for (position, arg) in call.arg_list().into_iter().flat_map(|list| list.args()).enumerate() {
        let own = match &arg {
            ast::Expr::PathExpr(it) => {
                it.path().filter(|it| it.segments().count() == 1).and_then(|it| it.name_ref())
            }
            _ => None,
        };
        let own = own
            .map(|it| it.text().to_owned())
            .filter(|own| own != "this" && !params.iter().any(|(taken, _)| taken == own));
        params.push((
            own.unwrap_or_else(|| format!("input{}", position + 1)),
            type_at(unit, arg.range()),
        ));
    }
    let outputs: Vec<_> = call
        .outputs()
        .into_iter()
        .flat_map(|it| it.targets())
        .map(|it| type_at(unit, it.range()))
        .collect();
    let written = |(name, ty): &(String, Type)| unit.scope.declaration(name, ty);
    let mut text = format!("rule {name}");
    if !params.is_empty() {
        text += &format!("({})", params.iter().map(written).collect::<Vec<_>>().join(", "));
    }
    if outputs.is_empty() {
        return text + " {\n\tmodify {\n\t}\n}";
    }
    let types: Vec<_> = outputs.iter().map(|ty| unit.scope.type_name(ty)).collect();
    let results: Vec<_> = (1..).map(|number| format!("output{number}")).zip(outputs).collect();
    let defs: String = results.iter().map(|it| format!("\t\tdef {};\n", written(it))).collect();
    let names: Vec<_> = results.iter().map(|(name, _)| name.as_str()).collect();
    format!(
        "{text} : ({}) {{\n\tmodify {{\n\t---\n{defs}\t\treturn({});\n\t}}\n}}",
        types.join(", "),
        names.join(", ")
    )
}

/// The type of the expression or declaration at a range of the file. What only a run knows is taken for a node.
fn type_at(unit: &Unit, range: TextRange) -> Type {
    let start = unit.range.start();
    let of_expr = unit.facts.types.iter().find(|(loc, _)| *loc + start == range).map(|(_, ty)| ty);
    let of_local = || {
        unit.facts
            .locals
            .iter()
            .map(|(it, _)| it)
            .find(|it| range.contains_range(it.loc + start))
            .map(|it| &it.ty)
    };
    match of_expr.or_else(of_local) {
        None | Some(Type::Dynamic | Type::Null | Type::Class | Type::Error) => {
            Type::Node(ClassId::NODE)
        }
        Some(ty) => ty.clone(),
    }
}
