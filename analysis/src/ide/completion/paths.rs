//! The names of files and folders.

use std::path::{Path, PathBuf};

use graphlet_syntax::{SyntaxKind, SyntaxToken};
use text_size::TextSize;

use super::CompletionKind;
use super::items::Offers;
use super::ranking::Rank;
use crate::db::{Db, File};
use crate::files::FileKind;

/// The kinds of file that may stand at `word`, if it is part of a directive.
pub(super) fn wanted_by_directive(word: &SyntaxToken) -> Option<&'static [FileKind]> {
    match word.parent_ancestors().nth(1)?.kind() {
        SyntaxKind::Using => Some(&[FileKind::Model, FileKind::Ecore]),
        SyntaxKind::Include => Some(&[FileKind::Rules, FileKind::IncludedRules, FileKind::Model]),
        _ => None,
    }
}

pub(super) fn in_directive(
    db: &dyn Db,
    file: File,
    word: &SyntaxToken,
    kinds: &[FileKind],
    offers: &mut Offers,
) {
    let is_quoted = word.kind() == SyntaxKind::String;
    let is_model = FileKind::of(file.path(db)) == Some(FileKind::Model);
    let start = word.text_range().start() + TextSize::from(u32::from(is_quoted));
    let written = |name: &str| {
        let kind = FileKind::of(name.as_ref()).filter(|kind| kinds.contains(kind))?;
        let stem = Path::new(name).file_stem()?.to_str()?;
        let is_included_model =
            kind == FileKind::Model && !kinds.contains(&FileKind::Ecore) && !is_model;
        let model =
            if kind == FileKind::Ecore { format!("{stem}__ecore.gm") } else { name.to_owned() };
        let is_other = file.path(db).file_name() != Some(name.as_ref()) && !is_included_model;
        is_other.then(|| if is_quoted { model } else { model.trim_end_matches(".gm").to_owned() })
    };
    offer(db, file, &[file.folder(db).to_owned()], start, is_quoted, offers, written);
}

/// Offers the entries of the folder that is typed from `start` on, as `written` spells them.
pub(super) fn offer(
    db: &dyn Db,
    file: File,
    bases: &[PathBuf],
    start: TextSize,
    with_folders: bool,
    offers: &mut Offers,
    written: impl Fn(&str) -> Option<String>,
) {
    let text = file.text(db);
    let Some(typed) = text.get(start.into()..offers.cursor.into()) else { return };
    let folder = &typed[..typed.rfind(['/', '\\']).map_or(0, |at| at + 1)];
    let rest = text[offers.cursor.into()..]
        .split(|letter: char| letter.is_whitespace() || "\"'/\\;,".contains(letter))
        .next();
    offers.word = offers.word.cover_offset(offers.cursor + TextSize::of(rest.unwrap_or_default()));
    for path in bases.iter().map(|base| base.join(folder.replace('\\', "/"))) {
        for name in db
            .entries(&path)
            .iter()
            .filter_map(|name| name.to_str())
            .filter(|name| !name.starts_with('.'))
        {
            let is_folder = || {
                with_folders
                    && FileKind::of(name.as_ref()).is_none()
                    && !db.entries(&path.join(name)).is_empty()
            };
            let (label, kind) = match written(name) {
                _ if is_folder() => (format!("{name}/"), CompletionKind::Folder),
                Some(label) => (label, CompletionKind::File),
                None => continue,
            };
            offers.plain(start + TextSize::of(folder), &label, kind, Rank::Plain);
        }
    }
}
