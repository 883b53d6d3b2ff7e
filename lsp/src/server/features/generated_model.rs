//! The `.gm` that an `.ecore` stands for.

use graphlet_analysis::FileKind;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;

use crate::server::failure::{Answer, Failure};
use crate::server::view::View;

pub(crate) const COMMAND: &str = "graphlet.generatedModel";

#[derive(Deserialize)]
pub(crate) struct Arguments {
    uri: Url,
}

#[derive(Serialize)]
pub(crate) struct GeneratedModel {
    name: String,
    text: String,
}

pub(crate) fn generate(view: &View, Arguments { uri }: &Arguments) -> Answer<GeneratedModel> {
    let ecore = view.file(uri)?.map(|file| file.path);
    let Some(ecore) = ecore.filter(|path| FileKind::of(path) == Some(FileKind::Ecore)) else {
        return Err(Failure::Refused(format!("{uri} is no .ecore file")));
    };
    let name = ecore.file_stem().unwrap_or_default().to_string_lossy();
    if let Err(error) = view.analysis.text(&ecore)? {
        return Err(Failure::Refused(format!("{name}.ecore: {error}")));
    }
    view.require_index()?;
    let text = view.analysis.generated_model(&ecore)?;
    Ok(GeneratedModel { name: format!("{name}__ecore.gm"), text })
}
