//! Runs a `!command` away from the protocol's streams.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::Stdio;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use graphlet_analysis::decode;
use graphlet_engine::Cancellation;

use super::host::News;
use crate::disk::system_command;
use crate::server::process::Process;

const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How long to wait for more output after the end, which a background process could put off.
const LINGER_POLLS: u32 = 100;
const MAX_LINE_BYTES: u64 = 1 << 20;

/// Returns the exit status. What the command prints goes to the run's console.
pub(super) fn run(
    line: &str,
    folder: &Path,
    news: &Arc<News>,
    cancellation: &Cancellation,
) -> io::Result<i32> {
    let (output, input) = io::pipe()?;
    let mut child = system_command(line, folder)
        .stdin(Stdio::null())
        .stdout(input.try_clone()?)
        .stderr(input)
        .spawn()?;
    let news = news.clone();
    let relay = thread::spawn(move || {
        let (mut output, mut line) = (BufReader::new(output), Vec::new());
        while let Ok(1..) = output.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line) {
            news.print(&decode(&line).0);
            line.clear();
        }
    });

    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if cancellation.is_cancelled() {
            Process::with_id(child.id()).kill_with_descendants();
        }
        thread::sleep(POLL_INTERVAL);
    };
    (0..LINGER_POLLS)
        .take_while(|_| !relay.is_finished())
        .for_each(|_| thread::sleep(POLL_INTERVAL));
    Ok(status.code().unwrap_or(-1))
}
