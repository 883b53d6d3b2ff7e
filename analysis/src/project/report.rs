//! Gathers the diagnostics of a project, and places them in their files.

use graphlet_syntax::SyntaxError;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::bodies::check_across;
use super::models::metamodel;
use super::{Project, check_item, declarations, load, locate, model, project_of, splices};
use crate::db::{Db, File};
use crate::diagnostics::codes::files::{MISSING_FILE, SYNTAX, UNREADABLE_FILE};
use crate::diagnostics::codes::{exprs, files};
use crate::diagnostics::{Diagnostic, FileDiagnostic};
use crate::files::{FileError, FileKind};
use crate::items::{Item, all_items, parse};
use crate::script;

/// The diagnostics of a file and of all that it loads.
pub(crate) fn diagnostics_from(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    match FileKind::of(file.path(db)) {
        Some(FileKind::Script | FileKind::IncludedScript) => script::diagnostics(db, file),
        _ => match project_of(db, file) {
            project if is_fragment(db, project, file) => diagnostics_in(db, file),
            project => of_files(db, project, Project::new(db, vec![file])),
        },
    }
}

/// The diagnostics that lie in one file.
pub(crate) fn diagnostics_in(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    let mut all = match FileKind::of(file.path(db)) {
        Some(FileKind::Script | FileKind::IncludedScript | FileKind::Ecore) => {
            diagnostics_from(db, file)
        }
        _ => around(db, project_of(db, file), file),
    };
    all.retain(|diagnostic| diagnostic.path == *file.path(db));
    all
}

/// The diagnostics of a model or rule file, among some of other files.
fn around<'db>(db: &'db dyn Db, project: Project<'db>, file: File) -> Vec<FileDiagnostic> {
    match is_fragment(db, project, file) {
        true => of_files(db, project, project),
        false => of_file(db, project, file),
    }
}

fn is_fragment<'db>(db: &'db dyn Db, project: Project<'db>, file: File) -> bool {
    load(db, project).fragments.contains(&file)
}

pub(crate) fn unreadable(db: &dyn Db, file: File) -> Option<FileDiagnostic> {
    let Err(error) = file.content(db) else { return None };
    let code = if *error == FileError::Missing { MISSING_FILE } else { UNREADABLE_FILE };
    let diagnostic = Diagnostic::new(code, TextRange::default(), error.to_string());
    Some(diagnostic.place(file.path(db), 0.into(), |_| None))
}

pub(super) fn has_errors<'db>(db: &'db dyn Db, project: Project<'db>, file: File) -> bool {
    FileKind::of(file.path(db)) != Some(FileKind::Ecore)
        && around(db, project, file).iter().any(FileDiagnostic::is_error)
}

/// The diagnostics that `project` gives for the files of `part`, each file after those it loads.
pub(super) fn of_files<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    part: Project<'db>,
) -> Vec<FileDiagnostic> {
    let (loaded, whole) = (load(db, part), load(db, project));
    let mut all: Vec<_> =
        loaded.ecore_files.iter().filter_map(|&file| unreadable(db, file)).collect();
    all.extend(
        metamodel(db, &loaded.ecore_files).iter().flat_map(|it| it.diagnostics().iter().cloned()),
    );
    all.extend(model(db, project).built.ecore_refusal.clone());
    let files =
        loaded.model_files.iter().chain(&loaded.rule_files).filter(|&&file| whole.contains(file));
    all.extend(files.flat_map(|&file| of_file(db, project, file)));
    all
}

