//! The requests that look at a stopped run.

use graphlet_analysis::{line_index, normalize};
use graphlet_engine::debug::{Handle, StackFrame, Stop, Variable};
use line_index::TextSize;
use serde_json::{Value, json};

use super::protocol::{Evaluate, Numbering, Scopes, StackTrace, Variables, arguments};
use super::wire::{Answer, Request};

pub(super) const COMMANDS: [&str; 4] = ["stackTrace", "scopes", "variables", "evaluate"];

pub(super) fn answer(request: &Request, stop: &mut Stop, numbering: Numbering) -> Answer {
    Ok(match request.command.as_str() {
        "stackTrace" => {
            let (wanted, frames): (StackTrace, _) = (arguments(request)?, stop.frames());
            let numbered = frames.iter().zip(1..).skip(wanted.start_frame.unwrap_or(0));
            let shown = numbered.take(wanted.levels.filter(|&it| it > 0).unwrap_or(usize::MAX));
            let shown: Vec<_> = shown.map(|(it, id)| frame(it, id, numbering)).collect();
            json!({ "stackFrames": shown, "totalFrames": frames.len() })
        }
        "scopes" => {
            let scopes = stop.scopes(arguments::<Scopes>(request)?.frame_id.saturating_sub(1));
            let scope = |(name, handle)| json!({ "name": name, "variablesReference": reference(Some(handle)), "expensive": false });
            json!({ "scopes": scopes.into_iter().map(scope).collect::<Vec<_>>() })
        }
        "variables" => {
            let handle =
                Handle(arguments::<Variables>(request)?.variables_reference.wrapping_sub(1));
            json!({ "variables": stop.variables(handle).iter().map(variable).collect::<Vec<_>>() })
        }
        _ => {
            let Evaluate { expression, frame_id } = arguments(request)?;
            let result = stop.evaluate(frame_id.unwrap_or(1).saturating_sub(1), &expression)?;
            json!({ "result": result.value, "type": result.type_name, "variablesReference": reference(result.parts) })
        }
    })
}

fn frame(StackFrame { name, place, line }: &StackFrame, id: usize, numbering: Numbering) -> Value {
    let (text, start) = (place.text(), place.range().start);
    let shown = text[place.range()].trim_end();
    let path =
        normalize(&std::path::absolute(place.path()).unwrap_or_else(|_| place.path().into()));
    json!({
        "id": id,
        "name": name,
        "source": { "name": path.file_name().unwrap_or_default().to_string_lossy(), "path": path.to_string_lossy() },
        "line": numbering.line_for_client(*line),
        "column": numbering.column_after(&text[..start]),
        "endLine": numbering.line_for_client(line + line_index(shown).line_col(TextSize::of(shown)).line),
        "endColumn": numbering.column_after(&text[..start + shown.len()]),
    })
}

fn variable(variable: &Variable) -> Value {
    let Variable { name, value, type_name, parts } = variable;
    json!({ "name": name, "value": value, "type": type_name, "variablesReference": reference(*parts) })
}

fn reference(handle: Option<Handle>) -> usize {
    handle.map_or(0, |handle| handle.0 + 1)
}
