//! Framed JSON messages from and to the client.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use graphlet_engine::Cancellation;
use serde::Deserialize;
use serde_json::{Value, json};

/// No request comes near this size.
const MAX_MESSAGE_BYTES: u64 = 16 << 20;

/// Printed text is sent once there is so much of it, or it has waited so long.
const OUTPUT_BATCH: (usize, Duration) = (16 << 10, Duration::from_millis(100));

#[derive(Deserialize)]
pub(super) struct Request {
    seq: i64,
    pub(super) command: String,
    #[serde(default)]
    pub(super) arguments: Value,
}

/// The body of a response, or why the request failed.
pub(super) type Answer = Result<Value, String>;

/// Reads requests until the input ends. That, and a request to stop, cancels the run.
pub(super) fn listen(cancellation: Cancellation) -> Receiver<Request> {
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            // What is no request has no number to answer to.
            let Ok(request) = serde_json::from_slice::<Request>(&body) else { continue };
            let ends_run = matches!(request.command.as_str(), "disconnect" | "terminate");
            if sender.send(request).is_err() {
                break;
            }
            if ends_run {
                cancellation.cancel();
            }
        }
        cancellation.cancel();
    });
    requests
}

fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        input.take(MAX_MESSAGE_BYTES).read_line(&mut line).ok().filter(|&read| read > 0)?;
        match line.trim().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length =
                    Some(value.trim().parse::<u64>().ok().filter(|&it| it <= MAX_MESSAGE_BYTES)?);
            }
            None if line.trim().is_empty() && length.is_some() => break,
            _ => {}
        }
    }
    let mut body = vec![0; length? as usize];
    input.read_exact(&mut body).ok().map(|()| body)
}

/// The sending side. Messages and printed text reach the client in the order in which they arose.
#[derive(Default)]
pub(super) struct Client {
    sent: i64,
    /// Text that is yet to be sent, and since when it waits.
    printed: Option<(String, Instant)>,
    is_mid_line: bool,
}

impl Client {
    pub(super) fn respond(&mut self, request: &Request, answer: Answer) {
        let mut message = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(body) => message["body"] = body,
            Err(why) => message["message"] = why.into(),
        }
        self.flush();
        self.send(message);
    }

    pub(super) fn event(&mut self, name: &str, body: &Value) {
        self.flush();
        self.send(json!({ "type": "event", "event": name, "body": body }));
    }

    pub(super) fn print(&mut self, text: &str) {
        self.is_mid_line = !text.ends_with('\n') && (self.is_mid_line || !text.is_empty());
        self.printed.get_or_insert_with(|| (String::new(), Instant::now())).0.push_str(text);
        self.flush_if_due();
    }

    /// Shows a line that is no result.
    pub(super) fn report(&mut self, line: &str) {
        let start = if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" };
        self.event(
            "output",
            &json!({ "category": "stderr", "output": format!("{start}{line}\n") }),
        );
    }

    pub(super) fn flush_if_due(&mut self) {
        let (size, patience) = OUTPUT_BATCH;
        if self
            .printed
            .as_ref()
            .is_some_and(|(text, since)| text.len() > size || since.elapsed() > patience)
        {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if let Some((text, _)) = self.printed.take() {
            self.event("output", &json!({ "category": "stdout", "output": text }));
        }
    }

    fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        let (body, mut out) = (message.to_string(), io::stdout().lock());
        // A client that has gone has closed the input too, which ends the run.
        let _ =
            write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
    }
}
