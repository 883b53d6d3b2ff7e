//! The language server.
//!
//! [`router`] puts each message on one queue. One thread takes them off in order and owns the
//! [`state`]; it hands each request a [`view`] to answer from on a worker.

mod capabilities;
mod diagnostics;
mod documents;
mod failure;
mod features;
mod handshake;
mod lifecycle;
mod lines;
mod outbox;
mod process;
mod queue;
mod router;
mod run;
mod settings;
mod state;
mod view;
mod viewer;
mod workspace;

use std::process::ExitCode;

use tower_lsp::lsp_types::notification::{Notification, WorkDoneProgressCancel};
use tower_lsp::{LspService, Server};

use self::lifecycle::{Input, Lifecycle};
use self::router::Router;

/// Handlers only wait for replies, and a cancellation needs a free slot too.
const MAX_PENDING_MESSAGES: usize = 4096;

const STACK_BYTES: usize = 16 << 20;

/// Serves one client on standard input and output.
pub(crate) fn serve() -> ExitCode {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    match builder.enable_time().thread_stack_size(STACK_BYTES).build() {
        Ok(runtime) => {
            let status = runtime.block_on(serve_until_exit());
            // A blocked read of standard input would keep an orderly shutdown waiting.
            runtime.shutdown_background();
            status
        }
        Err(error) => {
            eprintln!("error: cannot start the server: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn serve_until_exit() -> ExitCode {
    let (service, socket) = LspService::build(Router::new)
        .custom_method(WorkDoneProgressCancel::METHOD, Router::cancel_progress)
        .finish();
    let (service, ending) = Lifecycle::new(service);
    let input = Input { stdin: tokio::io::stdin(), ending: ending.clone() };
    let server = Server::new(input, tokio::io::stdout(), socket);
    tokio::select! {
        () = server.concurrency_level(MAX_PENDING_MESSAGES).serve(service) => {}
        () = ending.overdue() => {}
    }
    ending.status()
}
