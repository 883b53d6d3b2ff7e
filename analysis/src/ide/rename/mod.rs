//! Renaming, in all files. A rename is tried on a copy first, and refused if it breaks anything.

mod metamodel;
#[cfg(test)]
mod tests;
mod trial;

use std::path::Path;

use text_size::{TextRange, TextSize};

use self::trial::Trial;
use super::references::{Found, Reference, Search, search_at};
use super::units::{Symbol, is_ecore};
use crate::db::{Db, File};
use crate::facade::lines;
use crate::files::FileRange;
use crate::scope::Definition;
use crate::{Cancelled, Snapshot};

const MAX_DOUBTS_SHOWN: usize = 10;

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
            let Found { references, doubtful } = search.with_doubts(db);
            let mut rename = match &search.symbols[0] {
                Symbol::Declared(place) if is_ecore(db, db.file(&place.path)) => {
                    metamodel::rename(db, &search, references, place, new_name, &trial)?
                }
                _ => {
                    check_spelling(new_name)?;
                    let edits = references.into_iter().map(|it| (it.place, new_name.to_owned()));
                    Rename { edits: edits.collect(), warning: None }
                }
            };
            let warnings = [doubts(db, &doubtful), rename.warning.take()];
            rename.warning =
                warnings.into_iter().flatten().reduce(|first, next| first + " " + &next);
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
        Symbol::Declared(place) if place.range.is_empty() => Err(format!(
            "`{name}` is declared in a file that this body includes, so it cannot be renamed."
        )),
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

/// Names the places that are left as they are because they may mean something else.
fn doubts(db: &dyn Db, doubtful: &[Reference]) -> Option<String> {
    let first = &doubtful.first()?.place;
    let mut places: Vec<_> = (doubtful.iter())
        .map(|Reference { place, .. }| {
            let line = lines(db, db.file(&place.path)).line_col(place.range.start()).line + 1;
            format!("{}:{line}", place.path.file_name().unwrap_or_default().display())
        })
        .collect();
    places.dedup();
    if places.len() > MAX_DOUBTS_SHOWN {
        let rest = places.drain(MAX_DOUBTS_SHOWN - 1..).count();
        places.push(format!("and {rest} more"));
    }
    Some(format!(
        "`{}` is left as it is where it follows an untyped variable, since other members have that name too. Check {}.",
        &db.file(&first.path).text(db)[first.range],
        places.join(", ")
    ))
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
