//! Finds the projects that a file belongs to, with no configuration.

use std::path::Path;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::report::has_errors;
use super::{Project, load};
use crate::db::{Db, File};
use crate::files::FileKind;

/// The project in which a model or rule file is checked. A `.gri` needs its includer. Any other
/// file stands alone, unless it has errors that it does not have in a project that loads it.
pub(crate) fn project_of(db: &dyn Db, file: File) -> Project<'_> {
    let alone = Project::new(db, vec![file]);
    let users = || projects_with(db, file).into_iter().filter(|&project| project != alone);
    let found = match FileKind::of(file.path(db)) {
        Some(FileKind::IncludedRules) => users().next(),
        _ if has_errors(db, alone, file) => {
            users().take(MAX_TRIED).find(|&project| !has_errors(db, project, file))
        }
        _ => None,
    };
    found.unwrap_or(alone)
}

/// How many users of a faulty file are checked on each edit, to see whether one makes it right.
const MAX_TRIED: usize = 3;

/// The projects that load the file, those of rule files first and then the nearest first.
/// The file's own project comes last.
pub(crate) fn projects_with(db: &dyn Db, file: File) -> Vec<Project<'_>> {
    let roots = loaders(db, file).iter().chain([&file]);
    roots.map(|&root| Project::new(db, vec![root])).collect()
}

/// The files that load `file`, directly or through others.
#[salsa::tracked(returns(deref))]
fn loaders(db: &dyn Db, file: File) -> Vec<File> {
    let candidates = candidates(db, file);
    let mut found = vec![file];
    let mut seen = FxHashSet::from_iter([file]);
    let mut next = 0;
    while let Some(loaded) = found.get(next) {
        let stem = identifier(&loaded.path(db).file_stem().unwrap_or_default().to_string_lossy());
        let naming =
            candidates.iter().filter(|&&candidate| directives(db, candidate).contains(&stem));
        found.extend(naming.filter(|&&candidate| seen.insert(candidate)));
        next += 1;
    }
    found.retain(|&root| root != file && load(db, Project::new(db, vec![root])).contains(file));
    let shared = |root: File| {
        root.path(db)
            .components()
            .zip(file.path(db).components())
            .take_while(|(a, b)| a == b)
            .count()
    };
    found.sort_by_cached_key(|&root| {
        let is_rule_set = FileKind::of(root.path(db)) == Some(FileKind::Rules);
        let size = load(db, Project::new(db, vec![root])).rule_files.len();
        (std::cmp::Reverse((is_rule_set, shared(root), size)), root.path(db).clone())
    });
    found
}

/// The model and rule files of the workspace, and those in the file's folder and the one above.
fn candidates(db: &dyn Db, file: File) -> Vec<File> {
    let can_load = |path: &Path| {
        matches!(
            FileKind::of(path),
            Some(FileKind::Model | FileKind::Rules | FileKind::IncludedRules)
        )
    };
    let folders = file.folder(db).ancestors().take(2);
    let nearby =
        folders.flat_map(|folder| db.entries(folder).iter().map(move |name| folder.join(name)));
    let paths = nearby.chain(db.workspace().files(db).iter().map(|path| path.to_path_buf()));
    let mut seen = FxHashSet::default();
    paths
        .filter(|path| can_load(path))
        .map(|path| db.file(&path))
        .filter(|&file| seen.insert(file))
        .collect()
}

/// The text after each `using` and `include` of a file. It is found with no parse, and tells
/// which files cannot be loaded by this one.
#[salsa::tracked(returns(deref))]
fn directives(db: &dyn Db, file: File) -> String {
    let text = file.text(db);
    let uses = memmem::find_iter(text.as_bytes(), "using")
        .map(|at| (at, if text[..at].ends_with('#') { '\n' } else { ';' }));
    let includes = memmem::find_iter(text.as_bytes(), "#include").map(|at| (at, '\n'));
    let rests = uses.chain(includes).map(|(at, end)| {
        text[at..].chars().take(4096).take_while(|&c| c != end).collect::<String>()
    });
    rests.map(|rest| identifier(&rest)).collect()
}

/// In lower case, and with `_` for all else that a generated name cannot hold.
fn identifier(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_")
}
