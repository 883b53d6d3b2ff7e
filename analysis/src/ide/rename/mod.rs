//! Renaming, in all files. A rename is tried on a copy first, and refused if it breaks anything.

mod metamodel;
#[cfg(test)]
mod tests;
mod trial;

use std::path::Path;

use text_size::{TextRange, TextSize};

use self::trial::Trial;
use super::references::{Search, search_at};
use super::units::{Symbol, is_ecore};
use crate::db::{Db, File};
use crate::files::FileRange;
use crate::scope::Definition;
use crate::{Cancelled, Snapshot};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rename {
    /// Each place with its new text, sorted by place.
    pub edits: Vec<(FileRange, String)>,
    /// What the user must do by hand.
    pub warning: Option<String>,
}

/// Why a name cannot be changed, as a sentence for the user.
pub type Refusal = String;

impl Snapshot {
    /// The range of the name at `offset`, and the name to edit. For a generated name that is the one in the `.ecore`.
    pub fn prepare_rename(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Result<(TextRange, String), Refusal>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let search = renamable(db, file, offset)?;
            let name = match &search.symbols[0] {
                Symbol::Declared(place) => &db.file(&place.path).text(db)[place.range],
                Symbol::Named(_) => &file.text(db)[search.origin],
            };
            Ok((search.origin, name.to_owned()))
        })
    }

    pub fn rename(
        &self,
        path: &Path,
        offset: TextSize,
        new_name: &str,
    ) -> Result<Result<Rename, Refusal>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let search = renamable(db, file, offset)?;
            let new_name = new_name.trim().trim_start_matches("::");
            let trial = Trial { db, original: self };
            let mut rename = match &search.symbols[0] {
                Symbol::Declared(place) if is_ecore(db, db.file(&place.path)) => {
                    metamodel::rename(db, &search, place, new_name, &trial)?
                }
                _ => {
                    check_spelling(new_name)?;
                    let places = search.everywhere(db).into_iter();
                    Rename {
                        edits: places.map(|it| (it.place, new_name.to_owned())).collect(),
                        warning: None,
                    }
                }
            };
            rename.edits.sort_by(|(a, _), (b, _)| {
                (&a.path, a.range.start()).cmp(&(&b.path, b.range.start()))
            });
            trial.verify(&rename.edits, &search.home, new_name)?;
            Ok(rename)
        })
    }
}

fn renamable(db: &dyn Db, file: File, offset: TextSize) -> Result<Search, Refusal> {
    let search = search_at(db, file, offset).ok_or("There is nothing to rename here.")?;
    let name = &file.text(db)[search.origin];
    match &search.symbols[0] {
        Symbol::Declared(_) | Symbol::Named(Definition::Global(_)) => Ok(search),
        Symbol::Named(Definition::Package(_))
            if search.everywhere(db).iter().any(|it| it.is_declaration) =>
        {
            Ok(search)
        }
        Symbol::Named(_) => {
            Err(format!("`{name}` is built in or generated, so it cannot be renamed."))
        }
    }
}

fn check_spelling(name: &str) -> Result<(), Refusal> {
    let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    match name {
        "true" | "false" | "null" | "this" => Err(format!("`{name}` is a keyword.")),
        _ if is_identifier => Ok(()),
        _ => {
            Err(format!("`{name}` is not a name. Use letters, digits and `_`, and no digit first."))
        }
    }
}
