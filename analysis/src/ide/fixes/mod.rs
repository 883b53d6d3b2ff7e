//! Quick fixes: those that diagnostics carry, and those worth a search only when asked for.

mod imports;
mod new_rule;
mod reversal;
#[cfg(test)]
mod tests;

use std::path::Path;

use text_size::TextRange;

use crate::db::{Db, File};
use crate::{Cancelled, FileDiagnostic, FileRange, Snapshot};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QuickFix {
    pub title: String,
    /// In any file.
    pub edits: Vec<(FileRange, String)>,
}

impl QuickFix {
    fn single(db: &dyn Db, title: String, file: File, range: TextRange, text: &str) -> Self {
        let text = if file.text(db).contains("\r\n") {
            text.replace('\n', "\r\n")
        } else {
            text.to_owned()
        };
        Self { title, edits: vec![(FileRange { path: file.path(db).clone(), range }, text)] }
    }
}

impl Snapshot {
    /// The diagnostics that touch `selection`, each with its fixes, the likeliest first.
    pub fn quick_fixes(
        &self,
        path: &Path,
        selection: TextRange,
    ) -> Result<Vec<(FileDiagnostic, Vec<QuickFix>)>, Cancelled> {
        let mut diagnostics = self.diagnostics(path)?;
        diagnostics.retain(|diagnostic| diagnostic.range.intersect(selection).is_some());
        self.with_db(|db| {
            let with_fixes = diagnostics.into_iter().map(|it| {
                let fixes = fixes(db, db.file(path), &it);
                (it, fixes)
            });
            with_fixes.collect()
        })
    }
}

fn fixes(db: &dyn Db, file: File, diagnostic: &FileDiagnostic) -> Vec<QuickFix> {
    let place = |range| FileRange { path: diagnostic.path.clone(), range };
    let own = diagnostic.fixes.iter().map(|fix| QuickFix {
        title: fix.title.clone(),
        edits: fix.edits.iter().map(|edit| (place(edit.range), edit.text.clone())).collect(),
    });
    // A file that declares the very name is a better guess than a similar name.
    let mut all = imports::fixes(db, file, diagnostic);
    all.extend(own);
    all.extend(reversal::fix(db, file, diagnostic));
    all.extend(new_rule::fix(db, file, diagnostic));
    all
}
