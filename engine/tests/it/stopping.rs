//! Work that would take too long or too much ends with an error.

use std::thread;
use std::time::Duration;

use graphlet_engine::{Host, MemoryHost, Shell};

use crate::support::{host, run};

/// Sets `::s` to a text of 8 MiB.
const LONG_TEXT: &str = "exec { ::s = \"ab\" } ;> ({ ::s = ::s + ::s })[22]";

/// A shell that has run `setup`, and is cancelled a moment later.
fn soon_cancelled(host: &MemoryHost, setup: &str) -> Shell {
    let mut shell = Shell::new(host.clone());
    shell.run_commands(setup).unwrap();
    let cancellation = host.cancellation();
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(20));
        cancellation.cancel();
    });
    shell
}

#[test]
fn the_loops_of_a_sequence_can_be_cancelled() {
    let setup = "new graph m\nexec { ::a = array<int>[1] } ;> ({ ::a = ::a + ::a })[13]";
    for endless in [
        "exec for{x in ::a; for{y in ::a; for{z in ::a; true}}}",
        "exec for{i:int in [0:2000000000]; for{j:int in [0:2000000000]; true}}",
    ] {
        let mut shell = soon_cancelled(&host("//- m.gm"), setup);
        assert!(shell.run_commands(endless).unwrap_err().is_cancellation(), "{endless}");
    }
}

#[test]
fn a_cancelled_export_leaves_the_old_file() {
    let host = host("//- m.gm\nnode class N { s:string; }\n//- old.grs\nold");
    let nodes = "new n:N\nexec { ::n.s = ::s }\n".repeat(40);
    let mut shell = soon_cancelled(&host, &format!("new graph m\n{LONG_TEXT}\n{nodes}"));
    assert!(shell.run_commands("export old.grs").unwrap_err().is_cancellation());
    assert_eq!(host.file("old.grs").unwrap(), b"old\n");
}

#[test]
fn output_that_is_kept_in_memory_counts_against_the_limit() {
    for redirection in ["", "redirect emit out.txt"] {
        let script = format!("new graph m\n{redirection}\n{LONG_TEXT} ;> ({{ emit(::s) }})*");
        let host = host(&format!("{script}\n//- m.gm")).with_memory_limit(100 << 20);
        assert!(run(&host).unwrap_err().message().contains("100 MiB"));
    }
}
