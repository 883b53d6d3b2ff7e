//! Keeps the client's diagnostics true: those of open files, and of the files that they load.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use graphlet_analysis::{FileDiagnostic, Severity};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams,
};

use super::documents::{path_of, uri_of};
use super::failure::{Answer, Failure, guarded};
use super::queue::Queue;
use super::state::State;
use super::view::View;

pub(super) const SOURCE: &str = "graphlet";

type ByFile = BTreeMap<PathBuf, Vec<Diagnostic>>;

/// What the client has been sent.
#[derive(Default)]
pub(super) struct Published {
    files: BTreeMap<PathBuf, PublishDiagnosticsParams>,
    /// Counts changes, to tell results that came too late.
    revision: u64,
    checked_revision: u64,
}

impl Published {
    pub(super) fn invalidate(&mut self) {
        self.revision += 1;
    }
}

impl State {
    pub(super) fn check_if_invalid(&mut self) {
        let revision = self.published.revision;
        if std::mem::replace(&mut self.published.checked_revision, revision) == revision {
            return;
        }
        let mut open: Vec<PathBuf> = self.documents.keys().cloned().collect();
        open.sort_by_key(|path| Some(path) != self.focus.as_ref());
        let check = Check { view: self.view(), queue: self.queue.clone(), revision };
        self.queue.spawn_worker(move || drop(check.run(&open)));
    }

    fn publish(&mut self, path: PathBuf, diagnostics: Vec<Diagnostic>) {
        let Some(uri) = uri_of(&self.documents, &path) else { return };
        let version = self.documents.get(&path).map(|document| document.version);
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        if self.published.files.get(&path) != Some(&params) {
            self.outbox.notify::<PublishDiagnostics>(params.clone());
            self.published.files.insert(path, params);
        }
    }

    /// Publishes the diagnostics of closed files, and withdraws those that nothing upholds.
    fn publish_closed(&mut self, closed: ByFile) {
        let is_stale =
            |path: &&PathBuf| !closed.contains_key(*path) && !self.is_pushed_as_open(path);
        let stale: Vec<PathBuf> = self.published.files.keys().filter(is_stale).cloned().collect();
        for PublishDiagnosticsParams { uri, diagnostics, .. } in
            stale.iter().filter_map(|path| self.published.files.remove(path))
        {
            if !diagnostics.is_empty() {
                let nothing = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                self.outbox.notify::<PublishDiagnostics>(nothing);
            }
        }
        closed.into_iter().for_each(|(path, diagnostics)| self.publish(path, diagnostics));
    }

    fn is_pushed_as_open(&self, path: &Path) -> bool {
        self.documents.contains_key(path) && !self.settings.pulls_diagnostics()
    }
}

/// One pass over the open files, on a worker. The change that interrupts it starts another.
struct Check {
    view: View,
    queue: Queue,
    revision: u64,
}

impl Check {
    fn run(&self, open: &[PathBuf]) -> Answer<()> {
        if !self.view.settings.pulls_diagnostics() {
            for path in open {
                let Some(diagnostics) = self.attempt(path, || of_file(&self.view, path))? else {
                    continue;
                };
                let path = path.clone();
                self.deliver(move |state| state.publish(path, diagnostics));
            }
        }
        let mut closed = ByFile::new();
        for path in open {
            self.attempt(path, || self.add_loaded_by(path, &mut closed))?;
        }
        for (path, mark) in marks(&self.view).filter(|(path, _)| !open.contains(path)) {
            closed.entry(path).or_default().push(mark);
        }
        self.deliver(move |state| state.publish_closed(closed));
        Ok(())
    }

    /// A file that must wait, or that the checker fails on, does not hold up the others.
    fn attempt<T: Default>(
        &self,
        path: &Path,
        job: impl FnOnce() -> Answer<T>,
    ) -> Answer<Option<T>> {
        match guarded(|| self.view.require_context(path).and_then(|()| job())) {
            Ok(result) => Ok(Some(result)),
            Err(Failure::Interrupted) => Err(Failure::Interrupted),
            Err(Failure::NeedsIndex) => Ok(None),
            Err(Failure::Panicked(_) | Failure::Refused(_)) => Ok(Some(T::default())),
        }
    }

    fn add_loaded_by(&self, path: &Path, closed: &mut ByFile) -> Answer<()> {
        let mut found = ByFile::new();
        for diagnostic in self.view.analysis.check(path)? {
            let file = &*diagnostic.path;
            let is_new = !self.view.documents.contains_key(file) && !closed.contains_key(file);
            if is_new && diagnostic.severity <= Severity::Warning {
                found.entry(file.into()).or_default().push(to_protocol(&self.view, &diagnostic)?);
            }
        }
        closed.append(&mut found);
        Ok(())
    }

    fn deliver(&self, publish: impl FnOnce(&mut State) + Send + 'static) {
        let revision = self.revision;
        self.queue.push(move |state| {
            if state.published.revision == revision {
                publish(state);
            }
        });
    }
}

pub(super) fn of_file(view: &View, path: &Path) -> Answer<Vec<Diagnostic>> {
    let marks = marks(view).filter(|(file, _)| file == path).map(|(_, mark)| Ok(mark));
    let found = view.analysis.diagnostics(path)?;
    found.iter().map(|found| to_protocol(view, found)).chain(marks).collect()
}

/// What the last run has found.
fn marks(view: &View) -> impl Iterator<Item = (PathBuf, Diagnostic)> {
    view.marks.diagnostics().filter_map(|(uri, mark)| Some((path_of(uri)?, mark)))
}

pub(super) fn to_protocol(view: &View, diagnostic: &FileDiagnostic) -> Answer<Diagnostic> {
    let FileDiagnostic { path, range, code, severity, message, labels, hint, .. } = diagnostic;
    let related = labels.iter().map(|label| {
        let location = view.location(&label.place)?;
        Ok(DiagnosticRelatedInformation { location, message: label.message.clone() })
    });
    let related = related.collect::<Answer<Vec<_>>>()?;
    Ok(Diagnostic {
        range: view.lines(path)?.range(*range),
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(code.name.into())),
        source: Some(SOURCE.into()),
        message: hint.as_ref().map_or_else(|| message.clone(), |hint| format!("{message}\n{hint}")),
        related_information: (!related.is_empty()).then_some(related),
        tags: code.name.starts_with("unused-").then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    })
}
