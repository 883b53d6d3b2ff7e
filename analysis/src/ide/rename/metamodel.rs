//! Renaming an element of an `.ecore`, and every name that is generated from it.

use rustc_hash::FxHashSet;

use super::trial::Trial;
use super::{Refusal, Rename, check_spelling};
use crate::db::Db;
use crate::ecore::{self, Metamodel, Spelling};
use crate::files::FileRange;
use crate::ide::generated_names::{Element, elements};
use crate::ide::references::{Reference, Search};
use crate::ide::units::is_ecore;

const WARNING: &str = "Instance files such as .xmi are not migrated, nor names that rules emit as text. They still have the old name.";

pub(super) fn rename(
    db: &dyn Db,
    search: &Search,
    references: Vec<Reference>,
    place: &FileRange,
    typed: &str,
    trial: &Trial,
) -> Result<Rename, Refusal> {
    let file = db.file(&place.path);
    let before = ecore::metamodel(db, &[file]);
    let old_elements = elements(&before);
    let target = old_elements.iter().find(|it| it.named.place.as_ref() == Some(place));
    let new_name = without_mangling(
        typed,
        target.ok_or("Only classes, enums, features and literals can be renamed.")?,
    );
    check_spelling(new_name)?;

    let in_ecore = references.into_iter().filter(|it| is_ecore(db, db.file(&it.place.path)));
    let mut edits: Vec<_> = in_ecore.map(|it| (it.place, new_name.to_owned())).collect();
    let after = trial.metamodel_after(&edits, &place.path)?;
    let new_elements = elements(&after);
    // A name that is taken gets a number.
    let numbered = |all: &[Element]| {
        all.iter().filter(|it| !it.generated.name.ends_with(&*it.named.name)).count()
    };
    if numbered(&new_elements) > numbered(&old_elements)
        || twin_features(&after) > twin_features(&before)
    {
        return Err(format!("`{new_name}` is taken."));
    }

    for (old, new) in
        old_elements.iter().zip(&new_elements).filter(|(old, new)| old.generated != new.generated)
    {
        let Some(place) = old.named.place.clone() else { continue };
        let spellings = [
            (&old.generated.name, &new.generated.name),
            (&old.spelt(Spelling::Flat), &new.spelt(Spelling::Flat)),
        ];
        for reference in
            Search::for_place(db, search.origin, place, search.home.clone()).everywhere(db)
        {
            let holder = db.file(&reference.place.path);
            let written = &holder.text(db)[reference.place.range];
            if let Some((_, new)) =
                spellings.iter().find(|(old, _)| *old == written && !is_ecore(db, holder))
            {
                edits.push((reference.place, new.to_string()));
            }
        }
    }
    Ok(Rename { edits, warning: Some(WARNING.to_owned()) })
}

/// The Ecore name in what the user typed, which may be spelt as rules spell it.
fn without_mangling<'a>(typed: &'a str, element: &Element) -> &'a str {
    let spellings = [
        element.spelt(Spelling::Flat),
        element.spelt(Spelling::Package),
        element.generated.name.clone(),
    ];
    let mut prefixes =
        spellings.iter().filter_map(|spelt| spelt.strip_suffix(&*element.named.name));
    prefixes.find_map(|prefix| typed.strip_prefix(prefix)).unwrap_or(typed)
}

/// How often a class has two features of one name.
fn twin_features(metamodel: &Metamodel) -> usize {
    let twins = metamodel.classes.iter().map(|class| {
        let names: FxHashSet<_> =
            class.features.iter().map(|&id| &metamodel[id].named.name).collect();
        class.features.len() - names.len()
    });
    twins.sum()
}
