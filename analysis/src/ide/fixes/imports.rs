//! Adds the `using` or `#include` of a file that declares an unknown name.

use std::path::{Path, PathBuf};

use graphlet_syntax::SyntaxKind;
use text_size::{TextRange, TextSize};

use super::QuickFix;
use crate::FileDiagnostic;
use crate::db::{Db, File};
use crate::diagnostics::codes::exprs::{UNKNOWN_FUNCTION, UNKNOWN_NAME, UNKNOWN_TYPE};
use crate::diagnostics::codes::sequences::{UNKNOWN_FILTER, UNKNOWN_RULE};
use crate::files::{FileKind, is_word, relative_path};
use crate::ide::units::{is_ecore, is_script};
use crate::items::{all_items, file_items};
use crate::project::{self, Project};
use crate::scope::qualify;

const MAX_OFFERS: usize = 4;

pub(super) fn fixes(db: &dyn Db, file: File, diagnostic: &FileDiagnostic) -> Vec<QuickFix> {
    let kinds = declaring_kinds(diagnostic);
    if kinds.is_empty() || is_script(db, file) || is_ecore(db, file) {
        return Vec::new();
    }
    let written = file.text(db)[diagnostic.range].trim_start_matches("::");
    let loaded = project::load(db, project::project_of(db, file));
    let is_model = FileKind::of(file.path(db)) == Some(FileKind::Model);
    let offers = nearest_first(db, file).into_iter().filter_map(|path| {
        let (kind, other) = (FileKind::of(&path)?, db.file(&path));
        let relative = relative_path(file.folder(db), &path).to_string_lossy().replace('\\', "/");
        let directive = match kind {
            _ if loaded.contains(other) => return None,
            FileKind::Ecore if kinds.contains(&SyntaxKind::Class) => {
                ecore_directive(db, other, &relative, written)?
            }
            FileKind::Model if declares(db, other, kinds, written) => {
                format!("#using \"{relative}\"")
            }
            FileKind::Rules | FileKind::IncludedRules
                if !is_model && declares(db, other, kinds, written) =>
            {
                format!("#include \"{relative}\"")
            }
            _ => return None,
        };
        let closes_cycle = project::load(db, Project::new(db, vec![other])).contains(file);
        (!closes_cycle).then(|| insertion(db, file, &directive))
    });
    offers.take(MAX_OFFERS).collect()
}

/// The kinds of item that a diagnostic may be missing.
fn declaring_kinds(diagnostic: &FileDiagnostic) -> &'static [SyntaxKind] {
    use SyntaxKind::*;
    match diagnostic.code {
        code if code == UNKNOWN_TYPE => &[Class, Enum],
        code if code == UNKNOWN_RULE => &[Action, SequenceDef],
        code if code == UNKNOWN_FUNCTION => &[Function],
        code if code == UNKNOWN_FILTER => &[FilterFunction],
        code if code == UNKNOWN_NAME => {
            &[Class, Enum, Index, Global, Action, Subpattern, MatchClass]
        }
        _ => &[],
    }
}

/// The files beside `file` and those of the workspace.
fn nearest_first(db: &dyn Db, file: File) -> Vec<PathBuf> {
    let folder = file.folder(db);
    let beside = db.entries(folder).iter().map(|name| folder.join(name));
    let mut paths: Vec<_> =
        beside.chain(db.workspace().files(db).iter().map(|path| path.to_path_buf())).collect();
    paths.sort_by_cached_key(|path| {
        (relative_path(folder, path).components().count(), path.clone())
    });
    paths.dedup();
    paths
}

/// Whether `written` is the name `declared`, or an item of the enum of that name.
fn names(written: &str, declared: &str) -> bool {
    written.strip_prefix(declared).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

fn declares(db: &dyn Db, file: File, kinds: &[SyntaxKind], written: &str) -> bool {
    written.split("::").all(|segment| file.text(db).contains(segment))
        && all_items(db, file).into_iter().any(|item| {
            kinds.contains(&item.kind(db))
                && names(written, &qualify(item.parent(db).as_deref(), item.name(db)))
        })
}

/// The directive that goes with the spelling of `written`, if the metamodel declares that.
fn ecore_directive(db: &dyn Db, file: File, relative: &str, written: &str) -> Option<String> {
    let declarations = crate::ecore::metamodel(db, &[file]).declarations();
    let is_flat = declarations.iter().any(|it| names(written, &it.flat));
    let is_packaged =
        declarations.iter().any(|it| names(written, &qualify(Some(&it.package), &it.name)));
    let model = format!("{}__ecore", Path::new(relative).with_extension("").display());
    if is_flat && model.chars().all(is_word) {
        return Some(format!("using {model};"));
    }
    (is_flat || is_packaged).then(|| format!("#using \"{model}.gm\""))
}

/// Puts a directive after those that open the file, where models come before included rules.
fn insertion(db: &dyn Db, file: File, directive: &str) -> QuickFix {
    let follows = |kind| match kind {
        SyntaxKind::Header | SyntaxKind::Using => true,
        _ => kind == SyntaxKind::Include && directive.starts_with("#include"),
    };
    let last = file_items(db, file).iter().take_while(|item| follows(item.kind(db))).last();
    let (offset, text) = match last {
        Some(item) => {
            let rest = &file.text(db)[item.range(db).end().into()..];
            let line =
                rest.split(['\r', '\n']).next().filter(|line| line.trim_start().starts_with("//"));
            (
                item.range(db).end() + TextSize::of(line.unwrap_or_default()),
                format!("\n{directive}"),
            )
        }
        None => (TextSize::new(0), format!("{directive}\n")),
    };
    QuickFix::single(db, format!("Add `{directive}`"), file, TextRange::empty(offset), &text)
}
