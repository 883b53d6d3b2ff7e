//! The places from which a script can be run.

use std::path::Path;

use text_size::TextRange;

use crate::files::FileKind;
use crate::{Cancelled, Snapshot, script};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lens {
    pub range: TextRange,
    pub kind: LensKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LensKind {
    RunScript,
    /// Runs the script and shows the graph that it leaves.
    FinalXmi,
    RunToHere,
    /// Runs to here and shows the graph.
    XmiHere,
}

impl Snapshot {
    /// The lenses of a file. The first of a script runs all of it.
    pub fn lenses(&self, path: &Path) -> Result<Vec<Lens>, Cancelled> {
        if FileKind::of(path) != Some(FileKind::Script) {
            return Ok(Vec::new());
        }
        self.with_db(|db| {
            let mut lenses = vec![Lens { range: TextRange::default(), kind: LensKind::RunScript }];
            let mut has_ecore = false;
            // The first words decide, so that a lens stays in place while its line is broken.
            for line in script::lines(db.file(path).text(db)) {
                let words = line.text.split(|it: char| !it.is_alphanumeric() && it != '_');
                let mut words = words.filter(|word| !word.is_empty() && *word != "debug");
                match words.next().filter(|_| line.text.starts_with(char::is_alphabetic)) {
                    Some("import") => has_ecore |= words.any(|it| it.eq_ignore_ascii_case("ecore")),
                    Some("exec" | "xgrs") => {
                        let range = line.range();
                        lenses.push(Lens { range, kind: LensKind::RunToHere });
                        lenses.extend(has_ecore.then_some(Lens { range, kind: LensKind::XmiHere }));
                    }
                    _ => {}
                }
            }
            if has_ecore {
                lenses.insert(1, Lens { range: TextRange::default(), kind: LensKind::FinalXmi });
            }
            lenses
        })
    }
}
