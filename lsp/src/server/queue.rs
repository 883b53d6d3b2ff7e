//! The one queue through which everything reaches the state, in the order of arrival.

use std::sync::mpsc;
use std::thread;

use tokio::runtime::Handle;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc;

use super::STACK_BYTES;
use super::failure::{Answer, Failure, guarded};
use super::outbox::Outbox;
use super::state::State;
use super::view::View;

pub(super) type Task = Box<dyn FnOnce(&mut State) + Send>;

type Handler<T> = Box<dyn Fn(&View) -> Answer<T> + Send>;

#[derive(Clone)]
pub(super) struct Queue {
    tasks: mpsc::Sender<Task>,
    runtime: Handle,
}

/// A request on its way: from the queue to a worker, and back if it must be tried again.
struct Read<T> {
    answer: Handler<T>,
    reply: oneshot::Sender<Answer<T>>,
    cancel: mpsc::Sender<CancelOnDrop>,
}

/// tower-lsp cancels a request by dropping its handler, and so this.
struct CancelOnDrop(graphlet_analysis::CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Queue {
    /// Starts the thread that owns the state.
    pub(super) fn start(outbox: Outbox) -> Self {
        let (tasks, inbox) = mpsc::channel();
        let queue = Self { tasks, runtime: Handle::current() };
        let state = State::new(queue.clone(), outbox);
        let owner = thread::Builder::new().name("state".into()).stack_size(STACK_BYTES);
        owner.spawn(move || work_off(&inbox, state)).expect("a thread can be started");
        queue
    }

    pub(super) fn push(&self, task: impl FnOnce(&mut State) + Send + 'static) {
        // The state's thread lives as long as the process.
        let _ = self.tasks.send(Box::new(task));
    }

    /// Asks the state something that takes no time.
    pub(super) async fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&mut State) -> Answer<T> + Send + 'static,
    ) -> jsonrpc::Result<T> {
        let (reply, answer) = oneshot::channel();
        self.push(|state| drop(reply.send(guarded(|| question(state)))));
        Ok(answer.await.map_err(|_| jsonrpc::Error::internal_error())??)
    }

    /// Answers a request on a worker, from the files as they are after all earlier messages.
    pub(super) async fn read<P: Send + 'static, T: Send + 'static>(
        &self,
        params: P,
        handler: fn(&View, &P) -> Answer<T>,
    ) -> jsonrpc::Result<T> {
        let (reply, answer) = oneshot::channel();
        let (cancel, _cancelled_with_this_future) = mpsc::channel();
        let read = Read { answer: Box::new(move |view| handler(view, &params)), reply, cancel };
        self.push(|state| read.dispatch(state));
        Ok(answer.await.map_err(|_| jsonrpc::Error::internal_error())??)
    }

    pub(super) fn spawn_worker(&self, job: impl FnOnce() + Send + 'static) {
        self.runtime.spawn_blocking(job);
    }
}

fn work_off(inbox: &mpsc::Receiver<Task>, mut state: State) {
    while let Ok(first) = inbox.recv() {
        // A burst of edits is checked once, at its end.
        let settle: Task = Box::new(State::settle);
        for task in [first].into_iter().chain(inbox.try_iter()).chain([settle]) {
            let _logged = guarded(|| {
                task(&mut state);
                Ok(())
            });
        }
    }
}

impl<T: Send + 'static> Read<T> {
    fn dispatch(self, state: &mut State) {
        let view = state.view();
        if self.cancel.send(CancelOnDrop(view.analysis.cancellation_token())).is_err() {
            return;
        }
        let (queue, edits) = (state.queue.clone(), state.edits);
        state.queue.spawn_worker(move || {
            let answer = guarded(|| (self.answer)(&view));
            drop(view);
            match answer {
                Err(Failure::Interrupted) => queue.push(move |state| self.retry(state, edits)),
                Err(Failure::NeedsIndex) => queue.push(move |state| {
                    state.when_indexed(move |state| self.retry(state, edits));
                }),
                answer => drop(self.reply.send(answer)),
            }
        });
    }

    /// Once the user has typed, the request's positions mean something else.
    fn retry(self, state: &mut State, edits: u64) {
        if state.edits == edits {
            self.dispatch(state);
        } else {
            drop(self.reply.send(Err(Failure::Interrupted)));
        }
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp::LspService;
    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;
    use crate::server::router::Router;

    #[tokio::test]
    async fn a_panic_fails_one_request() {
        let (service, _socket) = LspService::new(Router::new);
        let queue: &Queue = &service.inner().queue;

        queue.push(|_| panic!("in the state"));
        let error = queue.read((), |_, ()| -> Answer<()> { panic!("in a worker") }).await;
        let error = error.unwrap_err();
        assert_eq!(error.code, ErrorCode::InternalError);
        assert!(error.message.ends_with("in a worker"));
        assert_eq!(queue.read(20, |_, number| Ok(number + 1)).await, Ok(21));
    }

    #[tokio::test]
    async fn dropping_a_request_cancels_its_worker() {
        let (service, _socket) = LspService::new(Router::new);
        let (events, mut seen) = tokio::sync::mpsc::unbounded_channel();
        let request = service.inner().queue.read(events, |view, events| {
            events.send("started").unwrap();
            while view.analysis.line_index("/none.grg".as_ref()).is_ok() {}
            assert!(view.analysis.line_index("/none.grg".as_ref()).is_err(), "a cancel lasts");
            events.send("stopped").unwrap();
            Ok(())
        });
        tokio::select! {
            _ = request => unreachable!("the worker goes on until it is cancelled"),
            event = seen.recv() => assert_eq!(event, Some("started")),
        }
        assert_eq!(seen.recv().await, Some("stopped"));
    }
}
