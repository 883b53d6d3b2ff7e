//! The elements of an `.ecore` that give names to the graph model.

use text_size::{TextRange, TextSize};

use crate::db::{Db, File};
use crate::ecore::{self, GeneratedName, Metamodel, Named, Spelling};
use crate::ir::Name;

/// A class, enum, feature or literal.
#[derive(Debug, Clone)]
pub(super) struct Element {
    pub(super) named: Named,
    /// An attribute or a literal has no package.
    pub(super) generated: GeneratedName,
}

impl Element {
    pub(super) fn spelt(&self, spelling: Spelling) -> Name {
        if self.generated.package.is_empty() {
            self.generated.name.clone()
        } else {
            self.generated.spelt(spelling)
        }
    }
}

/// In an order that a change of names leaves alone.
pub(super) fn elements(metamodel: &Metamodel) -> Vec<Element> {
    let element = |named: &Named, generated: &GeneratedName| Element {
        named: named.clone(),
        generated: generated.clone(),
    };
    let classes = metamodel.classes.iter().map(|it| element(&it.named, &it.generated));
    let enums = metamodel.enums.iter().map(|it| element(&it.named, &it.generated));
    let features = metamodel.features.iter().map(|it| element(&it.named, &it.generated));
    let literals = metamodel.enums.iter().flat_map(|it| &it.literals);
    let literals = literals.map(|it| {
        element(&it.named, &GeneratedName { package: Name::default(), name: it.generated.clone() })
    });
    classes.chain(enums).chain(features).chain(literals).collect()
}

/// The element that is declared or referred to at `offset` of an `.ecore`, and the range of its name there.
pub(super) fn element_at(
    db: &dyn Db,
    file: File,
    offset: TextSize,
) -> Option<(TextRange, Element)> {
    let (before, after) = file.text(db).split_at_checked(offset.into())?;
    let is_edge = |letter: char| letter.is_whitespace() || "\"'/".contains(letter);
    let word = format!("{}{}", before.rsplit(is_edge).next()?, after.split(is_edge).next()?);
    let all = elements(&ecore::metamodel(db, &[file]));
    all.into_iter().filter(|element| element.named.name == word).find_map(|element| {
        let place = element.named.place.clone()?;
        let mut places = ecore::mentions(db, &[file], &place).into_iter().chain([place]);
        let here =
            places.find(|it| it.path == *file.path(db) && it.range.contains_inclusive(offset))?;
        Some((here.range, element))
    })
}
