//! `examples/hello-world` solves each task.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use expect_test::expect;
use tempfile::TempDir;

/// Runs a script in a copy of the folder. Returns its standard output, and the files that it wrote.
fn run(script: &str) -> (String, String) {
    let scratch = TempDir::new().unwrap();
    let is_output = |path: &Path| path.to_string_lossy().ends_with(".out.xmi");
    let files = |folder: &Path| {
        let mut paths: Vec<_> =
            fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
        paths.sort();
        paths
    };
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/hello-world");
    for file in files(&example).iter().filter(|file| !is_output(file)) {
        fs::copy(file, scratch.path().join(file.file_name().unwrap())).unwrap();
    }
    let graphlet = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_graphlet"));
        let output = command.args(arguments).current_dir(&scratch).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(graphlet(&["check", "--format", "json", script]), "");
    let console = graphlet(&["run", "-N", script]);

    let mut written = String::new();
    for file in files(scratch.path()).iter().filter(|file| is_output(file)) {
        let text = fs::read_to_string(file).unwrap();
        let content = text.split_once("?>\n").unwrap().1;
        write!(written, "-- {}\n{content}", file.file_name().unwrap().display()).unwrap();
    }
    (console, written)
}

#[test]
fn greet() {
    let (console, written) = run("greet.grs");
    assert!(console.contains("Hello, Graphlet!\n"));
    expect![""].assert_eq(&written);
}

#[test]
fn count() {
    expect![""].assert_eq(&run("count.grs").1);
}

#[test]
fn reverse() {
    expect![""].assert_eq(&run("reverse.grs").1);
}

#[test]
fn migrate() {
    expect![""].assert_eq(&run("migrate.grs").1);
}

#[test]
fn close() {
    expect![""].assert_eq(&run("close.grs").1);
}

#[test]
fn express() {
    expect![""].assert_eq(&run("express.grs").1);
}
