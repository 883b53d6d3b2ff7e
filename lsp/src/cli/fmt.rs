//! `graphlet fmt`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use graphlet_analysis::{Analysis, FileKind, decode, encode};

use super::check::source_files;
use super::console::error_line;
use super::render::{Renderer, wants_color};
use crate::disk::{DiskFiles, replace};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Change nothing, list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    /// Indent by this many spaces and not by tabs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    spaces: Option<u8>,
    /// Models, rules, scripts, or folders that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> io::Result<ExitCode> {
    let indent = arguments.spaces.map_or("\t".to_owned(), |width| " ".repeat(width.into()));
    let mut is_fine = true;
    for path in source_files(&arguments.paths)? {
        if FileKind::of(&path) != Some(FileKind::Ecore) {
            is_fine &= format_file(&path, &indent, arguments.check).unwrap_or_else(|error| {
                error_line(&format!("Error: {}: {error}", path.display()));
                false
            });
        }
    }
    Ok(super::exit_code(is_fine))
}

/// Tells whether the file is formatted afterwards.
fn format_file(path: &Path, indent: &str, only_check: bool) -> io::Result<bool> {
    let analysis = Analysis::new(Arc::new(DiskFiles));
    let text_of = |path: &Path| analysis.text(path).ok()?.ok();
    let formatted = match analysis.format(path, indent).map_err(io::Error::other)? {
        Ok(formatted) => formatted,
        Err(diagnostic) => {
            let color = wants_color(&io::stderr());
            Renderer { out: &mut io::stderr(), color }.diagnostics(&[*diagnostic], text_of)?;
            return Ok(false);
        }
    };
    let original = text_of(path).unwrap_or_default();
    if formatted == *original {
        return Ok(true);
    }
    if only_check {
        writeln!(io::stdout(), "{}", path.display())?;
        return Ok(false);
    }
    let bytes = std::fs::read(path)?;
    let (_, encoding) = decode(&bytes);
    if encode(&original, encoding) != bytes {
        return Err(io::Error::other("left alone, since not all of its bytes are valid text"));
    }
    let mut replacement = replace(path)?;
    replacement.write_all(&encode(&formatted, encoding))?;
    replacement.commit().map(|()| true)
}
