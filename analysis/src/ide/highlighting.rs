//! The kind of each name, to colour it by.

use std::path::Path;

use graphlet_syntax::SyntaxKind;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::roles::Role;
use super::structure::tree;
use super::units::{Unit, visit_units};
use crate::body::LocalKind;
use crate::ir::ClassId;
use crate::scope::Definition;
use crate::{Cancelled, Snapshot, builtins};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub range: TextRange,
    pub kind: TokenKind,
    /// For a pattern element. The class of an anonymous one stands in for its name.
    pub role: Option<Role>,
    pub is_declaration: bool,
    pub is_builtin: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Package,
    Class,
    Enum,
    EnumItem,
    Attribute,
    Function,
    Method,
    Parameter,
    Variable,
}

impl Snapshot {
    /// The names of a file, in source order.
    pub fn tokens(&self, path: &Path) -> Result<Vec<Token>, Cancelled> {
        self.with_db(|db| {
            let (file, mut tokens) = (db.file(path), Vec::new());
            if let Some(root) = tree(db, file) {
                visit_units(db, file, None, &mut |unit| collect(unit, &mut tokens));
                let names = root.descendants().filter(|it| it.kind() == SyntaxKind::Name);
                let declared: FxHashSet<_> = names.map(|name| name.text_range()).collect();
                tokens.iter_mut().for_each(|it| it.is_declaration = declared.contains(&it.range));
            }
            tokens.sort_by_key(|token| token.range.start());
            tokens.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
            tokens
        })
    }
}

fn collect(unit: &Unit, tokens: &mut Vec<Token>) {
    let (roles, first) = (unit.roles(), tokens.len());
    for (range, definition) in unit.occurrences() {
        let Some(kind) = kind_of(unit, definition) else { continue };
        let role = match definition {
            Definition::Local(id) => roles.get(id).copied(),
            _ => None,
        };
        let is_builtin = match definition {
            Definition::Class(id) => id.index() <= ClassId::TRANSIENT_OBJECT.index(),
            _ => matches!(definition, Definition::Builtin(_)),
        };
        tokens.push(Token { range, kind, role, is_declaration: false, is_builtin });
    }

    let own = &mut tokens[first..];
    own.sort_by_key(|token| token.range.start());
    for (id, &role) in &roles {
        let anonymous =
            unit.facts.locals.get(id.index()).filter(|(local, _)| local.name.is_empty());
        let Some(range) = anonymous.map(|(local, _)| local.loc + unit.range.start()) else {
            continue;
        };
        let from = own.partition_point(|token| token.range.start() < range.start());
        let mut inside =
            own[from..].iter_mut().take_while(|token| token.range.end() <= range.end());
        if let Some(class) = inside.find(|token| token.kind == TokenKind::Class) {
            class.role = Some(role);
        }
    }
}

/// `None` for what the grammar colours as a keyword.
fn kind_of(unit: &Unit, definition: &Definition) -> Option<TokenKind> {
    Some(match definition {
        Definition::Package(_) => TokenKind::Package,
        Definition::Class(_) | Definition::MatchClass(_) => TokenKind::Class,
        Definition::Enum(_) => TokenKind::Enum,
        Definition::EnumItem(..) => TokenKind::EnumItem,
        Definition::Attribute(_) | Definition::MatchMember(..) => TokenKind::Attribute,
        Definition::Callable(id) if unit.scope.callable(*id).owner.is_some() => TokenKind::Method,
        Definition::Rule(_)
        | Definition::Subpattern(_)
        | Definition::Callable(_)
        | Definition::Sequence(_) => TokenKind::Function,
        Definition::Index(_) | Definition::Global(_) | Definition::Part(_) => TokenKind::Variable,
        Definition::Local(id) => match unit.facts.locals.get(id.index())?.1 {
            LocalKind::This => return None,
            LocalKind::Parameter => TokenKind::Parameter,
            _ => TokenKind::Variable,
        },
        Definition::Builtin(key) => match builtins::by_key(key).first()?.receiver {
            Some(_) => TokenKind::Method,
            None => TokenKind::Function,
        },
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    fn show(fixture: &str, describe: fn(&super::Token) -> Option<String>) -> String {
        let Fixture { analysis, path, .. } = Fixture::new(fixture);
        let mut text = analysis.text(&path).unwrap().unwrap().to_string();
        for token in analysis.tokens(&path).unwrap().iter().rev() {
            describe(token)
                .inspect(|it| text.insert_str(token.range.end().into(), &format!("«{it}»")));
        }
        text
    }

    #[test]
    fn elements_show_what_the_rule_does_to_them() {
        let rule = "rule r(p:Node) {
a:Node -:Edge-> b:Node;
negative { a -f:Edge-> p; }
iterated { a --> c:Node; modify { delete(c); } }
replace { a -:Edge-> n:Node<p>; }
}";
        expect![[r#"
            rule r(p«Kept»:Node) {
            a«Kept»:Node -:Edge«Deleted»-> b«Deleted»:Node;
            negative { a«Kept» -f«Forbidden»:Edge-> p«Kept»; }
            iterated { a«Kept» --> c«Deleted»:Node; modify { delete(c«Deleted»); } }
            replace { a«Kept» -:Edge«Created»-> n«Created»:Node<p«Kept»>; }
            }"#]]
        .assert_eq(&show(rule, |token| token.role.map(|role| format!("{role:?}"))));
    }

    #[test]
    fn names_show_their_kind() {
        let files = "//- /r.grg
using m; function f(n:N):int { return (n.s.length() + Math::abs(E::one)); }
//- /m.gm
node class N { s:string; } enum E { one }";
        let describe = |token: &super::Token| {
            let marks = [(token.is_declaration, "!"), (token.is_builtin, "*")];
            let marks: String = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
            Some(format!("{:?}{marks}", token.kind))
        };
        expect![[r#"
            using m; function f«Function!»(n«Parameter!»:N«Class»):int { return (n«Parameter».s«Attribute».length«Method*»() + Math«Package»::abs«Function*»(E«Enum»::one«EnumItem»)); }
        "#]].assert_eq(&show(files, describe));
    }
}
