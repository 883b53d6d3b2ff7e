//! `graphlet dap`: the Debug Adapter Protocol, on standard input and output.
//!
//! The script runs on the main thread, which answers requests whenever it is at a place where it
//! could stop. A second thread reads them, and cancels the run if the client leaves.

mod adapter;
mod host;
mod inspect;
mod protocol;
mod wire;

use std::process::ExitCode;

use graphlet_engine::debug::Extent;
use graphlet_engine::{Cancellation, Error, Shell};
use serde_json::json;

use self::adapter::Adapter;
use self::host::DebugHost;
use self::protocol::Launch;

pub(crate) fn serve() -> ExitCode {
    let cancellation = Cancellation::default();
    let adapter = Adapter::new(wire::listen(cancellation.clone()));
    if let Some(launch) = adapter.wait_for_launch() {
        let outcome = run(&launch, &adapter, cancellation);
        let error = outcome.err().filter(|error| !error.is_cancellation());
        let mut client = adapter.client();
        if let Some(error) = &error {
            client.report(&format!("Error: {error}"));
        }
        client.event("exited", &json!({ "exitCode": i32::from(error.is_some()) }));
        client.event("terminated", &json!({}));
    }
    adapter.wait_for_disconnect();
    ExitCode::SUCCESS
}

fn run(launch: &Launch, adapter: &Adapter, cancellation: Cancellation) -> Result<(), Error> {
    let mut shell = Shell::new(DebugHost { adapter: adapter.clone(), cancellation });
    if launch.cwd.is_none() {
        shell.search_up_to(launch.workspace_folder.as_deref());
    }
    if !launch.no_debug {
        let extent = Extent::Everything { stop_on_entry: launch.stop_on_entry };
        shell.set_debugger(adapter.clone(), extent);
    }
    let outcome = shell.run_script(&launch.program).and(shell.finish());
    // Freeing a large graph takes longer than ending the process.
    std::mem::forget(shell);
    outcome
}
