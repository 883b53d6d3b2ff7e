//! Models, patterns and projects.

mod codes;
mod damage;
mod includes;
mod lowering;
mod models;
mod patterns;
mod projects;
mod rewrites;

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;

use expect_test::Expect;
use graphlet_analysis::ir::Program;
use graphlet_analysis::{Analysis, FileDiagnostic, FileRange, MemoryFiles, Severity};

/// What the rules of these tests are written against.
const MODEL: &str = "
//- town.gm
abstract node class Place { size:int; }
node class Town extends Place { twins:set<Town>; }
node class City extends Town;
node class Lake extends Place;
edge class Road { length:int; }
undirected edge class Border;
index bySize { Place.size }
";

fn open(fixture: &str) -> (Analysis, PathBuf) {
    let (files, first) = MemoryFiles::from_fixture(fixture);
    (Analysis::new(Arc::new(files)), first)
}

fn diagnostics(fixture: &str) -> Vec<FileDiagnostic> {
    let (analysis, first) = open(fixture);
    analysis.check(&first).unwrap()
}

fn with_model(rules: &str) -> String {
    format!("using town; {rules}{MODEL}")
}

/// The program of a fixture that has no error.
fn program(fixture: &str) -> Arc<Program> {
    let (analysis, first) = open(fixture);
    let compiled = analysis.compile(&[first]).unwrap();
    assert!(!compiled.has_errors(), "{}", show(&analysis, &compiled.diagnostics));
    compiled.program
}

/// Each error and warning with the text that it marks, its labels and its hint.
fn show(analysis: &Analysis, diagnostics: &[FileDiagnostic]) -> String {
    let marked = |place: &FileRange| {
        analysis.text(&place.path).unwrap().unwrap_or_default()[place.range].to_owned()
    };
    let mut shown = String::new();
    let faults = diagnostics.iter().filter(|it| it.severity != Severity::Hint);
    for FileDiagnostic { path, range, code, severity, message, labels, hint, .. } in faults {
        let text = marked(&FileRange { path: path.clone(), range: *range });
        writeln!(shown, "{} {} at `{text}`: {message}", severity.name(), code.name).unwrap();
        for label in labels {
            let file = if label.place.path == *path {
                String::new()
            } else {
                format!(" in {}", label.place.path.display())
            };
            writeln!(shown, "  `{}`{file}: {}", marked(&label.place), label.message).unwrap();
        }
        hint.iter().for_each(|hint| writeln!(shown, "  hint: {hint}").unwrap());
    }
    shown
}

fn report(fixture: &str) -> String {
    let (analysis, first) = open(fixture);
    show(&analysis, &analysis.check(&first).unwrap())
}

/// Checks each line of `cases` on its own, as the fixture that `wrap` makes of it.
fn check_each(cases: &str, wrap: impl Fn(&str) -> String, expected: Expect) {
    let lines = cases.lines().map(str::trim).filter(|line| !line.is_empty());
    let reports: Vec<_> = lines.map(|line| format!("> {line}\n{}", report(&wrap(line)))).collect();
    expected.assert_eq(&reports.concat());
}

/// Asserts that no line of `cases` has a diagnostic.
fn accept_each(cases: &str, wrap: impl Fn(&str) -> String) {
    for line in cases.lines().map(str::trim).filter(|line| !line.is_empty()) {
        assert_eq!(report(&wrap(line)), "", "{line}");
    }
}
