//! The `.gm` that an `.ecore` stands for.

use std::path::Path;

use crate::project::{projects_with, spelling};
use crate::{Cancelled, Snapshot, ecore};

impl Snapshot {
    /// In the spelling of the nearest project that uses it. Its errors come first, as comments.
    pub fn generated_model(&self, path: &Path) -> Result<String, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let spelling = projects_with(db, file).first().map(|&project| spelling(db, project));
            let metamodel = ecore::metamodel(db, &[file]);
            let errors = metamodel.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
            let errors = errors.map(|it| format!("// Error: {}\n", it.message.replace('\n', " ")));
            errors.chain([metamodel.to_gm(file.path(db), spelling.unwrap_or_default())]).collect()
        })
    }
}
