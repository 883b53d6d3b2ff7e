//! Framed JSON messages to and from the real binary.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::Value;

/// How long anything may take before it counts as never.
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Connection {
    pub(crate) process: Child,
    messages: Receiver<Value>,
}

impl Connection {
    pub(crate) fn start(subcommand: &str) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_graphlet"))
            .arg(subcommand)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Self { process, messages }
    }

    pub(crate) fn send(&mut self, message: &Value) {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.process.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    /// `None` if the process has ended, or stays silent.
    pub(crate) fn receive(&mut self) -> Option<Value> {
        self.messages.recv_timeout(PATIENCE).ok()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let length = header.strip_prefix("Content-Length: ").expect("nothing but messages is printed");
    let mut body = vec![0; "\r\n".len() + length.parse::<usize>().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
