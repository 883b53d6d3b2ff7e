//! Follows `using`, `#using` and `#include` from the roots of a project.

use std::path::Path;

use graphlet_syntax::{AstNode, SyntaxKind, ast};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::splices::splice_item;
use super::{Note, Packaged, Project};
use crate::db::{Db, File};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::files::*;
use crate::files::{FileError, FileKind, MAX_INCLUDE_DEPTH, PathError, find_file};
use crate::ir::Name;
use crate::items::{Item, file_items};

/// The model with nothing but the built-in classes, which needs no file.
const EMPTY_MODEL: &str = "Std.gm";
const GENERATED_SUFFIX: &str = "__ecore";

/// The files of a project and the items in them. Each file is loaded once.
#[derive(Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Loaded<'db> {
    /// The `.ecore` files that are named. They may refer to more.
    pub(crate) ecore_files: Vec<File>,
    /// Each comes after those that it uses.
    pub(crate) model_files: Vec<File>,
    /// Each comes after those that it includes.
    pub(crate) rule_files: Vec<File>,
    /// Those that are included inside a body, and so hold no items.
    pub(crate) fragments: Vec<File>,
    /// The items that include them, each with the root that has led to it.
    pub(super) spliced: FxHashMap<Item<'db>, File>,
    /// The items of the rule files, in the order of inclusion.
    pub(super) items: Vec<Packaged<'db>>,
    pub(crate) links: Vec<Link<'db>>,
    /// Whether a metamodel is loaded as `using x__ecore;`, the form that goes with flat names.
    pub(super) has_bare_ecore_use: bool,
    pub(super) diagnostics: Vec<Note<'db>>,
    /// A file that is named could not be read.
    pub(super) is_incomplete: bool,
}

impl Loaded<'_> {
    pub(crate) fn contains(&self, file: File) -> bool {
        [&self.ecore_files, &self.model_files, &self.rule_files, &self.fragments]
            .iter()
            .any(|files| files.contains(&file))
    }
}

/// A file name in a directive, and the file that it leads to.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Link<'db> {
    pub(crate) item: Item<'db>,
    pub(crate) range: TextRange,
    pub(crate) target: File,
}

#[salsa::tracked]
pub(crate) fn load<'db>(db: &'db dyn Db, project: Project<'db>) -> Loaded<'db> {
    let Some(&root) = project.roots(db).first() else { return Loaded::default() };
    let mut loader = Loader {
        db,
        root,
        open: Vec::new(),
        seen: FxHashSet::default(),
        loaded: Loaded::default(),
    };
    for &root in project.roots(db) {
        loader.root = root;
        // A part with no includer lacks the model and the rules that it was written for.
        loader.loaded.is_incomplete |= FileKind::of(root.path(db)) == Some(FileKind::IncludedRules);
        loader.visit(root, FileKind::of(root.path(db)).unwrap_or(FileKind::Rules), None);
    }
    loader.loaded
}

/// Why a file has no text. As a query it shields the loader from edits of the text.
#[salsa::tracked]
fn read_error(db: &dyn Db, file: File) -> Option<FileError> {
    file.content(db).as_ref().err().cloned()
}

struct Loader<'db> {
    db: &'db dyn Db,
    root: File,
    /// The chain of files that are being loaded.
    open: Vec<File>,
    seen: FxHashSet<File>,
    loaded: Loaded<'db>,
}

impl<'db> Loader<'db> {
    fn visit(&mut self, file: File, kind: FileKind, package: Option<&Name>) {
        if !self.seen.insert(file) {
            return;
        }
        if kind == FileKind::Ecore {
            return self.loaded.ecore_files.push(file);
        }
        self.open.push(file);
        self.visit_items(file_items(self.db, file), kind, package);
        self.open.pop();
        match kind {
            FileKind::Model => self.loaded.model_files.push(file),
            _ => self.loaded.rule_files.push(file),
        }
    }

