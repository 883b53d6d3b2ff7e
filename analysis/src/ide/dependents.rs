//! Where the names of some files can be used. Most files of a workspace are ruled out unparsed.

use rustc_hash::FxHashSet;

use super::units::{is_ecore, is_script};
use crate::db::{Db, File};
use crate::ecore;
use crate::files::FileKind;
use crate::project::{self, Project};

pub(super) struct Dependents<'db> {
    /// The projects that load one of the files.
    pub(super) projects: Vec<Project<'db>>,
    /// The scripts that may load one of those projects, or run with one that does.
    pub(super) scripts: Vec<File>,
    /// The `.ecore` files that may refer to one of the files.
    pub(super) metamodels: Vec<File>,
}

pub(super) fn dependents<'db>(db: &'db dyn Db, files: &[File]) -> Dependents<'db> {
    let nearby = nearby(db, files);
    let is_metamodel = |file: &File| is_ecore(db, *file);
    // A metamodel may be loaded through another one, which names it by its path or by any URI.
    let is_linked = |other: &File| {
        ecore::metamodel(db, &[*other]).files().iter().any(|path| files.contains(&db.file(path)))
    };
    let has_metamodel = files.iter().any(is_metamodel);
    let metamodels: Vec<_> = nearby
        .iter()
        .copied()
        .filter(|it| has_metamodel && is_metamodel(it) && is_linked(it))
        .collect();

    let loaded = files.iter().chain(&metamodels).filter(|&&file| !is_script(db, file));
    let projects = unique(loaded.flat_map(|&file| project::projects_with(db, file)));

    let mut candidates: Vec<_> = nearby.into_iter().filter(|&file| is_script(db, file)).collect();
    let mut scripts: Vec<_> = candidates.extract_if(.., |file| files.contains(file)).collect();
    let mut named: Vec<_> =
        projects.iter().flat_map(|project| project.roots(db)).chain(&scripts).copied().collect();
    while let Some(file) = named.pop() {
        let stem = file.path(db).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let start = scripts.len();
        scripts.extend(
            candidates.extract_if(.., |&mut script| loading_lines(db, script).contains(&stem)),
        );
        named.extend(&scripts[start..]);
    }
    Dependents { projects, scripts, metamodels }
}

/// The model, rule and `.ecore` files of a project.
pub(super) fn sources<'db>(db: &'db dyn Db, project: Project<'db>) -> Vec<File> {
    let loaded = project::load(db, project);
    let metamodel =
        (!loaded.ecore_files.is_empty()).then(|| ecore::metamodel(db, &loaded.ecore_files));
    let ecore_files = metamodel.iter().flat_map(|it| it.files()).map(|path| db.file(path));
    let own = [&loaded.model_files, &loaded.rule_files, &loaded.fragments].into_iter().flatten();
    own.copied().chain(ecore_files).collect()
}

/// The files themselves, the workspace, and for files outside it their neighbours.
fn nearby(db: &dyn Db, files: &[File]) -> Vec<File> {
    let folders = unique(files.iter().map(|file| file.folder(db)));
    let neighbours = folders
        .into_iter()
        .flat_map(|folder| db.entries(folder).iter().map(|name| folder.join(name)));
    let paths = db.workspace().files(db).iter().cloned().chain(neighbours);
    let others = paths.filter(|path| FileKind::of(path).is_some()).map(|path| db.file(&path));
    unique(files.iter().copied().chain(others))
}

fn unique<T: Copy + Eq + std::hash::Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    all.filter(|&it| seen.insert(it)).collect()
}

/// The lines of a script that can name a file to load, in lower case.
#[salsa::tracked(returns(deref))]
fn loading_lines(db: &dyn Db, script: File) -> String {
    let can_load = |line: &&str| {
        ["graph", "import", "include", "actions"].iter().any(|word| line.contains(word))
    };
    // A long command goes on after a backslash.
    let text = script.text(db).replace("\\\r\n", " ").replace("\\\n", " ");
    text.lines().filter(can_load).collect::<String>().to_lowercase()
}
