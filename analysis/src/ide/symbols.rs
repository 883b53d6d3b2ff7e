//! The outline of a file, and the search for a declaration among all files.

use std::path::Path;

use graphlet_syntax::{AstNode, NodeOrToken, SyntaxKind, SyntaxNode, ast};
use text_size::TextRange;

use super::structure::tree;
use crate::db::{Db, File};
use crate::ecore::{self, Metamodel, Named, Spelling};
use crate::files::{FileKind, FileRange};
use crate::{Cancelled, Snapshot};

const MAX_FOUND: usize = 256;
const MAX_LABEL_CHARS: usize = 80;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// Its signature or type, or the name that an Ecore element has in rules.
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Package,
    Class,
    EdgeClass,
    MatchClass,
    Enum,
    EnumItem,
    Attribute,
    Index,
    Global,
    /// A rule, test, function, procedure, filter or sequence.
    Callable,
    Method,
    Subpattern,
    /// A named nested pattern, or a case of an alternative.
    Part,
    /// A line of a script that runs a sequence.
    Step,
    /// A whole script, as a caller.
    Script,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FoundSymbol {
    pub name: String,
    pub kind: SymbolKind,
    pub container: Option<String>,
    pub place: FileRange,
}

impl Snapshot {
    pub fn symbols(&self, path: &Path) -> Result<Vec<Symbol>, Cancelled> {
        self.with_db(|db| outline(db, db.file(path)).to_vec())
    }

    /// The declarations whose names hold the letters of `query` in order, best first.
    pub fn find_symbols(&self, query: &str) -> Result<Vec<FoundSymbol>, Cancelled> {
        let query = query.to_lowercase();
        self.with_db(|db| {
            let mut found = Vec::new();
            for file in db.workspace().files(db).iter().map(|path| db.file(path)) {
                let path = file.path(db);
                let is_ecore = FileKind::of(path) == Some(FileKind::Ecore);
                let mut pending = vec![(None, outline(db, file))];
                while let Some((container, symbols)) = pending.pop() {
                    let is_local =
                        |it: &&Symbol| matches!(it.kind, SymbolKind::Part | SymbolKind::Step);
                    for symbol in symbols.iter().filter(|symbol| !is_local(symbol)) {
                        pending.push((Some(&symbol.name), &symbol.children));
                        let names =
                            [&symbol.name].into_iter().chain(is_ecore.then_some(&symbol.detail));
                        let best =
                            names.filter_map(|name| Some((distance(&query, name)?, name))).min();
                        found.extend(
                            best.map(|(distance, name)| (distance, name, path, symbol, container)),
                        );
                    }
                }
            }
            found.sort_by_key(|&(distance, name, path, ..)| (distance, name, path));
            let found =
                found.into_iter().take(MAX_FOUND).map(|(_, name, path, symbol, container)| {
                    let place = FileRange { path: path.clone(), range: symbol.name_range };
                    FoundSymbol {
                        name: name.clone(),
                        kind: symbol.kind,
                        container: container.cloned(),
                        place,
                    }
                });
            found.collect()
        })
    }
}

/// How well a name fits a query in lower case: the same, its start, a part, or scattered letters.
fn distance(query: &str, name: &str) -> Option<usize> {
    let name = name.to_lowercase();
    let is_scattered = has_letters_in_order(&name, query);
    [name == query, name.starts_with(query), name.contains(query), is_scattered]
        .iter()
        .position(|&it| it)
}

/// Whether `name` holds all of `typed`, in any letter case and perhaps with gaps.
pub fn has_letters_in_order(name: &str, typed: &str) -> bool {
    let mut letters = name.chars();
    typed.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}

#[salsa::tracked(returns(deref))]
pub(super) fn outline(db: &dyn Db, file: File) -> Vec<Symbol> {
    match tree(db, file) {
        Some(root) => symbols_below(&root),
        None if FileKind::of(file.path(db)) == Some(FileKind::Ecore) => {
            EcoreOutline { metamodel: &ecore::metamodel(db, &[file]), path: file.path(db) }
                .packages()
        }
        None => Vec::new(),
    }
}