    fn visit_items(&mut self, items: &[Item<'db>], kind: FileKind, package: Option<&Name>) {
        let db = self.db;
        for &item in items {
            match item.kind(db) {
                SyntaxKind::Using | SyntaxKind::Header => {
                    item.header(db).descendants().filter_map(ast::Using::cast).for_each(|using| {
                        self.using(item, &using);
                    });
                }
                SyntaxKind::Include => {
                    let include = ast::Include::cast(item.header(db));
                    let Some(name) = include.and_then(|include| include.file()) else { continue };
                    let found = find_include(db, item.file(db), self.root, name.raw_text());
                    self.follow(item, name.range(), name.raw_text(), found, kind, package);
                }
                _ if kind == FileKind::Model => {}
                item_kind => {
                    self.loaded.items.push(Packaged { package: package.cloned(), item });
                    if item_kind == SyntaxKind::Package {
                        self.visit_items(item.members(db), kind, Some(item.name(db)));
                    } else if item.has_includes(db) {
                        self.visit_fragments(item);
                    }
                }
            }
        }
    }

    fn visit_fragments(&mut self, item: Item<'db>) {
        let spliced = splice_item(self.db, item, self.root);
        self.loaded.spliced.insert(item, self.root);
        self.loaded.fragments.extend(spliced.files());
        let links = spliced.links.iter().map(|&(range, target)| Link { item, range, target });
        self.loaded.links.extend(links);
    }

    fn using(&mut self, item: Item<'db>, using: &ast::Using) {
        if let Some(name) = using.file() {
            let extension =
                if Path::new(name.raw_text()).extension().is_some() { "" } else { ".gm" };
            self.use_model(item, name.range(), &format!("{}{extension}", name.raw_text()));
        }
        for name in using.models() {
            self.loaded.has_bare_ecore_use |= name.text().ends_with(GENERATED_SUFFIX);
            self.use_model(item, name.range(), &format!("{}.gm", name.text()));
        }
    }

    fn use_model(&mut self, item: Item<'db>, range: TextRange, written: &str) {
        // GrGen.NET looks for every model beside the rule file that it compiles.
        let folders = [self.root.folder(self.db), item.file(self.db).folder(self.db)];
        let stem = written.strip_suffix(".gm").and_then(|stem| stem.strip_suffix(GENERATED_SUFFIX));
        let metamodel = stem.and_then(|stem| self.find_metamodel(folders, stem));
        let found = metamodel.map_or_else(|| find(self.db, folders, written), Ok);
        if written == EMPTY_MODEL && found == Err(PathError::Missing) {
            return;
        }
        let is_ecore = |file: &File| FileKind::of(file.path(self.db)) == Some(FileKind::Ecore);
        let kind =
            if found.as_ref().is_ok_and(is_ecore) { FileKind::Ecore } else { FileKind::Model };
        match stem.filter(|_| found == Err(PathError::Missing)) {
            Some(stem) => self.follow(item, range, &format!("{stem}.ecore"), found, kind, None),
            None => self.follow(item, range, written, found, kind, None),
        }
    }

    /// The `.ecore` that the model `stem__ecore` is generated from.
    fn find_metamodel(&self, folders: [&Path; 2], stem: &str) -> Option<File> {
        let db = self.db;
        // A generated name has `_` for each character that an identifier cannot hold.
        let generates = |path: &Path| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            FileKind::of(path) == Some(FileKind::Ecore)
                && name.replace(|c: char| !c.is_alphanumeric(), "_").eq_ignore_ascii_case(stem)
        };
        let imported = self.loaded.ecore_files.iter().find(|file| generates(file.path(db)));
        imported.copied().or_else(|| find(db, folders, &format!("{stem}.ecore")).ok()).or_else(
            || {
                let mut paths = folders
                    .iter()
                    .flat_map(|folder| db.entries(folder).iter().map(|name| folder.join(name)));
                paths.find(|path| generates(path)).map(|path| db.file(&path))
            },
        )
    }

    fn follow(
        &mut self,
        item: Item<'db>,
        range: TextRange,
        written: &str,
        found: Result<File, PathError>,
        kind: FileKind,
        package: Option<&Name>,
    ) {
        let problem = match found {
            Ok(file) => {
                self.loaded.links.push(Link { item, range, target: file });
                match refusal(self.db, &self.open, file, range, written) {
                    Some(problem) => problem,
                    None => return self.visit(file, kind, package),
                }
            }
            Err(error) => path_diagnostic(self.db, item.file(self.db), range, written, &error),
        };
        self.loaded.is_incomplete |= problem.code != INCLUDE_CYCLE;
        self.loaded.diagnostics.push(Note { item, diagnostic: problem });
    }
}

/// The file of an `#include` in `from`, in a project that starts at `root`.
pub(super) fn find_include(
    db: &dyn Db,
    from: File,
    root: File,
    written: &str,
) -> Result<File, PathError> {
    find(db, [from.folder(db), root.folder(db)], written)
}

fn find(db: &dyn Db, [first, second]: [&Path; 2], written: &str) -> Result<File, PathError> {
    match find_file(db, first, written) {
        Err(PathError::Missing) => find_file(db, second, written),
        found => found,
    }
}

/// Why `file` cannot be loaded by the last of the `open` files, which names it at `range`.
pub(super) fn refusal(
    db: &dyn Db,
    open: &[File],
    file: File,
    range: TextRange,
    written: &str,
) -> Option<Diagnostic> {
    if let Some(error) = read_error(db, file) {
        let message = format!("cannot read `{written}`: {error}");
        return Some(Diagnostic::new(UNREADABLE_FILE, range, message));
    }
    if let Some(start) = open.iter().position(|&open| open == file) {
        let chain = open[start..].iter().chain([&file]);
        let names: Vec<_> = chain.map(|file| file_name(file.path(db))).collect();
        let message = format!("`{written}` loads itself: {}", names.join(" → "));
        return Some(Diagnostic::new(INCLUDE_CYCLE, range, message));
    }
    (open.len() > MAX_INCLUDE_DEPTH).then(|| {
        let message = format!("files load each other more than {MAX_INCLUDE_DEPTH} levels deep");
        Diagnostic::new(INCLUDE_TOO_DEEP, range, message)
    })
}

/// Reports that `written`, at `range` of the file `from`, names no file.
pub(super) fn path_diagnostic(
    db: &dyn Db,
    from: File,
    range: TextRange,
    written: &str,
    error: &PathError,
) -> Diagnostic {
    match error {
        PathError::Missing => {
            let folder = from.folder(db);
            let missing = Diagnostic::new(MISSING_FILE, range, format!("cannot find `{written}`"));
            let is_same_kind =
                |name: &&str| FileKind::of(name.as_ref()) == FileKind::of(written.as_ref());
            let names = db.entries(folder).iter().filter_map(|name| name.to_str());
            match crate::closest_name(written, names.filter(is_same_kind)) {
                Some(name) => missing.hint(format!("did you mean `{name}`?")),
                None => missing,
            }
        }
        PathError::Ambiguous(paths) => {
            let names: Vec<_> = paths.iter().map(|path| format!("`{}`", file_name(path))).collect();
            let message = format!("`{written}` could mean {}", names.join(" or "));
            Diagnostic::new(AMBIGUOUS_PATH, range, message)
                .hint("write the name in its exact letter case")
        }
    }
}

fn file_name(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
