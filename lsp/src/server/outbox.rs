//! Messages to the client, from any thread and without waiting.

use std::pin::Pin;

use tokio::runtime::Handle;
use tokio::sync::{mpsc, oneshot};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::request::Request;

type Sending = Pin<Box<dyn Future<Output = ()> + Send>>;

#[derive(Clone)]
pub(super) struct Outbox {
    client: Client,
    runtime: Handle,
    notifications: mpsc::UnboundedSender<Sending>,
}

impl Outbox {
    pub(super) fn new(client: Client) -> Self {
        let (notifications, mut waiting) = mpsc::unbounded_channel::<Sending>();
        tokio::spawn(async move {
            while let Some(sending) = waiting.recv().await {
                sending.await;
            }
        });
        Self { client, runtime: Handle::current(), notifications }
    }

    /// Notifications leave in the order of these calls.
    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        let sending = async move { client.send_notification::<N>(params).await };
        // The receiver is gone only while the process ends.
        let _ = self.notifications.send(Box::pin(sending));
    }

    /// Waits until the notifications so far have left.
    pub(super) async fn flush(&self) {
        let (sent, was_sent) = oneshot::channel::<()>();
        let _ = self.notifications.send(Box::pin(async { drop(sent) }));
        let _ = was_sent.await;
    }

    /// Sends a request from a task of its own, since tower-lsp panics at the answer to a request
    /// that was dropped. The handle tells whether the client agreed, and may be dropped.
    pub(super) fn request<R>(&self, params: R::Params) -> tokio::task::JoinHandle<bool>
    where
        R: Request<Params: Send, Result: Send> + 'static,
    {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.send_request::<R>(params).await.is_ok() })
    }
}