fn symbols_below(parent: &SyntaxNode) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for node in parent.children() {
        if let Some(symbol) = symbol_of(&node) {
            symbols.push(Symbol { children: symbols_below(&node), ..symbol });
        } else if may_hold_symbols(node.kind()) {
            symbols.extend(symbols_below(&node));
        }
    }
    symbols
}

fn may_hold_symbols(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    matches!(kind, Pattern | NestedPattern | Alternative | AlternativeCase | Command)
}

fn symbol_of(node: &SyntaxNode) -> Option<Symbol> {
    let is_method = || node.parent().is_some_and(|parent| parent.kind() == SyntaxKind::Class);
    let kind = match node.kind() {
        SyntaxKind::Package => SymbolKind::Package,
        SyntaxKind::Class if ast::Class::cast(node.clone())?.token("edge").is_some() => {
            SymbolKind::EdgeClass
        }
        SyntaxKind::Class => SymbolKind::Class,
        SyntaxKind::MatchClass => SymbolKind::MatchClass,
        SyntaxKind::Enum => SymbolKind::Enum,
        SyntaxKind::EnumItem => SymbolKind::EnumItem,
        SyntaxKind::Attribute => SymbolKind::Attribute,
        SyntaxKind::Index => SymbolKind::Index,
        SyntaxKind::Global => SymbolKind::Global,
        SyntaxKind::Function if is_method() => SymbolKind::Method,
        SyntaxKind::Action
        | SyntaxKind::Function
        | SyntaxKind::FilterFunction
        | SyntaxKind::SequenceDef => SymbolKind::Callable,
        SyntaxKind::Subpattern => SymbolKind::Subpattern,
        SyntaxKind::NestedPattern | SyntaxKind::Alternative | SyntaxKind::AlternativeCase => {
            SymbolKind::Part
        }
        SyntaxKind::Command => return step(node),
        _ => return None,
    };
    let declaration = if kind == SymbolKind::Global { node.first_child()? } else { node.clone() };
    let name =
        declaration.children().find_map(ast::Name::cast).filter(|it| !it.text().is_empty())?;
    let after_name = std::iter::successors(name.syntax().next_sibling_or_token(), |it| {
        it.next_sibling_or_token()
    });
    let is_body = |kind| matches!(kind, SyntaxKind::Pattern | SyntaxKind::Block);
    let head = after_name.take_while(|part| {
        !is_body(part.kind()) && part.as_token().is_none_or(|it| !matches!(it.text(), "{" | ";"))
    });
    let tokens = head.flat_map(|part| match part {
        NodeOrToken::Node(node) => {
            node.descendants_with_tokens().filter_map(NodeOrToken::into_token).collect()
        }
        NodeOrToken::Token(token) => vec![token],
    });
    let head = tokens.filter(|token| token.kind() != SyntaxKind::Comment).map(|it| it.to_string());
    Some(Symbol {
        name: name.text().into(),
        kind,
        detail: label(head.collect::<String>().trim_start_matches([':', ' '])),
        range: node.text_range(),
        name_range: name.range(),
        children: Vec::new(),
    })
}

fn step(command: &SyntaxNode) -> Option<Symbol> {
    let sequence = command.children().find_map(ast::Seq::cast)?;
    let name = label(&sequence.syntax().to_string());
    (!name.is_empty()).then(|| Symbol {
        name,
        kind: SymbolKind::Step,
        detail: String::new(),
        range: command.text_range(),
        name_range: sequence.range(),
        children: Vec::new(),
    })
}

/// The start of a piece of source, on one line.
fn label(source: &str) -> String {
    let words: Vec<&str> = source.split_whitespace().filter(|&word| word != "\\").collect();
    words.join(" ").chars().take(MAX_LABEL_CHARS).collect()
}

struct EcoreOutline<'a> {
    metamodel: &'a Metamodel,
    path: &'a Path,
}

