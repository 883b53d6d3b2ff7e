//! Imports, rewrites and exports a large graph with the real binary, once from XMI and once from
//! GRS, and prints the time and the memory of each step for one element.
//!
//! `cargo bench -p graphlet --bench scale -- [ELEMENTS]`. Processor time and memory are
//! measured on Linux only.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::Parser;

const METAMODEL: &str = include_str!("../../examples/hello-world/rail.ecore");
const RULES: &str = "using rail__ecore;
rule bend {
    track:rail_Track -old:rail_Track_to-> :rail_Station;
    track -:rail_Track_from-> start:rail_Station;
    modify { delete(old); track -:rail_Track_to-> start; }
}";

/// A station with its three tracks is four nodes and ten edges.
const ELEMENTS_PER_STATION: u64 = 14;

/// Makes a loop of every track.
const REWRITE: &str = "exec bend+";
const SESSIONS: [&[&str]; 2] = [
    &["import rail.ecore in.xmi rules.grg", "export in.grs", REWRITE, "export out.xmi"],
    &["import in.grs rules.grg", REWRITE, "export out.grs"],
];

#[derive(Parser)]
struct Arguments {
    /// Nodes and edges together
    #[arg(default_value_t = 10_000_000)]
    elements: u64,
    /// Refer to objects by their paths, as EMF does by default, and not by `xmi:id`
    #[arg(long)]
    paths: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> io::Result<()> {
    let Arguments { elements, paths, .. } = Arguments::parse();
    let stations = elements.div_ceil(ELEMENTS_PER_STATION);
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("rail.ecore"), METAMODEL)?;
    fs::write(folder.path().join("rules.grg"), RULES)?;
    write_network(&folder.path().join("in.xmi"), stations, paths)?;

    let (elements, mut out) = (stations * ELEMENTS_PER_STATION + 1, io::stdout());
    writeln!(out, "{elements} elements. Bytes are those of the whole process.")?;
    writeln!(out, "{:36} seconds  per element: CPU ns   bytes    peak", "")?;
    for commands in SESSIONS {
        run_session(folder.path(), commands, elements as f64, &mut out)?;
    }
    for file in ["in.xmi", "in.grs"] {
        writeln!(out, "{file}: {} MB", fs::metadata(folder.path().join(file))?.len() / 1_000_000)?;
    }
    Ok(())
}

/// Tracks join stations from all over the file, so that no cache hides the cost of a look-up.
fn write_network(path: &Path, stations: u64, by_paths: bool) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    let id = |letter, number| match by_paths {
        true => String::new(),
        false => format!(" xmi:id=\"{letter}{number}\""),
    };
    let prefix = if by_paths { "//@stations." } else { "s" };
    writeln!(out, "<rail:Network xmlns:xmi=\"http://www.omg.org/XMI\"")?;
    writeln!(out, "    xmlns:rail=\"urn:graphlet:rail\">")?;
    for station in 0..stations {
        writeln!(out, "  <stations{} name=\"Station {station}\"/>", id('s', station))?;
    }
    for track in 0..3 * stations {
        let (from, to) = (track / 3, track.wrapping_mul(2_654_435_761) % stations);
        writeln!(out, "  <tracks{} from=\"{prefix}{from}\" to=\"{prefix}{to}\"/>", id('t', track))?;
    }
    writeln!(out, "</rail:Network>")?;
    out.flush()
}

fn run_session(
    folder: &Path,
    commands: &[&str],
    elements: f64,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut shell = Command::new(env!("CARGO_BIN_EXE_graphlet"))
        .args(["run", "-N"])
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut input = shell.stdin.take().expect("it is piped");
    let mut printed = BufReader::new(shell.stdout.take().expect("it is piped")).lines();
    let process = Path::new("/proc").join(shell.id().to_string());
    let read = |file| fs::read_to_string(process.join(file)).unwrap_or_default();
    let cpu_nanoseconds = || number_after(&read("schedstat"), "");
    for command in commands {
        // Has the peak start anew.
        let _ = fs::write(process.join("clear_refs"), "5");
        let (start, cpu_before) = (Instant::now(), cpu_nanoseconds());
        writeln!(input, "{command}\necho finished")?;
        loop {
            let line = printed.next().ok_or_else(|| io::Error::other("the shell has ended"))??;
            assert!(!line.ends_with("False"), "{command}: {line}");
            if line == "finished" {
                break;
            }
        }
        let seconds = start.elapsed().as_secs_f64();
        let bytes = |field| number_after(&read("status"), field) * 1024.0 / elements;
        let (after, peak) = (bytes("VmRSS:"), bytes("VmHWM:"));
        let nanoseconds = (cpu_nanoseconds() - cpu_before) / elements;
        writeln!(out, "{command:36}{seconds:8.2}{nanoseconds:21.0}{after:8.1}{peak:8.1}")?;
    }
    drop(input);
    shell.wait().map(drop)
}

fn number_after(text: &str, field: &str) -> f64 {
    let word = text.split_once(field).and_then(|(_, rest)| rest.split_whitespace().next());
    word.and_then(|word| word.parse().ok()).unwrap_or(f64::NAN)
}
