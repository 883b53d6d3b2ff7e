//! Diagnostics and faults with their source lines, for people.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use ariadne::{Color, Config, FnCache, IndexType, Label, Report, ReportBuilder, ReportKind};
use graphlet_analysis::{FileDiagnostic, Severity, line_index};
use graphlet_engine::{Error, Fault};
use rustc_hash::FxHashMap;

/// A longer line is a graph or generated, and would flood the terminal.
const MAX_SHOWN_LINE_BYTES: usize = 2000;

type Span = (String, Range<usize>);

/// Whether to colour what goes to `stream`.
pub(super) fn wants_color(stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !is_set("NO_COLOR") && (is_set("CLICOLOR_FORCE") || stream.is_terminal())
}

pub(super) struct Renderer<'a> {
    pub(super) out: &'a mut dyn Write,
    pub(super) color: bool,
}

impl Renderer<'_> {
    pub(super) fn diagnostics(
        &mut self,
        diagnostics: &[FileDiagnostic],
        text_of: impl Fn(&Path) -> Option<Arc<str>>,
    ) -> io::Result<()> {
        // Each file is cut into lines once, however many findings it has.
        let mut sources =
            FnCache::new(|path: &String| text_of(Path::new(path)).ok_or("the file cannot be read"));
        let mut lines = FxHashMap::default();
        for diagnostic in diagnostics {
            let FileDiagnostic { path, range, message, .. } = diagnostic;
            let (kind, color) = match diagnostic.severity {
                Severity::Error => (ReportKind::Error, Color::Red),
                Severity::Warning => (ReportKind::Warning, Color::Yellow),
                Severity::Info | Severity::Hint => (ReportKind::Advice, Color::Cyan),
            };
            let (text, main) = (text_of(path).unwrap_or_default(), span(path, (*range).into()));
            if !is_showable(&text, &main.1) {
                let lines = lines.entry(path).or_insert_with(|| line_index(&text));
                let line = lines.try_line_col(range.start()).map_or(1, |start| start.line + 1);
                writeln!(self.out, "{kind}: {}:{line}: {message}", main.0)?;
                continue;
            }
            let mut report = self
                .report(kind, color, main)
                .with_code(diagnostic.code.name)
                .with_message(message);
            for label in &diagnostic.labels {
                let other = span(&label.place.path, label.place.range.into());
                if text_of(&label.place.path).is_some_and(|text| is_showable(&text, &other.1)) {
                    let other = Label::new(other).with_message(&label.message).with_order(1);
                    report.add_label(other.with_color(Color::Blue));
                }
            }
            report.with_helps(&diagnostic.hint);
            report.finish().write(&mut sources, &mut *self.out)?;
        }
        Ok(())
    }

    pub(super) fn error(&mut self, error: &Error) -> io::Result<()> {
        match error {
            Error::Rejected(rejection) => {
                self.diagnostics(rejection.diagnostics(), |path| rejection.text(path).cloned())
            }
            Error::Fault(fault) => self.fault(fault),
            _ => writeln!(self.out, "Error: {error}"),
        }
    }

    fn fault(&mut self, fault: &Fault) -> io::Result<()> {
        let shown =
            fault.place().filter(|it| it.first_line() == 1 && is_showable(it.text(), &it.range()));
        let Some(place) = shown else { return writeln!(self.out, "Error: {fault}") };
        let report = self.report(ReportKind::Error, Color::Red, span(place.path(), place.range()));
        let texts = |_: &String| Ok::<_, ()>(place.text().clone());
        report.with_message(fault.message()).finish().write(FnCache::new(texts), &mut *self.out)?;
        fault.trace().iter().try_for_each(|line| writeln!(self.out, "  {line}"))
    }

    fn report(
        &self,
        kind: ReportKind<'static>,
        color: Color,
        main: Span,
    ) -> ReportBuilder<'static, Span> {
        Report::build(kind, main.clone())
            .with_config(Config::new().with_color(self.color).with_index_type(IndexType::Byte))
            .with_label(Label::new(main).with_color(color).with_message("here"))
    }
}

fn span(path: &Path, range: Range<usize>) -> Span {
    (path.display().to_string(), range)
}

fn is_showable(text: &str, range: &Range<usize>) -> bool {
    let Some((before, after)) = text.split_at_checked(range.start) else { return false };
    let is_in_line = |byte: &u8| !matches!(byte, b'\r' | b'\n');
    let line =
        before.bytes().rev().take_while(is_in_line).chain(after.bytes().take_while(is_in_line));
    let is_short = line.take(MAX_SHOWN_LINE_BYTES + 1).count() <= MAX_SHOWN_LINE_BYTES;
    !text.is_empty() && text.get(range.clone()).is_some() && is_short
}