impl EcoreOutline<'_> {
    /// Nested packages are listed beside the others, as they are in the generated model.
    fn packages(&self) -> Vec<Symbol> {
        let Metamodel { packages, classes, enums, .. } = self.metamodel;
        let mut members = vec![Vec::new(); packages.len()];
        for class in classes {
            let features = class.own_features.iter().filter_map(|&id| {
                let feature = &self.metamodel[id];
                let (kind, name) = match feature.reference() {
                    Some(_) => (SymbolKind::EdgeClass, feature.generated.spelt(Spelling::Flat)),
                    None => (SymbolKind::Attribute, feature.generated.name.clone()),
                };
                self.symbol(&feature.named, kind, &name, Vec::new())
            });
            let name = class.generated.spelt(Spelling::Flat);
            let symbol = self.symbol(&class.named, SymbolKind::Class, &name, features.collect());
            members[class.package.index()].extend(symbol);
        }
        for enumeration in enums {
            let items = enumeration.literals.iter().filter_map(|item| {
                self.symbol(&item.named, SymbolKind::EnumItem, &item.generated, Vec::new())
            });
            let name = enumeration.generated.spelt(Spelling::Flat);
            let symbol = self.symbol(&enumeration.named, SymbolKind::Enum, &name, items.collect());
            members[enumeration.package.index()].extend(symbol);
        }
        let symbols = packages.iter().zip(members).filter_map(|(package, mut members)| {
            members.sort_by_key(|member| member.range.start());
            self.symbol(&package.named, SymbolKind::Package, "", members)
        });
        symbols.collect()
    }

    fn symbol(
        &self,
        named: &Named,
        kind: SymbolKind,
        generated: &str,
        children: Vec<Symbol>,
    ) -> Option<Symbol> {
        let place =
            named.place.as_ref().filter(|it| *it.path == *self.path && !it.range.is_empty())?;
        let range = children.iter().fold(place.range, |range, child| range.cover(child.range));
        let (name, detail) = (named.name.to_string(), generated.into());
        Some(Symbol { name, kind, detail, range, name_range: place.range, children })
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::Symbol;
    use crate::ide::fixture::{Fixture, SHOP_ECORE};

    fn show(symbols: &[Symbol], depth: usize) -> String {
        let lines = symbols.iter().map(|Symbol { name, kind, detail, children, .. }| {
            let line = format!("{}{kind:?} {name} {detail}", "  ".repeat(depth));
            format!("{}\n{}", line.trim_end(), show(children, depth + 1))
        });
        lines.collect()
    }

    #[test]
    fn each_language_has_an_outline() {
        let files = "//- /m.gm
package P { enum E { one = 1 } edge class F extends Edge { x:int; function f():int { return (1); } } }
//- /r.grg
var ::g:int;
rule r(a:Node, // first
    b:Node) : (int) { alternative { Left { iterated it {} } } negative { } modify { return (1); } }
pattern broken {
//- /s.grs
def s(x:int) { r }
exec r* \\
  & s(1)";
        let Fixture { analysis, .. } = Fixture::new(&format!("{files}{SHOP_ECORE}"));
        let paths = ["/m.gm", "/r.grg", "/s.grs", "/shop.ecore"];
        let shown = paths.map(|path| show(&analysis.symbols(path.as_ref()).unwrap(), 0));
        expect![[r#"
            Package P
              Enum E
                EnumItem one = 1
              EdgeClass F extends Edge
                Attribute x int
                Method f ():int

            Global g int
            Callable r (a:Node, b:Node) : (int)
              Part Left
                Part it
            Subpattern broken

            Callable s (x:int)
            Step r* & s(1)

            Package shop
              Class Item shop_Item
                Attribute name _name
                EdgeClass shelf shop_Item_shelf
              Class Shelf shop_Shelf
                EdgeClass items shop_Shelf_items
        "#]]
        .assert_eq(&shown.join("\n"));
    }

    #[test]
    fn the_closest_name_is_found_first() {
        let Fixture { analysis, .. } =
            Fixture::new("test aNode {} test nodes {} test notDone {} test node {} test x {}");
        let found = analysis.find_symbols("Node").unwrap();
        assert_eq!(
            found.iter().map(|it| &it.name).collect::<Vec<_>>(),
            ["node", "nodes", "aNode", "notDone"]
        );
    }
}
