//! Times the real server as an editor uses it. `docs/performance.md` gives the method.

#[path = "../../tests/it/server/connection.rs"]
mod connection;
mod typist;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::Parser;
use tempfile::TempDir;
use walkdir::WalkDir;

use self::typist::Typist;

const BINARY: &str = env!("CARGO_BIN_EXE_graphlet");
const KEYSTROKES: usize = 500;
const CHECKS: usize = 21;
/// Few enough that the cold start of each turn stays above the 95th percentile.
const TURNS: usize = 5;
const SOAK_EDITS: usize = 10_000;

#[derive(Parser)]
struct Arguments {
    /// A command that compiles the `.grg` given after it, to compare with
    #[arg(long)]
    peer: Option<String>,
    /// A large folder, to be opened as the workspace
    #[arg(long)]
    workspace: Option<PathBuf>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
    /// Rule files. Relative paths start at the `lsp` folder
    #[arg(default_value = "../examples/hello-world/migrate.grg")]
    files: Vec<PathBuf>,
}

/// Milliseconds.
struct Times {
    diagnostics: f64,
    completion: f64,
    check: f64,
}

fn main() -> io::Result<()> {
    let arguments = Arguments::parse();
    arguments.files.iter().try_for_each(|file| measure(&fs::canonicalize(file)?, &arguments))
}

fn measure(original: &Path, arguments: &Arguments) -> io::Result<()> {
    let out = &mut io::stdout();
    let scratch = TempDir::new()?;
    let file = copy_project(original, scratch.path())?;
    let text = graphlet_analysis::decode(&fs::read(&file)?).0.into_owned();
    writeln!(out, "\n## {} ({} kB)\n", file.file_name().unwrap().display(), text.len() / 1000)?;

    let larger = file.with_file_name("TenTimes.grg");
    fs::write(&larger, ten_times(&text))?;
    let [times, scaled] = Times::of([(&file, &text), (&larger, &ten_times(&text))]);
    let peer = arguments.peer.as_ref().map(|command| time_peer(command, &file)).transpose()?;

    writeln!(out, "| figure | ms | peer / ours | at ten times the size |\n|---|---|---|---|")?;
    for (name, time, scaled) in [
        ("keystroke to diagnostics, 95th percentile", times.diagnostics, scaled.diagnostics),
        ("keystroke to completion, 95th percentile", times.completion, scaled.completion),
        ("cold `graphlet check`, median", times.check, scaled.check),
    ] {
        let lead = peer.map_or("".into(), |peer| format!("{:.0}x", peer / time));
        writeln!(out, "| {name} | {time:.2} | {lead} | {:.1}x |", scaled / time)?;
    }
    peer.iter()
        .try_for_each(|peer| writeln!(out, "| the peer's compile, median | {peer:.0} | | |"))?;

    if let Some(workspace) = &arguments.workspace {
        let workspace = fs::canonicalize(workspace)?;
        for (name, root) in [("its folder", original.parent().unwrap()), ("all", &workspace)] {
            let time = percentile(50, 9, || Typist::start(root, original, &text));
            writeln!(out, "| start to first diagnostics, {name} as workspace | {time:.2} | | |")?;
        }
    }

    let mut typist = Typist::start(scratch.path(), &file, &text);
    let megabytes = (0..10).map(|_| {
        (0..SOAK_EDITS / 10).for_each(|_| typist.type_and_await_diagnostics());
        format!("{:.1}", typist.server_memory() as f64 / 1e6)
    });
    let megabytes = megabytes.collect::<Vec<_>>().join(", ");
    writeln!(out, "\nResident MB after each {} edits: {megabytes}", SOAK_EDITS / 10)
}

impl Times {
    fn of(files: [(&Path, &str); 2]) -> [Self; 2] {
        let mut typists =
            files.map(|(file, text)| Typist::start(file.parent().unwrap(), file, text));
        let diagnostics = in_turns(95, KEYSTROKES, |at| typists[at].type_and_await_diagnostics());
        let completion = in_turns(95, KEYSTROKES, |at| typists[at].type_and_complete());
        let check =
            in_turns(50, CHECKS, |at| succeed(Command::new(BINARY).arg("check").arg(files[at].0)));
        [0, 1].map(|at| Self {
            diagnostics: diagnostics[at],
            completion: completion[at],
            check: check[at],
        })
    }
}

/// The percentiles of two jobs. They take turns, since a machine's speed drifts within seconds.
fn in_turns<T>(percent: usize, repeats: usize, mut job: impl FnMut(usize) -> T) -> [f64; 2] {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (at, times) in times.iter_mut().enumerate() {
            times.extend((0..repeats.div_ceil(TURNS)).map(|_| milliseconds(|| job(at))));
        }
    }
    times.map(|times| pick(percent, times))
}

fn percentile<T>(percent: usize, repeats: usize, mut job: impl FnMut() -> T) -> f64 {
    pick(percent, (0..repeats).map(|_| milliseconds(&mut job)).collect())
}

fn milliseconds<T>(job: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _dropped_afterwards = job();
    start.elapsed().as_secs_f64() * 1e3
}

fn pick(percent: usize, mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() * percent / 100]
}

fn succeed(command: &mut Command) -> Vec<u8> {
    let output = command.stdin(Stdio::null()).output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    output.stdout
}

/// Each compile gets a fresh copy, since the peer skips work whose results it finds.
fn time_peer(command: &str, file: &Path) -> io::Result<f64> {
    let mut copies = Vec::new();
    for _ in 0..3 {
        let scratch = TempDir::new()?;
        copy_project(file, scratch.path())?;
        // The peer's compiler reads no Ecore.
        for entry in fs::read_dir(scratch.path())?.collect::<io::Result<Vec<_>>>()? {
            if let Some(stem) = entry.path().to_string_lossy().strip_suffix(".ecore") {
                let model = succeed(Command::new(BINARY).arg("model").arg(entry.path()));
                fs::write(format!("{stem}__ecore.gm"), model)?;
            }
        }
        copies.push(scratch);
    }
    eprintln!("Waiting for {} compiles by the peer.", copies.len());
    let words: Vec<&str> = command.split_whitespace().collect();
    let mut folders = copies.iter();
    Ok(percentile(50, copies.len(), || {
        let mut peer = Command::new(words[0]);
        succeed(peer.args(&words[1..]).args(file.file_name()).current_dir(folders.next().unwrap()))
    }))
}

/// Copies the folder of `file`, and returns the copy of the file.
fn copy_project(file: &Path, target: &Path) -> io::Result<PathBuf> {
    let folder = file.parent().unwrap();
    for entry in WalkDir::new(folder) {
        let entry = entry?;
        let copy = target.join(entry.path().strip_prefix(folder).unwrap());
        match entry.file_type().is_dir() {
            true => fs::create_dir_all(copy)?,
            false => fs::write(copy, fs::read(entry.path())?)?,
        }
    }
    Ok(target.join(file.file_name().unwrap()))
}

/// The text, and nine copies of its rules under other names.
fn ten_times(text: &str) -> String {
    let is_directive = |line: &&str| ["using", "#"].iter().any(|it| line.starts_with(it));
    let rules: String = text.split_inclusive('\n').filter(|line| !is_directive(line)).collect();
    let copies = (1..10).map(|copy| {
        ["rule", "test", "pattern"].iter().fold(format!("\n{rules}"), |rules, keyword| {
            rules.replace(&format!("\n{keyword} "), &format!("\n{keyword} copy{copy}_"))
        })
    });
    [text.to_owned()].into_iter().chain(copies).collect()
}
