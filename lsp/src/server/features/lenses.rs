//! Code lenses. Each run lens names a server command, so any client can use it.

use graphlet_analysis::ide::LensKind;
use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, CodeLensParams, Command};

use crate::server::failure::Answer;
use crate::server::run::{self, RunArguments};
use crate::server::view::View;
use crate::server::viewer::DRAW_PATTERN;

pub(crate) fn lenses(view: &View, params: &CodeLensParams) -> Answer<Option<Vec<CodeLens>>> {
    let uri = &params.text_document.uri;
    let Some(file) = view.file(uri)? else { return Ok(None) };
    let run = |title: &str, line, xmi| {
        let arguments = RunArguments { uri: uri.clone(), line, xmi, unsaved: Default::default() };
        Command::new(title.into(), run::COMMAND.into(), Some(vec![json!(arguments)]))
    };
    let lenses = view.analysis.lenses(&file.path)?.into_iter().filter_map(|lens| {
        let range = file.lines.range(lens.range);
        let line = Some(range.start.line);
        let command = match lens.kind {
            LensKind::RunScript => run("▶ Run script", None, false),
            LensKind::FinalXmi => run("Final graph as XMI", None, true),
            LensKind::RunToHere => run("Run to here", line, false),
            LensKind::XmiHere => run("Graph as XMI", line, true),
            // Only the extension can show the answer.
            LensKind::Pattern if !view.settings.extension => return None,
            LensKind::Pattern => {
                let arguments = vec![json!({ "uri": uri, "position": range.start })];
                Command::new("Draw pattern".into(), DRAW_PATTERN.into(), Some(arguments))
            }
        };
        Some(CodeLens { range, command: Some(command), data: None })
    });
    Ok(Some(lenses.collect()))
}
