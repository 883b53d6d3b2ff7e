//! The files that a file names.

use std::path::{Path, PathBuf};

use text_size::{TextRange, TextSize};

use crate::files::FileKind;
use crate::project::{load, project_of};
use crate::{Cancelled, Snapshot, script};

const QUOTE: TextSize = TextSize::new(1);

impl Snapshot {
    /// Each path or model name that leads to a file, without its quotes, in source order.
    pub fn links(&self, path: &Path) -> Result<Vec<(TextRange, PathBuf)>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let mut links = Vec::new();
            match FileKind::of(path) {
                Some(FileKind::Script | FileKind::IncludedScript) => {
                    script::walk(db, file, &mut |visit| {
                        let own = visit.links.iter().filter(|_| visit.file == file);
                        links.extend(own.map(|(range, to)| (range + visit.line.start, to.clone())));
                    });
                }
                Some(FileKind::Ecore) | None => {}
                Some(_) => {
                    let all = load(db, project_of(db, file)).links.iter();
                    for link in all.filter(|link| link.item.file(db) == file) {
                        let range = link.range + link.item.start(db);
                        links.push((range, link.target.path(db).to_path_buf()));
                    }
                }
            }
            for (range, _) in &mut links {
                let written = &file.text(db)[*range];
                if written.len() > 2
                    && written.starts_with(['"', '\''])
                    && written.ends_with(['"', '\''])
                {
                    *range = TextRange::new(range.start() + QUOTE, range.end() - QUOTE);
                }
            }
            links.sort_by_key(|(range, _)| range.start());
            links.dedup_by_key(|(range, _)| *range);
            links
        })
    }
}
