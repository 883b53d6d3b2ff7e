//! `graphlet check`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use graphlet_analysis::{Analysis, FileDiagnostic, FileKind, Severity, normalize};
use line_index::{TextSize, WideEncoding};
use rustc_hash::FxHashSet;
use serde::Serialize;
use walkdir::WalkDir;

use super::render::{Renderer, wants_color};
use crate::disk::DiskFiles;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Models, rules, scripts, .ecore files, or folders that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Each finding with its source lines, then a count
    Text,
    /// One JSON object a line
    Json,
}

/// Lines and columns count from 1, columns in characters.
#[derive(Serialize)]
struct Record<'a> {
    file: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
}

pub(super) fn run(arguments: Arguments) -> io::Result<ExitCode> {
    let mut analysis = Analysis::new(Arc::new(DiskFiles));
    analysis.set_working_folder(PathBuf::new());
    let folders = arguments.paths.iter().filter(|path| path.is_dir());
    analysis.set_search_roots(folders.map(|folder| normalize(folder)).collect());
    let files = source_files(&arguments.paths)?;
    let diagnostics = diagnostics(&analysis, &files, &arguments.paths)?;

    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.format == Format::Json {
        for diagnostic in &diagnostics {
            serde_json::to_writer(&mut out, &record(&analysis, diagnostic)?)?;
            writeln!(out)?;
        }
    } else {
        Renderer { out: &mut out, color: wants_color(&io::stdout()) }
            .diagnostics(&diagnostics, |path| analysis.text(path).ok()?.ok())?;
        let count = |severity| diagnostics.iter().filter(|it| it.severity == severity).count();
        let errors = counted(count(Severity::Error), "error");
        let warnings = counted(count(Severity::Warning), "warning");
        writeln!(out, "Checked {}: {errors}, {warnings}", counted(files.len(), "file"))?;
    }
    out.flush()?;
    // Freeing each tree takes longer than ending the process.
    std::mem::forget(analysis);
    Ok(super::exit_code(!diagnostics.iter().any(FileDiagnostic::is_error)))
}

/// The files themselves, and the files of our languages in the folders, hidden ones aside.
pub(super) fn source_files(paths: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        let failure = |cause: &str| io::Error::other(format!("{}: {cause}", path.display()));
        if !path.exists() {
            return Err(failure("there is no such file or folder"));
        } else if !path.is_dir() && FileKind::of(path).is_none() {
            return Err(failure("expected a .gm, .grg, .gri, .grs, .grsi or .ecore file"));
        }
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown) {
            let entry = entry.map_err(io::Error::other)?;
            if FileKind::of(entry.path()).is_some() && entry.path().is_file() {
                files.push(normalize(entry.path()));
            }
        }
    }
    Ok(files)
}

fn diagnostics(
    analysis: &Analysis,
    files: &[PathBuf],
    named: &[PathBuf],
) -> io::Result<Vec<FileDiagnostic>> {
    // An included file makes sense only inside its includer, so alone it is checked only on request.
    let is_root = |file: &&PathBuf| {
        !matches!(FileKind::of(file), Some(FileKind::IncludedRules | FileKind::IncludedScript))
            || named.iter().any(|path| normalize(path) == **file)
    };
    let mut diagnostics = Vec::new();
    for file in files.iter().filter(is_root) {
        diagnostics.extend(analysis.check(file).map_err(io::Error::other)?);
    }
    let mut seen = FxHashSet::default();
    diagnostics.retain(|it| seen.insert((it.path.clone(), it.range, it.message.clone())));
    Ok(diagnostics)
}

fn record<'a>(analysis: &Analysis, diagnostic: &'a FileDiagnostic) -> io::Result<Record<'a>> {
    let lines = analysis.line_index(&diagnostic.path).map_err(io::Error::other)?;
    let position = |offset: TextSize| {
        let wide = lines.try_line_col(offset).and_then(|it| lines.to_wide(WideEncoding::Utf32, it));
        wide.map_or((1, 1), |position| (position.line + 1, position.col + 1))
    };
    let (line, column) = position(diagnostic.range.start());
    let (end_line, end_column) = position(diagnostic.range.end());
    Ok(Record {
        file: diagnostic.path.display().to_string(),
        line,
        column,
        end_line,
        end_column,
        severity: diagnostic.severity.name(),
        code: diagnostic.code.name,
        message: &diagnostic.message,
    })
}

pub(super) fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
