//! Why a request has no answer, and the one boundary that panics stop at.

use std::panic::{AssertUnwindSafe, catch_unwind};

use graphlet_analysis::Cancelled;
use tower_lsp::jsonrpc::{Error, ErrorCode};

/// `RequestFailed` of the protocol, which tower-lsp has no name for.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) type Answer<T> = Result<T, Failure>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// A change to the files interrupted the work.
    Interrupted,
    /// The answer depends on files of the workspace that are still being listed.
    NeedsIndex,
    /// The request is understood, but cannot be granted.
    Refused(String),
    Panicked(String),
}

impl From<Cancelled> for Failure {
    /// Salsa reports a panic also when an edit has stopped the query that this request waited for.
    /// If it was a real one, the next try runs into it itself.
    fn from(_: Cancelled) -> Self {
        Self::Interrupted
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let (code, message) = match failure {
            Failure::Interrupted | Failure::NeedsIndex => return Self::content_modified(),
            Failure::Refused(reason) => (REQUEST_FAILED, reason),
            Failure::Panicked(cause) => {
                (ErrorCode::InternalError, format!("internal error, see the log: {cause}"))
            }
        };
        Self { code, message: message.into(), data: None }
    }
}

/// Runs a job and turns its panic into a failure. The panic hook has logged it by then.
pub(super) fn guarded<T>(job: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let cause = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Failure::Panicked(cause.unwrap_or("unknown cause").into()))
    })
}
