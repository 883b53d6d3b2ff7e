//! What the thing under the pointer is.

use std::path::Path;

use graphlet_syntax::SyntaxKind;
use text_size::{TextRange, TextSize};

use super::describe::with_paragraph;
use super::generated_names::element_at;
use super::glossary;
use super::units::{Unit, is_ecore, is_script, visit_units, with_name_at};
use crate::db::{Db, File};
use crate::ecore::Spelling;
use crate::ir::Type;
use crate::{Cancelled, Snapshot, items};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    /// A declaration, a type or the usage of a command.
    pub code: String,
    /// In Markdown.
    pub documentation: Option<String>,
}

impl Snapshot {
    pub fn hover(&self, path: &Path, offset: TextSize) -> Result<Option<Hover>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            if is_ecore(db, file) {
                return ecore_element(db, file, offset);
            }
            let name = with_name_at(db, file, offset, |unit, range, definition| {
                let code = Some(unit.declaration(definition)).filter(|code| !code.is_empty())?;
                Some(Hover { range, code, documentation: unit.documentation(definition) })
            });
            name.or_else(|| word(db, file, offset)).or_else(|| {
                let mut found = None;
                visit_units(db, file, Some(TextRange::empty(offset)), &mut |unit| {
                    found = expression(unit, offset).or_else(|| command(unit, offset));
                });
                found
            })
        })
    }
}

/// A keyword or a built-in type in a model or rule file.
fn word(db: &dyn Db, file: File, offset: TextSize) -> Option<Hover> {
    let root = (!is_script(db, file)).then(|| items::parse(db, file).syntax())?;
    let mut tokens =
        root.text_range().contains_inclusive(offset).then(|| root.token_at_offset(offset))?;
    tokens.find_map(|token| {
        let is_type =
            token.parent_ancestors().nth(2).is_some_and(|it| it.kind() == SyntaxKind::PathType);
        let entry = match token.kind() {
            SyntaxKind::Keyword => glossary::keyword(token.text()),
            _ => glossary::name(token.text()).filter(|_| is_type || token.text() == "visited"),
        }?;
        Some(Hover {
            range: token.text_range(),
            code: entry.usage.to_owned(),
            documentation: Some(entry.summary.to_owned()),
        })
    })
}

fn expression(unit: &Unit, offset: TextSize) -> Option<Hover> {
    let types = unit.facts.types.iter().map(|(range, ty)| (range + unit.range.start(), ty));
    let (range, ty) =
        types.filter(|(range, _)| range.contains(offset)).min_by_key(|(range, _)| range.len())?;
    let is_known = !matches!(ty, Type::Error | Type::Dynamic);
    is_known.then(|| Hover { range, code: unit.scope.type_name(ty), documentation: None })
}

/// The command's help, on the words of its usage that it starts with.
fn command(unit: &Unit, offset: TextSize) -> Option<Hover> {
    let (form, text) = (unit.command?, &unit.file.text(unit.db)[unit.range]);
    let is_keyword = |word: &&str| {
        form.usage.split(|letter| " ()[]|".contains(letter)).any(|part| part == word.trim_end())
    };
    let words: String = text.split_inclusive(' ').take_while(is_keyword).collect();
    let range = TextRange::at(unit.range.start(), TextSize::of(words.trim_end()));
    let hover =
        Hover { range, code: form.usage.to_owned(), documentation: Some(form.summary.to_owned()) };
    range.contains_inclusive(offset).then_some(hover)
}

