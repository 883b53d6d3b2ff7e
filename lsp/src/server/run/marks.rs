//! What the last run has left in the text. It is shown until the next edit or run.

use std::path::Path;

use graphlet_engine::Shell;
use serde::Serialize;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticSeverity, InlayHint, Location, NumberOrString, Range, Url,
};

use super::report::Locator;
use crate::server::diagnostics::SOURCE;
use crate::server::documents::path_of;
use crate::server::features::decorations::inlay_hint;

#[derive(Clone, Default, PartialEq, Serialize)]
pub(in crate::server) struct Marks {
    /// In the order in which they ran.
    sequences: Vec<Sequence>,
    /// The rules that were called and never matched.
    unmatched: Vec<Unmatched>,
    #[serde(skip)]
    pub(super) fault: Option<(Url, Diagnostic)>,
}

#[derive(Clone, PartialEq, Serialize)]
struct Sequence {
    location: Location,
    success: bool,
    matches: u64,
    rewrites: u64,
}

#[derive(Clone, PartialEq, Serialize)]
struct Unmatched {
    rule: String,
    /// The part of the pattern that stops it.
    location: Location,
    message: String,
}

impl Marks {
    pub(super) fn of(shell: &mut Shell, locator: &mut Locator) -> Self {
        let unmatched = shell.unmatched_rules().into_iter().filter_map(|it| {
            let location = locator.locate(&it.place)?;
            Some(Unmatched { location, message: it.to_string(), rule: it.rule })
        });
        let unmatched = unmatched.collect();
        let sequences = shell.sequence_results().iter().filter_map(|it| {
            let (success, matches, rewrites) = (it.succeeded, it.matches, it.rewrites);
            Some(Sequence { location: locator.locate(&it.place)?, success, matches, rewrites })
        });
        Self { sequences: sequences.collect(), unmatched, fault: None }
    }

    /// The fault, and why rules did not match.
    pub(in crate::server) fn diagnostics(&self) -> impl Iterator<Item = (&Url, Diagnostic)> {
        let explanations = self.unmatched.iter().map(|Unmatched { location, message, .. }| {
            let severity = DiagnosticSeverity::INFORMATION;
            (&location.uri, diagnostic(location.range, severity, "no-match", message.clone()))
        });
        self.fault.iter().map(|(uri, fault)| (uri, fault.clone())).chain(explanations)
    }

    /// The last result of each sequence in a file, at the end of its command.
    pub(in crate::server) fn hints(&self, path: &Path) -> Vec<InlayHint> {
        let mut own: Vec<&Sequence> = self.sequences.iter().rev().collect();
        own.retain(|it| path_of(&it.location.uri).is_some_and(|file| file == path));
        own.sort_by_key(|it| it.location.range.end);
        own.dedup_by_key(|it| it.location.range.end);
        let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
        let hints = own.into_iter().map(|it| {
            let matches = counted(it.matches, "match", "matches");
            let rewrites = counted(it.rewrites, "rewrite", "rewrites");
            let label = format!("{}: {matches}, {rewrites}", it.success);
            inlay_hint(it.location.range.end, label, None)
        });
        hints.collect()
    }
}

pub(super) fn diagnostic(
    range: Range,
    severity: DiagnosticSeverity,
    code: &str,
    message: String,
) -> Diagnostic {
    let code = Some(NumberOrString::String(code.into()));
    Diagnostic::new(range, Some(severity), code, Some(SOURCE.into()), message, None, None)
}
