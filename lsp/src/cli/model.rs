//! `graphlet model`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use graphlet_analysis::ecore::Spelling;
use graphlet_analysis::{Analysis, FileDiagnostic, FileKind, normalize};

use super::render::{Renderer, wants_color};
use crate::disk::DiskFiles;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[arg(long, value_enum, default_value_t = Names::Package)]
    names: Names,
    #[arg(value_name = "FILE.ecore")]
    file: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Names {
    /// `_shop::_Item`, as in GrGen.NET 4.2 and later
    Package,
    /// `shop_Item`, as in earlier releases
    Flat,
}

pub(super) fn run(Arguments { names, file }: Arguments) -> io::Result<ExitCode> {
    let file = normalize(&file);
    let analysis = Analysis::new(Arc::new(DiskFiles));
    let failure = |cause: String| io::Error::other(format!("{}: {cause}", file.display()));
    if FileKind::of(&file) != Some(FileKind::Ecore) {
        return Err(failure("expected an .ecore file".into()));
    }
    analysis.text(&file).map_err(io::Error::other)?.map_err(|error| failure(error.to_string()))?;
    let metamodel = analysis.metamodel(&[&file]).map_err(io::Error::other)?;
    let diagnostics = metamodel.diagnostics();
    let mut renderer = Renderer { out: &mut io::stderr(), color: wants_color(&io::stderr()) };
    renderer.diagnostics(diagnostics, |path| analysis.text(path).ok()?.ok())?;
    if diagnostics.iter().any(FileDiagnostic::is_error) {
        return Ok(ExitCode::FAILURE);
    }
    let spelling = match names {
        Names::Package => Spelling::Package,
        Names::Flat => Spelling::Flat,
    };
    io::stdout().write_all(metamodel.to_gm(&file, spelling).as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