fn ecore_element(db: &dyn Db, file: File, offset: TextSize) -> Option<Hover> {
    let (range, element) = element_at(db, file, offset)?;
    let (packaged, flat) = (element.spelt(Spelling::Package), element.spelt(Spelling::Flat));
    let note = if flat == packaged {
        "Its name in rules.".to_owned()
    } else {
        format!("Its name in rules, also spelt `{flat}`.")
    };
    let documentation = Some(with_paragraph(note, element.named.documentation.as_deref()));
    Some(Hover { range, code: packaged.into(), documentation })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::ide::fixture::{Fixture, SHOP_ECORE};

    /// Hovers at the end of each of the `places`.
    fn check(fixture: &str, places: &[&str], expected: Expect) {
        let show = |place: &&str| {
            let fixture = Fixture::new(&fixture.replacen(place, &format!("{place}$0"), 1));
            let hover = fixture.analysis.hover(&fixture.path, fixture.offset).unwrap();
            let text = hover.map(|it| super::with_paragraph(it.code, it.documentation.as_deref()));
            format!("== {place}\n{}\n", text.unwrap_or("nothing".into()).replace("\n\n", "\n"))
        };
        expected.assert_eq(&places.iter().map(show).collect::<String>());
    }

    #[test]
    fn declarations_show_their_members_and_comments() {
        let fixture = "using m;
            // Not this one.

            /** Moors a ship.
             * Or does not. */
            rule moor(s:Ship) : (int) { // Nor this.
                d:Node; // The dock.
                modify { return (s.tons + Math::abs((int)Flag::red) + (1 * 2.5 > 1 ? 1 : 0)); }
            }
            //- /m.gm
            node class Named { name:string; }
            // It floats.
            node class Ship extends Named { tons:int; // Empty.
            }
            enum Flag { red = 2 }";
        check(
            fixture,
            &["rule mo", "s:Sh", "  d", "s.to", "1 *", "Flag::re", "Math::ab", "retu"],
            expect![[r#"
                == rule mo
                rule moor(s:Ship) : (int)
                Moors a ship.
                Or does not.
                == s:Sh
                node class Ship extends Named {
                    name:string; // from Named
                    tons:int;
                }
                It floats.
                ==   d
                d:Node
                The dock.
                == s.to
                Ship.tons:int
                Empty.
                == 1 *
                double
                == Flag::re
                Flag::red = 2
                == Math::ab
                function Math::abs(x: number T): T
                `x` without its sign.
                == retu
                nothing
            "#]],
        );
    }

    #[test]
    fn parts_filters_and_types_are_explained() {
        let fixture = "pattern P(var n:long) {} rule r { use:P(1); iterated all {} modify { exec(r\\keepFirst(1)); } }";
        check(
            fixture,
            &["n:lo", "{ us", "iterated al", "keepF", "modi"],
            expect![[r#"
            == n:lo
            long
            A signed integer of 64 bits, such as `1L`.
            == { us
            use:P(1)
            == iterated al
            iterated all
            == keepF
            keepFirst(count)
            Keeps that many matches from the start of the list.
            == modi
            modify { ... }
            Keeps what was matched, except what `delete` names, and adds what is declared here.
        "#]],
        );
    }

    #[test]
    fn generated_names_show_their_ecore_origin() {
        let fixture = format!(
            "using shop__ecore; test t {{ i:shop_Item <-:shop_Shelf_items-; if {{ i._name == null; }} }}{SHOP_ECORE}"
        );
        check(
            &fixture,
            &["shop_It", "shop_Shelf_it", "i._na", "eType=\"#//It"],
            expect![[r##"
            == shop_It
            node class shop_Item {
                _name:string;
            }
            Ecore class `Item`
            For sale.
            == shop_Shelf_it
            edge class shop_Shelf_items {
                index:int;
            }
            Ecore containment reference `Shelf.items` to `Item` `[0..*]`, opposite of `Item.shelf`
            == i._na
            shop_Item._name:string
            Ecore attribute `Item.name` `[0..1]`
            == eType="#//It
            _shop::_Item
            Its name in rules, also spelt `shop_Item`.
            For sale.
        "##]],
        );
    }

    #[test]
    fn scripts_explain_commands_and_their_own_sequences() {
        let fixture = "//- /a.grs\nnew graph r\n# Twice.\ndef two(n:int) { t[2] }\nexec two(1)\n//- /r.grg\ntest t {}";
        check(
            fixture,
            &["new gr", "exec tw"],
            expect![[r#"
            == new gr
            new [new] graph <file> [<name>] [persist with <option>...]
            Loads rules (`.grg`) or a model (`.gm`), and starts an empty graph for them. `persist` is not supported.
            == exec tw
            sequence two(n:int)
            Twice.
        "#]],
        );
    }
}
