//! The commands behind the viewer: its page, the pictures of a run, and the pattern of a rule.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use graphlet_engine::view::{Drawing, Request, Scene, Viewer, page};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Position, Url};

use super::failure::{Answer, Failure, guarded};
use super::queue::Queue;
use super::router::argument;
use super::view::View;

const PAGE: &str = "graphlet.viewerPage";
const VIEW_GRAPH: &str = "graphlet.viewGraph";
pub(super) const DRAW_PATTERN: &str = "graphlet.drawPattern";
pub(super) const COMMANDS: [&str; 3] = [PAGE, VIEW_GRAPH, DRAW_PATTERN];

/// The pictures of so many scripts are kept, for a client that never closes any.
const MAX_VIEWERS: usize = 4;

/// The pictures of one run. Drawing takes time, so it happens away from the state.
#[derive(Clone, Default)]
pub(super) struct Pictures(Arc<Mutex<Viewer>>);

impl Pictures {
    pub(super) fn viewer(&self) -> MutexGuard<'_, Viewer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// By script, the latest last.
#[derive(Default)]
pub(super) struct Gallery(VecDeque<(Url, Pictures)>);

impl Gallery {
    pub(super) fn keep(&mut self, script: Url, pictures: Pictures) {
        self.0.retain(|(known, _)| *known != script);
        self.0.drain(..self.0.len().saturating_sub(MAX_VIEWERS - 1));
        self.0.push_back((script, pictures));
    }
}

#[derive(Deserialize)]
struct GraphArguments {
    /// The script.
    uri: Url,
    /// With none, the script's pictures are forgotten.
    request: Option<Request>,
}

#[derive(Deserialize)]
struct PatternArguments {
    uri: Url,
    position: Option<Position>,
    /// The rule to draw if none is at `position`.
    name: Option<String>,
    request: Option<Request>,
}

pub(super) async fn execute(queue: &Queue, params: ExecuteCommandParams) -> Result<Value> {
    Ok(match &*params.command {
        PAGE => json!({ "html": page(&[]) }),
        VIEW_GRAPH => json!(view_graph(queue, argument(params)?).await?),
        _ => {
            let mut arguments: PatternArguments = argument(params)?;
            let request = arguments.request.take().unwrap_or(Request::Draw);
            let pictures = Pictures::default();
            let scene = queue.read(arguments, pattern).await?;
            pictures.viewer().add(scene);
            json!(draw(pictures, request).await?)
        }
    })
}

async fn view_graph(
    queue: &Queue,
    GraphArguments { uri, request }: GraphArguments,
) -> Result<Option<Drawing>> {
    let Some(request) = request else {
        queue.push(move |state| state.runs.gallery.0.retain(|(script, _)| *script != uri));
        return Ok(None);
    };
    let pictures = queue.ask(move |state| {
        let found = state.runs.gallery.0.iter().find(|(script, _)| *script == uri);
        let gone = || Failure::Refused("the graph is gone: run the script again".into());
        found.map(|(_, pictures)| pictures.clone()).ok_or_else(gone)
    });
    draw(pictures.await?, request).await.map(Some)
}

async fn draw(pictures: Pictures, request: Request) -> Result<Drawing> {
    let work =
        tokio::task::spawn_blocking(move || guarded(|| Ok(pictures.viewer().answer(request))));
    Ok(work.await.map_err(|_| Error::internal_error())??)
}

fn pattern(view: &View, arguments: &PatternArguments) -> Answer<Scene> {
    let none = || Failure::Refused("there is no rule to draw here".into());
    let file = view.file(&arguments.uri)?.ok_or_else(none)?;
    let offset = arguments.position.map(|position| file.lines.offset(position));
    let (program, name) = view.analysis.pattern_at(&file.path, offset)?;
    let name = name.as_deref().or(arguments.name.as_deref()).ok_or_else(none)?;
    Scene::of_pattern(&program, name).ok_or_else(none)
}
