//! Mends `initialize` where the types of tower-lsp differ from the protocol.

use serde_json::json;
use tower_lsp::jsonrpc::{Request, Response};

/// They read the client's `workspace.diagnostics` under a wrong name.
pub(super) fn mend_request(request: Request) -> Request {
    let (method, id, mut params) = request.into_parts();
    let workspace = params.as_mut().and_then(|it| it.pointer_mut("/capabilities/workspace"));
    if let Some(workspace) = workspace.and_then(|it| it.as_object_mut())
        && let Some(diagnostics) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), diagnostics);
    }
    let request = id.into_iter().fold(Request::build(method), |request, id| request.id(id));
    params.into_iter().fold(request, |request, params| request.params(params)).finish()
}

/// They have no field for the server's `typeHierarchyProvider`.
pub(super) fn mend_response(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Ok(result) = &mut result {
        result["capabilities"]["typeHierarchyProvider"] = json!(true);
    }
    Response::from_parts(id, result)
}
