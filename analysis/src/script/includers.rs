//! Finds the script in whose run an included part makes sense.

use std::path::Path;

use super::walk::walk_from;
use crate::db::{Db, File};
use crate::files::FileKind;

/// The nearest `.grs` that includes a `.grsi`, directly or through others.
#[salsa::tracked(returns(copy))]
pub(super) fn includer(db: &dyn Db, part: File) -> Option<File> {
    if FileKind::of(part.path(db)) != Some(FileKind::IncludedScript) {
        return None;
    }
    let mut candidates = candidates(db, part);
    let mut found = vec![part];
    let mut next = 0;
    while let Some(included) = found.get(next) {
        let name =
            included.path(db).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        found
            .extend(candidates.extract_if(.., |&mut file| include_lines(db, file).contains(&name)));
        next += 1;
    }
    found.retain(|root| FileKind::of(root.path(db)) == Some(FileKind::Script));
    let own = part.path(db).components();
    let shared = |root: &File| {
        root.path(db).components().zip(own.clone()).take_while(|(a, b)| a == b).count()
    };
    found.sort_by_key(|root| (std::cmp::Reverse(shared(root)), root.path(db).clone()));
    found.into_iter().find(|&root| {
        let mut is_reached = false;
        walk_from(db, root, &mut |visit| is_reached |= visit.file == part);
        is_reached
    })
}

/// The other scripts of the workspace, and those in the file's folder and the one above.
fn candidates(db: &dyn Db, part: File) -> Vec<File> {
    let is_script = |path: &Path| {
        matches!(FileKind::of(path), Some(FileKind::Script | FileKind::IncludedScript))
    };
    let folders = part.folder(db).ancestors().take(2);
    let nearby =
        folders.flat_map(|folder| db.entries(folder).iter().map(move |name| folder.join(name)));
    let mut paths: Vec<_> =
        nearby.chain(db.workspace().files(db).iter().cloned()).filter(|it| is_script(it)).collect();
    paths.sort();
    paths.dedup();
    paths.iter().map(|path| db.file(path)).filter(|&file| file != part).collect()
}

/// In lower case. They tell with no parse which files a script cannot include.
#[salsa::tracked(returns(deref))]
fn include_lines(db: &dyn Db, file: File) -> String {
    file.text(db).lines().filter(|line| line.contains("include")).collect::<String>().to_lowercase()
}