/// Those of the files that its bodies include come first.
#[salsa::tracked(returns(clone), no_eq)]
fn of_file<'db>(db: &'db dyn Db, project: Project<'db>, file: File) -> Vec<FileDiagnostic> {
    let (declared, checked) = (declarations(db, project), model(db, project));
    let mut notes: FxHashMap<Item, Vec<&Diagnostic>> = FxHashMap::default();
    let across =
        if load(db, project).rule_files.contains(&file) { check_across(db, project) } else { &[] };
    for note in load(db, project).diagnostics.iter().chain(&declared.diagnostics).chain(across) {
        notes.entry(note.item).or_default().push(&note.diagnostic);
    }

    let (path, errors) = (file.path(db), &parse(db, file).errors);
    let syntax_errors = errors.iter().map(|error| {
        Diagnostic::new(SYNTAX, error.range, &error.message).place(path, 0.into(), |_| None)
    });
    let mut all: Vec<_> = unreadable(db, file).into_iter().chain(syntax_errors).collect();
    for item in all_items(db, file) {
        let mut found = notes.remove(&item).unwrap_or_default();
        found.extend(
            checked
                .positions
                .get(&item)
                .iter()
                .flat_map(|&&position| &checked.built.facts[position].diagnostics),
        );
        if declared.entries.contains_key(&item) {
            found.extend(&check_item(db, project, item).facts.diagnostics);
        }
        let spliced = splices::spliced(db, project, item);
        if let Some(spliced) = spliced.filter(|it| !it.diagnostics.is_empty()) {
            // All else may follow from text that is missing or broken.
            found = spliced.diagnostics.iter().collect();
        }
        if found.is_empty() {
            continue;
        }
        let damage = Damage::new(file.text(db), errors, item.range(db));
        let locate = |definition: &_| locate(db, project, definition);
        let placed = found.iter().map(|it| match spliced {
            Some(spliced) => spliced.place(db, item, it, locate),
            None => it.place(path, item.start(db), locate),
        });
        all.extend(placed.filter(|diagnostic| !damage.explains(diagnostic)));
    }
    all.sort_by_key(|it| (it.path == *path, it.range.start()));
    // A second error about the same text follows from the first.
    let mut seen = FxHashSet::default();
    all.retain(|diagnostic| {
        !diagnostic.is_error() || seen.insert((diagnostic.path.clone(), diagnostic.range))
    });
    all
}

/// The syntax errors in one item. The parser had to guess there, so what follows from its guess
/// is not reported until they are repaired.
struct Damage {
    /// Each error, widened to the statement that it may have cut short.
    ranges: Vec<TextRange>,
}

impl Damage {
    fn new(text: &str, errors: &[SyntaxError], item: TextRange) -> Self {
        // An error about a missing end may point at the first token after the item.
        let rest = &text[usize::from(item.end())..];
        let reach = item.end() + TextSize::of(rest) - TextSize::of(rest.trim_start());
        let inside = &errors[errors.partition_point(|error| error.range.start() < item.start())..];
        let inside = inside.iter().take_while(|error| error.range.start() <= reach);
        Self { ranges: inside.map(|error| statement_around(text, error.range)).collect() }
    }

    fn explains(&self, diagnostic: &FileDiagnostic) -> bool {
        let is_local =
            [exprs::ALL, files::ALL].iter().any(|codes| codes.contains(&diagnostic.code))
                && diagnostic.code != exprs::MISSING_RETURN;
        self.ranges.iter().any(|range| !is_local || range.intersect(diagnostic.range).is_some())
    }
}

/// From the `;` or brace before `range` to the next one or the end of the line.
fn statement_around(text: &str, range: TextRange) -> TextRange {
    const ENDS: [char; 3] = [';', '{', '}'];
    let (before, after) = (&text[..usize::from(range.start())], &text[usize::from(range.end())..]);
    let start = before.rfind(ENDS).map_or(0, |at| at + 1);
    // At the start of a line, the parser has found the next statement and goes on with it.
    let is_over =
        text[range].ends_with(ENDS) || before.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    let end = if is_over {
        0
    } else {
        after.find(|c| ENDS.contains(&c) || c == '\n' || c == '\r').unwrap_or(after.len())
    };
    TextRange::new(TextSize::of(&before[..start]), range.end() + TextSize::of(&after[..end]))
}
