//! Ends the process when the client says so or is gone, which tower-lsp does not do.

use std::io;
use std::pin::Pin;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, ReadBuf, Stdin};
use tokio::sync::Notify;
use tower_lsp::jsonrpc::{Request, Response};
use tower_service::Service;

use super::handshake;
use super::process::Process;

/// At the end tower-lsp waits for all answers, also for that of an endless run.
const TIME_FOR_LAST_ANSWERS: Duration = Duration::from_secs(2);
const PARENT_CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// Sees each message before the service that it wraps.
pub(super) struct Lifecycle<S> {
    service: S,
    ending: Arc<Ending>,
}

#[derive(Default)]
pub(super) struct Ending {
    request: Notify,
    was_shut_down: AtomicBool,
    has_exited: AtomicBool,
}

impl<S> Lifecycle<S> {
    pub(super) fn new(service: S) -> (Self, Arc<Ending>) {
        let ending = Arc::new(Ending::default());
        (Self { service, ending: ending.clone() }, ending)
    }
}

impl Ending {
    /// Returns when the server has had time enough to end by itself.
    pub(super) async fn overdue(&self) {
        self.request.notified().await;
        tokio::time::sleep(TIME_FOR_LAST_ANSWERS).await;
    }

    pub(super) fn status(&self) -> ExitCode {
        ExitCode::from(u8::from(!self.was_shut_down.load(Ordering::Relaxed)))
    }

    async fn follow(self: Arc<Self>, mut parent: Process) {
        // A client outside our container names a process that we cannot see.
        if !parent.is_alive() {
            return;
        }
        while parent.is_alive() {
            tokio::time::sleep(PARENT_CHECK_INTERVAL).await;
        }
        self.request.notify_one();
    }
}

/// Standard input, which ends after `exit` even if the client holds it open.
pub(super) struct Input {
    pub(super) stdin: Stdin,
    pub(super) ending: Arc<Ending>,
}

impl AsyncRead for Input {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        if !self.ending.has_exited.load(Ordering::Relaxed) {
            ready!(Pin::new(&mut self.stdin).poll_read(context, buffer))?;
        }
        if buffer.filled().len() == before {
            self.ending.request.notify_one();
        }
        Poll::Ready(Ok(()))
    }
}

impl<S> Service<Request> for Lifecycle<S>
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static>,
{
    type Response = S::Response;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<S::Response, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.service.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        match request.method() {
            "initialize" => {
                let id = request.params().and_then(|params| params["processId"].as_u64());
                if let Some(id) = id.and_then(|id| u32::try_from(id).ok()) {
                    tokio::spawn(self.ending.clone().follow(Process::with_id(id)));
                }
                let answer = self.service.call(handshake::mend_request(request));
                return Box::pin(async { Ok(answer.await?.map(handshake::mend_response)) });
            }
            "shutdown" => {
                self.ending.was_shut_down.store(true, Ordering::Relaxed);
                request = without_params(request);
            }
            "exit" => {
                self.ending.has_exited.store(true, Ordering::Relaxed);
                // Told of it, tower-lsp would cancel a `shutdown` that it has not answered yet.
                request = Request::build("$/ignored").finish();
            }
            _ => {}
        }
        Box::pin(self.service.call(request))
    }
}

/// Many clients send `params: null` or `{}` with `shutdown`, which tower-lsp refuses.
fn without_params(request: Request) -> Request {
    let (method, id, _) = request.into_parts();
    match id {
        Some(id) => Request::build(method).id(id).finish(),
        None => Request::build(method).finish(),
    }
}
