//! Paths as users write them: with either slash, and in any letter case.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use crate::db::{Db, File, file_exists};

/// Why a written path leads to no file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PathError {
    Missing,
    /// Several entries differ from the written name in letter case alone.
    Ambiguous(Vec<PathBuf>),
}

/// Removes `.` and `..` without asking the file system, so that one file has one path.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(normal.pop()),
            _ => normal.push(component),
        }
    }
    normal
}

/// The way from `folder` to `file`, which are both normalized. With no root in common it is `file`.
pub fn relative_path(folder: &Path, file: &Path) -> PathBuf {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 && file.has_root() {
        file.to_owned()
    } else {
        up.chain(file.components().skip(shared)).collect()
    }
}

/// Finds what `written` names from the folder `base`. Backslashes separate folders, and a name
/// that does not exist as written may differ in letter case, as it may on Windows.
pub fn resolve_path(
    base: &Path,
    written: &str,
    exists: impl Fn(&Path) -> bool,
    list: impl Fn(&Path) -> Vec<OsString>,
) -> Result<PathBuf, PathError> {
    let exact = normalize(&base.join(written.replace('\\', "/")));
    if exists(&exact) {
        return Ok(exact);
    }
    let base = normalize(base);
    let trusted = exact.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let mut found = PathBuf::new();
    for (depth, component) in exact.components().enumerate() {
        match component {
            Component::Normal(name) if depth >= trusted => {
                let is_current = found.as_os_str().is_empty();
                let mut entries = list(if is_current { Path::new(".") } else { &found });
                if entries.iter().any(|entry| entry == name) {
                    found.push(name);
                    continue;
                }
                let wanted = name.to_string_lossy().to_lowercase();
                entries.retain(|entry| entry.to_string_lossy().to_lowercase() == wanted);
                match entries.as_slice() {
                    [] => return Err(PathError::Missing),
                    [only] => found.push(only),
                    _ => {
                        let paths = entries.iter().map(|entry| found.join(entry));
                        return Err(PathError::Ambiguous(paths.collect()));
                    }
                }
            }
            _ => found.push(component),
        }
    }
    if exists(&found) { Ok(found) } else { Err(PathError::Missing) }
}

/// [`resolve_path`] over the database's files.
pub(crate) fn find_file(db: &dyn Db, base: &Path, written: &str) -> Result<File, PathError> {
    let exists = |path: &Path| file_exists(db, db.file(path));
    let path = resolve_path(base, written, exists, |folder| db.entries(folder).to_vec())?;
    Ok(db.file(&path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{FileSource, MemoryFiles};

    fn resolve(written: &str) -> Result<PathBuf, PathError> {
        let mut files = MemoryFiles::default();
        for path in ["/p/Models/Café.gm", "/p/rules/a.gri", "/p/rules/A.gri"] {
            files.insert(path, "");
        }
        let exists = |path: &Path| files.read(path).is_ok();
        resolve_path(Path::new("/p/rules"), written, exists, |folder| files.list(folder))
    }

    #[test]
    fn backslashes_and_letter_case_are_forgiven() {
        assert_eq!(resolve(r"..\models\CAFÉ.GM"), Ok("/p/Models/Café.gm".into()));
    }

    #[test]
    fn the_exact_name_wins() {
        assert_eq!(resolve("./A.gri"), Ok("/p/rules/A.gri".into()));
    }

    #[test]
    fn two_near_names_are_ambiguous() {
        assert!(matches!(resolve("a.GRI"), Err(PathError::Ambiguous(paths)) if paths.len() == 2));
    }

    #[test]
    fn a_folder_is_no_file() {
        assert_eq!(resolve("../Models"), Err(PathError::Missing));
    }
}
